/* Graphs built to make an algorithm or a bound do badly. They draw nothing, and come with their own
 * weights and numbering. docs/worst-cases.md has the proofs and the ratios. */
#include <math.h>
#include <string.h>

#include "core/util/sort.h"
#include "generators/generators.h"

/* cliques: disjoint cliques on which the geometric schedules do worst. Each clique in order of
 * weight is an optimum. */

/* The heaviest weight is about this, so that the ranks added to break ties change no ratio. */
static const double TOP_WEIGHT = 1e7;

/* More strands make the strand that is split a smaller share of a block, and fewer make the shifts
 * finer. From 3 to 12 the ratios at n = 3,072 differ by under 0.01. */
enum { STRANDS = 5 };

/* Rank 0 is the heaviest. The weights are a sum of steps, one at each rank from the end of the
 * plateau to `span` times that, with heights that give each scale the same cost. */
static int64_t weight_at(int32_t rank, int32_t size, const cb_params *params) {
    double span = cb_params_real(params, "span");
    double share = fmin(1, cb_params_real(params, "plateau") * size / (rank + 1));
    return (int64_t)(TOP_WEIGHT * fmax(0, share * share - 1 / (span * span))) + size - rank;
}

/* Orders one copy so that, over all copies, each place in any range of ranks gets the same weight.
 * The ranks are dealt into strands, along which the weight rises in even copies and falls in odd
 * ones. Each pair of copies moves another share of the first strand to the end, which shifts that
 * sawtooth. */
static void order_copy(int32_t copy, int32_t copies, int32_t size, Ranked *ranks) {
    int32_t pairs = (copies + 1) / 2;
    for (int32_t rank = 0; rank < size; rank++) {
        int32_t strand = rank % STRANDS;
        if (strand == 0 && rank / STRANDS % pairs >= copy / 2)
            strand = STRANDS;
        ranks[rank] = (Ranked){(double)strand * size + (copy % 2 ? size - 1 - rank : rank), rank};
    }
    sort_ranked(ranks, (size_t)size);
}

cb_status generate_cliques(Draft *draft) {
    draft->keeps_numbering = true;
    int32_t copies = (int32_t)cb_params_int(draft->params, "copies"), size = draft->n / copies;
    if (size == 0)
        return FAIL(draft->error, CB_ERR_INPUT, "n must be at least the number of copies, %d",
                    copies);
    draft->n = copies * size;
    draft->weights = pool_alloc(&draft->pool, draft->n, sizeof *draft->weights);
    Ranked *ranks = pool_alloc(&draft->pool, size, sizeof *ranks);
    TRY(draft_reserve(draft, copies * pair_count(size)));
    for (int32_t copy = 0; copy < copies; copy++) {
        edges_push_clique(&draft->edges, copy * size, size);
        order_copy(copy, copies, size, ranks);
        for (int32_t i = 0; i < size; i++)
            draft->weights[copy * size + i] = weight_at(ranks[i].id, size, draft->params);
    }
    return CB_OK;
}

/* layers: graphs that a greedy algorithm takes apart layer by layer, from the last. A layer is made
 * of groups of twins that do not see each other, and one vertex of each group is the only heaviest
 * independent set. */

/* Each layer has at least twice the groups of the one before, so CB_MAX_VERTICES allows fewer. */
enum { MAX_DEPTH = 32 };

/* Layer j weighs this plus j, so a later layer wins each tie at almost no cost to the ratio. */
enum { BASE_WEIGHT = 1000 };

typedef struct {
    int32_t first, size;
} Group;

typedef struct {
    int32_t parts, depth;
    int32_t twins[MAX_DEPTH + 1]; /* by layer, the size of a group */
    int64_t weight[MAX_DEPTH + 1];
    Group seen[LAYERS_MAX_PARTS + MAX_DEPTH + 1]; /* the clique that the next group joins */
    int32_t n;
    int64_t m;
    EdgeList *edges;  /* NULL while the edges are only counted */
    int64_t *weights; /* by vertex */
} Layers;

