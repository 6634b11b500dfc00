/* Branch and reduce. After each branch the reductions of kernel.c run again, and what they leave
 * falls into components. A bipartite one goes to bipartite.c, a small or dense one to dense.c, and
 * any other is branched on here.
 *
 * Each search has a floor. It returns the best weight and marks that set if the weight is above the
 * floor; otherwise it returns at most the floor, and its marks mean nothing. */
#include "core/graph/mwis/mwis.h"

#include <stdlib.h>
#include <string.h>

#include "core/graph/mwis/bipartite.h"
#include "core/graph/mwis/dense.h"
#include "core/graph/mwis/kernel.h"

enum {
    /* Reductions and components pay only while degrees are low, or the graph is far from full. */
    SMALL_SIZE = 24,
    DENSE_DEGREE = 8,
    DENSE_SHARE = 12, /* a vertex sees one in this many */
    /* These two keep the recursion within about a megabyte of stack. */
    MAX_DENSE_SIZE = 4096,
    MAX_DEPTH = 2000
};

/* Vertices that a search may reorder. No edge of the kernel leaves them. */
typedef struct {
    int32_t *items;
    int32_t count;
} Part;

typedef struct {
    Part part;
    Priority bound;
} Component;

typedef struct {
    Kernel kernel;
    Budget *budget;
    bool *chosen;
    int32_t depth;
    Component *components; /* a stack, shared by the nodes of the path */
    size_t component_count, component_capacity;
    int32_t *marks; /* scratch by vertex; 0 between uses */
    int32_t *list;  /* scratch for n vertices */
    Priority *uncovered;
} Search;

static Priority reduce_and_solve(Search *search, Part part, Priority floor);

static bool joins_clique(const Search *search, int32_t u, int32_t size) {
    int32_t i = 1;
    while (i < size && cb_graph_adjacent(search->kernel.graph, u, search->list[i]))
        i++;
    return i == size;
}

/* Takes an equal share off each member of a greedy clique around v, and returns that share. */
static Priority cover_around(Search *search, int32_t v) {
    Slice neighbors = graph_neighbors(search->kernel.graph, v);
    Priority *uncovered = search->uncovered, share = uncovered[v];
    int32_t size = 1;
    search->list[0] = v;
    for (int32_t i = 0; i < neighbors.count; i++) {
        int32_t u = neighbors.items[i];
        if (search->kernel.present[u] && uncovered[u] > 0 && joins_clique(search, u, size)) {
            search->list[size++] = u;
            share = uncovered[u] < share ? uncovered[u] : share;
        }
    }
    for (int32_t i = 0; i < size; i++)
        uncovered[search->list[i]] -= share;
    budget_allows(search->budget, neighbors.count + (int64_t)size * size);
    return share;
}

/* An independent set gains at most one share from each clique. */
static Priority clique_cover_bound(Search *search, Part part) {
    for (int32_t i = 0; i < part.count; i++)
        search->uncovered[part.items[i]] = search->kernel.weights[part.items[i]];
    Priority bound = 0;
    for (int32_t i = part.count - 1; i >= 0; i--)
        while (search->uncovered[part.items[i]] > 0 && search->budget->status == CB_OK)
            bound += cover_around(search, part.items[i]);
    return bound;
}

/* Appends the component of `start` to the first `count` of the list, and returns the new count. */
static int32_t list_component(Search *search, int32_t start, int32_t count) {
    search->marks[start] = 1;
    search->list[count++] = start;
    for (int32_t head = count - 1; head < count; head++) {
        Slice neighbors = graph_neighbors(search->kernel.graph, search->list[head]);
        for (int32_t i = 0; i < neighbors.count; i++) {
            int32_t u = neighbors.items[i];
            if (search->kernel.present[u] && !search->marks[u]) {
                search->marks[u] = 1;
                search->list[count++] = u;
            }
        }
    }
    return count;
}

/* Reorders the part so that each component is a run in breadth-first order, and pushes those. */
static void push_components(Search *search, Part part) {
    int32_t count = 0, end = part.count;
    for (int32_t i = 0; i < part.count; i++) {
        int32_t v = part.items[i], first = count;
        if (!search->kernel.present[v])
            search->list[--end] = v;
        else if (!search->marks[v])
            count = list_component(search, v, count);
        if (count > first &&
            budget_has_memory(search->budget,
                              array_reserve(&search->components, &search->component_capacity,
                                            search->component_count + 1, sizeof(Component))))
            search->components[search->component_count++] =
                (Component){{part.items + first, count - first}};
    }
    assert(count == end);
    for (int32_t i = 0; i < part.count; i++) {
        part.items[i] = search->list[i];
        search->marks[part.items[i]] = 0;
    }
}

