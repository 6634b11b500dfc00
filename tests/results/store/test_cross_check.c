/* Runs that each pass their own audit, and contradict one another. */
#include <string.h>

#include "results/store/overview.h"
#include "tests/support/check.h"
#include "tests/support/stored_runs.h"

static char reports[32][sizeof(cb_error)];
static size_t report_count;

static void keep_report(void *context, const char *message) {
    (void)context;
    assert_true(report_count < COUNT_OF(reports));
    snprintf(reports[report_count++], sizeof *reports, "%s", message);
}

static cb_status cross_check(const MadeUpRun *runs, size_t count, int decimals, cb_error *error) {
    Store *store = store_of(runs, count, decimals);
    report_count = 0;
    cb_status status = store_cross_check(store, keep_report, error);
    discard_store(store);
    return status;
}

static bool was_reported(const char *message) {
    for (size_t i = 0; i < report_count; i++)
        if (strcmp(reports[i], message) == 0)
            return true;
    return false;
}

/* Every claim is at its limit. Another instance, k or problem would contradict it. */
static const MadeUpRun HONEST[] = {
    {"best", 1, 0, .objective = 100, .bound = 100},
    {"rough", 1, 0, .objective = 200, .guarantee = 2},
    {"unlucky", 1, 0, .objective = 900, .guarantee = 2, .in_expectation = true},
    {"best", 1, 2, .objective = 80, .bound = 80},
    {"rough", 1, 2, .objective = 60, .guarantee = 0.75},
    {"unlucky", 1, 2, .objective = 1, .guarantee = 0.75, .in_expectation = true},
    {"best", 1, 3, .objective = 90, .bound = 90},
    {"best", 2, 0, .objective = 10, .bound = 10},
    {"best", 2, 2, .objective = 500, .bound = 500},
    {"bound", 3, 0, .bound = 7}};

TEST(claims_at_their_limits_pass) {
    cb_error error;
    assert_ok(cross_check(HONEST, COUNT_OF(HONEST), 0, &error), &error);
    assert_int_equal(report_count, 0);
}

TEST(one_unit_past_a_limit_fails_for_both_problems) {
    static const struct {
        MadeUpRun run;
        const char *report;
    } lies[] = {
        {{"liar", 1, 0, .bound = 101},
         "FALSE BOUND: run 11 (liar on g1) has the bound 101, but run 1 reached 100"},
        {{"liar", 1, 2, .objective = 79, .bound = 79, .guarantee = 0.5},
         "FALSE BOUND: run 11 (liar on g1) has the bound 79, but run 4 reached 80"},
        {{"liar", 1, 0, .objective = 201, .guarantee = 2},
         "BROKEN GUARANTEE: run 11 (liar on g1) has the objective 201 and the guarantee 2, but run "
         "1 reached 100"},
        {{"liar", 1, 2, .objective = 59, .guarantee = 0.75},
         "BROKEN GUARANTEE: run 11 (liar on g1) has the objective 59 and the guarantee 0.75, but "
         "run 4 reached 80"}};
    for (size_t i = 0; i < COUNT_OF(lies); i++) {
        MadeUpRun runs[COUNT_OF(HONEST) + 1];
        memcpy(runs, HONEST, sizeof HONEST);
        runs[COUNT_OF(HONEST)] = lies[i].run;
        cb_error error;
        assert_int_equal(cross_check(runs, COUNT_OF(runs), 0, &error), CB_ERR_CHECK);
        assert_non_null(strstr(error.message, "in 1 place:"));
        assert_int_equal(report_count, 1);
        assert_string_equal(reports[0], lies[i].report);
    }
}

TEST(all_faults_are_counted_and_twenty_shown_in_the_files_units) {
    MadeUpRun runs[26] = {{"best", 1, 0, .objective = 125}};
    for (size_t i = 1; i < COUNT_OF(runs); i++)
        runs[i] = (MadeUpRun){"liar", 1, 0, .bound = 126};
    cb_error error;
    assert_int_equal(cross_check(runs, COUNT_OF(runs), 2, &error), CB_ERR_CHECK);
    assert_non_null(strstr(error.message, "in 25 places:"));
    assert_int_equal(report_count, 20);
    assert_true(was_reported(
        "FALSE BOUND: run 10 (liar on g1) has the bound 1.26, but run 1 reached 1.25"));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(claims_at_their_limits_pass),
        cmocka_unit_test(one_unit_past_a_limit_fails_for_both_problems),
        cmocka_unit_test(all_faults_are_counted_and_twenty_shown_in_the_files_units),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
