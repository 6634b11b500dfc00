/* The outer loop. Each stage halves the temperature of the smoothing, which raises the bound by
 * about as much as all later stages will. Where that rise is small beside the gap, the colouring is
 * what is weak, and a dive follows. Each cycle of stages has twice the effort of the one before. */
#include "core/msc/lagrange/ascent.h"

#include <stdlib.h>
#include <string.h>

#include "core/graph/coloring.h"
#include "core/lp/model.h"
#include "core/msc/lagrange/certificate.h"
#include "core/msc/lagrange/dive.h"
#include "core/msc/lagrange/fusion.h"
#include "core/msc/lagrange/start.h"

/* The exact bound is scalar code and costs as much as many steps, so it is computed only once in
 * this many. */
enum { STEPS_PER_BATCH = 25 };

/* Shares of the mean cost of a vertex. The errors of the prices grow with that cost, and the steps
 * with the temperature. So the ascent starts HOT, and below COLDEST_DIVE the prices are too slow to
 * follow a dive of the least effort. */
static const float HOT = 0.06F, COLDEST_DIVE = 0.0004F;

/* Shares of the mean weight. Cooling may end below COOL, and must at COLDEST, where a float no
 * longer resolves the steps. */
static const float COOL = 0.02F, COLDEST = 1e-5F;

/* A later cycle starts from good prices, so at only this share of the first temperature. */
static const float REHEATED = 0.25F;

/* The share by which a step lowers the temperature, at the least effort. Cooling too early would
 * freeze the prices far from their optimum. So it slows down in proportion once the imbalance is
 * above BALANCED, by at most MAX_SLOWDOWN. */
static const double COOLING_RATE = 0.014, BALANCED = 0.008, MAX_SLOWDOWN = 8;

/* A stage that moves L by less than DIVING_SHARE of the gap is followed by a dive, and one below
 * STALLED_SHARE ends the cycle. */
static const double DIVING_SHARE = 0.3, STALLED_SHARE = 0.03;

/* If the wanted gap is at least LOOSE_GAP, the first dive is a hasty one. It comes as soon as the
 * bound looks good enough, and has only this effort, which on narrow graphs loses little. */
static const double LOOSE_GAP = 5e-4, HASTY_EFFORT = 0.25;

/* The run ends when a cycle closes less than this share of the gap: the next would cost twice as
 * much. */
static const double WORTHWHILE_SHARE = 0.1;

typedef struct {
    const Task *task;
    LagrangeSettings settings;
    Lagrangian *dual;
    Smoother smoother;
    Rng rng;
    int effort;
    bool hasty; /* the wanted gap is loose, and there has been no dive yet */
    float *prices;
    int64_t *rounded; /* those prices, times 2^shift */
    double value;     /* L of those */
    Residuals table;
    int32_t *colors; /* of the last dive */
} Ascent;

static double gap_of(const Lagrangian *dual) {
    return ldexp((double)((dual->objective << dual->shift) - dual->value), -dual->shift);
}

static float mean_cost(const Lagrangian *dual) {
    return (float)dual->objective / (float)dual->graph.n;
}

static bool must_stop(Ascent *ascent) {
    Lagrangian *dual = ascent->dual;
    task_show_objective(ascent->task, dual->objective * dual->unit);
    task_show_bound(ascent->task, dual->bound * dual->unit);
    if (gap_is_closed(dual->objective, dual->bound, ascent->settings.gap))
        dual->stop = "gap";
    else if (deadline_passed(ascent->task->deadline))
        dual->stop = "time";
    else if (dual->iterations >= ascent->settings.iterations)
        dual->stop = "iterations";
    return dual->stop != NULL;
}

/* A price below 2 w reaches only the first colour, so raising it to that never lowers L. The
 * highest is the smoother's, or one weight less if the sums have no room for it. */
static int64_t rounded_price(const Lagrangian *dual, int32_t v, float price) {
    int64_t weight = dual->graph.weights[v] << dual->shift;
    int64_t most = weight * (dual->degrees[v] + 1 + (dual->shift > 0));
    double scaled = fmax(price, 2 * (double)dual->graph.weights[v]) * (1 << dual->shift);
    return scaled < (double)most ? (int64_t)scaled : most;
}

static cb_status raise_bound(Ascent *ascent, double deadline) {
    Lagrangian *dual = ascent->dual;
    for (int32_t v = 0; v < dual->graph.n; v++)
        ascent->rounded[v] = rounded_price(dual, v, ascent->prices[v]);
    int64_t value = 0;
    if (!certificate_evaluate(&dual->graph, ascent->rounded, dual->shift, NULL, deadline,
                              &ascent->table, &value))
        return out_of_memory(ascent->task->error);
    ascent->value = ldexp((double)value, -dual->shift);
    if (value > dual->value) {
        int64_t bound = ((value - 1) >> dual->shift) + 1;
        dual->value = value;
        dual->bound = bound > dual->bound ? bound : dual->bound;
        memcpy(dual->prices, ascent->rounded, (size_t)dual->graph.n * sizeof *dual->prices);
    }
    assert(dual->bound <= dual->objective);
    return CB_OK;
}

static cb_status improve_coloring(Ascent *ascent) {
    Lagrangian *dual = ascent->dual;
    layout_unlink(&ascent->smoother.step.layout); /* the dive needs as much memory again */
    cb_status status =
        dive(ascent->task, &ascent->smoother, ascent->hasty ? HASTY_EFFORT : ascent->effort,
             &ascent->rng, ascent->colors);
    ascent->hasty = false;
    if (status == CB_OK && !fuse_colorings(&dual->graph, ascent->colors, dual->colors))
        status = out_of_memory(ascent->task->error);
    dual->objective = color_sum(dual->graph.weights, dual->graph.n, dual->colors);
    return status == CB_ERR_TIMEOUT ? CB_OK : status;
}

