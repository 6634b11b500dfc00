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
        assert_int_equal(
            read_answer(cases[i].json, CB_MSC, cases[i].decimals).statement.claims.bound,
            cases[i].msc);
        assert_int_equal(
            read_answer(cases[i].json, CB_MKCS, cases[i].decimals).statement.claims.bound,
            cases[i].mkcs);
    }
}

TEST(senseless_members_are_ignored_with_a_remark) {
    static const char *const answers[] = {
        "{\"bound\": 1e30}",    "{\"bound\": \"4\"}", "{\"seconds\": -1}",
        "{\"guarantee\": 0.5}", "{\"a b\": 1}",       "{\"list\": [1, {\"bound\": 2}, \"]\"]}"};
    for (size_t i = 0; i < sizeof answers / sizeof *answers; i++) {
        Answer answer = read_answer(answers[i], CB_MSC, 0);
        const cb_claims *claims = &answer.statement.claims;
        assert_true(!claims->has_bound && isnan(claims->seconds) && isnan(claims->guarantee));
        assert_int_equal(answer.statement.counter_count, 0);
        assert_non_null(strstr(answer.remark, "ignored"));
    }
}

TEST(what_python_writes_is_read) {
    Answer answer =
        read_answer("{\"bound\": -Infinity, \"gap\": NaN, \"rule\": \"\\u03c9\\n\\\"\xff\", "
                    "\"colors\": [2.0, null]}\r\n",
                    CB_MKCS, 0);
    assert_true(answer.has_colors && colors[0] == 2 && colors[1] == 0);
    assert_true(!answer.statement.claims.has_bound && answer.statement.counter_count == 1);
    assert_string_equal(answer.statement.counters[0].text, "ω \"?");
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
                                          "{\"colors\": [1, 2], \"colors\": [2, 1]}"};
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
        cmocka_unit_test(bad_syntax_and_bad_colours_are_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
