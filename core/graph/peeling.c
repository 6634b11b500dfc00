/* With r colours left, a perfect graph stays colourable exactly if the next class meets every
 * clique of r vertices, a "full" one. Such a class exists, since any class of an r-colouring is
 * one. An independent set meets a clique at most once, so it is enough to seek the set that meets
 * the most full cliques. */
#include "core/graph/peeling.h"

#include "core/graph/cliques.h"
#include "core/graph/graph.h"
#include "core/graph/mwis.h"
#include "core/util/clock.h"

/* So many colours that no clique is full. */
enum { UNLIMITED = INT32_MAX };

/* A bonus that outweighs any independent set, whose weights fit 63 bits. */
static const Priority FULL_CLIQUE = (Priority)1 << (63 + DEGREE_BITS);

typedef struct {
    int32_t classes;     /* how many are still wanted */
    int32_t colors_left; /* no clique of the remaining vertices is larger */
    Ties ties;
    double deadline;
    cb_error *error;
} Peeling;

/* Chordal graphs */

/* Bags this short in all stay in the cache, and copying what remains of them would gain nothing. */
enum { CACHED_MEMBERS = 1 << 15 };

typedef struct {
    const OrderedGraph *graph;
    int32_t *colors; /* 0 while a vertex remains */
    int32_t *remaining;
    int32_t remaining_count;
    int32_t *bag_sizes; /* by vertex: how many of its bag remained when they were last counted */
    Priority *gain;     /* by vertex: its priority, less the charges of this step */
    bool *blocked;
} Frank;

static void reward_full_bags(Frank *frank, int32_t colors_left) {
    for (int32_t i = 0; i < frank->remaining_count; i++) {
        int32_t v = frank->remaining[i], size = 0;
        if (frank->bag_sizes[v] < colors_left)
            continue;
        Slice bag = ordered_bag(frank->graph, v);
        for (int32_t j = 0; j < bag.count; j++)
            size += frank->colors[bag.items[j]] == 0;
        assert(size <= colors_left);
        frank->bag_sizes[v] = size;
        for (int32_t j = 0; size == colors_left && j < bag.count; j++)
            frank->gain[bag.items[j]] += frank->colors[bag.items[j]] == 0 ? FULL_CLIQUE : 0;
    }
}

/* From the simplicial end, charges each vertex's positive gain to its left neighbours. The gain of
 * a vertex that is gone is never read again, so it may wrap. */
static void charge_left_neighbors(Frank *frank) {
    Priority *gains = frank->gain;
    for (int32_t i = frank->remaining_count - 1; i >= 0; i--) {
        int32_t v = frank->remaining[i];
        Priority gain = gains[v];
        frank->blocked[v] = false;
        if (gain <= 0)
            continue;
        Slice left = ordered_left(frank->graph, v);
        for (int32_t j = 0; j < left.count; j++)
            (void)__builtin_sub_overflow(gains[left.items[j]], gain, &gains[left.items[j]]);
    }
}

static void take_if_free(Frank *frank, int32_t v, int32_t color) {
    Slice left = ordered_left(frank->graph, v);
    for (int32_t i = 0; i < left.count; i++)
        if (frank->colors[left.items[i]] == color) {
            frank->blocked[v] = true;
            return;
        }
    frank->colors[v] = color;
    for (int32_t i = 0; i < left.count; i++)
        frank->blocked[left.items[i]] = true;
}

static void take_class(Frank *frank, int32_t color) {
    charge_left_neighbors(frank);
    for (int32_t i = 0; i < frank->remaining_count; i++)
        if (frank->gain[frank->remaining[i]] > 0)
            take_if_free(frank, frank->remaining[i], color);
    int32_t kept = 0;
    for (int32_t i = 0; i < frank->remaining_count; i++) {
        int32_t v = frank->remaining[i];
        if (frank->colors[v] == 0 && !frank->blocked[v])
            take_if_free(frank, v, color);
        if (frank->colors[v] == 0)
            frank->remaining[kept++] = v;
    }
    assert(kept < frank->remaining_count); /* a maximal independent set is not empty */
    frank->remaining_count = kept;
}

static cb_status peel_with_degrees(Peeling *peeling, const OrderedGraph *graph, int32_t *degrees,
                                   int32_t *colors);

