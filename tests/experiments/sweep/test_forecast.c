/* The estimate of the time left, on made-up times. */
#include <math.h>

#include "experiments/sweep/forecast.h"
#include "tests/support/check.h"

static void assert_about(double estimate, double truth) {
    assert_true(estimate > truth / 1.25 && estimate < truth * 1.25);
}

/* Runs of (n / 1000)^2 seconds, of which those up to n = 1000 have ended. */
static Forecast quadratic_up_to(int64_t largest) {
    Forecast forecast = {0};
    for (int64_t n = 125; n <= largest; n *= 2)
        forecast_expect(&forecast, n, 1);
    for (int64_t n = 125; n <= 1000; n *= 2)
        forecast_record(&forecast, 0, n, pow((double)n / 1000, 2));
    return forecast;
}

TEST(larger_sizes_follow_the_growth_so_far_up_to_the_time_limit) {
    Forecast forecast = quadratic_up_to(8000);
    assert_about(forecast_seconds(&forecast, 600), 4 + 16 + 64);
    assert_about(forecast_seconds(&forecast, 10), 4 + 10 + 10);
}

TEST(a_size_that_was_timed_takes_the_time_of_the_latest_set) {
    Forecast forecast = quadratic_up_to(1000);
    assert_true(forecast_seconds(&forecast, 600) == 0);
    for (int i = 0; i < 3; i++)
        forecast_expect(&forecast, 1000, 1);
    assert_about(forecast_seconds(&forecast, 600), 3);
    forecast_record(&forecast, 1, 1000, 50);
    assert_about(forecast_seconds(&forecast, 600), 100);
}

TEST(nothing_is_guessed_before_the_first_run) {
    Forecast forecast = {0};
    forecast_expect(&forecast, INT64_MAX, 1);
    assert_true(isnan(forecast_seconds(&forecast, 600)));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(larger_sizes_follow_the_growth_so_far_up_to_the_time_limit),
        cmocka_unit_test(a_size_that_was_timed_takes_the_time_of_the_latest_set),
        cmocka_unit_test(nothing_is_guessed_before_the_first_run),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
