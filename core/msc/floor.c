#include "core/msc/floor.h"

#include <string.h>

#include "core/util/clock.h"
#include "core/util/heap.h"
#include "core/util/sort.h"

/* Each pass over a partition is linear, and later ones find little. */
enum { IMPROVING_PASSES = 3 };

/* Several arguments, each summed by component, and the best so far in each. */
typedef struct {
    const int64_t *weights;
    int32_t n;
    int32_t *component; /* by vertex, a number below n */
    int64_t *sums, *best;
    Ranked *ranked; /* scratch for n items */
    Pool pool;
} Floor;

/* All vertices start in one component. Test the pool. */
static Floor floor_create(const int64_t *weights, int32_t n) {
    Floor floor = {weights, n};
    floor.component = pool_alloc(&floor.pool, n, sizeof *floor.component);
    floor.sums = pool_alloc(&floor.pool, n, sizeof *floor.sums);
    floor.best = pool_alloc(&floor.pool, n, sizeof *floor.best);
    floor.ranked = pool_alloc(&floor.pool, n, sizeof *floor.ranked);
    return floor;
}

static void end_argument(Floor *floor) {
    for (int32_t c = 0; c < floor->n; c++) {
        floor->best[c] = floor->sums[c] > floor->best[c] ? floor->sums[c] : floor->best[c];
        floor->sums[c] = 0;
    }
}

static void floor_free(Floor *floor) {
    pool_free(&floor->pool);
}

static cb_status floor_finish(const Floor *floor, int64_t *bound, cb_error *error) {
    if (floor->pool.failed)
        return out_of_memory(error);
    *bound = 0;
    for (int32_t c = 0; c < floor->n; c++)
        *bound += floor->best[c];
    return CB_OK;
}

/* Largest first. Doubles may tie for weights past 2^53, which insertion puts right: in the wrong
 * order, the sum would be no bound. */
static void sort_exactly(Ranked *items, int32_t count, const int64_t *amounts) {
    sort_ranked(items, (size_t)count);
    for (int32_t i = 1; i < count; i++)
        for (int32_t j = i; j > 0 && amounts[items[j - 1].id] < amounts[items[j].id]; j--) {
            Ranked moved = items[j];
            items[j] = items[j - 1];
            items[j - 1] = moved;
        }
}

/* A partition of the vertices into parts of the cliques. */
typedef struct {
    const Sets *cliques;
    Sets cliques_of;  /* by vertex */
    int32_t *part;    /* by vertex: its clique, or -1 */
    int32_t *counts;  /* by clique */
    int64_t *weights; /* by clique */
    Heap heap;
} Partition;

typedef enum { BY_BOTH, BY_WEIGHT, BY_SIZE, BY_LATENESS, RULES } Rule;

/* For a min-heap. The bits of doubles that are not negative are ordered as their values. */
static uint64_t key_of(const Partition *partition, Rule rule, int32_t c) {
    double size = partition->counts[c], weight = (double)partition->weights[c];
    double merits[RULES] = {(size - 1) * weight, size > 1 ? weight : 0, size, size > 1 ? c : 0};
    double merit = fmax(0, merits[rule]) + 1;
    uint64_t bits = 0;
    memcpy(&bits, &merit, sizeof bits);
    return ~bits;
}

/* Adds v to the count and the weight of each of its cliques, or with the sign -1 takes it out. */
static void tally(const Floor *floor, Partition *partition, int32_t v, int sign) {
    Slice cliques = sets_at(&partition->cliques_of, v);
    for (int32_t i = 0; i < cliques.count; i++) {
        partition->counts[cliques.items[i]] += sign;
        partition->weights[cliques.items[i]] += sign * floor->weights[v];
    }
}

/* The clique with the best remaining members takes them all, again and again. The counts and the
 * weights are 0 before and after. */
static void partition_greedily(const Floor *floor, Partition *partition, Rule rule) {
    for (int32_t v = 0; v < floor->n; v++) {
        partition->part[v] = -1;
        tally(floor, partition, v, 1);
    }
    for (int32_t c = 0; c < partition->cliques->count; c++)
        heap_set(&partition->heap, c, key_of(partition, rule, c));
    while (partition->heap.count > 0) {
        HeapEntry best = heap_pop(&partition->heap);
        uint64_t key = key_of(partition, rule, best.id);
        Slice clique = sets_at(partition->cliques, best.id);
        if (key != best.key)
            heap_set(&partition->heap, best.id, key);
        for (int32_t i = 0; key == best.key && i < clique.count; i++)
            if (partition->part[clique.items[i]] < 0) {
                partition->part[clique.items[i]] = best.id;
                tally(floor, partition, clique.items[i], -1);
            }
    }
}

/* What v adds to a part, in which the heavier members are counted and the lighter ones weighed. */
static int64_t gain_in(const Partition *partition, int32_t c, int64_t weight) {
    return weight * (partition->counts[c] + 1) + partition->weights[c];
}

/* Moves each vertex, heaviest first, to the part that it adds most to, and ends an argument. The
 * counts and the weights are 0 before and after. */
