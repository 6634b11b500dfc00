#include "core/msc/lagrange/chunks.h"

#include <stdlib.h>

#include "core/util/invariant.h"

/* With two slots of 32 bytes a node, a chunk of one to two times this stays in the L2 cache. */
enum { CHUNK_VERTICES = 2048 };

/* A difference of floats loses digits. So a bag is subtracted from only if that saves LEAST_SAVING
 * links, and is summed afresh once it has changed its members MAX_TURNOVER times over. */
enum { LEAST_SAVING = 6, MAX_TURNOVER = 2 };

bool chunks_can_share(const OrderedGraph *graph) {
    return graph->n > CHUNK_VERTICES;
}

/* Gives each vertex its chunk, 0 for the top, and returns how many there are. */
static int32_t assign_chunks(const OrderedGraph *graph, int32_t *size, int32_t *chunk_of) {
    for (int32_t v = graph->n - 1; v >= 0; v--) {
        size[v]++;
        if (ordered_parent(graph, v) >= 0)
            size[ordered_parent(graph, v)] += size[v];
    }
    int32_t current = 1, filled = 0;
    for (int32_t v = 0; v < graph->n; v++) {
        int32_t parent = ordered_parent(graph, v);
        if (size[v] > CHUNK_VERTICES) {
            chunk_of[v] = 0;
        } else if (parent >= 0 && chunk_of[parent] > 0) {
            chunk_of[v] = chunk_of[parent];
        } else {
            current += filled >= CHUNK_VERTICES;
            filled = (filled >= CHUNK_VERTICES ? 0 : filled) + size[v];
            chunk_of[v] = current;
        }
    }
    return current + 1;
}

/* Vertices at one depth do not wait for each other, so the processor can overlap their work. */
static Sets group_by_depth(const OrderedGraph *graph, const int32_t *chunk_of, int32_t *depth) {
    for (int32_t v = 0; v < graph->n; v++) {
        int32_t parent = ordered_parent(graph, v);
        depth[v] = parent >= 0 && chunk_of[parent] == chunk_of[v] ? depth[parent] + 1 : 0;
    }
    return sets_group(depth, graph->n, graph->n);
}

static bool place_vertices(const OrderedGraph *graph, const int32_t *chunk_of,
                           const int32_t *by_depth, ChunkedForest *forest) {
    Chunk *chunks = forest->chunks;
    for (int32_t v = 0; v < graph->n; v++)
        chunks[chunk_of[v]].end_position++;
    for (int32_t c = 0; c < forest->chunk_count; c++) {
        int32_t padded = (chunks[c].end_position + LANES - 1) / LANES * LANES;
        chunks[c].first_position = chunks[c].end_position = forest->position_count;
        forest->position_count += padded;
    }
    forest->vertex_at = pool_alloc(&forest->pool, forest->position_count, sizeof(int32_t));
    if (forest->pool.failed)
        return false;
    for (int32_t i = 0; i < graph->n; i++)
        forest->vertex_at[chunks[chunk_of[by_depth[i]]].end_position++] = by_depth[i];
    for (int32_t c = 0; c < forest->chunk_count; c++)
        while (chunks[c].end_position % LANES != 0)
            forest->vertex_at[chunks[c].end_position++] = -1;
    return true;
}

bool chunks_arrange(const OrderedGraph *graph, ChunkedForest *forest) {
    *forest = (ChunkedForest){0};
    SCOPED(pool_free) Pool pool = {0};
    int32_t *scratch = pool_alloc(&pool, graph->n, sizeof *scratch);
    int32_t *chunk_of = pool_alloc(&pool, graph->n, sizeof *chunk_of);
    bool arranged = false;
    if (!pool.failed) {
        forest->chunk_count = assign_chunks(graph, scratch, chunk_of);
        forest->chunks = pool_alloc(&forest->pool, forest->chunk_count, sizeof(Chunk));
        forest->first_node = pool_alloc(&forest->pool, graph->n, sizeof(int32_t));
        Sets levels = group_by_depth(graph, chunk_of, scratch);
        arranged = !levels.failed && !forest->pool.failed &&
                   place_vertices(graph, chunk_of, levels.members.items, forest);
        sets_free(&levels);
    }
    return arranged;
}

