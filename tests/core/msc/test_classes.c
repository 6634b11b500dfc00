/* The algorithms for the other classes of Table 1, and what they are made of. */
#include <string.h>

#include "core/graph/b_matching.h"
#include "core/graph/coloring.h"
#include "core/lp/lp.h"
#include "core/msc/best_schedule.h"
#include "core/util/random.h"
#include "tests/support/check.h"
#include "tests/support/families.h"
#include "tests/support/graphs.h"

static void set_huge_weights(cb_graph *graph, Rng *rng) {
    for (int32_t v = 0; v < graph->n; v++)
        graph->weights[v] = INT64_MAX / 2 / (graph->n + 2 * graph->m) - rng_below(rng, 4);
}

/* Over the seeds it is sparse or dense, with weights of every kind up to the largest that brute
 * force can add. */
static cb_graph small_graph(const char *family, uint64_t seed, int32_t max_n) {
    static const char *const weights[] = {"unit", "uniform:0:3", "uniform", "log-uniform:1:999"};
    Rng rng = rng_seeded(seed);
    char settings[SETTINGS_SIZE];
    int32_t n = rng_index(&rng, max_n + 1), degree = 1 + rng_index(&rng, 6);
    snprintf(settings, sizeof settings, "n=%d degree=%d weights=%s", n, degree, weights[seed % 4]);
    cb_graph graph = generate(family, settings, seed);
    if (seed % 7 == 0)
        set_huge_weights(&graph, &rng);
    return graph;
}

static void assert_no_color_is_empty(const cb_graph *graph, const int32_t *colors) {
    for (int32_t color = color_count(colors, graph->n); color > 0; color--) {
        int32_t v = 0;
        while (v < graph->n && colors[v] != color)
            v++;
        assert_true(v < graph->n);
    }
}

TEST(the_strips_are_solved_exactly_by_either_method) {
    for (uint64_t seed = 0; seed < 12; seed++) {
        cb_graph graph = generate(
            "planar", seed % 6 == 5 ? "n=90 degree=6 weights=pareto" : "n=40 weights=uniform:0:9",
            seed);
        cb_result exact = solve_with("msc-ilp", &graph, "", 0);
        cb_result whole = solve_with("msc-planar", &graph, "layers=1000", 0);
        assert_int_equal(whole.outcome, CB_OPTIMAL);
        assert_int_equal(whole.objective, exact.objective);
        cb_result_free(&exact);
        cb_result_free(&whole);
        cb_graph_free(&graph);
    }
}

/* Here the colours that the ratio needs cost the programme more than it spends unasked. */
TEST(wide_strips_keep_their_guarantee_against_the_bound) {
    cb_graph graph = generate("planar", "n=300 degree=6 weights=uniform", 1);
    cb_result result = solve_with("msc-planar", &graph, "layers=6", 0);
    assert_true(result.guarantee < 2.8 && (double)result.objective < 1.2 * (double)result.bound);
    cb_result_free(&result);
    cb_graph_free(&graph);
}

TEST(each_guarantee_and_bound_holds_against_brute_force) {
    static const struct {
        const char *name, *settings, *family;
        double ratio;
    } runs[] = {{"msc-bipartite", "", "bipartite", 27.0 / 26},
                {"msc-bipartite", "ties=order", "bipartite", 27.0 / 26},
                {"msc-line", "", "line", 1.65},
                {"msc-line", "ties=order", "line", 1.65},
                {"msc-greedy", "", "line", 2},
                {"msc-planar", "layers=2", "planar", 4.5},
                {"msc-planar", "layers=3", "planar", 3.8},
                {"msc-planar", "eps=0.01", "planar", 1.01}};
    for (size_t i = 0; i < COUNT_OF(runs); i++)
        for (uint64_t seed = 0; seed < 100; seed++) {
            cb_graph graph = small_graph(runs[i].family, seed, 11);
            int64_t optimum = brute_msc(&graph);
            cb_result result = solve_with(runs[i].name, &graph, runs[i].settings, 0);
            assert_true(result.guarantee >= 1 && result.guarantee <= runs[i].ratio);
            assert_true((double)result.objective <=
                        result.guarantee * (double)optimum * (1 + 1e-12));
            assert_true(!result.has_bound || result.bound <= optimum);
            assert_no_color_is_empty(&graph, result.colors);
            cb_result_free(&result);
            cb_graph_free(&graph);
        }
}

