/* The library inside a program that has threads, signals and GLPK problems of its own. */
#include <float.h>
#include <pthread.h>
#include <signal.h>
#include <string.h>
#include <sys/time.h>

#include "core/lp/glpk/call.h"
#include "core/util/random.h"
#include "tests/support/check.h"
#include "tests/support/graphs.h"

enum { THREADS = 4, MAX_ALGORITHMS = 64 };

static cb_graph generated(const char *name, const char *settings) {
    const cb_family *family = cb_family_find(name, NULL);
    char words[SETTINGS_SIZE];
    cb_params params = params_of(family->params, settings, words);
    cb_graph graph;
    cb_error error;
    assert_ok(cb_generate(family, &params, 1, &graph, &error), &error);
    return graph;
}

/* A hash of the result, or 0 on failure. It asserts nothing, since cmocka is for one thread. */
static uint64_t run_and_hash(const cb_solver *solver, const cb_graph *graph, cb_outcome *outcome) {
    cb_result result;
    if (cb_solver_run(solver, graph, &result, NULL) != CB_OK)
        return 0;
    uint64_t hash = hash_number(result.outcome, (uint64_t)result.bound);
    for (int32_t v = 0; result.colors && v < graph->n; v++)
        hash = hash_number(hash, (uint64_t)result.colors[v]);
    *outcome = result.outcome;
    cb_result_free(&result);
    return hash;
}

typedef struct {
    const cb_graph *graph;
    cb_solver *const *solvers;
    uint64_t hashes[MAX_ALGORITHMS];
    bool left_an_environment;
} Round;

static void *run_all(void *context) {
    Round *round = context;
    cb_outcome outcome;
    for (size_t i = 0; round->solvers[i]; i++)
        round->hashes[i] = run_and_hash(round->solvers[i], round->graph, &outcome);
    round->left_an_environment = glp_free_env() == 0;
    return NULL;
}

TEST(threads_share_a_graph_and_solvers) {
    cb_graph graph = generated("interval", "n=20 weights=uniform:1:9");
    cb_solver *solvers[MAX_ALGORITHMS] = {NULL};
    for (size_t i = 0, count = 0; cb_algorithm_at(i); i++)
        if (takes_graph(cb_algorithm_at(i), &graph))
            solvers[count++] = solver_of(cb_algorithm_at(i)->name);
    Round alone = {&graph, solvers}, rounds[THREADS];
    pthread_t threads[THREADS];
    run_all(&alone);
    for (int t = 0; t < THREADS; t++) {
        rounds[t] = (Round){&graph, solvers};
        assert_int_equal(pthread_create(&threads[t], NULL, run_all, &rounds[t]), 0);
    }
    for (int t = 0; t < THREADS; t++)
        pthread_join(threads[t], NULL);
    for (int t = 0; t < THREADS; t++) {
        assert_memory_equal(rounds[t].hashes, alone.hashes, sizeof alone.hashes);
        assert_false(rounds[t].left_an_environment);
    }
    for (size_t i = 0; solvers[i]; i++) {
        assert_true(alone.hashes[i] != 0);
        cb_solver_free(solvers[i]);
    }
    cb_graph_free(&graph);
}

static void compare_cancelling_with_a_time_limit(cb_graph graph) {
    int stopped = 0;
    for (size_t i = 0; cb_algorithm_at(i); i++) {
        cb_solver *solver = solver_of(cb_algorithm_at(i)->name);
        cb_outcome outcome = CB_SOLVED;
        uint64_t whole = run_and_hash(solver, &graph, &outcome);
        cb_solver_cancel(solver);
        uint64_t cancelled = run_and_hash(solver, &graph, &outcome);
        stopped += outcome == CB_TIMEOUT;
        assert_true((cancelled != 0 || whole == 0) && cb_solver_cancelled(solver));
        cb_solver_clear_cancel(solver);
        assert_true(run_and_hash(solver, &graph, &outcome) == whole);
        assert_int_equal(cb_solver_set_time_limit(solver, 1e-300, NULL), CB_OK);
        assert_true(run_and_hash(solver, &graph, &outcome) == cancelled);
        cb_solver_free(solver);
    }
    assert_true(stopped >= 10);
    cb_graph_free(&graph);
}

TEST(every_algorithm_takes_a_cancellation_as_its_time_limit) {
    compare_cancelling_with_a_time_limit(generated("split", "n=14"));
    compare_cancelling_with_a_time_limit(generated("interval", "n=20 weights=uniform:1:9"));
}

static cb_solver *interrupted;

static void on_timer(int number) {
    (void)number;
    cb_solver_cancel(interrupted);
}

