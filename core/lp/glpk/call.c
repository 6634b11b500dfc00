#include "core/lp/glpk/call.h"

#include <glpk.h>
#include <limits.h>
#include <malloc.h>
#include <pthread.h>
#include <semaphore.h>
#include <setjmp.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>

#include "core/util/c_locale.h"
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

/* GLPK's clock counts whole milliseconds. With this margin it never stops before ours does. */
enum { MARGIN_MILLISECONDS = 5 };

/* How often the simplex looks for a cancellation: too short for a person to notice, and long
 * enough that its progress lines cost nothing. */
enum { POLL_MILLISECONDS = 20 };

/* A hundredth of GLPK's default, since bounds are computed from these duals. */
static const double SIMPLEX_TOLERANCE = 1e-9;

/* A sound run takes a few pivots for each row or column. Past this many, GLPK is cycling. */
static const double BASE_PIVOTS = 1e4, PIVOTS_PER_VARIABLE = 50;

/* With fewer rows, columns and entries than this in all, no step of GLPK's takes long, and a thread
 * would add noticeably to the call. */
enum { LARGE_MODEL = 30000 };

/* Loading looks at the deadline after this many columns or entries: a millisecond or so. */
enum { LOADED_PER_POLL = 1 << 14 };

typedef struct {
    const Model *model;
    double deadline;
    GlpkWork work;
    void *context;
    cb_error *error;
    double room; /* the bytes that GLPK may take */
    cb_status status;
    jmp_buf on_error;
    char complaint[256]; /* the first line that GLPK printed on failing */
} GlpkCall;

/* Where a cancelled simplex jumps to; NULL while none runs on this thread. */
static _Thread_local jmp_buf *on_cancel;

const char *glpk_version(void) {
    return glp_version();
}

static int on_output(void *context, const char *text) {
    bool inside = glpk_thread_set_inside(false);
    GlpkCall *call = context;
    if (!glp_at_error() && on_cancel && run_is_stopped())
        longjmp(*on_cancel, 1);
    if (glp_at_error() && call->complaint[0] == '\0')
        snprintf(call->complaint, sizeof call->complaint, "%.*s", (int)strcspn(text, "\n"), text);
    glpk_thread_set_inside(inside);
    return 1; /* print nothing */
}

static void on_fatal_error(void *context) {
    glpk_thread_set_inside(false);
    on_cancel = NULL;
    longjmp(((GlpkCall *)context)->on_error, 1);
}

static int bound_type(double lower, double upper) {
    if (lower == upper)
        return GLP_FX;
    if (isfinite(lower))
        return isfinite(upper) ? GLP_DB : GLP_LO;
    return isfinite(upper) ? GLP_UP : GLP_FR;
}

/* A column with no history starts at its cheaper bound, which the dual simplex can work from. */
static int glpk_basis(BasisStatus status, bool prefers_upper) {
    if (status == BASIS_BASIC)
        return GLP_BS;
    return status == BASIS_AT_UPPER || (status == BASIS_UNKNOWN && prefers_upper) ? GLP_NU : GLP_NL;
}

/* Each returns false at the deadline. */
static bool load_columns(const Model *model, double deadline, glp_prob *problem) {
    for (int j = 0; j < model->column_count; j++) {
        if (j > 0 && j % LOADED_PER_POLL == 0 && deadline_passed(deadline))
            return false;
        glp_add_cols(problem, 1);
        const LpColumn *column = &model->columns[j];
        glp_set_col_bnds(problem, j + 1, bound_type(column->lower, column->upper), column->lower,
                         column->upper);
        glp_set_obj_coef(problem, j + 1, (double)column->cost);
        glp_set_col_stat(problem, j + 1, glpk_basis(column->basis, column->cost < 0));
    }
    return true;
}

static bool load_rows(const Model *model, double deadline, glp_prob *problem) {
    int *indices = glp_alloc(model->column_count + 1, sizeof *indices);
    double *values = glp_alloc(model->column_count + 1, sizeof *values);
    for (int r = 0, loaded = 0; r < model_row_count(model); r++) {
        if (loaded >= LOADED_PER_POLL && deadline_passed(deadline))
            return false;
        glp_add_rows(problem, 1);
        const LpRow *row = &model->rows[r];
        Slice columns = sets_at(&model->entries, r);
        for (int i = 0; i < columns.count; i++) {
            indices[i + 1] = columns.items[i] + 1;
            values[i + 1] = model_row_coefficients(model, r)[i];
        }
        loaded = loaded % LOADED_PER_POLL + columns.count + 1;
        glp_set_mat_row(problem, r + 1, columns.count, indices, values);
        glp_set_row_bnds(problem, r + 1, bound_type(row->lower, row->upper), row->lower,
                         row->upper);
        glp_set_row_stat(problem, r + 1, glpk_basis(row->basis, false));
    }
    glp_free(indices);
    glp_free(values);
    return true;
}

