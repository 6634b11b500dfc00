#include "core/msc/lagrange/start.h"

#include "core/graph/coloring.h"
#include "core/graph/independent_set.h"
#include "core/graph/interval_flow.h"
#include "core/graph/interval_model.h"
#include "core/lp/model.h"
#include "core/msc/floor.h"
#include "core/util/sort.h"

/* Greedy and the first L take about omega passes over the bags. Up to QUICK_WORK of that they
 * always finish, within a few tenths of a second. A larger graph gets GRACE_SECONDS past the
 * deadline. */
static const double QUICK_WORK = 2e8, GRACE_SECONDS = 0.4;

/* What the rest of the start costs, in such passes. */
enum { LINEAR_PASSES = 100 };

/* From this clique size on, the ascent needs many times as long as the floor and the flow to reach
 * their bounds, so they come first. On other graphs it soon passes them, and they come last. */
enum { WIDE_CLIQUE = 64 };

/* The preparation of those two cannot be cut short, so it begins only if this much time is left for
 * each member of a bag. */
static const double SECONDS_PER_MEMBER = 7e-8;

/* With less than TIGHT_SECONDS for each member, greedy may leave no time for the floor or the flow.
 * Then one partition of the floor comes before greedy, if PARTITION_SECONDS are left for each. */
static const double TIGHT_SECONDS = 1.5e-7, PARTITION_SECONDS = 1e-8;

/* Within this gap, those two are left out if they would delay a large run: one whose bags have
 * MANY_MEMBERS in all and that has the gap that was asked for, or one that lives on its grace. */
static const double SMALL_GAP = 0.01;
enum { MANY_MEMBERS = 100000 };

/* On an interval graph, the weight with a colour above k is at least W - OPT_k, and one flow gives
 * every OPT_k. The sum so far is a bound at any time, and the whole is at least the floor. */
static cb_status bound_by_flow(const OrderedGraph *graph, double deadline, int64_t *bound,
                               cb_error *error) {
    IntervalFlow flow;
    cb_status status = interval_flow_init(&flow, &graph->line, graph->weights, graph->n, 0, error);
    int64_t total = ordered_total_weight(graph);
    while (status == CB_OK && flow.weight < total && !deadline_passed(deadline)) {
        *bound += total - flow.weight;
        interval_flow_add_color(&flow);
    }
    pool_free(&flow.pool);
    return status;
}

double start_deadline(const Task *task) {
    const OrderedGraph *graph = task->ordered;
    double work = (double)graph->first[graph->n] * (graph->omega + LINEAR_PASSES);
    return work <= QUICK_WORK ? INFINITY : task->deadline + GRACE_SECONDS;
}

static cb_status complete_by_first_fit(const OrderedGraph *graph, int32_t *colors,
                                       cb_error *error) {
    Pool pool = {0};
    bool *left_out = pool_alloc(&pool, graph->n, sizeof *left_out);
    int32_t *added = pool_alloc(&pool, graph->n, sizeof *added);
    int32_t used = color_count(colors, graph->n);
    for (int32_t v = 0; !pool.failed && v < graph->n; v++)
        left_out[v] = colors[v] == 0;
    cb_status status =
        pool.failed ? out_of_memory(error) : color_subset(graph, left_out, added, error);
    for (int32_t v = 0; status == CB_OK && v < graph->n; v++)
        colors[v] = left_out[v] ? used + added[v] : colors[v];
    pool_free(&pool);
    return status;
}

/* Greedy is not linear, so it too can run out of time. */
static cb_status color_greedily(const Task *task, Lagrangian *dual) {
    cb_status status =
        peel_by_weight(&dual->graph, INT32_MAX, start_deadline(task), dual->colors, task->error);
    if (status == CB_ERR_TIMEOUT)
        status = complete_by_first_fit(&dual->graph, dual->colors, task->error);
    if (status == CB_OK)
        dual->objective = color_sum(dual->graph.weights, dual->graph.n, dual->colors);
    return status;
}

static bool has_time_for(const Task *task, const OrderedGraph *graph, double seconds_per_member) {
    return !deadline_passed(start_deadline(task) -
                            seconds_per_member * (double)graph->first[graph->n]);
}

