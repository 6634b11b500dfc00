/* tree-model: the intersection graph of n random subtrees of a tree on n nodes, after Seker,
 * Heggernes, Ekim and Taskin (CIAC 2017). */
#include <math.h>
#include <string.h>

#include "core/util/sort.h"
#include "generators/generators.h"

/* A tree on the nodes 0..n-1, n >= 1, in depth-first order, so the top of a subtree is its least
 * node and near nodes have near ids. */
typedef struct {
    int32_t n;
    int32_t *parent; /* -1 at node 0 */
} HostTree;

/* Each call of `draw` writes the nodes of an independent random subtree and returns their number.
 * `start` is a uniform node for it to begin from, if it needs one. A source borrows the host and
 * lives in a pool; test that before use. */
typedef struct {
    int32_t (*draw)(void *state, int32_t start, Rng *rng, int32_t *nodes);
    void *state;
} SubtreeSource;

/* Subtrees that grow from a uniform node, one neighbour at a time. */

typedef struct {
    int32_t first;  /* its neighbours are neighbors[first .. the next node's first) */
    int32_t holder; /* the last subtree that took it */
} Node;

/* A node of the subtree that still has neighbours outside it. */
typedef struct {
    int32_t first, degree, outside;
} FrontierNode;

typedef struct {
    int32_t n;
    int64_t largest; /* sizes are uniform in 1..largest */
    int32_t serial;
    Node *nodes;
    int32_t *neighbors;
    FrontierNode *frontier;
    int32_t frontier_count;
} Growth;

static void take(Growth *growth, int32_t x, int32_t neighbors_inside) {
    Node *node = &growth->nodes[x];
    int32_t degree = node[1].first - node->first;
    node->holder = growth->serial;
    if (degree > neighbors_inside)
        growth->frontier[growth->frontier_count++] =
            (FrontierNode){node->first, degree, degree - neighbors_inside};
}

/* A uniform outside neighbour of a uniform node of the frontier. */
static int32_t sprout(Growth *growth, Rng *rng) {
    FrontierNode *chosen = &growth->frontier[rng_index(rng, growth->frontier_count)];
    int32_t x;
    do
        x = growth->neighbors[chosen->first + rng_index(rng, chosen->degree)];
    while (growth->nodes[x].holder == growth->serial);
    if (--chosen->outside == 0)
        *chosen = growth->frontier[--growth->frontier_count];
    return x;
}

static int32_t draw_growing(void *state, int32_t start, Rng *rng, int32_t *nodes) {
    Growth *growth = state;
    int64_t wanted = 1 + rng_below(rng, growth->largest);
    int32_t size = wanted < growth->n ? (int32_t)wanted : growth->n;
    growth->serial++;
    growth->frontier_count = 0;
    nodes[0] = start;
    take(growth, start, 0);
    for (int32_t i = 1; i < size; i++) {
        nodes[i] = sprout(growth, rng);
        take(growth, nodes[i], 1);
    }
    return size;
}

static void list_neighbors(const HostTree *host, Node *nodes, int32_t *neighbors) {
    for (int32_t x = 1; x < host->n; x++) {
        nodes[x].first++;
        nodes[host->parent[x]].first++;
    }
    for (int32_t x = 1; x <= host->n; x++)
        nodes[x].first += nodes[x - 1].first;
    for (int32_t x = 1; x < host->n; x++) {
        neighbors[--nodes[x].first] = host->parent[x];
        neighbors[--nodes[host->parent[x]].first] = x;
    }
}

static SubtreeSource growing_subtrees(const HostTree *host, const cb_params *params, Pool *pool) {
    Growth *growth = pool_alloc(pool, 1, sizeof *growth);
    Node *nodes = pool_alloc(pool, host->n + 1, sizeof *nodes);
    int32_t *neighbors = pool_alloc(pool, 2 * (int64_t)host->n, sizeof *neighbors);
    FrontierNode *frontier = pool_alloc(pool, host->n, sizeof *frontier);
    if (!pool->failed) {
        list_neighbors(host, nodes, neighbors);
        *growth = (Growth){.n = host->n,
                           .largest = llround(2 * cb_params_real(params, "size") - 1),
                           .nodes = nodes,
                           .neighbors = neighbors,
                           .frontier = frontier};
    }
    return (SubtreeSource){draw_growing, growth};
}