/* With the colours above 3 lowered to 3, the cheapest colouring leaves W, W - w(C1) and the rest.
 */
static int64_t brute_three_class_bound(const cb_graph *graph, int32_t v, int32_t *colors) {
    int64_t best = v == graph->n ? 0 : INT64_MAX;
    for (int32_t color = 1; v < graph->n && color <= 3; color++) {
        bool fits = true;
        for (int32_t u = 0; u < v && color < 3; u++)
            fits &= colors[u] != color || !cb_graph_adjacent(graph, u, v);
        colors[v] = color;
        int64_t cost =
            fits ? color * graph->weights[v] + brute_three_class_bound(graph, v + 1, colors) : best;
        best = cost < best ? cost : best;
    }
    return best;
}

TEST(the_cut_finds_the_best_three_classes) {
    for (uint64_t seed = 1; seed < 100; seed += seed % 7 == 6 ? 2 : 1) {
        cb_graph graph = small_graph("bipartite", seed, 10);
        int32_t colors[SMALL_LIMIT];
        cb_result result = solve_with("msc-bipartite", &graph, "", 0);
        assert_int_equal(result.bound, brute_three_class_bound(&graph, 0, colors));
        cb_result_free(&result);
        cb_graph_free(&graph);
    }
}

TEST(six_vertices_meet_27_26) {
    cb_graph graph = graph_of(6, "0-4 0-5 1-3 1-5 2-3 2-4 2-5", (int64_t[]){6, 2, 1, 6, 2, 1});
    cb_result result = solve_with("msc-bipartite", &graph, "", 0);
    assert_int_equal(result.bound, 26);
    assert_int_equal(result.objective, 27);
    assert_int_equal(brute_msc(&graph), 27);
    cb_result_free(&result);
    cb_graph_free(&graph);
}

static int64_t b_matching_by_ilp(const Root *root, const int64_t *weights, int32_t limit) {
    Model model = {0};
    Sets at = sets_group(root->ends, 2 * root->edges, root->nodes);
    for (int32_t e = 0; e < root->edges; e++)
        model_add_column(&model, -weights[e]);
    for (int32_t i = 0; i < 2 * root->edges; i++)
        at.members.items[i] /= 2;
    for (int32_t v = 0; v < root->nodes; v++)
        model_add_packing_row(&model, sets_at(&at, v), limit);
    int64_t bound = 0;
    cb_error error;
    assert_ok(mip_solve_plain(&model, (SearchLimits){INFINITY}, &bound, &error), &error);
    model_free(&model);
    sets_free(&at);
    return -bound;
}

TEST(b_matchings_are_as_heavy_as_those_of_an_integer_program) {
    enum { EDGES = 48, LIMIT = 5 };
    for (uint64_t seed = 0; seed < 100; seed++) {
        Rng rng = rng_seeded(seed);
        cb_graph graph = random_graph(seed, 5 + rng_index(&rng, 20), 0.5), *g = &graph;
        int32_t ends[2 * EDGES], degrees[32] = {0};
        int64_t weights[EDGES], spread = 1 + rng_below(&rng, seed % 2 ? 4 : 100);
        Priority gains[EDGES], totals[LIMIT + 1];
        Root root = {g->n, 0, ends};
        for (int32_t v = 0; v < g->n; v++)
            for (int32_t u = v > 6 ? v - 6 : 0; u < v && root.edges < EDGES; u++)
                if (cb_graph_adjacent(g, u, v)) {
                    gains[root.edges] = weights[root.edges] =
                        (int64_t)(seed % 3) * spread + rng_below(&rng, spread);
                    ends[2 * root.edges] = u;
                    ends[2 * root.edges++ + 1] = v;
                }
        bool chosen[EDGES];
        int32_t limit = 1 + rng_index(&rng, LIMIT);
        cb_error error;
        assert_ok(heaviest_b_matching(&root, gains, limit, INFINITY, chosen, totals, &error),
                  &error);
        int64_t weight = 0;
        for (int32_t half = 0; half < 2 * root.edges; half++) {
            weight += chosen[half / 2] ? weights[half / 2] : 0;
            assert_true((degrees[ends[half]] += chosen[half / 2]) <= limit);
        }
        assert_true(weight == 2 * totals[limit]);
        for (int32_t k = 1; k <= limit && root.edges > 0; k++)
            assert_int_equal((int64_t)totals[k], b_matching_by_ilp(&root, weights, k));
        cb_graph_free(&graph);
    }
}

