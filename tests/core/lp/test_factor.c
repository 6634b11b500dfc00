/* The factors are checked by multiplying back. */
#include <string.h>

#include "core/lp/dual_simplex/factor.h"
#include "core/util/random.h"
#include "tests/support/check.h"

enum { SIZE = 150, COLUMNS = 400 };

/* Random columns of up to `longest` small integers, and then the unit vectors. */
static Matrix random_columns(Rng *rng, int32_t longest) {
    Matrix columns = {0};
    for (int32_t j = 0; j < COLUMNS + SIZE; j++) {
        int32_t row = j < COLUMNS ? rng_index(rng, SIZE) : j - COLUMNS;
        matrix_push(&columns, row, 1);
        for (int32_t left = j < COLUMNS ? rng_index(rng, longest) : 0; left > 0; left--) {
            row = (row + 1 + rng_index(rng, SIZE / longest - 1)) % SIZE;
            matrix_push(&columns, row, (double[]){-1, -1, 1, 2}[rng_index(rng, 4)]);
        }
        matrix_close(&columns);
    }
    assert_false(columns.failed);
    return columns;
}

static void spread(Vector vector, double dense[SIZE]) {
    memset(dense, 0, SIZE * sizeof *dense);
    for (int32_t e = 0; e < vector.count; e++)
        dense[vector.terms[e].index] = vector.terms[e].value;
}

/* Solves for column j, checks B x against it, and leaves x by slot. */
static void check_solve(Factor *factor, const Matrix *columns, const int32_t *basis, int32_t j,
                        bool entering, int32_t expected_count, double x[SIZE]) {
    Vector found = {(Nonzero[SIZE + 1]){{0}}, expected_count};
    factor_solve(factor, matrix_at(columns, j), entering, &found);
    spread(found, x);
    double rest[SIZE];
    spread(matrix_at(columns, j), rest);
    for (int32_t slot = 0; slot < SIZE; slot++) {
        Vector column = matrix_at(columns, basis[slot]);
        for (int32_t e = 0; e < column.count; e++)
            rest[column.terms[e].index] -= x[slot] * column.terms[e].value;
    }
    for (int32_t r = 0; r < SIZE; r++)
        assert_true(fabs(rest[r]) < 1e-7);
}

static void check_transposed(Factor *factor, const Matrix *columns, const int32_t *basis,
                             int32_t slot) {
    Vector found = {(Nonzero[SIZE + 1]){{0}}};
    factor_solve_transposed(factor, (Vector){&(Nonzero){1, slot}, 1}, &found);
    double y[SIZE];
    spread(found, y);
    for (int32_t i = 0; i < SIZE; i++)
        assert_true(fabs(dot(matrix_at(columns, basis[i]), y) - (i == slot)) < 1e-7);
}

static void exchange_at_random(Factor *factor, const Matrix *columns, int32_t *basis, Rng *rng) {
    double x[SIZE];
    int32_t j = rng_index(rng, COLUMNS), slot = 0;
    check_solve(factor, columns, basis, rng_index(rng, COLUMNS), false, rng_index(rng, 40), x);
    check_solve(factor, columns, basis, j, true, rng_index(rng, 40), x);
    for (int32_t i = 0; i < SIZE; i++)
        slot = fabs(x[i]) > fabs(x[slot]) ? i : slot;
    check_transposed(factor, columns, basis, slot);
    assert_true(factor_update(factor, slot, x[slot]));
    basis[slot] = j;
}

/* The lists have too few columns, too many, and repeated ones. */
TEST(any_list_of_columns_gives_a_basis_that_survives_updates_and_their_undoing) {
    Rng rng = rng_seeded(1);
    for (int trial = 0; trial < 24; trial++) {
        Matrix columns = random_columns(&rng, 2 + trial % 4);
        int32_t listed[COLUMNS], count = trial * COLUMNS / 24, basis[SIZE], saved[SIZE], kept = 0;
        for (int32_t i = 0; i < count; i++)
            listed[i] = rng_index(&rng, COLUMNS);
        Factor factor;
        assert_true(factor_create(&factor, SIZE));
        assert_true(factor_build(&factor, &columns, listed, count, COLUMNS, basis));
        for (int32_t slot = 0; slot < SIZE; slot++)
            kept += basis[slot] < COLUMNS;
        assert_true(kept <= count && 2 * kept >= (count < SIZE ? count : SIZE));
        for (int round = 0; round < 3; round++) {
            for (int i = 0; i < 10; i++)
                exchange_at_random(&factor, &columns, basis, &rng);
            memcpy(saved, basis, sizeof basis);
            int32_t updates = factor.updates;
            for (int i = 0; i < 25; i++)
                exchange_at_random(&factor, &columns, basis, &rng);
            factor_undo(&factor, updates);
            memcpy(basis, saved, sizeof basis);
        }
        /* A true basis is kept whole. */
        assert_true(factor_build(&factor, &columns, saved, SIZE, COLUMNS, basis));
        assert_int_equal(factor.lu.rank, SIZE);
        exchange_at_random(&factor, &columns, basis, &rng);
        factor_free(&factor);
        matrix_free(&columns);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(any_list_of_columns_gives_a_basis_that_survives_updates_and_their_undoing),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
