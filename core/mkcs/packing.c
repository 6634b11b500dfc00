#include "core/mkcs/packing.h"

#include <stdlib.h>
#include <string.h>

#include "core/graph/graph.h"
#include "core/graph/twins.h"
#include "core/lp/dual_simplex/standard_form.h"
#include "core/lp/pdhg.h"
#include "core/util/invariant.h"

Model packing_model(const int64_t *weights, int32_t n, int64_t unit, const Sets *cliques,
                    int32_t k) {
    Model model = {.failed = cliques->failed};
    for (int32_t v = 0; v < n && !model.failed; v++)
        model_add_column(&model, -weights[v] / unit);
    for (int32_t i = 0; i < cliques->count && !model.failed; i++)
        model_add_packing_row(&model, sets_at(cliques, i), k);
    return model;
}

cb_status packing_export(const ModelExport *request) {
    if (!request->ordered)
        return model_export_assignment(request);
    SCOPED(model_free)
    Model model =
        packing_model(request->graph->weights, request->graph->n, 1, &request->cliques, request->k);
    return model_export_write(request, &model, 0, 'x', NULL);
}

typedef struct {
    float value; /* coarse, so that weight decides among values that differ by noise */
    int32_t column;
    int64_t cost;
} Candidate;

static int by_value_then_weight(const void *left, const void *right) {
    const Candidate *a = left, *b = right;
    if (a->value != b->value)
        return a->value > b->value ? -1 : 1;
    if (a->cost != b->cost)
        return a->cost < b->cost ? -1 : 1;
    return b->column - a->column;
}

/* Takes the column if all its rows have room. */
static bool take(Slice rows, int32_t *room) {
    for (int32_t i = 0; i < rows.count; i++)
        if (room[rows.items[i]] <= 0)
            return false;
    for (int32_t i = 0; i < rows.count; i++)
        room[rows.items[i]]--;
    return true;
}

cb_status packing_fill(const Model *model, bool *chosen, cb_error *error) {
    if (model->failed)
        return out_of_memory(error);
    SCOPED(pool_free) Pool pool = {0};
    SCOPED(sets_free) Sets rows_of = sets_transpose(&model->entries, model->column_count);
    int32_t *room = pool_alloc(&pool, model_row_count(model), sizeof *room);
    Candidate *queue = pool_alloc(&pool, model->column_count, sizeof *queue);
    if (pool.failed || rows_of.failed)
        return out_of_memory(error);
    size_t waiting = 0;
    for (int32_t r = 0; r < model_row_count(model); r++)
        room[r] = (int32_t)model->rows[r].upper;
    for (int32_t j = 0; j < model->column_count; j++)
        if (chosen[j] || sets_at(&rows_of, j).count == 0)
            chosen[j] = take(sets_at(&rows_of, j), room);
        else
            queue[waiting++] =
                (Candidate){(float)model->columns[j].value, j, model->columns[j].cost};
    qsort(queue, waiting, sizeof *queue, by_value_then_weight);
    for (size_t i = 0; i < waiting; i++)
        chosen[queue[i].column] = take(sets_at(&rows_of, queue[i].column), room);
    return CB_OK;
}

/* About as many first-order steps as a packing model is worth. */
enum { PACKING_MAX_STEPS = 4096 };

/* Rows that are shorter than LONG_ROW on average fall apart into pieces, and first-order steps on
 * them converge quickly. They go to simplex only if it sees SPARSER_BY times fewer nonzeros. */
static const double LONG_ROW = 24, SPARSER_BY = 3;

/* Simplex makes about one pivot for each row. A pivot costs this much for each of its nonzeros, in
 * units of what a first-order step costs for an entry. */
static const double SIMPLEX_COST = 2;

double packing_simplex_steps(const Model *model) {
    double rows = model_row_count(model), entries = (double)model->entries.members.count;
    if (model->failed || rows == 0)
        return INFINITY;
    double steps_per_nonzero = SIMPLEX_COST * rows / entries;
    double most = fmin(PACKING_MAX_STEPS / steps_per_nonzero,
                       entries < LONG_ROW * rows ? entries / SPARSER_BY : INFINITY);
    if (2 * rows > most) /* each row keeps at least two */
        return INFINITY;
    return steps_per_nonzero * standard_form_size(model, most);
}

/* The search behind mkcs-certified and mkcs-ilp
 *
 * It solves the LP relaxation and rounds it
 * greedily. If a gap remains, it fixes columns by reduced cost and branches on the rest. */

/* Each checkpoint sorts the vertices to round them, so checkpoints thin out quickly. The first
 * comes early, because a loose gap is often met after a few steps. */
static const PdhgSchedule ROUNDING_SCHEDULE = {
    .min_batch = 32, .batch_divisor = 2, .max_steps = PACKING_MAX_STEPS};

/* Branching starts once the error of the LP bound is below this share of the integer gap: the LP
 * can then close little of that gap. mip_solve refines the duals of what is left. */
static const double SETTLED_SHARE = 0.1;

typedef struct {
    Model model; /* minimises, so the objective and bound are negative */
    SearchLimits limits;
    bool *best, *candidate;
    long double *reduced, dual_bound;
    int64_t objective, bound;
    bool branched;
    Pool pool;
    cb_error *error;
} PackingSearch;

static void packing_search_free(PackingSearch *search) {
    model_free(&search->model);
    pool_free(&search->pool);
}

