/* Simplex solves this LP with rows added as they are violated. On large cliques that takes many
 * rounds, unless each time is first confined to a small box.
 *
 * The boxes come from the cumulative LevelProblem, which is the same LP with t_v as the mean
 * colour. The rows of a clique hold exactly if, for every k, its sum of max(0, k + 1 - t_v) is at
 * most 1 + ... + k. That term is at most y[v,1] + ... + y[v,k], and equal to it if v has only the
 * two colours next to t_v. */
#include "core/msc/levels/times.h"

#include "core/graph/graph.h"
#include "core/lp/lp.h"
#include "core/msc/levels/crossover.h"
#include "core/util/random.h"
#include "core/util/sort.h"

/* A row is added only if it is violated by this much, ten times GLPK's feasibility tolerance.
 * Otherwise a row that is already there could be found again for ever. */
static const double VIOLATION = 1e-6;

/* Rows are dropped only after the cost has risen by this share, so they cannot cycle. */
static const double LEAST_RISE = 1e-9;

/* Perturbed costs move the solution among tied optima, each of which violates new rows. After this
 * many rounds that raise no cost, that has to stop. */
enum { MAX_LEVEL_ROUNDS = 10 };

/* The first boxes hold just the two colours next to each time, which settles equal weights at once.
 * Later ones are this many times as wide each, as far as the vertex has colours. */
static const double RADIUS_GROWTH = 4;

/* Overlapping cliques give many rows with the same free columns. In each round, a table of this
 * many slots for each vertex remembers the strongest of each kind. */
enum { SLOTS_PER_VERTEX = 4 };

/* The tie rule adds less than 1 / TIE_SCALE of a unit to a weight. It is left out where a vertex
 * would then cost more than MAX_SCALED_MEAN on average: simplex could not see it, and weights that
 * large seldom tie. */
enum { TIE_SCALE = 256 };
static const double MAX_SCALED_MEAN = 1e9;

typedef struct {
    uint64_t hash; /* of the free columns */
    double shortfall;
} Slot;

typedef struct {
    Task *task;
    LevelProblem problem;
    Crossover crossover;
    Model model;
    bool whole; /* the boxes exclude nothing, so the model is feasible */
    bool feasible;
    int level_rounds; /* that did not raise the cost */
    double *times;    /* the best solution */
    double radius;    /* of the boxes, at most */
    Ranked *ranked;
    Slot *slots;
} TimeSolver;

static bool is_stronger_than_seen(TimeSolver *solver, uint64_t hash, double shortfall) {
    Slot *slot = &solver->slots[hash % (SLOTS_PER_VERTEX * (uint64_t)solver->model.column_count)];
    if (slot->hash == hash && slot->shortfall >= shortfall - VIOLATION)
        return false;
    *slot = (Slot){hash, shortfall};
    return true;
}

/* The row for the earliest `size` vertices of the ranking. */
static void add_row(TimeSolver *solver, int32_t size) {
    Model *model = &solver->model;
    double least = size * (size + 1.0) / 2;
    bool empty = true;
    for (int32_t i = 0; i < size; i++) {
        const LpColumn *column = &model->columns[solver->ranked[i].id];
        if (column_is_fixed(column))
            least -= column->value;
        else
            model_push(model, solver->ranked[i].id, 1);
        empty &= column_is_fixed(column);
    }
    model_close_row(model, least, INFINITY);
    solver->feasible &= !empty;
}

/* The earliest vertices of a clique are the ones to test. Adds a row for each prefix whose
 * violation is a local maximum over the sizes. */
static void separate(TimeSolver *solver, Slice clique) {
    const LpColumn *columns = solver->model.columns;
    Ranked *ranked = solver->ranked;
    for (int32_t i = 0; i < clique.count; i++)
        ranked[i] = (Ranked){-columns[clique.items[i]].value, clique.items[i]};
    sort_ranked(ranked, (size_t)clique.count);
    double shortfall = 0;
    uint64_t hash = 0;
    for (int32_t size = 1; size <= clique.count; size++) {
        int32_t v = ranked[size - 1].id;
        double rise = size - columns[v].value;
        shortfall += rise;
        hash += column_is_fixed(&columns[v]) ? 0 : hash_number(0, (uint64_t)v);
        bool peaks = rise >= 0 && (size == clique.count || size + 1 + ranked[size].key < 0);
        if (shortfall > VIOLATION && peaks && is_stronger_than_seen(solver, hash, shortfall))
            add_row(solver, size);
    }
}

/* Solves within the columns' bounds, or clears `feasible`. */
static cb_status solve_in_boxes(TimeSolver *solver) {
    Model *model = &solver->model;
    Task *task = solver->task;
    const Sets *cliques = &solver->problem.cliques;
    solver->feasible = true;
    for (int32_t rows = -1; solver->feasible && rows < model_row_count(model);) {
        long double before = model_objective(model);
        cb_status status = (solver->level_rounds < MAX_LEVEL_ROUNDS
                                ? lp_solve
                                : lp_solve_unperturbed)(model, task->deadline, task->error);
        solver->feasible = status == CB_OK;
        if (!solver->feasible)
            return status == CB_ERR_SOLVER && !solver->whole ? CB_OK : status;
        if (model_objective(model) > before * (1 + LEAST_RISE))
            model_drop_basic_rows(model, 0);
        else
            solver->level_rounds++;
        rows = model_row_count(model);
        memset(solver->slots, 0, SLOTS_PER_VERTEX * (size_t)model->column_count * sizeof(Slot));
        for (int32_t c = 0; !model->failed && solver->feasible && c < cliques->count; c++) {
            TRY(check_deadline(task->deadline, task->error));
            separate(solver, sets_at(cliques, c));
        }
        if (model->failed)
            return out_of_memory(task->error);
    }
    return CB_OK;
}

