/* Every command is first started for one graph. If it greets as a lasting one, it is started again
 * with pipes, and then takes graph after graph. docs/commands.md has both protocols. */
#include "experiments/workers/external.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <unistd.h>

#include "core/io/text/input.h"
#include "core/system/scratch.h"
#include "core/util/clock.h"
#include "core/util/random.h"
#include "experiments/workers/command.h"
#include "experiments/workers/conversation.h"

enum {
    /* A command is stopped once it prints more than a generous log and a long line for each vertex,
     * so that an endless loop cannot fill the disk. */
    OUTPUT_ALLOWANCE = 64 << 20,
    OUTPUT_PER_VERTEX = 64,
    GREETING_WINDOW = 1 << 16, /* of output: room for any library's banner before a greeting */
    QUOTED_BYTES = 400         /* of its stderr: the end of a traceback, and within a cb_error */
};

/* A stated objective may be off by this share, as one added up in floating point is. */
static const double OBJECTIVE_TOLERANCE = 1e-6;

/* Few programs take longer to start, so a greeting that is later is probably held in a buffer. */
static const double PATIENT_SECONDS = 5;

/* Checking an answer */

/* The graph as a command sees it, with the vertices 1..n. */
static cb_status unpack_unlabelled(const Attempt *attempt, cb_graph *graph, cb_error *error) {
    TRY(instance_graph(&attempt->instance, graph, error));
    free(graph->labels);
    graph->labels = NULL;
    return CB_OK;
}

static cb_status check_solution(const Job *job, const cb_graph *graph, Answer *answer,
                                cb_result *result, cb_error *error) {
    cb_problem problem = job->algorithm->problem;
    int64_t k = job->max_colors > 0 ? job->max_colors : cb_params_int(&job->params, "k");
    TRY(cb_verify(graph, problem, k, result->colors, &result->objective, error));
    if (job->max_colors > 0) /* an oracle's bound is not used */
        return CB_OK;
    cb_claims *claims = &answer->claims;
    if (answer->says_optimal && !claims->has_bound) {
        claims->has_bound = true;
        claims->bound = result->objective;
    }
    double objective = in_file_units((double)result->objective, graph->weight_decimals);
    if (fabs(answer->objective - objective) > OBJECTIVE_TOLERANCE * objective)
        snprintf(answer->remark, sizeof answer->remark,
                 "ignored \"objective\": it is %.15g, but the solution has %.15g",
                 answer->objective, objective);
    return audit_claimed_bound(problem, claims, result->objective, graph->weight_decimals, error);
}

static cb_status check_no_solution(const Answer *answer, cb_result *result, cb_error *error) {
    result->colors = NULL;
    if (*answer->error)
        return FAIL(error, CB_ERR_SOLVER, "it gave up: %s", answer->error);
    result->outcome = answer->says_timeout ? CB_TIMEOUT : CB_SOLVED;
    return answer->says_timeout || answer->claims.has_bound
               ? CB_OK
               : FAIL(error, CB_ERR_CHECK, "its answer has neither \"colors\" nor \"bound\"");
}

/* Of a trace, only what the checked solution and the final claim bear out is kept. */
static void check_trace(cb_problem problem, const cb_result *result, Answer *answer) {
    if (answer->trace.count == 0)
        return;
    TracePoint last = answer->trace.points[answer->trace.count - 1];
    int64_t objective = result->colors ? result->objective : NO_VALUE;
    if (improves_objective(problem, last.objective, objective) ||
        (result->colors && improves_bound(problem, last.bound, objective))) {
        answer->trace.count = 0;
        snprintf(answer->remark, sizeof answer->remark,
                 "ignored \"trace\": it has an objective or a bound beyond that of the solution");
    } else if (!answer->claims.has_bound && last.bound != NO_VALUE) {
        answer->claims.has_bound = true;
        answer->claims.bound = last.bound;
    }
}

