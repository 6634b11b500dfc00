/* The name, place and look in print of each setting of an algorithm. */
#ifndef RESULTS_ANALYSIS_SOLVER_NAMES_H
#define RESULTS_ANALYSIS_SOLVER_NAMES_H

#include "results/analysis/frame.h"

/* What tells a solver from the others beside it. */
typedef struct {
    int32_t run;        /* one of its runs */
    Settings settings;  /* those that its name must show */
    const char *suffix; /* its section, experiment or version where these differ; else "" */
} Distinction;

/* Sets the appearances of a completed column of solvers. Each solver has one distinction or more.
 * No two get the same name, whatever [names] says. */
void set_solver_appearances(Frame *frame, Column *solvers, Slice runs,
                            const Distinction *distinctions, int32_t count);

#endif
