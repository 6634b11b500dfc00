/* Each node covers the weights of its candidates by cliques, one after another. An independent set
 * meets a clique at most once, so the cliques so far bound every set of the vertices that they have
 * covered in full. Only the vertices that are covered last need a branch. */
#include "core/graph/mwis/dense.h"

#include <stdlib.h>
#include <string.h>

#include "core/util/sort.h"

typedef uint64_t Word;
enum { WORD_BITS = 64 };

typedef struct {
    int32_t v;
    Priority bound; /* on the sets of v and the candidates that were covered before it */
} Branch;

typedef struct {
    Budget *budget;
    int32_t n;
    int64_t words;        /* in a set */
    Word *conflicts;      /* a set for each vertex */
    Word *candidates;     /* a set for each depth */
    Word *open, *joining; /* what a cover has yet to cover, and what can join its clique */
    Priority *weights, *uncovered;
    int32_t *clique, *path, *best_path;
    int32_t best_length;
    Priority best;
    Branch *branches; /* a stack, shared by the nodes of the path */
    size_t branch_count, branch_capacity;
} Search;

static void flip(Word *set, int32_t v) {
    set[v / WORD_BITS] ^= (Word)1 << (v % WORD_BITS);
}

/* Grows a clique greedily from the open vertices, and returns its size; 0 if none is open. */
static int32_t grow_clique(Search *search) {
    Word *joining = search->joining;
    int32_t size = 0;
    memcpy(joining, search->open, (size_t)search->words * sizeof *joining);
    for (int64_t w = 0; w < search->words; w++)
        while (joining[w]) {
            int32_t v = (int32_t)w * WORD_BITS + __builtin_ctzll(joining[w]);
            const Word *conflicts = search->conflicts + v * search->words;
            for (int64_t i = w; i < search->words; i++)
                joining[i] &= conflicts[i];
            search->clique[size++] = v;
        }
    return size;
}

/* Pushes the candidates that `slack` does not cover, by rising bound. */
static void push_branches(Search *search, const Word *candidates, Priority slack) {
    memcpy(search->open, candidates, (size_t)search->words * sizeof *candidates);
    memcpy(search->uncovered, search->weights, (size_t)search->n * sizeof *search->weights);
    Priority bound = 0;
    for (int32_t size = 0; (size = grow_clique(search)) > 0;) {
        Priority share = search->uncovered[search->clique[0]];
        for (int32_t i = 1; i < size; i++)
            if (search->uncovered[search->clique[i]] < share)
                share = search->uncovered[search->clique[i]];
        bound += share;
        for (int32_t i = 0; i < size; i++) {
            int32_t v = search->clique[i];
            search->uncovered[v] -= share;
            if (search->uncovered[v] > 0)
                continue;
            flip(search->open, v);
            if (bound > slack)
                search->branches[search->branch_count++] = (Branch){v, bound};
        }
    }
}

static void expand(Search *search, int32_t depth, Priority weight) {
    if (weight > search->best) {
        search->best = weight;
        search->best_length = depth;
        memcpy(search->best_path, search->path, (size_t)depth * sizeof *search->path);
    }
    size_t base = search->branch_count;
    if (!budget_allows(search->budget, search->n * search->words) ||
        !budget_has_memory(search->budget,
                           array_reserve(&search->branches, &search->branch_capacity,
                                         base + (size_t)search->n, sizeof(Branch))))
        return;
    Word *candidates = search->candidates + depth * search->words;
    push_branches(search, candidates, search->best - weight);
    while (search->branch_count > base && search->budget->status == CB_OK) {
        Branch branch = search->branches[--search->branch_count];
        if (branch.bound <= search->best - weight)
            break;
        const Word *conflicts = search->conflicts + branch.v * search->words;
        flip(candidates, branch.v);
        for (int64_t w = 0; w < search->words; w++)
            candidates[search->words + w] = candidates[w] & ~conflicts[w];
        search->path[depth] = branch.v;
        expand(search, depth + 1, weight + search->weights[branch.v]);
    }
    search->branch_count = base;
}

/* Numbers the vertices by rising count of conflicts, so that those with many are branched on. */
static void number_vertices(const DenseProblem *problem, Ranked *order) {
    Slice vertices = problem->vertices;
    for (int32_t i = 0; i < vertices.count; i++)
        problem->place[vertices.items[i]] = 1;
    for (int32_t i = 0; i < vertices.count; i++) {
        Slice neighbors = graph_neighbors(problem->graph, vertices.items[i]);
        int32_t degree = 0;
        for (int32_t j = 0; j < neighbors.count; j++)
            degree += problem->place[neighbors.items[j]];
        order[i] = (Ranked){problem->clique ? degree : -degree, vertices.items[i]};
    }
    sort_ranked(order, (size_t)vertices.count);
    for (int32_t i = 0; i < vertices.count; i++)
        problem->place[order[i].id] = i + 1;
}

static void fill_matrix(Search *search, const DenseProblem *problem, const Ranked *order) {
    for (int32_t v = 0; v < search->n; v++)
        flip(search->candidates, v);
    for (int32_t v = 0; v < search->n; v++) {
        Word *conflicts = search->conflicts + v * search->words;
        if (problem->clique) {
            memcpy(conflicts, search->candidates, (size_t)search->words * sizeof *conflicts);
            flip(conflicts, v);
        }
        Slice neighbors = graph_neighbors(problem->graph, order[v].id);
        for (int32_t i = 0; i < neighbors.count; i++)
            if (problem->place[neighbors.items[i]] > 0)
                flip(conflicts, problem->place[neighbors.items[i]] - 1);
        search->weights[v] = problem->weights[order[v].id];
        assert(search->weights[v] > 0);
        budget_allows(search->budget, neighbors.count);
    }
}

Priority dense_search(const DenseProblem *problem, Priority floor, Budget *budget, bool *chosen) {
    int32_t n = problem->vertices.count;
    Pool pool = {0};
    Search search = {budget, n, (n + WORD_BITS - 1) / WORD_BITS, .best = floor};
    search.conflicts = pool_alloc(&pool, n * search.words, sizeof(Word));
    search.candidates = pool_alloc(&pool, (n + 1) * search.words, sizeof(Word));
    search.open = pool_alloc(&pool, search.words, sizeof(Word));
    search.joining = pool_alloc(&pool, search.words, sizeof(Word));
    search.weights = pool_alloc(&pool, n, sizeof *search.weights);
    search.uncovered = pool_alloc(&pool, n, sizeof *search.uncovered);
    search.clique = pool_alloc(&pool, n, sizeof *search.clique);
    search.path = pool_alloc(&pool, n, sizeof *search.path);
    search.best_path = pool_alloc(&pool, n, sizeof *search.best_path);
    Ranked *order = pool_alloc(&pool, n, sizeof *order);
    if (budget_has_memory(budget, !pool.failed)) {
        number_vertices(problem, order);
        fill_matrix(&search, problem, order);
        expand(&search, 0, 0);
        for (int32_t v = 0; v < n; v++) {
            problem->place[order[v].id] = 0;
            chosen[order[v].id] = false;
        }
        for (int32_t i = 0; i < search.best_length; i++)
            chosen[order[search.best_path[i]].id] = true;
    }
    free(search.branches);
    pool_free(&pool);
    return search.best;
}