/* First fit fails on the edges of a complete graph, whose one block the fans must then colour. */
TEST(a_block_takes_at_most_one_spare_color) {
    for (int32_t order = 3; order <= 15; order++) {
        EdgeList edges = {0};
        for (int32_t a = 0, e = 0; a < order; a++)
            for (int32_t b = 0; b < a; b++, e++)
                for (int32_t c = 0, f = 0; c < order; c++)
                    for (int32_t d = 0; d < c; d++, f++)
                        if (a == c || a == d || b == c || b == d)
                            edges_push(&edges, e, f);
        cb_graph graph;
        cb_error error;
        assert_ok(edges_to_graph(&edges, order * (order - 1) / 2, &graph, &error), &error);
        assert_ok(graph_renumber(&graph, (uint64_t)order, &error), &error);
        cb_result result = solve_with("msc-line", &graph, "", 0);
        assert_true(result.objective <= (int64_t)graph.n * (order + 1) / 2);
        cb_result_free(&result);
        cb_graph_free(&graph);
    }
}

static cb_graph graph_of_bits(int32_t n, uint32_t bits) {
    cb_edge edges[32];
    size_t count = 0;
    for (int32_t v = 0; v < n; v++)
        for (int32_t u = 0; u < v; u++, bits /= 2)
            if (bits % 2)
                edges[count++] = (cb_edge){u, v};
    cb_graph graph;
    assert_int_equal(cb_graph_from_edges(n, edges, count, &graph, NULL), CB_OK);
    return graph;
}

static int shared_ends(const Root *root, int32_t e, int32_t f) {
    int count = 0;
    for (int i = 0; i < 4; i++)
        count += root->ends[2 * e + i / 2] == root->ends[2 * f + i % 2];
    return count;
}

static bool has_checked_root(const cb_graph *graph) {
    SCOPED(root_free) Root root = {0};
    if (line_graph_root(graph, &root, NULL) != CB_OK)
        return false;
    for (int32_t e = 0; e < graph->n; e++)
        for (int32_t f = 0; f <= e; f++)
            assert_int_equal(shared_ends(&root, e, f), e == f ? 2 : cb_graph_adjacent(graph, e, f));
    return true;
}

TEST(the_classes_have_their_known_counts_on_six_vertices) {
    int bipartite = 0, planar = 0, line = 0;
    for (uint32_t bits = 0; bits < 1 << 15; bits++) {
        cb_graph graph = graph_of_bits(6, bits);
        SCOPED(breadth_first_free) BreadthFirst search = {0};
        bipartite += bipartite_sides(&graph, &search, NULL) == CB_OK;
        planar += planarity_test(&graph, NULL) == CB_OK;
        line += has_checked_root(&graph);
        cb_graph_free(&graph);
    }
    assert_int_equal(bipartite, 5177);
    assert_int_equal(planar, 32071);
    assert_int_equal(line, 11600);
}

TEST(every_line_graph_gets_its_root) {
    for (uint64_t seed = 0; seed < 300; seed++) {
        cb_graph graph = small_graph("line", seed, 40);
        assert_true(has_checked_root(&graph));
        cb_graph_free(&graph);
    }
}