/* `status` is that of reading the answer, whose colours lie in the attempt's. */
static void judge(Attempt *attempt, const cb_graph *graph, Answer *answer, cb_status status) {
    Outcome *outcome = &attempt->shared->outcome;
    cb_result *result = &outcome->result;
    cb_error *error = &outcome->error;
    result->colors = attempt->shared->colors;
    if (status == CB_OK)
        status = answer->has_colors ? check_solution(&attempt->job, graph, answer, result, error)
                                    : check_no_solution(answer, result, error);
    if (status == CB_OK)
        check_trace(attempt->job.algorithm->problem, result, answer);
    if (status == CB_ERR_INPUT)
        status = error->status = CB_ERR_CHECK;
    result->claims = answer->claims;
    result->in_expectation = answer->in_expectation;
    outcome->uses_seed = answer->uses_seed || answer->in_expectation;
    outcome->counters = answer->counters;
    outcome->trace = answer->trace;
    attempt_answer(attempt, status);
    if (status == CB_OK && answer->has_colors && answer->says_timeout)
        error_format(error, CB_OK, "it says that it ran out of time");
    else if (status == CB_OK)
        error_format(error, CB_OK, "%s", answer->remark);
}

static void judge_json(Attempt *attempt, const cb_graph *graph, const char *json) {
    Answer answer;
    cb_error *error = &attempt->shared->outcome.error;
    cb_status status = answer_parse(json, graph, attempt->job.algorithm->problem,
                                    attempt->shared->colors, &answer, error);
    if (status != CB_OK)
        error_prefix(error, "in its answer: ");
    judge(attempt, graph, &answer, status);
}

/* Leaves `json` empty unless the file starts as an object does. */
static void read_if_json(const char *path, Text *json) {
    Input input;
    cb_error ignored;
    if (input_open(&input, path, NULL, &ignored) != CB_OK)
        return;
    bool is_object = *head_start(&input) == '{';
    for (const char *line; is_object && (line = input_line(&input));)
        text_printf(json, "%s\n", line);
    input_close(&input);
}

static void judge_file(Attempt *attempt, const cb_graph *graph, const char *path) {
    SCOPED(text_free) Text json = {0};
    read_if_json(path, &json);
    if (json.length > 0) {
        judge_json(attempt, graph, json.data);
        return;
    }
    Answer answer = EMPTY_ANSWER;
    answer.has_colors = true;
    judge(attempt, graph, &answer,
          cb_read_solution(path, graph, attempt->shared->colors, &attempt->shared->outcome.error));
}

/* A command times its trace itself. Unless it says otherwise, it has missed none of its time. */
static void end_trace(cb_problem problem, Outcome *outcome) {
    RunTrace *trace = &outcome->trace;
    const cb_result *result = &outcome->result;
    if (trace->count == 0)
        return;
    double claimed = isnan(result->claims.seconds) ? result->cpu_seconds : result->claims.seconds;
    trace_end(trace, problem, fmax(claimed, trace->points[trace->count - 1].seconds),
              (TracePoint){result->cpu_seconds, result->colors ? result->objective : NO_VALUE,
                           result->claims.has_bound ? result->claims.bound : NO_VALUE});
}

/* One start of a command */

typedef struct {
    Arena arena;
    Text folder; /* of its temporary files */
    const char *graph_path, *output_path;
    int outputs[2]; /* files for its standard output and error */
    ChildCommand command;
} Call;

#define NO_CALL ((Call){.outputs = {-1, -1}})

/* For a lasting command k comes with each request, as it would be stale from the second on. */
static cb_status call_open(Call *call, const Job *job, bool is_lasting, cb_error *error) {
    TRY(scratch_folder(&call->folder, error));
    Arena *arena = &call->arena;
    const char *folder = call->folder.data;
    call->graph_path = arena_printf(arena, "%s/graph.col", folder);
    call->output_path = arena_printf(arena, "%s/output", folder);
    call->outputs[0] = open(call->output_path, O_RDWR | O_CREAT, 0600);
    /* It appends, so that it can be emptied for each request. */
    call->outputs[1] =
        open(arena_printf(arena, "%s/messages", folder), O_RDWR | O_CREAT | O_APPEND, 0600);
    if (call->outputs[0] < 0 || call->outputs[1] < 0)
        return FAIL(error, CB_ERR_IO, "cannot write in %s: %s", folder, strerror(errno));
    Words words = command_words(job, call->graph_path, is_lasting, arena);
    call->command = (ChildCommand){words.items, job->folder, call->outputs[0], call->outputs[1]};
    return CB_OK;
}

