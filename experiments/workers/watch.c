/* Memory is limited by watching the resident size, which needs no privileges. A limit on address
 * space would count what threads and virtual machines only reserve, and would make a command fail
 * in a way that cannot be told from a crash. */
#define _GNU_SOURCE /* NOLINT(bugprone-reserved-identifier): for wait4 and ppoll */
#include "experiments/workers/watch.h"

#include <signal.h>
#include <stdlib.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/signalfd.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#include "core/system/child.h"
#include "core/util/clock.h"
#include "experiments/workers/process_tree.h"

/* Seconds between looks at memory and output: too few for a run to get far past its limit. */
static const double WATCH_INTERVAL = 0.01;

/* A deadline may be infinite, and a timespec may not. */
static const double LONGEST_SLEEP = 3600;

/* A full pipe takes at most this many turns to read. */
enum { LAST_TURNS = 16 };

/* Readable while an awaited signal is pending. */
static int signal_file = -1;

static sigset_t awaited_signals(void) {
    sigset_t signals;
    sigemptyset(&signals);
    sigaddset(&signals, SIGCHLD);
    sigaddset(&signals, SIGTERM);
    return signals;
}

void supervisor_init(void) {
    sigset_t signals = awaited_signals();
    signal_file = signalfd(-1, &signals, SFD_CLOEXEC);
    sigaddset(&signals, SIGPIPE); /* from writing to a command that has died */
    sigprocmask(SIG_BLOCK, &signals, NULL);
    prctl(PR_SET_CHILD_SUBREAPER, 1); /* a command's orphans become this process's children */
    setrlimit(RLIMIT_CORE, &(struct rlimit){0, 0});
}

static bool prints_too_much(const Watch *watch) {
    struct stat file;
    for (int i = 0; watch->outputs && i < 2; i++)
        if (fstat(watch->outputs[i], &file) == 0 && file.st_size > watch->output_bytes)
            return true;
    return false;
}

/* The signal that came, or -1. An event on one of the two `files`, which may be NULL, also ends the
 * sleep. */
static int sleep_for(double seconds, struct pollfd *files) {
    sigset_t signals = awaited_signals();
    seconds = seconds < 0 ? 0 : seconds > LONGEST_SLEEP ? LONGEST_SLEEP : seconds;
    time_t whole = (time_t)seconds;
    struct timespec span = {whole, (long)((seconds - (double)whole) * 1e9)};
    if (!files)
        return sigtimedwait(&signals, NULL, &span);
    struct pollfd all[] = {files[0], files[1], {signal_file, POLLIN}};
    ppoll(all, COUNT_OF(all), &span, NULL);
    files[0].revents = all[0].revents;
    return all[2].revents ? sigtimedwait(&signals, NULL, &(struct timespec){0}) : -1;
}

bool await_readable(int file) {
    struct pollfd files[] = {{file, POLLIN}, {-1}};
    while (!files[0].revents)
        if (sleep_for(INFINITY, files) == SIGTERM)
            return false;
    return true;
}

bool has_ended(pid_t child) {
    siginfo_t info = {0};
    return waitid(P_PID, (id_t)child, &info, WEXITED | WNOHANG | WNOWAIT) != 0 || info.si_pid != 0;
}

/* Whether the child has replied or ended. What it wrote before it ended is still heard. */
static bool is_over(pid_t child, Dialogue *dialogue, Ending *ending) {
    bool ended = has_ended(child);
    for (int turns = ended ? LAST_TURNS : 1; dialogue && !ending->replied && turns > 0; turns--)
        ending->replied = dialogue->take_turn(dialogue->context);
    return ended || ending->replied;
}

static bool passes_a_limit(pid_t child, const Watch *watch, TreeMeter *meter, Ending *ending) {
    int64_t kb = 0;
    if (watch->memory_kb > 0)
        kb = watch->outputs ? tree_resident_kb(meter, child) : resident_kb(child);
    ending->peak_kb = kb > ending->peak_kb ? kb : ending->peak_kb;
    return kb > watch->memory_kb || prints_too_much(watch);
}

