#include "core/mkcs/polish.h"

#include <stdlib.h>
#include <string.h>

#include "core/graph/cliques.h"
#include "core/graph/coloring.h"
#include "core/graph/peeling.h"
#include "core/mkcs/packing.h"
#include "core/util/sort.h"

cb_status mkcs_polish(const OrderedGraph *graph, int32_t k, int32_t *colors, cb_error *error) {
    bool *chosen = array_alloc(graph->n, sizeof *chosen);
    if (!chosen)
        return out_of_memory(error);
    for (int32_t v = 0; v < graph->n; v++)
        chosen[v] = colors[v] > 0;
    Sets cliques = ordered_cliques_above(graph, k);
    Model model = packing_model(graph->weights, graph->n, 1, &cliques, k);
    cb_status status = packing_fill(&model, chosen, error);
    if (status == CB_OK)
        status = color_subset(graph, chosen, colors, error);
    model_free(&model);
    sets_free(&cliques);
    free(chosen);
    return status;
}

/* Colours v too, if it closes no clique of k + 1 and all can then be coloured anew within k. */
static cb_status try_to_add(const cb_graph *graph, int32_t v, int32_t k, double deadline,
                            int32_t *colors, cb_error *error) {
    Pool pool = {0};
    bool *chosen = pool_alloc(&pool, graph->n, sizeof *chosen);
    int32_t *trial = pool_alloc(&pool, graph->n, sizeof *trial), omega = k;
    Slice neighbors = graph_neighbors(graph, v);
    for (int32_t i = 0; !pool.failed && i < neighbors.count; i++)
        chosen[neighbors.items[i]] = colors[neighbors.items[i]] > 0;
    cb_status status =
        pool.failed ? out_of_memory(error) : clique_number(graph, chosen, deadline, &omega, error);
    if (status == CB_OK && omega < k) {
        for (int32_t u = 0; u < graph->n; u++)
            chosen[u] = colors[u] > 0 || u == v;
        status = color_any_subset(graph, chosen, deadline, trial, error);
        if (status == CB_OK && color_count(trial, graph->n) <= k)
            memcpy(colors, trial, (size_t)graph->n * sizeof *colors);
    }
    pool_free(&pool);
    return status;
}

cb_status mkcs_polish_any(const cb_graph *graph, int32_t k, double deadline, int32_t *colors,
                          cb_error *error) {
    Ranked *order = array_alloc(graph->n, sizeof *order);
    if (!order)
        return out_of_memory(error);
    for (int32_t v = 0; v < graph->n; v++)
        order[v] = (Ranked){(double)graph->weights[v], v};
    sort_ranked(order, (size_t)graph->n);
    cb_status status = CB_OK;
    for (int32_t i = 0; status == CB_OK && i < graph->n; i++)
        if (colors[order[i].id] == 0)
            status = deadline_passed(deadline)
                         ? out_of_time(error)
                         : try_to_add(graph, order[i].id, k, deadline, colors, error);
    free(order);
    return status;
}
