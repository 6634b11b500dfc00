/* A vertex with a gain is a source, and one with a loss is a sink. After a maximum flow, the
 * vertices that a source with surplus can reach are kept. */
#include "core/graph/closure.h"

enum { KEPT = -1 };

typedef struct {
    const int32_t *ends;
    Sets at;           /* by vertex, its indices in `ends` */
    Priority *flow;    /* by arc */
    Priority *surplus; /* by vertex: its gain, net of the flow */
    int64_t *seen;     /* by vertex: the last search to reach it, or KEPT */
    int32_t *came_by; /* by vertex: the index in `ends` at which that search left its predecessor */
    int32_t *queue;
    int64_t searches;
    Budget *budget;
} Network;

/* Breadth-first search for a sink with capacity left. If there is none, marks all that it reached
 * as KEPT and returns -1. */
static int32_t find_sink(Network *network, int32_t source) {
    int32_t queued = 1;
    network->queue[0] = source;
    network->seen[source] = ++network->searches;
    for (int32_t head = 0; head < queued; head++) {
        Slice exits = sets_at(&network->at, network->queue[head]);
        budget_allows(network->budget, exits.count);
        for (int32_t i = 0; i < exits.count && network->ends; i++) {
            int32_t exit = exits.items[i], u = network->ends[exit ^ 1];
            if (network->seen[u] == KEPT || network->seen[u] == network->searches ||
                (exit % 2 == 1 && network->flow[exit / 2] == 0))
                continue;
            network->seen[u] = network->searches;
            network->came_by[u] = exit;
            if (network->surplus[u] < 0)
                return u;
            network->queue[queued++] = u;
        }
    }
    for (int32_t i = 0; i < queued; i++)
        network->seen[network->queue[i]] = KEPT;
    return -1;
}

static void augment(Network *network, int32_t source, int32_t sink) {
    Priority amount = network->surplus[source] < -network->surplus[sink] ? network->surplus[source]
                                                                         : -network->surplus[sink];
    for (int32_t v = sink; v != source; v = network->ends[network->came_by[v]])
        if (network->came_by[v] % 2 == 1 && network->flow[network->came_by[v] / 2] < amount)
            amount = network->flow[network->came_by[v] / 2];
    for (int32_t v = sink; v != source; v = network->ends[network->came_by[v]])
        network->flow[network->came_by[v] / 2] += network->came_by[v] % 2 == 1 ? -amount : amount;
    assert(amount > 0);
    network->surplus[source] -= amount;
    network->surplus[sink] += amount;
}

void heaviest_closure(int32_t n, const Ints *ends, Priority *gains, Budget *budget, bool *kept) {
    Pool pool = {0};
    Network network = {ends->items, sets_group(ends->items, (int32_t)ends->count, n),
                       .budget = budget};
    network.surplus = gains;
    network.flow = pool_alloc(&pool, (int64_t)ends->count / 2, sizeof *network.flow);
    network.seen = pool_alloc(&pool, n, sizeof *network.seen);
    network.came_by = pool_alloc(&pool, n, sizeof *network.came_by);
    network.queue = pool_alloc(&pool, n, sizeof *network.queue);
    if (budget_has_memory(budget, !pool.failed && !ends->failed && !network.at.failed)) {
        for (int32_t v = n - 1; v >= 0; v--)
            while (gains[v] > 0 && network.seen[v] != KEPT && budget->status == CB_OK) {
                int32_t sink = find_sink(&network, v);
                if (sink >= 0)
                    augment(&network, v, sink);
            }
        for (int32_t v = 0; v < n; v++)
            kept[v] = network.seen[v] == KEPT;
    }
    sets_free(&network.at);
    pool_free(&pool);
}