/* `call` lives in the caller, so that the jump leaves its contents defined. */
static cb_status run_guarded(GlpkCall *call) {
    if (setjmp(call->on_error) != 0) {
        if (strstr(call->complaint, "memory"))
            return FAIL(call->error, CB_ERR_MEMORY,
                        "GLPK ran out of memory on a model of %d columns, %d rows and %zu entries",
                        call->model->column_count, model_row_count(call->model),
                        call->model->entries.members.count);
        return FAIL(call->error, CB_ERR_SOLVER, "GLPK failed: %s", call->complaint);
    }
    glp_term_hook(on_output, call);
    glp_error_hook(on_fatal_error, call);
    if (call->room < 0x1p20 * INT_MAX)
        glp_mem_limit((int)fmax(1, call->room / 0x1p20));
    glp_prob *problem = glp_create_prob();
    if (!load_columns(call->model, call->deadline, problem) ||
        !load_rows(call->model, call->deadline, problem))
        return out_of_time(call->error);
    return call->work(problem, call->context, call->error);
}

/* GLPK keeps its problems, hooks and settings in one environment for each thread. This makes one,
 * runs the call, and frees it with all that it holds. False if the thread already has one. */
static bool run_in_new_environment(GlpkCall *call) {
    enum { CREATED, EXISTS }; /* the other answers of glp_init_env are failures to allocate */
    int answer = glp_init_env();
    if (answer == CREATED) {
        locale_t host = c_locale_enter();
        call->status = run_guarded(call);
        c_locale_leave(host);
        glpk_thread_set_inside(true);
        glp_free_env();
        glpk_thread_set_inside(false);
    } else if (answer != EXISTS) {
        call->status = out_of_memory(call->error);
    }
    return answer != EXISTS;
}

static void serve_call(void *context) {
    GlpkCall *call = context;
    if (!run_in_new_environment(call))
        call->status = FAIL(call->error, CB_ERR_SOLVER,
                            "GLPK is in use, and was built without thread-local storage");
}

/* An environment that exists is the host program's. GLPK cannot read hooks back, and recovers from
 * an error only by freeing everything, so sharing it is not safe. Such a host gets a thread even
 * for a small model. */
cb_status glpk_call(const Model *model, double deadline, GlpkWork work, void *context,
                    cb_error *error) {
    TRY(model->failed ? out_of_memory(error) : model_check_room_in_glpk(model, error));
    bool large = model->entries.members.count + (size_t)model->column_count +
                     (size_t)model_row_count(model) >=
                 LARGE_MODEL;
    GlpkCall call = {model, deadline, work, context, error, large ? memory_room() : INFINITY};
    if (large || !run_in_new_environment(&call))
        TRY(glpk_thread_run(serve_call, &call, deadline, error));
    return call.status;
}

int glpk_milliseconds(double deadline) {
    return (int)fmin(INT_MAX, MARGIN_MILLISECONDS + fmax(0, 1000 * (deadline - clock_now())));
}

static int run_simplex(glp_prob *problem, const glp_smcp *settings) {
    glpk_thread_set_inside(true);
    int code = glp_simplex(problem, settings);
    glpk_thread_set_inside(false);
    return code;
}

/* glp_simplex has no callback, so a cancellation jumps out of its progress output. The simplex
 * works on a copy of the problem, which is freed with the environment. */
static int cancellable_simplex(glp_prob *problem, glp_smcp *settings) {
    settings->msg_lev = GLP_MSG_ON;
    settings->out_frq = settings->out_dly = POLL_MILLISECONDS;
    jmp_buf cancelled;
    if (setjmp(cancelled) != 0) {
        on_cancel = NULL;
        return GLP_ETMLIM;
    }
    on_cancel = &cancelled;
    int code = run_simplex(problem, settings);
    on_cancel = NULL;
    return code;
}

cb_status glpk_run_simplex(glp_prob *problem, double deadline, cb_error *error) {
    glp_smcp settings;
    glp_init_smcp(&settings);
    settings.meth = GLP_DUALP;
    settings.r_test = GLP_RT_FLIP; /* the long-step ratio test, which suits bounded columns */
    settings.tol_bnd = settings.tol_dj = SIMPLEX_TOLERANCE;
    int code = 0, variables = glp_get_num_rows(problem) + glp_get_num_cols(problem);
    for (int attempt = 0; attempt < 2; attempt++) {
        settings.tm_lim = glpk_milliseconds(deadline);
        settings.it_lim = (int)fmin(INT_MAX, BASE_PIVOTS + PIVOTS_PER_VARIABLE * variables);
        settings.msg_lev = GLP_MSG_OFF;
        code = isfinite(deadline) ? cancellable_simplex(problem, &settings)
                                  : run_simplex(problem, &settings);
        if (code == GLP_ETMLIM)
            return out_of_time(error);
        int status = glp_get_status(problem);
        if (code == 0 && (status == GLP_OPT || status == GLP_NOFEAS))
            return CB_OK;
        glp_std_basis(problem);
        glp_init_smcp(&settings);
    }
    return FAIL(error, CB_ERR_SOLVER, "GLPK's simplex failed with code %d", code);
}
