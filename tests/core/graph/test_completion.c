/* Chordal completion, and the minimum-fill order behind it. */
#include <math.h>

#include "core/graph/completion.h"
#include "core/graph/graph.h"
#include "tests/support/check.h"
#include "tests/support/graphs.h"

static int64_t added_edges(const cb_graph *graph) {
    cb_graph completed;
    cb_recognition recognition;
    cb_error error;
    assert_ok(chordal_completion(graph, INFINITY, &completed, &error), &error);
    assert_ok(cb_recognize(&completed, &recognition, &error), &error);
    assert_true(recognition.chordal);
    assert_int_equal(completed.n, graph->n);
    for (int32_t v = 0; v < graph->n; v++) {
        assert_int_equal(completed.weights[v], graph->weights[v]);
        for (int64_t i = graph->first[v]; i < graph->first[v + 1]; i++)
            assert_true(cb_graph_adjacent(&completed, v, graph->neighbors[i]));
    }
    int64_t added = completed.m - graph->m;
    cb_recognition_free(&recognition);
    cb_graph_free(&completed);
    return added;
}

TEST(edges_are_added_only_to_graphs_that_are_not_chordal) {
    for (uint64_t seed = 0; seed < 400; seed++) {
        cb_graph graph = seed % 2 ? random_chordal(seed, 10) : random_graph(seed, 9, 0.35);
        assert_int_equal(added_edges(&graph) == 0, brute_is_chordal(&graph));
        cb_graph_free(&graph);
    }
}

TEST(a_large_wheel_gets_the_fewest_chords) {
    enum { RIM = 20000 };
    EdgeList edges = {0};
    for (int32_t v = 0; v < RIM; v++) {
        edges_push(&edges, v, (v + 1) % RIM);
        edges_push(&edges, v, RIM);
    }
    cb_graph wheel, completed;
    cb_error error;
    assert_ok(edges_to_graph(&edges, RIM + 1, &wheel, &error), &error);
    assert_int_equal(added_edges(&wheel), RIM - 3);
    assert_int_equal(chordal_completion(&wheel, 0, &completed, &error), CB_ERR_TIMEOUT);
    cb_graph_free(&wheel);
}

static int missing_edges(const uint32_t *adjacent, uint32_t remaining, int32_t v) {
    int twice = 0;
    uint32_t around = adjacent[v] & remaining;
    for (int32_t u = 0; u < 32; u++)
        if (around >> u & 1)
            twice += __builtin_popcount(around & ~adjacent[u]) - 1;
    return twice / 2;
}

TEST(each_step_has_the_least_fill) {
    enum { N = 24 };
    for (uint64_t seed = 0; seed < 60; seed++) {
        cb_graph graph = random_graph(seed, N, 0.05 * (double)(1 + seed % 8));
        uint32_t adjacent[32] = {0}, remaining = (1U << N) - 1;
        for (int32_t v = 0; v < N; v++)
            for (int32_t u = 0; u < N; u++)
                adjacent[v] |= (uint32_t)cb_graph_adjacent(&graph, u, v) << u;
        int32_t order[N];
        cb_error error;
        assert_ok(min_fill_order(&graph, INT64_MAX, INFINITY, order, &error), &error);
        for (int32_t step = 0; step < N; step++) {
            int32_t v = order[step];
            for (int32_t later = step; later < N; later++)
                assert_true(missing_edges(adjacent, remaining, v) <=
                            missing_edges(adjacent, remaining, order[later]));
            remaining &= ~(1U << v);
            for (int32_t u = 0; u < N; u++)
                if (adjacent[v] >> u & 1)
                    adjacent[u] |= adjacent[v] & ~(1U << u);
        }
        assert_int_equal(remaining, 0);
        cb_graph_free(&graph);
    }
}

TEST(any_budget_lists_every_vertex) {
    cb_graph graph = random_graph(1, 30, 0.2);
    for (int64_t budget = 0; budget < 3000; budget += 37) {
        int32_t order[30];
        cb_error error;
        assert_ok(min_fill_order(&graph, budget, INFINITY, order, &error), &error);
        uint32_t listed = 0;
        for (int32_t i = 0; i < graph.n; i++)
            listed |= 1U << order[i];
        assert_int_equal(listed, (1U << 30) - 1);
    }
    cb_graph_free(&graph);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(edges_are_added_only_to_graphs_that_are_not_chordal),
        cmocka_unit_test(a_large_wheel_gets_the_fewest_chords),
        cmocka_unit_test(each_step_has_the_least_fill),
        cmocka_unit_test(any_budget_lists_every_vertex),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
