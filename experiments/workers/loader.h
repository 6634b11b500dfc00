/* Generating and reading graphs in a process of their own, so that a huge one cannot take down the
 * sweep. */
#ifndef EXPERIMENTS_WORKERS_LOADER_H
#define EXPERIMENTS_WORKERS_LOADER_H

#include "experiments/workers/process.h"
#include "results/store/packed.h"

/* Start from {0}; end it with server_stop. */
typedef struct {
    Server server;
    cb_warning_handler warn; /* for files and commands; loader_receive calls it */
    void *context;
} Loader;

/* What to generate or read. The first request forks the loader, so whatever any request points to
 * must exist by then. */
typedef struct {
    const cb_family *family; /* or NULL, and then the command counts, or else the path */
    const char *path;        /* for a command, its name in messages */
    const char *command;     /* may be NULL */
    const char *folder;      /* where the path or command starts from */
    bool is_generator;       /* the command has placeholders to fill in */
    cb_params params;        /* the family's, or over a table that starts as cb_read_params does */
    uint64_t seed;
} LoadRequest;

cb_status loader_send(Loader *loader, const LoadRequest *request, cb_error *error);

/* Waits for a graph, which the caller frees. A family gives one; a file or command gives any
 * number, and then NULL. A failure is that of making the graph, and ends the request. */
cb_status loader_receive(Loader *loader, char **packed, size_t *size, GraphFacts *facts,
                         cb_error *error);

/* The loader's work, in this process. */
cb_status generate_packed(const cb_family *family, const cb_params *params, uint64_t seed,
                          Text *packed, GraphFacts *facts, cb_error *error);

/* For SCOPED. */
static inline void close_reader(cb_reader **reader) {
    cb_reader_close(*reader);
}

#endif
