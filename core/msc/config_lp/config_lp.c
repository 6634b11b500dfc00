/* The loop of solving, covering and cutting. */
#include "core/msc/config_lp/config_lp.h"

#include <stdlib.h>

#include "core/graph/twins.h"
#include "core/msc/config_lp/hard_regions.h"
#include "core/msc/config_lp/spare_mass.h"

/* A level that has given cuts in HARD_ROUNDS rounds goes over to hard_regions_solve. Most levels
 * need far fewer. */
enum { HARD_ROUNDS = 12 };

typedef struct {
    Task *task;
    const Oracle *oracle;
    ConfigLp *lp;
    Relaxation relaxation;
    int32_t *failures; /* by level: in how many rounds it gave cuts */
    bool *hard;        /* by level */
    bool any_hard;
    SetPool sets;
} Solver;

static int32_t cut_count(const Solver *solver) {
    return model_row_count(&solver->relaxation.problem.cuts);
}

/* Covers each level of the model's solution, or adds cuts. */
static cb_status cover_levels(Solver *solver, bool *covered) {
    const Oracle *oracle = solver->oracle;
    ConfigLp *lp = solver->lp;
    bool prices_by_ilp =
        oracle->gamma == 1 && (oracle->algorithm->traits & TRAIT_SOLVES_PACKING_ILP);
    cb_status status = CB_OK;
    *covered = true;
    for (int32_t k = 1; status == CB_OK && k <= lp->count; k++) {
        int32_t cuts = cut_count(solver);
        status = level_decompose(&solver->relaxation.levels, k, prices_by_ilp, oracle, solver->task,
                                 &lp->levels[k - 1]);
        *covered &= cut_count(solver) == cuts;
        solver->failures[k] += cut_count(solver) > cuts;
        solver->hard[k] |= prices_by_ilp && solver->failures[k] >= HARD_ROUNDS;
        solver->any_hard |= solver->hard[k];
    }
    lp->rounds++;
    return status;
}

static cb_status cut_until_covered(Solver *solver) {
    Relaxation *relaxation = &solver->relaxation;
    bool covered = false;
    cb_status status = cover_levels(solver, &covered);
    while (status == CB_OK && !covered) {
        status = solver->any_hard ? hard_regions_solve(&relaxation->levels, solver->hard,
                                                       &solver->sets, solver->task)
                                  : relaxation_repair(relaxation);
        if (status == CB_OK)
            status = cover_levels(solver, &covered);
    }
    return status;
}

/* Cuts are found on the colours at hand. So a covered solution is optimal only once the whole
 * relaxation with those cuts has nothing cheaper. */
static cb_status solve_exactly(Solver *solver) {
    Relaxation *relaxation = &solver->relaxation;
    long double cost = INFINITY;
    cb_status status = CB_OK;
    while (status == CB_OK) {
        task_phase(solver->task, "solving the LP");
        status = relaxation_solve(relaxation, cost);
        if (status != CB_OK || level_gap_is_closed(cost, relaxation_value(relaxation)))
            break;
        task_phase(solver->task, "covering the levels");
        status = cut_until_covered(solver);
        cost = level_model_cost(&relaxation->levels);
    }
    solver->lp->value =
        lp_value_within(cost, relaxation->crossover.bound, relaxation->problem.unit);
    return status;
}

static cb_status solve_merged(Task *task, const Oracle *oracle, const OrderedGraph *graph,
                              ConfigLp *lp) {
    Pool pool = {0};
    Solver solver = {task, oracle, lp};
    solver.failures = pool_alloc(&pool, graph->omega, sizeof *solver.failures);
    solver.hard = pool_alloc(&pool, graph->omega, sizeof *solver.hard);
    cb_status status =
        pool.failed ? out_of_memory(task->error) : relaxation_init(&solver.relaxation, task, graph);
    if (status == CB_OK && oracle->rho < 1 && cb_params_flag(task->params, "early_stop") &&
        !solver.relaxation.whole)
        status = solve_with_spare_mass(&solver.relaxation, oracle->rho, lp->levels,
                                       &lp->uses_spare_mass);
    if (lp->uses_spare_mass)
        lp->value = (double)(solver.relaxation.crossover.bound * solver.relaxation.problem.unit);
    else if (status == CB_OK)
        status = solve_exactly(&solver);
    lp->bound =
        bound_rounded_up(solver.relaxation.crossover.bound) * solver.relaxation.problem.unit;
    lp->cuts = cut_count(&solver);
    set_pool_free(&solver.sets);
    relaxation_free(&solver.relaxation);
    pool_free(&pool);
    return status;
}

/* Replaces each merged vertex in the level's parts by the twins that it stands for. */
static bool restore_twins(Level *level, const Sets *twins) {
    Sets parts = {.failed = twins->failed};
    for (int32_t part = 0; part < level->parts.count && !parts.failed; part++) {
        Slice merged = sets_at(&level->parts, part);
        for (int32_t i = 0; i < merged.count; i++)
            for (int64_t t = twins->first[merged.items[i]]; t < twins->first[merged.items[i] + 1];
                 t++)
                sets_push(&parts, twins->members.items[t]);
        sets_close(&parts);
    }
    sets_free(&level->parts);
    level->parts = parts;
    return !parts.failed;
}

static void report(const ConfigLp *lp, cb_result *result) {
    result->lp_value = lp->value;
    result_set_bound(result, lp->bound);
    result_note_number(result, "lp_rounds", lp->rounds);
    result_note_number(result, "lp_cuts", lp->cuts);
    if (lp->uses_spare_mass)
        result_note(result, "lp_method", "spare mass");
}

cb_status config_lp_solve(Task *task, const Oracle *oracle, ConfigLp *lp, cb_result *result) {
    const OrderedGraph *graph = task->ordered;
    int32_t count = graph->omega > 0 ? graph->omega - 1 : 0;
    *lp = (ConfigLp){.levels = array_alloc(count, sizeof(Level))};
    if (!lp->levels)
        return out_of_memory(task->error);
    lp->count = count;
    Quotient quotient;
    cb_status status = twins_merge(graph, &quotient, task->error);
    if (status != CB_OK)
        return status;
    status = solve_merged(task, oracle, &quotient.graph, lp);
    Sets twins = sets_group(quotient.image, graph->n, quotient.graph.n);
    for (int32_t i = 0; status == CB_OK && i < count; i++)
        if (!restore_twins(&lp->levels[i], &twins))
            status = out_of_memory(task->error);
    if (status == CB_OK)
        report(lp, result);
    sets_free(&twins);
    ordered_free(&quotient.graph);
    return status;
}

void config_lp_free(ConfigLp *lp) {
    for (int32_t i = 0; i < lp->count; i++)
        level_free(&lp->levels[i]);
    free(lp->levels);
    *lp = (ConfigLp){0};
}
