/* Scoring a candidate graph: the ratio of the hunt's target on it. Each thread has its own
 * evaluator. */
#ifndef EXPERIMENTS_HUNT_EVALUATOR_H
#define EXPERIMENTS_HUNT_EVALUATOR_H

#include <math.h>
#include <stdatomic.h>

#include "experiments/hunt/dense_graph.h"
#include "experiments/hunt/small_optimum.h"
#include "experiments/hunt/target.h"

/* Scores closer than this differ only by the rounding of an LP. */
#define SCORE_NOISE 1e-9

/* An ILP or an LP counts as this many evaluations, so that a budget of them still limits the time.
 */
enum { EVALUATIONS_PER_PROGRAM = 20 };

/* A graph with its target_score, which is that of the target's copies of it. */
typedef struct {
    double score;
    DenseGraph dense;
} Scored;

void scored_copy(Scored *to, const Scored *from);

/* Higher, or as high with fewer vertices. */
bool scored_beats(const Scored *a, const Scored *b);

/* Too large for the stack. Allocate it zeroed, then set the first four fields. */
typedef struct {
    const Target *target;
    Sampling sampling;
    double deadline;
    const atomic_bool *interrupted;

    int64_t evaluations; /* each run of an algorithm counts */
    bool has_sampled;    /* some score was an estimate */
    bool has_timed_out;  /* some score was that of a solution at the limit of its run */
    cb_status status;    /* the first failure; CB_ERR_TIMEOUT once it is time to stop */
    cb_error error;
    GraphBuffer buffer;                    /* after a failure, the graph that caused it */
    int32_t colors[HUNT_MAX_VERTICES];     /* the subject's last solution; zeros if it gives none */
    int64_t color_sums[HUNT_MAX_VERTICES]; /* the same, added up over the copies */
    bool has_one_solution;                 /* that solution does not depend on the seed */
    int64_t tables[BAG_TABLE_ROOM];
    PeelMemo memo;
} Evaluator;

/* Sets the score; to -INFINITY, and then it returns false, if the graph is outside the target's
 * class or the evaluator has stopped. */
bool evaluator_score(Evaluator *evaluator, Scored *scored);

/* The same for a graph of any size and weights, which gets no copies. Returns the score. */
double evaluator_score_large(Evaluator *evaluator, const cb_graph *graph);

/* As `color_sums`, for the rival or an optimum of the graph that was scored last. False if the
 * evaluator has stopped, or the rival gives no one solution. */
bool evaluator_sum_rival_colors(Evaluator *evaluator, int64_t *sums);

/* Whether the evaluator has neither stopped nor made this many evaluations. */
static inline bool evaluator_has_budget(const Evaluator *evaluator, int64_t evaluations) {
    return evaluator->status == CB_OK && evaluator->evaluations < evaluations;
}

#endif