/* Sets the sizes and weights for one depth, unless that has more than `most` vertices. */
static bool plan_depth(Layers *layers, int32_t depth, double growth, int32_t most) {
    double twins[MAX_DEPTH + 1], size = 1, groups = 1, n = 0;
    for (int32_t j = depth; j >= 0; j--, size *= growth)
        twins[j] = floor(size + 0.5);
    for (int32_t j = 0; j <= depth; j++, groups *= layers->parts)
        n += twins[j] * (j == 0 ? layers->parts : groups);
    if (n > most)
        return false;
    int64_t factor = 1;
    for (int32_t j = depth; j >= 0; j--, factor *= layers->parts - 1) {
        layers->twins[j] = (int32_t)twins[j];
        layers->weight[j] = factor * (BASE_WEIGHT + j);
    }
    layers->depth = depth;
    return true;
}

/* Adds twins that see each other and the first `count` groups of `seen`. */
static Group add_group(Layers *layers, int32_t layer, int32_t size, int32_t count) {
    Group group = {layers->n, size};
    layers->n += size;
    layers->m += pair_count(size);
    for (int32_t i = 0; i < count; i++)
        layers->m += (int64_t)size * layers->seen[i].size;
    for (int32_t v = group.first; layers->edges && v < layers->n; v++) {
        layers->weights[v] = layers->weight[layer];
        for (int32_t u = group.first; u < v; u++)
            edges_push(layers->edges, u, v);
        for (int32_t i = 0; i < count; i++)
            for (int32_t u = 0; u < layers->seen[i].size; u++)
                edges_push(layers->edges, layers->seen[i].first + u, v);
    }
    return group;
}

/* `seen` is a clique of `parts` groups. Each in turn gives way to a new group. */
static void branch(Layers *layers, int32_t layer) {
    int32_t last = layers->parts - 1;
    for (int32_t i = 0; layer <= layers->depth && i <= last; i++) {
        Group replaced = layers->seen[i];
        layers->seen[i] = layers->seen[last];
        layers->seen[last] = add_group(layers, layer, layers->twins[layer], last);
        branch(layers, layer + 1);
        layers->seen[last] = layers->seen[i];
        layers->seen[i] = replaced;
    }
}

static void build_tree(Layers *layers) {
    for (int32_t i = 0; i < layers->parts; i++)
        layers->seen[i] = add_group(layers, 0, layers->twins[0], i);
    branch(layers, 1);
}

static void build_line(Layers *layers, int32_t layer, int32_t above);

/* A new group overlaps the free end of `end`, and is extended in its turn. A new line lies under
 * the rest of `end`. The first `above` groups of `seen` span all this. */
static void extend(Layers *layers, int32_t layer, int32_t above, Group end) {
    if (layer > layers->depth)
        return;
    layers->seen[above] = end;
    Group next = add_group(layers, layer, layers->twins[layer], above + 1);
    build_line(layers, layer + 1, above + 1);
    extend(layers, layer + 1, above, next);
}

/* One group, of which half is extended to the left and half to the right. */
static void build_line(Layers *layers, int32_t layer, int32_t above) {
    if (layer > layers->depth)
        return;
    Group both = add_group(layers, layer, layers->twins[layer] * (layer == 0 ? 2 : 1), above);
    int32_t half = both.size / 2;
    extend(layers, layer + 1, above, (Group){both.first, half});
    extend(layers, layer + 1, above, (Group){both.first + half, both.size - half});
}

static void build(Layers *layers, LayersShape shape) {
    layers->m = layers->n = 0;
    if (shape == SHAPE_LINE)
        build_line(layers, 0, 0);
    else
        build_tree(layers);
}

