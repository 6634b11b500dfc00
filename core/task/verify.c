/* The checker. It works from the problems' definitions and the input graph, and calls nothing that
 * an algorithm uses. */
#include <inttypes.h>

#include "core/util/error.h"

static cb_status check_colors(const cb_graph *graph, cb_problem problem, int64_t k,
                              const int32_t *colors, cb_error *error) {
    char label[CB_NUMBER_SIZE];
    for (int32_t v = 0; v < graph->n; v++) {
        if (problem == CB_MSC && colors[v] == 0)
            return FAIL(error, CB_ERR_CHECK, "vertex %s has no colour",
                        cb_graph_label(graph, v, label));
        if (colors[v] < 0)
            return FAIL(error, CB_ERR_CHECK, "vertex %s has the negative colour %d",
                        cb_graph_label(graph, v, label), colors[v]);
        if (problem == CB_MKCS && colors[v] > k)
            return FAIL(error, CB_ERR_CHECK, "vertex %s has colour %d, but k is %" PRId64,
                        cb_graph_label(graph, v, label), colors[v], k);
    }
    return CB_OK;
}

static cb_status check_edges(const cb_graph *graph, const int32_t *colors, cb_error *error) {
    char label[CB_NUMBER_SIZE], other_label[CB_NUMBER_SIZE];
    for (int32_t v = 0; v < graph->n; v++)
        for (int64_t i = graph->first[v]; colors[v] > 0 && i < graph->first[v + 1]; i++)
            if (colors[graph->neighbors[i]] == colors[v])
                return FAIL(error, CB_ERR_CHECK,
                            "the adjacent vertices %s and %s both have colour %d",
                            cb_graph_label(graph, v, label),
                            cb_graph_label(graph, graph->neighbors[i], other_label), colors[v]);
    return CB_OK;
}

cb_status cb_verify(const cb_graph *graph, cb_problem problem, int64_t k, const int32_t *colors,
                    int64_t *objective, cb_error *error) {
    *objective = 0;
    TRY(check_colors(graph, problem, k, colors, error));
    TRY(check_edges(graph, colors, error));
    for (int32_t v = 0; v < graph->n; v++) {
        int64_t times = problem == CB_MSC ? colors[v] : colors[v] > 0, term = 0;
        if (__builtin_mul_overflow(graph->weights[v], times, &term) ||
            __builtin_add_overflow(*objective, term, objective))
            return FAIL(error, CB_ERR_INPUT, "the objective overflows 63 bits; scale the weights");
    }
    return CB_OK;
}