/* The least ratio for which some unit flow over the sizes pays at most ratio * t at each t. */
static double ratio_by_lp(int32_t last, int32_t spare) {
    Model model = {0};
    for (int32_t arc = 0; arc < last * (last + 1); arc++) {
        model_add_column(&model, 0);
        model.columns[arc].upper = arc % (last + 1) > arc / (last + 1);
    }
    int32_t ratio = model_add_column(&model, 1);
    model.columns[ratio].upper = 3;
    for (int32_t a = 0; a < last; a++) {
        for (int32_t b = 0; b <= last; b++)
            if (b != a)
                model_push(&model, b > a ? a * (last + 1) + b : b * (last + 1) + a, b > a ? 1 : -1);
        model_close_row(&model, a == 0, a == 0);
        for (int32_t from = 0; from <= a; from++)
            for (int32_t b = from + 1; b <= last; b++)
                model_push(&model, from * (last + 1) + b,
                           (block_colors(from, spare) + block_colors(b, spare)) / 2.0);
        model_push(&model, ratio, -(a + 1));
        model_close_row(&model, -INFINITY, 0);
    }
    cb_error error;
    assert_ok(lp_solve(&model, INFINITY, &error), &error);
    double value = model.columns[ratio].value;
    model_free(&model);
    return value;
}

TEST(the_ratio_of_the_best_schedule_is_that_of_its_lp_rounded_up) {
    for (int32_t spare = 0; spare <= 1; spare++)
        for (int32_t last = 1; last <= 32; last += 1 + last / 12) {
            double excess = best_schedule_ratio(last, spare) - ratio_by_lp(last, spare);
            assert_true(excess > -1e-8 && excess < 1.01e-6);
        }
    assert_within(best_schedule_ratio(128, 0), 1.5777, 5e-5);
    assert_within(best_schedule_ratio(128, 1), 1.7228, 5e-5);
    int32_t most = (int32_t)sqrt(2.0 * CB_MAX_EDGES) + 1;
    assert_true(best_schedule_ratio(most, 0) < 1.7956 && best_schedule_ratio(most, 1) < 1.815);
}

TEST(the_best_schedule_is_the_cheapest_of_all) {
    enum { LAST = 9 };
    for (uint64_t seed = 0; seed < 40; seed++) {
        Rng rng = rng_seeded(seed);
        int32_t spare = (int32_t)(seed % 2);
        int64_t left[LAST] = {1000}, least = INT64_MAX, found = 0;
        for (int32_t k = 1; k < LAST; k++)
            left[k] = left[k - 1] - rng_below(&rng, left[k - 1] * 2 / (k + 1) + 1);
        SCOPED(ints_free) Ints sizes = {0};
        assert_int_equal(best_schedule(left, LAST, spare, &sizes, NULL), CB_OK);
        uint32_t chosen = 0;
        for (size_t i = 0; i < sizes.count; i++)
            chosen |= 1U << (sizes.items[i] - 1);
        for (uint32_t set = 1 << (LAST - 1); set < 1 << LAST; set++) {
            int64_t twice = 0, before = 0, waiting = left[0];
            for (int32_t k = 1; k <= LAST; k++)
                if (set >> (k - 1) & 1) {
                    int64_t after = k < LAST ? left[k] : 0;
                    twice += (waiting - after) * (2 * before + block_colors(k, spare) + 1);
                    before += block_colors(k, spare);
                    waiting = after;
                }
            least = twice < least ? twice : least;
            found = set == chosen ? twice : found;
        }
        assert_int_equal(found, least);
    }
}