static void call_close(Call *call) {
    for (size_t i = 0; i < COUNT_OF(call->outputs); i++)
        if (call->outputs[i] >= 0)
            close(call->outputs[i]);
    scratch_remove(&call->folder);
    arena_free(&call->arena);
    *call = NO_CALL;
}

static cb_status call_write_graph(const Call *call, const cb_graph *graph, cb_error *error) {
    FILE *file = fopen(call->graph_path, "w");
    cb_status status = file ? cb_write_graph(file, graph, "dimacs", error) : CB_OK;
    if ((!file || fclose(file) != 0) && status == CB_OK)
        return FAIL(error, CB_ERR_IO, "cannot write %s: %s", call->graph_path, strerror(errno));
    return status;
}

static void call_execute(void *call) {
    become_command(&((Call *)call)->command);
}

static int64_t most_output(const Attempt *attempt) {
    return OUTPUT_ALLOWANCE + (int64_t)OUTPUT_PER_VERTEX * attempt->n;
}

static Watch call_watch(const Call *call, const Attempt *attempt, Dialogue *dialogue) {
    const Limits *limits = &attempt->job.limits;
    return (Watch){.warn_after = limits->seconds,
                   .kill_after = limits->seconds + grace_seconds(attempt),
                   .memory_kb = limits->memory_kb,
                   .outputs = call->outputs,
                   .output_bytes = most_output(attempt),
                   .dialogue = dialogue};
}

/* The temporary folder's name differs from run to run, and means nothing afterwards. */
static void forget_folder(const Call *call, char *message) {
    size_t length = call->folder.length + 1;
    for (char *at; (at = strstr(message, call->folder.data)) && at[length - 1] == '/';)
        memmove(at, at + length, strlen(at + length) + 1);
}

/* Adds the end of what the command wrote to stderr, on one line. */
static void quote_messages(const Call *call, cb_error *error) {
    char tail[QUOTED_BYTES + 1] = {0};
    off_t size = lseek(call->outputs[1], 0, SEEK_END);
    ssize_t count =
        pread(call->outputs[1], tail, QUOTED_BYTES, size > QUOTED_BYTES ? size - QUOTED_BYTES : 0);
    while (count > 0 && (unsigned char)tail[count - 1] <= ' ')
        tail[--count] = '\0';
    for (ssize_t i = 0; i < count; i++)
        if (tail[i] < ' ' || tail[i] > '~')
            tail[i] = (unsigned char)tail[i] < ' ' ? ' ' : '?';
    size_t used = strlen(error->message);
    if (count > 0)
        snprintf(error->message + used, sizeof error->message - used, ": %s", tail);
}

static void show_messages(const Call *call) {
    char block[BUFSIZ];
    ssize_t count = 0;
    for (off_t at = 0; (count = pread(call->outputs[1], block, sizeof block, at)) > 0; at += count)
        fwrite(block, 1, (size_t)count, stderr);
}

/* As attempt_conclude, with the command's times and the end of its standard error. An answer that
 * came in the grace period stands. */
static void call_conclude(const Call *call, Attempt *attempt, Ending ending) {
    Outcome *outcome = &attempt->shared->outcome;
    if (ending.cause == ENDED_BY_TIME && attempt->shared->answered && outcome->status == RUN_OK) {
        outcome->status = RUN_TIMEOUT;
        ending.cause = ENDED_BY_ITSELF;
    }
    attempt_conclude(attempt, &ending);
    outcome->result.seconds = ending.wall_seconds;
    outcome->result.cpu_seconds = ending.cpu_seconds;
    end_trace(attempt->job.algorithm->problem, outcome);
    if (attempt->job.shows_messages && ending.cause != ENDED_BY_OUTPUT)
        show_messages(call);
    else if (outcome->status == RUN_CRASH)
        quote_messages(call, &outcome->error);
    forget_folder(call, outcome->error.message);
}

