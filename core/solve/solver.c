/* cb_solver: the settings of a solve behind a pointer, for callers that cancel or are not in C. */
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "core/mkcs/oracle.h"
#include "core/util/clock.h"
#include "core/util/invariant.h"
#include "core/util/memory.h"

static_assert(ATOMIC_BOOL_LOCK_FREE == 2, "a signal handler may only set a lock-free atomic");

struct cb_solver {
    const cb_algorithm *algorithm;
    cb_params params;
    cb_options options;
    Pool texts; /* the copies that `params` borrows */
    atomic_bool cancelled;
};

cb_status cb_solver_new(const char *algorithm, cb_solver **solver, cb_error *error) {
    *solver = NULL;
    const cb_algorithm *found = cb_algorithm_find(algorithm, error);
    if (!found)
        return CB_ERR_INPUT;
    cb_solver *made = calloc(1, sizeof *made);
    if (!made)
        return out_of_memory(error);
    made->algorithm = found;
    cb_params_init(&made->params, found->params);
    atomic_init(&made->cancelled, false);
    *solver = made;
    return CB_OK;
}

void cb_solver_free(cb_solver *solver) {
    if (solver)
        pool_free(&solver->texts);
    free(solver);
}

cb_params *cb_solver_params(cb_solver *solver) {
    return &solver->params;
}

cb_status cb_solver_set(cb_solver *solver, const char *name, const char *text, cb_error *error) {
    const cb_param *param = cb_param_find(solver->params.table, name);
    if (text && param && param->type == CB_TEXT) {
        size_t size = strlen(text) + 1;
        char *copy = pool_alloc(&solver->texts, (int64_t)size, 1);
        if (!copy)
            return out_of_memory(error);
        text = memcpy(copy, text, size);
    }
    bool had_own_oracle = oracle_supplied_as(&solver->params);
    TRY(cb_params_set(&solver->params, name, text, error));
    bool dropped_it = had_own_oracle && !oracle_supplied_as(&solver->params);
    return dropped_it ? cb_params_set_real(&solver->params, "oracle_rho", 0, error) : CB_OK;
}

void cb_solver_set_seed(cb_solver *solver, uint64_t seed) {
    solver->options.seed = seed;
}

cb_status cb_solver_set_time_limit(cb_solver *solver, double seconds, cb_error *error) {
    if (isnan(seconds) || seconds < 0)
        return FAIL(error, CB_ERR_INPUT, "the time limit must be 0 or more seconds, not %g",
                    seconds);
    solver->options.time_limit = seconds;
    return CB_OK;
}

cb_status cb_solver_set_threads(cb_solver *solver, int threads, cb_error *error) {
    if (threads < 1)
        return FAIL(error, CB_ERR_INPUT, "the number of threads must be 1 or more, not %d",
                    threads);
    solver->options.threads = threads;
    return CB_OK;
}

cb_status cb_solver_set_memory_limit(cb_solver *solver, int64_t bytes, cb_error *error) {
    if (bytes < 0)
        return FAIL(error, CB_ERR_INPUT, "the memory limit must be 0 or more bytes, not %" PRId64,
                    bytes);
    solver->options.memory_limit = bytes;
    return CB_OK;
}

void cb_solver_set_progress(cb_solver *solver, cb_progress_handler handler, void *context) {
    solver->options.on_progress = handler;
    solver->options.progress_context = context;
}

cb_status cb_solver_set_oracle(cb_solver *solver, cb_oracle oracle, void *context, double rho,
                               double gamma, cb_error *error) {
    if (!cb_param_find(solver->params.table, "oracle"))
        return FAIL(error, CB_ERR_INPUT, "%s calls no oracle", solver->algorithm->name);
    if (!oracle)
        return FAIL(error, CB_ERR_INPUT, "the oracle must not be NULL");
    cb_params params = solver->params;
    TRY(cb_params_set_real(&params, "oracle_rho", rho, error));
    TRY(cb_params_set_real(&params, "gamma", gamma, error));
    TRY(cb_params_set(&params, "oracle", "supplied function", error));
    solver->params = params;
    solver->options.oracle = oracle;
    solver->options.oracle_context = context;
    return CB_OK;
}

cb_status cb_solver_run(const cb_solver *solver, const cb_graph *graph, cb_result *result,
                        cb_error *error) {
    const atomic_bool *outer = cancel_flag_watch(&solver->cancelled);
    cb_status status =
        cb_solve(solver->algorithm, graph, &solver->params, &solver->options, result, error);
    cancel_flag_watch(outer);
    return status;
}

void cb_solver_cancel(cb_solver *solver) {
    atomic_store(&solver->cancelled, true);
}

bool cb_solver_cancelled(const cb_solver *solver) {
    return atomic_load(&solver->cancelled);
}

void cb_solver_clear_cancel(cb_solver *solver) {
    atomic_store(&solver->cancelled, false);
}
