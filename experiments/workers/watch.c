/* Memory is limited by watching the resident size, which needs no privileges. A limit on address
 * space would count what threads and virtual machines only reserve, and would make a command fail
 * in a way that cannot be told from a crash. */
#define _GNU_SOURCE /* NOLINT(bugprone-reserved-identifier): for wait4 and ppoll */
#include "experiments/workers/watch.h"

#include <glob.h>
#include <sched.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/signalfd.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#include "core/util/clock.h"
#include "core/util/resources.h"
#include "core/util/sets.h"
#include "experiments/workers/process.h"

enum { PROC_PATH_SIZE = 64, LOOKS_AT_A_RUNNING_PROCESS = 20 };

/* The kernel walks every page to give a proportional size. Resting this many times as long as that
 * took keeps the watcher to a tenth of a core. */
static const double REST_PER_SAMPLE = 9;

typedef struct {
    int64_t limit_kb;
    int64_t last_kb;    /* the latest sum of proportional sizes */
    double next_sample; /* the earliest time for another */
} MemorySamples;

/* A file in a process's folder. Valid until the next call. */
static const char *proc_path(pid_t pid, const char *name) {
    static char path[PROC_PATH_SIZE];
    snprintf(path, sizeof path, "/proc/%d/%s", (int)pid, name);
    return path;
}

/* The size after `key` in such a file; 0 if there is none. */
static int64_t proc_kb(pid_t pid, const char *name, const char *key) {
    return (int64_t)fmax(0, kernel_number_after(proc_path(pid, "."), name, key));
}

/* Appends the children of each of the parent's threads. */
static void list_children(pid_t parent, Ints *pids) {
    SCOPED(globfree) glob_t lists = {0};
    glob(proc_path(parent, "task/*/children"), GLOB_NOSORT, NULL, &lists);
    for (size_t i = 0; i < lists.gl_pathc; i++) {
        FILE *file = fopen(lists.gl_pathv[i], "r");
        char word[CB_NUMBER_SIZE];
        while (file && fscanf(file, "%40s", word) == 1)
            ints_push(pids, (int32_t)strtol(word, NULL, 10));
        if (file)
            fclose(file);
    }
}

static int64_t resident_kb(pid_t pid) {
    double pages = fmax(0, kernel_number_at(proc_path(pid, "."), "statm", 1));
    return (int64_t)pages * (sysconf(_SC_PAGESIZE) / 1024);
}

/* Each page divided by the processes that map it. Where the kernel withholds this figure, as for a
 * setuid program, the whole resident size counts. */
static int64_t proportional_kb(pid_t pid) {
    int64_t kb = proc_kb(pid, "smaps_rollup", "Pss:");
    return kb > 0 ? kb : resident_kb(pid);
}

/* Processes are read one after another, so a sample counts a page twice if one of them forks or
 * exits meanwhile. Hence only what two samples in a row agree on is believed, and one that passes
 * the limit is checked without a rest. */
static int64_t sample_tree(MemorySamples *samples, const Ints *pids) {
    clock_t start = clock();
    int64_t kb = 0, previous = samples->last_kb;
    for (size_t i = 0; i < pids->count; i++)
        kb += proportional_kb(pids->items[i]);
    double cost = (double)(clock() - start) / CLOCKS_PER_SEC;
    samples->last_kb = kb;
    samples->next_sample = kb > samples->limit_kb ? 0 : clock_now() + REST_PER_SAMPLE * cost;
    return kb < previous ? kb : previous;
}

static Ints list_descendants(pid_t child) {
    Ints pids = {0};
    list_children(getpid(), &pids);
    if (pids.count == 0) /* the kernel was built without lists of children */
        ints_push(&pids, child);
    for (size_t i = 0; i < pids.count; i++)
        list_children(pids.items[i], &pids);
    return pids;
}

/* Whether the process is running, and the CPU time of the children that it has waited for. The
 * kernel gives that in clock ticks only. */
