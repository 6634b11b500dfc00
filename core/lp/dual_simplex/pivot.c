/* The iterations of the dual simplex method. */
#include <stdlib.h>

#include "core/lp/dual_simplex/state.h"

/* A value may be outside its box by this much. */
static const double PRIMAL_TOLERANCE = 1e-9;

/* Smaller terms of the pivot row are no pivots. The row and the column each give the pivot, and if
 * they differ by more than this share, the factors have lost their accuracy. */
static const double LEAST_SPEED = 1e-7, PIVOT_DISAGREEMENT = 1e-7;

/* An update can make a weight negative by rounding. */
static const double LEAST_WEIGHT = 1e-4;

/* The perturbed objective must pass the cutoff by this much before a proof is tried. */
static const double CUTOFF_MARGIN = 0.05;

/* New factors cost about as much as reading this many nonzeros, for each row and in any case. A
 * long run builds them once its solves have read as many in the updates. */
enum { BUILD_COST_PER_ROW = 60, BUILD_COST = 6000 };

/* Most steps pass few breakpoints, and look through them all for each. Past SORTING_FLIPS, the rest
 * are sorted, and only the next SORTED_WINDOW are looked at. */
enum { SORTING_FLIPS = 16, SORTED_WINDOW = 32 };

/* A sound run takes less than a pivot for each variable. Past this many, it is cycling. */
static const double BASE_PIVOTS = 1e3, PIVOTS_PER_VARIABLE = 20;

static double excess_of(const Slot *slot) {
    if (slot->value < slot->box.lower)
        return slot->value - slot->box.lower;
    return slot->value > slot->box.upper ? slot->value - slot->box.upper : 0;
}

/* The slot whose excess is steepest, or NOT_BASIC if the values are feasible. */
static int32_t choose_leaving(Simplex *simplex) {
    SimplexState *state = &simplex->state;
    int32_t best = NOT_BASIC;
    double steepest = 0;
    for (int32_t word = 0; word < words_for(simplex->rows); word++) {
        uint64_t outside = 0;
        for (uint64_t bits = state->suspect[word]; bits; bits &= bits - 1) {
            int bit = __builtin_ctzll(bits);
            const Slot *slot = &state->slots[64 * word + bit];
            double below = slot->box.lower - slot->value, above = slot->value - slot->box.upper;
            double excess = below > above ? below : above;
            bool violated = excess > PRIMAL_TOLERANCE;
            outside |= (uint64_t)violated << bit;
            if (violated & (excess * excess > steepest * slot->weight)) {
                steepest = excess * excess / slot->weight;
                best = 64 * word + bit;
            }
        }
        state->suspect[word] = outside;
    }
    return best;
}

/* The slot's row of the inverse, which gives its true weight, and that row times the matrix. */
static void compute_pivot_row(Simplex *simplex, int32_t slot) {
    Vector *inverse = &simplex->inverse_row;
    factor_solve_transposed(&simplex->factor, (Vector){&(Nonzero){1, slot}, 1}, inverse);
    double weight = 0;
    for (int32_t e = 0; e < inverse->count; e++) {
        Nonzero term = inverse->terms[e];
        accumulator_add(&simplex->by_variable, matrix_at(&simplex->form.rows, term.index),
                        term.value);
        weight += term.value * term.value;
    }
    simplex->state.slots[slot].weight = weight;
    accumulator_drain(&simplex->by_variable, &simplex->pivot_row);
}

/* A step of the duals along the row of the inverse. */
typedef struct {
    double sign, length;
    double slope;     /* of the objective, past the variables that flip */
    double gain;      /* of the objective */
    int32_t entering; /* NOT_BASIC if the objective has no end in this direction */
    double pivot;     /* its term in the pivot row */
    int32_t count;    /* of the breakpoints */
    int32_t flips;    /* the first so many of them */
    bool is_sorted;   /* the others */
} DualStep;

static void list_breakpoints(Simplex *simplex, DualStep *step) {
    const SimplexState *state = &simplex->state;
    int32_t count = 0;
    for (int32_t e = 0; e < simplex->pivot_row.count; e++) {
        Nonzero term = simplex->pivot_row.terms[e];
        double direction = state->direction[term.index];
        double speed = step->sign * direction * term.value;
        simplex->breakpoints[count] =
            (Breakpoint){direction * state->reduced[term.index], speed, term.index};
        count += speed > LEAST_SPEED;
    }
    step->count = count;
}

/* Moves the nearest breakpoints that are not yet passed, to within the tolerance, to the front of
 * those, as in Harris's ratio test. Returns where they end. Looks only before `limit`. */
