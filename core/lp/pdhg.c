#include "core/lp/pdhg.h"

#include <string.h>

#include "core/util/invariant.h"
#include "core/util/monitor.h"

/* Computing the residual costs about as much as a step, so a restart is considered this rarely. */
enum { STEPS_PER_CHECK = 16 };

/* A row up to this length is priced even if its dual is 0: a mispredicted branch would cost more.
 */
enum { SHORT_ROW = 6 };

/* PDLP's three restart rules (Applegate et al. 2021), with the constants of cuPDLP (Lu and Yang
 * 2023). Restart when the residual has fallen to SUFFICIENT_DECAY of its value at the last restart;
 * or to NECESSARY_DECAY, and is rising again; or when the steps since that restart are
 * LONGEST_RUN_SHARE of all steps. */
static const double SUFFICIENT_DECAY = 0.2, NECESSARY_DECAY = 0.8, LONGEST_RUN_SHARE = 0.36;

/* The method converges for steps strictly below 1 / (the sum of the absolute coefficients) (Pock
 * and Chambolle 2011). Longer steps are faster, so this share of that limit is just under 1. */
static const double STEP_SHARE = 0.998;

/* A restart rebalances the primal and dual steps by how far each side has moved. One run is weak
 * evidence, so the balance changes by at most this factor, and not at all if a side's squared
 * distance is so small that it is rounding noise. */
static const double MAX_REBALANCE = 4, NEGLIGIBLE_MOVE = 1e-12;

/* The columns or the rows. */
typedef struct {
    int32_t count;
    double *point, *anchor;
    double *image; /* where the last plain step led */
    double *step;  /* STEP_SHARE / the sum of the absolute coefficients */
    double *lower, *upper;
} Side;

typedef struct {
    Side primal, dual;
    /* A copy of the rows, shortest first, which makes the ends of the loops over them predictable.
     * `dual` follows this order. */
    int32_t *rows, *lengths, *columns;
    double *coefficients;
    double *cost;
    double *reduced;   /* cost - A'y, at the current y */
    double *reflected; /* 2 x' - x */
    double balance;    /* what the dual steps are multiplied and the primal steps divided by */
    double first_residual, last_residual;
    int64_t steps, run; /* in all, and since the restart */
} Pdhg;

static Side side_create(int32_t count, Pool *pool) {
    Side side = {.count = count};
    double **arrays[] = {&side.point, &side.anchor, &side.image,
                         &side.step,  &side.lower,  &side.upper};
    for (size_t i = 0; i < COUNT_OF(arrays); i++)
        *arrays[i] = pool_alloc(pool, count, sizeof(double));
    return side;
}

static void side_set(Side *side, int32_t i, double value, double lower, double upper) {
    side->point[i] = side->anchor[i] = side->image[i] = value;
    side->lower[i] = lower;
    side->upper[i] = upper;
    side->step[i] = side->step[i] > 0 ? STEP_SHARE / side->step[i] : 1;
}

static void price_columns(Pdhg *state) {
    memcpy(state->reduced, state->cost, (size_t)state->primal.count * sizeof(double));
    int64_t e = 0;
    for (int32_t r = 0; r < state->dual.count; r++)
        for (int64_t end = e + state->lengths[r]; e < end; e++)
            state->reduced[state->columns[e]] -= state->dual.point[r] * state->coefficients[e];
}

static bool copy_rows(Pdhg *state, const Model *model, Pool *pool) {
    int32_t count = model_row_count(model);
    int64_t entries = (int64_t)model->entries.members.count, e = 0, work = 0;
    state->rows = pool_alloc(pool, count, sizeof *state->rows);
    state->lengths = pool_alloc(pool, count, sizeof *state->lengths);
    state->columns = pool_alloc(pool, entries, sizeof *state->columns);
    state->coefficients = pool_alloc(pool, entries, sizeof *state->coefficients);
    for (int32_t r = 0; !pool->failed && r < count; r++)
        state->lengths[r] = sets_at(&model->entries, r).count;
    Sets by_length = pool->failed ? (Sets){.failed = true}
                                  : sets_group(state->lengths, count, model->column_count + 1);
    bool copied = !by_length.failed;
    for (int32_t i = 0; copied && i < count; i++) {
        int32_t r = state->rows[i] = by_length.members.items[i];
        Slice row = sets_at(&model->entries, r);
        state->lengths[i] = row.count;
        for (int32_t j = 0; j < row.count; j++, e++) {
            state->columns[e] = row.items[j];
            state->coefficients[e] = model_row_coefficients(model, r)[j];
            state->dual.step[i] += fabs(state->coefficients[e]);
            state->primal.step[row.items[j]] += fabs(state->coefficients[e]);
        }
        side_set(&state->dual, i, model->rows[r].dual, model->rows[r].lower, model->rows[r].upper);
        copied = !monitor_aborts_after(&work, row.count);
    }
    sets_free(&by_length);
    return copied;
}

