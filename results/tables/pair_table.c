#include "results/tables/pair_table.h"

#include <math.h>
#include <string.h>

#include "results/tables/covariate_columns.h"

/* All the pairs of 100 solvers; more suggest a forgotten filter. */
enum { MAX_PAIRS = 5000 };

typedef struct {
    int32_t firsts[MAX_PAIRS], seconds[MAX_PAIRS]; /* a run of each side */
    PairedComparison comparisons[MAX_PAIRS];
    Reversals reversals[MAX_PAIRS];
    Slice sides[2][MAX_PAIRS];
    int32_t count;
} Pairs;

void add_comparison_columns(Table *table, const PairedComparison *comparisons, const char *group,
                            const char *const outcomes[3], int digits) {
    Arena *arena = table->arena;
    Cell *counts[3];
    for (int i = 0; i < 3; i++)
        counts[i] = table_add(table, (TableColumn){outcomes[i], NULL, group});
    Cell *factors = table_add(table, (TableColumn){"factor", NULL, group});
    Cell *lows = table_add(table, (TableColumn){"factor_low", NULL, group, FOR_PROGRAMS});
    Cell *highs = table_add(table, (TableColumn){"factor_high", NULL, group, FOR_PROGRAMS});
    Cell *plain = table_add(table, (TableColumn){"p", NULL, group, FOR_PROGRAMS});
    Cell *corrected = table_add(table, (TableColumn){"p_holm", MATH("p") " (Holm)", group});
    double *p_values = arena_alloc(arena, table->row_count, sizeof *p_values);
    for (int32_t row = 0; row < table->row_count; row++)
        p_values[row] = comparisons[row].p;
    holm_correct(p_values, table->row_count);
    for (int32_t row = 0; row < table->row_count; row++) {
        const PairedComparison *comparison = &comparisons[row];
        counts[0][row] = cell_count(arena, comparison->wins);
        counts[1][row] = cell_count(arena, comparison->ties);
        counts[2][row] = cell_count(arena, comparison->losses);
        factors[row] = cell_ratio(arena, comparison->factor, digits, ROUND_NEAREST);
        lows[row] = cell_ratio(arena, comparison->factor_interval.low, digits, ROUND_DOWN);
        highs[row] = cell_ratio(arena, comparison->factor_interval.high, digits, ROUND_UP);
        plain[row] = cell_p_value(arena, comparison->p);
        corrected[row] = cell_p_value(arena, p_values[row]);
    }
}

void add_reversal_column(Table *table, const Reversals *reversals, const char *group) {
    bool any = false;
    for (int32_t row = 0; row < table->row_count; row++)
        any |= *reversals[row].plain != '\0';
    Cell *cells =
        table_add(table, (TableColumn){"reversed_on", NULL, group, any ? FOR_ALL : FOR_PROGRAMS,
                                       .left = true, .incidental = true});
    for (int32_t row = 0; row < table->row_count; row++) {
        cells[row] = cell_text(reversals[row].plain);
        cells[row].shown = cells[row].text ? reversals[row].in_print : NULL;
    }
    if (any)
        table_note(table, "A result is reversed where the overall loser wins more instances or "
                          "has the better mean.");
}

/* Compares each two solvers of one group. False if that makes too many pairs. */
static bool compare_group(const Tabulation *job, Slice runs, const Column *solvers, Pairs *pairs) {
    Groups by_solver = group_runs(job->arena, runs, &(Keys){{solvers}, 1});
    const char *against = cb_params_text(job->params, "against");
    MeanValues *means = arena_alloc(job->arena, by_solver.count, sizeof *means);
    bool *is_against = arena_alloc(job->arena, by_solver.count, sizeof *is_against);
    for (int32_t a = 0; a < by_solver.count; a++) {
        means[a] = mean_values_of(job->arena, &job->metric, by_solver.items[a]);
        is_against[a] = select_runs(job->frame, job->arena, by_solver.items[a], against).count > 0;
    }
    for (int32_t a = 0; a < by_solver.count; a++)
        for (int32_t b = 0; b < by_solver.count; b++) {
            if (!is_against[b] || (is_against[a] && a >= b))
                continue;
            if (pairs->count == MAX_PAIRS)
                return false;
            Arena scratch = {0};
            Matches matches = match_means(&scratch, &job->metric, means[a], means[b]);
            pairs->firsts[pairs->count] = by_solver.items[a].items[0];
            pairs->seconds[pairs->count] = by_solver.items[b].items[0];
            pairs->comparisons[pairs->count] = paired_comparison_of(&job->metric, matches);
            pairs->reversals[pairs->count] = describe_reversals(
                job->frame, job->arena, &job->metric, by_solver.items[a], by_solver.items[b]);
            pairs->sides[0][pairs->count] = by_solver.items[a];
            pairs->sides[1][pairs->count] = by_solver.items[b];
            pairs->count += matches.count > 0;
            arena_free(&scratch);
        }
    return true;
}