static cb_status bound_without_prices(const Task *task, Lagrangian *dual) {
    double deadline = start_deadline(task);
    OrderedGraph graph = dual->graph; /* a view, which alone gets the line */
    graph.pool = (Pool){0};
    if (dual->bound == dual->objective || !has_time_for(task, &graph, SECONDS_PER_MEMBER))
        return CB_OK;
    int64_t bound = 0;
    cb_status status = interval_model_attach(&graph, task->error);
    if (status == CB_OK)
        status = graph.line.stretches ? bound_by_flow(&graph, deadline, &bound, task->error)
                                      : floor_of_chordal(&graph, deadline, &bound, task->error);
    dual->bound = bound > dual->bound ? bound : dual->bound;
    task_show_bound(task, dual->bound * dual->unit);
    pool_free(&graph.pool);
    return status;
}

cb_status start_without_prices(const Task *task, Lagrangian *dual) {
    const OrderedGraph *graph = &dual->graph;
    for (int32_t v = 0; v < graph->n; v++)
        dual->prices[v] = graph->weights[v] << dual->shift;
    dual->value = ordered_total_weight(graph) << dual->shift;
    bool hurried = graph->omega >= WIDE_CLIQUE && !has_time_for(task, graph, TIGHT_SECONDS) &&
                   has_time_for(task, graph, PARTITION_SECONDS);
    double passed = 0; /* a deadline that leaves one partition */
    cb_status status = hurried ? floor_of_chordal(graph, passed, &dual->bound, task->error)
                               : floor_from_shares(graph, &dual->bound, task->error);
    task_show_bound(task, dual->bound * dual->unit);
    if (status == CB_OK)
        status = color_greedily(task, dual);
    return status == CB_OK && graph->omega >= WIDE_CLIQUE ? bound_without_prices(task, dual)
                                                          : status;
}

cb_status finish_without_prices(const Task *task, double wanted_gap, Lagrangian *dual) {
    bool satisfied = dual->graph.first[dual->graph.n] > MANY_MEMBERS &&
                     gap_is_closed(dual->objective, dual->bound, wanted_gap);
    bool late = isfinite(start_deadline(task)) && deadline_passed(task->deadline);
    bool needless = dual->graph.omega >= WIDE_CLIQUE ||
                    ((satisfied || late) && gap_is_closed(dual->objective, dual->bound, SMALL_GAP));
    return needless ? CB_OK : bound_without_prices(task, dual);
}

/* In a single clique, the optimal price of a vertex is its own cost plus the weight of the vertices
 * that it pushes one colour up. Writes, for each vertex, the largest such weight over its cliques
 * in the greedy colouring. */
static bool find_displaced(const Lagrangian *dual, float *displaced) {
    const OrderedGraph *graph = &dual->graph;
    Sets cliques = ordered_cliques_above(graph, 1);
    Pool pool = {0};
    int32_t *colors = pool_alloc(&pool, graph->omega, sizeof *colors);
    int32_t *spare = pool_alloc(&pool, graph->omega, sizeof *spare);
    int32_t *holder = pool_alloc(&pool, color_count(dual->colors, graph->n) + 1, sizeof *holder);
    bool allocated = !pool.failed && !cliques.failed;
    for (int32_t c = 0; allocated && c < cliques.count; c++) {
        Slice clique = sets_at(&cliques, c);
        for (int32_t i = 0; i < clique.count; i++) {
            colors[i] = dual->colors[clique.items[i]];
            holder[colors[i]] = clique.items[i];
        }
        sort_ints(colors, (size_t)clique.count, spare);
        float above = 0;
        for (int32_t i = clique.count - 2; i >= 0; i--) {
            /* An unused colour in between means that nothing above it is pushed. */
            bool touches = colors[i + 1] == colors[i] + 1;
            above = touches ? above + (float)graph->weights[holder[colors[i + 1]]] : 0;
            displaced[holder[colors[i]]] = fmaxf(displaced[holder[colors[i]]], above);
        }
    }
    pool_free(&pool);
    sets_free(&cliques);
    return allocated;
}

bool start_prices(const Lagrangian *dual, float *prices) {
    if (!find_displaced(dual, prices))
        return false;
    for (int32_t v = 0; v < dual->graph.n; v++) /* halfway to the next colour */
        prices[v] += (float)dual->graph.weights[v] * ((float)dual->colors[v] + 0.5F);
    return true;
}
