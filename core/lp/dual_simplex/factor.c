#include "core/lp/dual_simplex/factor.h"

#include <math.h>
#include <string.h>

#include "core/util/invariant.h"

/* A solve expects as many nonzeros as its result had before. From this share on, plain loops over
 * the whole factors are quicker than following the nonzeros. */
static const double DENSE_SHARE = 0.1;

bool factor_create(Factor *factor, int32_t size) {
    *factor = (Factor){.size = size};
    Pool *pool = &factor->pool;
    int32_t positions = size + FACTOR_MAX_UPDATES;
    int32_t **numbers[] = {&factor->lu.rows, &factor->lu.columns, &factor->row_position,
                           &factor->slot_position, &factor->slot_at};
    for (size_t i = 0; i < COUNT_OF(numbers); i++)
        *numbers[i] = pool_alloc(pool, positions, sizeof(int32_t));
    /* Each build inverts the pivots in place. */
    factor->lu.pivots = factor->inverses = pool_alloc(pool, positions, sizeof(double));
    factor->has_lower = pool_alloc(pool, words_for(positions), sizeof(uint64_t));
    factor->work = accumulator_create(positions, pool);
    factor->spike.terms = pool_alloc(pool, positions, sizeof(Nonzero));
    factor->eta.terms = pool_alloc(pool, positions, sizeof(Nonzero));
    return !pool->failed;
}

void factor_free(Factor *factor) {
    Matrix *matrices[] = {&factor->lu.lower, &factor->lu.upper, &factor->lower_rows,
                          &factor->upper_columns, &factor->etas};
    for (size_t i = 0; i < COUNT_OF(matrices); i++)
        matrix_free(matrices[i]);
    pool_free(&factor->pool);
}

/* Drops the terms whose new number is negative. */
static void renumber(Matrix *matrix, const int32_t *numbers) {
    size_t size = 0, e = 0;
    for (int32_t i = 0; i < matrix->count; i++) {
        for (; e < matrix->first[i + 1]; e++) {
            matrix->terms[size] =
                (Nonzero){matrix->terms[e].value, numbers[matrix->terms[e].index], i};
            size += matrix->terms[size].index >= 0;
        }
        matrix->first[i + 1] = size;
    }
    matrix->size = size;
}

/* Gives each row its position, with unit columns for those that have none. */
static void place_rows(Factor *factor, int32_t first_unit, int32_t *basis) {
    Elimination *lu = &factor->lu;
    memset(factor->row_position, -1, (size_t)factor->size * sizeof *factor->row_position);
    for (int32_t p = 0; p < lu->rank; p++)
        factor->row_position[lu->rows[p]] = p;
    for (int32_t r = 0, p = lu->rank; r < factor->size; r++)
        if (factor->row_position[r] < 0) {
            lu->rows[p] = r;
            lu->pivots[p] = 1;
            basis[p] = first_unit + r;
            factor->row_position[r] = p++;
            matrix_close(&lu->lower);
            matrix_close(&lu->upper);
        }
}

bool factor_build(Factor *factor, const Matrix *columns, const int32_t *listed, int32_t count,
                  int32_t first_unit, int32_t *basis) {
    Elimination *lu = &factor->lu;
    SCOPED(pool_free) Pool pool = {0};
    int32_t *positions = pool_alloc(&pool, count, sizeof *positions);
    bool built = positions && eliminate(columns, listed, count, factor->size, lu);
    if (built) {
        memset(positions, -1, (size_t)count * sizeof *positions);
        for (int32_t p = 0; p < lu->rank; p++) {
            positions[lu->columns[p]] = p;
            basis[p] = listed[lu->columns[p]];
        }
        place_rows(factor, first_unit, basis);
        renumber(&lu->lower, factor->row_position);
        renumber(&lu->upper, positions);
        matrix_transpose(&lu->lower, factor->size, &factor->lower_rows);
        matrix_transpose(&lu->upper, factor->size, &factor->upper_columns);
        built = !factor->lower_rows.failed && !factor->upper_columns.failed;
    }
    memset(factor->has_lower, 0, (size_t)factor->work.words * sizeof *factor->has_lower);
    for (int32_t p = 0; built && p < factor->size; p++) {
        factor->slot_position[p] = factor->slot_at[p] = p;
        factor->inverses[p] = 1 / lu->pivots[p];
        if (matrix_at(&lu->lower, p).count > 0)
            bit_set(factor->has_lower, p);
    }
    matrix_truncate(&factor->etas, factor->updates = 0);
    factor->builds++;
    return built;
}

