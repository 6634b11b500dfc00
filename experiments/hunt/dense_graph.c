#include "experiments/hunt/dense_graph.h"

#include <string.h>

#include "core/graph/graph.h"
#include "core/util/invariant.h"
#include "core/util/random.h"
#include "core/util/sort.h"

void dense_copy(DenseGraph *to, const DenseGraph *from) {
    to->n = from->n;
    for (int32_t v = 0; v < from->n; v++) {
        to->weights[v] = from->weights[v];
        memmove(to->adjacent[v], from->adjacent[v], (size_t)from->n);
    }
}

void dense_from_graph(DenseGraph *dense, const cb_graph *graph) {
    dense->n = 0;
    for (int32_t v = 0; v < graph->n; v++) {
        dense_add(dense, graph->weights[v]);
        Slice neighbors = graph_neighbors(graph, v);
        for (int32_t i = 0; i < neighbors.count && neighbors.items[i] < v; i++)
            dense_set_edge(dense, neighbors.items[i], v, true);
    }
}

const cb_graph *dense_to_graph(const DenseGraph *dense, GraphBuffer *buffer) {
    int64_t ends = 0;
    for (int32_t v = 0; v < dense->n; v++) {
        buffer->first[v] = ends;
        buffer->weights[v] = dense->weights[v];
        for (int32_t u = 0; u < dense->n; u++) {
            buffer->neighbors[ends] = u;
            ends += dense->adjacent[v][u];
        }
    }
    buffer->first[dense->n] = ends;
    buffer->graph = (cb_graph){.n = dense->n,
                               .m = ends / 2,
                               .first = buffer->first,
                               .neighbors = buffer->neighbors,
                               .weights = buffer->weights};
    return &buffer->graph;
}

int32_t dense_add(DenseGraph *dense, int64_t weight) {
    assert(dense->n < HUNT_MAX_VERTICES);
    int32_t v = dense->n++;
    dense->weights[v] = weight;
    for (int32_t u = 0; u <= v; u++)
        dense_set_edge(dense, u, v, false);
    return v;
}

int32_t dense_add_twin(DenseGraph *dense, int32_t v) {
    int32_t twin = dense_add(dense, dense->weights[v]);
    for (int32_t u = 0; u < twin; u++)
        dense_set_edge(dense, u, twin, u == v || dense->adjacent[v][u]);
    return twin;
}

void dense_remove(DenseGraph *dense, int32_t v) {
    assert(v >= 0 && v < dense->n);
    size_t later = (size_t)(--dense->n - v);
    memmove(dense->weights + v, dense->weights + v + 1, later * sizeof *dense->weights);
    for (int32_t u = 0; u < dense->n; u++) {
        const bool *row = dense->adjacent[u < v ? u : u + 1];
        memmove(dense->adjacent[u], row, (size_t)v);
        memmove(dense->adjacent[u] + v, row + v + 1, later);
    }
}

void dense_swap(DenseGraph *dense, int32_t u, int32_t v) {
    int64_t weight = dense->weights[u];
    dense->weights[u] = dense->weights[v];
    dense->weights[v] = weight;
    for (int32_t x = 0; x < dense->n; x++) {
        if (x == u || x == v)
            continue;
        bool to_u = dense->adjacent[x][u];
        dense_set_edge(dense, x, u, dense->adjacent[x][v]);
        dense_set_edge(dense, x, v, to_u);
    }
}

int64_t dense_heaviest(const DenseGraph *dense) {
    int64_t heaviest = 1;
    for (int32_t v = 0; v < dense->n; v++)
        heaviest = dense->weights[v] > heaviest ? dense->weights[v] : heaviest;
    return heaviest;
}

void dense_rescale(DenseGraph *dense, int64_t heaviest) {
    int64_t old = dense_heaviest(dense);
    for (int32_t v = 0; v < dense->n; v++) {
        /* A graph to start from may have any weights. */
        __extension__ __int128 scaled = (__int128)dense->weights[v] * heaviest;
        int64_t weight = (int64_t)((scaled + old / 2) / old);
        dense->weights[v] = weight > 0 ? weight : 1;
    }
}

/* Each odd copy is the reverse of the one before, which evens out what either favours. The later
 * even ones are in the order of a hash, so a new vertex leaves the others' order alone. */
static void number_copy(int32_t n, int32_t copy, int32_t *id) {
    Ranked order[HUNT_MAX_VERTICES];
    for (int32_t v = 0; v < n; v++) {
        uint32_t hash = (uint32_t)hash_number(hash_number(0, (uint64_t)copy / 2), (uint64_t)v);
        order[v] = (Ranked){copy < 2 ? 0 : hash, v};
    }
    sort_ranked(order, (size_t)n);
    for (int32_t i = 0; i < n; i++)
        id[order[i].id] = copy * n + (copy % 2 ? n - 1 - i : i);
}

cb_status copies_build(const cb_graph *part, int32_t copies, cb_graph *whole, cb_error *error) {
    int32_t id[HUNT_MAX_VERTICES];
    EdgeList edges = {0};
    for (int32_t copy = 0; copy < copies; copy++) {
        number_copy(part->n, copy, id);
        for (int32_t v = 0; v < part->n; v++) {
            Slice neighbors = graph_neighbors(part, v);
            for (int32_t i = 0; i < neighbors.count && neighbors.items[i] < v; i++)
                edges_push(&edges, id[neighbors.items[i]], id[v]);
        }
    }
    TRY(edges_to_graph(&edges, copies * part->n, whole, error));
    for (int32_t copy = 0; copy < copies; copy++) {
        number_copy(part->n, copy, id);
        for (int32_t v = 0; v < part->n; v++)
            whole->weights[id[v]] = part->weights[v];
    }
    return CB_OK;
}

void copies_sum_colors(int32_t n, int32_t copies, const int32_t *colors, int64_t *sums) {
    int32_t id[HUNT_MAX_VERTICES];
    memset(sums, 0, (size_t)n * sizeof *sums);
    for (int32_t copy = 0; copy < copies; copy++) {
        number_copy(n, copy, id);
        for (int32_t v = 0; v < n; v++)
            sums[v] += colors[id[v]];
    }
}
