/* A caller's own oracle: what it is asked, how it is checked, and what the result then proves. */
#include <string.h>

#include "tests/support/check.h"
#include "tests/support/families.h"
#include "tests/support/graphs.h"

typedef enum { EXACT, EMPTY, ONE_COLOR, TOO_MANY_COLORS, LATE } Behaviour;

static cb_status answer(void *context, const cb_oracle_request *request, int32_t *colors,
                        cb_error *error) {
    Behaviour behaviour = *(Behaviour *)context;
    for (int32_t v = 0; v < request->graph->n; v++)
        colors[v] = behaviour == ONE_COLOR ? 1 : behaviour == TOO_MANY_COLORS ? v + 1 : 0;
    if (behaviour != EXACT)
        return behaviour == LATE ? CB_ERR_TIMEOUT : CB_OK;
    cb_solver *solver = solver_of("mkcs-ilp");
    cb_result result;
    assert_ok(cb_params_set_int(cb_solver_params(solver), "k", request->max_colors, error), error);
    assert_ok(cb_solver_run(solver, request->graph, &result, error), error);
    memcpy(colors, result.colors, (size_t)request->graph->n * sizeof *colors);
    cb_result_free(&result);
    cb_solver_free(solver);
    return CB_OK;
}

static cb_status solve(const char *name, const cb_graph *graph, Behaviour behaviour, double rho,
                       double gamma, cb_result *result, cb_error *error) {
    cb_solver *solver = solver_of(name);
    assert_ok(cb_solver_set_oracle(solver, answer, &behaviour, rho, gamma, error), error);
    cb_status status = cb_solver_run(solver, graph, result, error);
    cb_solver_free(solver);
    return status;
}

TEST(concat_keeps_its_guarantee_and_only_claims_it) {
    for (uint64_t seed = 0; seed < 20; seed++) {
        cb_graph graph = random_chordal(seed, 12);
        cb_result own, built_in = solve_with("msc-concat", &graph, "gamma=1.5", 0);
        cb_error error;
        assert_ok(solve("msc-concat", &graph, EXACT, 1, 1.5, &own, &error), &error);
        assert_true(isnan(own.guarantee) && !own.has_bound);
        assert_within(own.claims.guarantee, built_in.guarantee, 0);
        assert_true((double)own.objective <= built_in.guarantee * (double)brute_msc(&graph));
        cb_result_free(&own);
        cb_result_free(&built_in);
        cb_graph_free(&graph);
    }
}

TEST(the_bound_of_msc_lp_is_a_claim_exactly_if_the_oracle_was_called) {
    int called = 0, uncalled = 0;
    for (uint64_t seed = 0; seed < 12; seed++) {
        cb_graph graph = generate("split", seed % 2 ? "n=6" : "n=60 clique=8 max_degree=4", seed);
        cb_result own, built_in = solve_with("bound-lp-msc", &graph, "", 0);
        cb_error error;
        assert_ok(solve("msc-lp", &graph, EXACT, 1, 1, &own, &error), &error);
        bool asked = cb_result_detail(&own, "oracle_calls")->number > 0;
        ++*(asked ? &called : &uncalled);
        assert_true(isnan(own.guarantee) && own.has_bound != asked && isnan(own.lp_value) == asked);
        assert_true(!asked || own.outcome == CB_SOLVED);
        assert_within(asked ? (double)own.claims.bound : (double)own.bound, (double)built_in.bound,
                      0);
        cb_result_free(&own);
        cb_result_free(&built_in);
        cb_graph_free(&graph);
    }
    assert_true(called > 0 && uncalled > 0);
}

TEST(bad_answers_are_refused) {
    cb_graph graph = graph_of(4, "0-1 0-2 0-3 1-2 1-3 2-3", NULL);
    cb_result result;
    cb_error error;
    for (Behaviour bad = EMPTY; bad <= TOO_MANY_COLORS; bad++) {
        assert_int_equal(solve("msc-concat", &graph, bad, 0.5, 1, &result, &error), CB_ERR_CHECK);
        assert_non_null(strstr(error.message, bad == EMPTY ? "stated rho = 0.5" : "the oracle"));
    }
    assert_ok(solve("msc-concat", &graph, EMPTY, 0, 1, &result, &error), &error);
    assert_true(isnan(result.claims.guarantee));
    cb_result_free(&result);
    assert_int_equal(solve("msc-lp", &graph, EXACT, 0, 1, &result, &error), CB_ERR_INPUT);
    assert_ok(solve("msc-concat", &graph, LATE, 1, 1, &result, &error), &error);
    assert_true(result.outcome == CB_TIMEOUT && !result.colors);
    cb_graph_free(&graph);
}

TEST(a_command_is_no_oracle_of_the_library) {
    cb_graph graph = graph_of(2, "0-1", NULL);
    cb_solver *concat = solver_of("msc-concat"), *greedy = solver_of("msc-greedy");
    cb_result result;
    cb_error error;
    assert_ok(cb_solver_set(concat, "oracle_rho", "0.5", &error), &error);
    assert_int_equal(cb_solver_run(concat, &graph, &result, &error), CB_ERR_INPUT);
    assert_ok(cb_solver_set_oracle(concat, answer, NULL, 0.5, 1, &error), &error);
    assert_ok(cb_solver_set(concat, "oracle", "mkcs-dp", &error), &error); /* takes its rho along */
    assert_ok(cb_solver_run(concat, &graph, &result, &error), &error);
    cb_result_free(&result);
    cb_solver_free(concat);
    concat = solver_of("msc-concat");
    assert_ok(cb_solver_set(concat, "oracle", "./mine", &error), &error);
    assert_int_equal(cb_solver_run(concat, &graph, &result, &error), CB_ERR_INPUT);
    assert_int_equal(cb_solver_set_oracle(greedy, answer, NULL, 1, 1, &error), CB_ERR_INPUT);
    assert_int_equal(cb_solver_set_oracle(concat, answer, NULL, 1.5, 1, &error), CB_ERR_INPUT);
    cb_solver_free(concat);
    cb_solver_free(greedy);
    cb_graph_free(&graph);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(concat_keeps_its_guarantee_and_only_claims_it),
        cmocka_unit_test(the_bound_of_msc_lp_is_a_claim_exactly_if_the_oracle_was_called),
        cmocka_unit_test(bad_answers_are_refused),
        cmocka_unit_test(a_command_is_no_oracle_of_the_library),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