static int32_t gather_nearest(Breakpoint *points, const DualStep *step, int32_t limit) {
    double reach = INFINITY;
    int32_t limiting = -1;
    for (int32_t i = step->flips; i < limit; i++)
        if (points[i].room + DUAL_TOLERANCE < reach * points[i].speed) {
            reach = (points[i].room + DUAL_TOLERANCE) / points[i].speed;
            limiting = i;
        }
    int32_t end = step->flips;
    for (int32_t i = end; i < limit; i++)
        if (points[i].room <= reach * points[i].speed || i == limiting) {
            Breakpoint nearest = points[i];
            points[i] = points[end];
            points[end++] = nearest;
        }
    return end;
}

static int compare_breakpoints(const void *a, const void *b) {
    const Breakpoint *x = a, *y = b;
    double first = x->room / x->speed, second = y->room / y->speed;
    return first < second ? -1 : first > second ? 1 : x->variable - y->variable;
}

static int32_t next_group(Breakpoint *points, DualStep *step) {
    size_t rest = (size_t)(step->count - step->flips);
    if (step->flips >= SORTING_FLIPS && !step->is_sorted)
        qsort(points + step->flips, rest, sizeof *points, compare_breakpoints);
    step->is_sorted = step->flips >= SORTING_FLIPS;
    return gather_nearest(points, step,
                          step->is_sorted && rest > SORTED_WINDOW ? step->flips + SORTED_WINDOW
                                                                  : step->count);
}

/* Goes past breakpoints while the objective still rises. */
static DualStep choose_entering(Simplex *simplex, double excess) {
    DualStep step = {excess > 0 ? 1 : -1, .slope = fabs(excess), .entering = NOT_BASIC};
    list_breakpoints(simplex, &step);
    Breakpoint *points = simplex->breakpoints;
    for (int32_t end; (end = next_group(points, &step)) > step.flips; step.flips = end) {
        const Breakpoint *fastest = &points[step.flips];
        double loss = 0;
        for (int32_t i = step.flips; i < end; i++) {
            Box box = simplex->state.boxes[points[i].variable];
            loss += points[i].speed * (box.upper - box.lower);
            fastest = points[i].speed > fastest->speed ? &points[i] : fastest;
        }
        double length = fmax(step.length, fastest->room / fastest->speed);
        step.gain += step.slope * (length - step.length);
        step.length = length;
        if (step.slope - loss <= PRIMAL_TOLERANCE) {
            step.entering = fastest->variable;
            step.pivot = step.sign * simplex->state.direction[step.entering] * fastest->speed;
            break;
        }
        step.slope -= loss;
    }
    return step;
}

static void move_duals(Simplex *simplex, double amount) {
    SimplexState *state = &simplex->state;
    for (int32_t e = 0; e < simplex->inverse_row.count; e++)
        state->duals[simplex->inverse_row.terms[e].index] +=
            amount * simplex->inverse_row.terms[e].value;
    for (int32_t e = 0; e < simplex->pivot_row.count; e++)
        state->reduced[simplex->pivot_row.terms[e].index] -=
            amount * simplex->pivot_row.terms[e].value;
}

static void take_dual_step(Simplex *simplex, const DualStep *step) {
    SimplexState *state = &simplex->state;
    double objective = state->objective + step->gain;
    if (step->length > 0)
        move_duals(simplex, step->sign * step->length);
    for (int32_t i = 0; i < step->flips; i++) {
        int32_t j = simplex->breakpoints[i].variable;
        simplex_move(simplex, j,
                     state->direction[j] * (state->boxes[j].upper - state->boxes[j].lower));
        state->direction[j] = (int8_t)-state->direction[j];
    }
    state->objective = objective;
    if (step->flips > 0)
        simplex_settle(simplex);
}

/* Moves the entering variable by `amount`, and updates the other slots' values and weights. */
static void take_primal_step(Simplex *simplex, int32_t leaving, double pivot, double amount) {
    SimplexState *state = &simplex->state;
    Vector *products = &simplex->products;
    double *product = simplex->by_row.values, weight = state->slots[leaving].weight;
    factor_solve(&simplex->factor, simplex->inverse_row, false, products);
    for (int32_t e = 0; e < products->count; e++)
        product[products->terms[e].index] = products->terms[e].value;
    for (int32_t e = 0; e < simplex->column.count; e++) {
        Nonzero term = simplex->column.terms[e];
        Slot *slot = &state->slots[term.index];
        double ratio = term.value / pivot;
        double updated = slot->weight + ratio * (ratio * weight - 2 * product[term.index]);
        slot->weight = updated > LEAST_WEIGHT ? updated : LEAST_WEIGHT;
        slot->value -= amount * term.value;
        bit_set(state->suspect, term.index);
    }
    for (int32_t e = 0; e < products->count; e++)
        product[products->terms[e].index] = 0;
    state->slots[leaving].weight = fmax(LEAST_WEIGHT, weight / (pivot * pivot));
}

