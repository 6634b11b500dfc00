/* A heaviest independent set of a bipartite component, in polynomial time. */
#ifndef CORE_GRAPH_MWIS_BIPARTITE_H
#define CORE_GRAPH_MWIS_BIPARTITE_H

#include "core/graph/mwis/kernel.h"

/* `vertices` is a component of the kernel, each but the first after one of its neighbours. Returns
 * the weight of the set that it marks in `chosen`, or -1 if the component has an odd cycle. `place`
 * is scratch by vertex, 0 before and after. */
Priority bipartite_solve(const Kernel *kernel, Slice vertices, int32_t *place, bool *chosen);

#endif
