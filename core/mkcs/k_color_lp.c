/* K-COLOR-LP of DeHaan and Friggstad, for the rounding and as the result of bound-k-color-lp. One
 * LP with O(n + m) entries. */
#include "core/graph/graph.h"
#include "core/graph/twins.h"
#include "core/mkcs/packing.h"
#include "core/task/algorithm.h"

cb_status k_color_lp_solve(const Task *task, double *x, cb_result *result) {
    SCOPED(quotient_free) Quotient quotient = {0};
    TRY(twins_merge(task->ordered, &quotient, task->error));
    const OrderedGraph *merged = &quotient.graph;
    int64_t unit = weights_unit(merged->weights, merged->n);
    SCOPED(sets_free) Sets cliques = ordered_cliques_above(merged, task->k);
    SCOPED(model_free)
    Model model = packing_model(merged->weights, merged->n, unit, &cliques, task->k);
    long double bound = 0;
    TRY(lp_solve(&model, task->deadline, task->error));
    TRY(model_proved_bound(&model, &bound, task->error));
    int64_t total = ordered_total_weight(merged) / unit, proved = -bound_rounded_up(bound);
    result_set_bound(result, unit * (proved < total ? proved : total));
    result->lp_value = lp_value_within(model_objective(&model), bound, -unit);
    for (int32_t v = 0; x && v < task->ordered->n; v++)
        x[v] = model.columns[quotient.image[v]].value;
    return CB_OK;
}

static cb_status bound_k_color_lp(Task *task, cb_result *result) {
    return k_color_lp_solve(task, NULL, result);
}

const cb_algorithm BOUND_K_COLOR_LP = {
    .name = "bound-k-color-lp",
    .title = "K-COLOR-LP",
    .summary = "the value of the paper's K-COLOR-LP",
    .description = "is the value of DeHaan and Friggstad's LP for MkCS, an upper bound",
    .problem = CB_MKCS,
    .kind = CB_RELAXATION,
    .params = PARAMS(&PARAM_K),
    .revision = 3,
    .run = bound_k_color_lp,
    .export_model = packing_export,
};
