/* A request is a Request, then the packed graph unless the server holds it already. A reply is an
 * Outcome, then the colours if it has any. */
#define _GNU_SOURCE /* NOLINT(bugprone-reserved-identifier): for MAP_ANONYMOUS */
#include "experiments/workers/channel.h"

#include <assert.h>
#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/wait.h>

/* The grace period has a fixed part for starting and ending a process, a share of the limit because
 * solvers look at the clock only between steps, and time to unpack and check the graph at a
 * cautious 10 MB a second. */
static const double GRACE_SECONDS = 1, GRACE_SHARE = 0.1, GRACE_PER_BYTE = 1e-7;

double grace_seconds(const Attempt *attempt) {
    return GRACE_SECONDS + GRACE_SHARE * attempt->job.limits.seconds +
           GRACE_PER_BYTE * (double)attempt->instance.packed_size;
}

void attempt_begin(Attempt *attempt) {
    attempt->shared->answered = false;
    outcome_clear(&attempt->shared->outcome, RUN_ERROR);
}

void attempt_answer(Attempt *attempt, cb_status status) {
    Outcome *outcome = &attempt->shared->outcome;
    if (status == CB_OK)
        outcome->error = (cb_error){0};
    else
        *outcome = failed_outcome(RUN_ERROR, &outcome->error);
    outcome->status = run_status_of(status, outcome->result.outcome);
    if (outcome->result.colors && outcome->result.colors != attempt->shared->colors)
        memcpy(attempt->shared->colors, outcome->result.colors,
               (size_t)attempt->n * sizeof(int32_t));
    attempt->shared->answered = true;
}

static RunStatus explain(Attempt *attempt, const Ending *ending, cb_error *error) {
    const Limits *limits = &attempt->job.limits;
    switch (ending->cause) {
    case ENDED_BY_ITSELF:
        if (explain_death(ending->wait_status, attempt->oom_kills, error) != CB_ERR_MEMORY)
            return RUN_CRASH;
        attempt->oom_kills = oom_kill_count();
        return RUN_MEMORY;
    case ENDED_BY_TIME:
        error_format(error, CB_ERR_TIMEOUT, "killed at the time limit of %g s", limits->seconds);
        return RUN_TIMEOUT;
    case ENDED_BY_MEMORY:
        error_format(error, CB_ERR_MEMORY, "passed the memory limit of %" PRId64 " MiB",
                     limits->memory_kb / 1024);
        return RUN_MEMORY;
    case ENDED_BY_OUTPUT:
        error_format(error, CB_ERR_CHECK, "printed far more than any solution takes");
        return RUN_INVALID;
    case ENDED_BY_RUNNER:
        attempt->abandoned = true;
        return RUN_ERROR;
    default:
        error_format(error, CB_ERR_IO, "cannot start a run: %s", strerror(errno));
        return RUN_ERROR;
    }
}

void attempt_conclude(Attempt *attempt, const Ending *ending) {
    Outcome *outcome = &attempt->shared->outcome;
    if (ending->cause != ENDED_BY_ITSELF || !attempt->shared->answered) {
        cb_error cause = {0};
        RunStatus status = explain(attempt, ending, &cause);
        *outcome = failed_outcome(status, &cause);
        int signal = WIFSIGNALED(ending->wait_status) ? WTERMSIG(ending->wait_status) : 0;
        outcome->stopped = status == RUN_CRASH && (signal == SIGTERM || signal == SIGKILL);
        if (status == RUN_TIMEOUT) {
            outcome->result.seconds = ending->wall_seconds;
            outcome->result.cpu_seconds = ending->cpu_seconds;
        }
    }
    outcome->weight_decimals = attempt->instance.facts.weight_decimals;
    outcome->wall_seconds = ending->wall_seconds;
    outcome->cpu_seconds = ending->cpu_seconds;
    outcome->peak_kb = ending->peak_kb;
}

/* Sizes are rounded up to this, so that a series of small graphs reuses one mapping. */
enum { MAPPING_STEP = 1 << 16 };

