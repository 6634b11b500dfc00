/* The lines that pass between the harness and a lasting command; see docs/commands.md. */
#ifndef EXPERIMENTS_WORKERS_CONVERSATION_H
#define EXPERIMENTS_WORKERS_CONVERSATION_H

#include "experiments/workers/channel.h"

/* How a command takes its graphs. It says so itself, by printing a greeting. */
typedef enum { ONE_GRAPH, LASTING_JSON, LASTING_FILES } Protocol;

/* That of the first greeting among these bytes. */
Protocol find_greeting(const char *bytes, size_t count);

typedef struct {
    Dialogue dialogue; /* its files are the two pipes */
    int input, output; /* this process's ends of the command's */
    Text request;
    size_t sent;
    Text heard;                  /* from the start of the line at hand */
    size_t searched;             /* how much of that is known to hold no line's end */
    int64_t heard_bytes;         /* since the last request */
    int64_t most_bytes;          /* listening stops beyond this */
    char marker[CB_NUMBER_SIZE]; /* what starts the answer; "" while the greeting is awaited */
    double warn_at;              /* when to say that the greeting is overdue; 0 for never */
    const char *answer;          /* once it has come; it lies in `heard` */
} Conversation;

/* Makes two pipes, and gives `command` their other ends, which the caller closes after starting it.
 * The conversation must not move. */
cb_status conversation_open(Conversation *conversation, ChildCommand *command, cb_error *error);

/* Closes the command's input, gives it a moment to end by itself, and frees everything. */
void conversation_close(Conversation *conversation, bool patiently);

/* Each sets up the dialogue: to await the greeting, or to send a request and await its answer.
 * `graph_path` is NULL unless the command reads files. */
void conversation_await_greeting(Conversation *conversation, int64_t most_bytes);
void conversation_ask(Conversation *conversation, int64_t id, const Job *job, const cb_graph *graph,
                      const char *graph_path, int64_t most_bytes);

#endif
