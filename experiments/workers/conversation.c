#define _GNU_SOURCE /* NOLINT(bugprone-reserved-identifier): for memmem */
#include "experiments/workers/conversation.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <string.h>
#include <unistd.h>

#include "core/graph/graph.h"
#include "core/util/clock.h"
#include "core/util/params.h"

enum { PIPE_BYTES = 1 << 16 }; /* what a pipe holds on Linux */

/* Enough for an interpreter to close its files and exit, and too little to feel. */
static const double FAREWELL_SECONDS = 0.5;

Protocol find_greeting(const char *bytes, size_t count) {
    static const struct {
        const char *line;
        Protocol protocol;
    } GREETINGS[] = {{"chordbench lasting\n", LASTING_JSON},
                     {"chordbench lasting\r\n", LASTING_JSON},
                     {"chordbench lasting files\n", LASTING_FILES},
                     {"chordbench lasting files\r\n", LASTING_FILES}};
    for (size_t i = 0; i < COUNT_OF(GREETINGS); i++)
        if (memmem(bytes, count, GREETINGS[i].line, strlen(GREETINGS[i].line)))
            return GREETINGS[i].protocol;
    return ONE_GRAPH;
}

static void send_more(Conversation *conversation) {
    const Text *request = &conversation->request;
    size_t left = request->length - conversation->sent;
    ssize_t count =
        left > 0 ? write(conversation->input, request->data + conversation->sent, left) : 0;
    conversation->sent += count > 0 ? (size_t)count : 0;
    bool waits = conversation->sent < request->length && (count >= 0 || errno == EAGAIN);
    conversation->dialogue.files[1] = (struct pollfd){waits ? conversation->input : -1, POLLOUT};
}

/* Whether the line, with its end, is the awaited one. Anything may stand before the marker, such as
 * the dots of a progress bar. */
static bool is_awaited(Conversation *conversation, char *line, size_t length) {
    if (!*conversation->marker)
        return find_greeting(line, length) != ONE_GRAPH;
    line[length - 1] = '\0';
    const char *marker = strstr(line, conversation->marker);
    conversation->answer = marker ? marker + strlen(conversation->marker) : NULL;
    return marker;
}

/* Drops the whole lines that are not the awaited one. */
static bool search_lines(Conversation *conversation) {
    Text *heard = &conversation->heard;
    char *line = heard->data, *stop = heard->data + heard->length;
    char *from = line + conversation->searched;
    for (char *end; (end = memchr(from, '\n', (size_t)(stop - from))); from = line = end + 1)
        if (is_awaited(conversation, line, (size_t)(end + 1 - line)))
            return true;
    heard->length = conversation->searched = (size_t)(stop - line);
    if (line > heard->data)
        memmove(heard->data, line, heard->length + 1);
    return false;
}

static bool take_turn(void *context) {
    Conversation *conversation = context;
    send_more(conversation);
    if (conversation->warn_at > 0 && clock_now() > conversation->warn_at) {
        conversation->warn_at = 0;
        fputs("chordbench: still waiting for the line \"chordbench lasting\"; does the command "
              "flush its output?\n",
              stderr);
    }
    char block[PIPE_BYTES];
    ssize_t count = read(conversation->output, block, sizeof block);
    if (count == 0)
        conversation->dialogue.files[0].fd = -1;
    if (count <= 0)
        return false;
    for (char *zero = block; (zero = memchr(zero, '\0', (size_t)(block + count - zero)));)
        *zero = '?';
    conversation->heard_bytes += count;
    text_append_bytes(&conversation->heard, block, (size_t)count);
    return conversation->heard_bytes > conversation->most_bytes || search_lines(conversation);
}

cb_status conversation_open(Conversation *conversation, ChildCommand *command, cb_error *error) {
    int in[2] = {-1, -1}, out[2] = {-1, -1};
    if (pipe(in) != 0 || pipe(out) != 0) {
        error_format(error, CB_ERR_IO, "cannot start a run: %s", strerror(errno));
        for (int i = 0; i < 2 && in[i] >= 0; i++)
            close(in[i]);
        return CB_ERR_IO;
    }
    fcntl(in[1], F_SETFL, O_NONBLOCK);
    fcntl(out[0], F_SETFL, O_NONBLOCK);
    *conversation =
        (Conversation){{{{out[0], POLLIN}, {-1}}, take_turn, conversation}, in[1], out[0]};
    command->input = in[0];
    command->output = out[1];
    return CB_OK;
}

