/* Running one function in a child process, measured and within limits. */
#ifndef EXPERIMENTS_WORKERS_WATCH_H
#define EXPERIMENTS_WORKERS_WATCH_H

#include <poll.h>
#include <sys/types.h>

#include "core/system/cores.h"

/* Talking with a child while it is watched. */
typedef struct {
    struct pollfd files[2]; /* their events end a sleep; -1 for none */
    /* Called after each sleep, and must not block. True once the child has said enough. */
    bool (*take_turn)(void *context);
    void *context;
} Dialogue;

typedef struct {
    double warn_after, kill_after; /* seconds until SIGTERM and SIGKILL; INFINITY for never */
    int64_t memory_kb;             /* resident, with its descendants; 0 for no limit */
    const int *outputs;            /* for a command: its two output files. Else NULL. */
    int64_t output_bytes;          /* the most that either may hold */
    Dialogue *dialogue;            /* may be NULL */
} Watch;

typedef enum {
    ENDED_BY_ITSELF,
    ENDED_BY_TIME,
    ENDED_BY_MEMORY,
    ENDED_BY_OUTPUT,
    ENDED_BY_RUNNER, /* this process was told to stop */
    NEVER_STARTED    /* errno says why */
} Cause;

typedef struct {
    Cause cause;
    bool replied; /* the dialogue ended the watch, and the child may live on */
    int wait_status;
    double wall_seconds, cpu_seconds;
    int64_t peak_kb;
} Ending;

/* Call this once first. From then on SIGTERM is noticed only while watching or waiting. */
void watch_init(void);

/* Sleeps until the file can be read. False if this process is told to stop. */
bool await_readable(int file);

/* When it returns, the child and every process that it started are gone. */
Ending run_watched(void (*work)(void *context), void *context, const Watch *watch);

/* The steps of run_watched, for a child that is watched many times. A command gets a process group.
 * watch_start returns -1 on failure. */
pid_t watch_start(void (*work)(void *context), void *context, bool is_command);
Ending watch_until_over(pid_t child, double start, const Watch *watch);
void watch_end(pid_t child, const Watch *watch, Ending *ending);

/* Changes the cause if the peak memory or the output has passed its limit. */
void watch_blame(const Watch *watch, Ending *ending);

/* Leaves the child to be reaped, so that its id still names its process group. */
bool has_ended(pid_t child);

typedef struct {
    double cpu_seconds; /* so far, with that of the children that they have waited for */
    int64_t peak_kb;    /* of the largest one, since its peak was last reset */
} TreeUsage;

/* What `child` and all else that descends from this process have used. */
TreeUsage tree_usage(pid_t child, bool resets_peaks);

/* Moves this process and all that descends from it to those CPUs. */
void tree_pin(const CpuSet *cpus);

#endif
