#include "experiments/workers/loader.h"

#include <errno.h>
#include <math.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include "core/graph/cliques.h"
#include "core/util/clock.h"
#include "core/util/memory.h"
#include "core/util/output.h"
#include "experiments/workers/command.h"

/* The head of the loader's reply; `size` bytes of packed graph follow it. */
/* The literature's tables give each file's clique number, but no sweep should wait for a hard one.
 */
static const double CLIQUE_SECONDS = 0.2;

typedef struct {
    bool is_warning; /* then only the message counts, and another reply follows */
    cb_status status;
    cb_error error;
    GraphFacts facts;
    size_t size;
} LoadReply;

cb_status generate_packed(const cb_family *family, const cb_params *params, uint64_t seed,
                          Text *packed, GraphFacts *facts, cb_error *error) {
    SCOPED(cb_graph_free) cb_graph graph = {0};
    TRY(cb_generate(family, params, seed, &graph, error));
    return graph_pack(&graph, packed, facts, error);
}

static void send_reply(int socket, LoadReply *reply, Text *packed) {
    reply->size = reply->status == CB_OK ? packed->length : 0;
    if (!send_message(socket, reply, sizeof *reply, packed->data, reply->size))
        _exit(EXIT_FAILURE);
    text_free(packed);
}

static void send_warning(void *socket, const char *message) {
    LoadReply reply = {.is_warning = true};
    error_format(&reply.error, CB_OK, "%s", message);
    send_reply(*(int *)socket, &reply, &(Text){0});
}

static cb_status send_file(int socket, const LoadRequest *request, const char *path,
                           cb_error *error) {
    SCOPED(close_reader) cb_reader *reader = NULL;
    cb_params reading = request->params;
    reading.table = cb_read_params;
    TRY(cb_reader_open(path, &reading, send_warning, &socket, &reader, error));
    for (bool found = true;;) {
        SCOPED(cb_graph_free) cb_graph graph = {0};
        TRY(cb_reader_next(reader, &graph, &found, error));
        if (!found)
            return CB_OK;
        Text packed = {0};
        LoadReply reply = {0};
        TRY(graph_pack(&graph, &packed, &reply.facts, error));
        if (!reply.facts.chordal) /* a failure leaves it unknown */
            (void)clique_number(&graph, NULL, clock_now() + CLIQUE_SECONDS, &reply.facts.clique,
                                NULL);
        send_reply(socket, &reply, &packed);
    }
}

/* Starts the command with its output in a new pipe. */
static pid_t start_command(const LoadRequest *request, int *output) {
    int ends[2];
    if (pipe(ends) != 0)
        return -1;
    SCOPED(arena_free) Arena arena = {0};
    Words words = request->is_generator
                      ? generator_words(request->command, &request->params, &request->seed, &arena)
                      : split_command(request->command, &arena);
    ChildCommand command = {words.items, request->folder, ends[1], STDERR_FILENO};
    pid_t child = command_start(&command);
    close(ends[1]);
    if (child < 0)
        close(ends[0]);
    *output = ends[0];
    return child;
}

static cb_status send_command_output(int socket, const LoadRequest *request, cb_error *error) {
    int output = -1;
    pid_t child = start_command(request, &output);
    if (child < 0)
        return FAIL(error, CB_ERR_IO, "cannot start %s: %s", request->command, strerror(errno));
    redirect_file(output, STDIN_FILENO);
    close(output);
    cb_status status = send_file(socket, request, "-", error);
    redirect_file(NO_FILE, STDIN_FILENO);
    if (status != CB_OK)
        kill(child, SIGKILL);
    int ending = child_wait(child);
    if (ending != 0 && (status == CB_OK || WIFEXITED(ending))) {
        explain_death(ending, INFINITY, error);
        status = error->status = CB_ERR_INPUT;
    }
    if (status != CB_OK)
        error_prefix(error, "%s: ", request->path);
    return status;
}

static void serve(int socket) {
    LoadRequest request;
    while (await_message(socket, &request, sizeof request)) {
        Text packed = {0};
        LoadReply last = {0};
        if (request.family)
            last.status = generate_packed(request.family, &request.params, request.seed, &packed,
                                          &last.facts, &last.error);
        else if (chdir(request.folder) != 0)
            last.status = FAIL(&last.error, CB_ERR_IO, "%s: %s", request.folder, strerror(errno));
        else if (request.command)
            last.status = send_command_output(socket, &request, &last.error);
        else
            last.status = send_file(socket, &request, request.path, &last.error);
        send_reply(socket, &last, &packed);
    }
}

/* The loader opens the file, but it is this process that writes the outputs. */
static void protect_input(const char *folder, const char *name) {
    SCOPED(arena_free) Arena arena = {0};
    if (name)
        output_protect(*name == '/' ? name : arena_printf(&arena, "%s/%s", folder, name));
}

cb_status loader_send(Loader *loader, const LoadRequest *request, cb_error *error) {
    if (loader->server.pid == 0)
        TRY(server_start(&loader->server, serve, error));
    if (!request->family && !request->command) {
        protect_input(request->folder, request->path);
        protect_input(request->folder, cb_params_text(&request->params, "weights_file"));
    }
    /* If the loader has died, loader_receive finds out. */
    send_message(loader->server.socket, request, sizeof *request, NULL, 0);
    return CB_OK;
}

cb_status loader_receive(Loader *loader, char **packed, size_t *size, GraphFacts *facts,
                         cb_error *error) {
    *packed = NULL;
    LoadReply reply;
    do {
        if (!receive_all(loader->server.socket, &reply, sizeof reply))
            return server_lost(&loader->server, error);
        if (reply.is_warning)
            loader->warn(loader->context, reply.error.message);
    } while (reply.is_warning);
    if (reply.status != CB_OK)
        return FAIL(error, reply.status, "%s", reply.error.message);
    if (reply.size == 0)
        return CB_OK;
    char *bytes = malloc(reply.size);
    if (bytes && receive_all(loader->server.socket, bytes, reply.size)) {
        *packed = bytes;
        *size = reply.size;
        *facts = reply.facts;
        return CB_OK;
    }
    cb_status status = server_lost(&loader->server, error);
    status = bytes ? status : out_of_memory(error);
    free(bytes);
    return status;
}