/* The least subtrees that hold a Poisson number of uniform nodes. */

typedef struct {
    const HostTree *host;
    int32_t parts; /* a Poisson draw_connecting is the sum of this many, each of a mean up to 1 */
    double threshold; /* e^-mean of one part */
    int32_t serial;
    int32_t *holder; /* the last subtree that took each node */
    int32_t *deck;   /* of the nodes other than the start */
} Connector;

/* For x in [0, 1], by its series: libm's exp differs between platforms in the last bit. */
static double exp_of_minus(double x) {
    double sum = 1;
    for (int term = 20; term > 0; term--)
        sum = 1 + sum * x / term;
    return 1 / sum;
}

/* Knuth's product of uniforms, kept within 1..n. */
static int32_t draw_terminal_count(const Connector *connector, Rng *rng) {
    int32_t count = 0, n = connector->host->n;
    for (int32_t part = 0; part < connector->parts && count < n; part++) {
        double product = rng_unit(rng);
        for (; product > connector->threshold && count < n; count++)
            product *= rng_unit(rng);
    }
    return count > 0 ? count : 1;
}

static int32_t draw_connecting(void *state, int32_t start, Rng *rng, int32_t *nodes) {
    Connector *connector = state;
    const HostTree *host = connector->host;
    int32_t terminals = draw_terminal_count(connector, rng), serial = ++connector->serial;
    int32_t top = start, size = 0;
    nodes[size++] = top;
    connector->holder[top] = serial;
    for (int32_t i = 1; i < terminals; i++) {
        int32_t x = deck_draw(connector->deck, host->n - 1, i - 1, rng);
        x += x >= start;
        /* The later of x and the top is no ancestor of the other, so it must climb. */
        while (connector->holder[x] != serial) {
            if (x > top) {
                nodes[size] = x;
                x = host->parent[x];
            } else {
                top = host->parent[top];
                nodes[size] = top;
            }
            connector->holder[nodes[size++]] = serial;
        }
    }
    return size;
}

/* Subtrees of two or more terminals, about n lambda^2 / 2 of them, mostly meet near the root. This
 * keeps the edges among them proportional to n. */
static double default_lambda(int32_t n) {
    return 2.5 / sqrt(sqrt(n));
}

static SubtreeSource connecting_subtrees(const HostTree *host, const cb_params *params,
                                         Pool *pool) {
    double lambda = cb_params_has(params, "lambda") ? cb_params_real(params, "lambda")
                                                    : default_lambda(host->n);
    int32_t parts = (int32_t)lambda + 1;
    Connector *connector = pool_alloc(pool, 1, sizeof *connector);
    if (connector)
        *connector = (Connector){.host = host,
                                 .parts = parts,
                                 .threshold = exp_of_minus(lambda / parts),
                                 .holder = pool_alloc(pool, host->n, sizeof(int32_t)),
                                 .deck = deck_create(pool, host->n - 1)};
    return (SubtreeSource){draw_connecting, connector};
}

/* Subtrees that are large components of the host after a fresh pruning. Each costs time in
 * proportion to the edges that the pruning keeps, which are named by their lower nodes. */

/* With no `f`, keeping at most this many edges bounds both the mean degree and the work. */
enum { DEFAULT_KEPT = 50 };
static const double DEFAULT_F = 0.7;

/* Steps, as n times the kept edges. Past this a mistyped `f` would run for many minutes. */
static const double MAX_WORK = 1e10;

/* A kept edge has two ends, so the hash table is at most a quarter full. */
enum { SLOTS_PER_EDGE = 8 };

/* A node at the end of a kept edge, in a union-find forest over such nodes. */
typedef struct {
    int32_t node, link, size;
} Piece;

typedef struct {
    const HostTree *host;
    int32_t kept;
    double barrier; /* s */
    int32_t *kept_list;
    uint64_t *is_kept; /* one bit to an edge; all clear between prunings */
    int32_t *slots;    /* a hash table from node to piece, small enough for the cache; 0 if free */
    uint32_t slot_mask;
    Piece *pieces; /* from index 1 */
    int32_t piece_count;
    int32_t *with_size; /* how many components have each size */
} Pruner;