static bool read_stat(pid_t pid, double *reaped_seconds) {
    enum { STATE = 3, CUTIME = 16, CSTIME = 17 };
    char line[BUFSIZ];
    FILE *file = fopen(proc_path(pid, "stat"), "r");
    const char *at = file && fgets(line, sizeof line, file) ? strrchr(line, ')') : NULL;
    bool is_running = at && strncmp(at, ") R", strlen(") R")) == 0;
    *reaped_seconds = 0;
    for (int field = STATE; at && field <= CSTIME; field++)
        if ((at = strchr(at + 1, ' ')) && field >= CUTIME)
            *reaped_seconds += (double)strtoll(at, NULL, 10) / (double)sysconf(_SC_CLK_TCK);
    if (file)
        fclose(file);
    return is_running;
}

/* The clock of a process that runs on another core lags by up to a tick of the scheduler. One that
 * has just answered is about to sleep, so it is given a moment for that. */
static double cpu_seconds_of(pid_t pid) {
    double reaped = 0;
    for (int looks = 0; read_stat(pid, &reaped) && looks < LOOKS_AT_A_RUNNING_PROCESS; looks++)
        sched_yield();
    clockid_t clock;
    struct timespec used = {0};
    if (clock_getcpuclockid(pid, &clock) == 0)
        clock_gettime(clock, &used);
    return reaped + (double)used.tv_sec + 1e-9 * (double)used.tv_nsec;
}

TreeUsage tree_usage(pid_t child, bool resets_peaks) {
    SCOPED(ints_free) Ints pids = list_descendants(child);
    TreeUsage usage = {0};
    for (size_t i = 0; i < pids.count; i++) {
        if (resets_peaks)
            proc_write(proc_path(pids.items[i], "clear_refs"), "5"); /* see proc(5) */
        int64_t kb = resets_peaks ? 0 : proc_kb(pids.items[i], "status", "VmHWM:");
        usage.peak_kb = kb > usage.peak_kb ? kb : usage.peak_kb;
        usage.cpu_seconds += cpu_seconds_of(pids.items[i]);
    }
    return usage;
}

/* The resident memory of `child` and all else that descends from this process, with a page that
 * they share counted once. A call may see less than they hold, so keep the largest of many. */
static int64_t tree_resident_kb(MemorySamples *samples, pid_t child) {
    SCOPED(ints_free) Ints pids = list_descendants(child);
    int64_t largest = 0;
    for (size_t i = 0; i < pids.count; i++) {
        int64_t kb = resident_kb(pids.items[i]);
        largest = kb > largest ? kb : largest;
    }
    bool due = pids.count > 1 && clock_now() >= samples->next_sample;
    int64_t together = due ? sample_tree(samples, &pids) : 0;
    return together > largest ? together : largest;
}

void tree_pin(const CpuSet *cpus) {
    pin_thread(0, cpus);
    SCOPED(ints_free) Ints pids = list_descendants(getpid());
    for (size_t i = 0; i < pids.count; i++) {
        SCOPED(globfree) glob_t threads = {0};
        glob(proc_path(pids.items[i], "task/*"), GLOB_NOSORT, NULL, &threads);
        for (size_t t = 0; t < threads.gl_pathc; t++)
            pin_thread((pid_t)strtol(strrchr(threads.gl_pathv[t], '/') + 1, NULL, 10), cpus);
    }
}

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