static Priority try_branch(Search *search, Part part, void (*decide)(Kernel *, int32_t), int32_t v,
                           Priority floor) {
    int32_t removed = search->kernel.removed;
    decide(&search->kernel, v);
    search->depth++;
    Priority weight = reduce_and_solve(search, part, floor);
    search->depth--;
    kernel_restore(&search->kernel, removed, search->chosen);
    return weight;
}

static Priority branch_on(Search *search, Part part, int32_t v, Priority floor) {
    Priority with = try_branch(search, part, kernel_include, v, floor);
    Ints set = {0};
    for (int32_t i = 0; with > floor && i < part.count; i++)
        if (search->chosen[part.items[i]])
            ints_push(&set, part.items[i]);
    floor = with > floor ? with : floor;
    Priority without = budget_has_memory(search->budget, !set.failed)
                           ? try_branch(search, part, kernel_exclude, v, floor)
                           : floor;
    for (int32_t i = 0; without <= floor && i < part.count; i++)
        search->chosen[part.items[i]] = false;
    for (size_t i = 0; without <= floor && i < set.count; i++)
        search->chosen[set.items[i]] = true;
    ints_free(&set);
    return without > floor ? without : floor;
}

static Priority solve_component(Search *search, Part part, Priority floor) {
    const Kernel *kernel = &search->kernel;
    Slice vertices = {part.items, part.count};
    Priority weight = bipartite_solve(kernel, vertices, search->marks, search->chosen);
    if (weight >= 0)
        return weight;
    int32_t hub = part.items[part.count / 2]; /* among equals, one that may cut the part in two */
    int64_t degree_sum = 0;
    for (int32_t i = 0; i < part.count; i++) {
        degree_sum += kernel->degrees[part.items[i]];
        hub = kernel->degrees[part.items[i]] > kernel->degrees[hub] ? part.items[i] : hub;
    }
    int64_t degree = degree_sum / part.count;
    if (part.count <= SMALL_SIZE || (part.count <= MAX_DENSE_SIZE && degree >= DENSE_DEGREE &&
                                     degree * DENSE_SHARE >= part.count))
        return dense_search(
            &(DenseProblem){kernel->graph, kernel->weights, vertices, .place = search->marks},
            floor, search->budget, search->chosen);
    if (search->depth < MAX_DEPTH)
        return branch_on(search, part, hub, floor);
    search->budget->status =
        FAIL(search->budget->error, CB_ERR_SOLVER,
             "the graph is too large for an exact independent set: a component still has %d "
             "vertices after %d branchings. --complete gives a solution with no guarantee",
             part.count, MAX_DEPTH);
    return floor;
}

static Priority reduce_and_solve(Search *search, Part part, Priority floor) {
    Priority weight = kernel_reduce(&search->kernel), unsolved = 0;
    size_t base = search->component_count;
    push_components(search, part);
    for (size_t c = base; c < search->component_count; c++) {
        search->components[c].bound = clique_cover_bound(search, search->components[c].part);
        unsolved += search->components[c].bound;
    }
    while (search->component_count > base && weight + unsolved > floor &&
           budget_allows(search->budget, 1)) {
        Component next = search->components[--search->component_count];
        unsolved -= next.bound;
        Priority needed = floor - weight - unsolved;
        weight += solve_component(search, next.part, needed < 0 ? -1 : needed);
    }
    search->component_count = base;
    return weight;
}

static void extend_to_maximal(const cb_graph *graph, bool *chosen) {
    for (int32_t v = 0; v < graph->n; v++) {
        Slice neighbors = graph_neighbors(graph, v);
        int32_t i = 0;
        while (i < neighbors.count && !chosen[neighbors.items[i]])
            i++;
        assert(!chosen[v] || i == neighbors.count);
        chosen[v] = i == neighbors.count;
    }
}

cb_status mwis_solve(const cb_graph *graph, const Priority *weights, double deadline, bool *chosen,
                     cb_error *error) {
    if (deadline_passed(deadline))
        return out_of_time(error);
    Pool pool = {0};
    Budget budget = {deadline, error};
    Search search = {kernel_create(graph, weights, &budget, &pool), &budget, chosen};
    search.marks = pool_alloc(&pool, graph->n, sizeof *search.marks);
    search.list = pool_alloc(&pool, graph->n, sizeof *search.list);
    search.uncovered = pool_alloc(&pool, graph->n, sizeof *search.uncovered);
    Part all = {pool_alloc(&pool, graph->n, sizeof *all.items), graph->n};
    if (budget_has_memory(&budget, !pool.failed)) {
        memset(chosen, 0, (size_t)graph->n * sizeof *chosen);
        for (int32_t v = 0; v < graph->n; v++)
            all.items[v] = v;
        reduce_and_solve(&search, all, -1);
        kernel_restore(&search.kernel, 0, chosen);
    }
    if (budget.status == CB_OK)
        extend_to_maximal(graph, chosen);
    free(search.components);
    pool_free(&pool);
    return budget.status;
}
