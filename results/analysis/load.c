/* Filling a frame: the stored columns at once, and the others when they are first needed. */

#include <assert.h>
#include <math.h>
#include <string.h>

#include "results/analysis/select.h"
#include "results/analysis/settings.h"
#include "results/store/listings.h"

/* An LP's value has relative rounding errors up to this, which must not show as a gap. */
static const double LP_NOISE = 1e-9;

static double quotient(double top, double bottom) {
    return fabs(top - bottom) <= LP_NOISE * bottom ? 1 : bottom != 0 ? top / bottom : NAN;
}

static void compute_numbers(Frame *frame, Column *column) {
    const double *objective = frame_numbers(frame, "objective");
    const double *lp = frame_numbers(frame, "lp_value"), *peak = frame_numbers(frame, "peak_kb");
    const double *lp_ratio = frame_numbers(frame, "lp_ratio");
    bool to_lp = strcmp(column->name, "ratio_to_lp") == 0;
    bool gap = strcmp(column->name, "integrality_gap") == 0;
    column->numbers = arena_alloc(frame->arena, frame->count, sizeof(double));
    for (int32_t run = 0; run < frame->count; run++)
        if (to_lp)
            column->numbers[run] = quotient(objective[run], lp[run]);
        else if (!gap)
            column->numbers[run] = peak[run] / 1024;
        else if (!frame->facts[run].on_optimum)
            column->numbers[run] =
                NAN; /* the bound may be this LP's own, which would show no gap */
        else
            column->numbers[run] = frame->facts[run].maximises ? quotient(lp_ratio[run], 1)
                                                               : quotient(1, lp_ratio[run]);
}

static void compute_expected_ratios(Frame *frame, Column *column) {
    const double *expected = frame_numbers(frame, "detail.expected_objective");
    const double *reference = frame_numbers(frame, "reference");
    column->numbers = arena_alloc(frame->arena, frame->count, sizeof(double));
    for (int32_t run = 0; run < frame->count; run++)
        column->numbers[run] = quotient(expected[run], reference[run]);
}

static void fill_from_settings(Frame *frame, Column *column, const char *name, const char *owner,
                               const char *source) {
    Arena scratch = {0};
    Keys keys = {{frame_column(frame, owner), frame_column(frame, source)}, 2};
    Groups groups = group_runs(&scratch, frame->all, &keys);
    for (int32_t g = 0; g < groups.count; g++) {
        Slice runs = groups.items[g];
        Settings settings = settings_of(frame, &scratch, source, runs.items[0]);
        int32_t code = dictionary_code(&column->levels, settings_value(&settings, name));
        for (int32_t i = 0; i < runs.count; i++)
            if (column->codes[runs.items[i]] == 0)
                column->codes[runs.items[i]] = code;
    }
    arena_free(&scratch);
}

/* The text of an object from a key up to the next key, or NULL if the key is absent. */
static const char *member_text(const char *object, const char *key, size_t *length) {
    const char *start = strstr(object, key), *end = start ? strstr(start, ",\"") : NULL;
    *length = end ? (size_t)(end - start) + 2 : start ? strlen(start) + 1 : 0;
    return start;
}

/* SQLite reads the JSON. The objects are sorted, so a member mostly repeats the one before. */
static void fill_from_details(Frame *frame, Column *column, const char *name) {
    const Column *details = frame_column(frame, "details");
    int32_t *codes = arena_alloc(frame->arena, details->levels.count, sizeof *codes);
    const char *key = arena_printf(frame->arena, "\"%s\"", name), *previous = NULL;
    for (int32_t level = 1; level < details->levels.count; level++) {
        size_t length;
        const char *text = member_text(details->levels.texts[level], key, &length);
        bool repeated =
            text && previous && text[strlen(key)] == ':' && strncmp(text, previous, length) == 0;
        previous = text;
        codes[level] = repeated ? codes[level - 1] : 0;
        if (!text || repeated)
            continue;
        Query member = store_json_member(frame->store, details->levels.texts[level], name);
        if (query_next(&member))
            codes[level] = dictionary_code(&column->levels, query_text(&member, 0));
        query_close(&member, NULL); /* malformed details have no members */
    }
    for (int32_t run = 0; run < frame->count; run++)
        if (column->codes[run] == 0)
            column->codes[run] = codes[details->codes[run]];
}

