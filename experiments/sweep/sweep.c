#include "experiments/sweep/sweep.h"

#include <poll.h>
#include <signal.h>
#include <stdlib.h>

#include "experiments/sweep/progress.h"
#include "experiments/sweep/run_writer.h"
#include "experiments/sweep/scheduler.h"

enum {
    TICK_MS = 100,      /* the longest wait before a due commit or progress line is noticed */
    SIGNAL_LAG_MS = 300 /* for a batch system to get from a child to this process */
};

static const int STOP_SIGNALS[] = {SIGINT, SIGTERM, SIGHUP};
static volatile sig_atomic_t stop_signal;

/* What one worker is doing. */
typedef struct {
    Assignment assignment;
    bool sent; /* if not, its run waits for cores */
} Slot;

typedef struct {
    WorkerGroup *group;
    Slot *slots;            /* one for each worker */
    struct pollfd *sockets; /* the same, then the loader's */
    int cores, busy_threads;
    Slot *waiting; /* nothing else starts before its run */
    Scheduler scheduler;
    RunWriter writer;
    Progress progress;
    bool ending; /* no more runs are started */
    cb_error *error;
} Sweep;

cb_status workers_start(WorkerGroup *group, int count, cb_error *error) {
    *group = (WorkerGroup){array_alloc(count, sizeof *group->workers), count};
    for (int i = 0; i < count; i++)
        TRY(worker_start(&group->workers[i], error));
    return CB_OK;
}

void workers_stop(WorkerGroup *group) {
    for (int i = 0; i < group->count; i++)
        worker_stop(&group->workers[i]);
    free(group->workers);
    *group = (WorkerGroup){0};
}

static void note_signal(int number) {
    stop_signal = number;
}

/* A second signal takes its usual course. Under nohup, SIGHUP stays ignored. */
static void catch_signals(struct sigaction *previous) {
    struct sigaction action = {.sa_handler = note_signal, .sa_flags = (int)SA_RESETHAND};
    for (size_t i = 0; i < COUNT_OF(STOP_SIGNALS); i++) {
        sigaction(STOP_SIGNALS[i], NULL, &previous[i]);
        if (STOP_SIGNALS[i] != SIGHUP || previous[i].sa_handler != SIG_IGN)
            sigaction(STOP_SIGNALS[i], &action, NULL);
    }
}

/* A batch system signals a job's processes one by one, so a child that died of a signal may only
 * have been the first. That is no crash, and must not be stored as one. */
static void await_own_signal(void) {
    if (!stop_signal)
        poll(NULL, 0, SIGNAL_LAG_MS);
}

static cb_status record(Sweep *sweep, Assignment *assignment, const Outcome *outcome) {
    int64_t id = 0;
    cb_status status = run_writer_add(&sweep->writer, assignment->loaded, &assignment->run, outcome,
                                      &id, sweep->error);
    progress_add(&sweep->progress, &assignment->loaded->instance, &assignment->run, outcome, id);
    scheduler_finish(assignment);
    return status;
}

static cb_status record_without_graph(Sweep *sweep, Assignment *assignment) {
    cb_error cause = assignment->loaded->failure;
    RunStatus status = cause.status == CB_ERR_MEMORY   ? RUN_MEMORY
                       : cause.status == CB_ERR_SOLVER ? RUN_CRASH
                                                       : RUN_ERROR;
    error_prefix(&cause, "the graph could not be made: ");
    Outcome outcome = failed_outcome(status, &cause);
    TRY(record(sweep, assignment, &outcome));
    return run_writer_tick(&sweep->writer, sweep->error);
}

/* Gives an idle worker a run, if there is one and there are cores for its threads. */
static cb_status start_run(Sweep *sweep, int worker) {
    Slot *slot = &sweep->slots[worker];
    Assignment *assignment = &slot->assignment;
    while (!slot->sent && !stop_signal && !sweep->ending &&
           (!sweep->waiting || sweep->waiting == slot)) {
        if (!assignment->source)
            TRY(scheduler_take(&sweep->scheduler, assignment));
        if (!assignment->source)
            break;
        if (!assignment->loaded->packed) {
            TRY(record_without_graph(sweep, assignment));
            continue;
        }
        Job *job = &assignment->run.job;
        slot->sent = sweep->busy_threads == 0 || sweep->busy_threads + job->threads <= sweep->cores;
        sweep->waiting = slot->sent ? NULL : slot;
        if (!slot->sent)
            break;
        sweep->busy_threads += job->threads;
        job->code = fingerprint_job(sweep->writer.plan->fingerprints, job).code;
        TRY(worker_send(&sweep->group->workers[worker], job, &assignment->loaded->instance.record,
                        sweep->error));
    }
    return CB_OK;
}

