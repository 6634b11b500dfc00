/* A vertex with a gain is a source, and one with a loss is a sink. Push and relabel (Goldberg and
 * Tarjan 1988) moves the gains to the sinks. What the stranded surplus can reach is kept. */
#include "core/graph/closure.h"

enum { STRANDED = INT32_MAX };

/* An exit is an index in `ends`. An even one follows its arc, which has no limit, and an odd one
 * goes against it, and so takes flow back. */
typedef struct {
    int32_t n;
    Sets exits;        /* by vertex */
    int32_t *targets;  /* beside exits.members */
    Priority *flow;    /* by arc */
    Priority *surplus; /* by vertex: its gain, net of the flow */
    int32_t *label;    /* by vertex: at most its distance to a sink, or STRANDED */
    int32_t *queue;    /* a ring of the vertices with a surplus that may still move */
    int32_t front, queued;
    int64_t scanned; /* exits since the labels were exact */
    bool sweeping;   /* the queue lists all vertices by distance, and takes no more */
    Budget *budget;
} Network;

static bool is_open(const Network *network, int32_t exit) {
    return exit % 2 == 0 || network->flow[exit / 2] > 0;
}

static void enqueue(Network *network, int32_t v) {
    if (!network->sweeping)
        network->queue[(network->front + network->queued++) % network->n] = v;
}

/* On a large graph nearly all the time goes into waiting for memory. So this asks, stage by stage,
 * for what the vertices later in the queue will need. */
static inline __attribute__((always_inline)) void look_ahead(const Network *network, int32_t front,
                                                             int32_t queued) {
    enum { STAGE = 4 };
    if (queued <= 3 * STAGE || front + 3 * STAGE >= network->n)
        return;
    const int32_t *queue = network->queue + front;
    const int64_t *first = network->exits.first;
    __builtin_prefetch(&first[queue[3 * STAGE]]);
    __builtin_prefetch(&network->targets[first[queue[2 * STAGE]]]);
    __builtin_prefetch(&network->exits.members.items[first[queue[2 * STAGE]]]);
    for (int64_t i = first[queue[STAGE]]; i < first[queue[STAGE] + 1]; i++)
        __builtin_prefetch(&network->label[network->targets[i]]);
}

/* Labels each vertex with its distance to a sink, or with its distance from a source. Lists
 * them in the queue in that order, and returns how many have one. */
static int32_t measure_distances(Network *network, bool to_sinks) {
    int32_t *label = network->label, *queue = network->queue, queued = 0;
    for (int32_t v = 0; v < network->n; v++) {
        label[v] = (to_sinks ? network->surplus[v] < 0 : network->surplus[v] > 0) ? 0 : STRANDED;
        if (label[v] == 0)
            queue[queued++] = v;
    }
    for (int32_t head = 0; head < queued; head++) {
        int32_t v = queue[head];
        look_ahead(network, head, queued - head);
        const int64_t *first = network->exits.first + v;
        if (!budget_allows(network->budget, first[1] - first[0]))
            return 0;
        for (int64_t i = first[0]; i < first[1]; i++) {
            int32_t u = network->targets[i];
            if (label[u] == STRANDED &&
                is_open(network, network->exits.members.items[i] ^ to_sinks)) {
                label[u] = label[v] + 1;
                queue[queued++] = u;
            }
        }
    }
    return queued;
}

/* Pushes the surplus of v to the label below. If some is left, v rises and waits its turn again. */
static void discharge(Network *network, int32_t v) {
    Priority *surplus = network->surplus;
    const int64_t *first = network->exits.first + v;
    int32_t lowest = STRANDED;
    network->scanned += first[1] - first[0];
    budget_allows(network->budget, first[1] - first[0]);
    for (int64_t i = first[0]; i < first[1] && surplus[v] > 0; i++) {
        int32_t u = network->targets[i], exit = network->exits.members.items[i];
        if (network->label[u] >= lowest || !is_open(network, exit))
            continue;
        if (network->label[u] >= network->label[v]) {
            lowest = network->label[u];
            continue;
        }
        Priority *flow = &network->flow[exit / 2];
        Priority amount = exit % 2 == 1 && *flow < surplus[v] ? *flow : surplus[v];
        *flow += exit % 2 == 1 ? -amount : amount;
        if (surplus[u] <= 0 && surplus[u] + amount > 0)
            enqueue(network, u);
        surplus[u] += amount;
        surplus[v] -= amount;
    }
    if (surplus[v] == 0)
        return;
    network->label[v] = lowest < network->n ? lowest + 1 : STRANDED;
    if (network->label[v] != STRANDED)
        enqueue(network, v);
}

/* Makes the labels exact. A sweep from the farthest vertex then merges the surpluses that share a
 * way, which the queue alone would move one by one. */
static void relabel_all(Network *network) {
    network->sweeping = true;
    for (int32_t i = measure_distances(network, true) - 1; i >= 0; i--)
        if (network->surplus[network->queue[i]] > 0)
            discharge(network, network->queue[i]);
    network->sweeping = false;
    network->scanned = network->front = network->queued = 0;
    for (int32_t v = 0; v < network->n; v++)
        if (network->surplus[v] > 0 && network->label[v] != STRANDED)
            enqueue(network, v);
}

void heaviest_closure(int32_t n, const Ints *ends, Priority *gains, Budget *budget, bool *kept) {
    int32_t exits = (int32_t)ends->count;
    SCOPED(pool_free) Pool pool = {0};
    SCOPED(sets_free) Sets by_vertex = sets_group(ends->items, exits, n);
    Network network = {n, by_vertex, .surplus = gains, .budget = budget};
    network.targets = pool_alloc(&pool, exits, sizeof *network.targets);
    network.flow = pool_alloc(&pool, exits / 2, sizeof *network.flow);
    network.label = pool_alloc(&pool, n, sizeof *network.label);
    network.queue = pool_alloc(&pool, n, sizeof *network.queue);
    if (!budget_has_memory(budget, !pool.failed && !ends->failed && !by_vertex.failed))
        return;
    for (int32_t i = 0; i < exits; i++)
        network.targets[i] = ends->items[by_vertex.members.items[i] ^ 1];
    /* Most of the flow needs only one arc, and no labels. */
    for (int32_t arc = 0; arc < exits / 2; arc++) {
        Priority *from = &gains[ends->items[2 * arc]], *to = &gains[ends->items[2 * arc + 1]];
        if (*from > 0 && *to < 0) {
            network.flow[arc] = *from < -*to ? *from : -*to;
            *from -= network.flow[arc];
            *to += network.flow[arc];
        }
    }
    relabel_all(&network);
    while (network.queued > 0 && budget->status == CB_OK) {
        int32_t v = network.queue[network.front];
        look_ahead(&network, network.front, network.queued);
        network.front = (network.front + 1) % n;
        network.queued--;
        discharge(&network, v);
        if (network.scanned > exits / 2)
            relabel_all(&network);
    }
    measure_distances(&network, false);
    for (int32_t v = 0; v < n; v++)
        kept[v] = network.label[v] != STRANDED;
}
