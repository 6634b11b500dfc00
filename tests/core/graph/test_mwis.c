/* The exact searches on any graph, against brute force and against each other. */
#include <stdio.h>

#include "core/graph/cliques.h"
#include "core/graph/coloring.h"
#include "core/graph/mwis.h"
#include "core/graph/peeling.h"
#include "core/util/random.h"
#include "tests/support/check.h"
#include "tests/support/families.h"
#include "tests/support/graphs.h"

enum { MASK_LIMIT = 64, LARGEST = 150 };

static const char *const WEIGHTS[] = {"unit", "uniform:0:3", "uniform:1:100",
                                      "uniform:9007199254740992:9007199254740999"};

static cb_graph draw(const char *family, int32_t n, double degree, uint64_t seed) {
    char settings[SETTINGS_SIZE];
    snprintf(settings, sizeof settings, "n=%d degree=%g weights=%s", n, degree,
             WEIGHTS[seed % COUNT_OF(WEIGHTS)]);
    return generate(family, settings, seed);
}

/* The first open vertex is in the set or not. It must be in if it conflicts with no open one. */
static int64_t brute_heaviest(const cb_graph *graph, const uint64_t *conflicts, uint64_t open) {
    if (!open)
        return 0;
    int v = __builtin_ctzll(open);
    open &= open - 1;
    int64_t with = graph->weights[v] + brute_heaviest(graph, conflicts, open & ~conflicts[v]);
    int64_t without = open & conflicts[v] ? brute_heaviest(graph, conflicts, open) : 0;
    return with > without ? with : without;
}

static int64_t brute_force(const cb_graph *graph, bool clique) {
    uint64_t conflicts[MASK_LIMIT] = {0};
    for (int32_t v = 0; v < graph->n; v++)
        for (int32_t u = 0; u < graph->n; u++)
            conflicts[v] |= (uint64_t)(cb_graph_adjacent(graph, u, v) != clique) << u;
    return brute_heaviest(graph, conflicts, ((uint64_t)1 << graph->n) - 1);
}

static const Priority *priorities_of(const cb_graph *graph) {
    static Priority priorities[1000];
    for (int32_t v = 0; v < graph->n; v++)
        priorities[v] = graph->weights[v];
    return priorities;
}

/* Also checks that the set is independent and maximal. */
static int64_t solved_weight(const cb_graph *graph) {
    bool chosen[LARGEST];
    cb_error error;
    assert_ok(mwis_solve(graph, priorities_of(graph), INFINITY, chosen, &error), &error);
    int64_t weight = 0;
    for (int32_t v = 0; v < graph->n; v++) {
        bool blocked = false;
        for (int32_t u = 0; u < graph->n; u++)
            blocked |= chosen[u] && cb_graph_adjacent(graph, u, v);
        assert_true(chosen[v] != blocked);
        weight += chosen[v] ? graph->weights[v] : 0;
    }
    return weight;
}

TEST(independent_sets_agree_with_brute_force) {
    static const char *const families[] = {"gnp", "bipartite", "planar", "line", "permutation"};
    for (uint64_t seed = 0; seed < 600; seed++) {
        const char *family = families[seed % COUNT_OF(families)];
        double degree = *family == 'g' ? 1 + (double)(seed % 17) : 3 + (double)(seed % 7) / 2;
        cb_graph graph = draw(family, (int32_t)(seed % 37), degree, seed);
        assert_int_equal(solved_weight(&graph), brute_force(&graph, false));
        cb_graph_free(&graph);
    }
}

/* These are past brute force, and large enough for components within branches. */
TEST(branch_and_reduce_agrees_with_the_matrix_search_alone) {
    for (uint64_t seed = 0; seed < 120; seed++) {
        int32_t n = 50 + (int32_t)(seed % 21), vertices[LARGEST], place[LARGEST] = {0}, count = 0;
        cb_graph graph = draw(seed % 3 ? "gnp" : "planar", n, 6, seed);
        for (int32_t v = 0; v < n; v++)
            if (graph.weights[v] > 0)
                vertices[count++] = v;
        bool chosen[LARGEST];
        DenseProblem whole = {&graph, priorities_of(&graph), {vertices, count}, .place = place};
        assert_int_equal(solved_weight(&graph),
                         (int64_t)dense_search(&whole, -1, &(Budget){INFINITY}, chosen));
        cb_graph_free(&graph);
    }
}