static int32_t find(Piece *pieces, int32_t piece) {
    while (pieces[piece].link != piece) {
        pieces[piece].link = pieces[pieces[piece].link].link;
        piece = pieces[piece].link;
    }
    return piece;
}

static int32_t *slot_of(const Pruner *pruner, int32_t node) {
    uint32_t slot = (uint32_t)node & pruner->slot_mask;
    while (pruner->slots[slot] != 0 && pruner->pieces[pruner->slots[slot]].node != node)
        slot = (slot + 0x9e3779b9) & pruner->slot_mask;
    return &pruner->slots[slot];
}

static int32_t component_of(Pruner *pruner, int32_t node) {
    int32_t *slot = slot_of(pruner, node);
    if (*slot == 0) {
        *slot = ++pruner->piece_count;
        pruner->pieces[*slot] = (Piece){node, *slot, 1};
    }
    return find(pruner->pieces, *slot);
}

/* Floyd's sampling without replacement. */
static void choose_kept(Pruner *pruner, Rng *rng) {
    for (int32_t i = 0, last = pruner->host->n - pruner->kept; i < pruner->kept; i++, last++) {
        int32_t edge = 1 + rng_index(rng, last);
        if (pruner->is_kept[edge / 64] >> edge % 64 & 1)
            edge = last;
        pruner->is_kept[edge / 64] |= (uint64_t)1 << edge % 64;
        pruner->kept_list[i] = edge;
        __builtin_prefetch(&pruner->host->parent[edge]);
    }
}

static void prune(Pruner *pruner, Rng *rng) {
    const HostTree *host = pruner->host;
    Piece *pieces = pruner->pieces;
    pruner->with_size[1] = host->n;
    choose_kept(pruner, rng);
    for (int32_t i = 0; i < pruner->kept; i++) {
        int32_t lower = component_of(pruner, pruner->kept_list[i]);
        int32_t upper = component_of(pruner, host->parent[pruner->kept_list[i]]);
        pruner->with_size[pieces[lower].size]--;
        pruner->with_size[pieces[upper].size]--;
        pieces[lower].link = upper;
        pieces[upper].size += pieces[lower].size;
        pruner->with_size[pieces[upper].size]++;
    }
}

/* Uniform among the largest 1 - s of the distinct sizes. */
static int32_t draw_size(const Pruner *pruner, Rng *rng) {
    int32_t distinct = 0;
    for (int32_t size = 1; size <= pruner->kept + 1; size++)
        distinct += pruner->with_size[size] > 0;
    int32_t barred = (int32_t)fmin(pruner->barrier * distinct, distinct - 1);
    int32_t skip = barred + rng_index(rng, distinct - barred), size = 1;
    while (pruner->with_size[size] == 0 || skip-- > 0)
        size++;
    return size;
}

static int32_t draw_lone_node(const Pruner *pruner, Rng *rng) {
    int32_t node;
    do
        node = rng_index(rng, pruner->host->n);
    while (*slot_of(pruner, node) != 0);
    return node;
}

static void draw_component(Pruner *pruner, int32_t size, Rng *rng, int32_t *nodes) {
    Piece *pieces = pruner->pieces;
    int32_t skip = rng_index(rng, pruner->with_size[size]), root = 1;
    while (pieces[root].link != root || pieces[root].size != size || skip-- > 0)
        root++;
    for (int32_t piece = 1; piece <= pruner->piece_count; piece++)
        if (find(pieces, piece) == root)
            *nodes++ = pieces[piece].node;
}

static void restore(Pruner *pruner) {
    memset(pruner->slots, 0, ((size_t)pruner->slot_mask + 1) * sizeof *pruner->slots);
    for (; pruner->piece_count > 0; pruner->piece_count--) {
        Piece piece = pruner->pieces[pruner->piece_count];
        pruner->is_kept[piece.node / 64] = 0;
        pruner->with_size[piece.size] = 0;
    }
}

