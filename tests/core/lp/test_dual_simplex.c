/* The dual simplex method, against GLPK's. */
#include "core/lp/dual_simplex/simplex.h"
#include "core/lp/glpk/wrappers.h"
#include "core/lp/lp.h"
#include "tests/core/lp/models.h"

static const long double NO_CUTOFF = 1e9;

/* GLPK's optimum with the simplex's boxes, or INFINITY. */
static double optimum_by_glpk(const Simplex *simplex) {
    Model model = model_copy(simplex->model);
    for (int32_t j = 0; j < model.column_count; j++) {
        model.columns[j].lower = simplex->state.boxes[j].lower;
        model.columns[j].upper = simplex->state.boxes[j].upper;
    }
    cb_error error;
    bool feasible = false;
    assert_ok(glpk_simplex(&model, INFINITY, &feasible, &error), &error);
    double optimum = feasible ? (double)model_objective(&model) : INFINITY;
    model_free(&model);
    return optimum;
}

/* Returns whether the LP is feasible. */
static bool check_solve(Simplex *simplex) {
    double optimum = optimum_by_glpk(simplex);
    assert_true(simplex_bound(simplex, NULL) <= optimum + 1e-9);
    SimplexOutcome outcome = simplex_solve(simplex, NO_CUTOFF, INT64_MAX, INFINITY);
    assert_int_equal(outcome, isfinite(optimum) ? SIMPLEX_OPTIMAL : SIMPLEX_CUT_OFF);
    if (outcome == SIMPLEX_CUT_OFF)
        return false;
    double bound = (double)simplex_bound(simplex, NULL);
    assert_true(bound <= optimum + 1e-9 && bound > optimum - 0.05);
    assert_true(fabs(simplex->state.objective - optimum) < 0.1);
    return true;
}

TEST(branches_and_restored_copies_have_the_optimum_of_a_fresh_solve) {
    Rng rng = rng_seeded(1);
    int feasible = 0, infeasible = 0;
    for (int trial = 0; trial < 60; trial++) {
        Model model = random_program(&rng, 60, 10 + trial, trial % 2 ? 4 : 1000);
        Simplex simplex;
        SimplexCopy copy = {0};
        simplex_start(&simplex, &model);
        assert_true(check_solve(&simplex));
        simplex_save(&simplex, &copy);
        for (int branch = 0; branch < 8; branch++) {
            for (int i = 0; i <= branch; i++)
                simplex_fix(&simplex, rng_index(&rng, 60), rng_index(&rng, 3) == 0);
            ++*(check_solve(&simplex) ? &feasible : &infeasible);
            if (branch % 3 == 2)
                simplex_refresh(&simplex);
            simplex_restore(&simplex, &copy);
        }
        assert_int_equal(simplex_solve(&simplex, NO_CUTOFF, 0, INFINITY), SIMPLEX_OPTIMAL);
        free(copy.block);
        simplex_free(&simplex);
        model_free(&model);
    }
    assert_true(feasible > 100 && infeasible > 50);
}

TEST(a_cutoff_is_reported_only_below_the_optimum) {
    Model model = coloring_program("interval", "n=60 length=8 weights=uniform:1:100", 1);
    for (int above = 0; above < 2; above++) {
        Simplex simplex;
        simplex_start(&simplex, &model);
        double cutoff = optimum_by_glpk(&simplex) + (above ? 1e-6 : -0.2);
        assert_int_equal(simplex_solve(&simplex, cutoff, 3, INFINITY), SIMPLEX_UNFINISHED);
        assert_int_equal(simplex_solve(&simplex, cutoff, INT64_MAX, 0), SIMPLEX_UNFINISHED);
        assert_int_equal(simplex_solve(&simplex, cutoff, INT64_MAX, INFINITY),
                         above ? SIMPLEX_OPTIMAL : SIMPLEX_CUT_OFF);
        simplex_free(&simplex);
    }
    model_free(&model);
}

/* Over a thousand pivots, so the factors are built again on the way. */
TEST(the_stored_solution_is_exact_and_its_duals_prove_it) {
    const char *graphs[][2] = {{"interval", "n=120 length=9 weights=log-uniform"},
                               {"interval", "n=120 length=9"},
                               {"tree-model", "n=100 weights=uniform:1:100"},
                               {"split", "n=60 clique=7"}};
    for (size_t i = 0; i < COUNT_OF(graphs); i++) {
        Model model = coloring_program(graphs[i][0], graphs[i][1], 2);
        Simplex simplex;
        simplex_start(&simplex, &model);
        double optimum = optimum_by_glpk(&simplex);
        for (int pass = 0; pass < 2; pass++) {
            assert_int_equal(simplex_solve(&simplex, 1e18, INT64_MAX, INFINITY), SIMPLEX_OPTIMAL);
            simplex_unperturb(&simplex);
        }
        simplex_store(&simplex, &model);
        simplex_free(&simplex);
        cb_error error;
        long double bound = 0;
        assert_ok(model_proved_bound(&model, &bound, &error), &error);
        assert_within((double)model_objective(&model), optimum, 1e-11);
        assert_within((double)bound, optimum, 1e-11);
        model_free(&model);
    }
}

TEST(an_infeasible_model_is_told_from_a_feasible_one) {
    Model model = coloring_program("interval", "n=100 length=8", 1);
    cb_error error;
    assert_ok(lp_solve(&model, INFINITY, &error), &error);
    for (int32_t j = 0; j < model.column_count; j++)
        if (model.columns[j].cost == 1) /* the clique now lacks a colour */
            column_fix(&model.columns[j], 0);
    assert_int_equal(lp_solve(&model, INFINITY, &error), CB_ERR_SOLVER);
    assert_int_equal(lp_solve(&model, 0, &error), CB_ERR_TIMEOUT);
    model_free(&model);
}

/* One pivot passes all the breakpoints but five, so they are sorted. */
TEST(a_long_row_takes_its_best_columns_in_one_pivot) {
    enum { LENGTH = 20011 };
    Model model = {0};
    for (int32_t j = 0; j < LENGTH; j++)
        model_push(&model, model_add_column(&model, -1 - j * 7919 % LENGTH), 1);
    model_close_row(&model, -INFINITY, 5);
    Simplex simplex;
    simplex_start(&simplex, &model);
    assert_int_equal(simplex_solve(&simplex, NO_CUTOFF, 1, INFINITY), SIMPLEX_OPTIMAL);
    simplex_store(&simplex, &model);
    assert_int_equal(model_integer_objective(&model), 10 - 5 * LENGTH);
    simplex_free(&simplex);
    model_free(&model);
}

/* A column has its vertex's row, and one where it enters and leaves the cliques. A load has two. */
TEST(long_intervals_keep_few_nonzeros) {
    Model model = coloring_program("interval", "n=200 length=40", 1);
    double size = standard_form_size(&model, INFINITY);
    assert_true(size <= 3.2 * model.column_count + 2 * model_row_count(&model));
    assert_true(3 * size < (double)model.entries.members.count);
    assert_true(isinf(standard_form_size(&model, size - 1)));
    model_free(&model);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(branches_and_restored_copies_have_the_optimum_of_a_fresh_solve),
        cmocka_unit_test(a_cutoff_is_reported_only_below_the_optimum),
        cmocka_unit_test(the_stored_solution_is_exact_and_its_duals_prove_it),
        cmocka_unit_test(an_infeasible_model_is_told_from_a_feasible_one),
        cmocka_unit_test(a_long_row_takes_its_best_columns_in_one_pivot),
        cmocka_unit_test(long_intervals_keep_few_nonzeros),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
