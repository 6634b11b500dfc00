/* What reductions and branching leave of a graph. Vertices are only removed and weights only
 * lowered, so one copy with a trail to undo serves the whole search. */
#ifndef CORE_GRAPH_MWIS_KERNEL_H
#define CORE_GRAPH_MWIS_KERNEL_H

#include "core/graph/budget.h"
#include "core/graph/graph.h"

typedef struct {
    int32_t v;
    Priority charge; /* what its neighbours' weights lost; 0 if it was simply left out */
} Removal;

typedef struct {
    const cb_graph *graph;
    Budget *budget;
    bool *present;
    int32_t *degrees; /* among the present vertices */
    Priority *weights;
    Removal *trail;
    int32_t removed;
    int32_t *waiting; /* a stack of the vertices that a reduction may apply to */
    int32_t waiting_count;
    bool *waits;
} Kernel;

/* The whole graph, with every vertex waiting. Test the pool. */
Kernel kernel_create(const cb_graph *graph, const Priority *weights, Budget *budget, Pool *pool);

/* Leaves a present vertex out of the set. */
void kernel_exclude(Kernel *kernel, int32_t v);

/* Excludes its neighbours, after which kernel_reduce takes it. */
void kernel_include(Kernel *kernel, int32_t v);

/* Applies the reductions until no vertex waits, and returns the weight that they secure. All
 * present vertices then have positive weights, unless the budget has run out. */
Priority kernel_reduce(Kernel *kernel);

/* Puts vertices back until only `removed` are missing. If `chosen` is a set of the kernel, it
 * becomes one of the larger kernel that is heavier by what the reductions secured. */
void kernel_restore(Kernel *kernel, int32_t removed, bool *chosen);

#endif
