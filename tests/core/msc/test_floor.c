/* The bounds that need no search, and what the anytime solvers return when given no time. */
#include "core/graph/cliques.h"
#include "core/msc/floor.h"
#include "tests/support/check.h"
#include "tests/support/families.h"
#include "tests/support/graphs.h"

static int64_t floor_of(const cb_graph *graph) {
    OrderedGraph ordered = ordered_of(graph);
    cb_error error;
    int64_t bound = -1;
    assert_ok(floor_of_chordal(&ordered, INFINITY, &bound, &error), &error);
    ordered_free(&ordered);
    return bound;
}

TEST(the_floor_lies_between_the_independent_set_bound_and_the_optimum) {
    for (uint64_t seed = 0; seed < 400; seed++) {
        cb_graph graph = random_chordal(seed, 9);
        int64_t most = brute_mkcs(&graph, 1), simple = 0;
        for (int64_t above = brute_mkcs(&graph, graph.n); above > 0; above -= most)
            simple += above;
        assert_in_range(floor_of(&graph), simple, brute_msc(&graph));
        cb_graph_free(&graph);
    }
}

TEST(the_floor_of_a_clique_cover_is_a_bound) {
    int raised = 0;
    for (uint64_t seed = 0; seed < 100; seed++) {
        cb_graph graph = random_graph(seed, 8, 0.5);
        Sets cliques = clique_cover(&graph, INFINITY);
        cb_error error;
        int64_t bound = 0;
        assert_ok(floor_from_cliques(graph.weights, graph.n, &cliques, INFINITY, &bound, &error),
                  &error);
        assert_in_range(bound, graph.n, brute_msc(&graph));
        raised += bound > graph.n;
        sets_free(&cliques);
        cb_graph_free(&graph);
    }
    assert_int_equal(raised, 100);
}

TEST(the_floor_is_exact_on_cliques_even_where_doubles_tie) {
    int64_t big = INT64_C(1) << 58;
    cb_graph graph = graph_of(5, "0-1 0-2 1-2 3-4", (int64_t[]){big, big + 2, big + 1, 4, 9});
    assert_int_equal(floor_of(&graph), (big + 2) + 2 * (big + 1) + 3 * big + 9 + 2 * 4);
    cb_graph_free(&graph);
}

static cb_result solve_in_no_time(const char *name, const cb_graph *graph) {
    const cb_algorithm *algorithm = cb_algorithm_find(name, NULL);
    cb_params params;
    cb_error error;
    cb_result result;
    cb_params_init(&params, algorithm->params);
    assert_ok(
        cb_solve(algorithm, graph, &params, &(cb_options){.time_limit = 1e-9}, &result, &error),
        &error);
    return result;
}

static void check_and_free(const cb_graph *graph, cb_result result) {
    cb_result greedy = solve_with("msc-greedy", graph, "", 1);
    assert_true(result.bound >= floor_of(graph));
    assert_in_range(result.objective, result.bound, greedy.objective);
    cb_result_free(&greedy);
    cb_result_free(&result);
}

TEST(no_time_and_no_steps_still_give_the_floor_and_greedy) {
    cb_graph graph = generate("tree-model", "n=60 size=8 weights=uniform:1:50", 1);
    check_and_free(&graph, solve_with("msc-lagrange", &graph, "iterations=0", 1));
    check_and_free(&graph, solve_in_no_time("msc-lagrange", &graph));
    check_and_free(&graph, solve_in_no_time("msc-ilp", &graph));
    cb_graph_free(&graph);
}

/* Under such weights the first prices already leave a gap of less than 1%. */
TEST(no_time_still_gives_the_flow_where_the_gap_is_small) {
    cb_graph graph = generate("interval", "n=200 length=3 weights=log-uniform", 2);
    cb_result flow = solve_with("bound-mkcs-sum", &graph, "", 1);
    cb_result result = solve_in_no_time("msc-ilp", &graph);
    assert_true(result.bound >= flow.bound);
    cb_result_free(&flow);
    check_and_free(&graph, result);
    cb_graph_free(&graph);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_floor_lies_between_the_independent_set_bound_and_the_optimum),
        cmocka_unit_test(the_floor_of_a_clique_cover_is_a_bound),
        cmocka_unit_test(the_floor_is_exact_on_cliques_even_where_doubles_tie),
        cmocka_unit_test(no_time_and_no_steps_still_give_the_floor_and_greedy),
        cmocka_unit_test(no_time_still_gives_the_flow_where_the_gap_is_small),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
