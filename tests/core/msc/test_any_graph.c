/* The approximations on graphs that are not chordal, against brute force. */
#include <stdio.h>
#include <string.h>

#include "core/graph/graph.h"
#include "core/lp/lp.h"
#include "tests/support/check.h"
#include "tests/support/families.h"
#include "tests/support/graphs.h"

enum { GRAPHS = 60, N = 10, SETS = 1 << N };

typedef struct {
    cb_graph graph;
    bool perfect; /* by its family */
    int64_t optimum;
} Case;

static Case cases[GRAPHS];

static int draw_cases(void **state) {
    (void)state;
    static const char *const families[] = {"permutation", "bipartite", "planar", "line", "gnp"};
    static const char *const weights[] = {"unit", "uniform:0:4", "uniform:1:100", "log-uniform"};
    uint64_t seed = 0;
    for (size_t i = 0; i < GRAPHS; i++) {
        char settings[SETTINGS_SIZE];
        snprintf(settings, sizeof settings, "n=%d degree=%zu weights=%s", N, 3 + i % 3,
                 weights[i % COUNT_OF(weights)]);
        do {
            cb_graph_free(&cases[i].graph);
            cases[i].graph = generate(families[i % COUNT_OF(families)], settings, seed++);
        } while (brute_is_chordal(&cases[i].graph));
        cases[i].perfect = i % COUNT_OF(families) < 2;
        cases[i].optimum = brute_msc(&cases[i].graph);
    }
    return 0;
}

static int free_cases(void **state) {
    (void)state;
    for (size_t i = 0; i < GRAPHS; i++)
        cb_graph_free(&cases[i].graph);
    return 0;
}

static bool has_detail(const cb_result *result, const char *name, const char *text) {
    const cb_detail *detail = cb_result_detail(result, name);
    return detail && strcmp(detail->text, text) == 0;
}

static int64_t weight_of(const cb_graph *graph, uint32_t set) {
    int64_t weight = 0;
    for (int32_t v = 0; v < graph->n; v++)
        weight += set >> v & 1 ? graph->weights[v] : 0;
    return weight;
}

/* The vertices with a colour from `low` to `high`. */
static uint32_t colored(const cb_result *result, int32_t low, int32_t high) {
    uint32_t set = 0;
    for (int32_t v = 0; v < N; v++)
        set |= (uint32_t)(result->colors[v] >= low && result->colors[v] <= high) << v;
    return set;
}

/* The best weight that k colours cover within the set. */
static int64_t best_within(const cb_graph *graph, uint32_t set, int32_t k) {
    int64_t weights[N];
    for (int32_t v = 0; v < N; v++)
        weights[v] = weight_of(graph, set & 1U << v);
    cb_graph part = *graph;
    part.weights = weights;
    return brute_mkcs(&part, k);
}

static void assert_classes_are_heaviest(const cb_graph *graph, const cb_result *result, int32_t k) {
    for (int32_t c = 1; c <= k && colored(result, 1, c - 1) != SETS - 1; c++)
        assert_int_equal(weight_of(graph, colored(result, c, c)),
                         best_within(graph, ~colored(result, 1, c - 1), 1));
    assert_true(has_detail(result, "exponential", "independent-set"));
}

/* Returns the objective. The guarantee may be NaN. */
static int64_t check_msc(const Case *at, const char *name, const char *settings, double guarantee) {
    cb_result result = solve_with(name, &at->graph, settings, 1);
    int64_t objective = result.objective;
    assert_true(objective >= at->optimum && (!result.has_bound || result.bound <= at->optimum));
    assert_false((double)objective > result.guarantee * (double)at->optimum);
    bool on_line_graph = guarantee == 4 && result.guarantee == 2; /* greedy's, on that class */
    if (!isnan(guarantee) && !on_line_graph)
        assert_within(result.guarantee, guarantee, 1e-4);
    assert_non_null(cb_result_detail(&result, "exponential"));
    cb_result_free(&result);
    return objective;
}

TEST(greedy_takes_heaviest_classes_and_keeps_its_ratio) {
    for (const Case *at = cases; at < cases + GRAPHS; at++) {
        cb_result result = solve_with("msc-greedy", &at->graph, "", 1);
        assert_classes_are_heaviest(&at->graph, &result, N);
        assert_true(check_msc(at, "msc-greedy", "polish=on", 4) <= result.objective);
        cb_result_free(&result);
    }
}

