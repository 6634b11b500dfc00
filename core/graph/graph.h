/* Walking a cb_graph, and collecting the edges of a new one. */
#ifndef CORE_GRAPH_GRAPH_H
#define CORE_GRAPH_GRAPH_H

#include "core/util/error.h"
#include "core/util/sets.h"

/* What the searches for heaviest sets add up. It has room for a weight and for what breaks ties. */
__extension__ typedef __int128 Priority;

static inline Slice graph_neighbors(const cb_graph *graph, int32_t v) {
    return (Slice){graph->neighbors + graph->first[v],
                   (int32_t)(graph->first[v + 1] - graph->first[v])};
}

/* Start from {0}, push, then test `failed`. */
typedef struct {
    cb_edge *edges;
    size_t count, capacity;
    bool failed; /* an edge was dropped: the list is full, or memory ran out */
} EdgeList;

static inline bool edges_full(const EdgeList *list) {
    return list->count >= CB_MAX_EDGES;
}

static inline void edges_push(EdgeList *list, int32_t u, int32_t v) {
    if (!edges_full(list) &&
        (list->count < list->capacity ||
         array_reserve(&list->edges, &list->capacity, list->count + 1, sizeof(cb_edge))))
        list->edges[list->count++] = (cb_edge){u, v};
    else
        list->failed = true;
}

/* Builds the graph or reports the list's failure, and frees the list either way. */
cb_status edges_to_graph(EdgeList *list, int32_t n, cb_graph *graph, cb_error *error);
void edges_free(EdgeList *list);

#endif
