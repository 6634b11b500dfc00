/* msc-ilp: the plain model, and the two ways to cut it down. */
#include <stdlib.h>
#include <string.h>

#include "core/graph/cliques.h"
#include "core/graph/coloring.h"
#include "core/graph/graph.h"
#include "core/lp/lp.h"
#include "core/lp/palette_model.h"
#include "core/msc/floor.h"
#include "core/msc/ilp/reduced.h"
#include "core/msc/lagrange/lagrange.h"
#include "core/msc/polish.h"
#include "core/task/algorithm.h"
#include "core/task/model_export.h"
#include "core/task/task.h"

/* Hands that model to GLPK as it is. `graph` has the ids of `cliques` and of result->colors, and
 * its weights are multiples of `unit`, divided by it. */
static cb_status msc_solve_plain(const Task *task, const cb_graph *graph, const Sets *cliques,
                                 int64_t unit, cb_result *result) {
    Sets palettes = palettes_by_degree(graph, INT32_MAX);
    PaletteProblem problem = {CB_MSC,
                              graph->weights,
                              cliques,
                              &palettes,
                              .keep_implied_rows = true,
                              .deadline = task->deadline};
    Model model = {0};
    int64_t bound = 0;
    cb_status status = palette_model_check(&problem, true, task->error);
    if (status == CB_OK)
        status = color_remaining(graph, INT32_MAX, result->colors, task->error);
    if (status == CB_OK) {
        task_phase(task, "building the model");
        model = palette_model(&problem);
        status = model.failed ? out_of_memory(task->error) : CB_OK;
    }
    if (status == CB_OK) {
        task_phase(task, "branching");
        palette_store(&palettes, result->colors, &model);
        status = mip_solve_plain(&model, (SearchLimits){task->deadline}, &bound, task->error);
    }
    if (status == CB_OK) {
        palette_read(&palettes, &model, result->colors);
        int64_t total = colored_weight(graph->weights, graph->n, result->colors);
        result_end_search(task, result, (bound > total ? bound : total) * unit);
    }
    model_free(&model);
    sets_free(&palettes);
    return status;
}

/* On any graph. Each vertex gets the colours up to a limit near its largest clique, and an
 * overflow. That is a relaxation, and exact when nothing overflows; limits rise until nothing does.
 */

/* The limit of a vertex that overflows rises by this many colours. Its neighbours at the same limit
 * rise by one, or the overflow would just move to them. */
enum { LIMIT_STEP = 2 };

typedef struct {
    const Task *task;
    cb_graph graph; /* a view of the task's, with the weights in units */
    Sets cliques;
    Reduced reduced;
    int32_t *limits, *trial;
    int32_t *best;
    int64_t objective, bound; /* in units */
    int64_t unit;
} Solver;

/* Colours what the trial left out, polishes it, and keeps it if it is the best. */
static cb_status complete_trial(Solver *solver) {
    const cb_graph *graph = &solver->graph;
    cb_status status = color_remaining(graph, INT32_MAX, solver->trial, solver->task->error);
    if (status == CB_OK)
        status = msc_polish(graph, solver->task->deadline, solver->trial, solver->task->error);
    int64_t objective = color_sum(graph->weights, graph->n, solver->trial);
    if (status == CB_OK && objective <= solver->objective) {
        solver->objective = objective;
        task_show_objective(solver->task, objective * solver->unit);
        memcpy(solver->best, solver->trial, (size_t)graph->n * sizeof *solver->best);
    }
    return status;
}

static void set_first_limits(Solver *solver) {
    for (int32_t v = 0; v < solver->graph.n; v++)
        solver->limits[v] = solver->best[v] > 2 ? solver->best[v] : 2;
    for (int32_t c = 0; c < solver->cliques.count; c++) {
        Slice clique = sets_at(&solver->cliques, c);
        for (int32_t i = 0; i < clique.count; i++)
            if (solver->limits[clique.items[i]] < clique.count)
                solver->limits[clique.items[i]] = clique.count;
    }
}

/* Raises the limits at and around each overflow; false if there was none. */
static bool raise_limits(Solver *solver) {
    bool overflowed = false;
    for (int32_t v = 0; v < solver->graph.n; v++) {
        if (solver->trial[v] > 0 || solver->graph.weights[v] == 0)
            continue;
        overflowed = true;
        solver->limits[v] += LIMIT_STEP;
        Slice neighbors = graph_neighbors(&solver->graph, v);
        for (int32_t i = 0; i < neighbors.count; i++)
            if (solver->limits[neighbors.items[i]] == solver->limits[v] - LIMIT_STEP)
                solver->limits[neighbors.items[i]]++;
    }
    return overflowed;
}

