/* One run, as a worker or keeper carries it out in child processes. */
#ifndef EXPERIMENTS_WORKERS_ATTEMPT_H
#define EXPERIMENTS_WORKERS_ATTEMPT_H

#include "experiments/workers/job.h"
#include "experiments/workers/process.h"
#include "experiments/workers/watch.h"

/* Memory that a child shares with its worker. */
typedef struct {
    bool answered; /* the child got to its end */
    Outcome outcome;
    int32_t colors[];
} SharedOutcome;

typedef struct {
    Job job;
    int32_t n;
    InstanceRecord instance; /* only what instance_graph and channel_send need */
    SharedOutcome *answer;
    int64_t oom_kills;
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

#endif
