/* The steps that every family takes from its edges to a graph. */
#include "generators/generators.h"

cb_status refuse_edge_count(cb_error *error) {
    return FAIL(error, CB_ERR_INPUT,
                "the graph would have more than the limit of %d edges; lower n or the density",
                CB_MAX_EDGES);
}

cb_status edges_reserve(EdgeList *edges, int64_t count, cb_error *error) {
    if (count > CB_MAX_EDGES)
        return refuse_edge_count(error);
    edges->edges = array_alloc(count, sizeof *edges->edges);
    if (!edges->edges)
        return out_of_memory(error);
    edges->capacity = (size_t)count;
    return CB_OK;
}

void edges_push_clique(EdgeList *edges, int32_t first, int32_t size) {
    for (int32_t v = first; v < first + size; v++)
        for (int32_t u = first; u < v; u++)
            edges_push(edges, u, v);
}

int32_t *deck_create(Pool *pool, int32_t count) {
    int32_t *deck = pool_alloc(pool, count, sizeof *deck);
    for (int32_t i = 0; deck && i < count; i++)
        deck[i] = i;
    return deck;
}

cb_status edges_to_shuffled_graph(EdgeList *edges, int32_t n, const cb_span *spans, Rng *rng,
                                  cb_graph *graph, cb_error *error) {
    SCOPED(pool_free) Pool pool = {0};
    int32_t *new_id = deck_create(&pool, n);
    if (!new_id)
        return out_of_memory(error);
    rng_shuffle(rng, new_id, n);
    for (size_t i = 0; i < edges->count; i++)
        edges->edges[i] = (cb_edge){new_id[edges->edges[i].u], new_id[edges->edges[i].v]};
    TRY(edges_to_graph(edges, n, graph, error));
    if (!spans)
        return CB_OK;
    graph->spans = array_alloc(n, sizeof *graph->spans);
    if (!graph->spans)
        return out_of_memory(error);
    for (int32_t v = 0; v < n; v++)
        graph->spans[new_id[v]] = spans[v];
    return CB_OK;
}

/* Returns the number of edges, and stops once that is past the limit. `edges` may be NULL. */
static int64_t intersect(const cb_span *spans, int32_t n, EdgeList *edges) {
    int64_t m = 0;
    for (int32_t u = 0; u < n && m <= CB_MAX_EDGES; u++)
        for (int32_t v = u + 1; v < n && spans[v].start < spans[u].end; v++) {
            m++;
            if (edges)
                edges_push(edges, u, v);
        }
    return m;
}

cb_status spans_to_shuffled_graph(const cb_span *spans, int32_t n, Rng *rng, cb_graph *graph,
                                  cb_error *error) {
    SCOPED(edges_free) EdgeList edges = {0};
    TRY(edges_reserve(&edges, intersect(spans, n, NULL), error));
    intersect(spans, n, &edges);
    return edges_to_shuffled_graph(&edges, n, spans, rng, graph, error);
}
