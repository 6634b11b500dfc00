/* Filling a frame: the stored columns at once, and the others when they are first needed. */
#include <assert.h>
#include <math.h>
#include <string.h>

#include "results/analysis/tuning.h"
#include "results/store/listings.h"

#define IDENTITY "identity"

/* An LP's value has relative rounding errors up to this, which must not show as a gap. */
static const double LP_NOISE = 1e-9;

static double quotient(double top, double bottom) {
    return fabs(top - bottom) <= LP_NOISE * bottom ? 1 : bottom != 0 ? top / bottom : NAN;
}

static void fill_quotients(Frame *frame, Column *column, const char *top, const char *bottom) {
    const double *tops = frame_numbers(frame, top), *bottoms = frame_numbers(frame, bottom);
    for (int32_t run = 0; run < frame->count; run++)
        column->numbers[run] = quotient(tops[run], bottoms[run]);
}

static void fill_ratio_to_lp(Frame *frame, Column *column) {
    fill_quotients(frame, column, "objective", "lp_value");
}

static void fill_expected_ratio(Frame *frame, Column *column) {
    fill_quotients(frame, column, "detail.expected_objective", "reference");
}

/* It needs an optimum: a bound may be this LP's own, which would show no gap. */
static void fill_integrality_gap(Frame *frame, Column *column) {
    const double *lp_ratio = frame_numbers(frame, "lp_ratio");
    for (int32_t run = 0; run < frame->count; run++)
        column->numbers[run] = !frame->facts[run].on_optimum ? NAN
                               : frame->facts[run].maximises ? quotient(lp_ratio[run], 1)
                                                             : quotient(1, lp_ratio[run]);
}

/* From rows of a run's number and its value. The frame's runs are in the same order. */
static void fill_from_rows(Frame *frame, Column *column, int source, Query rows) {
    const double *ids = frame_numbers(frame, "run");
    bool more = query_next(&rows);
    for (int32_t run = 0; run < frame->count; run++) {
        if (frame->facts[run].source != source)
            continue;
        while (more && query_real(&rows, 0) < ids[run])
            more = query_next(&rows);
        bool found = more && query_real(&rows, 0) == ids[run];
        if (column->numbers)
            column->numbers[run] = found ? query_real(&rows, 1) : NAN;
        else if (found)
            column->codes[run] = dictionary_code(&column->levels, query_text(&rows, 1));
    }
    query_close(&rows, NULL); /* a name that is no JSON path is the name of no detail */
}

static void fill_colours(Frame *frame, Column *column) {
    for (int source = 0; source < frame->store_count; source++)
        fill_from_rows(frame, column, source, store_list_colour_counts(frame->stores[source]));
}

/* The cited value, unless a proved bound refutes it; else the best of any stored run, those that
 * were made for the reference included. */
static void fill_best_known(Frame *frame, Column *column) {
    for (int source = 0; source < frame->store_count; source++)
        fill_from_rows(frame, column, source, store_list_best_found(frame->stores[source]));
    const double *reference = frame_numbers(frame, "reference");
    const double *known = frame_numbers(frame, "known_best");
    for (Slice rest = frame->all, runs; (runs = take_key(frame, &rest)).count > 0;) {
        double sign = frame->facts[runs.items[0]].maximises ? -1 : 1;
        double found = NAN, cited = NAN, bound = NAN;
        for (const int32_t *run = runs.items; run < runs.items + runs.count; run++) {
            const RunFacts *facts = &frame->facts[*run];
            found = fmin(found, sign * column->numbers[*run]);
            cited = fmin(cited, sign * known[*run]);
            bound = fmax(bound, facts->on_claim ? NAN : sign * reference[*run]);
        }
        for (int32_t i = 0; i < runs.count; i++)
            column->numbers[runs.items[i]] = sign * (isnan(cited) || cited < bound ? found : cited);
    }
}

static void fill_gap(Frame *frame, Column *column) {
    const double *objective = frame_numbers(frame, "objective");
    const double *best = frame_numbers(frame, "best_known");
    for (int32_t run = 0; run < frame->count; run++) {
        double loss = (objective[run] - best[run]) * (frame->facts[run].maximises ? -1 : 1);
        column->numbers[run] = loss == 0 ? 0 : best[run] > 0 ? 100 * loss / best[run] : NAN;
    }
}

