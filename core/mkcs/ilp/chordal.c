/* mkcs-ilp on chordal graphs. They are perfect, so a set is k-colourable exactly if it has at most
 * k vertices of each clique: K-COLOR-LP in integers. Exponential in the worst case, so the
 * reduced model leaves to the flow and to the DP what those solve faster. */
#include <stdlib.h>

#include "core/graph/coloring.h"
#include "core/graph/weights.h"
#include "core/mkcs/best_method.h"
#include "core/mkcs/ilp/ilp.h"
#include "core/task/algorithm.h"

static cb_status solve_plain(Task *task, int32_t *colors, PackingOutcome *outcome) {
    const OrderedGraph *graph = task->ordered;
    int64_t unit = weights_unit(graph->weights, graph->n), bound = 0;
    Sets cliques = ordered_cliques_above(graph, task->k);
    Model model = packing_model(graph->weights, graph->n, unit, &cliques, task->k);
    bool *chosen = array_alloc(graph->n, sizeof *chosen);
    cb_status status =
        chosen ? mip_solve_plain(&model, (SearchLimits){task->deadline}, &bound, task->error)
               : out_of_memory(task->error);
    if (status == CB_OK) {
        for (int32_t v = 0; v < graph->n; v++)
            chosen[v] = model.columns[v].value > 0.5;
        *outcome = (PackingOutcome){-model_integer_objective(&model) * unit, -bound * unit, true};
        status = color_subset(graph, chosen, colors, task->error);
    }
    free(chosen);
    model_free(&model);
    sets_free(&cliques);
    return status;
}

cb_status mkcs_solve_exactly(Task *task, bool without_dp, cb_result *result) {
    MkcsOutcome outcome = {.methods = BY_ILP};
    MkcsRequest request = {task->k, {task->deadline}, without_dp};
    task_phase(task, "searching");
    cb_status status =
        task_wants_plain_model(task)
            ? solve_plain(task, result->colors, &outcome.found)
            : mkcs_by_best_method(task->ordered, request, result->colors, &outcome, task->error);
    if (status == CB_OK) {
        result_note(result, "branch", mkcs_methods_name(outcome.methods));
        result_end_search(task, result, outcome.found.bound);
    }
    return status;
}

static cb_status mkcs_ilp(Task *task, cb_result *result) {
    return mkcs_solve_exactly(task, false, result);
}

const cb_algorithm MKCS_ILP = {
    .name = "mkcs-ilp",
    .title = "MkCS ILP",
    .summary = "integer programming on any graph, or flow or DP where faster",
    .description = "seeks the optimum by integer programming, or by a flow or dynamic programming "
                   "where these are faster",
    .problem = CB_MKCS,
    .kind = CB_EXACT,
    .params = PARAMS(&PARAM_K, &PARAM_MODEL, &PARAM_COMPLETE),
    .guarantee_text = "exact",
    .guarantee = guarantee_exact,
    .traits = TRAIT_DEFAULT_EXACT | TRAIT_ANYTIME | TRAIT_SOLVES_PACKING_ILP,
    .revision = 3,
    .prepare = mkcs_prepare_best_method,
    .run = mkcs_ilp,
    .run_on_any_graph = mkcs_ilp_any_graph,
    .export_model = packing_export,
};
