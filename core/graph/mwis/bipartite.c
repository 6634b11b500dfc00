/* To take a vertex of the left side is to give up its neighbours on the right. So the set is the
 * right side with a closure swapped: its left vertices come in, and its right ones go out. */
#include "core/graph/mwis/bipartite.h"

#include "core/graph/closure.h"

/* Sets place[v] to the index of v plus 1, negated on the right side. False at an odd cycle. */
static bool assign_sides(const Kernel *kernel, Slice vertices, int32_t *place) {
    for (int32_t i = 0; i < vertices.count; i++) {
        Slice neighbors = graph_neighbors(kernel->graph, vertices.items[i]);
        bool sees_left = false, sees_right = false;
        for (int32_t j = 0; j < neighbors.count; j++) {
            sees_left |= place[neighbors.items[j]] > 0;
            sees_right |= place[neighbors.items[j]] < 0;
        }
        if (sees_left && sees_right)
            return false;
        place[vertices.items[i]] = sees_left ? -(i + 1) : i + 1;
    }
    return true;
}

static Priority cut(const Kernel *kernel, Slice vertices, const int32_t *place, bool *chosen) {
    Pool pool = {0};
    Priority *gains = pool_alloc(&pool, vertices.count, sizeof *gains), weight = 0;
    bool *swapped = pool_alloc(&pool, vertices.count, sizeof *swapped);
    Ints ends = {0};
    for (int32_t i = 0; !pool.failed && i < vertices.count; i++) {
        int32_t v = vertices.items[i];
        Slice neighbors = graph_neighbors(kernel->graph, v);
        gains[i] = place[v] > 0 ? kernel->weights[v] : -kernel->weights[v];
        for (int32_t j = 0; j < neighbors.count; j++)
            if (place[neighbors.items[j]] < 0) {
                ints_push(&ends, i);
                ints_push(&ends, -place[neighbors.items[j]] - 1);
            }
    }
    if (budget_has_memory(kernel->budget, !pool.failed))
        heaviest_closure(vertices.count, &ends, gains, kernel->budget, swapped);
    for (int32_t i = 0; !pool.failed && i < vertices.count; i++) {
        int32_t v = vertices.items[i];
        chosen[v] = swapped[i] == (place[v] > 0);
        weight += chosen[v] ? kernel->weights[v] : 0;
    }
    ints_free(&ends);
    pool_free(&pool);
    return weight;
}

Priority bipartite_solve(const Kernel *kernel, Slice vertices, int32_t *place, bool *chosen) {
    Priority weight =
        assign_sides(kernel, vertices, place) ? cut(kernel, vertices, place, chosen) : -1;
    for (int32_t i = 0; i < vertices.count; i++)
        place[vertices.items[i]] = 0;
    return weight;
}
