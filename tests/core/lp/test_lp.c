/* The LP layer: its entry against GLPK, safe bounds, and GLPK's errors.
 */
#include <string.h>

#include "core/lp/glpk/wrappers.h"
#include "core/lp/lp.h"
#include "core/util/random.h"
#include "tests/support/check.h"

/* Overlapping packing rows along a ring, with more violated at first than simplex looks at. */
static Model ring_model(uint64_t seed, int64_t cost_range) {
    enum { COLUMNS = 1500 };
    Rng rng = rng_seeded(seed);
    Model model = {0};
    for (int32_t j = 0; j < COLUMNS; j++)
        model_add_column(&model, -1 - rng_below(&rng, cost_range));
    for (int32_t j = 0; j < COLUMNS; j++) {
        int32_t row[] = {j, (j + 1 + rng_index(&rng, 2)) % COLUMNS, (j + 3) % COLUMNS,
                         (j + 4 + rng_index(&rng, 3)) % COLUMNS};
        model_add_packing_row(&model, (Slice){row, 4}, 1 + rng_index(&rng, 3));
    }
    return model;
}

static bool is_satisfied(const Model *model) {
    for (int32_t r = 0; r < model_row_count(model); r++) {
        Slice row = sets_at(&model->entries, r);
        double activity = 0;
        for (int32_t i = 0; i < row.count; i++)
            activity += model_row_coefficients(model, r)[i] * model->columns[row.items[i]].value;
        if (activity < model->rows[r].lower - LP_TOLERANCE ||
            activity > model->rows[r].upper + LP_TOLERANCE)
            return false;
    }
    return true;
}

TEST(large_models_agree_with_glpk) {
    for (uint64_t seed = 0; seed < 4; seed++) {
        Model model = ring_model(seed, seed % 2 ? 100 : 1), plain = model_copy(&model);
        cb_error error;
        long double bound = 0;
        assert_ok(lp_solve(&model, INFINITY, &error), &error);
        assert_ok(glpk_simplex(&plain, INFINITY, NULL, &error), &error);
        assert_ok(model_proved_bound(&model, &bound, &error), &error);
        long double optimum = model_objective(&plain);
        assert_true(is_satisfied(&model));
        assert_true(fabsl(model_objective(&model) - optimum) <= 2e-9 * -optimum);
        assert_true(bound <= optimum + 1e-9 && bound >= optimum * (1 + 2e-9));
        model_free(&model);
        model_free(&plain);
    }
}

TEST(any_duals_give_a_valid_bound) {
    Model model = ring_model(7, 50);
    cb_error error;
    assert_ok(lp_solve(&model, INFINITY, &error), &error);
    Rng rng = rng_seeded(7);
    for (int trial = 0; trial < 20; trial++) {
        long double bound = 0;
        model.rows[rng_index(&rng, model_row_count(&model))].dual += 40 * rng_unit(&rng) - 20;
        assert_ok(model_proved_bound(&model, &bound, &error), &error);
        assert_true(bound <= model_objective(&model) + 1e-9);
    }
    model_free(&model);
}

TEST(a_fatal_glpk_error_is_a_status_and_the_next_call_works) {
    Model broken = {0}, sound = {0};
    cb_error error;
    model_add_column(&broken, -1);
    model_add_column(&broken, -1);
    model_add_packing_row(&broken, (Slice){(int32_t[]){0, 0}, 2}, 1);
    assert_int_equal(glpk_simplex(&broken, INFINITY, NULL, &error), CB_ERR_SOLVER);
    assert_non_null(strstr(error.message, "duplicate"));
    model_add_column(&sound, -3);
    assert_ok(glpk_simplex(&sound, INFINITY, NULL, &error), &error);
    assert_true(model_objective(&sound) == -3);
    model_free(&broken);
    model_free(&sound);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(large_models_agree_with_glpk),
        cmocka_unit_test(any_duals_give_a_valid_bound),
        cmocka_unit_test(a_fatal_glpk_error_is_a_status_and_the_next_call_works),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
