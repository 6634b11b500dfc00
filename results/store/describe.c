/* Parameters and results as the text that the database holds, and back. */
#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "core/util/params.h"
#include "results/store/records.h"

void describe_settings(const cb_params *params, Arena *arena, const char **shown,
                       const char **settings) {
    Text text = {0};
    params_describe(params, PARAMS_ALL, &text);
    *shown = arena_take(arena, &text);
    for (size_t i = 0; params->table && params->table[i]; i++) {
        char buffer[CB_NUMBER_SIZE];
        if (params->values[i].present)
            text_printf(&text, "%s=%s\n", params->table[i]->name,
                        param_value_text(params->table[i], &params->values[i], buffer));
    }
    *settings = arena_take(arena, &text);
}

/* A default stays a default, as code may ask whether a value was given. */
static bool has_value(const cb_params *params, const char *name, const char *text) {
    const cb_param *param = cb_param_find(params->table, name);
    char buffer[CB_NUMBER_SIZE];
    for (size_t i = 0; param && params->table[i]; i++)
        if (params->table[i] == param && params->values[i].present)
            return strcmp(param_value_text(param, &params->values[i], buffer), text) == 0;
    return false;
}

cb_status restore_settings(const char *settings, Arena *arena, cb_params *params, cb_error *error) {
    char *rest = arena_string(arena, settings);
    for (char *name; (name = strtok_r(rest, "\n", &rest));) {
        char *value = name + strcspn(name, "=");
        if (*value)
            *value++ = '\0';
        if (!has_value(params, name, value))
            TRY(cb_params_set(params, name, value, error));
    }
    return CB_OK;
}

bool settings_agree(const char *settings, const cb_params *params, bool given_only) {
    SCOPED(text_free) Text lines = {0}, line = {0};
    text_printf(&lines, "\n%s", settings);
    for (size_t i = 0; params->table && params->table[i]; i++) {
        char buffer[CB_NUMBER_SIZE];
        text_clear(&line);
        text_printf(&line, "\n%s=", params->table[i]->name);
        if (!(given_only ? params->values[i].given : params->values[i].present) ||
            !strstr(lines.data, line.data))
            continue;
        text_printf(&line, "%s\n", param_value_text(params->table[i], &params->values[i], buffer));
        if (!strstr(lines.data, line.data))
            return false;
    }
    return true;
}

static const char *describe_details(const cb_result *result, Arena *arena) {
    Text json = {0};
    text_append(&json, "{");
    for (size_t i = 0; i < result->detail_count; i++) {
        const cb_detail *detail = &result->details[i];
        text_append(&json, i > 0 ? "," : "");
        text_json_string(&json, detail->name);
        text_append(&json, ":");
        if (detail->text)
            text_json_string(&json, detail->text);
        else
            text_json_number(&json, detail->number);
    }
    text_append(&json, "}");
    return arena_take(arena, &json);
}

static const char *describe_colors(const int32_t *colors, int32_t n, Arena *arena) {
    Text json = {0};
    text_append(&json, "[");
    for (int32_t v = 0; v < n; v++) {
        char digits[CB_NUMBER_SIZE], *end = digits + sizeof digits, *start = end;
        for (int32_t rest = colors[v]; rest > 0 || start == end; rest /= 10)
            *--start = (char)('0' + rest % 10);
        if (v > 0)
            *--start = ',';
        text_append_bytes(&json, start, (size_t)(end - start));
    }
    text_append(&json, "]");
    return arena_take(arena, &json);
}

cb_status run_record_colors(const RunRecord *run, int32_t n, int32_t *colors, cb_error *error) {
    if (!run->solution)
        return FAIL(error, CB_ERR_INPUT, "run %" PRId64 " has no solution", run->id);
    const char *next = run->solution;
    int32_t v = 0;
    for (; v < n && *next == (v == 0 ? '[' : ','); v++) {
        char *end = NULL;
        colors[v] = (int32_t)strtol(next + 1, &end, 10);
        next = end;
    }
    if (v < n || strcmp(next, n == 0 ? "[]" : "]") != 0)
        return FAIL(error, CB_ERR_INPUT, "the solution of run %" PRId64 " is damaged", run->id);
    return CB_OK;
}

const char *kind_name(cb_algorithm_kind kind) {
    static const char *const kinds[] = {
        [CB_APPROXIMATION] = "approximation", [CB_EXACT] = "exact", [CB_RELAXATION] = "relaxation"};
    return kinds[kind];
}

void run_record_init(RunRecord *run, const cb_algorithm *algorithm, const cb_params *params,
                     const cb_result *result, int32_t n, Arena *arena) {
    static const RunStatus statuses[] = {
        [CB_SOLVED] = RUN_OK, [CB_OPTIMAL] = RUN_OPTIMAL, [CB_TIMEOUT] = RUN_TIMEOUT};
    const cb_detail *c = cb_result_detail(result, "c");
    *run =
        (RunRecord){.instance_set = "",
                    .label = algorithm->name,
                    .algorithm = algorithm->name,
                    .kind = kind_name(algorithm->kind),
                    .problem = algorithm->problem,
                    .k = algorithm->problem == CB_MKCS ? cb_params_int(params, "k") : 0,
                    .eps = cb_params_real(params, "eps"),
                    .c = c ? c->number : cb_params_real(params, "c"),
                    .version = {cb_algorithm_revision(algorithm, params)},
                    .repeat = 1,
                    .timings = 1,
                    .time_limit = NAN,
                    .status = statuses[result->outcome],
                    .has_bound = result->has_bound,
                    .in_expectation = result->in_expectation,
                    .objective = result->objective,
                    .bound = result->bound,
                    .lp_value = result->lp_value,
                    .guarantee = result->guarantee,
                    .seconds = result->cpu_seconds,
                    .elapsed_seconds = result->seconds,
                    .threads = 1,
                    .wall_seconds = NAN,
                    .cpu_seconds = NAN,
                    .claims = NO_CLAIMS,
                    .details = describe_details(result, arena),
                    .solution = result->colors ? describe_colors(result->colors, n, arena) : NULL};
    describe_settings(params, arena, &run->params, &run->settings);
}