/* A command for one graph. One child writes the graph and another checks the output, so that the
 * command is forked from a small process, and its peak memory is its own. */

typedef struct {
    Attempt *attempt;
    Call call;
    Protocol protocol;
} SingleCall;

/* Nothing is freed in a step: its process ends at once. */
static void write_graph(void *context) {
    SingleCall *single = context;
    cb_error *error = &single->attempt->shared->outcome.error;
    cb_graph graph;
    cb_status status = unpack_unlabelled(single->attempt, &graph, error);
    attempt_answer(single->attempt,
                   status == CB_OK ? call_write_graph(&single->call, &graph, error) : status);
}

static void check_output(void *context) {
    SingleCall *single = context;
    cb_graph graph;
    cb_status status =
        unpack_unlabelled(single->attempt, &graph, &single->attempt->shared->outcome.error);
    if (status == CB_OK)
        judge_file(single->attempt, &graph, single->call.output_path);
    else
        attempt_answer(single->attempt, status);
}

static void run_step(SingleCall *single, void (*step)(void *context)) {
    attempt_begin(single->attempt);
    Ending ending = run_watched(step, single, &(Watch){INFINITY, INFINITY});
    attempt_conclude(single->attempt, &ending);
    single->attempt->shared->answered = true; /* or its failure is the answer */
}

static bool has_greeted(void *context) {
    SingleCall *single = context;
    static char head[GREETING_WINDOW];
    ssize_t count = pread(single->call.outputs[0], head, sizeof head, 0);
    single->protocol = find_greeting(head, count > 0 ? (size_t)count : 0);
    return single->protocol != ONE_GRAPH;
}

static Protocol run_single(SingleCall *single) {
    Attempt *attempt = single->attempt;
    Call *call = &single->call;
    attempt_begin(attempt);
    Watch watch = call_watch(call, attempt, &(Dialogue){{{-1}, {-1}}, has_greeted, single});
    Ending ending = run_watched(call_execute, call, &watch);
    if (single->protocol != ONE_GRAPH && ending.cause != ENDED_BY_RUNNER)
        return single->protocol;
    if ((ending.cause == ENDED_BY_ITSELF && ending.wait_status == 0) ||
        (ending.cause == ENDED_BY_TIME && lseek(call->outputs[0], 0, SEEK_END) > 0))
        run_step(single, check_output);
    call_conclude(call, attempt, ending);
    return ONE_GRAPH;
}

/* Answers the attempt, unless the command turns out to be a lasting one. */
static Protocol attempt_single(Attempt *attempt) {
    SingleCall single = {attempt, NO_CALL};
    Outcome *outcome = &attempt->shared->outcome;
    cb_error error = {0};
    if (call_open(&single.call, &attempt->job, false, &error) == CB_OK)
        run_step(&single, write_graph);
    else
        *outcome = failed_outcome(RUN_ERROR, &error);
    Protocol protocol = outcome->status == RUN_OK ? run_single(&single) : ONE_GRAPH;
    call_close(&single.call);
    return protocol;
}

/* A lasting command */

typedef struct {
    pid_t pid;      /* 0 when not running */
    uint64_t words; /* a hash of what it was started as */
    int64_t requests;
    Call call;
    Conversation conversation;
} Lasting;

/* It differs whenever the process might behave differently, as with another {seed}. */
static uint64_t hash_words(const Job *job) {
    SCOPED(arena_free) Arena arena = {0};
    Words words = command_words(job, "", true, &arena);
    uint64_t hash = job_identity(job);
    for (size_t i = 0; i < words.count; i++)
        hash = hash_text(hash, words.items[i]);
    return hash;
}

