/* Handing jobs to another process and getting their outcomes: both ends of it. */
#ifndef EXPERIMENTS_WORKERS_CHANNEL_H
#define EXPERIMENTS_WORKERS_CHANNEL_H

#include "experiments/workers/job.h"
#include "experiments/workers/process.h"
#include "experiments/workers/watch.h"

/* The asking end. Start from {0}, and end it with server_stop. */
typedef struct {
    Server server;
    int64_t graph_hash; /* of the graph that it holds */
    int32_t n;
    bool holds_graph;
} Channel;

/* Forks the other process, unless it runs already. `serve` calls channel_serve. */
cb_status channel_start(Channel *channel, void (*serve)(int socket), cb_error *error);

/* Hands over a job. When the socket is readable, call channel_finish. */
void channel_send(Channel *channel, const Job *job, const InstanceRecord *instance);

/* Waits for the outcome. If the other process has died, that is a crash of the run. */
cb_status channel_finish(Channel *channel, Outcome *outcome, cb_error *error);

/* Memory that a child shares with its worker. */
typedef struct {
    bool answered; /* the child got to its end */
    Outcome outcome;
    int32_t colors[];
} SharedOutcome;

/* One run, as the answering end carries it out in child processes. */
typedef struct {
    Job job;
    int32_t n;
    InstanceRecord instance; /* of its pointers, only `packed` is valid */
    SharedOutcome *shared;
    double oom_kills;
    bool abandoned; /* the worker has been told to stop */
} Attempt;

/* Clears the answer. */
void attempt_begin(Attempt *attempt);

/* How long a run may take beyond its limit, to hand over what it has. */
double grace_seconds(const Attempt *attempt);

/* For a child: passes on the status of its work, and the colours of outcome.result. */
void attempt_answer(Attempt *attempt, cb_status status);

/* For the worker: turns an ending into the outcome, unless the child answered within its limits. */
void attempt_conclude(Attempt *attempt, const Ending *ending);

/* Has `carry_out` answer each job, until the asking end goes or this process is told to stop. */
void channel_serve(int socket, void (*carry_out)(Attempt *attempt, void *context), void *context);

#endif
