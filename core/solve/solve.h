/* cb_solve, which chordbench.h declares, and asking beforehand whether it would refuse. */
#ifndef CORE_SOLVE_SOLVE_H
#define CORE_SOLVE_SOLVE_H

#include "core/chordbench.h"

/* Fails as cb_solve would if the algorithm refuses this graph, but solves nothing. About linear.
 * It does not foresee what a completion or an oracle's subgraph will be like. */
cb_status algorithm_accepts(const cb_algorithm *algorithm, const cb_graph *graph,
                            const cb_params *params, cb_error *error);

#endif