/* Of the members of a node's bag, only those count that have a node in the same layer. */
typedef struct {
    int32_t size;
    int32_t turnover; /* the vertices subtracted on the chain of bag links from here to the root */
} Bag;

/* A left neighbourhood as a sum. It holds for every layer with the same set of vertices. */
typedef struct {
    int32_t *vertices; /* those to add, then those to subtract */
    int32_t added, subtracted;
    bool starts_with_bag; /* the first vertex stands for its whole bag */
    Bag bag;
} Spelling;

typedef struct {
    const OrderedGraph *graph;
    const int32_t *depths;
    ChunkedForest *forest;
    Bag *bags;      /* by node */
    int32_t *ghost; /* by node of the top: its latest ghost */
    bool *is_depth; /* by layer: whether some vertex's nodes end just below it */
    int32_t *left, *terms;
} Linker;

static bool add_node(ChunkedForest *forest, Node node) {
    if (forest->node_count >= INT32_MAX / SLOTS ||
        !array_reserve(&forest->nodes, &forest->node_capacity, forest->node_count + 1, sizeof node))
        return false;
    forest->nodes[forest->node_count++] = node;
    return true;
}

static void add_link(Linker *linker, const Chunk *chunk, int32_t node, int slot) {
    ChunkedForest *forest = linker->forest;
    if (node < chunk->first_node) {
        if (linker->ghost[node] < chunk->first_ghost) {
            linker->ghost[node] = (int32_t)forest->node_count;
            forest->links.failed |= !add_node(forest, (Node){.position = node});
        }
        node = linker->ghost[node];
    }
    assert(forest->links.failed ||
           node >= chunk->first_node); /* a chunk touches only its own nodes */
    ints_push(&forest->links, SLOTS * node + slot);
}

static Bag bag_at(const Linker *linker, int32_t v, int32_t layer) {
    return linker->bags[linker->forest->first_node[v] + layer];
}

/* The longest prefix of `left` that is a whole bag, plus the rest one by one. */
static Spelling spell_as_sum(const Linker *linker, Slice left, int32_t layer) {
    int32_t whole = left.count;
    while (whole > 0 && bag_at(linker, left.items[whole - 1], layer).size != whole)
        whole--;
    int32_t skipped = whole > 0 ? whole - 1 : 0;
    int32_t turnover = whole > 0 ? bag_at(linker, left.items[skipped], layer).turnover : 0;
    return (Spelling){linker->left + skipped, left.count - skipped, 0, whole > 0,
                      (Bag){left.count + 1, turnover}};
}

/* The bag of the last of `left`, which holds all the others, minus its other members. */
static Spelling spell_as_difference(const Linker *linker, Slice left, int32_t layer) {
    int32_t host = linker->terms[0] = left.items[left.count - 1], subtracted = 0, next = 0;
    Slice others = ordered_left(linker->graph, host);
    for (int32_t i = 0; i < others.count; i++)
        if (others.items[i] == left.items[next])
            next++;
        else if (linker->depths[others.items[i]] > layer)
            linker->terms[++subtracted] = others.items[i];
    return (Spelling){linker->terms, 1, subtracted, true,
                      (Bag){left.count + 1, bag_at(linker, host, layer).turnover + subtracted}};
}

static Spelling spell(const Linker *linker, int32_t v, int32_t layer) {
    Slice all = ordered_left(linker->graph, v), left = {linker->left, 0};
    for (int32_t i = 0; i < all.count; i++) {
        linker->left[left.count] = all.items[i];
        left.count += linker->depths[all.items[i]] > layer;
    }
    Spelling sum = spell_as_sum(linker, left, layer);
    if (sum.added <= LEAST_SAVING)
        return sum;
    Bag host = bag_at(linker, left.items[left.count - 1], layer);
    int32_t surplus = host.size - left.count;
    bool subtract = surplus + LEAST_SAVING < sum.added &&
                    host.turnover + surplus <= (int64_t)MAX_TURNOVER * left.count;
    return subtract ? spell_as_difference(linker, left, layer) : sum;
}

