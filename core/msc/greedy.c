/* msc-greedy: each colour in turn takes a maximum-weight independent set of what is left (Bar-Noy,
 * Bellare, Halldórsson, Shachnai and Tamir 1998). O(n + m) per colour on a chordal graph. */
#include "core/graph/peeling.h"
#include "core/task/algorithm.h"

static cb_status msc_greedy(Task *task, cb_result *result) {
    return peel_by_weight(task->ordered, INT32_MAX, ties_from(task->params), task->deadline,
                          result->colors, task->error);
}

static cb_status msc_greedy_any_graph(Task *task, cb_result *result) {
    result_note_exponential(result, "independent-set");
    return peel_any_by_weight(task->graph, INT32_MAX, ties_from(task->params), task->deadline,
                              result->colors, task->error);
}

static double msc_greedy_guarantee(const cb_params *params) {
    (void)params;
    return 4;
}

const cb_algorithm MSC_GREEDY = {
    .name = "msc-greedy",
    .title = "Greedy",
    .summary = "peel maximum-weight independent sets",
    .description = "gives each colour in turn to a heaviest independent set of the vertices left",
    .problem = CB_MSC,
    .params = PARAMS(&PARAM_POLISH, &PARAM_COMPLETE, &PARAM_TIES),
    .guarantee_text = "4",
    .guarantee = msc_greedy_guarantee,
    .traits = TRAIT_BASELINE,
    .revision = 2,
    .run = msc_greedy,
    .run_on_any_graph = msc_greedy_any_graph,
};
