#include "experiments/hunt/small_optimum.h"

#include <string.h>

#include "core/util/invariant.h"
#include "experiments/hunt/dense_graph.h"

/* A larger bag has at least 8^7 entries in its table, far past BAG_TABLE_ROOM. */
enum { MAX_BAG = 7 };

/* Above any colour sum, and small enough that one from each vertex can be added up. */
static const int64_t IMPOSSIBLE = (int64_t)1 << 50;

/* The table of v holds, for each colouring of its left neighbours, the least cost of v and its
 * descendants. The colours, less 1, are the digits of the index. */
typedef struct {
    const OrderedGraph *graph;
    int64_t *tables;
    int32_t palette[HUNT_MAX_VERTICES]; /* v needs no higher colour */
    int32_t first[HUNT_MAX_VERTICES];   /* where its table starts */
    int32_t first_child[HUNT_MAX_VERTICES], next_sibling[HUNT_MAX_VERTICES]; /* 0 for none */

    /* The vertex at hand. Row 0 below is its own table, and the others are its children's. */
    Slice bag;
    int32_t rows;
    /* The stride of each member's digit; 0 if the table lacks it. */
    int32_t stride[MAX_BAG][HUNT_MAX_VERTICES];
    int32_t index[MAX_BAG + 1][HUNT_MAX_VERTICES];
} Programme;

/* Palettes from this size on count as unlimited, which keeps the tallies small. They are valid
 * after any number of rounds of narrowing; further rounds only tighten them. */
enum { MAX_PALETTE = 16, NARROWING_ROUNDS = 2 };

/* The colours in use are the bits of one word. */
enum { MAX_COLORS = 64 };

static void count_neighbor(uint8_t *with_palette, int32_t palette) {
    with_palette[palette < MAX_PALETTE ? palette : MAX_PALETTE]++;
}

/* In some optimum each vertex sees every lower colour on a neighbour, which must be able to take
 * it. */
static void narrow_palettes(Programme *dp) {
    const OrderedGraph *graph = dp->graph;
    uint8_t neighbors[HUNT_MAX_VERTICES][MAX_PALETTE + 1];
    memset(neighbors, 0, (size_t)graph->n * sizeof *neighbors);
    for (int32_t v = 0; v < graph->n; v++) {
        Slice left = ordered_left(graph, v);
        for (int32_t i = 0; i < left.count; i++) {
            count_neighbor(neighbors[v], dp->palette[left.items[i]]);
            count_neighbor(neighbors[left.items[i]], dp->palette[v]);
        }
    }
    for (int32_t v = 0; v < graph->n; v++) {
        int32_t seen = 0;
        for (int32_t palette = 1; palette < MAX_PALETTE; palette++)
            seen = seen + neighbors[v][palette] < palette ? seen + neighbors[v][palette] : palette;
        dp->palette[v] = seen + neighbors[v][MAX_PALETTE] + 1;
    }
}

/* False if the tables or the work would be too large. */
static bool lay_out(Programme *dp, int64_t effort) {
    int64_t used = 0;
    for (int32_t v = 0; v < dp->graph->n; v++) {
        Slice left = ordered_left(dp->graph, v);
        int64_t size = 1;
        for (int32_t i = 0; i < left.count; i++)
            size *= dp->palette[left.items[i]];
        dp->first[v] = (int32_t)used;
        used += size;
        effort -= size * dp->palette[v];
        if (used > BAG_TABLE_ROOM || effort < 0 || dp->palette[v] > MAX_COLORS)
            return false;
        if (left.count > 0) {
            dp->next_sibling[v] = dp->first_child[ordered_parent(dp->graph, v)];
            dp->first_child[ordered_parent(dp->graph, v)] = v;
        }
    }
    return true;
}

static void add_row(Programme *dp, int32_t owner) {
    Slice digits = ordered_left(dp->graph, owner);
    for (int32_t i = 0, next = 0, stride = 1; i < dp->bag.count; i++) {
        bool has = next < digits.count && digits.items[next] == dp->bag.items[i];
        dp->stride[i][dp->rows] = has ? stride : 0;
        stride *= has ? dp->palette[digits.items[next++]] : 1;
    }
    dp->index[0][dp->rows++] = dp->first[owner];
}

static void color_last(Programme *dp, int32_t position, uint64_t used) {
    int32_t v = dp->bag.items[position];
    const int32_t *index = dp->index[position], *stride = dp->stride[position];
    int64_t least = IMPOSSIBLE;
    for (int32_t digit = 0; digit < dp->palette[v]; digit++) {
        if (used >> digit & 1)
            continue;
        int64_t cost = (digit + 1) * dp->graph->weights[v];
        for (int32_t row = 1; row < dp->rows; row++)
            cost += dp->tables[index[row] + digit * stride[row]];
        least = cost < least ? cost : least;
    }
    dp->tables[index[0]] = least;
}

static void color_from(Programme *dp, int32_t position, uint64_t used) {
    if (position == dp->bag.count - 1) {
        color_last(dp, position, used);
        return;
    }
    for (int32_t digit = 0; digit < dp->palette[dp->bag.items[position]]; digit++) {
        if (used >> digit & 1)
            continue;
        for (int32_t row = 0; row < dp->rows; row++)
            dp->index[position + 1][row] =
                dp->index[position][row] + digit * dp->stride[position][row];
        color_from(dp, position + 1, used | (uint64_t)1 << digit);
    }
}