static int32_t draw_pruned(void *state, int32_t start, Rng *rng, int32_t *nodes) {
    (void)start;
    Pruner *pruner = state;
    prune(pruner, rng);
    int32_t size = draw_size(pruner, rng);
    if (size == 1)
        nodes[0] = draw_lone_node(pruner, rng);
    else
        draw_component(pruner, size, rng, nodes);
    restore(pruner);
    return size;
}

static int32_t kept_edges(int32_t edges, const cb_params *params) {
    bool has_f = cb_params_has(params, "f");
    int32_t kept =
        edges - (int32_t)lround((has_f ? cb_params_real(params, "f") : DEFAULT_F) * edges);
    return has_f || kept < DEFAULT_KEPT ? kept : DEFAULT_KEPT;
}

static cb_status pruned_check_work(const cb_params *params, cb_error *error) {
    int32_t n = (int32_t)cb_params_int(params, "n"), kept = kept_edges(n - 1, params);
    if ((double)n * kept <= MAX_WORK)
        return CB_OK;
    return FAIL(
        error, CB_ERR_INPUT,
        "%d prunings that each keep %d edges are past the limit of %.0e steps; lower n or raise f",
        n, kept, MAX_WORK);
}

static SubtreeSource pruned_subtrees(const HostTree *host, const cb_params *params, Pool *pool) {
    int32_t kept = kept_edges(host->n - 1, params);
    uint32_t slots = 1;
    while (slots < SLOTS_PER_EDGE * (uint32_t)kept)
        slots *= 2;
    Pruner *pruner = pool_alloc(pool, 1, sizeof *pruner);
    if (pruner)
        *pruner = (Pruner){.host = host,
                           .kept = kept,
                           .barrier = cb_params_real(params, "s"),
                           .kept_list = pool_alloc(pool, kept, sizeof(int32_t)),
                           .is_kept = pool_alloc(pool, host->n / 64 + 1, sizeof(uint64_t)),
                           .slots = pool_alloc(pool, slots, sizeof(int32_t)),
                           .slot_mask = slots - 1,
                           .pieces = pool_alloc(pool, 2 * (int64_t)kept + 1, sizeof(Piece)),
                           .with_size = pool_alloc(pool, kept + 2, sizeof(int32_t))};
    return (SubtreeSource){draw_pruned, pruner};
}

/* One subtree in this many is drawn early, as a sample that predicts the number of edges. */
enum { SAMPLE_SHARE = 32 };

/* A sample with fewer edges predicts nothing. With m edges its relative error falls as 1 / sqrt(m),
 * so a graph is refused early only if predicted to have LEAST_MARGIN + NOISE_MARGIN / sqrt(m) times
 * the limit. Both are generous, since the exact count refuses the rest. */
enum { LEAST_SAMPLE_EDGES = 100 };
static const double LEAST_MARGIN = 1.25, NOISE_MARGIN = 200;

/* Each node attaches to a uniform earlier one. */
static HostTree draw_host(int32_t n, Rng *rng, Pool *pool) {
    HostTree host = {n, pool_alloc(pool, n, sizeof *host.parent)};
    SCOPED(pool_free) Pool scratch = {0};
    int32_t *attached = pool_alloc(&scratch, n, sizeof *attached);
    struct {
        int32_t id, below;
    } *nodes = pool_alloc(&scratch, n, sizeof *nodes);
    pool->failed |= scratch.failed;
    if (!pool->failed) {
        /* First each id is an offset from the parent's. */
        for (int32_t x = n - 1; x > 0; x--) {
            attached[x] = rng_index(rng, x);
            nodes[x].id = nodes[attached[x]].below + 1;
            nodes[attached[x]].below += nodes[x].below + 1;
        }
        host.parent[0] = -1;
        for (int32_t x = 1; x < n; x++) {
            nodes[x].id += nodes[attached[x]].id;
            host.parent[nodes[x].id] = nodes[attached[x]].id;
        }
    }
    return host;
}

static SubtreeSource choose_source(const HostTree *host, const cb_params *params, Pool *pool) {
    switch ((SubtreeMethod)cb_params_int(params, "method")) {
    case METHOD_CONNECTING:
        return connecting_subtrees(host, params, pool);
    case METHOD_PRUNED:
        return pruned_subtrees(host, params, pool);
    default:
        return growing_subtrees(host, params, pool);
    }
}

