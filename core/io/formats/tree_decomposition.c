/* PACE tree decompositions: "s td BAGS LARGEST VERTICES", a line "b ID VERTEX..." for each bag, and
 * the edges of the tree. The graph is the chordal one in which each bag is a clique. */
#include <inttypes.h>

#include "core/io/formats/formats.h"

typedef struct {
    Input *input;
    bool has_header;
    int32_t n, bag_count;
    Sets bags; /* in the order of the file */
    Ints ids;  /* of those bags */
    EdgeList tree_edges;
} Decomposition;

/* A breadth-first walk of the tree. Each vertex is new in one bag, the highest that holds it. */
typedef struct {
    const Decomposition *file;
    const cb_graph *tree;
    int32_t *place;  /* by a bag's id, its index in `bags` plus 1 */
    int32_t *queue;  /* of ids */
    bool *queued;    /* by id */
    int32_t *holder; /* by vertex: the last parent that held it, plus 1 */
    int32_t *home;   /* by vertex: the bag in which it is new, plus 1 */
    int64_t edge_count;
} Walk;

static cb_status read_header(Decomposition *file, const char *kind, char *line) {
    Input *input = file->input;
    int64_t bags = 0, largest = 0, n = 0;
    if (!word_in(kind, "s") || !word_in(next_word(&line), "td"))
        return EXPECTED(input, kind, "the line 's td BAGS LARGEST VERTICES' first");
    TRY(input_size(input, next_word(&line), "bags", CB_MAX_VERTICES, &bags));
    TRY(input_size(input, next_word(&line), "vertices in a bag", CB_MAX_VERTICES, &largest));
    TRY(input_size(input, next_word(&line), "vertices", CB_MAX_VERTICES, &n));
    *file = (Decomposition){input, true, (int32_t)n, (int32_t)bags};
    return CB_OK;
}

static cb_status read_bag_id(const Decomposition *file, const char *word, int32_t *id) {
    if (input_vertex(file->input, word, file->bag_count, id) == CB_OK)
        return CB_OK;
    return EXPECTED(file->input, word, "a bag in 1..%d", file->bag_count);
}

static cb_status read_bag(Decomposition *file, char *line) {
    Input *input = file->input;
    int32_t id = 0, v = 0;
    if (file->bags.count == file->bag_count)
        return REJECT(input, "expected %d bag%s, found more", file->bag_count,
                      plural(file->bag_count));
    TRY(read_bag_id(file, next_word(&line), &id));
    for (const char *word; *(word = next_word(&line));) {
        if (file->bags.members.count == CB_MAX_EDGES)
            return REJECT(input, "the sizes of the bags add up past the limit of %d", CB_MAX_EDGES);
        TRY(input_vertex(input, word, file->n, &v));
        sets_push(&file->bags, v);
    }
    sets_close(&file->bags);
    ints_push(&file->ids, id);
    return file->bags.failed || file->ids.failed ? out_of_memory(input->error) : CB_OK;
}

static cb_status read_line(Decomposition *file, char *line) {
    const char *word = next_word(&line);
    if (!file->has_header)
        return read_header(file, word, line);
    if (word_in(word, "b"))
        return read_bag(file, line);
    int32_t a = 0, b = 0;
    TRY(read_bag_id(file, word, &a));
    TRY(read_bag_id(file, next_word(&line), &b));
    if (*skip_spaces(line))
        return EXPECTED(file->input, line, "the end of the line after an edge of the tree");
    return input_edge(file->input, &file->tree_edges, a, b);
}

static Slice bag_of(const Walk *walk, int32_t id) {
    return sets_at(&walk->file->bags, walk->place[id] - 1);
}

/* Finds the vertices that are new in a bag, whose parent has marked `holder`. */
static cb_status enter_bag(Walk *walk, int32_t id, int32_t parent) {
    Slice bag = bag_of(walk, id);
    int64_t fresh = 0;
    for (int32_t i = 0; i < bag.count; i++) {
        int32_t v = bag.items[i];
        if (parent >= 0 && walk->holder[v] == parent + 1)
            continue;
        if (walk->home[v] > 0)
            return REJECT(
                walk->file->input,
                "this is no tree decomposition: bags %d and %d both list vertex %d, and no "
                "path of other bags with it joins them",
                walk->home[v], id + 1, v + 1);
        walk->home[v] = id + 1;
        fresh++;
    }
    walk->edge_count += fresh * (fresh - 1) / 2 + fresh * (bag.count - fresh);
    walk->queued[id] = true;
    if (walk->edge_count > CB_MAX_EDGES)
        return REJECT(walk->file->input, "the graph has more than the limit of %d edges",
                      CB_MAX_EDGES);
    return CB_OK;
}

