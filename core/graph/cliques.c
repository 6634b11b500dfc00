#include "core/graph/cliques.h"

#include "core/graph/mwis.h"
#include "core/util/clock.h"
#include "core/util/sort.h"

/* Covering the edges */

typedef struct {
    const cb_graph *graph;
    bool *covered;       /* beside graph->neighbors */
    int32_t *candidates; /* ascending: adjacent to the whole clique so far */
    int32_t *fresh;      /* by vertex: its uncovered edges into that clique */
    int32_t *clique, *spare;
} EdgeCover;

/* Keeps the candidates that are adjacent to the new member, and returns how many. */
static int32_t narrow(EdgeCover *cover, int32_t count, int32_t member) {
    const cb_graph *graph = cover->graph;
    int64_t slot = graph->first[member], end = graph->first[member + 1];
    int32_t kept = 0;
    for (int32_t i = 0; i < count; i++) {
        int32_t u = cover->candidates[i];
        while (slot < end && graph->neighbors[slot] < u)
            slot++;
        if (slot < end && graph->neighbors[slot] == u) {
            cover->fresh[u] += !cover->covered[slot];
            cover->candidates[kept++] = u;
        }
    }
    return kept;
}

/* The candidate that covers the most new edges, then the one of the largest degree. */
static int32_t best_candidate(const EdgeCover *cover, int32_t count) {
    int32_t best = cover->candidates[0];
    for (int32_t i = 1; i < count; i++) {
        int32_t u = cover->candidates[i];
        if (cover->fresh[u] > cover->fresh[best] ||
            (cover->fresh[u] == cover->fresh[best] &&
             graph_neighbors(cover->graph, u).count > graph_neighbors(cover->graph, best).count))
            best = u;
    }
    return best;
}

static void mark_covered(EdgeCover *cover, Slice clique) {
    const cb_graph *graph = cover->graph;
    for (int32_t i = 0; i < clique.count; i++) {
        int64_t slot = graph->first[clique.items[i]];
        for (int32_t j = 0; j < clique.count; j++) {
            if (j == i)
                continue;
            while (graph->neighbors[slot] < clique.items[j])
                slot++;
            cover->covered[slot] = true;
        }
    }
}

static Slice grow(EdgeCover *cover, int32_t v, int32_t partner) {
    Slice neighbors = graph_neighbors(cover->graph, v);
    for (int32_t i = 0; i < neighbors.count; i++) {
        cover->candidates[i] = neighbors.items[i];
        cover->fresh[neighbors.items[i]] = !cover->covered[cover->graph->first[v] + i];
    }
    cover->clique[0] = v;
    cover->clique[1] = partner;
    int32_t size = 2;
    for (int32_t count = narrow(cover, neighbors.count, partner); count > 0; size++) {
        cover->clique[size] = best_candidate(cover, count);
        count = narrow(cover, count, cover->clique[size]);
    }
    sort_ints(cover->clique, (size_t)size, cover->spare);
    mark_covered(cover, (Slice){cover->clique, size});
    return (Slice){cover->clique, size};
}

Sets clique_cover(const cb_graph *graph, double deadline) {
    SCOPED(pool_free) Pool pool = {0};
    EdgeCover cover = {.graph = graph};
    cover.covered = pool_alloc(&pool, 2 * graph->m, sizeof *cover.covered);
    cover.candidates = pool_alloc(&pool, graph->n, sizeof *cover.candidates);
    cover.fresh = pool_alloc(&pool, graph->n, sizeof *cover.fresh);
    cover.clique = pool_alloc(&pool, graph->n, sizeof *cover.clique);
    cover.spare = pool_alloc(&pool, graph->n, sizeof *cover.spare);
    Sets cliques = {.failed = pool.failed};
    bool late = false;
    for (int32_t v = 0; v < graph->n && !cliques.failed; v++)
        for (int64_t slot = graph->first[v]; slot < graph->first[v + 1]; slot++) {
            int32_t edge[] = {v, graph->neighbors[slot]};
            if (edge[1] < v || cover.covered[slot])
                continue;
            late = late || deadline_passed(deadline);
            sets_append(&cliques, late ? (Slice){edge, 2} : grow(&cover, v, edge[1]));
        }
    return cliques;
}

/* Heavy cliques
 *
 * Each clique is sought from its member of the least degree. That vertex has at most sqrt(2m)
 * neighbours of no less degree, so the matrices stay linear in the size of the graph. */

/* Lists the neighbours that may join a clique sought from v, and returns the weight with v's. */
static Priority list_partners(DenseProblem *problem, int32_t v, int32_t *partners) {
    Slice neighbors = graph_neighbors(problem->graph, v);
    Priority total = problem->weights[v];
    problem->vertices = (Slice){partners, 0};
    for (int32_t i = 0; i < neighbors.count; i++) {
        int32_t u = neighbors.items[i], degree = graph_neighbors(problem->graph, u).count;
        if (problem->weights[u] > 0 &&
            (degree > neighbors.count || (degree == neighbors.count && u > v))) {
            partners[problem->vertices.count++] = u;
            total += problem->weights[u];
        }
    }
    return total;
}

/* With `rising`, each clique raises the floor to its own weight. */
static cb_status search_cliques(const cb_graph *graph, const int64_t *weights, Priority floor,
                                bool rising, Budget budget, Sets *cliques) {
    SCOPED(pool_free) Pool pool = {0};
    Priority *wide = pool_alloc(&pool, graph->n, sizeof *wide);
    DenseProblem problem = {graph, wide, .clique = true};
    problem.place = pool_alloc(&pool, graph->n, sizeof *problem.place);
    int32_t *partners = pool_alloc(&pool, graph->n, sizeof *partners);
    bool *chosen = pool_alloc(&pool, graph->n, sizeof *chosen);
    if (pool.failed || !wide)
        return out_of_memory(budget.error);
    for (int32_t v = 0; v < graph->n; v++)
        wide[v] = weights[v];
    for (int32_t v = 0; budget_has_memory(&budget, !cliques->failed) && v < graph->n &&
                        budget_allows(&budget, graph_neighbors(graph, v).count);
         v++) {
        if (weights[v] <= 0 || list_partners(&problem, v, partners) <= floor)
            continue;
        Priority weight = weights[v] + dense_search(&problem, floor - weights[v], &budget, chosen);
        if (weight <= floor)
            continue;
        floor = rising ? weight : floor;
        sets_push(cliques, v);
        for (int32_t i = 0; i < problem.vertices.count; i++)
            if (chosen[partners[i]])
                sets_push(cliques, partners[i]);
        sets_close(cliques);
    }
    return budget.status;
}

cb_status cliques_heavier_than(const cb_graph *graph, const int64_t *weights, int64_t floor,
                               double deadline, Sets *cliques, cb_error *error) {
    return search_cliques(graph, weights, floor, false, (Budget){deadline, error}, cliques);
}

cb_status clique_number(const cb_graph *graph, const bool *among, double deadline, int32_t *omega,
                        cb_error *error) {
    SCOPED(free_pointer) int64_t *weights = array_alloc(graph->n, sizeof *weights);
    if (!weights)
        return out_of_memory(error);
    for (int32_t v = 0; v < graph->n; v++)
        weights[v] = !among || among[v];
    SCOPED(sets_free) Sets records = {0};
    TRY(search_cliques(graph, weights, 0, true, (Budget){deadline, error}, &records));
    *omega = records.count > 0 ? sets_at(&records, records.count - 1).count : 0;
    return CB_OK;
}