/* Returns when the child has replied, has ended, or should be killed. */
static void watch_child(pid_t child, double start, const Watch *watch, Ending *ending) {
    bool polls = watch->memory_kb > 0 || watch->outputs;
    double deadline = start + fmin(watch->warn_after, watch->kill_after);
    double next_look = polls ? start + WATCH_INTERVAL : INFINITY;
    TreeMeter meter = {.limit_kb = watch->memory_kb};
    for (;;) {
        if (sleep_for(fmin(deadline, next_look) - clock_now(),
                      watch->dialogue ? watch->dialogue->files : NULL) == SIGTERM) {
            ending->cause = ENDED_BY_RUNNER;
            return;
        }
        if (is_over(child, watch->dialogue, ending))
            return;
        if (clock_now() >= next_look) {
            if (passes_a_limit(child, watch, &meter, ending))
                return;
            next_look = clock_now() + WATCH_INTERVAL;
        }
        if (clock_now() < deadline)
            continue;
        ending->cause = ENDED_BY_TIME;
        if (deadline == start + watch->kill_after)
            return;
        kill(-child, SIGTERM);
        deadline = start + watch->kill_after;
    }
}

/* Kills the processes that left the command's process group, such as daemons. */
static void kill_orphans(void) {
    while (waitpid(-1, NULL, WNOHANG) >= 0) {
        Ints orphans = {0};
        list_children(getpid(), &orphans);
        size_t killed = 0;
        for (size_t i = 0; i < orphans.count; i++)
            if (kill(orphans.items[i], SIGKILL) == 0 && waitpid(orphans.items[i], NULL, 0) > 0)
                killed++;
        ints_free(&orphans);
        if (killed == 0)
            return;
    }
}

static double seconds_of(struct timeval time) {
    return (double)time.tv_sec + 1e-6 * (double)time.tv_usec;
}

pid_t supervise_start(void (*work)(void *context), void *context, bool is_command) {
    pid_t child = fork_bound(SIGKILL);
    if (child >= 0 && is_command)
        setpgid(child, child); /* in both processes, as either may get there first */
    if (child == 0) {
        work(context);
        _exit(EXIT_SUCCESS);
    }
    return child;
}

Ending supervise_watch(pid_t child, double start, const Watch *watch) {
    Ending ending = {0};
    watch_child(child, start, watch, &ending);
    ending.wall_seconds = clock_now() - start;
    return ending;
}

void supervise_end(pid_t child, const Watch *watch, Ending *ending) {
    if (watch->outputs)
        kill(-child, SIGKILL);
    kill(child, SIGKILL);
    struct rusage usage = {0};
    wait4(child, &ending->wait_status, 0, &usage);
    if (watch->outputs)
        kill_orphans();
    ending->cpu_seconds = seconds_of(usage.ru_utime) + seconds_of(usage.ru_stime);
    ending->peak_kb = usage.ru_maxrss > ending->peak_kb ? usage.ru_maxrss : ending->peak_kb;
}

void supervise_blame(const Watch *watch, Ending *ending) {
    if (ending->cause == ENDED_BY_RUNNER)
        return;
    if (watch->memory_kb > 0 && ending->peak_kb > watch->memory_kb)
        ending->cause = ENDED_BY_MEMORY;
    else if (prints_too_much(watch))
        ending->cause = ENDED_BY_OUTPUT;
}

Ending supervise(void (*work)(void *context), void *context, const Watch *watch) {
    double start = clock_now();
    pid_t child = supervise_start(work, context, watch->outputs);
    if (child < 0)
        return (Ending){.cause = NEVER_STARTED};
    Ending ending = supervise_watch(child, start, watch);
    supervise_end(child, watch, &ending);
    supervise_blame(watch, &ending);
    return ending;
}
