/* The search behind mkcs-certified and mkcs-ilp. It solves the LP relaxation and rounds it
 * greedily. If a gap remains, it fixes columns by reduced cost and branches on the rest. */
#include <string.h>

#include "core/graph/graph.h"
#include "core/graph/twins.h"
#include "core/lp/pdhg.h"
#include "core/mkcs/packing.h"
#include "core/util/invariant.h"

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
} Search;

static bool is_finished(const Search *search) {
    return gap_is_closed(search->objective, search->bound, search->limits.gap) ||
           deadline_passed(search->limits.deadline);
}

static void offer_candidate(Search *search) {
    int64_t objective = model_cost_of(&search->model, search->candidate);
    if (objective > search->objective)
        return;
    search->objective = objective;
    memcpy(search->best, search->candidate, (size_t)search->model.column_count * sizeof(bool));
}

static void offer_bound(Search *search, int64_t bound) {
    search->bound = bound > search->bound ? bound : search->bound;
}

static cb_status round_and_fill(Search *search) {
    search->dual_bound = model_dual_bound(&search->model, search->reduced);
    offer_bound(search, bound_rounded_up(search->dual_bound));
    memset(search->candidate, 0, (size_t)search->model.column_count * sizeof(bool));
    cb_status status = packing_fill(&search->model, search->candidate, search->error);
    if (status == CB_OK)
        offer_candidate(search);
    return status;
}

static cb_status branch(Search *search) {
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

static cb_status round_at_checkpoint(void *context, int batch, bool *stop) {
    (void)batch;
    Search *search = context;
    long double previous = search->dual_bound;
    cb_status status = round_and_fill(search);
    bool settled = pdhg_bound_error(&search->model, search->dual_bound, previous) <
                   SETTLED_SHARE * (search->objective - search->dual_bound);
    *stop = settled || is_finished(search);
    return status;
}

static cb_status relax_roughly(Search *search, double max_steps) {
    PdhgSchedule schedule = ROUNDING_SCHEDULE;
    schedule.max_steps = fmin(schedule.max_steps, max_steps);
    return pdhg_run(&search->model, schedule, search->limits.deadline, round_at_checkpoint, search,
                    search->error);
}

static cb_status round_relaxed(Search *search, cb_status status) {
    return status == CB_OK || status == CB_ERR_TIMEOUT ? round_and_fill(search) : status;
}

/* If a gap is allowed, first-order steps get half the time that simplex would take. */
static cb_status relax_wide(Search *search, double simplex_steps) {
    double steps = search->limits.gap > 0 ? simplex_steps / 2 : 0;
    cb_status status =
        steps >= (double)ROUNDING_SCHEDULE.min_batch ? relax_roughly(search, steps) : CB_OK;
    if (status != CB_OK || is_finished(search))
        return status;
    return round_relaxed(search, lp_solve(&search->model, search->limits.deadline, search->error));
}

static cb_status relax(Search *search) {
    Model *model = &search->model;
    double simplex_steps = packing_simplex_steps(model);
    if (isfinite(simplex_steps))
        return relax_wide(search, simplex_steps);
    return model_row_count(model) > MIP_SMALL_ROWS
               ? relax_roughly(search, INFINITY)
               : round_relaxed(search, lp_solve(model, search->limits.deadline, search->error));
}

static cb_status run_search(Search *search) {
    for (int32_t v = 0; v < search->model.column_count; v++)
        search->bound += search->model.columns[v].cost;
    cb_status status = round_and_fill(search);
    if (status == CB_OK && !is_finished(search))
        status = relax(search);
    return status != CB_OK || is_finished(search) ? status : branch(search);
}

cb_status packing_search(const int64_t *weights, int32_t n, const Sets *cliques, int32_t k,
                         SearchLimits limits, bool *chosen, PackingOutcome *outcome,
                         cb_error *error) {
    int64_t unit = weights_unit(weights, n);
    Search search = {.model = packing_model(weights, n, unit, cliques, k),
                     .limits = limits,
                     .best = chosen,
                     .error = error};
    search.candidate = pool_alloc(&search.pool, n, sizeof *search.candidate);
    search.reduced = pool_alloc(&search.pool, n, sizeof *search.reduced);
    cb_status status =
        search.pool.failed || search.model.failed ? out_of_memory(error) : run_search(&search);
    SLOW_ASSERT(status != CB_OK || search.bound <= search.objective);
    *outcome = (PackingOutcome){-search.objective * unit, -search.bound * unit, search.branched};
    model_free(&search.model);
    pool_free(&search.pool);
    return status;
}

cb_status packing_search_chordal(const OrderedGraph *graph, int32_t k, SearchLimits limits,
                                 bool *chosen, PackingOutcome *outcome, cb_error *error) {
    Quotient quotient;
    cb_status status = twins_merge(graph, &quotient, error);
    if (status != CB_OK)
        return status;
    OrderedGraph *merged = &quotient.graph;
    Sets cliques = ordered_cliques_above(merged, k);
    status =
        packing_search(merged->weights, merged->n, &cliques, k, limits, chosen, outcome, error);
    for (int32_t v = graph->n - 1; status == CB_OK && v >= 0; v--)
        chosen[v] = chosen[quotient.image[v]]; /* an image is never later than its vertex */
    sets_free(&cliques);
    ordered_free(merged);
    return status;
}
