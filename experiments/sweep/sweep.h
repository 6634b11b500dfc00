/* Doing the runs of a plan that the database lacks. */
#ifndef EXPERIMENTS_SWEEP_SWEEP_H
#define EXPERIMENTS_SWEEP_SWEEP_H

#include "experiments/sweep/tally.h"
#include "experiments/workers/worker.h"

typedef struct {
    Worker *workers;
    int count;
} WorkerGroup;

/* Forks the workers. Call it after the experiment is read, since jobs point into that, and before
 * much memory is in use, since each run's peak would include it. Call workers_stop in any case. */
cb_status workers_start(WorkerGroup *group, int count, cb_error *error);
void workers_stop(WorkerGroup *group);

/* Keeps `tally` up to date. On SIGINT, SIGTERM or SIGHUP it commits what has ended, and returns
 * CB_OK with that signal in `*stopped_by`, which is otherwise 0. */
cb_status sweep_run(const Plan *plan, WorkerGroup *group, Store *store, LaunchRecord *launch,
                    Tally *tally, int *stopped_by, cb_error *error);

#endif
