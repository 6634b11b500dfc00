/* msc-bipartite: the best first two classes by one minimum cut, and then the cheapest of six ways
 * to finish. docs/classes.md proves the ratio 27/26. */
#include "core/graph/classes.h"
#include "core/graph/closure.h"
#include "core/graph/coloring.h"
#include "core/task/algorithm.h"

enum { SIDES = 2, CLASSES = 3, WAYS = 6 };

/* By side, the colours of the first class, of the second, and of the rest. */
static const int32_t COLORINGS[WAYS][SIDES][CLASSES] = {
    {{1, 1, 1}, {2, 2, 2}}, {{2, 2, 2}, {1, 1, 1}}, {{1, 2, 2}, {1, 3, 3}},
    {{1, 3, 3}, {1, 2, 2}}, {{1, 2, 3}, {1, 2, 4}}, {{1, 2, 4}, {1, 2, 3}}};

/* Sets classes[v] to 0, 1 or 2, with the least weighted sum. The first two classes are a heaviest
 * independent set of the product of the graph with an edge, which is bipartite too. So that set is
 * one side of the product with a closure swapped in. */
static cb_status choose_classes(const Task *task, const BreadthFirst *search, int32_t *classes) {
    const cb_graph *graph = task->graph;
    const int32_t *order = search->components.members.items;
    SCOPED(pool_free) Pool pool = {0};
    int32_t *place = pool_alloc(&pool, graph->n, sizeof *place); /* near for near vertices */
    Priority *gains = pool_alloc(&pool, 2 * (int64_t)graph->n, sizeof *gains);
    bool *swapped = pool_alloc(&pool, 2 * (int64_t)graph->n, sizeof *swapped);
    if (pool.failed)
        return out_of_memory(task->error);
    for (int32_t i = 0; i < graph->n; i++)
        place[order[i]] = i;
    Ties ties = ties_from(task->params);
    SCOPED(ints_free) Ints arcs = {0};
    for (int32_t i = 0; i < graph->n && !arcs.failed; i++) {
        int32_t v = order[i], side = search->depth[v] % 2, own = 2 * i + side;
        Slice neighbors = graph_neighbors(graph, v);
        /* A vertex counts twice in the first class, and the degrees must then carry no further. */
        Priority priority =
            2 * priority_of(graph->weights[v], 0) + (ties == TIES_BY_DEGREE ? neighbors.count : 0);
        gains[2 * i] = side == 0 ? 2 * priority : -2 * priority;
        gains[2 * i + 1] = side == 0 ? -priority : priority;
        for (int32_t j = 0; j <= neighbors.count; j++) {
            ints_push(&arcs, own);
            ints_push(&arcs, j < neighbors.count ? 2 * place[neighbors.items[j]] + side : own ^ 1);
        }
    }
    Budget budget = {task->deadline, task->error};
    heaviest_closure(2 * graph->n, &arcs, gains, &budget, swapped);
    for (int32_t v = 0; v < graph->n; v++) {
        const bool *copies = &swapped[2 * place[v]];
        bool odd = search->depth[v] % 2;
        classes[v] = copies[0] != odd ? 0 : copies[1] == odd ? 1 : 2;
    }
    return budget.status;
}

/* Turns the classes of one component into colours, and returns its share of the lower bound. */
static int64_t color_component(const cb_graph *graph, Slice members, const int32_t *depth,
                               int32_t *colors) {
    Priority costs[WAYS] = {0};
    int64_t bound = 0;
    for (int32_t i = 0; i < members.count; i++) {
        int32_t v = members.items[i];
        bound += graph->weights[v] * (colors[v] + 1);
        for (int way = 0; way < WAYS; way++)
            costs[way] += (Priority)graph->weights[v] * COLORINGS[way][depth[v] % 2][colors[v]];
    }
    int best = 0;
    for (int way = 1; way < WAYS; way++)
        best = costs[way] < costs[best] ? way : best;
    for (int32_t i = 0; i < members.count; i++) {
        int32_t v = members.items[i];
        colors[v] = COLORINGS[best][depth[v] % 2][colors[v]];
    }
    return bound;
}

static cb_status msc_bipartite(Task *task, cb_result *result) {
    const cb_graph *graph = task->graph;
    SCOPED(breadth_first_free) BreadthFirst search = {0};
    TRY(bipartite_sides(graph, &search, task->error));
    TRY(choose_classes(task, &search, result->colors));
    int64_t bound = 0;
    for (int32_t i = 0; i < search.components.count; i++)
        bound +=
            color_component(graph, sets_at(&search.components, i), search.depth, result->colors);
    result_set_bound(result, bound);
    return color_sort_classes(graph->weights, graph->n, result->colors, task->error);
}

static cb_status accepts_bipartite(const Task *task) {
    SCOPED(breadth_first_free) BreadthFirst search = {0};
    return bipartite_sides(task->graph, &search, task->error);
}

static double msc_bipartite_guarantee(const cb_params *params) {
    (void)params;
    return 27.0 / 26;
}

const cb_algorithm MSC_BIPARTITE = {
    .name = "msc-bipartite",
    .title = "Bipartite cut",
    .summary = "the first two classes by one minimum cut; bipartite graphs only",
    .description = "chooses the first two colour classes of a bipartite graph by one minimum cut",
    .problem = CB_MSC,
    .graph_class = "bipartite",
    .params = PARAMS(&PARAM_TIES, &PARAM_POLISH),
    .guarantee_text = "27/26",
    .guarantee = msc_bipartite_guarantee,
    .accepts = accepts_bipartite,
    .run_on_any_graph = msc_bipartite,
};
