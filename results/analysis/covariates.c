#include "results/analysis/covariates.h"

#include <math.h>
#include <string.h>

#include "results/analysis/sentences.h"
#include "results/analysis/settings.h"

enum {
    LISTED_VALUES = 3, /* more would make a cell wider than the rest of its table */
    MAX_BRANCHES = 12  /* a detail with more different words is a message, not a branch */
};

/* Measurements, which can pass for settings where instances are few or alike. A detail that is not
 * here is judged by its values alone, so an omission shows too much and never too little. */
static const FieldList MEASUREMENTS = {{"added_edges", "certified_gap", "expected_at_most",
                                        "expected_objective", "h", "ilp_rounds", "lp_cuts",
                                        "lp_rounds", "oracle_calls", "states", "steps",
                                        "claimed_lp_value", "blocks_fit", "exponential"},
                                       14};

static const struct {
    const char *name, *field;
} INSTANCE_TRAITS[] = {{"family", FAMILY_OR_SET}, {"weights", WEIGHTS}, {"n", "n"}};

static bool is_trait(const char *name) {
    for (size_t i = 0; i < COUNT_OF(INSTANCE_TRAITS); i++)
        if (strcmp(INSTANCE_TRAITS[i].name, name) == 0)
            return true;
    return false;
}

static const Column *prefixed_column(Frame *frame, const char *prefix, const char *name) {
    char field[2 * FIELD_SIZE];
    snprintf(field, sizeof field, "%s.%s", prefix, name);
    return frame_column(frame, field);
}

static bool lists(const FieldList *fields, const char *prefix, const char *name) {
    char field[2 * FIELD_SIZE];
    snprintf(field, sizeof field, "%s.%s", prefix, name);
    return fields_contain(fields, name) || fields_contain(fields, field);
}

/* The keys of the details' JSON. A false find is harmless, since no run has a value for it. */
static Dictionary detail_names(Frame *frame, Arena *arena, Slice runs) {
    Dictionary names = dictionary_new(arena);
    const Column *details = frame_column(frame, "details");
    for (int32_t i = 0; i < runs.count; i++) {
        const char *json = column_text(details, runs.items[i]);
        for (const char *end = json; end && (end = strstr(end, "\":")); end++) {
            const char *start = end;
            while (start > json && start[-1] != '"')
                start--;
            char name[FIELD_SIZE];
            snprintf(name, sizeof name, "%.*s", (int)(end - start), start);
            dictionary_code(&names, name);
        }
    }
    return names;
}

/* The names in the runs' RUN_SETTINGS or INSTANCE_SETTINGS. Of the latter, only the parameters of
 * families and generators count, and not those that are traits of every instance. */
static Dictionary parameter_names(Frame *frame, Arena *arena, Slice runs, const char *source) {
    Dictionary names = dictionary_new(arena);
    bool of_runs = strcmp(source, RUN_SETTINGS) == 0;
    Keys keys = {
        {frame_column(frame, of_runs ? "algorithm" : "family"), frame_column(frame, source)}, 2};
    Groups groups = group_runs(arena, runs, &keys);
    for (int32_t g = 0; g < groups.count; g++) {
        Settings settings = settings_of(frame, arena, source, groups.items[g].items[0]);
        for (const Setting *at = settings.items; at < settings.items + settings.count; at++)
            if (of_runs || (!cb_param_find(cb_read_params, at->name) && !is_trait(at->name)))
                dictionary_code(&names, at->name);
    }
    return names;
}

/* A word is a branch. A number is a setting if some algorithm has a parameter of that name, or
 * gives it one value for each choice of parameters, whatever the instance and the seed. */
