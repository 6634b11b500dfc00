/* A binary program by dynamic programming (Bertelè and Brioschi 1972). Its variables are its
 * choices, such as the colour of a vertex. From the last to the first, each gives way to a table of
 * its best value for every state of the variables that it meets. The columns of a chordal graph
 * follow an elimination order, so those variables lie in one clique, and small cliques take linear
 * time, whatever the LP's gap. It is exact, in integers. */
#ifndef CORE_LP_ELIMINATION_H
#define CORE_LP_ELIMINATION_H

#include "core/lp/model.h"

/* Sets `solved`, and the values to an optimum, unless the deadline passes, a coefficient is
 * negative, or there are more than `most_states`, a finite number, in all. It ignores the columns'
 * bounds. The model must have a solution. */
cb_status elimination_solve(Model *model, double most_states, double deadline, bool *solved,
                            cb_error *error);

#endif