static bool is_finished(const PackingSearch *search) {
    return gap_is_closed(search->objective, search->bound, search->limits.gap) ||
           deadline_passed(search->limits.deadline);
}

static void offer_candidate(PackingSearch *search) {
    int64_t objective = model_cost_of(&search->model, search->candidate);
    if (objective > search->objective)
        return;
    search->objective = objective;
    memcpy(search->best, search->candidate, (size_t)search->model.column_count * sizeof(bool));
}

static void offer_bound(PackingSearch *search, int64_t bound) {
    search->bound = bound > search->bound ? bound : search->bound;
}

static cb_status round_and_fill(PackingSearch *search) {
    search->dual_bound = model_dual_bound(&search->model, search->reduced);
    offer_bound(search, bound_rounded_up(search->dual_bound));
    memset(search->candidate, 0, (size_t)search->model.column_count * sizeof(bool));
    TRY(packing_fill(&search->model, search->candidate, search->error));
    offer_candidate(search);
    return CB_OK;
}

static cb_status branch(PackingSearch *search) {
    Model *model = &search->model;
    mip_fix_by_reduced_cost(model, search->best, search->reduced,
                            (long double)(search->objective - 1) - search->dual_bound);
    for (int32_t v = 0; v < model->column_count; v++)
        model->columns[v].value = search->best[v];
    int64_t bound = search->bound;
    cb_status status = mip_solve(model, search->limits, &bound, search->error);
    for (int32_t v = 0; v < model->column_count; v++)
        search->candidate[v] = model->columns[v].value > 0.5;
    search->branched = true;
    offer_candidate(search);
    offer_bound(search, bound);
    return status;
}

static cb_status round_at_checkpoint(void *context, bool *stop) {
    PackingSearch *search = context;
    long double previous = search->dual_bound;
    TRY(round_and_fill(search));
    bool settled = pdhg_bound_error(&search->model, search->dual_bound, previous) <
                   SETTLED_SHARE * (search->objective - search->dual_bound);
    *stop = settled || is_finished(search);
    return CB_OK;
}

static cb_status relax_roughly(PackingSearch *search, double max_steps) {
    PdhgSchedule schedule = ROUNDING_SCHEDULE;
    schedule.max_steps = fmin(schedule.max_steps, max_steps);
    return pdhg_run(&search->model, schedule, search->limits.deadline, round_at_checkpoint, search,
                    search->error);
}

static cb_status relax_exactly(PackingSearch *search) {
    cb_status status = lp_solve(&search->model, search->limits.deadline, search->error);
    return status == CB_OK || status == CB_ERR_TIMEOUT ? round_and_fill(search) : status;
}

/* If a gap is allowed, first-order steps get half the time that simplex would take. */
static cb_status relax_wide(PackingSearch *search, double simplex_steps) {
    double steps = search->limits.gap > 0 ? simplex_steps / 2 : 0;
    if (steps >= (double)ROUNDING_SCHEDULE.min_batch)
        TRY(relax_roughly(search, steps));
    return is_finished(search) ? CB_OK : relax_exactly(search);
}

static cb_status relax(PackingSearch *search) {
    Model *model = &search->model;
    double simplex_steps = packing_simplex_steps(model);
    if (isfinite(simplex_steps))
        return relax_wide(search, simplex_steps);
    return model_row_count(model) > MIP_SMALL_ROWS ? relax_roughly(search, INFINITY)
                                                   : relax_exactly(search);
}

static cb_status run_search(PackingSearch *search) {
    for (int32_t v = 0; v < search->model.column_count; v++)
        search->bound += search->model.columns[v].cost;
    TRY(round_and_fill(search));
    if (!is_finished(search))
        TRY(relax(search));
    return is_finished(search) ? CB_OK : branch(search);
}

cb_status packing_search(const int64_t *weights, int32_t n, const Sets *cliques, int32_t k,
                         SearchLimits limits, bool *chosen, PackingOutcome *outcome,
                         cb_error *error) {
    int64_t unit = weights_unit(weights, n);
    SCOPED(packing_search_free)
    PackingSearch search = {.model = packing_model(weights, n, unit, cliques, k),
                            .limits = limits,
                            .best = chosen,
                            .error = error};
    search.candidate = pool_alloc(&search.pool, n, sizeof *search.candidate);
    search.reduced = pool_alloc(&search.pool, n, sizeof *search.reduced);
    if (search.pool.failed || search.model.failed)
        return out_of_memory(error);
    TRY(run_search(&search));
    SLOW_ASSERT(search.bound <= search.objective);
    *outcome = (PackingOutcome){-search.objective * unit, -search.bound * unit, search.branched};
    return CB_OK;
}

cb_status packing_search_chordal(const OrderedGraph *graph, int32_t k, SearchLimits limits,
                                 bool *chosen, PackingOutcome *outcome, cb_error *error) {
    SCOPED(quotient_free) Quotient quotient = {0};
    TRY(twins_merge(graph, &quotient, error));
    const OrderedGraph *merged = &quotient.graph;
    SCOPED(sets_free) Sets cliques = ordered_cliques_above(merged, k);
    TRY(packing_search(merged->weights, merged->n, &cliques, k, limits, chosen, outcome, error));
    for (int32_t v = graph->n - 1; v >= 0; v--)
        chosen[v] = chosen[quotient.image[v]]; /* an image is never later than its vertex */
    return CB_OK;
}