/* Equal weights leave the LP many optima, and the choice among them moves the colour sum by several
 * per cent. So a first solution prefers early times for the vertices that are late in the
 * elimination order, by costs that are too small to matter otherwise. The true costs then have the
 * last word. */
static cb_status solve_with_tie_rule(TimeSolver *solver) {
    Model *model = &solver->model;
    int64_t scale = TIE_SCALE * (int64_t)model->column_count;
    if (model_objective(model) * scale > MAX_SCALED_MEAN * model->column_count)
        return solve_in_boxes(solver);
    for (int32_t v = 0; v < model->column_count; v++)
        model->columns[v].cost = solver->problem.weights[v] * scale + v;
    TRY(solve_in_boxes(solver));
    for (int32_t v = 0; v < model->column_count; v++)
        model->columns[v].cost = solver->problem.weights[v];
    for (int32_t r = 0; r < model_row_count(model); r++)
        model->rows[r].dual /= (double)scale;
    return solver->feasible ? solve_in_boxes(solver) : CB_OK;
}

static Span nearby_box(const TimeSolver *solver, int32_t v) {
    const Banded *banded = &solver->crossover.banded;
    double mean = banded_mean_color(banded, v);
    Span box = banded->bands.spans[v];
    double share = solver->crossover.share;
    while (box.low + 1 <= mean - solver->radius || banded_value(banded, v, box.low) <= share)
        box.low++;
    while (box.high > box.low && (box.high - 1 >= mean + solver->radius ||
                                  banded_value(banded, v, box.high - 1) >= 1 - share))
        box.high--;
    return box;
}

static cb_status solve_boxed(TimeSolver *solver) {
    Model *model = &solver->model;
    model_free(model);
    for (int32_t v = 0; v < solver->problem.graph->n; v++) {
        model_add_column(model, solver->problem.weights[v]);
        if (model->failed)
            return out_of_memory(solver->task->error);
        /* No row asks for more than omega(v). */
        Span box = solver->whole ? (Span){1, solver->problem.omega[v]} : nearby_box(solver, v);
        model->columns[v].lower = model->columns[v].value = box.low;
        model->columns[v].upper = box.high;
    }
    TRY(solve_with_tie_rule(solver));
    bool better = solver->feasible && model_objective(model) < solver->crossover.cost;
    for (int32_t v = 0; better && v < model->column_count; v++)
        solver->times[v] = model->columns[v].value;
    crossover_take_solution(&solver->crossover, better ? model_objective(model) : INFINITY);
    return CB_OK;
}

static cb_status solve_whole(TimeSolver *solver) {
    solver->whole = true;
    long double bound = 0;
    TRY(solve_boxed(solver));
    TRY(model_proved_bound(&solver->model, &bound, solver->task->error));
    crossover_raise_bound(&solver->crossover, bound, solver->problem.unit);
    return CB_OK;
}

static double time_value(const void *times, int32_t v, int32_t k) {
    return fmin(1, fmax(0, k + 1 - ((const double *)times)[v]));
}

static cb_status solve_nearby(TimeSolver *solver) {
    long double before = solver->crossover.cost;
    TRY(solve_boxed(solver));
    solver->radius = RADIUS_GROWTH * (solver->radius + 1);
    if (solver->crossover.cost >= before)
        return CB_OK;
    return banded_move_to(&solver->crossover.banded, (LevelValues){time_value, solver->times},
                          solver->task->deadline, solver->task->error);
}

static cb_status solve(TimeSolver *solver) {
    Crossover *crossover = &solver->crossover;
    crossover_begin(crossover, INFINITY);
    TRY(banded_start(&crossover->banded, &solver->problem, solver->task->deadline,
                     solver->task->error));
    while (!crossover_is_done(crossover)) {
        if (crossover_has_stalled(crossover))
            return solve_whole(solver);
        TRY(crossover_advance(crossover));
        if (crossover_wants_solution(crossover))
            TRY(solve_nearby(solver));
    }
    return CB_OK;
}

static void time_solver_free(TimeSolver *solver) {
    model_free(&solver->model);
    banded_free(&solver->crossover.banded);
    level_problem_free(&solver->problem);
}

cb_status times_solve(Task *task, int64_t patience, double *times, cb_result *result) {
    const OrderedGraph *graph = task->ordered;
    SCOPED(pool_free) Pool pool = {0};
    SCOPED(time_solver_free)
    TimeSolver solver = {task, .crossover = {task, patience}, .times = times};
    solver.ranked = pool_alloc(&pool, graph->omega, sizeof *solver.ranked);
    solver.slots = pool_alloc(&pool, SLOTS_PER_VERTEX * (int64_t)graph->n, sizeof *solver.slots);
    if (pool.failed)
        return out_of_memory(task->error);
    int64_t unit = weights_unit(graph->weights, graph->n);
    TRY(level_problem_init(&solver.problem, graph, unit, task->error));
    solver.problem.cumulative = true;
    task_phase(task, "solving the LP");
    TRY(solve(&solver));
    result->lp_value = lp_value_within(solver.crossover.cost, solver.crossover.bound, unit);
    result_set_bound(result, bound_rounded_up(solver.crossover.bound) * unit);
    return CB_OK;
}
