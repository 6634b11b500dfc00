/* The rows t(K) >= |K|(|K| + 1) / 2 are added as a clique search finds them violated. Their right
 * side is convex in |K|: it is the largest over the integers d of d |K| - d(d - 1) / 2, which it
 * meets at d = |K| and d = |K| + 1. So a row is violated exactly if, for some even d, its clique
 * weighs more than d(d - 1) / 2 under the weights d - t_v.
 *
 * Equal weights leave the LP many optimal vertices, and cutting them off one by one takes very
 * long. So the search also looks between the LP's solution and a point that is known to be
 * feasible. The rows found there cut deeper, and where there are none, that point moves on. */
#include <string.h>

#include "core/graph/cliques.h"
#include "core/graph/graph.h"
#include "core/lp/lp.h"
#include "core/msc/levels/times.h"
#include "core/util/sort.h"

/* The search takes whole weights, so times are counted in these parts. A clique has fewer than
 * 2^15 vertices, which keeps its weight below 2^61. */
static const double TICKS = 1 << 30;

/* A row is added only if it is violated by this much, ten times GLPK's feasibility tolerance.
 * Otherwise a row that is already there could be found again for ever. */
static const double VIOLATION = 1e-6;

/* Costs that differ by less than this share count as equal. */
static const double SAME_COST = 1e-9;

typedef struct {
    const Task *task;
    Model *model;
    int32_t omega;
    double *times; /* the best feasible point */
    double *trial;
    int64_t *weights;
    bool *covered;
    Ranked *ranked;
} Separator;

/* The heaviest go first. One whose vertices all have a row by then would add little to those. */
static void add_rows(Separator *separator, const Sets *cliques) {
    memset(separator->covered, 0, (size_t)separator->model->column_count * sizeof(bool));
    for (int32_t c = 0; c < cliques->count; c++) {
        Slice clique = sets_at(cliques, c);
        separator->ranked[c] = (Ranked){0, c};
        for (int32_t i = 0; i < clique.count; i++)
            separator->ranked[c].key += (double)separator->weights[clique.items[i]];
    }
    sort_ranked(separator->ranked, (size_t)cliques->count);
    for (int32_t c = 0; c < cliques->count; c++) {
        Slice clique = sets_at(cliques, separator->ranked[c].id);
        bool covered = true;
        for (int32_t i = 0; i < clique.count; i++)
            covered &= separator->covered[clique.items[i]];
        if (covered)
            continue;
        for (int32_t i = 0; i < clique.count; i++) {
            model_push(separator->model, clique.items[i], 1);
            separator->covered[clique.items[i]] = true;
        }
        model_close_row(separator->model, clique.count * (clique.count + 1.0) / 2, INFINITY);
    }
}

/* Tries the point that lies this share of the way from `times` to the LP's solution. Either it is
 * feasible and replaces `times`, or rows are added that the LP's solution violates too. */
static cb_status try_point(Separator *separator, double share, bool *feasible) {
    const Task *task = separator->task;
    Model *model = separator->model;
    int32_t n = task->graph->n, rows = model_row_count(model);
    for (int32_t v = 0; v < n; v++)
        separator->trial[v] = share * model->columns[v].value + (1 - share) * separator->times[v];
    for (int32_t d = 2; d <= separator->omega + 1; d += 2) {
        for (int32_t v = 0; v < n; v++)
            separator->weights[v] = (int64_t)((d - separator->trial[v]) * TICKS);
        SCOPED(sets_free) Sets cliques = {0};
        int64_t floor = (int64_t)((d * (d - 1.0) / 2 + VIOLATION) * TICKS);
        TRY(cliques_heavier_than(task->graph, separator->weights, floor, task->deadline, &cliques,
                                 task->error));
        add_rows(separator, &cliques);
    }
    if (model->failed)
        return out_of_memory(task->error);
    *feasible = rows == model_row_count(model);
    if (*feasible)
        memcpy(separator->times, separator->trial, (size_t)n * sizeof *separator->times);
    return CB_OK;
}

static bool times_are_optimal(const Separator *separator) {
    long double cost = 0;
    for (int32_t v = 0; v < separator->model->column_count; v++)
        cost += (long double)separator->model->columns[v].cost * separator->times[v];
    return cost <= model_objective(separator->model) * (1 + SAME_COST);
}

static cb_status solve_by_separation(Separator *separator) {
    const Task *task = separator->task;
    Model *model = separator->model;
    TRY(clique_number(task->graph, NULL, task->deadline, &separator->omega, task->error));
    for (int32_t v = 0; v < model->column_count; v++) {
        model->columns[v].lower = model->columns[v].value = 1;
        model->columns[v].upper = separator->omega; /* no row asks for more */
        separator->times[v] = (separator->omega + 1.0) / 2;
    }
    for (;;) {
        bool feasible = false;
        TRY(try_point(separator, 1, &feasible));
        if (feasible)
            return CB_OK;
        do {
            if (times_are_optimal(separator))
                return CB_OK;
            TRY(try_point(separator, 0.5, &feasible));
        } while (feasible);
        long double before = model_objective(model);
        TRY(lp_solve(model, task->deadline, task->error));
        if (model_objective(model) > before * (1 + SAME_COST))
            model_drop_basic_rows(model, 0);
    }
}

cb_status times_solve_any_graph(Task *task, double *times, cb_result *result) {
    const cb_graph *graph = task->graph;
    int64_t unit = weights_unit(graph->weights, graph->n);
    SCOPED(pool_free) Pool pool = {0};
    SCOPED(model_free) Model model = {0};
    Separator separator = {task, &model, .times = times};
    separator.trial = pool_alloc(&pool, graph->n, sizeof *separator.trial);
    separator.weights = pool_alloc(&pool, graph->n, sizeof *separator.weights);
    separator.covered = pool_alloc(&pool, graph->n, sizeof *separator.covered);
    separator.ranked = pool_alloc(&pool, graph->n, sizeof *separator.ranked);
    for (int32_t v = 0; v < graph->n; v++)
        model_add_column(&model, graph->weights[v] / unit);
    if (pool.failed || model.failed)
        return out_of_memory(task->error);
    task_phase(task, "solving the LP");
    long double bound = 0;
    TRY(solve_by_separation(&separator));
    TRY(model_proved_bound(&model, &bound, task->error));
    result->lp_value = lp_value_within(model_objective(&model), bound, unit);
    result_set_bound(result, bound_rounded_up(bound) * unit);
    return CB_OK;
}
