/* Setting up, reading and copying the state of the simplex method. */
#include "core/lp/dual_simplex/state.h"

#include <float.h>
#include <stdlib.h>
#include <string.h>

#include "core/util/random.h"

/* The perturbations of the costs that can matter to a bound add up to about this. It is far below
 * the unit by which two objectives differ. */
static const double TOTAL_PERTURBATION = 0.02;

static void *carve(char *block, size_t *used, size_t count, size_t size) {
    size_t start = *used;
    *used += (count * size + sizeof(double) - 1) / sizeof(double) * sizeof(double);
    return block ? block + start : NULL;
}

/* Points the arrays into the block, and returns its size. */
static size_t lay_out(const Simplex *simplex, SimplexState *state) {
    size_t rows = (size_t)simplex->rows, all = (size_t)simplex->variables + rows, used = 0;
    state->boxes = carve(state->block, &used, all, sizeof *state->boxes);
    state->reduced = carve(state->block, &used, all, sizeof *state->reduced);
    state->slot_of = carve(state->block, &used, all, sizeof *state->slot_of);
    state->direction = carve(state->block, &used, all, sizeof *state->direction);
    state->slots = carve(state->block, &used, rows, sizeof *state->slots);
    state->basis = carve(state->block, &used, rows, sizeof *state->basis);
    state->suspect = carve(state->block, &used, (size_t)words_for(simplex->rows), sizeof(uint64_t));
    state->duals = carve(state->block, &used, rows, sizeof *state->duals);
    return used;
}

static bool allocate(Simplex *simplex) {
    Pool *pool = &simplex->pool;
    int32_t rows = simplex->rows, variables = simplex->variables;
    simplex->state_bytes = lay_out(simplex, &simplex->state);
    simplex->state.block = pool_alloc(pool, 1, simplex->state_bytes);
    lay_out(simplex, &simplex->state);
    simplex->costs = pool_alloc(pool, variables, sizeof *simplex->costs);
    simplex->by_variable = accumulator_create(variables + rows, pool);
    simplex->by_row = accumulator_create(rows, pool);
    simplex->moves = accumulator_create(rows, pool);
    Vector *vectors[] = {&simplex->inverse_row, &simplex->column, &simplex->products,
                         &simplex->other};
    for (size_t i = 0; i < COUNT_OF(vectors); i++)
        vectors[i]->terms = pool_alloc(pool, rows + 1, sizeof(Nonzero));
    simplex->pivot_row.terms = pool_alloc(pool, variables, sizeof(Nonzero));
    simplex->breakpoints = pool_alloc(pool, variables, sizeof *simplex->breakpoints);
    simplex->listed = pool_alloc(pool, variables + rows, sizeof *simplex->listed);
    return !pool->failed && factor_create(&simplex->factor, rows);
}

/* The row's range, within what its columns can reach. */
static Box load_box(const Model *model, int32_t r) {
    Activity reach = model_row_activity(model, r);
    double upper = fmax(model->rows[r].lower, fmin(model->rows[r].upper, reach.most));
    return (Box){fmin(upper, fmax(model->rows[r].lower, reach.least)), upper};
}

static void place(SimplexState *state, int32_t j, Box box, bool at_upper) {
    state->boxes[j] = box;
    state->direction[j] = (int8_t)(box.lower == box.upper ? 0 : at_upper ? -1 : 1);
}

static double reduced_cost(const Simplex *simplex, int32_t j) {
    return simplex->costs[j] - dot(matrix_at(&simplex->form.columns, j), simplex->state.duals);
}

static bool is_at_upper(const LpColumn *column) {
    return column->basis == BASIS_AT_UPPER ||
           (column->basis != BASIS_AT_LOWER && column->value > 0.5);
}

/* Lists the variables that the model calls basic and that its duals leave tied. Returns their
 * number. */
static int32_t read_model(Simplex *simplex) {
    const Model *model = simplex->model;
    SimplexState *state = &simplex->state;
    int32_t count = 0;
    for (int32_t r = simplex->rows - 1; r >= 0; r--) {
        const LpRow *row = &model->rows[r];
        place(state, model->column_count + r, load_box(model, r), true);
        state->duals[r] += isfinite(row->dual) ? row->dual : 0;
        if (simplex->form.bases[r] != NO_BASE)
            state->duals[simplex->form.bases[r]] += state->duals[r];
        if (row->basis == BASIS_BASIC && row->dual == 0)
            simplex->listed[count++] = model->column_count + r;
    }
    for (int32_t j = 0; j < model->column_count; j++) {
        const LpColumn *column = &model->columns[j];
        place(state, j, (Box){column->lower, column->upper}, is_at_upper(column));
        simplex->costs[j] = (double)column->cost;
        if (column->basis == BASIS_BASIC && fabs(reduced_cost(simplex, j)) < TOTAL_PERTURBATION)
            simplex->listed[count++] = j;
    }
    return count;
}

