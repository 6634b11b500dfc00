/* Each class of a peeling against the best of all independent sets of what was left. */
#include "core/graph/coloring.h"
#include "core/graph/graph.h"
#include "core/graph/peeling.h"
#include "core/util/random.h"
#include "tests/support/check.h"
#include "tests/support/families.h"
#include "tests/support/graphs.h"

enum { N = 9 };

typedef struct {
    const cb_graph *graph;
    uint8_t omega[1 << N]; /* by set of vertices */
} Subsets;

static Subsets subsets_of(const cb_graph *graph) {
    Subsets subsets = {graph};
    for (uint32_t set = 1; set < 1U << graph->n; set++) {
        int32_t v = __builtin_ctz(set);
        uint32_t neighbors = 0;
        for (int32_t u = 0; u < graph->n; u++)
            neighbors |= (uint32_t)cb_graph_adjacent(graph, u, v) << u;
        uint8_t with = (uint8_t)(1 + subsets.omega[set & neighbors]);
        uint8_t without = subsets.omega[set & (set - 1)];
        subsets.omega[set] = with > without ? with : without;
    }
    return subsets;
}

typedef struct {
    int64_t weight, degree;
} Score;

static Score score_of(const cb_graph *graph, uint32_t set) {
    Score score = {0};
    for (int32_t v = 0; v < graph->n; v++) {
        score.weight += (set >> v & 1) * graph->weights[v];
        score.degree += (set >> v & 1) * (graph->first[v + 1] - graph->first[v]);
    }
    return score;
}

/* Returns how many classes lose to a set of the same weight on their degrees. */
static int assert_heaviest(const Subsets *subsets, const int32_t *colors, int32_t limit) {
    const cb_graph *graph = subsets->graph;
    int lost_ties = 0;
    for (uint32_t rest = (1U << graph->n) - 1, color = 1; rest; color++, limit--) {
        uint32_t taken = 0;
        for (int32_t v = 0; v < graph->n; v++)
            taken |= (uint32_t)(colors[v] == (int32_t)color) << v;
        assert_int_equal(subsets->omega[taken], 1);
        assert_true(subsets->omega[rest & ~taken] < limit);
        Score own = score_of(graph, taken);
        bool lost = false;
        for (uint32_t set = rest; set; set = (set - 1) & rest)
            if (subsets->omega[set] == 1 && subsets->omega[rest & ~set] < limit) {
                Score other = score_of(graph, set);
                assert_true(other.weight <= own.weight);
                lost |= other.weight == own.weight && other.degree > own.degree;
            }
        lost_ties += lost;
        rest &= ~taken;
    }
    return lost_ties;
}

/* Ties are common, and every other graph has weights that add up to nearly 2^63. */
static void draw_weights(cb_graph *graph, uint64_t seed) {
    Rng rng = rng_seeded(seed);
    for (int32_t v = 0; v < graph->n; v++)
        graph->weights[v] = rng_below(&rng, 3) + (seed % 4 < 2 ? 0 : INT64_MAX / (N + 1));
}

TEST(on_chordal_graphs_ties_go_to_the_greatest_degrees) {
    int lost[2] = {0};
    for (uint64_t seed = 0; seed < 300; seed++) {
        cb_graph given = seed % 2 ? generate("interval", "n=9", seed) : random_chordal(seed, N);
        draw_weights(&given, seed);
        OrderedGraph ordered = ordered_of(&given);
        cb_graph graph;
        assert_int_equal(ordered_expand(&ordered, &graph, NULL), CB_OK);
        Subsets subsets = subsets_of(&graph);
        int32_t colors[N], limit = ordered.omega + (seed % 3 == 0);
        for (Ties ties = TIES_BY_ORDER; ties <= TIES_BY_DEGREE; ties++) {
            assert_int_equal(peel_by_weight(&ordered, N, ties, INFINITY, colors, NULL), CB_OK);
            lost[ties] += assert_heaviest(&subsets, colors, INT32_MAX);
            assert_int_equal(peel_within(&ordered, limit, ties, INFINITY, colors, NULL), CB_OK);
            lost[ties] += assert_heaviest(&subsets, colors, limit);
        }
        ordered_free(&ordered);
        cb_graph_free(&graph);
        cb_graph_free(&given);
    }
    assert_int_equal(lost[TIES_BY_DEGREE], 0);
    assert_true(lost[TIES_BY_ORDER] > 50);
}

TEST(on_other_graphs_too) {
    static const char *const families[] = {"permutation", "bipartite", "gnp"};
    int lost[2] = {0};
    for (uint64_t seed = 0; seed < 300; seed++) {
        cb_graph graph = generate(families[seed % 3], "n=9 degree=3", seed);
        draw_weights(&graph, seed);
        Subsets subsets = subsets_of(&graph);
        int32_t colors[N], omega = subsets.omega[(1 << N) - 1];
        for (Ties ties = TIES_BY_ORDER; ties <= TIES_BY_DEGREE; ties++) {
            assert_int_equal(peel_any_by_weight(&graph, N, ties, INFINITY, colors, NULL), CB_OK);
            lost[ties] += assert_heaviest(&subsets, colors, INT32_MAX);
            if (seed % 3 == 2) /* it need not be perfect */
                continue;
            assert_int_equal(peel_any_within(&graph, omega, ties, INFINITY, colors, NULL), CB_OK);
            lost[ties] += assert_heaviest(&subsets, colors, omega);
        }
        cb_graph_free(&graph);
    }
    assert_int_equal(lost[TIES_BY_DEGREE], 0);
    assert_true(lost[TIES_BY_ORDER] > 50);
}

/* A graph this large is copied as it shrinks. Its components are too small for that. */
TEST(copying_the_rest_changes_no_class) {
    enum { COPIES = 40, SIZE = 120 };
    cb_graph part = generate("interval", "n=120 length=12", 1), whole;
    EdgeList edges = {0};
    for (int32_t v = 0; v < COPIES * SIZE; v++) {
        Slice neighbors = graph_neighbors(&part, v % SIZE);
        for (int32_t i = 0; i < neighbors.count && neighbors.items[i] < v % SIZE; i++)
            edges_push(&edges, v, v - v % SIZE + neighbors.items[i]);
    }
    assert_int_equal(edges_to_graph(&edges, COPIES * SIZE, &whole, NULL), CB_OK);
    assert_true(whole.m > 1 << 15);
    OrderedGraph small = ordered_of(&part), large = ordered_of(&whole);
    static int32_t few[SIZE], many[COPIES * SIZE];
    assert_int_equal(peel_within(&small, small.omega, TIES_BY_DEGREE, INFINITY, few, NULL), CB_OK);
    assert_int_equal(peel_within(&large, small.omega, TIES_BY_DEGREE, INFINITY, many, NULL), CB_OK);
    assert_int_equal(color_count(many, large.n), small.omega);
    assert_int_equal(color_sum(large.weights, large.n, many),
                     COPIES * color_sum(small.weights, SIZE, few));
    ordered_free(&small);
    ordered_free(&large);
    cb_graph_free(&part);
    cb_graph_free(&whole);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(on_chordal_graphs_ties_go_to_the_greatest_degrees),
        cmocka_unit_test(on_other_graphs_too),
        cmocka_unit_test(copying_the_rest_changes_no_class),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
