#include "core/graph/twins.h"

#include <string.h>

#include "core/util/random.h"
#include "core/util/sort.h"

/* Whether u and v have the same neighbours, each other aside. */
static bool same_surroundings(const cb_graph *graph, int32_t u, int32_t v) {
    Slice a = graph_neighbors(graph, u), b = graph_neighbors(graph, v);
    for (int32_t i = 0, j = 0;; i++, j++) {
        i += i < a.count && a.items[i] == v;
        j += j < b.count && b.items[j] == u;
        if (i == a.count || j == b.count)
            return i == a.count && j == b.count;
        if (a.items[i] != b.items[j])
            return false;
    }
}

static uint64_t hash_set(Slice set) {
    uint64_t sum = 0;
    for (int32_t i = 0; i < set.count; i++)
        sum += hash_number(0, (uint64_t)set.items[i]);
    return sum;
}

static double fingerprint(const cb_graph *graph, int32_t v, bool adjacent) {
    uint64_t sum = hash_set(graph_neighbors(graph, v));
    if (adjacent)
        sum += hash_number(0, (uint64_t)v) + hash_number(1, (uint64_t)graph->weights[v]);
    return (double)(sum >> 11);
}

static void group_twins(const cb_graph *graph, bool adjacent, Ranked *ranked, int32_t *leader) {
    for (int32_t v = 0; v < graph->n; v++)
        ranked[v] = (Ranked){fingerprint(graph, v, adjacent), v};
    sort_ranked(ranked, (size_t)graph->n);
    for (int32_t i = 1, start = 0; i < graph->n; i++) {
        int32_t u = ranked[start].id, v = ranked[i].id;
        if (ranked[i].key != ranked[start].key)
            start = i;
        else if (same_surroundings(graph, u, v) && cb_graph_adjacent(graph, u, v) == adjacent &&
                 (!adjacent || graph->weights[u] == graph->weights[v]))
            leader[v] = u;
    }
}

cb_status twins_find(const cb_graph *graph, int32_t *leader, cb_error *error) {
    SCOPED(free_pointer) Ranked *ranked = array_alloc(graph->n, sizeof *ranked);
    if (!ranked)
        return out_of_memory(error);
    for (int32_t v = 0; v < graph->n; v++)
        leader[v] = v;
    /* No vertex has twins of both kinds, so the second pass undoes nothing. */
    group_twins(graph, false, ranked, leader);
    group_twins(graph, true, ranked, leader);
    return CB_OK;
}

static bool same_left(const OrderedGraph *graph, int32_t u, int32_t v) {
    Slice a = ordered_left(graph, u), b = ordered_left(graph, v);
    return a.count == b.count && memcmp(a.items, b.items, (size_t)a.count * sizeof *a.items) == 0;
}

/* Clears keep[v] for each twin but the first of its class, and names that first in leader[v]. */
static void find_last_twins(const OrderedGraph *graph, Ranked *ranked, bool *keep,
                            int32_t *leader) {
    size_t count = 0;
    for (int32_t v = graph->n - 1; v >= 0; v--) {
        Slice left = ordered_left(graph, v);
        if (!keep[v]) /* no later vertex has it as a neighbour */
            ranked[count++] = (Ranked){(double)(hash_set(left) >> 11), v};
        keep[v] = true;
        for (int32_t i = 0; i < left.count; i++)
            keep[left.items[i]] = true;
    }
    sort_ranked(ranked, count);
    for (size_t i = 1, start = 0; i < count; i++)
        if (same_left(graph, ranked[start].id, ranked[i].id)) {
            keep[ranked[i].id] = false;
            leader[ranked[i].id] = ranked[start].id;
        } else {
            start = i;
        }
}

cb_status twins_merge(const OrderedGraph *graph, Quotient *quotient, cb_error *error) {
    *quotient = (Quotient){0};
    SCOPED(pool_free) Pool pool = {0};
    Ranked *ranked = pool_alloc(&pool, graph->n, sizeof *ranked);
    bool *keep = pool_alloc(&pool, graph->n, sizeof *keep);
    int32_t *leader = pool_alloc(&pool, graph->n, sizeof *leader);
    if (pool.failed)
        return out_of_memory(error);
    find_last_twins(graph, ranked, keep, leader);
    TRY(ordered_induce(graph, keep, &quotient->graph, error));
    int32_t *image = quotient->image = pool_alloc(&quotient->graph.pool, graph->n, sizeof *image);
    if (!image) {
        quotient_free(quotient);
        return out_of_memory(error);
    }
    for (int32_t v = 0, kept = 0; v < graph->n; v++) {
        image[v] = keep[v] ? kept++ : image[leader[v]];
        quotient->graph.weights[image[v]] += keep[v] ? 0 : graph->weights[v];
    }
    return CB_OK;
}

void quotient_free(Quotient *quotient) {
    ordered_free(&quotient->graph);
}