static void append_without(Matrix *matrix, Vector vector, int32_t index, double scale) {
    for (int32_t e = 0; e < vector.count; e++)
        if (vector.terms[e].index != index)
            matrix_push(matrix, vector.terms[e].index, scale * vector.terms[e].value);
    matrix_close(matrix);
}

/* The solution of U'z = e_p, scaled to z_p = 1, combines the rows of U into one that has only its
 * diagonal. That row moves to the end, where the new column gives it its pivot. */
bool factor_update(Factor *factor, int32_t slot, double pivot) {
    assert(factor->updates < FACTOR_MAX_UPDATES);
    int32_t from = factor->slot_position[slot], to = factor->size + factor->updates;
    double inverse = factor->inverses[from];
    append_without(&factor->etas, factor->eta, from, 1 / inverse);
    append_without(&factor->upper_columns, factor->spike, from, 1);
    if (factor->etas.failed || factor->upper_columns.failed)
        return false;
    factor->retired[factor->updates].position = from;
    factor->retired[factor->updates++].inverse = inverse;
    factor->inverses[from] = 0;
    factor->inverses[to] = inverse / pivot;
    factor->slot_position[slot] = to;
    factor->slot_at[to] = slot;
    return true;
}

void factor_undo(Factor *factor, int32_t updates) {
    while (factor->updates > updates) {
        int32_t position = factor->retired[--factor->updates].position;
        factor->inverses[position] = factor->retired[factor->updates].inverse;
        factor->slot_position[factor->slot_at[position]] = position;
    }
    matrix_truncate(&factor->etas, updates);
    matrix_truncate(&factor->upper_columns, factor->size + updates);
}

static void load(Accumulator *work, Vector right, const int32_t *positions) {
    for (int32_t e = 0; e < right.count; e++) {
        int32_t p = positions[right.terms[e].index];
        work->values[p] = right.terms[e].value;
        bit_set(work->touched, p);
    }
}

static void store(Accumulator *work, int32_t p, double value) {
    work->values[p] = fabs(value) > NEGLIGIBLE_TERM ? value : 0;
    if (work->values[p] != 0)
        bit_set(work->touched, p);
}

static void copy_nonzeros(const Accumulator *work, Vector *copy) {
    copy->count = 0;
    for (int32_t word = 0; word < work->words; word++)
        for (uint64_t bits = work->touched[word]; bits; bits &= bits - 1) {
            int32_t p = 64 * word + __builtin_ctzll(bits);
            copy->terms[copy->count] = (Nonzero){work->values[p], p};
            copy->count += fabs(work->values[p]) > NEGLIGIBLE_TERM;
        }
}

/* Substitution from the first position on, at those in `only` unless that is NULL. `inverses` is
 * NULL for a diagonal of ones. */
static inline void substitute_forward(Accumulator *work, const Matrix *triangle,
                                      const double *inverses, const uint64_t *only) {
    for (int32_t word = 0; word < words_for(triangle->count); word++) {
        uint64_t ahead = only ? only[word] : UINT64_MAX;
        while (work->touched[word] & ahead) {
            int bit = __builtin_ctzll(work->touched[word] & ahead);
            int32_t p = 64 * word + bit;
            if (p >= triangle->count)
                return;
            ahead &= (UINT64_MAX << bit) << 1;
            double value = inverses ? work->values[p] *= inverses[p] : work->values[p];
            if (fabs(value) > NEGLIGIBLE_TERM)
                accumulator_add(work, matrix_at(triangle, p), -value);
        }
    }
}

