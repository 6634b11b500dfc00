/* The reductions, for a vertex v:
 * - Without weight, v is not needed.
 * - If v outweighs its neighbours together, it can replace them in any set.
 * - If a neighbour u sees all of v's other neighbours and is no heavier, v can replace u.
 * - If its neighbours form a clique, a best set holds v or one of them. So v's weight is secured,
 *   and they are worth only their excess over it. This is the step of Frank's algorithm. */
#include "core/graph/mwis/kernel.h"

static void enqueue(Kernel *kernel, int32_t v) {
    if (!kernel->waits[v])
        kernel->waiting[kernel->waiting_count++] = v;
    kernel->waits[v] = true;
}

Kernel kernel_create(const cb_graph *graph, const Priority *weights, Budget *budget, Pool *pool) {
    Kernel kernel = {graph, budget};
    kernel.present = pool_alloc(pool, graph->n, sizeof *kernel.present);
    kernel.degrees = pool_alloc(pool, graph->n, sizeof *kernel.degrees);
    kernel.weights = pool_alloc(pool, graph->n, sizeof *kernel.weights);
    kernel.trail = pool_alloc(pool, graph->n, sizeof *kernel.trail);
    kernel.waiting = pool_alloc(pool, graph->n, sizeof *kernel.waiting);
    kernel.waits = pool_alloc(pool, graph->n, sizeof *kernel.waits);
    for (int32_t v = graph->n - 1; !pool->failed && v >= 0; v--) {
        kernel.present[v] = true;
        kernel.degrees[v] = graph_neighbors(graph, v).count;
        kernel.weights[v] = weights[v];
        enqueue(&kernel, v);
    }
    return kernel;
}

static void remove_vertex(Kernel *kernel, int32_t v, Priority charge) {
    assert(kernel->present[v]);
    kernel->present[v] = false;
    kernel->trail[kernel->removed++] = (Removal){v, charge};
    Slice neighbors = graph_neighbors(kernel->graph, v);
    for (int32_t i = 0; i < neighbors.count; i++) {
        int32_t u = neighbors.items[i];
        if (!kernel->present[u])
            continue;
        kernel->degrees[u]--;
        kernel->weights[u] -= charge;
        enqueue(kernel, u);
    }
}

void kernel_exclude(Kernel *kernel, int32_t v) {
    remove_vertex(kernel, v, 0);
}

void kernel_include(Kernel *kernel, int32_t v) {
    Slice neighbors = graph_neighbors(kernel->graph, v);
    for (int32_t i = 0; i < neighbors.count; i++)
        if (kernel->present[neighbors.items[i]])
            kernel_exclude(kernel, neighbors.items[i]);
}

static bool outweighs_neighbors(const Kernel *kernel, int32_t v) {
    Slice neighbors = graph_neighbors(kernel->graph, v);
    Priority lead = kernel->weights[v];
    for (int32_t i = 0; i < neighbors.count && lead >= 0; i++)
        if (kernel->present[neighbors.items[i]] && kernel->weights[neighbors.items[i]] > 0)
            lead -= kernel->weights[neighbors.items[i]];
    return lead >= 0;
}

static bool sees_other_neighbors(Kernel *kernel, int32_t u, int32_t v) {
    if (kernel->degrees[u] < kernel->degrees[v])
        return false;
    Slice others = graph_neighbors(kernel->graph, v);
    int32_t i = 0;
    while (i < others.count && (!kernel->present[others.items[i]] || others.items[i] == u ||
                                cb_graph_adjacent(kernel->graph, u, others.items[i])))
        i++;
    return budget_allows(kernel->budget, i + 1) && i == others.count;
}

/* Excludes the neighbours that v can replace. True if the others form a clique. */
static bool exclude_dominated(Kernel *kernel, int32_t v) {
    Slice neighbors = graph_neighbors(kernel->graph, v);
    bool simplicial = true;
    for (int32_t i = 0; i < neighbors.count && kernel->budget->status == CB_OK; i++) {
        int32_t u = neighbors.items[i];
        bool lighter = kernel->weights[u] <= kernel->weights[v];
        if (!kernel->present[u] || !(lighter || simplicial))
            continue;
        if (!sees_other_neighbors(kernel, u, v))
            simplicial = false;
        else if (lighter)
            kernel_exclude(kernel, u);
    }
    return simplicial;
}

/* Returns the weight that it secures. */
static Priority reduce_at(Kernel *kernel, int32_t v) {
    Priority weight = kernel->weights[v];
    if (weight <= 0) {
        kernel_exclude(kernel, v);
        return 0;
    }
    if (outweighs_neighbors(kernel, v))
        kernel_include(kernel, v);
    else if (!exclude_dominated(kernel, v))
        return 0;
    remove_vertex(kernel, v, weight);
    return weight;
}

Priority kernel_reduce(Kernel *kernel) {
    Priority secured = 0;
    while (kernel->waiting_count > 0) {
        int32_t v = kernel->waiting[--kernel->waiting_count];
        kernel->waits[v] = false;
        if (kernel->present[v] &&
            budget_allows(kernel->budget, graph_neighbors(kernel->graph, v).count + 1))
            secured += reduce_at(kernel, v);
    }
    return secured;
}

void kernel_restore(Kernel *kernel, int32_t removed, bool *chosen) {
    while (kernel->removed > removed) {
        Removal last = kernel->trail[--kernel->removed];
        Slice neighbors = graph_neighbors(kernel->graph, last.v);
        chosen[last.v] = last.charge > 0;
        for (int32_t i = 0; i < neighbors.count; i++) {
            int32_t u = neighbors.items[i];
            if (!kernel->present[u])
                continue;
            kernel->degrees[u]++;
            kernel->weights[u] += last.charge;
            chosen[last.v] &= !chosen[u];
        }
        kernel->present[last.v] = true;
    }
}
