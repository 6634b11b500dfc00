/* Reading a command's JSON answer. */
#include <string.h>

#include "experiments/workers/answer.h"
#include "tests/support/check.h"

static int32_t colors[2];

static Answer read_answer(const char *json, cb_problem problem, int decimals) {
    Answer answer;
    cb_error error;
    assert_ok(answer_parse(json, &(cb_graph){.n = 2, .weight_decimals = decimals}, problem, colors,
                           &answer, &error),
              &error);
    return answer;
}

TEST(a_bound_is_exact_or_rounded_towards_the_optimum_but_not_by_noise) {
    static const struct {
        const char *json;
        int decimals;
        int64_t msc, mkcs;
    } cases[] = {{"{\"bound\": 12.5}", 0, 13, 12},
                 {"{\"bound\": 12.0000000001}", 0, 12, 12},
                 {"{\"bound\": 11.9999999999}", 0, 12, 12},
                 {"{\"bound\": 0.07}", 2, 7, 7},
                 {"{\"bound\": 1.234e1}", 1, 124, 123},
                 {"{\"bound\": 9007199254740993}", 0, 9007199254740993, 9007199254740993}};
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        assert_int_equal(read_answer(cases[i].json, CB_MSC, cases[i].decimals).claims.bound,
                         cases[i].msc);
        assert_int_equal(read_answer(cases[i].json, CB_MKCS, cases[i].decimals).claims.bound,
                         cases[i].mkcs);
    }
}

TEST(senseless_members_are_ignored_with_a_remark) {
    static const char *const answers[] = {
        "{\"bound\": 1e30}", "{\"trace\": [[2, 5], [1, 4]]}",
        "{\"trace\": 3}",    "{\"bound\": \"4\"}",
        "{\"seconds\": -1}", "{\"guarantee\": 0.5}",
        "{\"a b\": 1}",      "{\"list\": [1, {\"bound\": 2}, \"]\"]}"};
    for (size_t i = 0; i < sizeof answers / sizeof *answers; i++) {
        Answer answer = read_answer(answers[i], CB_MSC, 0);
        const cb_claims *claims = &answer.claims;
        assert_true(!claims->has_bound && isnan(claims->seconds) && isnan(claims->guarantee));
        assert_int_equal(answer.counters.count, 0);
        assert_non_null(strstr(answer.remark, "ignored"));
    }
}

TEST(what_python_writes_is_read) {
    Answer answer =
        read_answer("{\"bound\": -Infinity, \"gap\": NaN, \"rule\": \"\\u03c9\\n\\\"\", "
                    "\"colors\": [2.0, null]}\r\n",
                    CB_MKCS, 0);
    assert_true(answer.has_colors && colors[0] == 2 && colors[1] == 0);
    assert_true(!answer.claims.has_bound && answer.counters.count == 1);
    assert_string_equal(answer.counters.items[0].text, "ω \"");
}

TEST(numbers_that_no_double_or_int64_holds_spoil_nothing) {
    Answer answer = read_answer(
        "{\"hash\": 18446744073709551616, \"tiny\": 1e-999, \"huge\": 1e999, "
        "\"text\": \"1.5 \\\" NaN\", \"bound\": 90071992547409.93, \"colors\": [1e0, -0]}",
        CB_MKCS, 2);
    assert_true(answer.claims.bound == 9007199254740993 && colors[0] == 1 && colors[1] == 0);
    assert_int_equal(answer.counters.count, 3);
    assert_true(answer.counters.items[0].number == 0x1p64);
    assert_string_equal(answer.counters.items[2].text, "1.5 \" NaN");
}

TEST(a_trace_keeps_its_improvements) {
    Answer answer =
        read_answer("{\"trace\": [[0, null, -Infinity], [1, 9.5], [2, 9.7, 1.25], "
                    "{\"seconds\": 3, \"objective\": 9.6}, {\"seconds\": 4, \"objective\": 8}]}",
                    CB_MSC, 1);
    SCOPED(text_free) Text text = {0};
    trace_describe(&answer.trace, 1, &text);
    assert_string_equal(text.data, "[[1,9.5,null],[2,9.5,1.3],[4,8,1.3]]");
}

/* One gain is half of all, and the others are spread evenly over five decades. */
TEST(a_thinned_trace_is_never_ahead_and_keeps_its_shape) {
    enum { STEPS = 20000, JUMP = 7777 };
    RunTrace trace = {0};
    for (int i = 0; i < STEPS; i++)
        trace_add(
            &trace, CB_MSC,
            (TracePoint){pow(10, 5.0 * i / STEPS), 3 * STEPS - i - (i >= JUMP) * STEPS, NO_VALUE});
    assert_int_equal(trace.count, MAX_TRACE_POINTS);
    assert_true(trace.points[0].seconds == 1);
    for (int i = 0, at = 0; i < STEPS; i++) {
        while (at + 1 < trace.count && trace.points[at + 1].seconds <= pow(10, 5.0 * i / STEPS))
            at++;
        int64_t lag = trace.points[at].objective - (3 * STEPS - i - (i >= JUMP) * STEPS);
        assert_in_range(lag, 0, STEPS / 10);
    }
}

TEST(bad_syntax_and_bad_colours_are_refused) {
    static const char *const answers[] = {"",
                                          "[1, 2]",
                                          "{'colors': [1, 2]}",
                                          "{\"colors\": [1, 2]",
                                          "{\"colors\": [1]}",
                                          "{\"colors\": [1, 2, 3]}",
                                          "{\"colors\": [1, 2.5]}",
                                          "{\"colors\": [1, 1e10]}",
                                          "{\"colors\": [1, NaN]}",
                                          "{\"colors\": [1, 0x2]}",
                                          "{\"colors\": [1, true]}",
                                          "{\"colors\": {\"0\": 1}}",
                                          "{\"colors\": [1, 2]} {}",
                                          "{\"a\": \"\\",
                                          "{\"colors\": [1, 2], oops"};
    for (size_t i = 0; i < sizeof answers / sizeof *answers; i++) {
        Answer answer;
        cb_error error;
        if (answer_parse(answers[i], &(cb_graph){.n = 2}, CB_MKCS, colors, &answer, &error) !=
            CB_ERR_CHECK)
            fail_msg("accepted %s", answers[i]);
        assert_non_null(strstr(error.message, "expected"));
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_bound_is_exact_or_rounded_towards_the_optimum_but_not_by_noise),
        cmocka_unit_test(senseless_members_are_ignored_with_a_remark),
        cmocka_unit_test(what_python_writes_is_read),
        cmocka_unit_test(numbers_that_no_double_or_int64_holds_spoil_nothing),
        cmocka_unit_test(a_trace_keeps_its_improvements),
        cmocka_unit_test(a_thinned_trace_is_never_ahead_and_keeps_its_shape),
        cmocka_unit_test(bad_syntax_and_bad_colours_are_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
