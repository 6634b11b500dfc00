/* Paired comparisons of runs few enough to work out by hand. */
#include "results/analysis/ranking.h"
#include "tests/support/check.h"
#include "tests/support/stored_runs.h"

static PairedComparison compare(const MadeUpRun *runs, size_t count, const char *field,
                                const char *first, const char *second) {
    Arena arena = {0};
    Frame frame = frame_from(&arena, store_of(runs, count, 0));
    Metric metric = metric_of(&frame, field);
    PairedComparison comparison =
        compare_runs(&metric, runs_of(&frame, first), runs_of(&frame, second));
    arena_free(&arena);
    return comparison;
}

static void assert_score(const PairedComparison *comparison, int wins, int ties, int losses) {
    assert_int_equal(comparison->wins, wins);
    assert_int_equal(comparison->ties, ties);
    assert_int_equal(comparison->losses, losses);
}

/* Instances 1 and 4 have one side only. On 2 the repeats average 100. */
TEST(repeats_are_averaged_and_only_shared_instances_count) {
    static const MadeUpRun runs[] = {
        {"a", 1, 0, 5},   {"a", 2, 0, 70},  {"a", 2, 0, 110}, {"a", 2, 0, 120}, {"b", 2, 0, 200},
        {"a", 3, 0, 100}, {"b", 3, 0, 400}, {"b", 4, 0, 5},   {"a", 5, 0, 30},  {"b", 5, 0, 30},
        {"a", 6, 0, 20},  {"b", 6, 0, 10},  {"a", 7, 0},      {"b", 7, 0, 10}};
    PairedComparison comparison = compare(runs, COUNT_OF(runs), "objective", "a", "b");
    assert_score(&comparison, 2, 1, 1);
    /* The factors are 2 to the powers -1, -2, 0 and 1. */
    double half_width = 3.182446305284263 * sqrt(5.0 / 3 / 4);
    assert_within(comparison.factor, exp2(-0.5), 1e-12);
    assert_within(comparison.factor_interval.low, exp2(-0.5 - half_width), 1e-9);
    assert_within(comparison.factor_interval.high, exp2(-0.5 + half_width), 1e-9);
    assert_within(comparison.p, 0.5, 1e-12); /* 4 of the 8 sign patterns are as one-sided */
    comparison = compare(runs, COUNT_OF(runs), "objective", "b", "a");
    assert_score(&comparison, 1, 1, 2);
}

/* The margins are (40 - 10) / 2 = 15, 20, -25 and 4.5. Summed over k, the first would rank highest.
 */
TEST(for_mkcs_more_is_better_and_an_instance_counts_once) {
    static const MadeUpRun runs[] = {
        {"a", 1, 1, 80}, {"b", 1, 1, 40}, {"b", 1, 2, 999}, {"a", 1, 3, 10}, {"b", 1, 3, 20},
        {"a", 2, 1, 40}, {"b", 2, 1, 20}, {"a", 2, 4, 999}, {"a", 3, 1, 25}, {"b", 3, 1, 50},
        {"a", 4, 1, 4},  {"b", 4, 1, 1},  {"a", 4, 2, 8},   {"b", 4, 2, 2}};
    PairedComparison comparison = compare(runs, COUNT_OF(runs), "objective", "a", "b");
    assert_score(&comparison, 3, 0, 1);
    assert_within(comparison.factor, exp2((0 + 1 - 1 + 2) / 4.0), 1e-12);
    assert_within(comparison.p, 2 * 7 / 16.0, 1e-12); /* 7 subsets of 1..4 sum to 4 or less */
    comparison = compare(runs, COUNT_OF(runs), "objective", "b", "a");
    assert_within(comparison.factor, exp2(-0.5), 1e-12);
}

static const MadeUpRun FAILURES[] = {{"a", 1, 0, 900, .seconds = 9},
                                     {"b", 1, 0, 10, .seconds = 1},
                                     {"b", 1, 0, .status = RUN_CRASH},
                                     {"b", 1, 0, 10, .seconds = 1, .status = RUN_TIMEOUT},
                                     {"a", 2, 0, .status = RUN_MEMORY},
                                     {"b", 2, 0, .status = RUN_ERROR},
                                     {"a", 3, 0, 10, .seconds = 1, .status = RUN_TIMEOUT},
                                     {"b", 3, 0, 30, .seconds = 2},
                                     {"a", 4, 0, 10, .seconds = 1},
                                     {"b", 4, 0, 30, .seconds = 5},
                                     {"a", 5, 1, .status = RUN_CRASH},
                                     {"b", 5, 1, .status = RUN_CRASH},
                                     {"a", 5, 2, 10, .seconds = 1},
                                     {"b", 5, 2, 30, .seconds = 5}};

TEST(a_failure_loses_and_two_failures_decide_nothing) {
    PairedComparison comparison = compare(FAILURES, COUNT_OF(FAILURES), "objective", "a", "b");
    assert_score(&comparison, 3, 0, 1);
    assert_true(comparison.failures[0] == 2 && comparison.failures[1] == 3);
    assert_within(comparison.factor, 1.0 / 3, 1e-12);
}

TEST(a_heuristic_that_stops_at_its_limit_has_a_solution_and_a_time) {
    PairedComparison comparison = compare(FAILURES, COUNT_OF(FAILURES), "seconds", "a", "b");
    assert_score(&comparison, 4, 0, 0);
    assert_within(comparison.factor, cbrt(0.5 * 0.2 * 0.2), 1e-12);
}

/* By differences the one loss would be the largest margin; by factors it is the smallest. */
TEST(times_are_ranked_by_their_factors_and_noise_is_a_tie) {
    static const MadeUpRun runs[] = {{"a", 1, .seconds = 110}, {"b", 1, .seconds = 100},
                                     {"a", 2, .seconds = 1},   {"b", 2, .seconds = 2},
                                     {"a", 3, .seconds = 1},   {"b", 3, .seconds = 3},
                                     {"a", 4, .seconds = 1e6}, {"b", 4, .seconds = 1e6 + 1e-9}};
    PairedComparison comparison = compare(runs, COUNT_OF(runs), "seconds", "a", "b");
    assert_score(&comparison, 2, 1, 1);
    assert_within(comparison.p, 0.5, 1e-12);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(repeats_are_averaged_and_only_shared_instances_count),
        cmocka_unit_test(for_mkcs_more_is_better_and_an_instance_counts_once),
        cmocka_unit_test(a_failure_loses_and_two_failures_decide_nothing),
        cmocka_unit_test(a_heuristic_that_stops_at_its_limit_has_a_solution_and_a_time),
        cmocka_unit_test(times_are_ranked_by_their_factors_and_noise_is_a_tie),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
