/* The MSC approximations: their guarantees against brute force, and the steps of their proofs. */
#include <math.h>

#include "core/lp/glpk/wrappers.h"
#include "core/msc/config_lp/config_lp.h"
#include "tests/support/check.h"
#include "tests/support/families.h"
#include "tests/support/graphs.h"

static cb_graph mixed_graph(uint64_t seed) {
    return seed % 3 == 0 ? generate("split", "n=10", seed) : random_chordal(seed, 10);
}

TEST(every_guarantee_holds_and_polish_only_helps) {
    static const char *const runs[][2] = {{"msc-greedy", ""},
                                          {"msc-lp", ""},
                                          {"msc-lp", "eps=0.1"},
                                          {"msc-lp", "c=1.3"},
                                          {"msc-lp", "oracle=mkcs-dp c=7"},
                                          {"msc-lp", "oracle=mkcs-local-ratio"},
                                          {"msc-lp", "oracle=mkcs-coverage gamma=2"},
                                          {"msc-lp", "gamma=1.5"},
                                          {"msc-concat", ""},
                                          {"msc-concat", "eps=0.2"},
                                          {"msc-concat", "oracle=mkcs-dp eps=0.2 c=5"},
                                          {"msc-concat", "coloring=first-fit"},
                                          {"msc-concat", "oracle=mkcs-coverage"},
                                          {"msc-concat", "oracle=mkcs-ptas gamma=2"},
                                          {"msc-blocks", ""},
                                          {"msc-blocks", "c=2"}};
    for (uint64_t seed = 0; seed < 200; seed++) {
        cb_graph graph = mixed_graph(seed);
        int64_t optimum = brute_msc(&graph);
        for (size_t i = 0; i < COUNT_OF(runs); i++) {
            char settings[80];
            snprintf(settings, sizeof settings, "%s polish=on", runs[i][1]);
            cb_result plain = solve_with(runs[i][0], &graph, runs[i][1], seed);
            cb_result polished = solve_with(runs[i][0], &graph, settings, seed);
            assert_true((double)plain.objective <= plain.guarantee * (double)optimum);
            assert_in_range(polished.objective, optimum, plain.objective);
            assert_true(!plain.has_bound || plain.bound <= optimum);
            assert_true(!(plain.lp_value > (double)optimum * (1 + 1e-9)));
            cb_result_free(&plain);
            cb_result_free(&polished);
        }
        cb_graph_free(&graph);
    }
}

/* LP-MSC as the paper prints it, with a column for every k and k-colourable set. */
static double lp_msc_in_full(const cb_graph *graph) {
    int32_t n = graph->n;
    Model model = {0};
    for (int32_t j = 0; j < n * n; j++) /* x[v,k] is column v n + k - 1 */
        model_add_column(&model, graph->weights[j / n] * (j % n + 1));
    for (int32_t v = 0; v < n; v++) {
        for (int32_t k = 0; k < n; k++)
            model_push(&model, v * n + k, 1);
        model_close_row(&model, 1, 1);
    }
    for (int32_t k = 1; k <= n; k++) {
        Ints sets = brute_maximal_colorable_sets(graph, k);
        int32_t first = model.column_count;
        for (size_t s = 0; s < sets.count; s++)
            model_push(&model, model_add_column(&model, 0), 1);
        model_close_row(&model, -INFINITY, 1);
        for (int32_t v = 0; v < n; v++) {
            for (size_t s = 0; s < sets.count; s++)
                if (sets.items[s] >> v & 1)
                    model_push(&model, first + (int32_t)s, 1);
            for (int32_t earlier = 0; earlier < k; earlier++)
                model_push(&model, v * n + earlier, -1);
            model_close_row(&model, 0, INFINITY);
        }
        ints_free(&sets);
    }
    cb_error error;
    assert_ok(glpk_simplex(&model, INFINITY, NULL, &error), &error);
    double value = (double)model_objective(&model);
    model_free(&model);
    return value;
}

TEST(lp_value_is_the_optimum_of_the_full_configuration_lp) {
    double cuts = 0;
    for (uint64_t seed = 0; seed < 90; seed++) {
        cb_graph graph = mixed_graph(seed);
        double expected = lp_msc_in_full(&graph);
        cb_result exact = solve_with("msc-lp", &graph, "", 1);
        cb_result rough = solve_with("msc-lp", &graph, "eps=0.2", 1);
        assert_true(fabs(exact.lp_value - expected) <= 1e-7 * expected);
        assert_true(rough.lp_value <= expected * (1 + 1e-7));
        cuts += cb_result_detail(&exact, "lp_cuts")->number;
        cb_result_free(&exact);
        cb_result_free(&rough);
        cb_graph_free(&graph);
    }
    assert_true(cuts > 0); /* else the clique relaxation would have passed too */
}

TEST(random_roundings_average_to_their_expectation_within_the_bound) {
    static const char *const settings[] = {"rounding=random", "rounding=random eps=0.1",
                                           "rounding=random c=1.6 eps=0.3",
                                           "rounding=random oracle=mkcs-coverage gamma=2"};
    enum { DRAWS = 600 };
    for (uint64_t i = 0; i < 2 * COUNT_OF(settings); i++) {
        cb_graph graph = i % 2 ? generate("split", "n=14", i) : generate("interval", "n=12", i);
        double sum = 0, squares = 0, expected = 0, bound = 0;
        for (uint64_t seed = 0; seed < DRAWS; seed++) {
            cb_result result = solve_with("msc-lp", &graph, settings[i / 2], seed);
            assert_true(result.in_expectation);
            sum += (double)result.objective;
            squares += (double)result.objective * (double)result.objective;
            expected = cb_result_detail(&result, "expected_objective")->number;
            bound = result.guarantee * result.lp_value;
            cb_result_free(&result);
        }
        double mean = sum / DRAWS, standard_error = sqrt((squares / DRAWS - mean * mean) / DRAWS);
        assert_true(standard_error > 0);
        assert_true(fabs(mean - expected) <= 4 * standard_error);
        assert_true(expected <= bound && mean <= bound + 3 * standard_error);
        cb_graph_free(&graph);
    }
}

/* One vertex: block 0 has one class, and the empty set comes with probability eps. */
TEST(the_empty_set_uses_up_colors) {
    cb_graph graph = graph_of(1, "", NULL);
    cb_result result = solve_with("msc-lp", &graph, "rounding=random eps=0.2", 1);
    assert_true(fabs(cb_result_detail(&result, "expected_objective")->number - 1 / 0.8) < 1e-9);
    cb_result_free(&result);
    cb_graph_free(&graph);
}

TEST(a_c_outside_the_proof_has_no_guarantee) {
    cb_graph graph = random_chordal(5, 10);
    static const char *const settings[] = {"c=7.4", "eps=0.25 c=4", "c=1e9"};
    for (size_t i = 0; i < COUNT_OF(settings); i++) {
        cb_result result = solve_with("msc-lp", &graph, settings[i], 1);
        assert_true(isnan(result.guarantee));
        cb_result_free(&result);
    }
    cb_graph_free(&graph);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_guarantee_holds_and_polish_only_helps),
        cmocka_unit_test(lp_value_is_the_optimum_of_the_full_configuration_lp),
        cmocka_unit_test(random_roundings_average_to_their_expectation_within_the_bound),
        cmocka_unit_test(the_empty_set_uses_up_colors),
        cmocka_unit_test(a_c_outside_the_proof_has_no_guarantee),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