/* The ILP cannot prove an optimum of this graph, so only the signal ends the run. */
TEST(a_signal_handler_ends_a_search) {
    cb_graph graph = random_graph(1, 120, 0.5);
    interrupted = solver_of("msc-ilp");
    sigaction(SIGVTALRM, &(struct sigaction){.sa_handler = on_timer}, NULL);
    setitimer(ITIMER_VIRTUAL, &(struct itimerval){.it_value.tv_usec = 100000}, NULL);
    cb_outcome outcome = CB_SOLVED;
    assert_true(run_and_hash(interrupted, &graph, &outcome) != 0);
    assert_int_equal(outcome, CB_TIMEOUT);
    cb_solver_free(interrupted);
    cb_graph_free(&graph);
}

/* A packing LP that takes the simplex thousands of dense pivots. */
static Model long_model(void) {
    enum { SIZE = 6000, ROW_LENGTH = 30, STRIDE = SIZE / ROW_LENGTH };
    Model model = {0};
    Rng rng = rng_seeded(1);
    for (int j = 0; j < SIZE; j++)
        model_add_column(&model, -1 - rng_below(&rng, 1000));
    for (int r = 0; r < SIZE; r++) {
        for (int i = 0; i < ROW_LENGTH; i++)
            model_push(&model, i * STRIDE + rng_index(&rng, STRIDE), 1);
        model_close_row(&model, -INFINITY, 1);
    }
    return model;
}

static cb_status run_simplex(glp_prob *problem, void *context, cb_error *error) {
    (void)context;
    return glpk_run_simplex(problem, DBL_MAX, error);
}

TEST(a_cancellation_ends_a_simplex_on_either_thread) {
    Model model = long_model();
    atomic_bool cancelled = true;
    cancel_flag_watch(&cancelled);
    assert_int_equal(glpk_call(&model, DBL_MAX, run_simplex, NULL, NULL), CB_ERR_TIMEOUT);
    glp_init_env();
    assert_int_equal(glpk_call(&model, DBL_MAX, run_simplex, NULL, NULL), CB_ERR_TIMEOUT);
    glp_free_env();
    cancel_flag_watch(NULL);
    model_free(&model);
}

static int count_output(void *count, const char *text) {
    (void)text;
    return ++*(int *)count;
}

static jmp_buf host_recovery;

static void recover(void *context) {
    (void)context;
    longjmp(host_recovery, 1);
}

static cb_status misuse(glp_prob *problem, void *context, cb_error *error) {
    (void)context, (void)error;
    glp_add_rows(problem, -1);
    return CB_OK;
}

TEST(the_hosts_problems_and_hooks_outlive_a_solve_and_an_error) {
    static int outputs;
    glp_prob *own = glp_create_prob();
    glp_add_rows(own, 3);
    glp_term_hook(count_output, &outputs);
    glp_error_hook(recover, NULL);
    glp_term_out(GLP_OFF);

    cb_graph graph = generated("split", "n=14");
    cb_result result = solve_with("msc-ilp", &graph, "model=plain", 1);
    assert_true(result.outcome == CB_OPTIMAL && result.objective == brute_msc(&graph));
    cb_result_free(&result);
    cb_graph_free(&graph);
    assert_int_equal(glpk_call(&(Model){0}, INFINITY, misuse, NULL, NULL), CB_ERR_SOLVER);

    assert_int_equal(glp_get_num_rows(own), 3);
    assert_int_equal(glp_term_out(GLP_ON), GLP_OFF);
    glp_printf("the host speaks\n");
    assert_int_equal(outputs, 1);
    if (setjmp(host_recovery) == 0)
        misuse(own, NULL, NULL); /* aborts unless the host's hook is in place */
    glp_free_env();
}

TEST(a_solver_refuses_bad_settings) {
    cb_solver *solver = NULL;
    assert_int_equal(cb_solver_new("msc-lpp", &solver, NULL), CB_ERR_INPUT);
    assert_null(solver);
    solver = solver_of("msc-lp");
    assert_int_equal(cb_solver_set_time_limit(solver, NAN, NULL), CB_ERR_INPUT);
    assert_int_equal(cb_solver_set_threads(solver, 0, NULL), CB_ERR_INPUT);
    char oracle[] = "mkcs-dp";
    assert_int_equal(cb_solver_set(solver, "oracle", oracle, NULL), CB_OK);
    oracle[0] = '\0';
    assert_string_equal(cb_params_text(cb_solver_params(solver), "oracle"), "mkcs-dp");
    cb_solver_free(solver);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(threads_share_a_graph_and_solvers),
        cmocka_unit_test(every_algorithm_takes_a_cancellation_as_its_time_limit),
        cmocka_unit_test(a_signal_handler_ends_a_search),
        cmocka_unit_test(a_cancellation_ends_a_simplex_on_either_thread),
        cmocka_unit_test(the_hosts_problems_and_hooks_outlive_a_solve_and_an_error),
        cmocka_unit_test(a_solver_refuses_bad_settings),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