static void link_vertex(Linker *linker, const Chunk *chunk, int32_t v) {
    ChunkedForest *forest = linker->forest;
    Spelling spelling = {0};
    for (int32_t layer = 0; layer < linker->depths[v]; layer++) {
        if (layer == 0 || linker->is_depth[layer])
            spelling = spell(linker, v, layer);
        int32_t node = forest->first_node[v] + layer;
        linker->bags[node] = spelling.bag;
        forest->nodes[node].added = spelling.added;
        forest->nodes[node].subtracted = spelling.subtracted;
        for (int32_t i = 0; i < spelling.added + spelling.subtracted; i++)
            add_link(linker, chunk, forest->first_node[spelling.vertices[i]] + layer,
                     i == 0 && spelling.starts_with_bag ? BAG_SLOT : OWN_SLOT);
    }
}

static bool link_chunk(Linker *linker, Chunk *chunk) {
    ChunkedForest *forest = linker->forest;
    chunk->first_node = (int32_t)forest->node_count;
    chunk->first_link = (int64_t)forest->links.count;
    for (int32_t p = chunk->first_position; p < chunk->end_position && forest->vertex_at[p] >= 0;
         p++) {
        forest->first_node[forest->vertex_at[p]] = (int32_t)forest->node_count;
        for (int32_t layer = 0; layer < linker->depths[forest->vertex_at[p]]; layer++)
            if (!add_node(forest, (Node){p, (float)(layer * LANES + 1)}))
                return false;
    }
    chunk->first_ghost = (int32_t)forest->node_count;
    for (int32_t p = chunk->first_position; p < chunk->end_position && forest->vertex_at[p] >= 0;
         p++)
        link_vertex(linker, chunk, forest->vertex_at[p]);
    chunk->end_node = (int32_t)forest->node_count;
    chunk->end_link = (int64_t)forest->links.count;
    return !forest->links.failed;
}

bool chunks_link(const OrderedGraph *graph, const int32_t *depths, ChunkedForest *forest) {
    int64_t own_nodes = 0;
    for (int32_t v = 0; v < graph->n; v++)
        own_nodes += depths[v];
    pool_free(&forest->slot_pool);
    forest->node_count = forest->links.count = 0;
    SCOPED(pool_free) Pool pool = {0};
    Linker linker = {graph, depths, forest};
    linker.left = pool_alloc(&pool, graph->omega, sizeof *linker.left);
    linker.terms = pool_alloc(&pool, graph->omega, sizeof *linker.terms);
    linker.is_depth = pool_alloc(&pool, (int64_t)graph->n + 1, sizeof *linker.is_depth);
    linker.ghost = pool_alloc(&pool, own_nodes, sizeof *linker.ghost);
    size_t capacity = 0;
    bool linked = !pool.failed;
    for (int32_t v = 0; linked && v < graph->n; v++)
        linker.is_depth[depths[v]] = true;
    for (int32_t c = 0; linked && c < forest->chunk_count; c++)
        linked = array_reserve(&linker.bags, &capacity, forest->node_count + (size_t)own_nodes,
                               sizeof(Bag)) &&
                 link_chunk(&linker, &forest->chunks[c]);
    free(linker.bags);
    forest->slots =
        pool_alloc_aligned(&forest->slot_pool, (int64_t)forest->node_count * SLOTS, sizeof(Lanes));
    return linked && forest->slots;
}

void chunks_unlink(ChunkedForest *forest) {
    free(forest->nodes);
    ints_free(&forest->links);
    pool_free(&forest->slot_pool);
    forest->nodes = NULL;
    forest->slots = NULL;
    forest->node_count = forest->node_capacity = 0;
}

void chunks_free(ChunkedForest *forest) {
    chunks_unlink(forest);
    pool_free(&forest->pool);
    *forest = (ChunkedForest){0};
}
