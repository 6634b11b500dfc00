/* Memory limits, progress reports and aborts. Runs are stopped from within, never by the clock. */
#include <string.h>

#include "core/task/algorithm.h"
#include "core/util/monitor.h"
#include "core/util/resources.h"
#include "tests/support/check.h"
#include "tests/support/families.h"
#include "tests/support/graphs.h"

enum { MIB = 1 << 20 };

typedef struct {
    cb_solver *solver;
    int cancel_at, reports;
    cb_progress last;
    cb_problem problem;
    int64_t optimum;
} Listener;

static void on_progress(void *context, const cb_progress *progress) {
    Listener *listener = context;
    int64_t sign = listener->problem == CB_MSC ? 1 : -1;
    assert_non_null(progress->phase);
    assert_true(progress->seconds >= listener->last.seconds);
    assert_true(!progress->has_objective || sign * progress->objective >= sign * listener->optimum);
    assert_true(!progress->has_bound || sign * progress->bound <= sign * listener->optimum);
    listener->last = *progress;
    if (++listener->reports == listener->cancel_at)
        cb_solver_cancel(listener->solver);
}

/* Returns how many of the runs were cut short. */
static int cancel_at_each_report(const cb_algorithm *algorithm, const cb_graph *graph) {
    cb_solver *solver = solver_of(algorithm->name);
    (void)cb_solver_set(solver, "polish", "on", NULL);
    (void)cb_solver_set(solver, "complete", "on", NULL);
    int64_t optimum = algorithm->problem == CB_MSC ? brute_msc(graph) : brute_mkcs(graph, 2);
    int stopped = 0;
    for (int at = 1; at == 1 || cb_solver_cancelled(solver); at++) {
        Listener listener = {solver, at, .problem = algorithm->problem, .optimum = optimum};
        cb_solver_clear_cancel(solver);
        cb_solver_set_progress(solver, on_progress, &listener);
        cb_result result;
        cb_status status = cb_solver_run(solver, graph, &result, NULL);
        assert_true(status == CB_OK || status == CB_ERR_NOT_CHORDAL || status == CB_ERR_INPUT);
        assert_true(listener.reports > 0);
        assert_true(result.outcome != CB_TIMEOUT || isnan(result.guarantee));
        stopped += result.outcome == CB_TIMEOUT;
        cb_result_free(&result);
    }
    cb_solver_free(solver);
    return stopped;
}

TEST(every_algorithm_reports_true_figures_and_can_be_cancelled_in_each_phase) {
    cb_graph graphs[] = {generate("split", "n=12", 1), generate("interval", "n=12", 2),
                         random_graph(3, 10, 0.5)};
    int stopped = 0;
    for (size_t g = 0; g < COUNT_OF(graphs); g++) {
        for (int32_t v = 0; v < graphs[g].n; v++) /* a figure in other units would show */
            graphs[g].weights[v] *= 1000;
        for (size_t i = 0; cb_algorithm_at(i); i++)
            stopped += cancel_at_each_report(cb_algorithm_at(i), &graphs[g]);
        cb_graph_free(&graphs[g]);
    }
    assert_true(stopped >= 40);
}

static cb_error failure_within(cb_solver *solver, const cb_graph *graph, int64_t room) {
    cb_result result;
    cb_error error;
    assert_ok(cb_solver_set_memory_limit(solver, (int64_t)resident_memory() + room, &error),
              &error);
    assert_int_equal(cb_solver_run(solver, graph, &result, &error), CB_ERR_MEMORY);
    assert_null(result.colors);
    cb_solver_free(solver);
    return error;
}

TEST(a_model_that_cannot_fit_is_refused_with_its_size_and_another_algorithm) {
    cb_graph clique = random_graph(1, 700, 1);
    cb_solver *solver = solver_of("msc-ilp");
    assert_int_equal(cb_solver_set(solver, "model", "plain", NULL), CB_OK);
    assert_int_equal(cb_solver_set_memory_limit(solver, -1, NULL), CB_ERR_INPUT);
    cb_error error = failure_within(solver, &clique, 64 * (int64_t)MIB);
    assert_non_null(strstr(error.message, "490000 columns, 1400 rows and 980000 entries"));
    assert_non_null(strstr(error.message, "msc-greedy"));
    cb_graph_free(&clique);
}

static cb_status take_a_gibibyte(Task *task, cb_result *result) {
    (void)result;
    void *block = array_alloc(1024, MIB);
    free(block);
    return block ? CB_OK : out_of_memory(task->error);
}

TEST(no_allocation_passes_the_limit) {
    cb_graph graph = graph_of(1, "", NULL);
    cb_algorithm greedy = {"greedy", .params = PARAMS(NULL), .run = take_a_gibibyte};
    cb_options options = {.memory_limit = (int64_t)resident_memory() + 512 * (int64_t)MIB};
    cb_result result;
    cb_error error;
    assert_int_equal(cb_solve(&greedy, &graph, NULL, &options, &result, &error), CB_ERR_MEMORY);
    assert_non_null(strstr(error.message, "more memory than its limit"));
    cb_graph_free(&graph);
}

/* Ignores its deadline and claims a false bound, but allocates as it goes. */
static cb_status overstay(Task *task, cb_result *result) {
    result_set_bound(result, INT64_MAX);
    for (int32_t v = 0; v < task->graph->n; v++)
        result->colors[v] = 1 + v % 2;
    for (void *block; (block = array_alloc(2, MIB));) {
        free(block);
        nanosleep(&(struct timespec){.tv_nsec = 10000000}, NULL);
    }
    return out_of_memory(task->error);
}

TEST(a_run_that_ignores_its_deadline_is_aborted_and_proves_nothing) {
    cb_graph graph = graph_of(1, "", NULL);
    cb_algorithm late = {"late", .params = PARAMS(NULL), .run = overstay};
    cb_result result;
    cb_error error;
    assert_ok(cb_solve(&late, &graph, NULL, &(cb_options){.time_limit = 1e-9}, &result, &error),
              &error);
    assert_true(result.outcome == CB_TIMEOUT && !result.colors && !result.has_bound);
    cb_graph_free(&graph);
}

static cb_status overstay_between_bounds(Task *task, cb_result *result) {
    task_show_bound(task, 5);
    cb_status status = overstay(task, result);
    task_show_bound(task, 6);
    return status;
}

TEST(an_aborted_anytime_algorithm_keeps_its_solution_and_its_earlier_bound) {
    cb_graph cycle = graph_of(4, "0-1 1-2 2-3 3-0", NULL);
    cb_algorithm late = *cb_algorithm_find("msc-ilp", NULL);
    late.run_on_any_graph = overstay_between_bounds;
    cb_result result;
    cb_error error;
    assert_ok(cb_solve(&late, &cycle, NULL, &(cb_options){.time_limit = 1e-9}, &result, &error),
              &error);
    assert_true(result.outcome == CB_TIMEOUT && result.objective == 6);
    assert_true(result.has_bound && result.bound == 5);
    cb_result_free(&result);
    cb_graph_free(&cycle);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_algorithm_reports_true_figures_and_can_be_cancelled_in_each_phase),
        cmocka_unit_test(a_model_that_cannot_fit_is_refused_with_its_size_and_another_algorithm),
        cmocka_unit_test(no_allocation_passes_the_limit),
        cmocka_unit_test(a_run_that_ignores_its_deadline_is_aborted_and_proves_nothing),
        cmocka_unit_test(an_aborted_anytime_algorithm_keeps_its_solution_and_its_earlier_bound),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