/* Goes on in the subgraph of what remains, whose bags are shorter and lie together in memory. */
static cb_status peel_rest(Peeling *peeling, Frank *frank, int32_t *degrees, int32_t used) {
    bool *remains = frank->blocked;
    int32_t *colors = frank->remaining;
    for (int32_t v = 0; v < frank->graph->n; v++)
        remains[v] = frank->colors[v] == 0;
    SCOPED(ordered_free) OrderedGraph rest = {0};
    TRY(ordered_induce(frank->graph, remains, &rest, peeling->error));
    for (int32_t v = 0; v < rest.n; v++)
        degrees[v] = degrees[rest.origin[v]];
    TRY(peel_with_degrees(peeling, &rest, degrees, colors));
    for (int32_t v = 0; v < rest.n; v++)
        frank->colors[rest.origin[v]] = colors[v] > 0 ? used + colors[v] : 0;
    return CB_OK;
}

/* Uses up the degrees. */
static cb_status peel_with_degrees(Peeling *peeling, const OrderedGraph *graph, int32_t *degrees,
                                   int32_t *colors) {
    int32_t n = graph->n;
    SCOPED(pool_free) Pool pool = {0};
    Frank frank = {graph, colors, pool_alloc(&pool, n, sizeof *frank.remaining), n};
    frank.bag_sizes = pool_alloc(&pool, n, sizeof *frank.bag_sizes);
    frank.gain = pool_alloc(&pool, n, sizeof *frank.gain);
    frank.blocked = pool_alloc(&pool, n, sizeof *frank.blocked);
    if (pool.failed)
        return out_of_memory(peeling->error);
    for (int32_t v = 0; v < n; v++) {
        frank.remaining[v] = v;
        frank.bag_sizes[v] = ordered_bag(graph, v).count;
        colors[v] = 0;
    }
    for (int32_t used = 0; peeling->classes > 0 && frank.remaining_count > 0; used++) {
        if (graph->first[n] > CACHED_MEMBERS && frank.remaining_count <= n / 2)
            return peel_rest(peeling, &frank, degrees, used);
        for (int32_t i = 0; i < frank.remaining_count; i++) {
            int32_t v = frank.remaining[i];
            frank.gain[v] = priority_of(graph->weights[v], degrees[v]);
        }
        if (peeling->colors_left <= graph->omega)
            reward_full_bags(&frank, peeling->colors_left);
        take_class(&frank, used + 1);
        peeling->classes--;
        peeling->colors_left--;
        if (frank.remaining_count > 0 && deadline_passed(peeling->deadline))
            return out_of_time(peeling->error);
    }
    return CB_OK;
}

static cb_status peel_chordal(Peeling peeling, const OrderedGraph *graph, int32_t *colors) {
    SCOPED(free_pointer) int32_t *degrees = array_alloc(graph->n, sizeof *degrees);
    if (!degrees)
        return out_of_memory(peeling.error);
    if (peeling.ties == TIES_BY_DEGREE)
        ordered_degrees(graph, degrees);
    return peel_with_degrees(&peeling, graph, degrees, colors);
}

cb_status peel_by_weight(const OrderedGraph *graph, int32_t limit, Ties ties, double deadline,
                         int32_t *colors, cb_error *error) {
    return peel_chordal((Peeling){limit, UNLIMITED, ties, deadline, error}, graph, colors);
}

cb_status peel_within(const OrderedGraph *graph, int32_t limit, Ties ties, double deadline,
                      int32_t *colors, cb_error *error) {
    return peel_chordal((Peeling){UNLIMITED, limit, ties, deadline, error}, graph, colors);
}

cb_status cb_max_weight_independent_set(const cb_graph *graph, const int32_t *order, bool *chosen,
                                        int64_t *weight, cb_error *error) {
    SCOPED(ordered_free) OrderedGraph ordered = {0};
    TRY(cb_graph_total_weight(graph, weight, error));
    TRY(ordered_build(graph, order, &ordered, error));
    int32_t *colors = pool_alloc(&ordered.pool, graph->n, sizeof *colors);
    if (!colors)
        return out_of_memory(error);
    TRY(peel_by_weight(&ordered, 1, TIES_BY_DEGREE, INFINITY, colors, error));
    *weight = 0;
    for (int32_t v = 0; v < graph->n; v++) {
        chosen[order[v]] = colors[v] == 1;
        *weight += colors[v] * ordered.weights[v];
    }
    return CB_OK;
}

