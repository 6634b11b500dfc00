/* msc-greedy: each colour in turn takes a maximum-weight independent set of what is left (Bar-Noy,
 * Bellare, Halldórsson, Shachnai and Tamir 1998). O(n + m) per colour on a chordal graph. */
#include "core/graph/classes.h"
#include "core/graph/peeling.h"
#include "core/task/algorithm.h"

/* docs/classes.md proves the 2. The test mostly fails at the first few vertices of other graphs. */
static void sharpen_on_line_graphs(const Task *task, cb_result *result) {
    SCOPED(root_free) Root root = {0};
    if (result->guarantee > 2 && line_graph_root(task->graph, &root, NULL) == CB_OK)
        result->guarantee = 2;
}

static cb_status msc_greedy(Task *task, cb_result *result) {
    sharpen_on_line_graphs(task, result);
    return peel_by_weight(task->ordered, INT32_MAX, ties_from(task->params), task->deadline,
                          result->colors, task->error);
}

static cb_status msc_greedy_any_graph(Task *task, cb_result *result) {
    result_note_exponential(result, "independent-set");
    sharpen_on_line_graphs(task, result);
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
    .guarantee_text = "4, and 2 on line graphs",
    .guarantee = msc_greedy_guarantee,
    .traits = TRAIT_BASELINE,
    .revision = 2,
    .run = msc_greedy,
    .run_on_any_graph = msc_greedy_any_graph,
};