static cb_status run_batch(Ascent *ascent) {
    Lagrangian *dual = ascent->dual;
    Smoother *smoother = &ascent->smoother;
    if (!smoother_make_room(smoother))
        return out_of_memory(ascent->task->error);
    double slowdown = fmin(MAX_SLOWDOWN, fmax(1, smoother_imbalance(smoother) / BALANCED));
    float factor = (float)(1 - COOLING_RATE / (slowdown * ascent->effort));
    for (int i = 0; i < STEPS_PER_BATCH && dual->iterations < ascent->settings.iterations &&
                    !deadline_passed(ascent->task->deadline);
         i++, dual->iterations++) {
        smoother->step.temperature *= factor;
        smoothed_step(&smoother->step, smoother->team);
    }
    smoother_read_prices(smoother, ascent->prices);
    return raise_bound(ascent, ascent->task->deadline);
}

/* `change` is that of L over the last stage. */
static bool is_time_to_dive(const Ascent *ascent, double change) {
    double warmth = ascent->smoother.step.temperature * (double)ascent->effort /
                    (COLDEST_DIVE * mean_cost(ascent->dual));
    bool last_chance = warmth < 2;
    return warmth >= 1 && (last_chance || change < DIVING_SHARE * gap_of(ascent->dual));
}

/* Once the prices keep up, a batch raises L by about as much as all later ones will. */
static bool bound_looks_enough(const Ascent *ascent, double last_value) {
    double rise = ascent->value - last_value;
    return rise > 0 && rise < ascent->settings.gap * last_value &&
           smoother_imbalance(&ascent->smoother) < BALANCED;
}

/* Sets `stalled` if colder stages would add little. */
static cb_status run_stage(Ascent *ascent, bool *stalled) {
    Lagrangian *dual = ascent->dual;
    const float *temperature = &ascent->smoother.step.temperature;
    float target = *temperature / 2, mean = mean_weight(&dual->graph);
    double before = ascent->value;
    cb_status status = CB_OK;
    while (status == CB_OK && *temperature > target && !must_stop(ascent)) {
        double last = ascent->value;
        status = run_batch(ascent);
        if (status == CB_OK && ascent->hasty && bound_looks_enough(ascent, last) &&
            !must_stop(ascent))
            status = improve_coloring(ascent);
    }
    double change = fabs(ascent->value - before);
    bool out_of_steps = dual->iterations >= ascent->settings.iterations;
    bool dives = must_stop(ascent) ? out_of_steps : is_time_to_dive(ascent, change);
    if (status == CB_OK && dives)
        status = improve_coloring(ascent);
    *stalled =
        *temperature < COLDEST * mean ||
        (*temperature < COOL * mean && change * ascent->effort < STALLED_SHARE * gap_of(dual));
    return status;
}

static cb_status run_cycles(Ascent *ascent) {
    Lagrangian *dual = ascent->dual;
    float hot = ascent->smoother.step.temperature;
    cb_status status = CB_OK;
    for (ascent->effort = 1; status == CB_OK && !dual->stop; ascent->effort *= 2) {
        double before = gap_of(dual);
        for (bool stalled = false; status == CB_OK && !stalled && !must_stop(ascent);)
            status = run_stage(ascent, &stalled);
        if (!must_stop(ascent) &&
            (ascent->settings.precedes_ilp || gap_of(dual) > (1 - WORTHWHILE_SHARE) * before))
            dual->stop = "converged";
        ascent->smoother.step.temperature = REHEATED * hot;
    }
    return status;
}

static cb_status ascend(Ascent *ascent) {
    const Task *task = ascent->task;
    Lagrangian *dual = ascent->dual;
    if ((dual->bound == dual->objective || deadline_passed(start_deadline(task))) &&
        must_stop(ascent))
        return CB_OK;
    cb_status status = start_prices(dual, ascent->prices)
                           ? raise_bound(ascent, start_deadline(task))
                           : out_of_memory(task->error);
    if (status != CB_OK || must_stop(ascent))
        return status;
    task_phase(task, "adjusting the prices");
    Team *team = team_start(layout_can_share(&dual->graph) ? task->threads : 1);
    ascent->smoother = (Smoother){&dual->graph, team, ascent->settings.vectorize};
    float hot = HOT * mean_cost(dual);
    status = smoother_start(&ascent->smoother, ascent->prices, hot) ? run_cycles(ascent)
                                                                    : out_of_memory(task->error);
    team_stop(team);
    smoother_free(&ascent->smoother);
    return status;
}

cb_status ascent_run(const Task *task, LagrangeSettings settings, Lagrangian *dual) {
    int32_t n = dual->graph.n;
    Pool pool = {0};
    Ascent ascent = {task, settings, dual, .hasty = settings.gap >= LOOSE_GAP, .rng = task->rng};
    ascent.prices = pool_alloc(&pool, n, sizeof *ascent.prices);
    ascent.rounded = pool_alloc(&pool, n, sizeof *ascent.rounded);
    ascent.table.first = pool_alloc(&pool, (int64_t)n + 1, sizeof *ascent.table.first);
    ascent.colors = pool_alloc(&pool, n, sizeof *ascent.colors);
    cb_status status = pool.failed ? out_of_memory(task->error) : ascend(&ascent);
    free(ascent.table.residuals);
    pool_free(&pool);
    return status;
}
