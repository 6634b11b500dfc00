/* The instances and runs of an experiment, one at a time, so that memory does not grow with the
 * grid. Keys and seeds are hashes of names and parameters, never of positions in the file.
 * Databases hold both, so the hashing may not change. */
#ifndef EXPERIMENTS_SWEEP_PLAN_H
#define EXPERIMENTS_SWEEP_PLAN_H

#include "experiments/sweep/instance_spool.h"
#include "experiments/workers/versions.h"
#include "experiments/workers/worker.h"
#include "results/store/sweep_queries.h"

/* Which stored runs of an algorithm section are done again. */
typedef enum { REDO_NONE, REDO_STALE, REDO_ALL } Redo;

typedef struct {
    const Experiment *experiment;
    const InstanceSpool *spool;
    int64_t shard, shards; /* 1 of 1 for the whole */
    int threads;           /* that one run may use */
    unsigned retry;        /* bit s is set if stored runs of status s are done again */
    Redo *redo;            /* for each config */
    Fingerprints *fingerprints;
} Plan;

typedef struct {
    InstanceRecord record; /* its id is its place in the grid, until it is stored */
    Pool pool;
    size_t set;
    int64_t index; /* of its graph, among those of its file, command or point of the grid */
    cb_params params;
    uint64_t seed_basis;
    int64_t first_run;  /* the place in the grid of its first run */
    int64_t expected_n; /* as far as is known without making it */
    bool stored;        /* the database has a row for it */
    off_t offset;       /* of its graph in the spool, if it is not generated */
    char *packed;       /* owned, once it is loaded */
    cb_error failure;   /* why it could not be made */
    int holders;        /* a reference count */
} Instance;

/* A place among the instances. Start from {0}. */
typedef struct {
    size_t set, origin;
    int64_t index; /* of the graph: within the set if it is generated, else within the origin */
    int64_t numberings; /* of that graph, passed so far */
    off_t offset;
    int64_t instances, runs; /* passed so far, those of other shards included */
} InstanceCursor;

/* The shard's next instance, with what `store` knows of it; NULL after the last. `store` may be
 * NULL. The caller is its one holder. */
cb_status plan_next_instance(const Plan *plan, InstanceCursor *cursor, Store *store,
                             Instance **instance, cb_error *error);

/* For an instance of a file or command: sets `packed`, or else `failure`. */
cb_status instance_read_spool(const Plan *plan, Instance *instance, cb_error *error);

/* Frees the instance when its last holder lets go. Accepts NULL. */
void instance_release(Instance *instance);

typedef struct {
    Job job;
    const AlgorithmConfig *config; /* NULL for a reference */
    int64_t id, key, repeat;
    Fingerprint fingerprint; /* as plan_run_state found it */
} PlannedRun;

/* A place among an instance's runs. Start from {0}; add 1 to `step` to move on. */
typedef struct {
    size_t config;
    int64_t step;
    int64_t passed; /* the runs of earlier configs */
} RunCursor;

/* The first run at or after `place`; false if there is none. */
bool plan_run(const Plan *plan, const Instance *instance, RunCursor *place, PlannedRun *run);

/* The run that bounds the optimum of one problem, with its k, on an instance. */
cb_status plan_reference(const Plan *plan, const InstanceKey *key, PlannedRun *run,
                         cb_error *error);

/* What the database says of a planned run. */
typedef struct {
    FoundRun stored;
    bool stale;  /* stored by another version than would run now */
    bool needed; /* missing, or to be done again */
} RunState;

cb_status plan_run_state(const Plan *plan, Store *store, const Instance *instance, PlannedRun *run,
                         RunState *state, cb_error *error);

#endif