int64_t sum_by_bags(const OrderedGraph *graph, int64_t effort, int64_t *tables) {
    if (graph->omega > MAX_BAG)
        return -1;
    Programme dp = {.graph = graph, .tables = tables};
    for (int32_t v = 0; v < graph->n; v++)
        dp.palette[v] = MAX_PALETTE;
    for (int round = 0; round < NARROWING_ROUNDS; round++)
        narrow_palettes(&dp);
    if (!lay_out(&dp, effort))
        return -1;
    int64_t sum = 0;
    for (int32_t v = graph->n - 1; v >= 0; v--) {
        dp.bag = ordered_bag(graph, v);
        dp.rows = 0;
        add_row(&dp, v);
        for (int32_t child = dp.first_child[v]; child; child = dp.next_sibling[child])
            add_row(&dp, child);
        color_from(&dp, 0, 0);
        sum += dp.bag.count == 1 ? tables[dp.first[v]] : 0;
    }
    assert(sum < IMPOSSIBLE); /* the palettes hold an optimum */
    return sum;
}

/* Sets of vertices are bit masks. */
typedef struct {
    const int64_t *weights;
    uint32_t closed[PEEL_MAX_VERTICES]; /* each vertex with its neighbours */
    PeelMemo *memo;
    int64_t effort;
} Peeling;

static int64_t least_sum(Peeling *peeling, uint32_t set);

static uint32_t first_component(const Peeling *peeling, uint32_t set) {
    uint32_t reached = set & -set, done = 0;
    while (reached != done) {
        int v = __builtin_ctz(reached & ~done);
        done |= 1U << v;
        reached |= peeling->closed[v] & set;
    }
    return reached;
}

/* Extends a colour class to each maximal independent set (Bron and Kerbosch 1973), and returns the
 * least sum of what is then left of `set`. `open` holds the candidates, and `passed` the vertices
 * that were excluded and so must end up with a neighbour in the class. */
static int64_t best_remainder(Peeling *peeling, uint32_t set, uint32_t open, uint32_t passed) {
    if (--peeling->effort < 0 || open == 0)
        return peeling->effort < 0 || passed ? INT64_MAX : least_sum(peeling, set);
    /* The last vertex is simplicial, so the branches are few. */
    int pivot = 31 - __builtin_clz(passed ? passed : open);
    int64_t best = INT64_MAX;
    for (uint32_t branches = open & peeling->closed[pivot]; branches; branches &= branches - 1) {
        int v = __builtin_ctz(branches);
        uint32_t apart = ~peeling->closed[v];
        int64_t sum = best_remainder(peeling, set & ~(1U << v), open & apart, passed & apart);
        best = sum < best ? sum : best;
        open &= ~(1U << v);
        passed |= 1U << v;
    }
    return best;
}

/* The least sum of a clique, less its weight. Heavier vertices get lower colours, so each pair adds
 * its lighter weight once. */
static int64_t clique_surcharge(const Peeling *peeling, uint32_t set) {
    int64_t sum = 0;
    for (; set; set &= set - 1) {
        int64_t weight = peeling->weights[__builtin_ctz(set)];
        for (uint32_t rest = set & (set - 1); rest; rest &= rest - 1) {
            int64_t other = peeling->weights[__builtin_ctz(rest)];
            sum += other < weight ? other : weight;
        }
    }
    return sum;
}

static int64_t least_connected_sum(Peeling *peeling, uint32_t set) {
    PeelMemo *memo = peeling->memo;
    /* Fibonacci hashing: the factor is 2^32 over the golden ratio. */
    uint32_t slot = (set * 0x9e3779b9U >> 16) % PEEL_MEMO_SIZE;
    if (memo->entries[slot].generation == memo->generation && memo->entries[slot].set == set)
        return memo->entries[slot].sum;
    int64_t weight = 0;
    uint32_t seen_by_all = set;
    for (uint32_t rest = set; rest; rest &= rest - 1) {
        weight += peeling->weights[__builtin_ctz(rest)];
        seen_by_all &= peeling->closed[__builtin_ctz(rest)];
    }
    int64_t later =
        seen_by_all == set ? clique_surcharge(peeling, set) : best_remainder(peeling, set, set, 0);
    if (peeling->effort < 0)
        return 0;
    memo->entries[slot].generation = memo->generation;
    memo->entries[slot].set = set;
    return memo->entries[slot].sum = weight + later;
}

static int64_t least_sum(Peeling *peeling, uint32_t set) {
    int64_t sum = 0;
    while (set) {
        uint32_t component = first_component(peeling, set);
        sum += least_connected_sum(peeling, component);
        set &= ~component;
    }
    return sum;
}

int64_t sum_by_peeling(const cb_graph *graph, int64_t effort, PeelMemo *memo) {
    if (graph->n > PEEL_MAX_VERTICES)
        return -1;
    if (memo->generation == UINT32_MAX)
        memset(memo, 0, sizeof *memo);
    memo->generation++;
    Peeling peeling = {.weights = graph->weights, .memo = memo, .effort = effort};
    for (int32_t v = 0; v < graph->n; v++) {
        peeling.closed[v] = 1U << v;
        for (int64_t i = graph->first[v]; i < graph->first[v + 1]; i++)
            peeling.closed[v] |= 1U << graph->neighbors[i];
    }
    int64_t sum = least_sum(&peeling, (uint32_t)(((uint64_t)1 << graph->n) - 1));
    return peeling.effort < 0 ? -1 : sum;
}