static bool is_setting(Frame *frame, const char *name, const Column *detail) {
    if (!detail->numeric)
        return detail->levels.count - 1 <= MAX_BRANCHES;
    Arena scratch = {0};
    Groups algorithms =
        group_by_field(frame, &scratch, with_value(&scratch, frame->all, detail), "algorithm");
    bool setting = false;
    for (int32_t a = 0; a < algorithms.count && !setting; a++) {
        Slice runs = algorithms.items[a];
        const cb_algorithm *algorithm =
            cb_algorithm_find(frame_text(frame, "algorithm", runs.items[0]), NULL);
        Groups choices = group_by_field(frame, &scratch, runs, RUN_SETTINGS);
        setting = (algorithm && cb_param_find(algorithm->params, name)) ||
                  !varies_within(&choices, detail);
    }
    arena_free(&scratch);
    return setting;
}

/* Whether the detail only repeats a parameter, as c does where it is given. */
static bool always_given(Frame *frame, Slice runs, const char *name, const Column *detail) {
    const Column *given = prefixed_column(frame, "param", name);
    for (int32_t i = 0; i < runs.count; i++) {
        int32_t run = runs.items[i];
        if (detail->codes[run] == 0)
            continue;
        bool same = detail->numeric
                        ? fabs(given->numbers[run] - detail->numbers[run]) <=
                              1e-12 * fabs(detail->numbers[run])
                        : given->codes[run] > 0 &&
                              strcmp(column_text(given, run), column_text(detail, run)) == 0;
        if (!same)
            return false;
    }
    return true;
}

/* Whether rho is 1 - eps throughout, as it is unless an oracle has a ratio of its own. */
static bool complements_eps(Frame *frame, Slice runs, const Column *rho) {
    const Column *eps = prefixed_column(frame, "param", "eps");
    for (int32_t i = 0; i < runs.count; i++) {
        int32_t run = runs.items[i];
        if (rho->codes[run] > 0 && !(fabs(rho->numbers[run] + eps->numbers[run] - 1) <= 1e-12))
            return false;
    }
    return true;
}

static bool has_name(const Covariates *list, const char *name) {
    for (int i = 0; i < list->count; i++)
        if (strcmp(list->items[i].name, name) == 0)
            return true;
    return false;
}

static bool shows_parameter(const FieldList *shown, const FieldList *pooled, const char *name) {
    return lists(shown, "param", name) || fields_contain(shown, "params") ||
           fields_contain(pooled, "algorithm") ||
           (fields_contain(shown, "algorithm") && !settings_listed(pooled, name));
}

static void add_details(Covariates *list, Frame *frame, Slice runs, const Dictionary *names,
                        const FieldList *shown) {
    for (int32_t code = 1; code < names->count; code++) {
        const char *name = names->texts[code];
        if (fields_contain(&MEASUREMENTS, name) || lists(shown, "detail", name))
            continue;
        const Column *detail = prefixed_column(frame, "detail", name);
        bool restates = strcmp(name, "rho") == 0 && complements_eps(frame, runs, detail);
        if (is_setting(frame, name, detail) && !always_given(frame, runs, name, detail) &&
            (!restates || lists(shown, "param", "eps")))
            list->items[list->count++] = (Covariate){name, detail, frame_column(frame, "problem"),
                                                     !detail->numeric, .restates = restates};
    }
}

static void add_parameters(Covariates *list, Frame *frame, const Dictionary *names,
                           const FieldList *shown, const FieldList *pooled) {
    if (!fields_contain(shown, "algorithm") && !fields_contain(shown, "version"))
        list->items[list->count++] = (Covariate){"version", frame_column(frame, "version"),
                                                 frame_column(frame, "algorithm")};
    for (int32_t code = 1; code < names->count; code++) {
        const char *name = names->texts[code];
        if (!shows_parameter(shown, pooled, name) && !has_name(list, name))
            list->items[list->count++] = (Covariate){name, prefixed_column(frame, "param", name),
                                                     frame_column(frame, "algorithm")};
    }
}