static void fill_peak_mb(Frame *frame, Column *column) {
    for (int32_t run = 0; run < frame->count; run++)
        column->numbers[run] = frame->facts[run].memory_used;
}

static void fill_outcome(Frame *frame, Column *column) {
    for (int32_t run = 0; run < frame->count; run++) {
        const RunFacts *facts = &frame->facts[run];
        column->codes[run] = dictionary_code(&column->levels, facts->failed     ? "failed"
                                                              : facts->at_limit ? "at-limit"
                                                                                : "finished");
    }
}

static void fill_polished(Frame *frame, Column *column) {
    column_assign(column, select_runs(frame, frame->arena, frame->all, "param.polish = on"), "on");
}

static void fill_family_or_set(Frame *frame, Column *column) {
    const Column *family = frame_column(frame, "family");
    const Column *set = frame_column(frame, "instance_set");
    for (int32_t run = 0; run < frame->count; run++) {
        const char *name = column_text(family, run);
        bool given = strcmp(name, "file") == 0 || strcmp(name, "command") == 0;
        column->codes[run] = dictionary_code(&column->levels, given ? column_text(set, run) : name);
    }
}

static void fill_from_settings(Frame *frame, Column *column, const char *name, const char *owner,
                               const char *source) {
    SCOPED(arena_free) Arena scratch = {0};
    Keys keys = {{frame_column(frame, owner), frame_column(frame, source)}, 2};
    Groups groups = group_runs(&scratch, frame->all, &keys);
    for (int32_t g = 0; g < groups.count; g++) {
        Slice runs = groups.items[g];
        Settings settings = settings_of(frame, &scratch, source, runs.items[0]);
        column_assign(column, runs, settings_value(&settings, name));
    }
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
    bool is_detail = !param && !instance && column->levels.count == 1;
    for (int source = 0; source < frame->store_count && is_detail; source++)
        fill_from_rows(frame, column, source,
                       store_list_details(frame->stores[source], detail ? detail : name));
}

static void derive_column(Frame *frame, Column *column) {
    static const struct {
        const char *name;
        void (*fill)(Frame *frame, Column *column);
        bool numbers; /* it fills these, and not the codes */
    } rules[] = {{"ratio_to_lp", fill_ratio_to_lp, true},
                 {"expected_ratio", fill_expected_ratio, true},
                 {"integrality_gap", fill_integrality_gap, true},
                 {"best_known", fill_best_known, true},
                 {"gap", fill_gap, true},
                 {"peak_mb", fill_peak_mb, true},
                 {"colours", fill_colours, true},
                 {"outcome", fill_outcome},
                 {"baseline", mark_chosen_settings},
                 {"best_setting", mark_chosen_settings},
                 {POLISHED, fill_polished},
                 {FAMILY_OR_SET, fill_family_or_set},
                 {NULL, look_up}};
    size_t i = 0;
    while (rules[i].name && strcmp(rules[i].name, column->name) != 0)
        i++;
    if (rules[i].numbers)
        column->numbers = arena_alloc(frame->arena, frame->count, sizeof(double));
    rules[i].fill(frame, column);
}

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

static void gather_outcomes(Frame *frame) {
    const Column *status = frame_column(frame, "status"), *problem = frame_column(frame, "problem");
    const Column *kind = frame_column(frame, "kind");
    const Column *reference = frame_column(frame, "reference_kind");
    const double *objective = frame_numbers(frame, "objective");
    const double *tuning = frame_numbers(frame, "tuning");
    for (int32_t run = 0; run < frame->count; run++) {
        RunFacts *facts = &frame->facts[run];
        facts->kind = has_text(kind, run, "exact")        ? KIND_EXACT
                      : has_text(kind, run, "relaxation") ? KIND_RELAXATION
                      : has_text(kind, run, "external")   ? KIND_COMMAND
                                                          : KIND_APPROXIMATION;
        facts->status = status->codes[run] ? status_kind(column_text(status, run)) : STATUS_ERROR;
        facts->at_limit = facts->status == STATUS_TIMEOUT && !isnan(objective[run]);
        facts->failed = facts->status != STATUS_SOLVED && !facts->at_limit;
        facts->maximises = has_text(problem, run, "mkcs");
        facts->on_optimum = has_text(reference, run, "optimum");
        facts->on_claim = has_text(reference, run, "claimed");
        facts->on_bound = facts->on_claim || has_text(reference, run, "bound");
        facts->tuning = tuning[run] == 1;
        frame->tuned |= facts->tuning;
    }
}