static double term_at(Vector vector, int32_t index) {
    for (int32_t e = 0; e < vector.count; e++)
        if (vector.terms[e].index == index)
            return vector.terms[e].value;
    return 0;
}

/* False, with nothing changed, if the factors are too inaccurate. */
static bool exchange(Simplex *simplex, int32_t slot, const DualStep *step) {
    SimplexState *state = &simplex->state;
    int32_t in = step->entering, out = state->basis[slot];
    Vector given = matrix_at(&simplex->form.columns, in);
    factor_solve(&simplex->factor, given, true, &simplex->column);
    double pivot = term_at(simplex->column, slot);
    if (pivot == 0 || (simplex->factor.updates > 0 &&
                       fabs(pivot - step->pivot) > PIVOT_DISAGREEMENT * fabs(pivot)))
        return false;
    take_dual_step(simplex, step);
    Box box = state->boxes[out];
    double amount = (state->slots[slot].value - (step->sign > 0 ? box.upper : box.lower)) / pivot;
    take_primal_step(simplex, slot, pivot, amount);
    state->slots[slot].value = nonbasic_value(state, in) + amount;
    state->slots[slot].box = state->boxes[in];
    state->basis[slot] = in;
    state->slot_of[in] = slot;
    state->slot_of[out] = NOT_BASIC;
    state->reduced[in] = state->direction[in] = 0;
    state->direction[out] = (int8_t)(box.lower == box.upper ? 0 : -step->sign);
    simplex->failed |= !factor_update(&simplex->factor, slot, pivot);
    return true;
}

static bool is_cut_off(const Simplex *simplex, long double cutoff) {
    return simplex->state.objective > cutoff + CUTOFF_MARGIN &&
           simplex_bound(simplex, NULL) > cutoff;
}

/* Goes well past the cutoff along a direction in which the objective has no end. If that proves
 * nothing, rounding has misled the ratio test, and the duals go back. */
static bool follow_ray(Simplex *simplex, const DualStep *step, long double cutoff) {
    double missing = fmax(0, (double)cutoff - simplex->state.objective) + 1;
    double amount = step->sign * (step->length + 2 * missing / step->slope);
    move_duals(simplex, amount);
    if (isfinite(amount) && simplex_bound(simplex, NULL) > cutoff)
        return true;
    move_duals(simplex, -amount);
    return false;
}

/* A short run keeps its factors if it can, since it is likely to be taken back. */
static bool needs_new_factors(const Simplex *simplex, int64_t pivots) {
    const Factor *factor = &simplex->factor;
    double read = factor_update_size(factor) * factor->updates / 2;
    return factor->updates == FACTOR_MAX_UPDATES ||
           (pivots > FACTOR_MAX_UPDATES &&
            read > BUILD_COST + BUILD_COST_PER_ROW * (double)simplex->rows);
}

SimplexOutcome simplex_solve(Simplex *simplex, long double cutoff, int64_t pivots,
                             double deadline) {
    double most = fmin((double)pivots, BASE_PIVOTS + PIVOTS_PER_VARIABLE * simplex->variables);
    if (!simplex->failed)
        simplex_settle(simplex);
    for (int64_t done = 0;; done++) {
        if (needs_new_factors(simplex, pivots))
            simplex_refresh(simplex);
        if (simplex->failed)
            return SIMPLEX_UNFINISHED;
        if (is_cut_off(simplex, cutoff))
            return SIMPLEX_CUT_OFF;
        int32_t slot = choose_leaving(simplex);
        if (slot == NOT_BASIC)
            return SIMPLEX_OPTIMAL;
        if ((double)done >= most || deadline_passed(deadline))
            return SIMPLEX_UNFINISHED;
        compute_pivot_row(simplex, slot);
        DualStep step = choose_entering(simplex, excess_of(&simplex->state.slots[slot]));
        if (step.entering == NOT_BASIC && follow_ray(simplex, &step, cutoff))
            return SIMPLEX_CUT_OFF;
        if (step.entering != NOT_BASIC && exchange(simplex, slot, &step))
            continue;
        if (simplex->factor.updates == 0) /* new factors would do no better */
            return SIMPLEX_UNFINISHED;
        simplex_refresh(simplex);
    }
}