static void improve_partition(Floor *floor, Partition *partition) {
    for (int32_t v = 0; v < floor->n; v++)
        if (partition->part[v] >= 0)
            partition->weights[partition->part[v]] += floor->weights[v];
    for (int32_t i = 0; i < floor->n; i++) {
        int32_t v = floor->ranked[i].id, *part = &partition->part[v];
        int64_t weight = floor->weights[v];
        Slice cliques = sets_at(&partition->cliques_of, v);
        if (*part >= 0)
            partition->weights[*part] -= weight;
        for (int32_t j = 0; j < cliques.count; j++)
            if (gain_in(partition, cliques.items[j], weight) >= gain_in(partition, *part, weight))
                *part = cliques.items[j];
        floor->sums[floor->component[v]] += weight * (*part >= 0 ? ++partition->counts[*part] : 1);
    }
    memset(partition->counts, 0, (size_t)partition->cliques->count * sizeof *partition->counts);
    end_argument(floor);
}

static void add_partitions(Floor *floor, const Sets *cliques, double deadline) {
    Pool *pool = &floor->pool;
    Partition partition = {cliques, sets_transpose(cliques, floor->n)};
    partition.part = pool_alloc(pool, floor->n, sizeof *partition.part);
    partition.counts = pool_alloc(pool, cliques->count, sizeof *partition.counts);
    partition.weights = pool_alloc(pool, cliques->count, sizeof *partition.weights);
    partition.heap = heap_create(cliques->count, pool);
    pool->failed |= cliques->failed || partition.cliques_of.failed;
    for (int32_t v = 0; !pool->failed && v < floor->n; v++)
        floor->ranked[v] = (Ranked){(double)floor->weights[v], v};
    if (!pool->failed)
        sort_exactly(floor->ranked, floor->n, floor->weights);
    for (Rule rule = 0; !pool->failed && rule < RULES; rule++) {
        partition_greedily(floor, &partition, rule);
        for (int pass = 0; pass < IMPROVING_PASSES; pass++)
            improve_partition(floor, &partition);
        if (deadline_passed(deadline))
            break;
    }
    sets_free(&partition.cliques_of);
}

/* Takes up to `share` from what remains of each member, and returns the bound for those amounts. */
static int64_t take_from_clique(Slice clique, int64_t share, int64_t *remains, Ranked *smaller) {
    int32_t count = 0;
    int64_t sum = 0, color = 0;
    for (int32_t i = 0; i < clique.count; i++) {
        int32_t v = clique.items[i];
        if (remains[v] >= share) {
            remains[v] -= share;
            sum += share * ++color;
        } else if (remains[v] > 0) {
            smaller[count++] = (Ranked){(double)remains[v], v};
        }
    }
    sort_exactly(smaller, count, remains);
    for (int32_t i = 0; i < count; i++) {
        sum += remains[smaller[i].id] * ++color;
        remains[smaller[i].id] = 0;
    }
    return sum;
}

/* From the simplicial end, each bag takes what remains of its last vertex, and as much from the
 * others. These shares add up to MWIS, and a bag fills each colour with at most its share. */
static void add_frank_shares(Floor *floor, const OrderedGraph *graph) {
    int64_t *remains = pool_alloc(&floor->pool, graph->n, sizeof *remains);
    if (floor->pool.failed)
        return;
    for (int32_t v = 0; v < graph->n; v++)
        remains[v] = graph->weights[v];
    for (int32_t v = graph->n - 1; v >= 0; v--)
        if (remains[v] > 0)
            floor->sums[floor->component[v]] +=
                take_from_clique(ordered_bag(graph, v), remains[v], remains, floor->ranked);
    end_argument(floor);
}

cb_status floor_from_cliques(const int64_t *weights, int32_t n, const Sets *cliques,
                             double deadline, int64_t *bound, cb_error *error) {
    SCOPED(floor_free) Floor floor = floor_create(weights, n);
    add_partitions(&floor, cliques, deadline);
    return floor_finish(&floor, bound, error);
}

cb_status floor_from_shares(const OrderedGraph *graph, int64_t *bound, cb_error *error) {
    SCOPED(floor_free) Floor floor = floor_create(graph->weights, graph->n);
    add_frank_shares(&floor, graph);
    return floor_finish(&floor, bound, error);
}

cb_status floor_of_chordal(const OrderedGraph *graph, double deadline, int64_t *bound,
                           cb_error *error) {
    SCOPED(floor_free) Floor floor = floor_create(graph->weights, graph->n);
    for (int32_t v = 0; !floor.pool.failed && v < graph->n; v++) {
        int32_t parent = ordered_parent(graph, v);
        floor.component[v] = parent < 0 ? v : floor.component[parent];
    }
    add_frank_shares(&floor, graph);
    SCOPED(sets_free) Sets cliques = ordered_cliques_above(graph, 1);
    add_partitions(&floor, &cliques, deadline);
    return floor_finish(&floor, bound, error);
}