static cb_status walk_from(Walk *walk, int32_t root) {
    TRY(enter_bag(walk, root, -1));
    walk->queue[0] = root;
    for (int32_t next = 0, end = 1; next < end; next++) {
        int32_t parent = walk->queue[next];
        Slice bag = bag_of(walk, parent), children = graph_neighbors(walk->tree, parent);
        for (int32_t i = 0; i < bag.count; i++)
            walk->holder[bag.items[i]] = parent + 1;
        for (int32_t i = 0; i < children.count; i++)
            if (!walk->queued[children.items[i]])
                TRY(enter_bag(walk, walk->queue[end++] = children.items[i], parent));
    }
    return CB_OK;
}

static cb_status check_bags(Walk *walk) {
    const Decomposition *file = walk->file;
    for (int32_t i = 0; i < file->bag_count; i++) {
        if (walk->place[file->ids.items[i]] > 0)
            return REJECT(file->input, "expected one bag %d, found two", file->ids.items[i] + 1);
        walk->place[file->ids.items[i]] = i + 1;
    }
    for (int32_t id = 0; id < file->bag_count; id++)
        if (!walk->queued[id])
            TRY(walk_from(walk, id));
    for (int32_t v = 0; v < file->n; v++)
        if (walk->home[v] == 0)
            return REJECT(file->input, "this is no tree decomposition: no bag holds vertex %d",
                          v + 1);
    return CB_OK;
}

/* Each edge arises once, in the bag where the lower of its ends is new. O(bags' sizes + m). */
static cb_status join_bags(const Walk *walk, cb_graph *graph) {
    EdgeList edges = {0};
    for (int32_t id = 0; id < walk->file->bag_count; id++) {
        Slice bag = bag_of(walk, id);
        for (int32_t i = 0; i < bag.count; i++)
            for (int32_t j = 0; walk->home[bag.items[i]] == id + 1 && j < bag.count; j++)
                if (j < i || walk->home[bag.items[j]] != id + 1)
                    edges_push(&edges, bag.items[i], bag.items[j]);
    }
    return edges_to_graph(&edges, walk->file->n, graph, walk->file->input->error);
}

static cb_status build(Decomposition *file, cb_graph *graph) {
    Input *input = file->input;
    input->source.line = 0; /* the faults from here on have no line of their own */
    if (!file->has_header)
        return REJECT(input,
                      "expected the line 's td BAGS LARGEST VERTICES', found the end of the file");
    if (file->bags.count < file->bag_count || file->bags.members.count < (size_t)file->n)
        return REJECT(input,
                      "the file looks truncated: expected %d bags that hold all %d vertices, found "
                      "%d with %zu entries",
                      file->bag_count, file->n, file->bags.count, file->bags.members.count);
    SCOPED(pool_free) Pool pool = {0};
    SCOPED(cb_graph_free) cb_graph tree = {0};
    Walk walk = {.file = file,
                 .tree = &tree,
                 .place = pool_alloc(&pool, file->bag_count, sizeof(int32_t)),
                 .queue = pool_alloc(&pool, file->bag_count, sizeof(int32_t)),
                 .queued = pool_alloc(&pool, file->bag_count, sizeof(bool)),
                 .holder = pool_alloc(&pool, file->n, sizeof(int32_t)),
                 .home = pool_alloc(&pool, file->n, sizeof(int32_t))};
    if (pool.failed)
        return out_of_memory(input->error);
    TRY(edges_to_graph(&file->tree_edges, file->bag_count, &tree, input->error));
    TRY(check_bags(&walk));
    return join_bags(&walk, graph);
}

static void decomposition_free(Decomposition *file) {
    sets_free(&file->bags);
    ints_free(&file->ids);
    edges_free(&file->tree_edges);
}

static cb_status read_decomposition(Input *input, cb_graph *graph) {
    SCOPED(decomposition_free) Decomposition file = {.input = input};
    for (char *line; (line = input_line(input));)
        if (lower_case(*line) != 'c' && !starts_comment(line))
            TRY(read_line(&file, line));
    TRY(input->status);
    return build(&file, graph);
}

static bool has_s_line(Input *input) {
    SCOPED(head_free) Head head = head_rows(input, ' ');
    return head_next(&head, "#%/cC") && word_in(head.row.cells[0], "s") &&
           word_in(row_cell(&head.row, 1), "td") && is_number(row_cell(&head.row, 3));
}

const Format FORMAT_TREE_DECOMPOSITION = {"td", "a tree decomposition", "td", read_decomposition,
                                          has_s_line};
