#include "core/mkcs/supplied.h"

#include <float.h>
#include <inttypes.h>
#include <stdlib.h>

#include "core/graph/coloring.h"
#include "core/mkcs/polish.h"

/* Leaves a seed 53 bits, which survive JSON. */
enum { SEED_DROPPED_BITS = 11 };

/* OPT_k is out of reach here, but any solution can refute a ratio. `ordered` may be NULL. */
static cb_status check_ratio(const cb_graph *graph, const OrderedGraph *ordered, int32_t k,
                             double rho, int64_t weight, cb_error *error) {
    int32_t *greedy = array_alloc(graph->n, sizeof *greedy);
    cb_status status = !greedy   ? out_of_memory(error)
                       : ordered ? mkcs_polish(ordered, k, greedy, error)
                                 : color_remaining(graph, k, greedy, error);
    int64_t reached = status == CB_OK ? colored_weight(graph->weights, graph->n, greedy) : 0;
    free(greedy);
    if (status != CB_OK || guarantee_holds(CB_MKCS, rho, (double)weight, (double)reached))
        return status;
    return FAIL(error, CB_ERR_CHECK,
                "FALSE CLAIM: its answer weighs %" PRId64 ", less than the stated rho = %g times "
                "the %" PRId64 " of a greedy one",
                weight, rho, reached);
}

cb_status supplied_solve(Task *task, int32_t k, double rho, int32_t *colors) {
    SuppliedOracle *oracle = task->supplied;
    if (deadline_passed(task->deadline))
        return out_of_time(task->error);
    cb_graph expanded = {0};
    cb_status status =
        task->ordered ? ordered_expand(task->ordered, &expanded, task->error) : CB_OK;
    if (status != CB_OK)
        return status;
    const cb_graph *graph = task->ordered ? &expanded : task->graph;
    int32_t n = graph->n;
    double left = fmax(task->deadline - clock_now(), DBL_MIN);
    cb_oracle_request request = {.graph = graph,
                                 .k = k,
                                 .max_colors = task->k,
                                 .seed = rng_next(&task->rng) >> SEED_DROPPED_BITS,
                                 .time_limit = task->deadline < NO_TIME_LIMIT ? left : 0};
    cb_error cause = {.message = "it failed and gave no reason"};
    int64_t weight = 0;
    oracle->calls++;
    status = oracle->answer(oracle->context, &request, colors, &cause);
    if (status == CB_OK)
        status = cb_verify(graph, CB_MKCS, task->k, colors, &weight, &cause);
    if (status == CB_OK && !isnan(rho))
        status = check_ratio(graph, task->ordered, k, rho, weight, &cause);
    cb_graph_free(&expanded);
    if (status == CB_OK)
        return CB_OK;
    return FAIL(task->error, status, "the oracle, on a subgraph of %d vertices with k = %d: %.900s",
                n, k, cause.message);
}

/* Only the oracle's answers can make a cut invalid, so a bound found without them is proved. */
void supplied_set_aside(const SuppliedOracle *oracle, cb_result *result) {
    result->claims.guarantee = result->outcome == CB_TIMEOUT ? NAN : result->guarantee;
    result->guarantee = NAN;
    result_note_number(result, "oracle_calls", (double)oracle->calls);
    if (oracle->calls == 0)
        return;
    result->claims.has_bound = result->has_bound;
    result->claims.bound = result->bound;
    result->has_bound = false;
    result->lp_value = NAN;
}
