#include "results/tables/compare.h"

#include <math.h>
#include <string.h>

#include "core/util/sort.h"
#include "results/analysis/ranking.h"
#include "results/tables/pair_table.h"

enum {
    DIGITS = 4,     /* of a factor between objectives, which differ little */
    TIME_DIGITS = 2 /* of a factor between times, which are noisy */
};

typedef struct {
    Match quality, time;
    double margin; /* of the later objective, relative to the earlier */
    int32_t row;   /* of the summary */
} Pair;

/* One solver's runs of one version in each database. */
typedef struct {
    Slice earlier, later;
} Matchup;

typedef struct {
    Frame *frame;
    Arena *arena;
    Metric objective, lp_value, seconds;
    Keys solver;
    Pair *pairs;
    int32_t pair_count, row_count, unmatched[2];
    int32_t *row_runs;
    PairedComparison *quality, *time;
    Reversals *quality_reversals, *time_reversals;
    const char **version_changes; /* by row; NULL if both sides are of one version */
} Comparer;

static Slice from_source(const Comparer *comparer, Slice runs, int source) {
    int32_t *kept = arena_alloc(comparer->arena, runs.count, sizeof *kept), count = 0;
    for (int32_t i = 0; i < runs.count; i++)
        if (comparer->frame->facts[runs.items[i]].source == source)
            kept[count++] = runs.items[i];
    return (Slice){kept, count};
}

/* The later database is the first side, so that a win is an improvement. */
static Matches match_sources(const Comparer *comparer, const Metric *metric, Matchup runs) {
    MeanValues earlier = mean_values_of(comparer->arena, metric, runs.earlier);
    MeanValues later = mean_values_of(comparer->arena, metric, runs.later);
    return match_means(comparer->arena, metric, later, earlier);
}

static const char *version_of(const Comparer *comparer, int32_t run) {
    const char *revision = frame_text(comparer->frame, "revision", run);
    const char *fingerprint = frame_text(comparer->frame, "fingerprint", run);
    return *revision ? revision : *fingerprint ? fingerprint : "unknown";
}

static const char *describe_version_change(const Comparer *comparer, Matchup runs) {
    const char *from = version_of(comparer, runs.earlier.items[0]);
    const char *to = version_of(comparer, runs.later.items[0]);
    bool built_in = *frame_text(comparer->frame, "revision", runs.later.items[0]);
    if (strcmp(from, to) == 0)
        return NULL;
    return arena_printf(comparer->arena, "%s %s to %s", built_in ? "revision" : "fingerprint", from,
                        to);
}

static const Metric *judged_by(const Comparer *comparer, Slice runs) {
    bool relaxation = strcmp(frame_text(comparer->frame, "kind", runs.items[0]), "relaxation") == 0;
    return relaxation ? &comparer->lp_value : &comparer->objective;
}

static void compare_matchup(Comparer *comparer, Matchup runs) {
    const Metric *metric = judged_by(comparer, runs.later);
    Matches quality = match_sources(comparer, metric, runs);
    Matches time = match_sources(comparer, &comparer->seconds, runs);
    if (quality.count == 0)
        return;
    comparer->row_runs[comparer->row_count] = runs.later.items[0];
    comparer->version_changes[comparer->row_count] = describe_version_change(comparer, runs);
    comparer->quality[comparer->row_count] = paired_comparison_of(metric, quality);
    comparer->quality_reversals[comparer->row_count] =
        describe_reversals(comparer->frame, comparer->arena, metric, runs.later, runs.earlier);
    comparer->time_reversals[comparer->row_count] = describe_reversals(
        comparer->frame, comparer->arena, &comparer->seconds, runs.later, runs.earlier);
    comparer->time[comparer->row_count++] = paired_comparison_of(&comparer->seconds, time);
    for (int32_t i = 0, j = 0; i < quality.count; i++) {
        Pair pair = {
            quality.items[i], {{{.value = NAN}, {.value = NAN}}}, 0, comparer->row_count - 1};
        int32_t run = pair.quality.sides[0].run;
        int order = -1;
        while (j < time.count && (order = compare_instance_keys(
                                      comparer->frame, time.items[j].sides[0].run, run)) < 0)
            j++;
        if (order == 0)
            pair.time = time.items[j];
        double margin = match_margin(metric, &pair.quality);
        if (margin != 0 && !isnan(margin))
            pair.margin = isinf(margin) ? margin : margin / pair.quality.sides[1].value;
        comparer->pairs[comparer->pair_count++] = pair;
    }
}