void watch_init(void) {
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

/* A shell dies of SIGTERM at once, while the solver that it started still prints its solution. */
static bool all_have_ended(void) {
    SCOPED(ints_free) Ints children = {0};
    list_children(getpid(), &children);
    for (size_t i = 0; i < children.count; i++)
        if (!has_ended(children.items[i]))
            return false;
    return true;
}

/* Whether the child has replied or ended. What it wrote before it ended is still heard. */
static bool is_over(pid_t child, Dialogue *dialogue, Ending *ending) {
    bool ended = has_ended(child) && (ending->cause != ENDED_BY_TIME || all_have_ended());
    for (int turns = ended ? LAST_TURNS : 1; dialogue && !ending->replied && turns > 0; turns--)
        ending->replied = dialogue->take_turn(dialogue->context);
    return ended || ending->replied;
}

static bool passes_a_limit(pid_t child, const Watch *watch, MemorySamples *samples,
                           Ending *ending) {
    int64_t kb = 0;
    if (watch->memory_kb > 0)
        kb = watch->outputs ? tree_resident_kb(samples, child) : resident_kb(child);
    ending->peak_kb = kb > ending->peak_kb ? kb : ending->peak_kb;
    return kb > watch->memory_kb || prints_too_much(watch);
}

/* Returns when the child has replied, has ended, or should be killed. */
static void watch_child(pid_t child, double start, const Watch *watch, Ending *ending) {
    bool polls = watch->memory_kb > 0 || watch->outputs;
    double deadline = start + fmin(watch->warn_after, watch->kill_after);
    double next_look = polls ? start + WATCH_INTERVAL : INFINITY;
    MemorySamples samples = {.limit_kb = watch->memory_kb};
    for (;;) {
        if (sleep_for(fmin(deadline, next_look) - clock_now(),
                      watch->dialogue ? watch->dialogue->files : NULL) == SIGTERM) {
            ending->cause = ENDED_BY_RUNNER;
            return;
        }
        if (is_over(child, watch->dialogue, ending))
            return;
        if (clock_now() >= next_look) {
            if (passes_a_limit(child, watch, &samples, ending))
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

static double seconds_of(struct timeval time) {
    return (double)time.tv_sec + 1e-6 * (double)time.tv_usec;
}

/* Kills a child, and adds what it and the children that it waited for have used. */
static bool reap(pid_t child, int *wait_status, Ending *ending) {
    struct rusage usage = {0};
    if (kill(child, SIGKILL) != 0 || wait4(child, wait_status, 0, &usage) < 0)
        return false;
    ending->cpu_seconds += seconds_of(usage.ru_utime) + seconds_of(usage.ru_stime);
    ending->peak_kb = usage.ru_maxrss > ending->peak_kb ? usage.ru_maxrss : ending->peak_kb;
    return true;
}

/* The processes that the command did not wait for, daemons included. */
static void reap_orphans(Ending *ending) {
    siginfo_t info;
    for (bool more = true; more && waitid(P_ALL, 0, &info, WEXITED | WNOHANG | WNOWAIT) == 0;) {
        SCOPED(ints_free) Ints orphans = {0};
        list_children(getpid(), &orphans);
        more = false;
        for (size_t i = 0; i < orphans.count; i++)
            more |= reap(orphans.items[i], NULL, ending);
    }
}

pid_t watch_start(void (*work)(void *context), void *context, bool is_command) {
    pid_t child = fork_bound(SIGKILL);
    if (child >= 0 && is_command)
        setpgid(child, child); /* in both processes, as either may get there first */
    if (child == 0) {
        work(context);
        _exit(EXIT_SUCCESS);
    }
    return child;
}

Ending watch_until_over(pid_t child, double start, const Watch *watch) {
    Ending ending = {0};
    watch_child(child, start, watch, &ending);
    ending.wall_seconds = clock_now() - start;
    return ending;
}

void watch_end(pid_t child, const Watch *watch, Ending *ending) {
    if (watch->outputs)
        kill(-child, SIGKILL);
    reap(child, &ending->wait_status, ending);
    if (watch->outputs)
        reap_orphans(ending);
}

void watch_blame(const Watch *watch, Ending *ending) {
    if (ending->cause == ENDED_BY_RUNNER)
        return;
    if (watch->memory_kb > 0 && ending->peak_kb > watch->memory_kb)
        ending->cause = ENDED_BY_MEMORY;
    else if (prints_too_much(watch))
        ending->cause = ENDED_BY_OUTPUT;
}

Ending run_watched(void (*work)(void *context), void *context, const Watch *watch) {
    double start = clock_now();
    pid_t child = watch_start(work, context, watch->outputs);
    if (child < 0)
        return (Ending){.cause = NEVER_STARTED};
    Ending ending = watch_until_over(child, start, watch);
    watch_end(child, watch, &ending);
    watch_blame(watch, &ending);
    return ending;
}
