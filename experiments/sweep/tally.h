/* Matching a plan with the stored runs: which of those count, and what is left to do. */
#ifndef EXPERIMENTS_SWEEP_TALLY_H
#define EXPERIMENTS_SWEEP_TALLY_H

#include "experiments/sweep/forecast.h"
#include "experiments/sweep/plan.h"

/* A set of hashes, which can be searched once it is sorted. */
typedef struct {
    int64_t *items;
    size_t count;
} Hashes;

void hashes_sort(Hashes *set);
bool hashes_hold(const Hashes *set, int64_t hash);

typedef struct {
    int64_t planned;
    int64_t needed; /* missing, or to be done again */
} RunCounts;

/* The stored runs of one config that another version made. */
typedef struct {
    int64_t count;
    int64_t kept;               /* those that will not be done again */
    RunVersion stored, present; /* of one of them */
} StaleRuns;

typedef struct {
    RunCounts runs;
    StaleRuns stale;
    Forecast forecast; /* of the needed runs */
} ConfigTally;

typedef struct {
    int64_t instances;
    RunCounts runs;
    ConfigTally *by_config;             /* in the experiment's arena */
    int64_t statuses[RUN_STATUS_COUNT]; /* of the runs that tally_stored counts */

    /* Stored runs of the experiment, in any shard. */
    int64_t claimed, unclaimed;
    int64_t renamed;     /* claimed under another section's name */
    int64_t over_memory; /* claimed, though they took more memory than the file now allows */

    /* Runs of this launch that are not among the planned and stored. */
    int64_t discarded; /* as the run that each was to replace is worth more */
    int64_t faults;    /* discarded runs and references that crashed or the like */
} Tally;

/* Sets plan->redo from a list of section names, which may be NULL. */
cb_status plan_read_redo(Plan *plan, const char *labels, cb_error *error);

/* Walks the whole plan, and marks in `store`, which may be NULL, the runs that count. REDO_STALE
 * becomes REDO_ALL for a config with no stale run. The caller commits. */
cb_status tally_plan(Plan *plan, Store *store, Tally *tally, cb_error *error);

/* How many of the planned runs are stored and will not be done again. */
int64_t tally_stored(const Tally *tally);

/* Appends how the version of a stored run differs from the present one, as in "revision 1 of
 * msc-lp, and this is revision 2". `command` is NULL for a built-in algorithm. */
void describe_version_change(const char *algorithm, const char *command, RunVersion stored,
                             RunVersion present, Text *out);

/* Prints a line for each section that keeps stale runs, and the flag that replaces them. */
void print_stale_runs(const Plan *plan, const Tally *tally, FILE *out);

#endif