/* Counts the instances on which only one database has the solver, in whatever version. */
static void count_unmatched(Comparer *comparer, Matchup runs, const Metric *metric) {
    int32_t matched = match_sources(comparer, metric, runs).count;
    comparer->unmatched[0] += mean_values_of(comparer->arena, metric, runs.earlier).count - matched;
    comparer->unmatched[1] += mean_values_of(comparer->arena, metric, runs.later).count - matched;
}

/* Sets each version of a solver in A against each in B. Returns how many there are. */
static int64_t list_matchups(Comparer *comparer, Slice runs, Matchup **matchups) {
    Frame *frame = comparer->frame;
    Keys version = {{frame_column(frame, "version")}, 1};
    Groups solvers = group_runs(comparer->arena, runs, &comparer->solver);
    Groups(*sides)[2] = arena_alloc(comparer->arena, solvers.count, sizeof *sides);
    int64_t room = 0;
    for (int32_t g = 0; g < solvers.count; g++) {
        Slice own = solvers.items[g];
        Matchup all = {from_source(comparer, own, 0), from_source(comparer, own, 1)};
        count_unmatched(comparer, all, judged_by(comparer, own));
        sides[g][0] = group_runs(comparer->arena, all.earlier, &version);
        sides[g][1] = group_runs(comparer->arena, all.later, &version);
        room += (int64_t)sides[g][0].count * sides[g][1].count;
    }
    Matchup *next = *matchups = arena_alloc(comparer->arena, room, sizeof *next);
    for (int32_t g = 0; g < solvers.count; g++)
        for (int32_t a = 0; a < sides[g][0].count; a++)
            for (int32_t b = 0; b < sides[g][1].count; b++)
                *next++ = (Matchup){sides[g][0].items[a], sides[g][1].items[b]};
    return room;
}

static void compare_all(Comparer *comparer, Slice runs) {
    Arena *arena = comparer->arena;
    Matchup *matchups = NULL;
    int64_t rows = list_matchups(comparer, runs, &matchups), pairs = 0;
    for (int64_t i = 0; i < rows; i++)
        pairs += matchups[i].later.count;
    comparer->pairs = arena_alloc(arena, pairs, sizeof(Pair));
    comparer->row_runs = arena_alloc(arena, rows, sizeof(int32_t));
    comparer->quality = arena_alloc(arena, rows, sizeof(PairedComparison));
    comparer->time = arena_alloc(arena, rows, sizeof(PairedComparison));
    comparer->quality_reversals = arena_alloc(arena, rows, sizeof(Reversals));
    comparer->time_reversals = arena_alloc(arena, rows, sizeof(Reversals));
    comparer->version_changes = arena_alloc(arena, rows, sizeof(char *));
    for (int64_t i = 0; i < rows; i++)
        compare_matchup(comparer, matchups[i]);
}

/* Adds nothing if no row's version changed. */
static void add_version_column(Table *table, const char *const *changes) {
    Cell *cells = NULL;
    for (int32_t row = 0; row < table->row_count && !cells; row++)
        if (changes[row])
            cells = table_add(table, (TableColumn){"version", .left = true, .incidental = true});
    for (int32_t row = 0; cells && row < table->row_count; row++)
        cells[row] = cell_text(changes[row] ? changes[row] : "same");
    if (cells)
        table_note(table, "Where the version differs, the algorithm itself or a file of the "
                          "command changed between A and B.");
}

static void fill_summary(const Comparer *comparer, Table *table) {
    static const char *const failed[] = {"failed_in_b", "failed_in_a"};
    static const char *const labels[] = {"in B", "in A"};
    *table = (Table){comparer->arena, "compare", "Changes from A to B", comparer->row_count};
    add_key_columns(table, comparer->frame, &comparer->solver, comparer->row_runs);
    add_comparison_columns(table, comparer->quality, "objective",
                           (const char *[]){"better", "same", "worse"}, DIGITS);
    add_comparison_columns(table, comparer->time, "time",
                           (const char *[]){"faster", "same", "slower"}, TIME_DIGITS);
    const char *group = "failed";
    for (int side = 1; side >= 0; side--) {
        Cell *cells = table_add(table, (TableColumn){labels[side], NULL, group, FOR_PEOPLE});
        Cell *plain = table_add(table, (TableColumn){failed[side], NULL, NULL, FOR_PROGRAMS});
        for (int32_t row = 0; row < table->row_count; row++)
            cells[row] = plain[row] =
                cell_count(table->arena, comparer->quality[row].failures[side]);
    }
    add_reversal_column(table, comparer->quality_reversals, "objective");
    add_reversal_column(table, comparer->time_reversals, "time");
    add_version_column(table, comparer->version_changes);
    table_note(table, "Counts are of instances, with repeats averaged first. A factor is the "
                      "geometric mean of B / A. p is from Wilcoxon's two-sided signed-rank test.");
    if (comparer->unmatched[0] + comparer->unmatched[1] > 0)
        table_note(table, arena_printf(table->arena, "Without a partner: %d in A and %d in B.",
                                       comparer->unmatched[0], comparer->unmatched[1]));
}