cb_status generate_layers(Draft *draft) {
    draft->keeps_numbering = true;
    Layers layers = {.parts = (int32_t)cb_params_int(draft->params, "parts"), .depth = -1};
    LayersShape shape = (LayersShape)cb_params_int(draft->params, "shape");
    if (shape == SHAPE_LINE && layers.parts != 2)
        return FAIL(draft->error, CB_ERR_INPUT, "the shape 'line' needs parts = 2");
    while (plan_depth(&layers, layers.depth + 1, cb_params_real(draft->params, "growth"), draft->n))
        assert(layers.depth < MAX_DEPTH);
    if (layers.depth < 0)
        return FAIL(draft->error, CB_ERR_INPUT, "n must be at least the number of parts, %d",
                    layers.parts);
    build(&layers, shape);
    draft->n = layers.n;
    layers.edges = &draft->edges;
    layers.weights = draft->weights = pool_alloc(&draft->pool, layers.n, sizeof *layers.weights);
    TRY(draft_reserve(draft, layers.m));
    build(&layers, shape);
    return CB_OK;
}

/* nested: a binary tree of cliques, on which LP-MSC has a wide gap. Each clique sees a share of
 * every clique above it. Where that share halves from one depth to the next, the two children see
 * opposite halves of what their parent sees. */

enum { MAX_NESTING = 9 };

typedef struct {
    int32_t sizes[MAX_NESTING], weights[MAX_NESTING]; /* by depth, from the root */
    int32_t divisors[MAX_NESTING]; /* a clique sees one in this many of its parent, and so on up */
} Nesting;

/* By ascending size. The numbers come from a local search for the widest gap. */
static const Nesting NESTINGS[] = {
    {{8, 2}, {1, 4}, {2}},
    {{24, 8, 2}, {1, 4, 20}, {2, 2}},
    {{56, 16, 4}, {20, 97, 613}, {2, 4}},
    {{108, 36, 12, 4}, {20, 80, 301, 1430}, {2, 4, 4}},
    {{240, 96, 36, 12, 4}, {20, 59, 235, 999, 4211}, {2, 2, 4, 4}},
    {{400, 144, 64, 32, 16, 8, 4, 2, 1},
     {1, 4, 9, 13, 21, 30, 46, 46, 115},
     {2, 2, 2, 2, 2, 2, 2, 2}},
};

static int32_t nesting_size(const Nesting *nesting) {
    int32_t n = 0;
    for (int32_t depth = 0; depth < MAX_NESTING; depth++)
        n += nesting->sizes[depth] << depth;
    return n;
}

static void nest(Layers *layers, const Nesting *nesting, int32_t depth) {
    layers->weight[depth] = nesting->weights[depth];
    layers->seen[depth] = add_group(layers, depth, nesting->sizes[depth], depth);
    Group whole[MAX_NESTING];
    memcpy(whole, layers->seen, sizeof whole);
    for (int32_t child = 0; child < 2 && depth + 1 < MAX_NESTING && nesting->sizes[depth + 1] > 0;
         child++) {
        for (int32_t above = 0; above <= depth; above++) {
            int32_t size = nesting->sizes[above] / nesting->divisors[depth - above];
            layers->seen[above] =
                (Group){whole[above].first + child * (whole[above].size - size), size};
        }
        nest(layers, nesting, depth + 1);
    }
}

cb_status generate_nested(Draft *draft) {
    draft->keeps_numbering = true;
    const Nesting *nesting = NESTINGS;
    if (draft->n < nesting_size(nesting))
        return FAIL(draft->error, CB_ERR_INPUT, "n must be at least %d", nesting_size(nesting));
    while (nesting + 1 < NESTINGS + COUNT_OF(NESTINGS) && nesting_size(nesting + 1) <= draft->n)
        nesting++;
    draft->n = nesting_size(nesting);
    draft->weights = pool_alloc(&draft->pool, draft->n, sizeof *draft->weights);
    if (!draft->weights)
        return out_of_memory(draft->error);
    nest(&(Layers){.edges = &draft->edges, .weights = draft->weights}, nesting, 0);
    return CB_OK;
}
