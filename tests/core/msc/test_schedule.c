/* The loop over offsets and blocks, with blocks simple enough to follow. */
#include "core/graph/coloring.h"
#include "core/msc/schedule.h"
#include "tests/support/check.h"
#include "tests/support/graphs.h"
#include "tests/support/schedules.h"

enum { N = 8 };

/* A clique, whose blocks take its first `size` uncoloured vertices and `padding` empty classes. */
typedef struct {
    OrderedGraph graph;
    Schedule schedule;
    int32_t padding;
    cb_status status; /* of each block */
    double deadline;
    int32_t colors[N];
} Clique;

static cb_status take_first(void *context, int32_t size, const int32_t *colors, int32_t *block,
                            int32_t *width) {
    const Clique *clique = context;
    for (int32_t v = 0, taken = 0; v < N && taken < size; v++)
        if (colors[v] == 0)
            block[v] = ++taken;
    *width = size + clique->padding;
    return clique->status;
}

static NaiveBlock take_first_naively(void *context, double k, uint32_t uncolored) {
    const Clique *clique = context;
    const double *thresholds = clique->schedule.thresholds;
    NaiveBlock block = {0, clique->padding};
    for (int i = 0; i < N && (thresholds ? thresholds[i] : i + 1) <= k; i++) {
        uint32_t rest = uncolored & ~block.members;
        block.members |= rest & -rest;
        block.width++;
    }
    return block;
}

static NaiveSchedule set_up(Clique *clique, uint64_t seed, double c) {
    cb_graph graph = random_graph(seed, N, 1);
    Rng rng = rng_seeded(seed);
    for (int32_t v = 0; v < N; v++)
        graph.weights[v] = 1 + rng_below(&rng, 1 << rng_index(&rng, 12));
    *clique = (Clique){ordered_of(&graph),
                       {.c = c, .last_size = N, .fill = take_first, .context = clique},
                       .padding = (int32_t)(seed % 2),
                       .deadline = INFINITY};
    cb_graph_free(&graph);
    return (NaiveSchedule){&clique->graph, c, take_first_naively, clique};
}

static cb_status run(Clique *clique, const char *settings, uint64_t seed, cb_result *result) {
    char words[SETTINGS_SIZE];
    cb_params params = params_of(cb_algorithm_find("msc-lp", NULL)->params, settings, words);
    Task task = {.ordered = &clique->graph,
                 .params = &params,
                 .rng = rng_seeded(seed),
                 .deadline = clique->deadline};
    *result = (cb_result){.colors = clique->colors};
    return schedule_run(&clique->schedule, &task, result);
}

static int64_t sum_of(const Clique *clique) {
    return color_sum(clique->graph.weights, N, clique->colors);
}

TEST(the_best_of_all_offsets_is_kept) {
    static const double growths[] = {1.5, 2, 3.59, 7, 20};
    static const double thresholds[N] = {1.2, 1.5, 2, 2.25, 3, 4.5, 7, 11};
    int beaten = 0;
    for (uint64_t seed = 0; seed < 120; seed++) {
        Clique clique;
        NaiveSchedule naive = set_up(&clique, seed, growths[seed % COUNT_OF(growths)]);
        clique.schedule.thresholds = seed % 3 == 0 ? thresholds : NULL;
        cb_result result;
        assert_int_equal(run(&clique, "literal=on", seed, &result), CB_OK);
        assert_int_equal(sum_of(&clique), naive_best_sum(&naive, clique.schedule.thresholds));
        double h = cb_result_detail(&result, "h")->number;
        assert_true(h >= 1 && h < naive.c && cb_result_detail(&result, "c")->number == naive.c);
        assert_int_equal(sum_of(&clique), naive_sum_at(&naive, h, NULL));
        assert_false(result.in_expectation);
        beaten += sum_of(&clique) < naive_sum_at(&naive, 1.001, NULL);
        ordered_free(&clique.graph);
    }
    assert_true(beaten > 30); /* else any offset would have passed */
}

TEST(of_equally_good_offsets_the_first_is_kept) {
    Clique clique;
    cb_result result;
    set_up(&clique, 0, 2);
    for (int32_t v = 0; v < N; v++)
        clique.graph.weights[v] = 0;
    assert_int_equal(run(&clique, "literal=on", 1, &result), CB_OK);
    assert_true(cb_result_detail(&result, "h")->number < 5.0 / 4); /* where a size first changes */
    ordered_free(&clique.graph);
}

TEST(random_rounding_draws_one_offset_and_shuffles_each_block) {
    for (uint64_t seed = 0; seed < 30; seed++) {
        Clique clique;
        NaiveSchedule naive = set_up(&clique, seed, 3);
        clique.schedule.sorts_classes = seed % 3 == 0;
        cb_result result;
        assert_int_equal(run(&clique, "rounding=random", seed, &result), CB_OK);
        Rng rng = rng_seeded(seed);
        double h = pow(3, rng_unit(&rng));
        assert_int_equal(sum_of(&clique), naive_sum_at(&naive, h, seed % 3 == 0 ? NULL : &rng));
        assert_true(result.in_expectation);
        ordered_free(&clique.graph);
    }
}

TEST(sizes_an_exact_power_of_c_apart_share_a_cut) {
    double cuts[9 + 2] = {NAN};
    assert_int_equal(schedule_cuts(&(Schedule){.c = 3}, 9, cuts), 7);
    const double expected[] = {1, 4.0 / 3, 5.0 / 3, 2, 7.0 / 3, 8.0 / 3, 3};
    for (size_t i = 0; i < COUNT_OF(expected); i++)
        assert_within(pow(3, cuts[i]), expected[i], 1e-12);
    Schedule thousand = {.c = 10, .thresholds = (double[]){1000}, .last_size = 1};
    assert_int_equal(schedule_cuts(&thousand, 1, cuts), 2); /* log 1000 / log 10 is below 3 */
    assert_int_equal(schedule_size(&thousand, 0, 3, 9), 1);
}

TEST(a_failed_block_the_deadline_and_too_many_colors_each_stop_the_run) {
    Clique clique;
    cb_result result;
    set_up(&clique, 0, 2);
    clique.padding = INT32_MAX / 2;
    assert_int_equal(run(&clique, "literal=on", 1, &result), CB_ERR_INPUT);
    clique.status = CB_ERR_SOLVER;
    assert_int_equal(run(&clique, "literal=on", 1, &result), CB_ERR_SOLVER);
    clique.deadline = 0;
    assert_int_equal(run(&clique, "literal=on", 1, &result), CB_ERR_TIMEOUT);
    ordered_free(&clique.graph);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_best_of_all_offsets_is_kept),
        cmocka_unit_test(of_equally_good_offsets_the_first_is_kept),
        cmocka_unit_test(random_rounding_draws_one_offset_and_shuffles_each_block),
        cmocka_unit_test(sizes_an_exact_power_of_c_apart_share_a_cut),
        cmocka_unit_test(a_failed_block_the_deadline_and_too_many_colors_each_stop_the_run),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