/* Each cost moves away from a tie, towards the end of the box that its variable is at. */
static void perturb_costs(Simplex *simplex) {
    Rng rng = rng_seeded(0);
    double size = TOTAL_PERTURBATION / (simplex->rows + 1);
    for (int32_t j = 0; j < simplex->variables; j++)
        simplex->costs[j] += simplex->state.direction[j] * size * (1 + rng_unit(&rng)) / 2;
}

/* A variable that stays basic keeps its weight, which waits in the scratch meanwhile. */
static void build_basis(Simplex *simplex, int32_t count, bool has_slots) {
    SimplexState *state = &simplex->state;
    double *weights = simplex->by_variable.values;
    for (int32_t i = 0; has_slots && i < count; i++)
        weights[state->basis[i]] = state->slots[i].weight;
    simplex->failed |= !factor_build(&simplex->factor, &simplex->form.columns, simplex->listed,
                                     count, simplex->variables, state->basis);
    if (simplex->failed)
        return;
    for (int32_t i = 0; i < count; i++) {
        int32_t j = simplex->listed[i];
        state->slot_of[j] = NOT_BASIC;
        place(state, j, state->boxes[j], false);
    }
    for (int32_t i = 0; i < simplex->rows; i++) {
        int32_t j = state->basis[i];
        state->slot_of[j] = i;
        state->direction[j] = 0;
        state->slots[i] = (Slot){0, weights[j] > 0 ? weights[j] : 1, state->boxes[j]};
    }
    for (int32_t i = 0; i < count; i++)
        weights[simplex->listed[i]] = 0;
}

/* Corrects the duals by the reduced costs of the basis. An artificial variable is fixed at 0, so it
 * may have any cost, and keeps the dual of its row as it is. */
static void correct_duals(Simplex *simplex) {
    SimplexState *state = &simplex->state;
    Vector *errors = &simplex->other;
    errors->count = 0;
    for (int32_t i = 0; i < simplex->rows; i++) {
        double error =
            state->basis[i] < simplex->variables ? reduced_cost(simplex, state->basis[i]) : 0;
        if (fabs(error) > DUAL_TOLERANCE / 10)
            vector_push(errors, i, error);
    }
    factor_solve_transposed(&simplex->factor, *errors, errors);
    for (int32_t e = 0; e < errors->count; e++)
        state->duals[errors->terms[e].index] += errors->terms[e].value;
}

static void compute_solution(Simplex *simplex) {
    SimplexState *state = &simplex->state;
    correct_duals(simplex);
    accumulator_drain(&simplex->moves, &simplex->other);
    state->objective = 0;
    for (int32_t i = 0; i < simplex->rows; i++) {
        state->slots[i].value = 0;
        bit_set(state->suspect, i);
    }
    for (int32_t j = 0; j < simplex->variables; j++) {
        bool basic = state->slot_of[j] != NOT_BASIC;
        state->reduced[j] = basic ? 0 : reduced_cost(simplex, j);
        if (state->direction[j] * state->reduced[j] < -2 * DUAL_TOLERANCE)
            state->direction[j] = (int8_t)-state->direction[j];
        if (!basic && nonbasic_value(state, j) != 0)
            simplex_move(simplex, j, nonbasic_value(state, j));
    }
    simplex_settle(simplex);
}

void simplex_start(Simplex *simplex, const Model *model) {
    *simplex = (Simplex){model, model_row_count(model)};
    simplex->failed = model->failed || !standard_form_build(model, &simplex->form);
    simplex->variables = simplex->failed ? 0 : model->column_count + simplex->rows;
    simplex->failed = simplex->failed || !allocate(simplex);
    if (simplex->failed)
        return;
    for (int32_t j = 0; j < simplex->variables + simplex->rows; j++)
        simplex->state.slot_of[j] = NOT_BASIC;
    build_basis(simplex, read_model(simplex), false);
    if (simplex->failed)
        return;
    compute_solution(simplex); /* tells which way to perturb */
    perturb_costs(simplex);
    compute_solution(simplex);
}

void simplex_free(Simplex *simplex) {
    standard_form_free(&simplex->form);
    factor_free(&simplex->factor);
    pool_free(&simplex->pool);
    *simplex = (Simplex){0};
}

void simplex_refresh(Simplex *simplex) {
    if (simplex->failed)
        return;
    memcpy(simplex->listed, simplex->state.basis, (size_t)simplex->rows * sizeof(int32_t));
    build_basis(simplex, simplex->rows, true);
    if (!simplex->failed)
        compute_solution(simplex);
}

static int64_t true_cost(const Simplex *simplex, int32_t j) {
    return j < simplex->model->column_count ? simplex->model->columns[j].cost : 0;
}

void simplex_unperturb(Simplex *simplex) {
    for (int32_t j = 0; !simplex->failed && j < simplex->variables; j++)
        simplex->costs[j] = (double)true_cost(simplex, j);
    simplex_refresh(simplex);
}