/* A bare name means an algorithm's parameter, else an instance's, else a detail. */
static void look_up(Frame *frame, Column *column) {
    const char *name = column->name, *param = field_unprefixed(name, "param.");
    const char *instance = field_unprefixed(name, "instance.");
    const char *detail = field_unprefixed(name, "detail.");
    if (!instance && !detail)
        fill_from_settings(frame, column, param ? param : name, "algorithm", RUN_SETTINGS);
    if (!param && !detail && column->levels.count == 1)
        fill_from_settings(frame, column, instance ? instance : name, "family", INSTANCE_SETTINGS);
    if (!param && !instance && column->levels.count == 1)
        fill_from_details(frame, column, detail ? detail : name);
}

static void fill_family_or_set(Frame *frame, Column *column) {
    const Column *family = frame_column(frame, "family"),
                 *set = frame_column(frame, "instance_set");
    for (int32_t run = 0; run < frame->count; run++) {
        const char *name = column_text(family, run);
        bool given = strcmp(name, "file") == 0 || strcmp(name, "command") == 0;
        column->codes[run] = dictionary_code(&column->levels, given ? column_text(set, run) : name);
    }
}

static void derive_column(Frame *frame, Column *column) {
    if (strcmp(column->name, FAMILY_OR_SET) == 0)
        fill_family_or_set(frame, column);
    else if (strcmp(column->name, "baseline") == 0)
        mark_baselines(frame, column);
    else if (strcmp(column->name, "expected_ratio") == 0)
        compute_expected_ratios(frame, column);
    else if (field_find(column->name)->derived)
        compute_numbers(frame, column);
    else
        look_up(frame, column);
}

#define IDENTITY "identity"

/* A guarantee beyond this factor is a division by rounding error: release 1.0.0 stored 6.7e15 for
 * c = 1 / (1 - rho), where nothing is proved. */
static const double EDGE_OF_RANGE = 1e9;

/* Adds the stored columns and returns the names of those that come from run_results. The list of
 * columns, the last added first, is then in the order of store_list_runs. */
static const char *const *add_stored_columns(Frame *frame) {
    int count = 0;
    for (const Field *field = FIELDS; field->name; field++, count++) {
        Column *column = field->derived ? NULL : frame_add_column(frame, field->name);
        if (column && !field->text)
            column->numbers = arena_alloc(frame->arena, frame->count, sizeof(double));
    }
    const char **names = arena_alloc(frame->arena, count + 1, sizeof *names), **name = names;
    for (const Column *column = frame->columns; column; column = column->next)
        *name++ = column->name;
    frame_add_column(frame, IDENTITY);
    frame_add_column(frame, INSTANCE_SETTINGS);
    frame_add_column(frame, RUN_SETTINGS);
    return names;
}

static void read_run(Frame *frame, const Query *query, int32_t run) {
    int index = 0;
    for (Column *column = frame->columns; column; column = column->next, index++)
        if (column->numbers)
            column->numbers[run] = query_real(query, index);
        else
            column->codes[run] = dictionary_code(&column->levels, query_text(query, index));
    assert(index == query_column_count(query));
}

static StatusKind status_kind(const char *name) {
    if (strcmp(name, "ok") == 0 || strcmp(name, "optimal") == 0)
        return STATUS_SOLVED;
    StatusKind kind = STATUS_TIMEOUT;
    while (kind < STATUS_ERROR && strcmp(name, STATUS_NAMES[kind]) != 0)
        kind++;
    return kind;
}

static bool has_text(const Column *column, int32_t run, const char *text) {
    return column->codes[run] > 0 && strcmp(column_text(column, run), text) == 0;
}

static void drop_void_guarantees(Frame *frame) {
    for (Column *column = frame->columns; column; column = column->next)
        for (int32_t run = 0; run < frame->count && strcmp(column->name, "guarantee") == 0; run++)
            if (column->numbers[run] > EDGE_OF_RANGE || column->numbers[run] < 1 / EDGE_OF_RANGE)
                column->numbers[run] = NAN;
}

