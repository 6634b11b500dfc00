/* bound-mkcs-sum: in any colouring, the weight with a colour above k is at least W - OPT_k, and the
 * colour sum adds that weight up over all k >= 0. It takes one exact MkCS solution for each k,
 * until the cliques of more than k form an interval graph. One flow then gives all the others. */
#include "core/graph/interval_flow.h"
#include "core/graph/interval_model.h"
#include "core/mkcs/best_method.h"
#include "core/task/algorithm.h"

/* Adds W - OPT_k for every k from `first` on. The cliques above `first` must have a model. */
static cb_status add_by_flow(const Task *task, int32_t first, int64_t *sum) {
    const OrderedGraph *graph = task->ordered;
    int64_t total = ordered_total_weight(graph);
    SCOPED(interval_model_free) IntervalModel model = {0};
    SCOPED(interval_flow_free) IntervalFlow flow = {0};
    TRY(interval_model_find_above(graph, first, &model, task->error));
    assert(model.found);
    TRY(interval_flow_init(&flow, &model.line, graph->weights, graph->n, first, task->error));
    while (flow.weight < total) {
        *sum += flow.k >= first ? total - flow.weight : 0;
        task_show_bound(task, *sum);
        interval_flow_add_color(&flow);
        TRY(check_deadline(task->deadline, task->error));
    }
    return CB_OK;
}

static cb_status add_terms(const Task *task, int32_t *colors, int64_t *sum) {
    const OrderedGraph *graph = task->ordered;
    int64_t total = *sum = ordered_total_weight(graph);
    for (int32_t k = 1; k < graph->omega; k++) {
        MkcsOutcome outcome;
        TRY(mkcs_by_best_method(graph, (MkcsRequest){k, {task->deadline}}, colors, &outcome,
                                task->error));
        *sum += total - outcome.found.bound;
        task_show_bound(task, *sum);
        if (outcome.found.weight < outcome.found.bound || deadline_passed(task->deadline))
            return out_of_time(task->error);
        if (outcome.on_line)
            return add_by_flow(task, k + 1, sum);
    }
    return CB_OK;
}

static cb_status bound_mkcs_sum(Task *task, cb_result *result) {
    SCOPED(free_pointer) int32_t *colors = array_alloc(task->ordered->n, sizeof *colors);
    int64_t sum = 0;
    task_phase(task, "solving MkCS at each k");
    cb_status status = colors ? add_terms(task, colors, &sum) : out_of_memory(task->error);
    result_set_bound(result, sum); /* the terms so far are a bound too */
    if (status == CB_OK)
        result->lp_value = (double)sum;
    return status;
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
