/* msc-concat on a graph that is not chordal. The proof uses nothing but the oracle's ratio, so only
 * the end differs: omega colours need not suffice, and first fit says how many do. */
#include "core/graph/coloring.h"
#include "core/graph/graph.h"
#include "core/mkcs/oracle.h"
#include "core/msc/concat.h"
#include "core/msc/schedule.h"

typedef struct {
    Task *task;
    Oracle oracle;
    int32_t *first_fit; /* of the whole graph */
    int32_t enough;     /* its number of colours */
    bool *uncolored;
    int32_t *answer;
} Concat;

/* When all that is left fits, taking it all is the best answer of any oracle. */
static cb_status fill_block(void *context, int32_t size, const int32_t *colors, int32_t *block,
                            int32_t *width) {
    Concat *concat = context;
    const cb_graph *graph = concat->task->graph;
    *width = oracle_colors(&concat->oracle, size);
    for (int32_t v = 0; v < graph->n; v++) {
        concat->uncolored[v] = colors[v] == 0;
        block[v] = colors[v] == 0 && *width >= concat->enough ? concat->first_fit[v] : 0;
    }
    if (*width >= concat->enough)
        return CB_OK;
    Subgraph rest;
    cb_status status = subgraph_induce(graph, concat->uncolored, &rest, concat->task->error);
    if (status == CB_OK)
        status = oracle_solve_any(&concat->oracle, concat->task, &rest.graph, size, concat->answer);
    for (int32_t v = 0; status == CB_OK && v < rest.graph.n; v++)
        block[rest.origin[v]] = concat->answer[v];
    subgraph_free(&rest);
    return status;
}

cb_status msc_concat_any_graph(Task *task, cb_result *result) {
    int32_t n = task->graph->n;
    Pool pool = {0};
    Concat concat = {task, oracle_for_any_graph(task->params)};
    concat.first_fit = pool_alloc(&pool, n, sizeof *concat.first_fit);
    concat.uncolored = pool_alloc(&pool, n, sizeof *concat.uncolored);
    concat.answer = pool_alloc(&pool, n, sizeof *concat.answer);
    cb_graph weightless = *task->graph;
    weightless.weights = pool_alloc(&pool, n, sizeof *weightless.weights);
    result_note_number(result, "rho", concat.oracle.own_rho);
    if (!concat.oracle.supplied)
        result_note_exponential(result, concat.oracle.algorithm->name);
    else if (schedule_colors_by_weight(task->params))
        result_note_exponential(result, "independent-set");
    cb_status status = pool.failed
                           ? out_of_memory(task->error)
                           : color_remaining(&weightless, INT32_MAX, concat.first_fit, task->error);
    if (status == CB_OK) {
        concat.enough = color_count(concat.first_fit, n);
        status = schedule_run(&(Schedule){.c = schedule_c(task->params),
                                          .last_size = concat.enough,
                                          .fill = fill_block,
                                          .context = &concat},
                              task, result);
    }
    pool_free(&pool);
    return status;
}