static void add_failure_counts(Table *table, const Pairs *pairs) {
    static const char *const names[] = {"failed", "other_failed"};
    bool any = false;
    for (int32_t row = 0; row < pairs->count; row++)
        any |= pairs->comparisons[row].failures[0] + pairs->comparisons[row].failures[1] > 0;
    table_note(table, any ? "A run with no result loses to any with one."
                          : "No run of these pairs failed.");
    for (int side = 0; side < 2; side++) {
        Cell *cells = table_add(table, (TableColumn){.name = names[side], .dropped = !any});
        for (int32_t row = 0; row < pairs->count; row++)
            cells[row] = cell_count(table->arena, pairs->comparisons[row].failures[side]);
    }
}

static void add_side_covariates(const Tabulation *job, Keys keys, const Solvers *solvers,
                                const Pairs *pairs) {
    Slice *sides = arena_grow(job->arena, pairs->sides[0], pairs->count, 2 * (int64_t)pairs->count,
                              sizeof *sides);
    memcpy(sides + pairs->count, pairs->sides[1], (size_t)pairs->count * sizeof *sides);
    keys_add(&keys, solvers->column);
    /* The two sides of a pair have the same instances. */
    Covariates covariates = changing_covariates(job, &keys, (FieldList){{"instance"}, 1}, sides,
                                                2 * (int64_t)pairs->count);
    note_pooling(job, &(Groups){sides, 2 * pairs->count});
    add_covariate_columns(job, &covariates, pairs->sides[0], "algorithm", FOR_ALL);
    add_covariate_columns(job, &covariates, pairs->sides[1], "against", FOR_ALL);
    note_covariates(job, &covariates);
}

static void fill_table(const Tabulation *job, const Keys *keys, const Solvers *solvers,
                       const Pairs *pairs) {
    Table *table = job->table;
    Column *opponents = arena_grow(job->arena, solvers->column, 1, 1, sizeof *opponents);
    opponents->name = "against";
    table->title = arena_printf(job->arena, "Paired comparison of the %s",
                                metric_in_print(job->frame, job->metric.name));
    table->row_count = pairs->count;
    add_key_columns(table, job->frame, keys, pairs->firsts);
    add_key_columns(table, job->frame, &(Keys){{solvers->column}, 1}, pairs->firsts);
    add_key_columns(table, job->frame, &(Keys){{opponents}, 1}, pairs->seconds);
    Cell *against = table->columns[table->column_count - 1].cells;
    for (int32_t row = 0; row < pairs->count; row++)
        against[row].phrase = arena_printf(job->arena, "comparisons with %s", against[row].shown);
    set_row_problems(table, job->frame, pairs->sides[0]);
    add_comparison_columns(table, pairs->comparisons, NULL,
                           (const char *[]){"wins", "ties", "losses"}, job->digits);
    add_failure_counts(table, pairs);
    add_side_covariates(job, *keys, solvers, pairs);
    add_reversal_column(table, pairs->reversals, NULL);
    table_note(table, "Counts are of instances, with repeats averaged. The factor is the geometric "
                      "mean of the algorithm's value over its opponent's.");
    table_note(table, MATH("p") " is from Wilcoxon's two-sided signed-rank test.");
    note_failures(table, &job->metric, job->runs, "");
    table_note(table, solvers->note);
    if (job->metric.field->time)
        note_timing(table, job->frame, job->runs, job->metric.name);
}

cb_status tabulate_pairs(Tabulation *job, cb_error *error) {
    job->runs = runs_measured_by(job->frame, job->arena, job->runs, &job->metric);
    FieldList rows = listed_fields(job->params, "rows"),
              pooled = listed_fields(job->params, "pool");
    if (fields_contain(&rows, "algorithm"))
        return FAIL(error, CB_ERR_INPUT,
                    "a table of pairs compares the algorithms within each row, so its rows cannot "
                    "name algorithm");
    if (!fields_contain(&pooled, "k") && count_values(job->frame, job->runs, "k") > 0)
        fields_add(&rows, "k");
    Solvers solvers = name_solvers(job->frame, job->arena, job->runs, &rows, &pooled);
    Keys keys = keys_of(job->frame, &rows), with_problem = keys;
    keys_add(&with_problem, frame_column(job->frame, "problem"));
    Groups groups = group_runs(job->arena, job->runs, &with_problem);
    Pairs *pairs = arena_alloc(job->arena, 1, sizeof *pairs);
    for (int32_t g = 0; g < groups.count; g++)
        if (!compare_group(job, groups.items[g], solvers.column, pairs))
            return FAIL(error, CB_ERR_INPUT,
                        "more than %d pairs; narrow the table with filter or against", MAX_PAIRS);
    fill_table(job, &keys, &solvers, pairs);
    return CB_OK;
}
