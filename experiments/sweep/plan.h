/* The instances and runs of an experiment, one at a time, so that memory does not grow with the
 * grid. Keys and seeds are hashes of names and parameters, never of positions in the file.
 * Databases hold both, so the hashing may not change. */
#ifndef EXPERIMENTS_SWEEP_PLAN_H
#define EXPERIMENTS_SWEEP_PLAN_H

#include "experiments/sweep/spool.h"
#include "experiments/workers/loader.h"
#include "experiments/workers/versions.h"
#include "results/store/sweeps.h"

/* Which stored runs of an algorithm section are done again. */
typedef enum { REDO_NONE, REDO_STALE, REDO_ALL } Redo;

/* Published values for one instance and k, which is 0 for MSC. Either text may be NULL. */
typedef struct {
    int64_t instance_key, k;
    const char *best, *bound;
} KnownValue;

typedef struct {
    Experiment experiment;
    Spool spool;
    KnownValue *known;
    size_t known_count;
    int64_t shard, shards; /* 1 of 1 for the whole */
    unsigned retry;        /* bit s is set if stored runs of status s are done again */
    Redo *redo;            /* for each config */
    Fingerprints *fingerprints;
} Plan;

void plan_free(Plan *plan);

typedef struct {
    InstanceRecord record; /* its id is its place in the grid, until it is stored */
    size_t set;
    const Origin *origin; /* NULL if it is generated */
    int64_t point;        /* of the set's grid */
    int64_t index;        /* of its graph, among those of its origin or point */
    off_t offset;         /* of its graph in the spool */
    uint64_t seed_basis;
    int64_t first_run;  /* the place in the grid of its first run */
    int64_t expected_n; /* as far as is known without making it */
    bool in_shard;
    bool stored; /* the database has a row for it */
} Instance;

/* A walk over the instances of every shard. Start from {plan, store, error}; `store` may be NULL.
 * Without one, and without shards, keys and seeds are left for instance_identify. */
typedef struct {
    const Plan *plan;
    Store *store;
    cb_error *error;
    cb_status status; /* why the walk ended */
    Instance instance;

    size_t set, origin;
    int64_t next; /* among the instances of the origin, or of a generated set */
    int64_t passed, runs_passed, runs_each;
    uint64_t group; /* the hash of the instance's origin or point; 0 until it is needed */
} InstanceWalk;

/* One that starts at a set, and leaves the places in the grid unknown. */
InstanceWalk walk_from_set(const Plan *plan, size_t set, cb_error *error);

bool next_instance(InstanceWalk *walk);

/* Fills in the key and seeds of the walk's instance. */
void instance_identify(InstanceWalk *walk);

/* Fills in the name and parameters of its record. */
void instance_describe(const Plan *plan, Instance *instance, Arena *arena);

/* What the loader needs to make a generated instance. */
LoadRequest instance_request(const Plan *plan, const Instance *instance);

/* For an instance of a file or command: sets `*packed`, which the caller frees, or else says in
 * `failure` why there is no graph. */
cb_status instance_read_spool(const Plan *plan, const Instance *instance, char **packed,
                              cb_error *failure, cb_error *error);

/* Whether the algorithm section runs on the instance. */
bool config_takes(const AlgorithmConfig *config, const Instance *instance);

typedef struct {
    Job job;
    const AlgorithmConfig *config; /* NULL for a reference */
    int64_t id, key, repeat;
    int64_t replaces; /* the stored run that it is done in place of, or 0 */
} PlannedRun;

/* A place among an instance's runs. Start from {0}; add 1 to `step` to move on. */
typedef struct {
    size_t config;
    int64_t step;
    int64_t passed; /* the runs of earlier configs */
} RunCursor;

/* Moves to the first run at or after `place`; false if there is none. */
bool find_run(const Plan *plan, const Instance *instance, RunCursor *place);

/* The run at such a place, and its seed alone, which costs far less. */
PlannedRun plan_run(const Plan *plan, const Instance *instance, const RunCursor *place);
uint64_t plan_seed(const Plan *plan, const Instance *instance, const RunCursor *place);

/* A run that bounds the optimum for a question: by a quick method or, with `exact`, by the exact
 * solver. False if the method cannot take the instance. */
bool plan_reference(const Plan *plan, const Instance *instance, const Question *question,
                    bool exact, PlannedRun *run);

/* Whether another version made the stored run than would run now. */
bool run_is_stale(const Plan *plan, const PlannedRun *run, const FoundRun *stored);

/* Whether the run is missing, or is to be done again. */
bool run_is_needed(const Plan *plan, const PlannedRun *run, const FoundRun *stored);

#endif