/* The state belongs to `pool`; NULL if out of memory. */
static Pdhg *start(const Model *model, Pool *pool) {
    Pdhg *state = pool_alloc(pool, 1, sizeof *state);
    if (!state)
        return NULL;
    state->primal = side_create(model->column_count, pool);
    state->dual = side_create(model_row_count(model), pool);
    state->cost = pool_alloc(pool, model->column_count, sizeof(double));
    state->reduced = pool_alloc(pool, model->column_count, sizeof(double));
    state->reflected = pool_alloc(pool, model->column_count, sizeof(double));
    if (!copy_rows(state, model, pool))
        return NULL;
    for (int32_t j = 0; j < model->column_count; j++) {
        const LpColumn *column = &model->columns[j];
        side_set(&state->primal, j, column->value, column->lower, column->upper);
        state->cost[j] = (double)column->cost;
        state->balance += fabs(state->cost[j]) / model->column_count;
    }
    /* Duals are about as large as costs and values about 1, so start from half the mean cost. */
    state->balance = state->balance > 0 ? state->balance / 2 : 1;
    price_columns(state);
    return state;
}

static inline double clamp(double value, double lower, double upper) {
    value = value > lower ? value : lower;
    return value < upper ? value : upper;
}

static void step_primal(Pdhg *state, double pull) {
    Side *x = &state->primal;
    double scale = 1 / state->balance;
    for (int32_t j = 0; j < x->count; j++) {
        double image =
            clamp(x->point[j] - scale * x->step[j] * state->reduced[j], x->lower[j], x->upper[j]);
        double reflected = 2 * image - x->point[j];
        x->image[j] = image;
        state->reflected[j] = reflected;
        x->point[j] = reflected + pull * (x->anchor[j] - reflected);
        state->reduced[j] = state->cost[j];
    }
}

/* Also prices the columns for the next step, while each row is in the cache. */
static void step_dual(Pdhg *state, double pull) {
    Side *y = &state->dual;
    const int32_t *columns = state->columns;
    int64_t end = 0;
    for (int32_t r = 0; r < y->count; r++) {
        int64_t start = end;
        end += state->lengths[r];
        double activity = 0, step = state->balance * y->step[r];
        for (int64_t e = start; e < end; e++)
            activity += state->coefficients[e] * state->reflected[columns[e]];
        double moved = y->point[r] - step * activity;
        y->image[r] = moved - clamp(moved, -step * y->upper[r], -step * y->lower[r]);
        double reflected = 2 * y->image[r] - y->point[r];
        double dual = y->point[r] = reflected + pull * (y->anchor[r] - reflected);
        if (state->lengths[r] > SHORT_ROW && dual == 0)
            continue;
        for (int64_t e = start; e < end; e++)
            state->reduced[columns[e]] -= dual * state->coefficients[e];
    }
}

static double squared_distance(const Side *side, const double *from) {
    double sum = 0;
    for (int32_t i = 0; i < side->count; i++)
        sum += (side->image[i] - from[i]) * (side->image[i] - from[i]) / side->step[i];
    return sum;
}

static void restart(Pdhg *state) {
    double primal = squared_distance(&state->primal, state->primal.anchor);
    double dual = squared_distance(&state->dual, state->dual.anchor);
    if (primal > NEGLIGIBLE_MOVE && dual > NEGLIGIBLE_MOVE)
        state->balance *=
            clamp(sqrt(sqrt(dual / primal) / state->balance), 1 / MAX_REBALANCE, MAX_REBALANCE);
    Side *sides[] = {&state->primal, &state->dual};
    for (size_t s = 0; s < COUNT_OF(sides); s++) {
        memcpy(sides[s]->point, sides[s]->image, (size_t)sides[s]->count * sizeof(double));
        memcpy(sides[s]->anchor, sides[s]->image, (size_t)sides[s]->count * sizeof(double));
    }
    price_columns(state);
    state->run = 0;
}

static void consider_restart(Pdhg *state) {
    double residual = sqrt(state->balance * squared_distance(&state->primal, state->primal.point) +
                           squared_distance(&state->dual, state->dual.point) / state->balance);
    if (state->run == 1)
        state->first_residual = residual;
    else if (residual <= SUFFICIENT_DECAY * state->first_residual ||
             (residual <= NECESSARY_DECAY * state->first_residual &&
              residual > state->last_residual) ||
             (double)state->run >= LONGEST_RUN_SHARE * (double)state->steps)
        restart(state);
    state->last_residual = residual;
}

/* Takes the steps, and stores the point reached in the model. */
static void advance(Pdhg *state, Model *model, int64_t steps, double deadline) {
    for (int64_t i = 0; i < steps && !deadline_passed(deadline); i++) {
        double pull = 1 / (double)(state->run + 2); /* towards the anchor */
        step_primal(state, pull);
        step_dual(state, pull);
        state->steps++;
        if (++state->run % STEPS_PER_CHECK == 1)
            consider_restart(state);
    }
    for (int32_t j = 0; j < model->column_count; j++)
        model->columns[j].value = state->primal.image[j];
    for (int32_t r = 0; r < model_row_count(model); r++)
        model->rows[state->rows[r]].dual = state->dual.image[r];
}

cb_status pdhg_run(Model *model, PdhgSchedule schedule, double deadline, PdhgCheckpoint checkpoint,
                   void *context, cb_error *error) {
    assert(schedule.min_batch > 0 && schedule.batch_divisor > 0);
    SCOPED(pool_free) Pool pool = {0};
    Pdhg *state = start(model, &pool);
    if (!state)
        return out_of_memory(error);
    bool stop = false;
    for (int64_t done = 0, steps; !stop && (double)done < schedule.max_steps; done += steps) {
        steps = done / schedule.batch_divisor;
        steps = steps > schedule.min_batch ? steps : schedule.min_batch;
        advance(state, model, steps, deadline);
        TRY(checkpoint(context, &stop));
    }
    return CB_OK;
}
