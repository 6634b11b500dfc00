/* The graphs of an experiment's files and commands. They are read once, before anything runs, so
 * that bad input shows at once and the sweep's size is known; they wait in a temporary file. */
#ifndef EXPERIMENTS_SWEEP_SPOOL_H
#define EXPERIMENTS_SWEEP_SPOOL_H

#include <sys/types.h>

#include "experiments/spec/experiment.h"
#include "results/store/packed.h"

/* One file or command, read in one way. */
typedef struct {
    size_t set;
    const char
        *name; /* the path as the experiment file gives it, or the command with its parameters */
    const char *command; /* as written; NULL for a file */
    uint64_t seed;       /* of a generator's call; else 0 */
    int64_t point;       /* of the set's grid */
    bool ambiguous;      /* the same name is also read in another way */
    off_t offset;        /* of its first SpoolHeader */
    int64_t count;
} Origin;

/* In the file it is followed by `size` bytes: the packed graph if facts.known, else a cb_error. */
typedef struct {
    GraphFacts facts;
    size_t size;
} SpoolHeader;

typedef struct {
    const char *file, *message;
} FileWarning;

/* Its arrays and strings belong to the experiment's arena. */
typedef struct {
    Origin *origins; /* in the order of the sets */
    size_t count;
    FileWarning *warnings;
    size_t warning_count;
    FILE *file;
} Spool;

/* Call spool_free whatever the outcome. */
cb_status spool_build(Experiment *experiment, cb_warning_handler warn, Spool *spool,
                      cb_error *error);
cb_status spool_read(const Spool *spool, off_t offset, void *bytes, size_t size, cb_error *error);
void spool_free(Spool *spool);

#endif
