#include "experiments/workers/worker.h"

#include <string.h>

#include "core/solve/algorithms.h"
#include "core/util/clock.h"

/* A new process spends tens of microseconds on page faults and cold caches, which is most of the
 * time of a tiny run. So a run is repeated while all its timings together are below this many
 * seconds, which also bounds what the repeats cost. */
static const double SHORT_TIME = 1e-3;

enum {
    MAX_TIMINGS = 3,
    CANCEL_CHECK_MS = 50, /* between looks at whether a run that awaits a command is cancelled */
    /* So many commands, each with its parameters, can stay alive in one worker. Any more share the
     * last supervisor, which bounds the memory that idle processes hold. */
    SUPERVISORS = 8
};

static cb_status ask_supervisor(const Job *job, const cb_graph *graph, Supervisor *supervisor,
                                Outcome *outcome, cb_error *error) {
    SCOPED(text_free) Text packed = {0};
    InstanceRecord instance = {0};
    TRY(graph_pack(graph, &packed, &instance.facts, error));
    if (supervisor->server.pid == 0)
        return FAIL(error, CB_ERR_SOLVER, "its worker was stopped");
    instance.packed = packed.data;
    instance.packed_size = packed.length;
    channel_send(supervisor, job, &instance);
    while (poll(&(struct pollfd){supervisor->server.socket, POLLIN}, 1, CANCEL_CHECK_MS) <= 0)
        if (run_is_stopped()) {
            server_stop(&supervisor->server);
            out_of_time(error);
            *outcome = failed_outcome(RUN_TIMEOUT, error);
            return CB_OK;
        }
    return channel_finish(supervisor, outcome, error);
}

static cb_status run_command(const Job *job, const cb_graph *graph, Supervisor *supervisor,
                             Outcome *outcome) {
    cb_error error;
    if (ask_supervisor(job, graph, supervisor, outcome, &error) != CB_OK)
        *outcome = failed_outcome(RUN_ERROR, &error);
    if (outcome->status == RUN_TIMEOUT)
        outcome->result.outcome = CB_TIMEOUT;
    return outcome->status <= RUN_TIMEOUT ? CB_OK : outcome->error.status;
}

/* The calls of a command as the oracle in one run. */
typedef struct {
    Job job;
    Supervisor *supervisor;
    Outcome *run; /* gathers what they use */
} OracleCalls;

static void add_usage(Outcome *run, const Outcome *call) {
    run->start_up_seconds += call->start_up_seconds;
    run->cpu_seconds += isnan(call->cpu_seconds) ? 0 : call->cpu_seconds;
    run->peak_kb = call->peak_kb > run->peak_kb ? call->peak_kb : run->peak_kb;
    run->lasting |= call->lasting;
    run->stopped |= call->stopped;
    run->uses_seed |= call->uses_seed;
    run->status = call->status;
}

static cb_status call_oracle(void *context, const cb_oracle_request *request, int32_t *colors,
                             cb_error *error) {
    OracleCalls *calls = context;
    Job *job = &calls->job;
    bool capped = job->oracle_seconds > 0;
    job->limits.seconds = capped                    ? job->oracle_seconds
                          : request->time_limit > 0 ? request->time_limit
                                                    : UNLIMITED_SECONDS;
    job->seed = request->seed;
    job->max_colors = request->max_colors;
    cb_params_set_int(&job->params, "k", request->k, NULL);
    Outcome call;
    cb_status status = run_command(job, request->graph, calls->supervisor, &call);
    SCOPED(cb_result_free) cb_result result = call.result;
    add_usage(calls->run, &call);
    if (status != CB_OK)
        return FAIL(error, status, "%s", call.error.message);
    if (call.status == RUN_TIMEOUT && !(capped && result.colors))
        return FAIL(error, capped ? CB_ERR_SOLVER : CB_ERR_TIMEOUT,
                    "it passed the time limit of %g s", job->limits.seconds);
    if (!result.colors)
        return FAIL(error, CB_ERR_CHECK, "its answer has no colours");
    memcpy(colors, result.colors, (size_t)request->graph->n * sizeof *colors);
    return CB_OK;
}

/* `options` has the handlers. Afterwards outcome->cpu_seconds and peak_kb are those of the oracle's
 * command alone. */
