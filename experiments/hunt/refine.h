/* Improving one graph: choosing all its weights by linear programming, and shrinking it. */
#ifndef EXPERIMENTS_HUNT_REFINE_H
#define EXPERIMENTS_HUNT_REFINE_H

#include "experiments/hunt/evaluator.h"

/* Raises the score by new weights, until the LP finds no better ones or the evaluator has made
 * `evaluations`. It does nothing unless the subject gives one certain sum colouring. `spare` is
 * scratch. */
void choose_weights_by_lp(Evaluator *evaluator, int64_t evaluations, Scored *scored, Scored *spare);

/* Removes vertices and edges and lowers weights, while the score stays within SHRINK_LOSS of what
 * it was, until nothing more can go or the evaluator has made `evaluations`. `spare` is scratch. */
void shrink(Evaluator *evaluator, int64_t evaluations, Scored *scored, Scored *spare);

/* A smaller graph is worth a loss in the fourth decimal of the ratio. */
#define SHRINK_LOSS 1e-4

#endif
