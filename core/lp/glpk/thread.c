/* The thread on which a large call runs. */
#include <glpk.h>
#include <malloc.h>
#include <pthread.h>
#include <semaphore.h>
#include <setjmp.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>

#include "core/lp/glpk/call.h"
#include "core/util/clock.h"
#include "core/util/monitor.h"

/* How often the caller looks at the deadline: too short for a person to notice. */
enum { POLL_NANOSECONDS = 20000000, NANOSECONDS = 1000000000 };

/* The seconds that GLPK gets to stop by itself, which keeps the duals that it has reached. */
static const double GRACE_SECONDS = 0.25;

enum { OUTSIDE, INSIDE, ABANDONED };

/* The caller frees this, unless it abandons the thread, which then does. */
typedef struct {
    void (*body)(void *context);
    void *context;
    atomic_int state;
    atomic_bool cancelled;
    sem_t finished;
    jmp_buf on_abandoned;
} GlpkThread;

static _Thread_local GlpkThread *self;

static void release(GlpkThread *thread) {
    sem_destroy(&thread->finished);
    free(thread);
}

bool glpk_thread_set_inside(bool inside) {
    if (!self)
        return false;
    int previous = atomic_exchange(&self->state, inside ? INSIDE : OUTSIDE);
    if (previous == ABANDONED)
        longjmp(self->on_abandoned, 1);
    return previous == INSIDE;
}

static void *serve(void *context) {
    self = context;
    cancel_flag_watch(&self->cancelled);
    if (setjmp(self->on_abandoned) == 0) {
        self->body(self->context);
        sem_post(&self->finished);
    } else {
        glp_free_env();
        release(self);
        malloc_trim(0); /* or the pages would stay with this thread's arena */
        monitor_count_leftovers(-1);
    }
    return NULL;
}

/* The thread starts with all signals blocked, so that they still go to the program's own. */
static int start(GlpkThread *thread, pthread_t *id) {
    sigset_t all, before;
    sigfillset(&all);
    pthread_sigmask(SIG_SETMASK, &all, &before);
    int failure = pthread_create(id, NULL, serve, thread);
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    return failure;
}

static bool finishes_soon(GlpkThread *thread) {
    struct timespec until;
    clock_gettime(CLOCK_REALTIME, &until);
    until.tv_sec += (until.tv_nsec + POLL_NANOSECONDS) / NANOSECONDS;
    until.tv_nsec = (until.tv_nsec + POLL_NANOSECONDS) % NANOSECONDS;
    return sem_timedwait(&thread->finished, &until) == 0;
}

/* False if it abandons the thread. */
static bool await(GlpkThread *thread, double deadline) {
    double give_up = INFINITY;
    while (!finishes_soon(thread)) {
        atomic_store(&thread->cancelled, run_is_stopped());
        if (isinf(give_up) && deadline_passed(deadline))
            give_up = clock_now() + GRACE_SECONDS;
        int expected = INSIDE;
        if (clock_now() >= give_up &&
            atomic_compare_exchange_strong(&thread->state, &expected, ABANDONED))
            return false;
    }
    return true;
}

cb_status glpk_thread_run(void (*body)(void *context), void *context, double deadline,
                          cb_error *error) {
    GlpkThread *thread = malloc(sizeof *thread);
    if (!thread)
        return out_of_memory(error);
    *thread = (GlpkThread){body, context, OUTSIDE, run_is_stopped()};
    sem_init(&thread->finished, 0, 0);
    pthread_t id;
    int failure = start(thread, &id);
    if (failure != 0) {
        release(thread);
        return FAIL(error, CB_ERR_MEMORY, "cannot start a thread for GLPK: %s", strerror(failure));
    }
    if (!await(thread, deadline)) {
        monitor_count_leftovers(1);
        pthread_detach(id);
        return out_of_time(error); /* NOLINT(clang-analyzer-unix.Malloc): the thread frees it */
    }
    pthread_join(id, NULL);
    release(thread);
    return CB_OK;
}
