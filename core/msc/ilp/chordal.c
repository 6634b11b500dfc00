/* msc-ilp on chordal graphs. The Lagrangian gives a colouring, a bound, and for each vertex and
 * colour the least that choosing it adds to the bound. The ILP first gets only the choices that add
 * next to nothing, and at last those that a better colouring could still contain. Exponential in
 * the worst case. */

#include <stdlib.h>

#include "core/graph/coloring.h"
#include "core/graph/weights.h"
#include "core/msc/ilp/ilp.h"
#include "core/msc/ilp/plain.h"
#include "core/msc/ilp/reduced.h"
#include "core/msc/lagrange/lagrange.h"
#include "core/task/algorithm.h"
#include "core/task/model_export.h"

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
    if (task_wants_plain_model(task))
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
    .revision = 3,
    .calls = WORDS("msc-lagrange"),
    .run = msc_ilp,
    .run_on_any_graph = msc_ilp_any_graph,
    .export_model = model_export_assignment,
};
