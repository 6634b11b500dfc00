#include "experiments/workers/process.h"

#include <errno.h>
#include <poll.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include "core/system/arena.h"
#include "core/util/resources.h"

/* Gives a new server its own process group, default signal handling and no file but its socket. */
static void detach_server(int socket) {
    static const int changed[] = {SIGINT, SIGTERM, SIGHUP};
    setpgid(0, 0);
    for (size_t i = 0; i < COUNT_OF(changed); i++)
        signal(changed[i], SIG_DFL);
    unblock_signals();
    signal(SIGTTOU, SIG_IGN); /* it may print warnings from outside the foreground */
    redirect_file(socket, FIRST_OWN_FILE);
    close_files_from(FIRST_OWN_FILE + 1);
    redirect_file(NO_FILE, STDIN_FILENO);
    proc_write("/proc/self/oom_score_adj", "1000"); /* the kernel kills a run before the sweep */
}

cb_status server_start(Server *server, void (*serve)(int socket), cb_error *error) {
    int ends[2];
    if (socketpair(AF_UNIX, SOCK_STREAM, 0, ends) != 0)
        return FAIL(error, CB_ERR_IO, "cannot start a worker: %s", strerror(errno));
    double oom_kills = oom_kill_count();
    signal(SIGCHLD, SIG_DFL); /* if it were ignored, no wait status would be kept */
    fflush(NULL);
    pid_t pid = fork_bound(SIGTERM);
    if (pid == 0) {
        detach_server(ends[1]);
        serve(FIRST_OWN_FILE);
        _exit(EXIT_SUCCESS);
    }
    int cause = errno;
    close(ends[1]);
    if (pid < 0) {
        close(ends[0]);
        return FAIL(error, CB_ERR_IO, "cannot start a worker: %s", strerror(cause));
    }
    *server = (Server){pid, ends[0], oom_kills};
    return CB_OK;
}

int server_stop(Server *server) {
    if (server->pid == 0)
        return 0;
    kill(server->pid, SIGTERM);
    close(server->socket);
    int status = child_wait(server->pid);
    *server = (Server){0};
    return status;
}

cb_status server_lost(Server *server, cb_error *error) {
    double oom_kills = server->oom_kills;
    return explain_death(server_stop(server), oom_kills, error);
}

bool send_message(int socket, const void *head, size_t head_size, const void *body,
                  size_t body_size) {
    struct iovec parts[] = {{(void *)head, head_size}, {(void *)body, body_size}};
    struct msghdr message = {.msg_iov = parts, .msg_iovlen = COUNT_OF(parts)};
    while (parts[0].iov_len + parts[1].iov_len > 0) {
        ssize_t count = sendmsg(socket, &message, MSG_NOSIGNAL);
        if (count < 0 && errno != EINTR)
            return false;
        for (struct iovec *part = parts; count > 0; part++) {
            size_t sent = (size_t)count < part->iov_len ? (size_t)count : part->iov_len;
            *part = (struct iovec){(char *)part->iov_base + sent, part->iov_len - sent};
            count -= (ssize_t)sent;
        }
    }
    return true;
}

bool receive_all(int socket, void *bytes, size_t size) {
    for (size_t done = 0; done < size;) {
        ssize_t count = read(socket, (char *)bytes + done, size - done);
        if (count == 0 || (count < 0 && errno != EINTR))
            return false;
        done += count > 0 ? (size_t)count : 0;
    }
    return true;
}

bool await_message(int socket, void *head, size_t size) {
    poll(&(struct pollfd){socket, POLLIN}, 1, -1);
    return receive_all(socket, head, size);
}

void proc_write(const char *path, const char *text) {
    FILE *file = fopen(path, "w");
    if (file) {
        fputs(text, file);
        fclose(file);
    }
}

double oom_kill_count(void) {
    return kernel_number_after("/proc", "vmstat", "oom_kill");
}

cb_status explain_death(int wait_status, double oom_kills, cb_error *error) {
    if (!WIFSIGNALED(wait_status))
        return FAIL(error, CB_ERR_SOLVER, "exited with status %d", WEXITSTATUS(wait_status));
    int cause = WTERMSIG(wait_status);
    if (cause == EXHAUSTION_SIGNAL)
        return out_of_memory(error);
    if (cause == SIGKILL && oom_kill_count() > oom_kills)
        return FAIL(error, CB_ERR_MEMORY, "killed by the system for want of memory");
    return FAIL(error, CB_ERR_SOLVER, "killed by signal %d (%s)", cause, strsignal(cause));
}