static cb_status solve_built_in(const Job *job, const cb_graph *graph, Supervisor *supervisor,
                                cb_options options, Outcome *outcome) {
    outcome_clear(outcome, RUN_OK);
    outcome->cpu_seconds = 0;
    options.seed = job->seed;
    options.time_limit = job->limits.seconds;
    options.threads = job->threads;
    options.memory_limit = 1024 * job->limits.memory_kb;
    options.oracle = call_oracle;
    options.oracle_context = &(OracleCalls){job_of_command(job), supervisor, outcome};
    cb_result *result = &outcome->result;
    cb_status status =
        cb_solve(job->algorithm, graph, &job->params, &options, result, &outcome->error);
    result->seconds -= outcome->start_up_seconds;
    result->cpu_seconds += outcome->cpu_seconds;
    if (status == CB_OK || outcome->status != RUN_CRASH) /* or else the oracle crashed */
        outcome->status = run_status_of(status, result->outcome);
    return status;
}

cb_status job_solve(const Job *job, const cb_graph *graph, Supervisor *supervisor,
                    cb_progress_handler on_progress, void *context, Outcome *outcome) {
    cb_options options = {.on_progress = on_progress, .progress_context = context};
    return job->command ? run_command(job, graph, supervisor, outcome)
                        : solve_built_in(job, graph, supervisor, options, outcome);
}

/* A run of a built-in algorithm, in a worker's child. */
typedef struct {
    Attempt *attempt;
    Supervisor *supervisor; /* NULL unless the oracle is a command */
} BuiltInRun;

static void note_improvement(void *context, const cb_progress *progress) {
    const Attempt *attempt = context;
    Outcome *outcome = &attempt->shared->outcome;
    trace_add(&outcome->trace, attempt->job.algorithm->problem,
              (TracePoint){progress->cpu_seconds + outcome->cpu_seconds,
                           progress->has_objective ? progress->objective : NO_VALUE,
                           progress->has_bound ? progress->bound : NO_VALUE});
}

/* Keeps the first result, with the least times. */
static void time_again(const BuiltInRun *run, const cb_graph *graph, Outcome *outcome) {
    cb_result *first = &outcome->result;
    Outcome again;
    for (double spent = first->cpu_seconds; spent < SHORT_TIME && outcome->timings < MAX_TIMINGS;) {
        if (solve_built_in(&run->attempt->job, graph, run->supervisor, (cb_options){0}, &again) !=
                CB_OK ||
            again.result.outcome != first->outcome)
            return;
        spent += again.result.cpu_seconds;
        first->seconds = fmin(first->seconds, again.result.seconds);
        first->cpu_seconds = fmin(first->cpu_seconds, again.result.cpu_seconds);
        outcome->timings++;
        cb_result_free(&again.result);
    }
}

static cb_status solve_timed(const BuiltInRun *run, Outcome *outcome) {
    const Job *job = &run->attempt->job;
    cb_result *result = &outcome->result;
    bool is_anytime = algorithm_has(job->algorithm, TRAIT_ANYTIME);
    cb_options options = {.on_improvement = is_anytime ? note_improvement : NULL,
                          .progress_context = run->attempt};
    cb_graph graph;
    TRY(instance_graph(&run->attempt->instance, &graph, &outcome->error));
    TRY(solve_built_in(job, &graph, run->supervisor, options, outcome));
    double traced_seconds = result->cpu_seconds;
    /* A command may remember its answers, so a run that called one is timed once. */
    const cb_detail *calls = cb_result_detail(result, "oracle_calls");
    if (result->outcome != CB_TIMEOUT && !(calls && calls->number > 0))
        time_again(run, &graph, outcome);
    /* A run that ends in the grace period keeps its solution, but has not met the limit. */
    if (result->seconds > job->limits.seconds)
        result->outcome = CB_TIMEOUT;
    if (is_anytime)
        trace_end(&outcome->trace, job->algorithm->problem, traced_seconds,
                  (TracePoint){result->cpu_seconds, result->colors ? result->objective : NO_VALUE,
                               result->has_bound ? result->bound : NO_VALUE});
    return CB_OK;
}