typedef struct {
    Job job;
    InstanceRecord instance;
    bool is_held; /* the graph is the same as before, and does not follow */
} Request;

/* Unlike malloc's, this memory goes back to the system when a smaller graph follows. */
typedef struct {
    void *start;
    size_t size;
} Mapping;

/* A server's two. They are global so that a server forked from it can let go of its copies. */
static Mapping graph, answer;

static void release(Mapping *mapping) {
    if (mapping->size > 0)
        munmap(mapping->start, mapping->size);
    *mapping = (Mapping){0};
}

static void resize(Mapping *mapping, size_t size, int sharing) {
    size += MAPPING_STEP - size % MAPPING_STEP;
    if (size == mapping->size)
        return;
    release(mapping);
    *mapping =
        (Mapping){mmap(NULL, size, PROT_READ | PROT_WRITE, sharing | MAP_ANONYMOUS, -1, 0), size};
    if (mapping->start == MAP_FAILED)
        arena_exhausted();
}

void channel_serve(int socket, void (*carry_out)(Attempt *attempt, void *context), void *context) {
    watch_init();
    Attempt attempt = {.oom_kills = oom_kill_count()};
    release(&graph);
    release(&answer);
    Request request;
    while (await_readable(socket) && receive_all(socket, &request, sizeof request)) {
        size_t color_bytes = (size_t)request.instance.facts.n * sizeof(int32_t);
        resize(&graph, request.instance.packed_size, MAP_PRIVATE);
        resize(&answer, sizeof(SharedOutcome) + color_bytes, MAP_SHARED);
        if (!request.is_held && !receive_all(socket, graph.start, request.instance.packed_size))
            return;
        attempt.job = request.job;
        attempt.n = request.instance.facts.n;
        attempt.instance = request.instance;
        attempt.instance.packed = graph.start;
        attempt.shared = answer.start;
        carry_out(&attempt, context);
        const Outcome *outcome = &attempt.shared->outcome;
        if (attempt.abandoned ||
            !send_message(socket, outcome, sizeof *outcome, attempt.shared->colors,
                          outcome->result.colors ? color_bytes : 0))
            return;
    }
}

cb_status channel_start(Channel *channel, void (*serve)(int socket), cb_error *error) {
    if (channel->server.pid != 0)
        return CB_OK;
    *channel = (Channel){0};
    return server_start(&channel->server, serve, error);
}

void channel_send(Channel *channel, const Job *job, const InstanceRecord *instance) {
    assert(instance->facts.known && instance->packed);
    bool held = channel->holds_graph && channel->graph_hash == instance->facts.hash;
    Request request = {*job, *instance, held};
    channel->holds_graph = true;
    channel->graph_hash = instance->facts.hash;
    channel->n = instance->facts.n;
    /* If the other process has died, channel_finish finds out. */
    send_message(channel->server.socket, &request, sizeof request, instance->packed,
                 held ? 0 : instance->packed_size);
}

cb_status channel_finish(Channel *channel, Outcome *outcome, cb_error *error) {
    bool heard = receive_all(channel->server.socket, outcome, sizeof *outcome);
    if (heard && outcome->result.colors) {
        /* Not array_alloc, which fails once the run that asks its oracle is aborted. */
        outcome->result.colors = calloc((size_t)channel->n + 1, sizeof(int32_t));
        if (!outcome->result.colors)
            arena_exhausted();
        heard = receive_all(channel->server.socket, outcome->result.colors,
                            (size_t)channel->n * sizeof(int32_t));
        if (!heard)
            free(outcome->result.colors);
    }
    if (!heard) {
        cb_error cause = {0};
        cb_status death = server_lost(&channel->server, &cause);
        error_prefix(&cause, "its worker was stopped: ");
        *outcome = failed_outcome(death == CB_ERR_MEMORY ? RUN_MEMORY : RUN_CRASH, &cause);
        outcome->stopped = true;
    }
    if (outcome->error.status == CB_ERR_IO)
        return FAIL(error, CB_ERR_IO, "%s", outcome->error.message);
    return CB_OK;
}