/* Whether a family's parameter is just the clique number, as `clique` is for lifetimes. */
static bool repeats_omega(Frame *frame, Slice runs, const Column *parameter) {
    const Column *omega = frame_column(frame, "omega");
    for (int32_t i = 0; i < runs.count; i++)
        if (!parameter->numeric ||
            parameter->numbers[runs.items[i]] != omega->numbers[runs.items[i]])
            return false;
    return true;
}

/* A reader who sees the instance set or the family expects other instances in another one. */
static void add_instances(Covariates *list, Frame *frame, Slice runs, const Dictionary *parameters,
                          const FieldList *shown) {
    if (fields_contain(shown, "instance") || fields_contain(shown, "graph") ||
        fields_contain(shown, "instance_params"))
        return;
    bool by_set = fields_contain(shown, "instance_set");
    const Column *kin = frame_column(frame, by_set ? "instance_set" : FAMILY_OR_SET);
    const Column *peers =
        by_set || fields_contain(shown, "family") ? kin : frame_column(frame, "problem");
    for (size_t i = 0; i < COUNT_OF(INSTANCE_TRAITS); i++)
        if (!lists(shown, "instance", INSTANCE_TRAITS[i].name))
            list->items[list->count++] =
                (Covariate){INSTANCE_TRAITS[i].name, frame_column(frame, INSTANCE_TRAITS[i].field),
                            peers, .of_instances = true};
    for (int32_t code = 1; code < parameters->count; code++) {
        const char *name = parameters->texts[code];
        const Column *column = prefixed_column(frame, "instance", name);
        if (!lists(shown, "instance", name) && !has_name(list, name) &&
            !(fields_contain(shown, "omega") && repeats_omega(frame, runs, column)))
            list->items[list->count++] = (Covariate){name, column, kin, .of_instances = true};
    }
}

Covariates covariates_of(Frame *frame, Arena *arena, Slice runs, const FieldList *shown,
                         const FieldList *pooled) {
    Dictionary details = detail_names(frame, arena, runs);
    Dictionary of_runs = parameter_names(frame, arena, runs, RUN_SETTINGS);
    Dictionary of_instances = parameter_names(frame, arena, runs, INSTANCE_SETTINGS);
    int64_t room = (int64_t)COUNT_OF(INSTANCE_TRAITS) + details.count + of_runs.count +
                   of_instances.count + 1; /* and the version */
    Covariates list = {arena_alloc(arena, room, sizeof(Covariate)), 0};
    add_details(&list, frame, runs, &details, shown);
    add_parameters(&list, frame, &of_runs, shown, pooled);
    add_instances(&list, frame, runs, &of_instances, shown);
    return list;
}

/* With the names of print, unless `frame` is NULL. */
static void append_value(Text *text, const Frame *frame, const Column *column, int32_t run) {
    double number = column->numbers[run];
    if (column->numeric && number != floor(number))
        text_printf(text, "%.4g", number);
    else
        text_append(text, frame ? names_value(frame, column, run) : column_text(column, run));
}

static const char *covariate_values(const Frame *frame, Arena *arena, const Covariate *covariate,
                                    Slice runs, int32_t limit) {
    Arena scratch = {0};
    const Column *column = covariate->column;
    runs = with_value(&scratch, runs, column);
    Groups values = group_runs(&scratch, runs, &(Keys){{column}, 1});
    bool shares = covariate->branch && values.count > 1;
    limit += frame && !column->numeric && values.count == limit + 1; /* no "and 1 more" */
    bool range = column->numeric && values.count > limit;
    Text text = {0};
    for (int32_t v = 0; v < values.count && v < (range ? 1 : limit); v++) {
        text_append(&text, v > 0 ? ", " : "");
        append_value(&text, frame, column, values.items[v].items[0]);
        double share = 100.0 * values.items[v].count / runs.count;
        if (shares && frame && share < 1)
            text_append(&text, " under 1%");
        else if (shares)
            text_printf(&text, frame && share <= 99 ? " %.0f%%" : " %.3g%%", share);
    }
    if (range) {
        text_append(&text, " to ");
        append_value(&text, frame, column, values.items[values.count - 1].items[0]);
    } else if (values.count > limit) {
        text_printf(&text, " and %d more", values.count - limit);
    }
    arena_free(&scratch);
    return arena_take(arena, &text);
}