void conversation_close(Conversation *conversation, bool patiently) {
    close(conversation->input);
    char block[PIPE_BYTES];
    double end = clock_now() + (patiently ? FAREWELL_SECONDS : 0);
    for (double left; (left = end - clock_now()) > 0;)
        if (poll(&(struct pollfd){conversation->output, POLLIN}, 1, 1 + (int)(1000 * left)) > 0 &&
            read(conversation->output, block, sizeof block) == 0)
            break;
    close(conversation->output);
    text_free(&conversation->request);
    text_free(&conversation->heard);
}

void conversation_await_greeting(Conversation *conversation, int64_t most_bytes) {
    text_clear(&conversation->request);
    text_clear(&conversation->heard);
    conversation->sent = conversation->searched = 0;
    conversation->heard_bytes = 0;
    conversation->most_bytes = most_bytes;
    conversation->marker[0] = '\0';
    conversation->answer = NULL;
    conversation->warn_at = 0;
}

static void append_graph(const cb_graph *graph, Text *out) {
    char weight[CB_NUMBER_SIZE];
    const char *comma = "";
    text_printf(out, ",\"n\":%d,\"edges\":[", graph->n);
    for (int32_t v = 0; v < graph->n; v++) {
        Slice neighbors = graph_neighbors(graph, v);
        for (int32_t i = 0; i < neighbors.count; i++)
            if (v < neighbors.items[i]) {
                text_printf(out, "%s[%d,%d]", comma, v, neighbors.items[i]);
                comma = ",";
            }
    }
    text_append(out, "],\"weights\":[");
    for (int32_t v = 0; v < graph->n; v++) {
        text_append(out, v > 0 ? "," : "");
        text_append(out, cb_format_weight(graph->weights[v], graph->weight_decimals, weight));
    }
    text_append(out, "]");
}

static void append_params(const cb_params *params, Text *out) {
    char buffer[CB_NUMBER_SIZE];
    const char *comma = "";
    text_append(out, ",\"params\":{");
    for (size_t i = 0; params->table[i]; i++)
        if (strcmp(params->table[i]->name, "k") != 0) {
            text_append(out, comma);
            text_json_string(out, params->table[i]->name);
            text_append(out, ":");
            text_json_string(out, param_value_text(params->table[i], &params->values[i], buffer));
            comma = ",";
        }
    text_append(out, "}");
}

static void append_request(int64_t id, const Job *job, const cb_graph *graph, Text *out) {
    text_printf(out, "{\"id\":%" PRId64 ",\"seed\":%" PRIu64 ",\"k\":", id, job->seed);
    if (job->algorithm->problem == CB_MKCS)
        text_printf(out, "%" PRId64, cb_params_int(&job->params, "k"));
    else
        text_append(out, "null");
    text_append(out, ",\"time_limit\":");
    text_json_number(out, job->limits.seconds < UNLIMITED_SECONDS ? job->limits.seconds : NAN);
    text_printf(out, ",\"threads\":%d", job->threads > 1 ? job->threads : 1);
    append_params(&job->params, out);
    append_graph(graph, out);
    text_append(out, "}\n");
}

void conversation_ask(Conversation *conversation, int64_t id, const Job *job, const cb_graph *graph,
                      const char *graph_path, int64_t most_bytes) {
    char seconds[CB_NUMBER_SIZE];
    Text *request = &conversation->request;
    conversation_await_greeting(conversation, most_bytes);
    snprintf(conversation->marker, sizeof conversation->marker, "chordbench answer %" PRId64 " ",
             id);
    if (graph_path)
        text_printf(request, "%" PRId64 " %" PRIu64 " %" PRId64 " %s %s\n", id, job->seed,
                    cb_params_int(&job->params, "k"), format_real(job->limits.seconds, seconds),
                    graph_path);
    else
        append_request(id, job, graph, request);
    conversation->dialogue.files[1] = (struct pollfd){conversation->input, POLLOUT};
}
