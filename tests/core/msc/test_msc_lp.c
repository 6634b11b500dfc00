/* msc-lp against Algorithm 1 written out naively, on the same solution of the LP. */
#include "core/msc/config_lp/config_lp.h"
#include "tests/support/check.h"
#include "tests/support/families.h"
#include "tests/support/graphs.h"
#include "tests/support/schedules.h"

typedef struct {
    OrderedGraph graph;
    Oracle oracle;
    ConfigLp lp;
    Rng *rng;    /* NULL when derandomized */
    int choices; /* groups with more than one part to choose from */
} Rounding;

static uint32_t part_mask(const Level *level, int32_t part) {
    uint32_t mask = 0;
    Slice members = sets_at(&level->parts, part);
    for (int32_t i = 0; i < members.count; i++)
        mask |= 1U << members.items[i];
    return mask;
}

static uint32_t choose_part(Rounding *rounding, const Level *level, int32_t first, int32_t end,
                            uint32_t uncolored) {
    double draw = rounding->rng ? rng_unit(rounding->rng) : 0, below = 0;
    uint32_t chosen = part_mask(level, first) & uncolored;
    for (int32_t part = first + 1; part < end; part++) {
        uint32_t set = part_mask(level, part) & uncolored;
        below += level->shares[part - 1];
        if (rounding->rng
                ? below <= draw
                : naive_weight(&rounding->graph, set) > naive_weight(&rounding->graph, chosen))
            chosen = set;
    }
    rounding->choices += end - first > 1;
    return chosen;
}

static NaiveBlock choose(void *context, double k_j, uint32_t uncolored) {
    Rounding *rounding = context;
    int32_t k = (int32_t)fmin(rounding->graph.n, k_j);
    NaiveBlock block = {0, (int32_t)(rounding->oracle.gamma * k)};
    double mass = k > rounding->lp.count ? 1 : rounding->lp.levels[k - 1].mass;
    if (rounding->rng && rng_unit(rounding->rng) >= rounding->oracle.rho * mass)
        return block;
    if (k > rounding->lp.count)
        return (NaiveBlock){uncolored, block.width};
    const Level *level = &rounding->lp.levels[k - 1];
    const int32_t *ends = level->group_ends.items;
    for (size_t group = 0; group < level->group_ends.count; group++)
        block.members |=
            choose_part(rounding, level, group > 0 ? ends[group - 1] : 0, ends[group], uncolored);
    return block;
}

static double detail(const cb_result *result, const char *name) {
    assert_non_null(cb_result_detail(result, name));
    return cb_result_detail(result, name)->number;
}

/* Returns the number of choices between parts. */
static int assert_follows_the_paper(const cb_graph *graph, const char *settings, uint64_t seed) {
    char words[SETTINGS_SIZE];
    cb_error error;
    cb_params params = params_of(cb_algorithm_find("msc-lp", NULL)->params, settings, words);
    Rounding rounding = {ordered_of(graph), oracle_from(&params)};
    Task task = {.graph = graph,
                 .ordered = &rounding.graph,
                 .params = &params,
                 .rng = rng_seeded(seed),
                 .deadline = INFINITY,
                 .error = &error};
    assert_ok(config_lp_solve(&task, &rounding.oracle, &rounding.lp, &(cb_result){0}), &error);
    cb_result result = solve_with("msc-lp", graph, settings, seed);
    NaiveSchedule naive = {&rounding.graph, detail(&result, "c"), choose, &rounding};
    if (rounding_is_random(task.params)) {
        rounding.rng = &task.rng;
        double h = pow(naive.c, rng_unit(&task.rng)), mean = 0;
        assert_int_equal(result.objective, naive_sum_at(&naive, h, &task.rng));
        assert_ok(config_lp_expected_sum(&rounding.lp, &rounding.oracle, naive.c, &task, &mean),
                  &error);
        assert_within(detail(&result, "expected_objective"), mean, 1e-12);
    } else {
        assert_int_equal(result.objective, naive_best_sum(&naive, NULL));
        assert_null(cb_result_detail(&result, "expected_objective"));
    }
    assert_true(result.has_bound && result.bound == rounding.lp.bound);
    assert_true(result.lp_value == rounding.lp.value);
    assert_true(detail(&result, "rho") == rounding.oracle.rho);
    assert_true(detail(&result, "lp_rounds") == rounding.lp.rounds);
    assert_true(detail(&result, "lp_cuts") == rounding.lp.cuts);
    cb_result_free(&result);
    config_lp_free(&rounding.lp);
    ordered_free(&rounding.graph);
    return rounding.choices;
}

static void assert_follows_on_split_graphs(const char *const *settings, size_t count) {
    int choices = 0;
    for (uint64_t seed = 0; seed < 36; seed++) {
        cb_graph graph = generate("split", "n=14", seed);
        choices += assert_follows_the_paper(&graph, settings[seed % count], seed);
        cb_graph_free(&graph);
    }
    assert_true(choices > 5); /* else the LP's solutions were all integral */
}

TEST(derandomized_it_takes_the_heaviest_parts_at_the_best_offset) {
    static const char *const settings[] = {"literal=on", "literal=on c=1.4", "literal=on eps=0.2",
                                           "literal=on gamma=1.5 c=2"};
    assert_follows_on_split_graphs(settings, COUNT_OF(settings));
}

TEST(at_random_it_draws_each_set_with_probability_rho_z) {
    static const char *const settings[] = {"rounding=random c=1.3", "rounding=random eps=0.3",
                                           "rounding=random oracle=mkcs-coverage",
                                           "rounding=random gamma=1.5 c=8"};
    assert_follows_on_split_graphs(settings, COUNT_OF(settings));
}

TEST(a_run_stopped_within_the_lp_still_names_its_c) {
    cb_graph graph = generate("split", "n=14", 1);
    cb_result result;
    cb_error error;
    assert_ok(cb_solve(cb_algorithm_find("msc-lp", NULL), &graph, NULL,
                       &(cb_options){.time_limit = 1e-12}, &result, &error),
              &error);
    assert_true(result.outcome == CB_TIMEOUT && !result.colors);
    assert_true(detail(&result, "c") == cb_msc_best_c(1));
    cb_result_free(&result);
    cb_graph_free(&graph);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(derandomized_it_takes_the_heaviest_parts_at_the_best_offset),
        cmocka_unit_test(at_random_it_draws_each_set_with_probability_rho_z),
        cmocka_unit_test(a_run_stopped_within_the_lp_still_names_its_c),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
