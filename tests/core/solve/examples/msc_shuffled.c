/* msc-shuffled, an example of an MSC algorithm: first fit along the elimination order, with the
 * colours then permuted at random. O(n + m). */
#include "core/graph/coloring.h"
#include "core/task/algorithm.h"

static cb_status msc_shuffled(Task *task, cb_result *result) {
    const OrderedGraph *graph = task->ordered;
    Pool pool = {0};
    bool *all = pool_alloc(&pool, graph->n, sizeof *all);
    int32_t *renamed = pool_alloc(&pool, graph->omega, sizeof *renamed);
    cb_status status = pool.failed ? out_of_memory(task->error) : CB_OK;
    for (int32_t v = 0; status == CB_OK && v < graph->n; v++)
        all[v] = true;
    if (status == CB_OK)
        status = color_subset(graph, all, result->colors, task->error);
    if (status == CB_OK) {
        for (int32_t i = 0; i < graph->omega; i++)
            renamed[i] = i + 1;
        rng_shuffle(&task->rng, renamed, graph->omega);
        for (int32_t v = 0; v < graph->n; v++)
            result->colors[v] = renamed[result->colors[v] - 1];
    }
    pool_free(&pool);
    return status;
}

const cb_algorithm MSC_SHUFFLED = {
    .name = "msc-shuffled",
    .summary = "first fit, with the colours in random order",
    .problem = CB_MSC,
    .params = PARAMS(&PARAM_POLISH, &PARAM_COMPLETE),
    .traits = TRAIT_USES_SEED,
    .run = msc_shuffled,
};