static void lasting_stop(Lasting *lasting) {
    if (lasting->pid != 0) {
        conversation_close(&lasting->conversation, true);
        watch_end(lasting->pid, &(Watch){.outputs = lasting->call.outputs}, &(Ending){0});
    }
    lasting->pid = 0;
    call_close(&lasting->call);
}

/* Carries on the dialogue that is set up. If it goes wrong or passes a limit, the process is ended.
 * What it used is measured here, as its rusage would cover its whole life. */
static Ending converse(Lasting *lasting, const Attempt *attempt) {
    Conversation *conversation = &lasting->conversation;
    Watch watch = call_watch(&lasting->call, attempt, &conversation->dialogue);
    bool measures = !attempt->job.unmeasured || watch.memory_kb > 0;
    double cpu_before = measures ? tree_usage(lasting->pid, true).cpu_seconds : NAN;
    Ending ending = watch_until_over(lasting->pid, clock_now(), &watch);
    TreeUsage usage = measures ? tree_usage(lasting->pid, false) : (TreeUsage){0};
    ending.peak_kb = usage.peak_kb > ending.peak_kb ? usage.peak_kb : ending.peak_kb;
    /* If a process has vanished with its count, the wall time stands in. */
    ending.cpu_seconds =
        usage.cpu_seconds < cpu_before ? ending.wall_seconds : usage.cpu_seconds - cpu_before;
    if (ending.cause != ENDED_BY_RUNNER && conversation->heard_bytes > conversation->most_bytes)
        ending.cause = ENDED_BY_OUTPUT;
    watch_blame(&watch, &ending);
    if (!ending.replied || ending.cause != ENDED_BY_ITSELF) {
        Ending last = {0};
        watch_end(lasting->pid, &watch, &last);
        ending.wait_status = last.wait_status;
        lasting->pid = 0;
    }
    return ending;
}

/* `awaited` is the line that it failed to print, or NULL. */
static void lasting_conclude(Lasting *lasting, Attempt *attempt, Ending ending,
                             const char *awaited) {
    Outcome *outcome = &attempt->shared->outcome;
    call_conclude(&lasting->call, attempt, ending);
    if (awaited && (outcome->status == RUN_CRASH || outcome->status == RUN_TIMEOUT))
        error_prefix(&outcome->error, "no line \"%s\" was printed and flushed: ", awaited);
    int messages = lasting->call.outputs[1];
    if (lasting->pid == 0)
        conversation_close(&lasting->conversation, false);
    if (lasting->pid == 0 || (lseek(messages, 0, SEEK_END) > 0 && ftruncate(messages, 0) != 0))
        lasting_stop(lasting);
}

static cb_status lasting_spawn(Lasting *lasting, const Job *job, cb_error *error) {
    Call *call = &lasting->call;
    TRY(call_open(call, job, true, error));
    TRY(conversation_open(&lasting->conversation, &call->command, error));
    pid_t pid = watch_start(call_execute, call, true);
    close(call->command.input);
    close(call->command.output);
    if (pid < 0) {
        conversation_close(&lasting->conversation, false);
        return FAIL(error, CB_ERR_IO, "cannot start a run: the system refuses another process");
    }
    lasting->pid = pid;
    lasting->requests = 0;
    return CB_OK;
}

/* If the command does not greet, that answers the attempt. */
static cb_status lasting_start(Lasting *lasting, Attempt *attempt, cb_error *error) {
    TRY(lasting_spawn(lasting, &attempt->job, error));
    conversation_await_greeting(&lasting->conversation, most_output(attempt));
    lasting->conversation.warn_at = clock_now() + PATIENT_SECONDS;
    Ending ending = converse(lasting, attempt);
    if (lasting->pid == 0)
        lasting_conclude(lasting, attempt, ending, "chordbench lasting");
    return CB_OK;
}