const char *covariate_describe(Arena *arena, const Covariate *covariate, Slice runs) {
    return covariate_values(NULL, arena, covariate, runs, LISTED_VALUES);
}

const char *covariate_in_print(const Frame *frame, Arena *arena, const Covariate *covariate,
                               Slice runs) {
    return covariate_values(frame, arena, covariate, runs,
                            covariate->branch ? MAX_BRANCHES : LISTED_VALUES);
}

bool covariate_differs(const Covariate *covariate, const Slice *cells, int64_t count) {
    Arena scratch = {0};
    const Column *peers = covariate->peers;
    const char **firsts = arena_alloc(&scratch, peers->levels.count, sizeof *firsts);
    bool differs = false;
    for (int64_t i = 0; i < count && !differs && covariate->column->levels.count > 2; i++) {
        const char *values = cells[i].count > 0
                                 ? covariate_values(NULL, &scratch, covariate, cells[i], INT32_MAX)
                                 : "";
        if (!*values)
            continue;
        const char **first = &firsts[peers->codes[cells[i].items[0]]];
        differs = *first && strcmp(*first, values) != 0;
        *first = values;
    }
    arena_free(&scratch);
    return differs;
}

/* Adds "3 families (a, b, c)" if some cell has more than one. */
static void add_pooled(Dictionary *list, const Frame *frame, const Groups *cells,
                       const Column *column, const char *plural) {
    Arena scratch = {0};
    bool *pooled = arena_alloc(&scratch, column->levels.count, sizeof *pooled);
    for (int32_t g = 0; g < cells->count && column->levels.count > 2; g++) {
        Slice runs = with_value(&scratch, cells->items[g], column);
        bool mixed = varies_within(&(Groups){&runs, 1}, column);
        for (int32_t i = 0; i < runs.count && mixed; i++)
            pooled[column->codes[runs.items[i]]] = true;
    }
    Text names = {0};
    int32_t count = 0;
    for (int32_t code = 1; code < column->levels.count; code++)
        if (pooled[code])
            text_printf(&names, "%s%s", count++ > 0 ? ", " : "",
                        names_text(frame, column->name, column->levels.texts[code]));
    if (count > 0)
        dictionary_code(list, count > LISTED_VALUES ? arena_printf(&scratch, "%d %s", count, plural)
                                                    : arena_printf(&scratch, "%d %s (%s)", count,
                                                                   plural, text_string(&names)));
    text_free(&names);
    arena_free(&scratch);
}

const char *describe_pooling(Frame *frame, Arena *arena, const Groups *cells) {
    Dictionary list = dictionary_new(arena);
    bool sets = select_runs(frame, arena, frame->all, "family = file | command").count > 0;
    add_pooled(&list, frame, cells, frame_column(frame, FAMILY_OR_SET),
               sets ? "families or instance sets" : "families");
    add_pooled(&list, frame, cells, frame_column(frame, WEIGHTS), "kinds of weights");
    add_pooled(&list, frame, cells, frame_column(frame, "algorithm"), "algorithms");
    const char *const sources[][2] = {{INSTANCE_SETTINGS, "instance"}, {RUN_SETTINGS, "param"}};
    for (size_t s = 0; s < COUNT_OF(sources); s++) {
        Dictionary names = parameter_names(frame, arena, frame->all, sources[s][0]);
        for (int32_t code = 1; code < names.count; code++)
            add_pooled(&list, frame, cells,
                       prefixed_column(frame, sources[s][1], names.texts[code]),
                       arena_printf(arena, "values of %s", names_field(frame, names.texts[code])));
    }
    return list_in_words(arena, list.texts + 1, list.count - 1);
}
