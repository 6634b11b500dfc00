/* What a hunt is after, and how a graph is measured against it. */
#ifndef EXPERIMENTS_HUNT_TARGET_H
#define EXPERIMENTS_HUNT_TARGET_H

#include <stdatomic.h>

#include "experiments/workers/worker.h"

/* Those before CLASS_BIPARTITE are chordal. */
typedef enum {
    CLASS_CHORDAL,
    CLASS_INTERVAL,
    CLASS_SPLIT,
    CLASS_BIPARTITE,
    CLASS_LINE,
    CLASS_PLANAR,
    CLASS_ANY
} GraphClass;

extern const char *const CLASS_NAMES[]; /* NULL-terminated */

/* An algorithm with its settings: the subject of a hunt, its rival, or the ILP. */
typedef struct {
    Job job;          /* it has no seed; its limits are those of each run, and may be zero */
    int thread_count; /* 0 unless it runs a command, and so has the next two for each thread */
    Supervisor *supervisors;
    atomic_bool *busy;
} Competitor;

/* Starts the supervisors of a competitor that runs a command, from the thread that will outlive the
 * search. Call competitor_stop whatever the outcome. */
cb_status competitor_start(Competitor *competitor, int threads, Arena *arena, cb_error *error);
void competitor_stop(Competitor *competitor);

typedef struct {
    Competitor subject;
    Competitor rival; /* with no algorithm, the subject is held against the optimum */
    GraphClass graph_class;
    int32_t n;      /* the most vertices, in one copy */
    int32_t copies; /* a graph is scored by the disjoint union of this many; see copies_build */
    int64_t max_weight;
    int32_t samples; /* the seeds that an estimate of an expectation takes during the search */
} Target;

/* The seed of `chordbench solve`, so that it repeats the first run on a graph. */
enum { FIRST_SEED = 1 };

typedef enum {
    VALUE_CERTAIN,  /* an objective, or a relaxation's value */
    VALUE_EXPECTED, /* the expectation that a randomised algorithm reports */
    VALUE_SAMPLED   /* a mean over seeds */
} EstimateKind;

typedef struct {
    EstimateKind kind;
    double value, standard_error;
    int32_t runs;
    cb_result first; /* owned; of FIRST_SEED */
} Measurement;

static inline void measurement_free(Measurement *measurement) {
    cb_result_free(&measurement->first);
}

/* `count` seeds that follow from `seed`. */
typedef struct {
    uint64_t seed;
    int32_t count;
} Sampling;

/* Runs the competitor through job_solve. Free the measurement whatever the outcome. Fails with
 * CB_ERR_TIMEOUT at the deadline. */
cb_status measure(const Competitor *competitor, const cb_graph *graph, Sampling sampling,
                  double deadline, Measurement *measurement, cb_error *error);

/* The ILP of the subject's problem, with its k. */
Competitor target_ilp(const Target *target);

/* A solution's value over a reference, so at least 1 for MSC and at most 1 for MkCS when `other` is
 * the optimum. A subject that is a relaxation is itself the reference. */
double target_ratio(const Target *target, double subject, double other);

/* Whether the subject gives a sum colouring, and not a bound or a subgraph. */
static inline bool target_seeks_coloring(const Target *target) {
    const cb_algorithm *subject = target->subject.job.algorithm;
    return subject->problem == CB_MSC && subject->kind != CB_RELAXATION;
}

/* A ratio, turned so that the hunt always seeks the largest. */
static inline double target_score(const Target *target, double ratio) {
    return target->subject.job.algorithm->problem == CB_MSC ? ratio : -ratio;
}

#endif