/* Any graph */

static bool meets_all(const bool *taken, const Sets *cliques) {
    int32_t met = 0;
    for (size_t i = 0; i < cliques->members.count; i++)
        met += taken[cliques->members.items[i]];
    return met == cliques->count;
}

/* The full cliques may be too many to list, so one counts only once a class has missed it. Each
 * such round adds a clique that is linearly independent of those before it, so there are at most n
 * rounds. If no class meets them all, as many colours are left as before. */
static cb_status choose_class(Peeling *peeling, const cb_graph *rest, Priority *priorities,
                              bool *taken) {
    SCOPED(sets_free) Sets full = {0};
    SCOPED(free_pointer) int64_t *missed = array_alloc(rest->n, sizeof *missed);
    if (!missed)
        return out_of_memory(peeling->error);
    size_t rewarded = 0;
    do {
        for (; rewarded < full.members.count; rewarded++)
            priorities[full.members.items[rewarded]] += FULL_CLIQUE;
        TRY(mwis_solve(rest, priorities, peeling->deadline, taken, peeling->error));
        if (!meets_all(taken, &full))
            return CB_OK;
        for (int32_t v = 0; v < rest->n; v++)
            missed[v] = !taken[v];
        if (peeling->colors_left <= rest->n)
            TRY(cliques_heavier_than(rest, missed, peeling->colors_left - 1, peeling->deadline,
                                     &full, peeling->error));
    } while (rewarded < full.members.count);
    peeling->colors_left--;
    return CB_OK;
}

/* Colours the vertices with chosen[v], or all if that is NULL. The others get 0. */
static cb_status peel_any(Peeling peeling, const cb_graph *graph, const bool *chosen,
                          int32_t *colors) {
    SCOPED(pool_free) Pool pool = {0};
    bool *remains = pool_alloc(&pool, graph->n, sizeof *remains);
    bool *taken = pool_alloc(&pool, graph->n, sizeof *taken);
    Priority *priorities = pool_alloc(&pool, graph->n, sizeof *priorities);
    if (pool.failed)
        return out_of_memory(peeling.error);
    int32_t remaining = 0;
    for (int32_t v = 0; v < graph->n; v++) {
        remains[v] = !chosen || chosen[v];
        remaining += remains[v];
        colors[v] = 0;
    }
    for (int32_t used = 0; remaining > 0 && used < peeling.classes; used++) {
        SCOPED(subgraph_free) Subgraph rest = {0};
        TRY(subgraph_induce(graph, remains, &rest, peeling.error));
        for (int32_t v = 0; v < rest.graph.n; v++) {
            int32_t degree = graph_neighbors(graph, rest.origin[v]).count;
            priorities[v] =
                priority_of(rest.graph.weights[v], peeling.ties == TIES_BY_DEGREE ? degree : 0);
        }
        TRY(choose_class(&peeling, &rest.graph, priorities, taken));
        for (int32_t v = 0; v < rest.graph.n; v++)
            if (taken[v]) {
                colors[rest.origin[v]] = used + 1;
                remains[rest.origin[v]] = false;
                remaining--;
            }
    }
    return CB_OK;
}

cb_status peel_any_by_weight(const cb_graph *graph, int32_t limit, Ties ties, double deadline,
                             int32_t *colors, cb_error *error) {
    return peel_any((Peeling){limit, UNLIMITED, ties, deadline, error}, graph, NULL, colors);
}

cb_status peel_any_within(const cb_graph *graph, int32_t limit, Ties ties, double deadline,
                          int32_t *colors, cb_error *error) {
    return peel_any((Peeling){UNLIMITED, limit, ties, deadline, error}, graph, NULL, colors);
}

cb_status color_any_subset(const cb_graph *graph, const bool *chosen, double deadline,
                           int32_t *colors, cb_error *error) {
    int32_t omega = 0;
    TRY(clique_number(graph, chosen, deadline, &omega, error));
    SCOPED(free_pointer) int64_t *zeros = array_alloc(graph->n, sizeof *zeros);
    if (!zeros)
        return out_of_memory(error);
    cb_graph weightless = *graph;
    weightless.weights = zeros;
    return peel_any((Peeling){UNLIMITED, omega, TIES_BY_ORDER, deadline, error}, &weightless,
                    chosen, colors);
}
