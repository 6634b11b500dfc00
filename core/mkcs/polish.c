#include "core/mkcs/polish.h"

#include <string.h>

#include "core/graph/cliques.h"
#include "core/graph/coloring.h"
#include "core/graph/peeling.h"
#include "core/mkcs/packing.h"
#include "core/util/sort.h"

cb_status mkcs_polish(const OrderedGraph *graph, int32_t k, int32_t *colors, cb_error *error) {
    SCOPED(free_pointer) bool *chosen = array_alloc(graph->n, sizeof *chosen);
    if (!chosen)
        return out_of_memory(error);
    for (int32_t v = 0; v < graph->n; v++)
        chosen[v] = colors[v] > 0;
    SCOPED(sets_free) Sets cliques = ordered_cliques_above(graph, k);
    SCOPED(model_free) Model model = packing_model(graph->weights, graph->n, 1, &cliques, k);
    TRY(packing_fill(&model, chosen, error));
    return color_subset(graph, chosen, colors, error);
}

/* Colours v too, if it closes no clique of k + 1 and all can then be coloured anew within k. */
static cb_status try_to_add(const cb_graph *graph, int32_t v, int32_t k, double deadline,
                            int32_t *colors, cb_error *error) {
    SCOPED(pool_free) Pool pool = {0};
    bool *chosen = pool_alloc(&pool, graph->n, sizeof *chosen);
    int32_t *trial = pool_alloc(&pool, graph->n, sizeof *trial), omega = 0;
    if (pool.failed)
        return out_of_memory(error);
    Slice neighbors = graph_neighbors(graph, v);
    for (int32_t i = 0; i < neighbors.count; i++)
        chosen[neighbors.items[i]] = colors[neighbors.items[i]] > 0;
    TRY(clique_number(graph, chosen, deadline, &omega, error));
    if (omega >= k)
        return CB_OK;
    for (int32_t u = 0; u < graph->n; u++)
        chosen[u] = colors[u] > 0 || u == v;
    TRY(color_any_subset(graph, chosen, deadline, trial, error));
    if (color_count(trial, graph->n) <= k)
        memcpy(colors, trial, (size_t)graph->n * sizeof *colors);
    return CB_OK;
}

cb_status mkcs_polish_any(const cb_graph *graph, int32_t k, double deadline, int32_t *colors,
                          cb_error *error) {
    SCOPED(free_pointer) Ranked *order = array_alloc(graph->n, sizeof *order);
    if (!order)
        return out_of_memory(error);
    for (int32_t v = 0; v < graph->n; v++)
        order[v] = (Ranked){(double)graph->weights[v], v};
    sort_ranked(order, (size_t)graph->n);
    for (int32_t i = 0; i < graph->n; i++) {
        if (colors[order[i].id] > 0)
            continue;
        TRY(check_deadline(deadline, error));
        TRY(try_to_add(graph, order[i].id, k, deadline, colors, error));
    }
    return CB_OK;
}