/* A failure is the harness's; any fault of the command is in the attempt's outcome. */
static cb_status lasting_ask(Lasting *lasting, Attempt *attempt, Protocol protocol,
                             cb_error *error) {
    SCOPED(cb_graph_free) cb_graph graph = {0};
    TRY(unpack_unlabelled(attempt, &graph, error));
    for (bool again = true; again;) {
        attempt_begin(attempt);
        if (lasting->pid == 0)
            TRY(lasting_start(lasting, attempt, error));
        if (lasting->pid == 0)
            break;
        const char *path = protocol == LASTING_FILES ? lasting->call.graph_path : NULL;
        if (path)
            TRY(call_write_graph(&lasting->call, &graph, error));
        conversation_ask(&lasting->conversation, ++lasting->requests, &attempt->job, &graph, path,
                         most_output(attempt));
        Ending ending = converse(lasting, attempt);
        const char *json = lasting->conversation.answer;
        if (json && (ending.cause == ENDED_BY_TIME || ending.cause == ENDED_BY_ITSELF))
            judge_json(attempt, &graph, json);
        lasting_conclude(lasting, attempt, ending, json ? NULL : "chordbench answer ID ...");
        /* If a process that had served before just quit, that is no fault of this graph. */
        again = !json && ending.cause == ENDED_BY_ITSELF && ending.wait_status == 0 &&
                lasting->requests > 1;
    }
    return CB_OK;
}

static void attempt_lasting(Attempt *attempt, Protocol protocol, Lasting *lasting) {
    uint64_t words = hash_words(&attempt->job);
    if (lasting->pid != 0 && (lasting->words != words || has_ended(lasting->pid)))
        lasting_stop(lasting);
    lasting->words = words;
    cb_error error = {0};
    if (lasting_ask(lasting, attempt, protocol, &error) != CB_OK) {
        attempt->shared->outcome = failed_outcome(run_status_of(error.status, CB_SOLVED), &error);
        lasting_stop(lasting);
    }
    attempt->shared->outcome.lasting = true;
}

/* The supervisor */

typedef struct {
    uint64_t identity; /* of a command with its parameters */
    Protocol protocol;
} KnownProtocol;

typedef struct {
    Lasting lasting;
    CpuSet cpus;
    Arena arena;
    KnownProtocol *known; /* of the commands that have greeted */
    size_t known_count;
} Supervision;

static Protocol known_protocol(const Supervision *state, uint64_t identity) {
    for (size_t i = 0; i < state->known_count; i++)
        if (state->known[i].identity == identity)
            return state->known[i].protocol;
    return ONE_GRAPH;
}

static void carry_out(Attempt *attempt, void *context) {
    Supervision *state = context;
    if (memcmp(&state->cpus, &attempt->job.cpus, sizeof state->cpus) != 0) {
        state->cpus = attempt->job.cpus;
        tree_pin(&state->cpus);
    }
    double start = clock_now();
    uint64_t identity = job_identity(&attempt->job);
    Protocol protocol = known_protocol(state, identity);
    if (protocol == ONE_GRAPH) {
        lasting_stop(&state->lasting);
        protocol = attempt_single(attempt);
        if (protocol == ONE_GRAPH)
            return;
        APPEND(&state->arena, state->known, state->known_count,
               (KnownProtocol){identity, protocol});
    }
    attempt_lasting(attempt, protocol, &state->lasting);
    Outcome *outcome = &attempt->shared->outcome;
    if (state->lasting.requests == 1 && !isnan(outcome->wall_seconds))
        outcome->start_up_seconds = clock_now() - start - outcome->wall_seconds;
}

static void serve(int socket) {
    Supervision state = {.lasting.call = NO_CALL};
    channel_serve(socket, carry_out, &state);
    lasting_stop(&state.lasting);
    arena_free(&state.arena);
}

cb_status supervisor_start(Supervisor *supervisor, cb_error *error) {
    return channel_start(supervisor, serve, error);
}

void supervisors_stop(Supervisor *supervisors, int count) {
    for (int i = 0; i < count; i++) /* so that they take their leave at the same time */
        if (supervisors[i].server.pid != 0)
            kill(supervisors[i].server.pid, SIGTERM);
    for (int i = 0; i < count; i++)
        server_stop(&supervisors[i].server);
}