static void gather_limits(Frame *frame) {
    const Column *clock = frame_column(frame, "clock");
    const Column *swept = frame_column(frame, "param.time_limit");
    const double *time_limit = frame_numbers(frame, "time_limit");
    const double *threads = frame_numbers(frame, "threads");
    const double *seconds = frame_numbers(frame, "seconds");
    const double *elapsed = frame_numbers(frame, "elapsed_seconds");
    const double *memory_limit = frame_numbers(frame, "memory_limit");
    const double *peak_kb = frame_numbers(frame, "peak_kb");
    for (int32_t run = 0; run < frame->count; run++) {
        RunFacts *facts = &frame->facts[run];
        facts->wall_clock = has_text(clock, run, "wall");
        facts->limit_swept = swept->codes[run] > 0;
        facts->time_allowed = fmin(time_limit[run] * fmax(threads[run], 1), INFINITY);
        facts->time_used = facts->status == STATUS_TIMEOUT ? facts->time_allowed
                                                           : fmax(seconds[run], elapsed[run]);
        facts->memory_limit = fmin(memory_limit[run], INFINITY);
        facts->memory_used = peak_kb[run] / 1024;
        frame->wall_clock |= facts->wall_clock;
    }
}

static void order_runs(Frame *frame) {
    const Column *identity = frame_column(frame, IDENTITY), *k = frame_column(frame, "k");
    const Column *algorithm = frame_column(frame, "algorithm");
    const Column *section = frame_column(frame, "label");
    /* The later keys make sums, and so the last digits, independent of the order of the rows. */
    Keys order = {{identity, k, algorithm, frame_column(frame, "params"),
                   frame_column(frame, "numbering"), frame_column(frame, "repeat")},
                  6};
    Keys key = {{identity, k}, 2};
    frame->all = sort_runs(frame->arena, first_indices(frame->arena, frame->count), &order);
    for (int32_t place = 0, keys = 0; place < frame->count; place++) {
        int32_t run = frame->all.items[place];
        keys += place == 0 || !keys_equal(&key, run, frame->all.items[place - 1]);
        RunFacts *facts = &frame->facts[run];
        facts->place = place;
        facts->instance = identity->codes[run];
        facts->key = keys;
        facts->algorithm = algorithm->codes[run];
        facts->section = section->codes[run];
    }
}

static void number_cells(Frame *frame) {
    SCOPED(arena_free) Arena scratch = {0};
    Keys keys = {{frame_column(frame, "instance_set"), frame_column(frame, "family"),
                  frame_column(frame, "instance_params")},
                 3};
    Groups cells = group_runs(&scratch, frame->all, &keys);
    for (int32_t cell = 0; cell < cells.count; cell++)
        for (int32_t i = 0; i < cells.items[cell].count; i++)
            frame->facts[cells.items[cell].items[i]].cell = cell;
}

cb_status frame_load(Frame *frame, Arena *arena, Store *const *stores, int count, cb_error *error) {
    int64_t room = 0;
    for (int i = 0; i < count; i++) {
        int64_t runs = 0;
        /* The transaction, which closing the store ends, keeps a running sweep from adding rows. */
        TRY(store_begin(stores[i], error));
        TRY(store_count_all_runs(stores[i], &runs, error));
        room += runs;
    }
    if (room > INT32_MAX)
        return FAIL(error, CB_ERR_INPUT, "too many runs to tabulate");
    *frame = (Frame){arena,
                     arena_grow(arena, stores, count, count, sizeof(Store *)),
                     count,
                     (int32_t)room,
                     arena_alloc(arena, room, sizeof(RunFacts)),
                     .derive = derive_column};
    const char *const *names = add_stored_columns(frame);
    frame->count = 0;
    for (int i = 0; i < count; i++) {
        Query query = store_list_runs(stores[i], names);
        while (frame->count < room && query_next(&query)) {
            frame->facts[frame->count].source = i;
            read_run(frame, &query, frame->count++);
        }
        TRY(query_close(&query, error));
        TRY(name_list_load(&frame->names, arena, stores[i], error));
    }
    order_runs(frame);
    number_cells(frame);
    gather_outcomes(frame);
    gather_limits(frame);
    return CB_OK;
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
