#define _GNU_SOURCE /* NOLINT(bugprone-reserved-identifier): for memmem */
#include "experiments/workers/call.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <unistd.h>

#include "core/system/scratch.h"
#include "experiments/workers/command.h"

enum {
    /* A command is stopped once it prints more than a generous log and a long line for each vertex,
     * so that an endless loop cannot fill the disk. */
    OUTPUT_ALLOWANCE = 64 << 20,
    OUTPUT_PER_VERTEX = 64,
    QUOTED_BYTES = 400 /* of its stderr: the end of a traceback, and within a cb_error */
};

Manner find_greeting(const char *bytes, size_t count) {
    static const struct {
        const char *line;
        Manner manner;
    } GREETINGS[] = {{"chordbench lasting\n", LASTING_JSON},
                     {"chordbench lasting\r\n", LASTING_JSON},
                     {"chordbench lasting files\n", LASTING_FILES},
                     {"chordbench lasting files\r\n", LASTING_FILES}};
    for (size_t i = 0; i < COUNT_OF(GREETINGS); i++)
        if (memmem(bytes, count, GREETINGS[i].line, strlen(GREETINGS[i].line)))
            return GREETINGS[i].manner;
    return ONE_GRAPH;
}

static const char *path_of(Call *call, const char *name) {
    Text path = {0};
    text_printf(&path, "%s/%s", text_string(&call->folder), name);
    return pool_take(&call->pool, &path);
}

cb_status call_open(Call *call, const Job *job, cb_error *error) {
    *call = (Call){.outputs = {-1, -1}};
    cb_status status = scratch_folder(&call->folder, error);
    if (status != CB_OK)
        return status;
    call->graph_path = path_of(call, "graph.col");
    call->output_path = path_of(call, "output");
    call->outputs[0] = open(call->output_path, O_RDWR | O_CREAT, 0600);
    call->outputs[1] = open(path_of(call, "messages"), O_RDWR | O_CREAT, 0600);
    if (call->outputs[0] < 0 || call->outputs[1] < 0)
        return FAIL(error, CB_ERR_IO, "cannot write in %s: %s", call->folder.data, strerror(errno));
    call->command = (ChildCommand){command_words(job, call->graph_path, &call->pool).items,
                                   job->folder, call->outputs[0], call->outputs[1]};
    return call->pool.failed ? out_of_memory(error) : CB_OK;
}

void call_close(Call *call) {
    for (size_t i = 0; i < COUNT_OF(call->outputs); i++)
        if (call->outputs[i] >= 0)
            close(call->outputs[i]);
    scratch_remove(&call->folder);
    pool_free(&call->pool);
}

cb_status call_write_graph(const Call *call, const cb_graph *graph, cb_error *error) {
    FILE *file = fopen(call->graph_path, "w");
    cb_status status = file ? cb_write_graph(file, graph, "dimacs", error) : CB_OK;
    if ((!file || fclose(file) != 0) && status == CB_OK)
        return FAIL(error, CB_ERR_IO, "cannot write %s: %s", call->graph_path, strerror(errno));
    return status;
}

void call_execute(void *call) {
    become_command(&((Call *)call)->command);
}

Watch call_watch(const Call *call, const Attempt *attempt) {
    const Limits *limits = &attempt->job.limits;
    return (Watch){.warn_after = limits->seconds,
                   .kill_after = limits->seconds + grace_seconds(attempt),
                   .memory_kb = limits->memory_kb,
                   .outputs = call->outputs,
                   .output_bytes = OUTPUT_ALLOWANCE + (int64_t)OUTPUT_PER_VERTEX * attempt->n};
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

void call_conclude(const Call *call, Attempt *attempt, const Ending *ending) {
    Outcome *outcome = &attempt->answer->outcome;
    attempt_conclude(attempt, ending);
    outcome->result.seconds = ending->wall_seconds;
    if (attempt->job.shows_messages && ending->cause != ENDED_BY_OUTPUT)
        show_messages(call);
    else if (outcome->status == RUN_CRASH)
        quote_messages(call, &outcome->error);
    forget_folder(call, outcome->error.message);
}
