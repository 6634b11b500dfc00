/* Each clique is sought from its member of the least degree. That vertex has at most sqrt(2m)
 * neighbours of no less degree, so the matrices stay linear in the size of the graph. */
#include "core/graph/clique_search.h"

#include <stdlib.h>

#include "core/graph/mwis/dense.h"

/* Lists the neighbours that may join a clique sought from v, and returns the weight with v's. */
static Priority list_partners(DenseProblem *problem, int32_t v, int32_t *partners) {
    Slice neighbors = graph_neighbors(problem->graph, v);
    Priority total = problem->weights[v];
    problem->vertices = (Slice){partners, 0};
    for (int32_t i = 0; i < neighbors.count; i++) {
        int32_t u = neighbors.items[i], degree = graph_neighbors(problem->graph, u).count;
        if (problem->weights[u] > 0 &&
            (degree > neighbors.count || (degree == neighbors.count && u > v))) {
            partners[problem->vertices.count++] = u;
            total += problem->weights[u];
        }
    }
    return total;
}

/* With `rising`, each clique raises the floor to its own weight. */
static cb_status search_cliques(const cb_graph *graph, const int64_t *weights, Priority floor,
                                bool rising, Budget budget, Sets *cliques) {
    Pool pool = {0};
    Priority *wide = pool_alloc(&pool, graph->n, sizeof *wide);
    for (int32_t v = 0; wide && v < graph->n; v++)
        wide[v] = weights[v];
    DenseProblem problem = {graph, wide, .clique = true};
    problem.place = pool_alloc(&pool, graph->n, sizeof *problem.place);
    int32_t *partners = pool_alloc(&pool, graph->n, sizeof *partners);
    bool *chosen = pool_alloc(&pool, graph->n, sizeof *chosen);
    for (int32_t v = 0; budget_has_memory(&budget, !pool.failed && !cliques->failed) &&
                        v < graph->n && budget_allows(&budget, graph_neighbors(graph, v).count);
         v++) {
        if (weights[v] <= 0 || list_partners(&problem, v, partners) <= floor)
            continue;
        Priority weight = weights[v] + dense_search(&problem, floor - weights[v], &budget, chosen);
        if (weight <= floor)
            continue;
        floor = rising ? weight : floor;
        sets_push(cliques, v);
        for (int32_t i = 0; i < problem.vertices.count; i++)
            if (chosen[partners[i]])
                sets_push(cliques, partners[i]);
        sets_close(cliques);
    }
    pool_free(&pool);
    return budget.status;
}

cb_status cliques_heavier_than(const cb_graph *graph, const int64_t *weights, int64_t floor,
                               double deadline, Sets *cliques, cb_error *error) {
    return search_cliques(graph, weights, floor, false, (Budget){deadline, error}, cliques);
}

cb_status clique_number(const cb_graph *graph, const bool *among, double deadline, int32_t *omega,
                        cb_error *error) {
    int64_t *weights = array_alloc(graph->n, sizeof *weights);
    if (!weights)
        return out_of_memory(error);
    for (int32_t v = 0; v < graph->n; v++)
        weights[v] = !among || among[v];
    Sets records = {0};
    cb_status status = search_cliques(graph, weights, 0, true, (Budget){deadline, error}, &records);
    *omega = status == CB_OK && records.count > 0 ? sets_at(&records, records.count - 1).count : 0;
    sets_free(&records);
    free(weights);
    return status;
}
