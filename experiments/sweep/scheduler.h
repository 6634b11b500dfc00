/* Which run comes next. It keeps a few instances open: it loads one ahead, hands out the runs that
 * the database lacks, and when those have ended, the runs for any references still needed. */
#ifndef EXPERIMENTS_SWEEP_SCHEDULER_H
#define EXPERIMENTS_SWEEP_SCHEDULER_H

#include "experiments/sweep/plan.h"

/* An instance with its graph. The scheduler and the runs that are not yet committed share it. */
typedef struct {
    Instance instance;
    Arena arena;
    char *packed;
    cb_error failure; /* why there is no graph */
    int holders;
} LoadedInstance;

/* Frees it when its last holder lets go. */
void instance_release(LoadedInstance *loaded);

typedef struct OpenInstance OpenInstance;

/* Start from {walk}, with a store. */
typedef struct {
    InstanceWalk walk;
    bool exhausted;        /* the plan has no more instances */
    OpenInstance *open;    /* a list, oldest first */
    OpenInstance *loading; /* while set, call scheduler_receive once the loader has answered */
    Loader loader;
} Scheduler;

typedef struct {
    OpenInstance *source; /* NULL if there is nothing to do just now */
    LoadedInstance *loaded;
    PlannedRun run;
} Assignment;

cb_status scheduler_take(Scheduler *scheduler, Assignment *assignment);

/* Call it when the assignment's run is in the database. */
void scheduler_finish(Assignment *assignment);

/* Starts to load the next instance, unless one is waiting. */
cb_status scheduler_look_ahead(Scheduler *scheduler);
cb_status scheduler_receive(Scheduler *scheduler);

bool scheduler_is_done(const Scheduler *scheduler);
void scheduler_free(Scheduler *scheduler);

#endif
