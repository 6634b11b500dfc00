/* msc-blocks against its LP with a row for every clique, and a naive cut into blocks. */
#include "core/lp/glpk/wrappers.h"
#include "tests/support/check.h"
#include "tests/support/families.h"
#include "tests/support/graphs.h"
#include "tests/support/schedules.h"

typedef struct {
    OrderedGraph graph;
    double times[SMALL_LIMIT];
} Timed;

/* Returns the LP's value. */
static double solve_in_full(Timed *timed) {
    const OrderedGraph *graph = &timed->graph;
    Model model = {0};
    for (int32_t v = 0; v < graph->n; v++) {
        model_add_column(&model, graph->weights[v]);
        model.columns[v].upper = graph->n * graph->n;
    }
    for (uint32_t set = 1; set < 1U << graph->n; set++) {
        int size = __builtin_popcount(set);
        if (naive_first_fit(graph, set, NULL) < size) /* no clique */
            continue;
        for (int32_t v = 0; v < graph->n; v++)
            if (set >> v & 1)
                model_push(&model, v, 1);
        model_close_row(&model, size * (size + 1.0) / 2, INFINITY);
    }
    cb_error error;
    assert_ok(glpk_simplex(&model, INFINITY, NULL, &error), &error);
    for (int32_t v = 0; v < graph->n; v++)
        timed->times[v] = model.columns[v].value;
    double value = (double)model_objective(&model);
    model_free(&model);
    return value;
}

static NaiveBlock due_by(void *context, double k, uint32_t uncolored) {
    const Timed *timed = context;
    uint32_t due = 0;
    for (int32_t v = 0; v < timed->graph.n; v++)
        due |= (uint32_t)(timed->times[v] <= k) << v;
    return (NaiveBlock){due & uncolored, naive_first_fit(&timed->graph, due & uncolored, NULL)};
}

TEST(blocks_are_cut_from_the_times_of_the_full_lp) {
    enum { UNIT = 6 };
    static const char *const settings[] = {"coloring=first-fit", "coloring=first-fit c=1.7",
                                           "rounding=random"};
    for (uint64_t seed = 0; seed < 36; seed++) {
        cb_graph graph = seed % 2 ? generate("split", "n=9", seed) : random_chordal(seed + 2, 9);
        Rng rng = rng_seeded(seed);
        for (int32_t v = 0; v < graph.n; v++) /* spread, so that the LP has one optimum */
            graph.weights[v] = UNIT * (1000 + rng_below(&rng, 9000));
        if (graph.n > 0) /* a prime, so that no larger unit divides all weights */
            graph.weights[0] = UNIT * 10007;
        Timed timed = {ordered_of(&graph)};
        double value = graph.n > 0 ? solve_in_full(&timed) : 0;
        double c = seed % 3 == 1 ? 1.7 : 3.591121476668622;
        NaiveSchedule naive = {&timed.graph, c, due_by, &timed};
        cb_result result = solve_with("msc-blocks", &graph, settings[seed % 3], seed);
        assert_within(result.lp_value, value, 1e-9);
        assert_true(result.has_bound);
        assert_int_equal(result.bound, UNIT * (int64_t)ceil(value / UNIT - 1e-6));
        assert_within(result.guarantee, (c + 1) / log(c), 1e-12);
        assert_int_equal(result.objective,
                         seed % 3 == 2
                             ? naive_sum_at(&naive, cb_result_detail(&result, "h")->number, NULL)
                             : naive_best_sum(&naive, timed.times));
        cb_result_free(&result);
        ordered_free(&timed.graph);
        cb_graph_free(&graph);
    }
}

/* On one clique the LP's times are the best order, so its value is the optimum. */
TEST(blocks_lp_separates_every_subclique) {
    cb_graph graph = graph_of(4, "0-1 0-2 0-3 1-2 1-3 2-3", (int64_t[]){5, 9, 1, 7});
    cb_result result = solve_with("msc-blocks", &graph, "", 1);
    assert_true(result.lp_value == 9 + 2 * 7 + 3 * 5 + 4 * 1);
    assert_true(fabs(result.guarantee - 3.5911) < 1e-4);
    cb_result_free(&result);
    cb_graph_free(&graph);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(blocks_are_cut_from_the_times_of_the_full_lp),
        cmocka_unit_test(blocks_lp_separates_every_subclique),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
