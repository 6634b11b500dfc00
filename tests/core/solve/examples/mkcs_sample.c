/* mkcs-sample, an example of an MkCS algorithm with a parameter of its own and no guarantee: along
 * the elimination order, each vertex that still fits is kept with a given chance. O(n + m). */
#include "core/graph/coloring.h"
#include "core/task/algorithm.h"

static cb_status mkcs_sample(Task *task, cb_result *result) {
    const OrderedGraph *graph = task->ordered;
    double chance = cb_params_real(task->params, "chance");
    result_note_number(result, "spacing", 1 / fmax(chance, 0.1));
    SCOPED(free_pointer) bool *chosen = array_alloc(graph->n, sizeof *chosen);
    if (!chosen)
        return out_of_memory(task->error);
    for (int32_t v = 0; v < graph->n; v++) {
        Slice left = ordered_left(graph, v);
        int32_t kept = 0;
        for (int32_t i = 0; i < left.count; i++)
            kept += chosen[left.items[i]];
        chosen[v] = kept < task->k && rng_unit(&task->rng) < chance;
    }
    return color_subset(graph, chosen, result->colors, task->error);
}

static const cb_param PARAM_CHANCE =
    REAL_PARAM("chance", "0.9", 0, 1, "the chance of keeping a vertex that fits");

const cb_algorithm MKCS_SAMPLE = {
    .name = "mkcs-sample",
    .title = "Sampling",
    .summary = "keep vertices at random while they fit",
    .description = "keeps each vertex at random while $k$ colours suffice",
    .problem = CB_MKCS,
    .params = PARAMS(&PARAM_K, &PARAM_CHANCE, &PARAM_POLISH),
    .derived = WORDS("spacing"),
    .traits = TRAIT_USES_SEED,
    .run = mkcs_sample,
};
