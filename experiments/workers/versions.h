/* Which version of somebody's command a run is: a hash of the command and the files that it names.
 * A file other than code that changes while the sweep runs is taken for the command's output, such
 * as a log, and is left out from then on. So is any file that appears. */
#ifndef EXPERIMENTS_SWEEP_FINGERPRINT_H
#define EXPERIMENTS_SWEEP_FINGERPRINT_H

#include "core/util/intern.h"
#include "experiments/workers/job.h"

/* The files seen so far; each is read again only when it changes. Start from {0}. */
typedef struct {
    Interner paths;
    struct SeenFile *seen; /* by path */
    size_t capacity;
    Interner written; /* the names of the outputs */
} Fingerprints;

typedef struct {
    RunVersion version;
    uint64_t code; /* the hash of the code alone */
} Fingerprint;

/* The version that the job would have if it ran now; the job may be a built-in one. Appends the
 * names of the files to `names`, unless that is NULL. */
cb_status fingerprint_job(Fingerprints *all, const Job *job, Fingerprint *fingerprint, Text *names,
                          cb_error *error);

/* The database remembers the outputs from one launch to the next. */
cb_status fingerprints_load(Fingerprints *all, Store *store, const char *experiment,
                            cb_error *error);
cb_status fingerprints_save(const Fingerprints *all, Store *store, const char *experiment,
                            cb_error *error);

void fingerprints_free(Fingerprints *all);

#endif