/* Nothing is freed: the process ends at once. */
static void solve_in_child(void *context) {
    const BuiltInRun *run = context;
    Attempt *attempt = run->attempt;
    Outcome *outcome = &attempt->shared->outcome;
    cb_status status = solve_timed(run, outcome);
    bool oracle_crashed = outcome->status == RUN_CRASH, stopped = outcome->stopped;
    attempt_answer(attempt, status);
    if (oracle_crashed) {
        outcome->status = RUN_CRASH;
        outcome->stopped = stopped;
    }
}

static void attempt_built_in(Attempt *attempt, Supervisor *supervisor) {
    const Limits *limits = &attempt->job.limits;
    Watch watch = {.warn_after = INFINITY,
                   .kill_after = limits->seconds + grace_seconds(attempt),
                   .memory_kb = limits->memory_kb};
    attempt_begin(attempt);
    Ending ending = run_watched(solve_in_child, &(BuiltInRun){attempt, supervisor}, &watch);
    const Outcome *oracle = &attempt->shared->outcome;
    ending.cpu_seconds += isnan(oracle->cpu_seconds) ? 0 : oracle->cpu_seconds;
    ending.peak_kb += oracle->peak_kb;
    attempt_conclude(attempt, &ending);
}

/* The run's own process talks to the supervisor, and may have been cut short in mid-call. */
static void attempt_with_oracle(Attempt *attempt, Supervisor *supervisor) {
    supervisor->holds_graph = false;
    attempt_built_in(attempt, supervisor);
    if (!run_finished(attempt->shared->outcome.status))
        server_stop(&supervisor->server);
}

static void attempt_command(Attempt *attempt, Supervisor *supervisor) {
    Outcome *outcome = &attempt->shared->outcome;
    cb_error error;
    channel_send(supervisor, &attempt->job, &attempt->instance);
    attempt->abandoned = !await_readable(supervisor->server.socket);
    if (attempt->abandoned)
        return;
    if (channel_finish(supervisor, outcome, &error) != CB_OK)
        *outcome = failed_outcome(RUN_ERROR, &error);
    if (outcome->result.colors)
        memcpy(attempt->shared->colors, outcome->result.colors,
               (size_t)attempt->n * sizeof(int32_t));
    free(outcome->result.colors);
}

typedef struct {
    Supervisor supervisors[SUPERVISORS];
    uint64_t identities[SUPERVISORS]; /* of their commands */
    int count;
    Cores cores;
    CpuSet cpus; /* where it is pinned */
} WorkerState;

static Supervisor *supervisor_for(WorkerState *state, const Job *job) {
    Job command = job_of_command(job);
    uint64_t identity = job_identity(&command);
    int i = 0;
    while (i < state->count && i + 1 < SUPERVISORS && state->identities[i] != identity)
        i++;
    state->count += i == state->count;
    state->identities[i] = identity;
    return &state->supervisors[i];
}

static void carry_out(Attempt *attempt, void *context) {
    WorkerState *state = context;
    Job *job = &attempt->job;
    job->cpus = cores_claim(&state->cores, job->threads > 1 ? job->threads : 1);
    if (memcmp(&state->cpus, &job->cpus, sizeof job->cpus) != 0) {
        state->cpus = job->cpus;
        pin_thread(0, &job->cpus);
    }
    Supervisor *supervisor = job_command(job) ? supervisor_for(state, job) : NULL;
    cb_error error;
    if (!supervisor)
        attempt_built_in(attempt, NULL);
    else if (supervisor_start(supervisor, &error) != CB_OK)
        attempt->shared->outcome = failed_outcome(RUN_ERROR, &error);
    else if (job->command)
        attempt_command(attempt, supervisor);
    else
        attempt_with_oracle(attempt, supervisor);
    cores_release(&state->cores);
}

static void serve(int socket) {
    WorkerState state = {0};
    cores_find(&state.cores);
    channel_serve(socket, carry_out, &state);
    supervisors_stop(state.supervisors, state.count);
}

cb_status worker_start(Worker *worker, cb_error *error) {
    return channel_start(worker, serve, error);
}

cb_status worker_send(Worker *worker, const Job *job, const InstanceRecord *instance,
                      cb_error *error) {
    TRY(worker_start(worker, error));
    channel_send(worker, job, instance);
    return CB_OK;
}

cb_status worker_finish(Worker *worker, Outcome *outcome, cb_error *error) {
    return channel_finish(worker, outcome, error);
}

void worker_stop(Worker *worker) {
    server_stop(&worker->server);
}
