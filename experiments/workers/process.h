/* The processes that serve a sweep, the messages between them, and why one died. */
#ifndef EXPERIMENTS_WORKERS_PROCESS_H
#define EXPERIMENTS_WORKERS_PROCESS_H

#include "core/system/child.h"
#include "core/util/error.h"

/* A forked copy of this process that answers on a socket. It shares no memory with its parent, but
 * a pointer to anything made before the fork means the same to both. */
typedef struct {
    pid_t pid; /* 0 when not running */
    int socket;
    double oom_kills; /* when it started */
} Server;

/* The server has a process group of its own, so Ctrl-C reaches only its parent. It gets SIGTERM
 * when that dies, and is first in line when the machine runs out of memory. */
cb_status server_start(Server *server, void (*serve)(int socket), cb_error *error);

/* Ends the server, if it runs, and returns its wait status. */
int server_stop(Server *server);

/* Ends a server that has stopped answering, and says why as explain_death does. */
cb_status server_lost(Server *server, cb_error *error);

/* Each is false if the other end has gone. A message goes in one piece, to wake its reader once. */
bool send_message(int socket, const void *head, size_t head_size, const void *body,
                  size_t body_size);

/* Sleeps until there is something to read. A bare read would also wake, in vain, each time that the
 * other end takes a message. */
bool await_message(int socket, void *head, size_t size);
bool receive_all(int socket, void *bytes, size_t size);

/* Sets something in /proc, if the system allows. */
void proc_write(const char *path, const char *text);

/* How many processes the kernel has killed for want of memory since it started. */
double oom_kill_count(void);

/* Says why a process ended without an answer: CB_ERR_MEMORY if the kernel killed it for want of
 * memory, judging by `oom_kills` from before it started, and CB_ERR_SOLVER for a crash. */
cb_status explain_death(int wait_status, double oom_kills, cb_error *error);

#endif
