/* The least colour sum of a small graph, in microseconds. Weights are at most HUNT_MAX_WEIGHT. */
#ifndef EXPERIMENTS_HUNT_SMALL_OPTIMUM_H
#define EXPERIMENTS_HUNT_SMALL_OPTIMUM_H

#include "core/graph/ordered.h"

/* Each table takes half a megabyte, so that it stays in the cache. A set of vertices is 32 bits. */
enum { BAG_TABLE_ROOM = 1 << 16, PEEL_MAX_VERTICES = 32, PEEL_MEMO_SIZE = 1 << 15 };

/* Each solver returns -1 if it would need more than `effort` steps. */

/* For small cliques: a dynamic programme over the colourings of each bag. `tables` has room for
 * BAG_TABLE_ROOM, and the graph at most HUNT_MAX_VERTICES vertices. */
int64_t sum_by_bags(const OrderedGraph *graph, int64_t effort, int64_t *tables);

/* Start from zeros; it needs no clearing between calls. */
typedef struct {
    uint32_t generation;
    struct {
        uint32_t generation, set;
        int64_t sum;
    } entries[PEEL_MEMO_SIZE];
} PeelMemo;

/* For any graph of few vertices: tries each maximal independent set as the first colour class, and
 * remembers the connected sets that remain. */
int64_t sum_by_peeling(const cb_graph *graph, int64_t effort, PeelMemo *memo);

#endif
