#include "experiments/workers/keeper.h"

#include <signal.h>
#include <stdlib.h>
#include <string.h>

#include "core/solve/solve.h"
#include "core/util/clock.h"
#include "experiments/workers/external.h"
#include "experiments/workers/lasting.h"

enum { CANCEL_CHECK_MS = 50 }; /* between looks at whether the run is cancelled */

/* A command, with its parameters, that has greeted. */
typedef struct {
    uint64_t identity;
    Manner manner;
} Greeter;

typedef struct {
    Lasting lasting;
    Greeter *greeters;
    size_t count, capacity;
} Kept;

static Manner known_manner(const Kept *kept, uint64_t identity) {
    for (size_t i = 0; i < kept->count; i++)
        if (kept->greeters[i].identity == identity)
            return kept->greeters[i].manner;
    return ONE_GRAPH;
}

/* Every command is first started for one graph, so one that does not last sees nothing of this. */
static void carry_out(Attempt *attempt, void *context) {
    Kept *kept = context;
    uint64_t identity = job_identity(&attempt->job);
    Manner manner = known_manner(kept, identity);
    double start = clock_now();
    if (manner == ONE_GRAPH) {
        lasting_stop(&kept->lasting);
        manner = attempt_external(attempt);
        if (manner != ONE_GRAPH &&
            array_reserve(&kept->greeters, &kept->capacity, kept->count + 1, sizeof(Greeter)))
            kept->greeters[kept->count++] = (Greeter){identity, manner};
    }
    if (manner == ONE_GRAPH)
        return;
    attempt_lasting(attempt, manner, &kept->lasting);
    Outcome *outcome = &attempt->answer->outcome;
    if (kept->lasting.requests == 1 && !isnan(outcome->wall_seconds))
        outcome->start_up_seconds = clock_now() - start - outcome->wall_seconds;
}

static void serve(int socket) {
    Kept kept = {0};
    channel_serve(socket, carry_out, &kept);
    lasting_stop(&kept.lasting);
    free(kept.greeters);
}

cb_status keeper_start(Keeper *keeper, cb_error *error) {
    return channel_start(keeper, serve, error);
}

void keepers_stop(Keeper *keepers, int count) {
    for (int i = 0; i < count; i++) /* so that they take their leave at the same time */
        if (keepers[i].server.pid != 0)
            kill(keepers[i].server.pid, SIGTERM);
    for (int i = 0; i < count; i++)
        server_stop(&keepers[i].server);
}

static cb_status await_outcome(Keeper *keeper, Outcome *outcome, cb_error *error) {
    while (poll(&(struct pollfd){keeper->server.socket, POLLIN}, 1, CANCEL_CHECK_MS) <= 0)
        if (run_is_stopped()) {
            server_stop(&keeper->server);
            out_of_time(error);
            *outcome = failed_outcome(RUN_TIMEOUT, error);
            return CB_OK;
        }
    return channel_finish(keeper, outcome, error);
}

static cb_status run_command(const Job *job, const cb_graph *graph, Keeper *keeper,
                             Outcome *outcome) {
    Text packed = {0};
    InstanceRecord instance = {0};
    cb_error error;
    cb_status status = graph_pack(graph, &packed, &instance.facts, &error);
    if (status == CB_OK && keeper->server.pid == 0)
        status = FAIL(&error, CB_ERR_SOLVER, "its worker was stopped");
    instance.packed = packed.data;
    instance.packed_size = packed.length;
    if (status == CB_OK) {
        channel_send(keeper, job, &instance);
        status = await_outcome(keeper, outcome, &error);
    }
    text_free(&packed);
    if (status != CB_OK) {
        *outcome = failed_outcome(RUN_ERROR, &error);
        return status;
    }
    if (outcome->status == RUN_TIMEOUT)
        outcome->result.outcome = CB_TIMEOUT;
    return outcome->status <= RUN_TIMEOUT ? CB_OK : outcome->error.status;
}

/* The calls of a command as the oracle in one run. */
typedef struct {
    Job job;
    double most_seconds; /* for one call */
    Keeper *keeper;
    Outcome *run; /* gathers what they use */
} OracleCalls;

static void add_usage(Outcome *run, const Outcome *call) {
    run->start_up_seconds += call->start_up_seconds;
    run->oracle_cpu_seconds += call->cpu_seconds;
    run->peak_kb = call->peak_kb > run->peak_kb ? call->peak_kb : run->peak_kb;
    run->lasting |= call->lasting;
    run->stopped |= call->stopped;
    run->stated.uses_seed |= call->stated.uses_seed || call->stated.in_expectation;
    run->status = call->status;
}

static cb_status call_oracle(void *context, const cb_oracle_request *request, int32_t *colors,
                             cb_error *error) {
    OracleCalls *calls = context;
    Job *job = &calls->job;
    bool capped = calls->most_seconds > 0;
    job->limits.seconds = capped                    ? calls->most_seconds
                          : request->time_limit > 0 ? request->time_limit
                                                    : UNLIMITED_SECONDS;
    job->seed = request->seed;
    job->max_colors = request->max_colors;
    cb_params_set_int(&job->params, "k", request->k, NULL);
    Outcome call;
    cb_status status = run_command(job, request->graph, calls->keeper, &call);
    add_usage(calls->run, &call);
    if (status != CB_OK)
        return FAIL(error, status, "%s", call.error.message);
    if (call.status == RUN_TIMEOUT)
        status = FAIL(error, capped ? CB_ERR_SOLVER : CB_ERR_TIMEOUT,
                      "it passed the time limit of %g s", job->limits.seconds);
    else if (!call.result.colors)
        status = FAIL(error, CB_ERR_CHECK, "its answer has no colours");
    else
        memcpy(colors, call.result.colors, (size_t)request->graph->n * sizeof *colors);
    cb_result_free(&call.result);
    return status;
}

cb_status job_solve(const Job *job, const cb_graph *graph, Keeper *keeper, MonitorSettings settings,
                    Outcome *outcome) {
    if (job->command)
        return run_command(job, graph, keeper, outcome);
    *outcome = failed_outcome(RUN_OK, &(cb_error){0});
    OracleCalls calls = {job_of_command(job), job->oracle_seconds, keeper, outcome};
    cb_options options = {
        job->seed,        job->limits.seconds, job->threads, settings.memory_limit,
        settings.handler, settings.context,    call_oracle,  &calls};
    cb_status status =
        cb_solve(job->algorithm, graph, &job->params, &options, &outcome->result, &outcome->error);
    outcome->stated.claims = outcome->result.claims;
    outcome->result.seconds -= outcome->start_up_seconds;
    if (status == CB_OK || outcome->status != RUN_CRASH)
        outcome->status = run_status_of(status, outcome->result.outcome);
    return status;
}