static cb_status solve(Solver *solver) {
    const Task *task = solver->task;
    Rng rng = rng_seeded(0); /* the result does not depend on the run's seed */
    task_phase(task, "annealing");
    cb_status status = floor_from_cliques(solver->graph.weights, solver->graph.n, &solver->cliques,
                                          task->deadline, &solver->bound, task->error);
    if (status == CB_OK)
        status = complete_trial(solver);
    if (status == CB_OK)
        status = msc_anneal(&solver->graph, &rng, (clock_now() + task->deadline) / 2, solver->trial,
                            task->error);
    if (status == CB_OK)
        status = complete_trial(solver);
    if (status != CB_OK || deadline_passed(task->deadline))
        return status;
    task_phase(task, "branching");
    status = reduced_build(&solver->graph, &solver->cliques, &solver->reduced, task->error);
    set_first_limits(solver);
    for (bool again = true; status == CB_OK && again && solver->bound < solver->objective &&
                            !deadline_passed(task->deadline);) {
        int64_t bound = 0;
        memcpy(solver->trial, solver->best, (size_t)solver->graph.n * sizeof *solver->trial);
        status = reduced_solve(&solver->reduced, (ColorChoice){.limits = solver->limits},
                               (SearchLimits){task->deadline}, solver->trial, &bound, task->error);
        if (status != CB_OK)
            break;
        solver->bound = bound > solver->bound ? bound : solver->bound;
        task_show_bound(task, solver->bound * solver->unit);
        again = raise_limits(solver);
        status = complete_trial(solver);
    }
    return status;
}

static cb_status msc_ilp_any_graph(Task *task, cb_result *result) {
    int32_t n = task->graph->n;
    Pool pool = {0};
    Solver solver = {task, *task->graph, clique_cover(task->graph, task->deadline),
                     .best = result->colors, .objective = INT64_MAX};
    solver.graph.weights = pool_alloc(&pool, n, sizeof *solver.graph.weights);
    solver.limits = pool_alloc(&pool, n, sizeof *solver.limits);
    solver.trial = pool_alloc(&pool, n, sizeof *solver.trial);
    cb_status status = pool.failed || solver.cliques.failed ? out_of_memory(task->error) : CB_OK;
    if (status == CB_OK) {
        memcpy(solver.graph.weights, task->graph->weights, (size_t)n * sizeof(int64_t));
        solver.unit = weights_normalize(solver.graph.weights, n);
        if (model_is_plain(task->params)) {
            status = msc_solve_plain(task, &solver.graph, &solver.cliques, solver.unit, result);
        } else {
            status = solve(&solver);
            result_end_search(task, result, solver.bound * solver.unit);
        }
    }
    reduced_free(&solver.reduced);
    sets_free(&solver.cliques);
    pool_free(&pool);
    return status;
}

/* On a chordal graph. The Lagrangian gives a colouring, a bound, and for each vertex and
 * colour the least that choosing it adds to the bound. The ILP first gets only the choices that add
 * next to nothing, and at last those that a better colouring could still contain. Exponential in
 * the worst case. */

/* Every round but the last only looks for a better colouring, so it gets few nodes. */
enum { TRIAL_NODES = 30 };

/* A round admits the choices that add at most its allowance to the bound. The first allowance is
 * this share of the mean weight, little more than the ties. Each round multiplies it by GROWTH, so
 * the rounds are few and the last one dominates. */
static const double FIRST_ALLOWANCE = 0.01, GROWTH = 4;

/* If a proof needs at most this multiple of a round's choices, beyond one for each vertex, that
 * round does the proof. */
enum { LAST_ROUND_REACH = 2 };

typedef struct {
    const Task *task;
    Lagrangian *dual;
    Reduced reduced;
    Choices choices;
    double *prices;
} Rounds;

/* `lists` has the choices within the allowance. */
static cb_status solve_round(Rounds *rounds, const Sets *lists, double allowance,
                             int64_t node_limit) {
    const Task *task = rounds->task;
    Lagrangian *dual = rounds->dual;
    task_phase(task, node_limit == 0 ? "proving the optimum" : "looking for a better colouring");
    int64_t bound = 0;
    cb_status status = reduced_solve(
        &rounds->reduced, (ColorChoice){.lists = lists, .prices = rounds->prices},
        (SearchLimits){task->deadline, 0, node_limit}, dual->colors, &bound, task->error);
    if (status != CB_OK)
        return status;
    dual->objective = color_sum(dual->graph.weights, dual->graph.n, dual->colors);
    int64_t outside = lagrange_bound_beyond(dual, allowance);
    bound = bound < outside ? bound : outside;
    dual->bound = bound > dual->bound ? bound : dual->bound;
    task_show_objective(task, dual->objective * dual->unit);
    task_show_bound(task, dual->bound * dual->unit);
    return CB_OK;
}