static const char *status_of(const Comparer *comparer, const Pair *pair, int side) {
    return frame_text(comparer->frame, "status", pair->quality.sides[side].run);
}

static void add_sides(const Comparer *comparer, Table *table, const Ranked *order) {
    static const char *const names[][2] = {
        {"objective_b", "objective_a"}, {"status_b", "status_a"}, {"seconds_b", "seconds_a"}};
    static const char *const groups[] = {"objective", "status", "time"};
    for (int what = 0; what < 3; what++)
        for (int side = 1; side >= 0; side--) {
            Cell *cells =
                table_add(table, (TableColumn){side ? "A" : "B", NULL, groups[what], FOR_PEOPLE,
                                               .left = what == 1, .time = what == 2});
            Cell *plain =
                table_add(table, (TableColumn){names[what][side], .audience = FOR_PROGRAMS});
            for (int32_t row = 0; row < table->row_count; row++) {
                const Pair *pair = &comparer->pairs[order[row].id];
                cells[row] = plain[row] =
                    what == 0   ? metric_cell(table->arena, &comparer->objective,
                                              pair->quality.sides[side].value, 0, ROUND_NEAREST)
                    : what == 1 ? cell_text(status_of(comparer, pair, side))
                                : cell_amount(table->arena, pair->time.sides[side].value);
            }
        }
}

static void fill_pairs(const Comparer *comparer, bool every_pair, Table *table) {
    Ranked *order = arena_alloc(comparer->arena, comparer->pair_count, sizeof *order);
    int32_t count = 0;
    for (int32_t i = 0; i < comparer->pair_count; i++) {
        const Pair *pair = &comparer->pairs[i];
        if (every_pair || pair->margin != 0 ||
            strcmp(status_of(comparer, pair, 0), status_of(comparer, pair, 1)) != 0)
            order[count++] = (Ranked){-pair->margin, i};
    }
    sort_ranked(order, (size_t)count);
    *table = (Table){comparer->arena, "pairs",
                     every_pair ? "Every pair" : "Pairs whose objective or status changed", count};
    int32_t *runs = arena_alloc(comparer->arena, count, sizeof *runs);
    Cell *changes = arena_alloc(comparer->arena, count, sizeof *changes);
    const char **versions = arena_alloc(comparer->arena, count, sizeof *versions);
    for (int32_t row = 0; row < count; row++) {
        const Pair *pair = &comparer->pairs[order[row].id];
        runs[row] = pair->quality.sides[0].run;
        versions[row] = comparer->version_changes[pair->row];
        changes[row] = cell_text(pair->margin > 0 ? "better" : pair->margin < 0 ? "worse" : "same");
    }
    add_key_columns(table, comparer->frame, &comparer->solver, runs);
    Column graph = *frame_column(comparer->frame, "graph"); /* its numberings are averaged */
    graph.name = "instance";
    add_key_columns(table, comparer->frame, &(Keys){{&graph}, 1}, runs);
    memcpy(table_add(table, (TableColumn){"change", .left = true}), changes,
           (size_t)count * sizeof *changes);
    add_sides(comparer, table, order);
    add_version_column(table, versions);
}

cb_status compare_sources(Frame *frame, Arena *arena, const char *filter, bool every_pair,
                          Comparison *comparison, cb_error *error) {
    Slice runs = select_runs(frame, arena, frame->all, filter);
    FieldList ignored = {{"experiment", "version"}, 2}, pooled = {0};
    Solvers solvers = name_solvers(frame, arena, runs, &ignored, &pooled);
    Comparer comparer = {frame,
                         arena,
                         metric_of(frame, "objective"),
                         metric_of(frame, "lp_value"),
                         metric_of(frame, "seconds"),
                         {{solvers.column}, 1}};
    compare_all(&comparer, runs);
    if (comparer.pair_count == 0)
        return FAIL(error, CB_ERR_INPUT,
                    "the databases have no run in common: a pair needs the same graph under the "
                    "same name, the same algorithm and the same parameters");
    fill_summary(&comparer, &comparison->summary);
    fill_pairs(&comparer, every_pair, &comparison->pairs);
    for (int source = 0; source < 2; source++)
        note_failures(&comparison->summary, &comparer.objective,
                      from_source(&comparer, runs, source), source == 0 ? " in A" : " in B");
    table_note(&comparison->summary, solvers.note);
    note_timing(&comparison->summary, frame, runs, "seconds");
    return CB_OK;
}
