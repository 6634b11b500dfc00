/* msc-lagrange: a colouring with a proved bound, at any size. The method is this project's own:
 * Lagrangian relaxation, with Frank's algorithm (1976) for the subproblems. A step takes O(n + m)
 * for every eight colours in use, and O(n) on an interval graph. */
#include "core/msc/lagrange/lagrange.h"

#include <stdlib.h>
#include <string.h>

#include "core/graph/coloring.h"
#include "core/graph/weights.h"
#include "core/msc/lagrange/ascent.h"
#include "core/msc/lagrange/certificate.h"
#include "core/msc/lagrange/start.h"
#include "core/task/algorithm.h"

static cb_status keep_weighted(const Task *task, Lagrangian *dual) {
    const OrderedGraph *whole = task->ordered;
    bool *weighted = array_alloc(whole->n, sizeof *weighted);
    if (!weighted)
        return out_of_memory(task->error);
    for (int32_t v = 0; v < whole->n; v++)
        weighted[v] = whole->weights[v] > 0;
    cb_status status = ordered_induce(whole, weighted, &dual->graph, task->error);
    free(weighted);
    dual->unit = weights_normalize(dual->graph.weights, dual->graph.n);
    return status;
}

cb_status lagrange_solve(const Task *task, LagrangeSettings settings, Lagrangian *dual) {
    *dual = (Lagrangian){0};
    task_show_bound(task, ordered_total_weight(task->ordered)); /* an abort may come at once */
    cb_status status = keep_weighted(task, dual);
    if (status != CB_OK)
        return status;
    int32_t n = dual->graph.n;
    dual->colors = pool_alloc(&dual->graph.pool, n, sizeof *dual->colors);
    dual->prices = pool_alloc(&dual->graph.pool, n, sizeof *dual->prices);
    dual->degrees = pool_alloc(&dual->graph.pool, n, sizeof *dual->degrees);
    if (dual->graph.pool.failed)
        return out_of_memory(task->error);
    ordered_degrees(&dual->graph, dual->degrees);
    dual->shift = certificate_shift(&dual->graph, dual->degrees);
    status = start_without_prices(task, dual);
    if (status == CB_OK)
        status = ascent_run(task, settings, dual);
    return status == CB_OK ? finish_without_prices(task, settings.gap, dual) : status;
}

void lagrange_free(Lagrangian *dual) {
    ordered_free(&dual->graph);
    *dual = (Lagrangian){0};
}

cb_status lagrange_colors(const Lagrangian *dual, const Task *task, int32_t *colors) {
    memset(colors, 0, (size_t)task->ordered->n * sizeof *colors);
    for (int32_t v = 0; v < dual->graph.n; v++)
        colors[dual->graph.origin[v]] = dual->colors[v];
    if (dual->graph.n == task->ordered->n)
        return CB_OK;
    cb_graph graph;
    cb_status status = ordered_expand(task->ordered, &graph, task->error);
    if (status == CB_OK)
        status = color_remaining(&graph, INT32_MAX, colors, task->error);
    cb_graph_free(&graph);
    return status;
}

void lagrange_salvage(const Lagrangian *dual, const Task *task, int32_t *colors) {
    if (dual->objective > 0 && dual->graph.n == task->ordered->n)
        memcpy(colors, dual->colors, (size_t)dual->graph.n * sizeof *colors);
}

static cb_status msc_lagrange(Task *task, cb_result *result) {
    const cb_params *params = task->params;
    LagrangeSettings settings = {.gap = cb_params_real(params, "gap"),
                                 .iterations = cb_params_has(params, "iterations")
                                                   ? cb_params_int(params, "iterations")
                                                   : INT64_MAX,
                                 .vectorize = cb_params_flag(params, "simd")};
    Lagrangian dual = {0};
    cb_status status = color_subset(task->ordered, NULL, result->colors, task->error);
    if (status == CB_OK)
        status = lagrange_solve(task, settings, &dual);
    lagrange_salvage(&dual, task, result->colors);
    if (status == CB_OK) {
        result->outcome = strcmp(dual.stop, "time") == 0 ? CB_TIMEOUT : CB_SOLVED;
        result_set_bound(result, dual.bound * dual.unit);
        result_note(result, "stop", dual.stop);
        result_note_number(result, "steps", (double)dual.iterations);
        result_note_number(
            result, "certified_gap",
            dual.bound > 0 ? (double)(dual.objective - dual.bound) / (double)dual.bound : 0);
        status = lagrange_colors(&dual, task, result->colors);
    }
    lagrange_free(&dual);
    return status;
}

static const cb_param PARAM_GAP =
    REAL_PARAM("gap", "0.0001", 0, INFINITY, "stop once objective / bound - 1 is at most this");

static const cb_param PARAM_ITERATIONS =
    INT_PARAM("iterations", NULL, 0, INFINITY, "stop after this many steps");

static const cb_param PARAM_SIMD =
    FLAG_PARAM("simd", "on", "off keeps to the portable code; the result is the same");

const cb_algorithm MSC_LAGRANGE = {
    .name = "msc-lagrange",
    .title = "Lagrangian",
    .summary = "a colouring and a proved bound from prices, at any size",
    .description = "derives a colouring and a proved lower bound from Lagrangian prices",
    .problem = CB_MSC,
    .params = PARAMS(&PARAM_GAP, &PARAM_ITERATIONS, &PARAM_SIMD, &PARAM_POLISH, &PARAM_COMPLETE),
    .guarantee_text = "none in advance; each run proves its own gap",
    .traits = TRAIT_REFERENCE | TRAIT_ANYTIME | TRAIT_USES_SEED | TRAIT_USES_THREADS,
    .revision = 3,
    .run = msc_lagrange,
};