static cb_status run_round(Rounds *rounds, double allowance, bool *last) {
    double needed = lagrange_slack(rounds->dual);
    Sets trial = lagrange_choices_within(rounds->dual, &rounds->choices, allowance);
    Sets proof = lagrange_choices_within(rounds->dual, &rounds->choices, needed);
    int64_t n = rounds->dual->graph.n;
    *last = allowance >= needed || (int64_t)proof.members.count - n <=
                                       LAST_ROUND_REACH * ((int64_t)trial.members.count - n);
    cb_status status = *last ? solve_round(rounds, &proof, needed, 0)
                             : solve_round(rounds, &trial, allowance, TRIAL_NODES);
    sets_free(&trial);
    sets_free(&proof);
    return status;
}

static cb_status run_rounds(Rounds *rounds, cb_result *result) {
    const Task *task = rounds->task;
    const Lagrangian *dual = rounds->dual;
    rounds->choices =
        lagrange_choices(dual, rounds->reduced.caps, lagrange_slack(dual), task->deadline);
    rounds->prices = array_alloc(dual->graph.n, sizeof *rounds->prices);
    cb_status status = rounds->prices ? CB_OK : out_of_memory(task->error);
    for (int32_t v = 0; status == CB_OK && v < dual->graph.n; v++)
        rounds->prices[v] = ldexp((double)dual->prices[v], -dual->shift);
    double allowance = FIRST_ALLOWANCE * (double)ordered_total_weight(&dual->graph) / dual->graph.n;
    int count = 0;
    for (bool last = false; status == CB_OK && !last && dual->bound < dual->objective &&
                            !deadline_passed(task->deadline);
         count++) {
        status = run_round(rounds, allowance, &last);
        allowance *= GROWTH;
    }
    result_note_number(result, "ilp_rounds", count);
    free(rounds->prices);
    lagrange_choices_free(&rounds->choices);
    return status;
}

static cb_status close_gap(const Task *task, Lagrangian *dual, cb_result *result) {
    cb_graph graph = {0};
    Sets cliques = ordered_cliques_above(&dual->graph, 1);
    Rounds rounds = {task, dual};
    cb_status status = ordered_expand(&dual->graph, &graph, task->error);
    if (status == CB_OK)
        status = reduced_build(&graph, &cliques, &rounds.reduced, task->error);
    if (status == CB_OK)
        status = run_rounds(&rounds, result);
    reduced_free(&rounds.reduced);
    sets_free(&cliques);
    cb_graph_free(&graph);
    return status;
}

static cb_status solve_plain(const Task *task, cb_result *result) {
    cb_graph graph = {0};
    Sets cliques = ordered_cliques_above(task->ordered, 1);
    cb_status status = ordered_expand(task->ordered, &graph, task->error);
    if (status == CB_OK)
        status = msc_solve_plain(task, &graph, &cliques, weights_normalize(graph.weights, graph.n),
                                 result);
    sets_free(&cliques);
    cb_graph_free(&graph);
    return status;
}

static cb_status msc_ilp(Task *task, cb_result *result) {
    if (model_is_plain(task->params))
        return solve_plain(task, result);
    LagrangeSettings settings = {.iterations = INT64_MAX, .vectorize = true, .precedes_ilp = true};
    Lagrangian dual = {0};
    cb_status status = color_subset(task->ordered, NULL, result->colors, task->error);
    if (status == CB_OK)
        status = lagrange_solve(task, settings, &dual);
    if (status == CB_OK && dual.bound < dual.objective && !deadline_passed(task->deadline))
        status = close_gap(task, &dual, result);
    lagrange_salvage(&dual, task, result->colors);
    if (status == CB_OK) {
        result_end_search(task, result, dual.bound * dual.unit);
        status = lagrange_colors(&dual, task, result->colors);
    }
    lagrange_free(&dual);
    return status;
}

const cb_algorithm MSC_ILP = {
    .name = "msc-ilp",
    .title = "MSC ILP",
    .summary = "integer programming, on any graph",
    .description = "seeks the optimum by integer programming",
    .problem = CB_MSC,
    .kind = CB_EXACT,
    .params = PARAMS(&PARAM_MODEL, &PARAM_COMPLETE),
    .guarantee_text = "exact",
    .guarantee = guarantee_exact,
    .traits = TRAIT_DEFAULT_EXACT | TRAIT_ANYTIME | TRAIT_USES_THREADS,
    .revision = 4,
    .calls = WORDS("msc-lagrange"),
    .run = msc_ilp,
    .run_on_any_graph = msc_ilp_any_graph,
    .export_model = model_export_assignment,
};