static void number_cells(Frame *frame) {
    Arena scratch = {0};
    Keys keys = {{frame_column(frame, "instance_set"), frame_column(frame, "family"),
                  frame_column(frame, "instance_params")},
                 3};
    Groups cells = group_runs(&scratch, frame->all, &keys);
    for (int32_t cell = 0; cell < cells.count; cell++)
        for (int32_t i = 0; i < cells.items[cell].count; i++)
            frame->facts[cells.items[cell].items[i]].cell = cell;
    arena_free(&scratch);
}

static void gather_facts(Frame *frame) {
    const Column *identity = frame_column(frame, IDENTITY), *k = frame_column(frame, "k");
    const Column *status = frame_column(frame, "status"), *problem = frame_column(frame, "problem");
    const Column *reference = frame_column(frame, "reference_kind");
    int32_t *runs = arena_alloc(frame->arena, frame->count, sizeof *runs);
    for (int32_t run = 0; run < frame->count; run++) {
        RunFacts *facts = &frame->facts[run];
        facts->instance = identity->codes[run];
        facts->status = status->codes[run] ? status_kind(column_text(status, run)) : STATUS_ERROR;
        facts->maximises = has_text(problem, run, "mkcs");
        facts->on_optimum = has_text(reference, run, "optimum");
        facts->on_claim = has_text(reference, run, "claimed");
        facts->on_bound = facts->on_claim || has_text(reference, run, "bound");
        runs[run] = run;
    }
    frame->k = k->numbers;
    /* The later keys make sums, and so the last digits, independent of the order of the rows. */
    Keys order = {{identity, k, frame_column(frame, "algorithm"), frame_column(frame, "params"),
                   frame_column(frame, "numbering"), frame_column(frame, "repeat")},
                  6};
    frame->all = sort_runs(frame->arena, (Slice){runs, frame->count}, &order);
    number_cells(frame);
    drop_void_guarantees(frame);
}

/* The transaction, which closing the store ends, keeps a running sweep from adding rows. */
static cb_status count_runs(Store *store, int64_t *total, cb_error *error) {
    int64_t count = 0;
    cb_status status = store_begin(store, error);
    if (status == CB_OK)
        status = store_count_all_runs(store, &count, error);
    *total += count;
    return status;
}

cb_status frame_load(Frame *frame, Arena *arena, Store *const *stores, int count, cb_error *error) {
    int64_t room = 0;
    cb_status status = CB_OK;
    for (int i = 0; i < count && status == CB_OK; i++)
        status = count_runs(stores[i], &room, error);
    if (status != CB_OK)
        return status;
    if (room > INT32_MAX)
        return FAIL(error, CB_ERR_INPUT, "too many runs to tabulate");
    *frame = (Frame){
        .arena = arena, .count = (int32_t)room, .store = stores[0], .derive = derive_column};
    frame->facts = arena_alloc(arena, room, sizeof *frame->facts);
    const char *const *names = add_stored_columns(frame);
    frame->count = 0;
    for (int i = 0; i < count && status == CB_OK; i++) {
        Query query = store_list_runs(stores[i], names);
        while (frame->count < room && query_next(&query)) {
            frame->facts[frame->count].source = i;
            read_run(frame, &query, frame->count++);
        }
        status = query_close(&query, error);
        if (status == CB_OK)
            status = name_list_load(&frame->names, arena, stores[i], error);
    }
    if (status == CB_OK)
        gather_facts(frame);
    return status;
}

cb_status declare_stored_fields(Store *store, cb_error *error) {
    Query rows = store_list_command_settings(store);
    while (query_next(&rows))
        for (const char *line = query_text(&rows, 0), *end; line && (end = strchr(line, '\n'));
             line = end + 1) {
            char name[FIELD_SIZE];
            snprintf(name, sizeof name, "%.*s", (int)strcspn(line, "=\n"), line);
            fields_declare(name);
        }
    return query_close(&rows, error);
}
