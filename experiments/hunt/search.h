/* The search for a worst case. */
#ifndef EXPERIMENTS_HUNT_SEARCH_H
#define EXPERIMENTS_HUNT_SEARCH_H

#include "experiments/hunt/refine.h"

typedef struct {
    uint64_t seed;
    /* INT64_MAX for no limit. With a limit, `jobs` does not change the result. */
    int64_t evaluations;
    double time_limit; /* seconds, or INFINITY */
    int jobs;
    const atomic_bool *interrupted;
    const DenseGraph *start;                                           /* may be NULL */
    void (*on_progress)(double ratio, int32_t n, int64_t evaluations); /* may be NULL */
} SearchPlan;

/* Too large for the stack. */
typedef struct {
    Scored worst;
    int64_t evaluations;
    bool has_timed_out; /* some runs gave their solution at their time limit */
    bool at_fault;      /* the search failed because an algorithm did, on the graph in `worst` */
} SearchOutcome;

/* Running out of time, or an interruption, is no failure. */
cb_status search_worst_case(const Target *target, const SearchPlan *plan, SearchOutcome *outcome,
                            cb_error *error);

/* What `chordbench gen` needs to make a graph. */
typedef struct {
    const cb_family *family;
    cb_params params;
    uint64_t seed;
} Recipe;

/* Changes the seed, and each number or choice that `recipe` was not given, on one thread. It leaves
 * the worst recipe there, or the one on which an algorithm failed. Of the outcome's `worst` it sets
 * only the score. */
cb_status search_family(const Target *target, const SearchPlan *plan, Recipe *recipe,
                        SearchOutcome *outcome, cb_error *error);

#endif