/* The worker gets its next run first, so that it works while this one is stored. */
static cb_status collect(Sweep *sweep, int worker) {
    Assignment ended = sweep->slots[worker].assignment;
    sweep->slots[worker].assignment.source = NULL;
    sweep->slots[worker].sent = false;
    sweep->busy_threads -= ended.run.job.threads;
    Outcome outcome;
    TRY(worker_finish(&sweep->group->workers[worker], &outcome, sweep->error));
    SCOPED(cb_result_free) cb_result result = outcome.result;
    if (outcome.stopped)
        await_own_signal();
    if (stop_signal && outcome.status >= RUN_CRASH)
        return CB_OK;
    cb_status started = start_run(sweep, worker);
    TRY(record(sweep, &ended, &outcome));
    return started;
}

static cb_status await_events(Sweep *sweep) {
    int count = sweep->group->count;
    for (int i = 0; i < count; i++)
        sweep->sockets[i] = (struct pollfd){
            sweep->slots[i].sent ? sweep->group->workers[i].server.socket : -1, POLLIN};
    sweep->sockets[count] = (struct pollfd){
        sweep->scheduler.loading ? sweep->scheduler.loader.server.socket : -1, POLLIN};
    poll(sweep->sockets, (nfds_t)count + 1, TICK_MS);
    if (sweep->sockets[count].revents) {
        TRY(scheduler_receive(&sweep->scheduler));
        if (sweep->scheduler.loader.server.pid == 0)
            await_own_signal();
    }
    for (int i = 0; i < count; i++)
        if (sweep->sockets[i].revents)
            TRY(collect(sweep, i));
    return CB_OK;
}

static cb_status run_all(Sweep *sweep) {
    while (!stop_signal) {
        if (sweep->waiting)
            TRY(start_run(sweep, (int)(sweep->waiting - sweep->slots)));
        for (int i = 0; i < sweep->group->count; i++)
            TRY(start_run(sweep, i));
        TRY(scheduler_look_ahead(&sweep->scheduler));
        TRY(run_writer_tick(&sweep->writer, sweep->error));
        if (scheduler_is_done(&sweep->scheduler))
            break;
        progress_tick(&sweep->progress);
        TRY(await_events(sweep));
    }
    return CB_OK;
}

/* When the sweep is cut short, stores the runs that have ended since the last poll. */
static void collect_last(Sweep *sweep) {
    cb_error ignored, *error = sweep->error;
    sweep->error = &ignored;
    sweep->ending = true;
    for (int i = 0; i < sweep->group->count; i++) {
        struct pollfd socket = {sweep->group->workers[i].server.socket, POLLIN};
        if (sweep->slots[i].sent && poll(&socket, 1, 0) > 0)
            collect(sweep, i);
    }
    sweep->error = error;
}

cb_status sweep_run(const Plan *plan, WorkerGroup *group, Store *store, LaunchRecord *launch,
                    Tally *tally, int *stopped_by, cb_error *error) {
    SCOPED(arena_free) Arena arena = {0};
    Sweep sweep = {.group = group,
                   .slots = arena_alloc(&arena, group->count, sizeof(Slot)),
                   .sockets = arena_alloc(&arena, group->count + 1, sizeof(struct pollfd)),
                   .cores = launch->cores > launch->jobs ? launch->cores : launch->jobs,
                   .scheduler = {{plan, store, error}},
                   .progress = progress_start(&plan->experiment, tally),
                   .error = error};
    struct sigaction previous[COUNT_OF(STOP_SIGNALS)];
    catch_signals(previous);
    store_stop_waiting_on(store, &stop_signal);
    cb_status status = run_writer_open(&sweep.writer, store, plan, launch, tally, error);
    if (status == CB_OK)
        status = run_all(&sweep);
    collect_last(&sweep);
    /* With max_n, the count before was a guess for families whose size is not their `n`. */
    if (status == CB_OK && !stop_signal)
        tally->runs.planned = tally_stored(tally);
    progress_clear(&sweep.progress);
    status = run_writer_close(&sweep.writer, status, error);
    store_stop_waiting_on(store, NULL);
    scheduler_free(&sweep.scheduler);
    for (size_t i = 0; i < COUNT_OF(STOP_SIGNALS); i++)
        sigaction(STOP_SIGNALS[i], &previous[i], NULL);
    *stopped_by = stop_signal;
    return status;
}
