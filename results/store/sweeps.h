/* What the database knows of an experiment as a whole, and which of its runs count. */
#ifndef RESULTS_STORE_SWEEPS_H
#define RESULTS_STORE_SWEEPS_H

#include "results/store/records.h"

/* The id of the experiment's latest launch or, for NULL, of any experiment's; 0 if there is none.
 */
cb_status store_latest_launch(Store *store, const char *experiment, int64_t *id, cb_error *error);

/* Notes that the database holds `stored` of the launch's `planned` runs. */
cb_status store_put_progress(Store *store, int64_t launch, int64_t planned, int64_t stored,
                             cb_error *error);

/* The tables that hold what an experiment's latest launch said, beside its runs. The first column
 * of each is the experiment. */
typedef enum {
    FACT_OUTPUT,  /* kind, name, position, key, value: a key of a table, plot or names section */
    FACT_WARNING, /* file, message */
    FACT_SECTION, /* kind, name, description, tuning, varies_limit */
    FACT_KNOWN,   /* instance_key, k, best, bound */
    FACT_KINDS
} FactKind;

cb_status store_clear_facts(Store *store, const char *experiment, cb_error *error);

/* `values` has one for each of the columns above. */
cb_status store_put_fact(Store *store, const char *experiment, FactKind kind,
                         const SqlValue *values, cb_error *error);

/* Replaces the target's facts of the experiment by those of the source. */
cb_status store_copy_facts(Store *target, Store *source, const char *experiment, cb_error *error);

/* A stored run, as far as planning needs it. Its texts last until its query moves on. */
typedef struct {
    int64_t id; /* 0 if there is none */
    RunStatus status;
    RunVersion version;
    const char *files, *settings;
    double time_limit;
    int64_t memory_limit_kb, peak_kb;
    bool trusted;
} FoundRun;

/* The seeds of an instance's runs, ascending. */
Query store_list_seeds(Store *store, int64_t instance);

Query store_find_run(Store *store, int64_t instance, int64_t key);
FoundRun next_found_run(Query *query);

/* Matching an experiment's stored runs with its plan. All start as unclaimed, the plan claims those
 * that it asks for, and at the end exactly the claimed ones count. */
cb_status store_begin_claims(Store *store, const char *experiment, int64_t *runs, cb_error *error);
cb_status store_claim_run(Store *store, int64_t id, cb_error *error);
cb_status store_end_claims(Store *store, const char *experiment, cb_error *error);

/* The unclaimed runs that can stand for `wanted`, the best first. They have its seed, and so its
 * algorithm, parameters, graph and repeat. Under another time limit a run will do if it ended by
 * itself within the new one, and was not told of the old. With `retries`, so will one that reached
 * a lower limit, as it is about to be replaced. */
Query store_find_unclaimed(Store *store, const RunRecord *wanted, bool retries);

/* Gives the run `run->id` the key, names, limits and trust of `run`. */
cb_status store_refile_run(Store *store, const RunRecord *run, cb_error *error);

/* Frees the run's key for another. It can still be found as unclaimed. */
cb_status store_unfile_run(Store *store, int64_t id, cb_error *error);
cb_status store_rename_instance(Store *store, const InstanceRecord *instance, cb_error *error);

/* Marks each instance whose runs do not count and whose name another has too, as after a file was
 * corrected. Views add a hash to its name. */
cb_status store_mark_superseded(Store *store, cb_error *error);

/* Deletes the experiment's runs that do not count, and the references and instances that only they
 * needed. */
cb_status store_prune(Store *store, const char *experiment, cb_error *error);

/* A problem, with its k, that has counted runs on an instance. */
typedef struct {
    cb_problem problem;
    int64_t k;
    int64_t first_run;
} Question;

/* Lists those with no proved optimum. */
cb_status store_list_unsolved(Store *store, int64_t instance, Arena *arena, Question **unsolved,
                              size_t *count, cb_error *error);

/* Bit s is set if the instance has a run of status s, with the algorithm and params of `like`, that
 * higher limits than those of `like` would not have helped. */
cb_status store_find_attempts(Store *store, const RunRecord *like, unsigned *statuses,
                              cb_error *error);

/* Appends `text` to `out`, with its paths rewritten. */
typedef void (*PathRewriter)(const void *context, const char *text, Text *out);

/* Changes `store`, which must be a private copy, and writes it to the new file `path`. The file has
 * no trace of the former paths, hosts or user. */
cb_status store_save_anonymous(Store *store, PathRewriter rewrite, const void *context,
                               const char *path, cb_error *error);

#endif