/* Petersen graphs resist every reduction, and each has four independent vertices. */
TEST(components_add_up) {
    EdgeList edges = {0};
    for (int32_t v = 0; v < LARGEST; v += 10)
        for (int32_t i = 0; i < 5; i++) {
            edges_push(&edges, v + i, v + (i + 1) % 5);
            edges_push(&edges, v + i, v + 5 + i);
            edges_push(&edges, v + 5 + i, v + 5 + (i + 2) % 5);
        }
    cb_graph graph;
    assert_int_equal(edges_to_graph(&edges, LARGEST, &graph, NULL), CB_OK);
    assert_int_equal(solved_weight(&graph), 4 * LARGEST / 10);
    cb_graph_free(&graph);
}

static int64_t clique_weight(const cb_graph *graph, Slice clique) {
    int64_t weight = 0;
    for (int32_t i = 0; i < clique.count; i++) {
        weight += graph->weights[clique.items[i]];
        for (int32_t j = 0; j < i; j++)
            assert_true(cb_graph_adjacent(graph, clique.items[i], clique.items[j]));
    }
    return weight;
}

TEST(a_heaviest_clique_is_found_exactly_if_it_passes_the_floor) {
    for (uint64_t seed = 0; seed < 200; seed++) {
        cb_graph graph = draw("gnp", 4 + (int32_t)(seed % 27), 1 + (double)(seed % 19), seed);
        int64_t best = brute_force(&graph, true);
        for (int64_t floor = best > 0 ? best - 1 : 0; floor <= best; floor++) {
            Sets found = {0};
            assert_int_equal(
                cliques_heavier_than(&graph, graph.weights, floor, INFINITY, &found, NULL), CB_OK);
            assert_true((found.count > 0) == (floor < best));
            for (int32_t c = 0; c < found.count; c++)
                assert_int_equal(clique_weight(&graph, sets_at(&found, c)), best);
            sets_free(&found);
        }
        cb_graph_free(&graph);
    }
}

TEST(perfect_graphs_get_omega_colours_with_and_without_weights) {
    int improved = 0;
    for (uint64_t seed = 0; seed < 120; seed++) {
        cb_graph graph =
            draw(seed % 3 ? "permutation" : "bipartite", 30, 2 + (double)(seed % 11), seed);
        int32_t colors[LARGEST], omega = 0;
        int64_t before = 0, after = 0;
        assert_int_equal(clique_number(&graph, NULL, INFINITY, &omega, NULL), CB_OK);
        assert_int_equal(color_any_subset(&graph, NULL, INFINITY, colors, NULL), CB_OK);
        assert_int_equal(color_count(colors, graph.n), omega);
        assert_int_equal(color_sort_classes(graph.weights, graph.n, colors, NULL), CB_OK);
        assert_int_equal(cb_verify(&graph, CB_MSC, 0, colors, &before, NULL), CB_OK);
        assert_int_equal(peel_any_within(&graph, omega, TIES_BY_DEGREE, INFINITY, colors, NULL),
                         CB_OK);
        assert_int_equal(color_count(colors, graph.n), omega);
        assert_int_equal(cb_verify(&graph, CB_MSC, 0, colors, &after, NULL), CB_OK);
        improved += after < before;
        cb_graph_free(&graph);
    }
    assert_true(improved > 30);
}

static int polls;

static bool stop_at_third_poll(double now) {
    (void)now;
    return ++polls >= 3;
}

/* Neither search would ever end. */
TEST(a_hopeless_search_stops_when_told_to) {
    for (int degree = 10; degree <= 100; degree += 90) {
        cb_graph graph = draw("gnp", 1000, degree, 0);
        bool chosen[1000];
        polls = 0;
        deadline_set_poll(stop_at_third_poll);
        assert_int_equal(mwis_solve(&graph, priorities_of(&graph), NO_TIME_LIMIT, chosen, NULL),
                         CB_ERR_TIMEOUT);
        deadline_set_poll(NULL);
        assert_int_equal(polls, 3);
        cb_graph_free(&graph);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(independent_sets_agree_with_brute_force),
        cmocka_unit_test(branch_and_reduce_agrees_with_the_matrix_search_alone),
        cmocka_unit_test(components_add_up),
        cmocka_unit_test(a_heaviest_clique_is_found_exactly_if_it_passes_the_floor),
        cmocka_unit_test(perfect_graphs_get_omega_colours_with_and_without_weights),
        cmocka_unit_test(a_hopeless_search_stops_when_told_to),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