void simplex_settle(Simplex *simplex) {
    Vector *changes = &simplex->other;
    accumulator_drain(&simplex->moves, changes);
    if (changes->count > 0)
        factor_solve(&simplex->factor, *changes, false, changes);
    for (int32_t e = 0; e < changes->count; e++) {
        simplex->state.slots[changes->terms[e].index].value -= changes->terms[e].value;
        bit_set(simplex->state.suspect, changes->terms[e].index);
    }
}

long double simplex_bound(const Simplex *simplex, double *reduced) {
    const SimplexState *state = &simplex->state;
    /* Each operation errs by at most LDBL_EPSILON of its result; `results` adds those up. */
    long double bound = 0, results = 0;
    for (int32_t j = 0; j < simplex->variables; j++) {
        Box box = state->boxes[j];
        if (reduced)
            reduced[j] = 0;
        if (box.lower == 0 && box.upper == 0)
            continue;
        long double cost = true_cost(simplex, j);
        double sizes = 0;
        Vector column = matrix_at(&simplex->form.columns, j);
        for (int32_t e = 0; e < column.count; e++) {
            long double charge =
                (long double)column.terms[e].value * state->duals[column.terms[e].index];
            cost -= charge;
            sizes += (double)(fabsl(charge) + fabsl(cost));
        }
        long double term = cost * (cost > 0 ? box.lower : box.upper);
        bound += term;
        results += sizes * (fabs(box.lower) + fabs(box.upper)) + fabsl(term) + fabsl(bound);
        if (reduced)
            reduced[j] = (double)(cost * (1 - DBL_EPSILON));
    }
    return isfinite(bound) ? bound - 2 * LDBL_EPSILON * results : -INFINITY;
}

double simplex_value(const Simplex *simplex, int32_t j) {
    const SimplexState *state = &simplex->state;
    return state->slot_of[j] == NOT_BASIC ? nonbasic_value(state, j)
                                          : state->slots[state->slot_of[j]].value;
}

void simplex_fix(Simplex *simplex, int32_t j, double value) {
    SimplexState *state = &simplex->state;
    if (state->slot_of[j] != NOT_BASIC) {
        state->slots[state->slot_of[j]].box = (Box){value, value};
        bit_set(state->suspect, state->slot_of[j]);
    } else if (value != nonbasic_value(state, j)) {
        simplex_move(simplex, j, value - nonbasic_value(state, j));
    }
    place(state, j, (Box){value, value}, false);
}

void simplex_save(Simplex *simplex, SimplexCopy *copy) {
    /* All the pivots that start from the copy would pay for the updates so far. */
    if (simplex->factor.updates > FACTOR_MAX_UPDATES / 2 ||
        factor_update_size(&simplex->factor) > simplex->rows)
        simplex_refresh(simplex);
    if (!copy->block)
        copy->block = array_alloc(1, simplex->state_bytes);
    simplex->failed |= !copy->block;
    if (simplex->failed)
        return;
    simplex_settle(simplex);
    *copy =
        (SimplexCopy){memcpy(copy->block, simplex->state.block, simplex->state_bytes),
                      simplex->state.objective, simplex->factor.builds, simplex->factor.updates};
}

void simplex_restore(Simplex *simplex, SimplexCopy *copy) {
    if (simplex->failed)
        return;
    memcpy(simplex->state.block, copy->block, simplex->state_bytes);
    simplex->state.objective = copy->objective;
    accumulator_drain(&simplex->moves, &simplex->other);
    if (copy->builds == simplex->factor.builds) {
        factor_undo(&simplex->factor, copy->updates);
    } else {
        simplex_refresh(simplex);
        simplex_save(simplex, copy);
    }
}

static BasisStatus status_of(const SimplexState *state, int32_t j) {
    if (state->slot_of[j] != NOT_BASIC)
        return BASIS_BASIC;
    return state->direction[j] < 0 ? BASIS_AT_UPPER : BASIS_AT_LOWER;
}

void simplex_store(const Simplex *simplex, Model *model) {
    const SimplexState *state = &simplex->state;
    for (int32_t j = 0; j < model->column_count; j++) {
        Box box = state->boxes[j];
        LpColumn *column = &model->columns[j];
        column->lower = box.lower;
        column->upper = box.upper;
        column->value = snapped_to_bounds(simplex_value(simplex, j), box.lower, box.upper);
        column->basis = status_of(state, j);
    }
    for (int32_t r = 0; r < simplex->rows; r++) {
        int32_t load = model->column_count + r;
        LpRow *row = &model->rows[r];
        row->basis = status_of(state, load);
        double dual = -dot(matrix_at(&simplex->form.columns, load), state->duals);
        /* A load may rest at an end of its box that is no limit of the row. */
        row->dual =
            row->basis != BASIS_BASIC && isfinite(dual > 0 ? row->lower : row->upper) ? dual : 0;
    }
}
