/* A small weighted graph that is cheap to change. */
#ifndef EXPERIMENTS_HUNT_DENSE_GRAPH_H
#define EXPERIMENTS_HUNT_DENSE_GRAPH_H

#include "core/util/error.h"
#include "core/util/invariant.h"

/* A fixed matrix of this size can be copied and changed with no allocation. With these weights, no
 * sum or product of two overflows. */
enum { HUNT_MAX_VERTICES = 256, HUNT_MAX_WEIGHT = 1000000 };

/* Only the first n rows and columns mean anything. */
typedef struct {
    int32_t n;
    int64_t weights[HUNT_MAX_VERTICES];
    bool adjacent[HUNT_MAX_VERTICES][HUNT_MAX_VERTICES];
} DenseGraph;

/* The arrays of a cb_graph. */
typedef struct {
    cb_graph graph; /* borrows them: never pass it to cb_graph_free */
    int64_t first[HUNT_MAX_VERTICES + 1];
    int64_t weights[HUNT_MAX_VERTICES];
    int32_t neighbors[HUNT_MAX_VERTICES * HUNT_MAX_VERTICES];
} GraphBuffer;

void dense_copy(DenseGraph *to, const DenseGraph *from);

/* The graph has at most HUNT_MAX_VERTICES vertices. */
void dense_from_graph(DenseGraph *dense, const cb_graph *graph);

/* Valid until the buffer's next use. O(n^2). */
const cb_graph *dense_to_graph(const DenseGraph *dense, GraphBuffer *buffer);

static inline void dense_set_edge(DenseGraph *dense, int32_t u, int32_t v, bool present) {
    assert(u < dense->n && v < dense->n && (u != v || !present));
    dense->adjacent[u][v] = dense->adjacent[v][u] = present;
}

/* Each returns the new vertex, the last. A twin has v's weight, and is adjacent to v and to all its
 * neighbours. */
int32_t dense_add(DenseGraph *dense, int64_t weight);
int32_t dense_add_twin(DenseGraph *dense, int32_t v);

/* The other vertices keep their order, by which the algorithms break ties. */
void dense_remove(DenseGraph *dense, int32_t v);
void dense_swap(DenseGraph *dense, int32_t u, int32_t v);

int64_t dense_heaviest(const DenseGraph *dense);

/* Scales the weights so that the largest is `heaviest`, rounding to whole numbers from 1. */
void dense_rescale(DenseGraph *dense, int64_t heaviest);

/* A large graph described by a small one: its disjoint copies, each in another numbering. An
 * algorithm whose components share a schedule can do far worse on that than on one copy, while the
 * optimum only multiplies. */

/* With this many, the largest graph still has under 2^26 edges. */
enum { HUNT_MAX_COPIES = 1024 };

/* The first copy keeps the numbering of `part`, which has at most HUNT_MAX_VERTICES vertices. The
 * caller frees `whole`. */
cb_status copies_build(const cb_graph *part, int32_t copies, cb_graph *whole, cb_error *error);

/* For each of the n vertices of the part, the sum of its colours in all the copies. */
void copies_sum_colors(int32_t n, int32_t copies, const int32_t *colors, int64_t *sums);

#endif
