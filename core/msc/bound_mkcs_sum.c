/* bound-mkcs-sum: in any colouring, the weight with a colour above k is at least W - OPT_k, and the
 * colour sum adds that weight up over all k >= 0. It takes one exact MkCS solution for each k,
 * until the cliques of more than k form an interval graph. One flow then gives all the others. */
#include "core/msc/bound_mkcs_sum.h"

#include "core/graph/interval_flow.h"
#include "core/graph/interval_model.h"
#include "core/mkcs/best_method.h"
#include "core/task/algorithm.h"

static void add_term(const Task *task, int32_t k, int64_t term, int64_t *left, cb_result *result) {
    left[k] = term;
    result_set_bound(result, result->bound + term);
    task_show_bound(task, result->bound);
}

/* For every k from `first` on. The cliques above `first` must have a model. */
static cb_status add_by_flow(const Task *task, int32_t first, int64_t *left, cb_result *result) {
    const OrderedGraph *graph = task->ordered;
    SCOPED(interval_model_free) IntervalModel model = {0};
    SCOPED(interval_flow_free) IntervalFlow flow = {0};
    TRY(interval_model_find_above(graph, first, &model, task->error));
    assert(model.found);
    TRY(interval_flow_init(&flow, &model.line, graph->weights, graph->n, first, task->error));
    while (flow.weight < left[0]) {
        if (flow.k >= first)
            add_term(task, flow.k, left[0] - flow.weight, left, result);
        interval_flow_add_color(&flow);
        TRY(check_deadline(task->deadline, task->error));
    }
    return CB_OK;
}

cb_status mkcs_sum_terms(const Task *task, int64_t *left, cb_result *result) {
    const OrderedGraph *graph = task->ordered;
    SCOPED(free_pointer) int32_t *colors = array_alloc(graph->n, sizeof *colors);
    if (!colors)
        return out_of_memory(task->error);
    task_phase(task, "solving MkCS at each k");
    add_term(task, 0, ordered_total_weight(graph), left, result);
    for (int32_t k = 1; k < graph->omega; k++) {
        MkcsOutcome outcome;
        TRY(mkcs_by_best_method(graph, (MkcsRequest){k, {task->deadline}}, colors, &outcome,
                                task->error));
        add_term(task, k, left[0] - outcome.found.bound, left, result);
        if (outcome.found.weight < outcome.found.bound || deadline_passed(task->deadline))
            return out_of_time(task->error);
        if (outcome.on_line)
            return add_by_flow(task, k + 1, left, result);
    }
    return CB_OK;
}

static cb_status bound_mkcs_sum(Task *task, cb_result *result) {
    SCOPED(free_pointer) int64_t *left = array_alloc(task->ordered->omega + 1, sizeof *left);
    if (!left)
        return out_of_memory(task->error);
    TRY(mkcs_sum_terms(task, left, result));
    result->lp_value = (double)result->bound;
    return CB_OK;
}

const cb_algorithm BOUND_MKCS_SUM = {
    .name = "bound-mkcs-sum",
    .title = "MkCS sum",
    .summary = "the sum over k of W - OPT_k",
    .description = "is a lower bound that sums, over $k$, the weight that the best $k$-colourable "
                   "subgraph leaves out",
    .problem = CB_MSC,
    .kind = CB_RELAXATION,
    .params = PARAMS(NULL),
    .revision = 2,
    .run = bound_mkcs_sum,
};
