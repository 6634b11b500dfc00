#include "core/msc/levels/problem.h"

#include <stdlib.h>

#include "core/graph/interval_model.h"

/* A graph has hubs if the average member of a clique lies in more than HUB_CLIQUES cliques, and in
 * more than HUB_SHARE of all. */
static const double HUB_CLIQUES = 40, HUB_SHARE = 0.1;

/* The parent is the first clique with the last of the vertices that an earlier clique has too. */
static int32_t find_parent(const LevelProblem *problem, int32_t c) {
    Slice clique = sets_at(&problem->cliques, c);
    assert(clique.items);
    for (int32_t i = clique.count - 1; i >= 0; i--) {
        Slice holders = sets_at(&problem->cliques_of, clique.items[i]);
        assert(holders.items); /* it holds c */
        if (holders.items[0] < c)
            return holders.items[0];
    }
    return -1;
}

static cb_status look_for_hubs(LevelProblem *problem, cb_error *error) {
    double pairs = 0, members = (double)problem->cliques.members.count;
    for (int32_t v = 0; v < problem->graph->n; v++)
        pairs +=
            (double)sets_at(&problem->cliques_of, v).count * sets_at(&problem->cliques_of, v).count;
    if (pairs <= members * fmax(HUB_CLIQUES, HUB_SHARE * problem->cliques.count))
        return CB_OK;
    SCOPED(interval_model_free) IntervalModel model = {0};
    TRY(interval_model_find(problem->graph, &model, error));
    problem->has_hubs = !model.found;
    return CB_OK;
}

cb_status level_problem_init(LevelProblem *problem, const OrderedGraph *graph, int64_t unit,
                             cb_error *error) {
    *problem = (LevelProblem){graph, unit, .cliques = ordered_cliques_above(graph, 1)};
    if (problem->cliques.failed)
        return out_of_memory(error);
    problem->cliques_of = sets_transpose(&problem->cliques, graph->n);
    problem->weights = array_alloc(graph->n, sizeof *problem->weights);
    problem->omega = array_alloc(graph->n, sizeof *problem->omega);
    problem->parents = array_alloc(problem->cliques.count, sizeof *problem->parents);
    for (int32_t v = 0; v < graph->n; v++)
        model_add_column(&problem->cuts, 0);
    if (!problem->weights || !problem->omega || !problem->parents || problem->cliques_of.failed ||
        problem->cuts.failed)
        return out_of_memory(error);
    ordered_local_omega(graph, problem->omega);
    for (int32_t v = 0; v < graph->n; v++) {
        problem->weights[v] = graph->weights[v] / unit;
        problem->size += problem->omega[v] - 1;
    }
    for (int32_t c = 0; c < problem->cliques.count; c++)
        problem->parents[c] = find_parent(problem, c);
    return look_for_hubs(problem, error);
}

void level_problem_free(LevelProblem *problem) {
    free(problem->weights);
    free(problem->omega);
    free(problem->parents);
    sets_free(&problem->cliques);
    sets_free(&problem->cliques_of);
    model_free(&problem->cuts);
    ints_free(&problem->cut_levels);
    *problem = (LevelProblem){0};
}