TEST(coverage_keeps_its_ratio_and_polish_adds_what_fits) {
    int improved = 0;
    for (const Case *at = cases; at < cases + GRAPHS; at++)
        for (int32_t k = 1; k <= 3; k++) {
            char settings[SETTINGS_SIZE];
            snprintf(settings, sizeof settings, "k=%d", k);
            cb_result plain = solve_with("mkcs-coverage", &at->graph, settings, 1);
            snprintf(settings, sizeof settings, "k=%d polish=on", k);
            cb_result polished = solve_with("mkcs-coverage", &at->graph, settings, 1);
            assert_classes_are_heaviest(&at->graph, &plain, k);
            assert_within(plain.guarantee, 1 - pow(1 - 1.0 / k, k), 1e-12);
            assert_true((double)plain.objective >=
                        plain.guarantee * (double)brute_mkcs(&at->graph, k));
            uint32_t kept = colored(&polished, 1, k);
            assert_int_equal(colored(&plain, 1, k) & ~kept, 0);
            for (int32_t v = 0; at->perfect && v < N; v++)
                if (!(kept >> v & 1) && weight_of(&at->graph, 1U << v) > 0 &&
                    (at - cases) % 4 != 1) /* weightless vertices would make room unseen */
                    assert_true(best_within(&at->graph, kept | 1U << v, k) <
                                weight_of(&at->graph, kept | 1U << v));
            improved += polished.objective > plain.objective;
            cb_result_free(&plain);
            cb_result_free(&polished);
        }
    assert_true(improved > 0);
}

TEST(concatenation_keeps_the_ratio_of_its_oracle) {
    double rho = 1 - exp(-1), with_coverage = cb_msc_ratio(rho, 1, cb_msc_best_c(rho));
    for (const Case *at = cases; at < cases + GRAPHS; at++) {
        int64_t first_fit = check_msc(at, "msc-concat", "", 1.7956);
        assert_int_equal(check_msc(at, "msc-concat", "oracle=mkcs-ilp", 1.7956), first_fit);
        assert_true(check_msc(at, "msc-concat", "coloring=by-weight", 1.7956) <= first_fit);
        assert_true(check_msc(at, "msc-concat", "polish=on", 1.7956) <= first_fit);
        check_msc(at, "msc-concat", "oracle=mkcs-coverage", with_coverage);
    }
}

TEST(each_block_of_an_exact_oracle_is_the_best_for_its_colours) {
    for (const Case *at = cases; at < cases + GRAPHS; at++) {
        cb_result result =
            solve_with("msc-concat", &at->graph, "c=2 rounding=random coloring=by-weight",
                       (uint64_t)(at - cases));
        double size = cb_result_detail(&result, "h")->number;
        for (int32_t used = 0; colored(&result, 1, used) != SETS - 1; size *= 2) {
            int32_t k = (int32_t)size;
            assert_int_equal(weight_of(&at->graph, colored(&result, used + 1, used + k)),
                             best_within(&at->graph, ~colored(&result, 1, used), k));
            used += k;
        }
        cb_result_free(&result);
    }
}

static cb_status first_vertex(void *context, const cb_oracle_request *request, int32_t *colors,
                              cb_error *error) {
    (void)error;
    *(bool *)context |= !brute_is_chordal(request->graph);
    colors[0] = 1;
    return CB_OK;
}

TEST(an_oracle_for_chordal_graphs_refuses_and_a_supplied_one_is_asked) {
    cb_solver *solver = solver_of("msc-concat");
    cb_result result;
    cb_error error;
    assert_ok(cb_solver_set(solver, "oracle", "mkcs-dp", &error), &error);
    assert_int_equal(cb_solver_run(solver, &cases[0].graph, &result, &error), CB_ERR_NOT_CHORDAL);
    assert_non_null(strstr(error.message, "the oracle mkcs-ilp"));
    bool saw_hole = false;
    assert_ok(cb_solver_set_oracle(solver, first_vertex, &saw_hole, 0, 1, &error), &error);
    assert_ok(cb_solver_run(solver, &cases[0].graph, &result, &error), &error);
    assert_true(saw_hole);
    cb_result_free(&result);
    assert_ok(cb_solver_set_oracle(solver, first_vertex, &saw_hole, 1, 1, &error), &error);
    assert_int_equal(cb_solver_run(solver, &cases[0].graph, &result, &error), CB_ERR_CHECK);
    cb_solver_free(solver);
}

static bool is_clique(const cb_graph *graph, uint32_t set) {
    for (int32_t v = 0; v < N; v++)
        for (int32_t u = 0; u < v; u++)
            if (set >> u & set >> v & 1 && !cb_graph_adjacent(graph, u, v))
                return false;
    return true;
}