/* Substitution from the last position back. Moves the result out, under `names`. */
static inline void substitute_back(Accumulator *work, const Matrix *triangle,
                                   const double *inverses, const int32_t *names, Vector *result) {
    Vector found = {result->terms, 0};
    for (int32_t word = work->words - 1; word >= 0; word--)
        while (work->touched[word]) {
            int bit = 63 - __builtin_clzll(work->touched[word]);
            int32_t p = 64 * word + bit;
            double value = inverses ? work->values[p] * inverses[p] : work->values[p];
            work->touched[word] ^= (uint64_t)1 << bit;
            work->values[p] = 0;
            if (fabs(value) > NEGLIGIBLE_TERM) {
                vector_push(&found, names[p], value);
                accumulator_add(work, matrix_at(triangle, p), -value);
            }
        }
    *result = found;
}

static void solve_lower_densely(Factor *factor) {
    double *values = factor->work.values;
    const Nonzero *terms = factor->lu.lower.terms;
    for (size_t e = 0; e < factor->lu.lower.size; e++)
        values[terms[e].index] -= terms[e].value * values[terms[e].owner];
}

static void solve_upper_densely(Factor *factor, Vector *x) {
    double *restrict values = factor->work.values;
    const double *inverses = factor->inverses;
    const Matrix *upper = &factor->upper_columns;
    for (size_t e = upper->size; e-- > 0;) {
        Nonzero term = upper->terms[e];
        values[term.index] -= term.value * inverses[term.owner] * values[term.owner];
    }
    Vector found = {x->terms, 0};
    for (int32_t p = upper->count - 1; p >= 0; p--) {
        found.terms[found.count] = (Nonzero){values[p] * inverses[p], factor->slot_at[p]};
        found.count += fabs(found.terms[found.count].value) > NEGLIGIBLE_TERM;
    }
    memset(values, 0, (size_t)upper->count * sizeof *values);
    memset(factor->work.touched, 0, (size_t)factor->work.words * sizeof *factor->work.touched);
    *x = found;
}

void factor_solve(Factor *factor, Vector right, bool entering, Vector *x) {
    Accumulator *work = &factor->work;
    bool dense = x->count > DENSE_SHARE * factor->size;
    load(work, right, factor->row_position);
    if (dense && !entering) /* the spike must know its nonzeros */
        solve_lower_densely(factor);
    else
        substitute_forward(work, &factor->lu.lower, NULL, factor->has_lower);
    for (int32_t k = 0; k < factor->updates; k++) {
        double *moved = &work->values[factor->retired[k].position];
        store(work, factor->size + k, *moved + dot(matrix_at(&factor->etas, k), work->values));
        *moved = 0;
    }
    if (entering)
        copy_nonzeros(work, &factor->spike);
    if (dense)
        solve_upper_densely(factor, x);
    else
        substitute_back(work, &factor->upper_columns, factor->inverses, factor->slot_at, x);
}

void factor_solve_transposed(Factor *factor, Vector right, Vector *y) {
    Accumulator *work = &factor->work;
    load(work, right, factor->slot_position);
    substitute_forward(work, &factor->lu.upper, factor->inverses, NULL);
    for (int32_t p = factor->size; p < factor->size + factor->updates; p++) {
        double rest = work->values[p] - dot(matrix_at(&factor->upper_columns, p), work->values);
        store(work, p, rest * factor->inverses[p]);
    }
    copy_nonzeros(work, &factor->eta);
    for (int32_t k = factor->updates - 1; k >= 0; k--) {
        double value = work->values[factor->size + k];
        work->values[factor->size + k] = 0;
        store(work, factor->retired[k].position, value);
        if (fabs(value) > NEGLIGIBLE_TERM)
            accumulator_add(work, matrix_at(&factor->etas, k), value);
    }
    substitute_back(work, &factor->lower_rows, NULL, factor->lu.rows, y);
}