/* A vertex of least degree lies in no independent set above 2, so greedy alone would take 2. */
TEST(removing_cliques_finds_a_set_that_greedy_misses) {
    enum { SET = 40, CLIQUE = 45 };
    for (uint64_t seed = 0; seed < 10; seed++) {
        EdgeList edges = {0};
        for (int32_t v = SET; v <= SET + CLIQUE; v++)
            for (int32_t u = 0; u < (v < SET + CLIQUE ? v : SET); u++)
                edges_push(&edges, u, v);
        cb_graph graph;
        cb_error error;
        assert_ok(edges_to_graph(&edges, SET + CLIQUE + 1, &graph, &error), &error);
        assert_ok(graph_renumber(&graph, seed, &error), &error);
        cb_result result = solve_with("msc-general", &graph, "", 0);
        assert_int_equal(result.objective, SET + 2 + CLIQUE * (CLIQUE + 3) / 2);
        assert_true(isnan(result.guarantee));
        cb_result_free(&result);
        cb_graph_free(&graph);
    }
}

/* Only the listed pairs are no edges. Greedy pairs A with the lure, and in this numbering each
 * round of clique removal meets A, B and C only after a decoy has parted them. */
TEST(removing_poor_subgraphs_finds_a_set_that_the_others_miss) {
    enum { Z, DECOYS, COMMON = 4, LATE = 42, A = 44, B, C, LEAVES, LURE = 117, N };
    static bool apart[N][N] = {[Z][LATE] = 1, [Z][LATE + 1] = 1, [LATE][B] = 1, [LATE + 1][C] = 1,
                               [A][B] = 1,    [A][C] = 1,        [B][C] = 1,    [A][LURE] = 1};
    EdgeList edges = {0};
    for (int32_t v = 0; v < N; v++)
        for (int32_t u = 0; u < v; u++) {
            apart[u][v] |= v >= A && v <= C && (u == DECOYS + v - A || (u >= COMMON && u < LATE));
            if (!apart[u][v] && !(v == LURE && u >= LEAVES))
                edges_push(&edges, u, v);
        }
    cb_graph graph;
    cb_error error;
    assert_ok(edges_to_graph(&edges, N, &graph, &error), &error);
    for (int32_t v = 0; v < N; v++)
        graph.weights[v] = v == A ? 5 : 4;
    cb_result result = solve_with("msc-general", &graph, "", 0);
    assert_true(result.colors[A] == 1 && result.colors[B] == 1 && result.colors[C] == 1);
    cb_result_free(&result);
    cb_graph_free(&graph);
}

TEST(subgraph_removal_colors_any_graph) {
    char settings[SETTINGS_SIZE];
    for (uint64_t seed = 0; seed < 40; seed++) {
        snprintf(settings, sizeof settings, "n=%d p=0.%d weights=%s", (int)(seed % 40 * 4),
                 (int)(seed % 10), seed % 3 ? "unit" : "uniform:0:9");
        cb_graph graph = generate("gnp", settings, seed);
        cb_result result = solve_with("msc-general", &graph, "", 0);
        assert_no_color_is_empty(&graph, result.colors);
        cb_result_free(&result);
        cb_graph_free(&graph);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_strips_are_solved_exactly_by_either_method),
        cmocka_unit_test(wide_strips_keep_their_guarantee_against_the_bound),
        cmocka_unit_test(each_guarantee_and_bound_holds_against_brute_force),
        cmocka_unit_test(the_cut_finds_the_best_three_classes),
        cmocka_unit_test(six_vertices_meet_27_26),
        cmocka_unit_test(b_matchings_are_as_heavy_as_those_of_an_integer_program),
        cmocka_unit_test(a_block_takes_at_most_one_spare_color),
        cmocka_unit_test(the_classes_have_their_known_counts_on_six_vertices),
        cmocka_unit_test(every_line_graph_gets_its_root),
        cmocka_unit_test(the_ratio_of_the_best_schedule_is_that_of_its_lp_rounded_up),
        cmocka_unit_test(the_best_schedule_is_the_cheapest_of_all),
        cmocka_unit_test(removing_cliques_finds_a_set_that_greedy_misses),
        cmocka_unit_test(removing_poor_subgraphs_finds_a_set_that_the_others_miss),
        cmocka_unit_test(subgraph_removal_colors_any_graph),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
