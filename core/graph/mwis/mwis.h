/* A maximum-weight independent set of any graph. */
#ifndef CORE_GRAPH_MWIS_MWIS_H
#define CORE_GRAPH_MWIS_MWIS_H

#include "core/graph/graph.h"

/* Marks a heaviest independent set, extended to a maximal one by weightless vertices in the order
 * of their ids. Exponential time in the worst case; fails with
 * CB_ERR_TIMEOUT at the deadline. */
cb_status mwis_solve(const cb_graph *graph, const Priority *weights, double deadline, bool *chosen,
                     cb_error *error);

#endif