static double lp_with_every_clique(const cb_graph *graph) {
    Model model = {0};
    for (int32_t v = 0; v < N; v++) {
        model_add_column(&model, graph->weights[v]);
        model.columns[v].upper = N;
    }
    for (uint32_t set = 1; set < SETS; set++) {
        if (!is_clique(graph, set))
            continue;
        for (int32_t v = 0; v < N; v++)
            if (set >> v & 1)
                model_push(&model, v, 1);
        int size = __builtin_popcount(set);
        model_close_row(&model, size * (size + 1.0) / 2, INFINITY);
    }
    assert_int_equal(lp_solve(&model, INFINITY, NULL), CB_OK);
    double value = (double)model_objective(&model);
    model_free(&model);
    return value;
}

TEST(blocks_solve_the_whole_lp_and_always_fit_on_perfect_graphs) {
    for (const Case *at = cases; at < cases + GRAPHS; at++) {
        cb_result result = solve_with("msc-blocks", &at->graph, "", 1);
        assert_within(result.lp_value, lp_with_every_clique(&at->graph), 1e-7);
        bool fit = has_detail(&result, "blocks_fit", "yes");
        assert_true(fit == !isnan(result.guarantee) && (fit || !at->perfect));
        assert_false((double)result.objective > result.guarantee * result.lp_value);
        assert_true(check_msc(at, "msc-blocks", "coloring=by-weight", fit ? 3.5911 : NAN) <=
                    result.objective);
        cb_result_free(&result);
    }
}

/* A 5-cycle has the times 3/2, which allow two colours. The triangle's times move the offsets. */
TEST(a_block_that_does_not_fit_at_some_offset_voids_the_ratio) {
    cb_graph graph =
        graph_of(8, "0-1 1-2 2-3 3-4 4-0 5-6 6-7 5-7", (const int64_t[]){1, 1, 1, 1, 1, 3, 2, 1});
    for (uint64_t seed = 0; seed < 20; seed++) {
        cb_result result = solve_with("msc-blocks", &graph, seed ? "rounding=random" : "", seed);
        assert_true(has_detail(&result, "blocks_fit", "no") && isnan(result.guarantee));
        cb_result_free(&result);
    }
    cb_graph_free(&graph);
}

TEST(chordal_graphs_and_completions_run_nothing_exponential) {
    cb_graph chordal = generate("chordal", "n=20", 1);
    static const char *const names[] = {"msc-greedy", "msc-concat", "msc-blocks"};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        cb_result plain = solve_with(names[i], &chordal, "", 1);
        cb_result completed = solve_with(names[i], &cases[0].graph, "complete=on", 1);
        assert_null(cb_result_detail(&plain, "exponential"));
        assert_null(cb_result_detail(&completed, "exponential"));
        assert_true(isnan(completed.guarantee));
        cb_result_free(&plain);
        cb_result_free(&completed);
    }
    cb_graph_free(&chordal);
}

TEST(a_run_out_of_time_claims_no_ratio_and_the_ilp_keeps_its_partition_bound) {
    cb_graph graph = generate("gnp", "n=60 p=0.7", 1);
    static const char *const names[] = {"msc-greedy", "mkcs-coverage", "msc-concat", "msc-blocks",
                                        "msc-ilp"};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        cb_solver *solver = solver_of(names[i]);
        cb_result result;
        cb_solver_cancel(solver);
        assert_int_equal(cb_solver_run(solver, &graph, &result, NULL), CB_OK);
        assert_true(result.outcome == CB_TIMEOUT && isnan(result.guarantee));
        assert_true(strcmp(names[i], "msc-ilp") != 0 || result.bound > graph.n);
        cb_result_free(&result);
        cb_solver_free(solver);
    }
    cb_graph_free(&graph);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(greedy_takes_heaviest_classes_and_keeps_its_ratio),
        cmocka_unit_test(coverage_keeps_its_ratio_and_polish_adds_what_fits),
        cmocka_unit_test(concatenation_keeps_the_ratio_of_its_oracle),
        cmocka_unit_test(each_block_of_an_exact_oracle_is_the_best_for_its_colours),
        cmocka_unit_test(an_oracle_for_chordal_graphs_refuses_and_a_supplied_one_is_asked),
        cmocka_unit_test(blocks_solve_the_whole_lp_and_always_fit_on_perfect_graphs),
        cmocka_unit_test(a_block_that_does_not_fit_at_some_offset_voids_the_ratio),
        cmocka_unit_test(chordal_graphs_and_completions_run_nothing_exponential),
        cmocka_unit_test(a_run_out_of_time_claims_no_ratio_and_the_ilp_keeps_its_partition_bound),
    };
    return cmocka_run_group_tests(tests, draw_cases, free_cases);
}
