/* A worst case once the search is over: confirming it, and keeping it. */
#ifndef EXPERIMENTS_HUNT_WORST_CASE_H
#define EXPERIMENTS_HUNT_WORST_CASE_H

#include "core/util/text.h"
#include "experiments/hunt/evaluator.h"

typedef struct {
    const Target *target;
    const cb_graph *graph;
    const char *command;                 /* that found it */
    Measurement subject, rival, optimum; /* the rival's is zero if there is none */
    double ratio, standard_error;
    const char *recipe; /* the command that generates the graph, or NULL */
    int32_t numberings; /* the random ones behind the next two; 0 if there are none */
    double worst_ratio, median_ratio;
} WorstCase;

static inline bool worst_case_is_sampled(const WorstCase *worst) {
    return worst->subject.kind == VALUE_SAMPLED || worst->rival.kind == VALUE_SAMPLED;
}

/* Measures the graph anew through cb_solve and the ILP, an expectation on seeds that the search has
 * not seen. Fails with CB_ERR_CHECK if that contradicts the search's `score`, which is NaN if it
 * need not repeat. Set the first three fields before, and call worst_case_free whatever the
 * outcome. */
cb_status worst_case_confirm(WorstCase *worst, double score, cb_error *error);

/* Measures a confirmed worst case in `count` random numberings. The median is of those alone, and
 * the worst includes its own. A relaxation, whose value has no ties to break, gets none. */
cb_status worst_case_renumber(WorstCase *worst, int32_t count, cb_error *error);

/* Fails with CB_ERR_CHECK if an algorithm is further from the optimum than it may be. */
cb_status worst_case_check_guarantees(const WorstCase *worst, cb_error *error);

void worst_case_free(WorstCase *worst);

/* DIMACS, under comments that hold the command and, once it is confirmed, the ratios. */
cb_status worst_case_write_instance(const WorstCase *worst, const char *path, cb_error *error);

/* The solutions side by side, as SVG. */
cb_status worst_case_write_drawing(const WorstCase *worst, const char *path, cb_error *error);

/* Fails if the database holds anything but hunts. It need not exist. */
cb_status worst_case_check_database(const char *database, cb_error *error);

/* Adds the graph under `name`, with its runs, to a results database. */
cb_status worst_case_record(const WorstCase *worst, const char *name, const char *database,
                            cb_error *error);

#endif
