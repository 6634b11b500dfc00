/* What the pivots share with the rest of the simplex method; for this folder alone. */
#ifndef CORE_LP_DUAL_SIMPLEX_STATE_H
#define CORE_LP_DUAL_SIMPLEX_STATE_H

#include "core/lp/dual_simplex/simplex.h"

/* A reduced cost may have the wrong sign by this much. Costs are integers. */
#define DUAL_TOLERANCE 1e-8

/* Where a reduced cost changes its sign in the ratio test. */
typedef struct Breakpoint {
    double room;  /* the reduced cost, signed so that it is feasible if positive */
    double speed; /* at which the step uses up that room */
    int32_t variable;
} Breakpoint;

static inline double nonbasic_value(const SimplexState *state, int32_t j) {
    return state->direction[j] < 0 ? state->boxes[j].upper : state->boxes[j].lower;
}

/* Notes that a nonbasic variable has moved. The basic ones follow at simplex_settle. */
static inline void simplex_move(Simplex *simplex, int32_t j, double change) {
    accumulator_add(&simplex->moves, matrix_at(&simplex->form.columns, j), change);
    simplex->state.objective += change * simplex->state.reduced[j];
}

void simplex_settle(Simplex *simplex);

#endif
