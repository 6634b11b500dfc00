#include "core/lp/dual_simplex/sparse.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static bool reserve_vectors(Matrix *matrix, size_t count) {
    matrix->failed |=
        count >= matrix->first_capacity &&
        !array_reserve(&matrix->first, &matrix->first_capacity, count + 1, sizeof *matrix->first);
    return !matrix->failed;
}

void matrix_close(Matrix *matrix) {
    /* Even empty vectors need an array to point into. */
    matrix->failed |= !matrix->terms &&
                      !array_reserve(&matrix->terms, &matrix->term_capacity, 1, sizeof(Nonzero));
    if (!reserve_vectors(matrix, (size_t)matrix->count + 1))
        return;
    matrix->first[0] = 0;
    matrix->first[++matrix->count] = matrix->size;
}

void matrix_truncate(Matrix *matrix, int32_t count) {
    matrix->count = count;
    matrix->size = count > 0 ? matrix->first[count] : 0;
}

void matrix_transpose(const Matrix *from, int32_t count, Matrix *to) {
    to->failed |= from->failed ||
                  !array_reserve(&to->terms, &to->term_capacity, from->size + 1, sizeof(Nonzero));
    if (!reserve_vectors(to, (size_t)count + 1))
        return;
    to->count = count;
    to->size = from->size;
    /* Each start is counted one place late, and filling its vector moves it to the next start. */
    memset(to->first, 0, ((size_t)count + 2) * sizeof *to->first);
    for (size_t e = 0; e < from->size; e++)
        to->first[from->terms[e].index + 2]++;
    for (int32_t i = 0; i < count; i++)
        to->first[i + 2] += to->first[i + 1];
    for (size_t e = 0; e < from->size; e++) {
        Nonzero term = from->terms[e];
        to->terms[to->first[term.index + 1]++] = (Nonzero){term.value, term.owner, term.index};
    }
}

void matrix_free(Matrix *matrix) {
    free(matrix->first);
    free(matrix->terms);
    *matrix = (Matrix){0};
}

Accumulator accumulator_create(int32_t length, Pool *pool) {
    return (Accumulator){pool_alloc(pool, length, sizeof(double)),
                         pool_alloc(pool, words_for(length), sizeof(uint64_t)), words_for(length)};
}

void accumulator_drain(Accumulator *sum, Vector *vector) {
    int32_t count = 0;
    for (int32_t word = 0; word < sum->words; word++) {
        for (uint64_t bits = sum->touched[word]; bits; bits &= bits - 1) {
            int32_t i = 64 * word + __builtin_ctzll(bits);
            vector->terms[count] = (Nonzero){sum->values[i], i};
            count += fabs(sum->values[i]) > NEGLIGIBLE_TERM;
            sum->values[i] = 0;
        }
        sum->touched[word] = 0;
    }
    vector->count = count;
}