/* How many subtrees have a node as their top, and how many hold it lower down. */
typedef struct {
    int32_t topped, crossed;
} Usage;

typedef struct {
    Sets *subtrees;
    Usage *usage;
    int32_t *top;
    int64_t m;
} Model;

/* Two subtrees meet exactly if one holds the top of the other. */
static void add_subtree(Model *model, Slice nodes) {
    Usage *usage = model->usage;
    int32_t top = nodes.items[0];
    for (int32_t i = 0; i < nodes.count; i++) {
        top = nodes.items[i] < top ? nodes.items[i] : top;
        model->m += usage[nodes.items[i]].topped;
        usage[nodes.items[i]].crossed++;
    }
    model->m += --usage[top].crossed;
    usage[top].topped++;
    model->top[model->subtrees->count] = top;
    sets_append(model->subtrees, nodes);
}

static bool sample_is_too_dense(const Model *model, int32_t n) {
    if (model->m < LEAST_SAMPLE_EDGES)
        return false;
    double density = (double)model->m / (double)pair_count(model->subtrees->count);
    return density * (double)pair_count(n) >
           (LEAST_MARGIN + NOISE_MARGIN / sqrt((double)model->m)) * CB_MAX_EDGES;
}

/* Uniform nodes. Those after the sample are ascending, which keeps the work in the cache. */
static int32_t *draw_starts(int32_t n, int32_t sample, Rng *rng, Pool *pool) {
    int32_t *starts = pool_alloc(pool, n, sizeof *starts);
    int32_t *spare = pool_alloc(pool, n, sizeof *spare);
    if (pool->failed)
        return NULL;
    for (int32_t v = 0; v < n; v++)
        starts[v] = rng_index(rng, n);
    sort_ints(starts + sample, (size_t)(n - sample), spare);
    return starts;
}

static void intersect(const Model *model, EdgeList *edges) {
    int32_t n = model->subtrees->count;
    SCOPED(sets_free) Sets topped_at = sets_group(model->top, n, n);
    if (topped_at.failed)
        edges->failed = true;
    for (int32_t v = 0; !topped_at.failed && v < n; v++) {
        Slice nodes = sets_at(model->subtrees, v);
        for (int32_t i = 0; i < nodes.count; i++) {
            Slice others = sets_at(&topped_at, nodes.items[i]);
            int32_t end = nodes.items[i] == model->top[v] ? v : n;
            for (int32_t j = 0; j < others.count && others.items[j] < end; j++)
                edges_push(edges, others.items[j], v);
        }
    }
}

cb_status generate_tree_model(Draft *draft) {
    int32_t n = draft->n, sample = n / SAMPLE_SHARE;
    Rng *rng = draft->rng;
    if (n == 0)
        return CB_OK;
    if (cb_params_int(draft->params, "method") == METHOD_PRUNED)
        TRY(pruned_check_work(draft->params, draft->error));
    SCOPED(pool_free) Pool pool = {0};
    SCOPED(sets_free) Sets subtrees = {0};
    HostTree host = draw_host(n, rng, &pool);
    if (pool.failed)
        return out_of_memory(draft->error);
    SubtreeSource source = choose_source(&host, draft->params, &pool);
    Model model = {&subtrees, pool_alloc(&pool, n, sizeof(Usage)),
                   pool_alloc(&pool, n, sizeof(int32_t))};
    int32_t *nodes = pool_alloc(&pool, n, sizeof *nodes);
    const int32_t *starts = draw_starts(n, sample, rng, &pool);
    if (!starts || !source.state)
        return out_of_memory(draft->error);
    for (int32_t v = 0; !subtrees.failed && v < n; v++) {
        add_subtree(&model, (Slice){nodes, source.draw(source.state, starts[v], rng, nodes)});
        if (model.m > CB_MAX_EDGES || (v < sample && sample_is_too_dense(&model, n)))
            return refuse_edge_count(draft->error);
    }
    if (subtrees.failed)
        return out_of_memory(draft->error);
    TRY(draft_reserve(draft, model.m));
    intersect(&model, &draft->edges);
    return CB_OK;
}
