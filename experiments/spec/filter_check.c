#include "experiments/spec/filter_check.h"

#include <math.h>
#include <string.h>

#include "core/util/params.h"
#include "results/analysis/select.h"
#include "results/store/records.h"

/* A size that every family can make at once. */
enum { SAMPLE_N = 20 };

/* In bytes: about two lines of the values that a field does have. */
enum { LISTED_VALUES = 200 };

/* One condition, tried on the values that a field has in the runs of one config on one set. */
typedef struct {
    const Experiment *experiment;
    const AlgorithmConfig *config;
    const InstanceSet *set;
    const Condition *condition;
    Text *seen; /* gathers the values as ", a, b"; may be NULL */
} Trial;

static void remember(Text *seen, const char *value) {
    size_t length = strlen(value);
    for (const char *at = text_string(seen); (at = strstr(at, ", ")); at += 2)
        if (strncmp(at + 2, value, length) == 0 && (at[2 + length] == ',' || !at[2 + length]))
            return;
    if (seen->length < LISTED_VALUES)
        text_printf(seen, ", %s", value);
}

/* `value` is NULL for none. */
static bool meets(const Trial *trial, const char *value) {
    if (trial->seen && value)
        remember(trial->seen, value);
    return condition_holds(trial->condition, value, value ? number_in(value) : NAN);
}

static bool some_value_meets(const Trial *trial, const Grid *grid, const cb_param *param) {
    size_t slot = 0;
    while (grid->base.table[slot] != param)
        slot++;
    GridAxis axis = {.values = (cb_value *)&grid->base.values[slot], .count = 1};
    for (size_t i = 0; i < grid->axis_count; i++)
        if (grid->axes[i].slot == slot)
            axis = grid->axes[i];
    char buffer[CB_NUMBER_SIZE];
    for (int64_t i = 0; i < axis.count; i++) /* a value that is not given may be derived */
        if (!axis.values[i].present ||
            meets(trial, param_value_text(param, &axis.values[i], buffer)))
            return true;
    return false;
}

static bool some_status_meets(const Trial *trial) {
    for (const char *const *name = RUN_STATUS_NAMES; *name; name++)
        if (meets(trial, *name))
            return true;
    return false;
}

/* Whether the family's parameter n is the size of its graphs, as a small one shows. */
static bool family_keeps_n(const cb_family *family) {
    cb_params params;
    cb_graph graph = {0};
    cb_params_init(&params, family->params);
    bool keeps = cb_params_set_int(&params, "n", SAMPLE_N, NULL) == CB_OK &&
                 cb_generate(family, &params, 1, &graph, NULL) == CB_OK && graph.n == SAMPLE_N;
    cb_graph_free(&graph);
    return keeps;
}

static bool parameter_can_meet(const Trial *trial, const char *field) {
    const char *of_run = field_unprefixed(field, "param."),
               *of_graph = field_unprefixed(field, "instance.");
    const Grid *runs = &trial->config->grid, *graphs = &trial->set->grid;
    const cb_param *param = cb_param_find(runs->base.table, of_run ? of_run : field);
    if (param)
        return some_value_meets(trial, runs, param);
    if (of_run || strcmp(field, "k") == 0 || strcmp(field, "eps") == 0)
        return meets(trial, NULL);
    param = cb_param_find(graphs->base.table, of_graph ? of_graph : field);
    if (param && (of_graph || strcmp(field, "n") != 0 ||
                  (trial->set->family && family_keeps_n(trial->set->family))))
        return some_value_meets(trial, graphs, param);
    return !of_graph || meets(trial, NULL);
}

static bool can_meet(const Trial *trial) {
    const AlgorithmConfig *config = trial->config;
    const InstanceSet *set = trial->set;
    const struct {
        const char *field, *value;
    } names[] = {{"experiment", trial->experiment->name},
                 {"label", config->label},
                 {"algorithm", config->algorithm->name},
                 {"problem", problem_name(config->algorithm->problem)},
                 {"kind", config->command ? "external" : kind_name(config->algorithm->kind)},
                 {"instance_set", set->name},
                 {"family", set_family_name(set)}};
    const char *field = trial->condition->field;
    for (size_t i = 0; i < COUNT_OF(names); i++)
        if (strcmp(field, names[i].field) == 0)
            return meets(trial, names[i].value);
    return strcmp(field, "status") == 0 ? some_status_meets(trial)
                                        : parameter_can_meet(trial, field);
}

/* Whether some config on some set can meet every one of the conditions. */
static bool can_meet_all(const Experiment *experiment, const Condition *conditions, int count,
                         Text *seen) {
    for (size_t c = 0; c < experiment->config_count; c++)
        for (size_t s = 0; s < experiment->set_count; s++) {
            Trial trial = {experiment, &experiment->configs[c], &experiment->sets[s], conditions,
                           seen};
            if (!trial.config->takes_set[s])
                continue;
            while (trial.condition < conditions + count && can_meet(&trial))
                trial.condition++;
            if (trial.condition == conditions + count)
                return true;
        }
    return false;
}

/* Names the first condition that fails by itself, with the values that its field has. */
static void explain(const Experiment *experiment, const Filter *filter, Text *cause) {
    Text seen = {0};
    for (int i = 0; i < filter->count && cause->length == 0; i++) {
        text_clear(&seen);
        if (!can_meet_all(experiment, &filter->conditions[i], 1, &seen))
            text_printf(cause, "the values of %s are: %s%s", filter->conditions[i].field,
                        seen.length > 0 ? seen.data + 2 : "none",
                        seen.length >= LISTED_VALUES ? ", ..." : "");
    }
    if (cause->length == 0)
        text_append(cause, "no run meets its conditions together");
    text_free(&seen);
}

static void check_filter(Experiment *experiment, const Entry *entry, cb_warning_handler warn) {
    Filter filter;
    if (!entry || filter_parse(unquote(entry->value, &experiment->pool), &filter, NULL) != CB_OK ||
        can_meet_all(experiment, filter.conditions, filter.count, NULL))
        return;
    Text cause = {0};
    explain(experiment, &filter, &cause);
    warn_at_line(&experiment->document, entry->line, warn,
                 "the filter '%.300s' can match no run of this experiment; %s", entry->value,
                 text_string(&cause));
    text_free(&cause);
}

void warn_of_empty_filters(Experiment *experiment, cb_warning_handler warn) {
    for (const Section *at = experiment->document.sections; at; at = at->next)
        if (output_params(at)) {
            check_filter(experiment, section_find(at, "filter"), warn);
            check_filter(experiment, section_find(at, "against"), warn);
        }
}
