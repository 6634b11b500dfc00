/* msc-general: each colour in turn takes the heavier of two independent sets, both found in
 * polynomial time. One is greedy. The other comes from removing subgraphs that hold no large set,
 * among vertices whose weights lie in one octave. docs/classes.md has the order of the ratio. */
#include <string.h>

#include "core/graph/budget.h"
#include "core/graph/coloring.h"
#include "core/graph/graph.h"
#include "core/task/algorithm.h"
#include "core/util/heap.h"

enum { OCTAVES = 64, WORD_BITS = 64, NONE = -1 };

typedef uint64_t Word;

/* A node of Ramsey's recursion. Its pivot splits its set into neighbours and strangers. */
typedef struct {
    int32_t parent; /* the pivot above, or NONE */
    bool sees_parent;
    int32_t counts[2]; /* of the pivots above: those that it does not see, and those that it sees */
} Branch;

/* The vertices whose weights have one bit length. Its sets are rows of bits, over its members. */
typedef struct {
    int32_t count; /* of those still uncoloured */
    int64_t weight;
    int32_t *members; /* NULL until subgraphs are first removed here */
    int32_t size, words;
    Word *strangers;  /* by member, the others that it does not see */
    Word *alive;      /* what the present removal has left */
    Word *stack;      /* the sets of a recursion */
    Branch *waiting;  /* beside `stack` */
    Branch *branches; /* by pivot */
} Octave;

typedef struct {
    int32_t *items, count;
    int64_t weight;
} Class;

typedef struct {
    const cb_graph *graph;
    int32_t *colors;
    int32_t *rest, rest_count; /* the uncoloured vertices */
    int32_t *degrees;          /* among those */
    Octave octaves[OCTAVES];
    Class greedy, removal;
    /* While a class is extended: which vertices still fit, and how many such each one sees. */
    bool *fits;
    int32_t *rivals;
    Heap heap;
    int32_t *list, *trial; /* scratch */
    Budget budget;
    Pool pool;
} Peeling;

static int32_t bit_length(int64_t number) {
    return number > 0 ? WORD_BITS - __builtin_clzll((uint64_t)number) : 0;
}

/* Greedy */

/* Positive doubles are in the order of their bits. */
static void set_rivals(Peeling *peeling, int32_t v, int32_t rivals) {
    int64_t weight = peeling->graph->weights[v];
    double price = weight > 0 ? (rivals + 1) / (double)weight : INFINITY;
    uint64_t key = 0;
    memcpy(&key, &price, sizeof key);
    peeling->rivals[v] = rivals;
    heap_set(&peeling->heap, v, key);
}

/* Counts the neighbours of v that still fit. If v has just ceased to, each loses a rival. */
static int32_t visit_rivals(Peeling *peeling, int32_t v) {
    Slice neighbors = graph_neighbors(peeling->graph, v);
    int32_t count = 0;
    budget_allows(&peeling->budget, neighbors.count);
    for (int32_t i = 0; i < neighbors.count; i++)
        count += peeling->fits[neighbors.items[i]];
    for (int32_t i = 0; !peeling->fits[v] && i < neighbors.count; i++)
        if (peeling->fits[neighbors.items[i]])
            set_rivals(peeling, neighbors.items[i], peeling->rivals[neighbors.items[i]] - 1);
    return count;
}

/* Makes a class maximal, each time by the vertex with the most weight for what it shuts out. */
static void extend(Peeling *peeling, Class *class) {
    for (int32_t i = 0; i < peeling->rest_count; i++) {
        peeling->fits[peeling->rest[i]] = true;
        set_rivals(peeling, peeling->rest[i], peeling->degrees[peeling->rest[i]]);
    }
    int32_t fitting = peeling->rest_count, dropped = 0;
    for (int32_t taken = 0; fitting > 0 && peeling->budget.status == CB_OK; taken++) {
        while (taken == class->count) {
            int32_t v = heap_pop(&peeling->heap).id;
            if (peeling->fits[v]) {
                class->items[class->count++] = v;
                class->weight += peeling->graph->weights[v];
            }
        }
        Slice neighbors = graph_neighbors(peeling->graph, class->items[taken]);
        peeling->fits[class->items[taken]] = false;
        fitting--;
        for (int32_t i = 0; i < neighbors.count; i++)
            if (peeling->fits[neighbors.items[i]]) {
                peeling->fits[neighbors.items[i]] = false;
                peeling->list[dropped++] = neighbors.items[i];
                fitting--;
            }
        if (taken + 1 < class->count)
            continue;
        /* Start from whichever are fewer, the dropped vertices or the others. */
        for (int32_t i = 0; dropped <= fitting && i < dropped; i++)
            visit_rivals(peeling, peeling->list[i]);
        for (int32_t i = 0; dropped > fitting && i < peeling->rest_count; i++)
            if (peeling->fits[peeling->rest[i]])
                set_rivals(peeling, peeling->rest[i], visit_rivals(peeling, peeling->rest[i]));
        dropped = 0;
    }
    for (; peeling->heap.count > 0; peeling->heap.count--)
        peeling->heap.place[peeling->heap.entries[peeling->heap.count].id] = 0;
}

/* Subgraph removal */

static Word *row(const Octave *octave, Word *rows, int32_t index) {
    return rows + (int64_t)index * octave->words;
}

static bool holds(const Word *set, int32_t member) {
    return set[member / WORD_BITS] >> member % WORD_BITS & 1;
}

static void toggle(Word *set, int32_t member) {
    set[member / WORD_BITS] ^= (Word)1 << member % WORD_BITS;
}

static int32_t first_member(const Octave *octave, const Word *set) {
    for (int32_t w = 0; w < octave->words; w++)
        if (set[w] != 0)
            return w * WORD_BITS + __builtin_ctzll(set[w]);
    return NONE;
}

static void copy_set(const Octave *octave, Word *to, const Word *from) {
    memcpy(to, from, (size_t)octave->words * sizeof *to);
}

static bool build_octave(Peeling *peeling, Octave *octave) {
    const cb_graph *graph = peeling->graph;
    Pool *pool = &peeling->pool;
    int64_t size = octave->count, words = octave->words = octave->count / WORD_BITS + 1;
    octave->members = pool_alloc(pool, size, sizeof *octave->members);
    octave->strangers = pool_alloc(pool, size * words, sizeof(Word));
    octave->alive = pool_alloc(pool, words, sizeof(Word));
    octave->stack = pool_alloc(pool, (size + 1) * words, sizeof(Word));
    octave->waiting = pool_alloc(pool, size + 1, sizeof(Branch));
    octave->branches = pool_alloc(pool, size, sizeof(Branch));
    if (!budget_has_memory(&peeling->budget, !pool->failed))
        return false;
    int32_t *place = peeling->list;
    memset(place, NONE, (size_t)graph->n * sizeof *place);
    for (int32_t i = 0; i < peeling->rest_count; i++)
        if (&peeling->octaves[bit_length(graph->weights[peeling->rest[i]])] == octave) {
            toggle(octave->alive, octave->size);
            place[peeling->rest[i]] = octave->size;
            octave->members[octave->size++] = peeling->rest[i];
        }
    for (int32_t a = 0; a < octave->size && budget_allows(&peeling->budget, size); a++) {
        Word *strangers = row(octave, octave->strangers, a);
        Slice neighbors = graph_neighbors(graph, octave->members[a]);
        copy_set(octave, strangers, octave->alive);
        toggle(strangers, a);
        for (int32_t i = 0; i < neighbors.count; i++)
            if (place[neighbors.items[i]] != NONE)
                toggle(strangers, place[neighbors.items[i]]);
    }
    return peeling->budget.status == CB_OK;
}

static void revive(const Peeling *peeling, Octave *octave) {
    for (int32_t a = 0; a < octave->size; a++)
        if (holds(octave->alive, a) != (peeling->colors[octave->members[a]] == 0))
            toggle(octave->alive, a);
}

/* Keeps the first `count` members in `trial` if they are the heaviest so far. */
static void offer_trial(Peeling *peeling, const Octave *octave, int32_t count) {
    int64_t weight = 0;
    for (int32_t i = 0; i < count; i++)
        weight += peeling->graph->weights[octave->members[peeling->trial[i]]];
    if (weight <= peeling->removal.weight)
        return;
    peeling->removal = (Class){peeling->removal.items, count, weight};
    for (int32_t i = 0; i < count; i++)
        peeling->removal.items[i] = octave->members[peeling->trial[i]];
}

/* Finds the pivots that end the largest independent set and the largest clique of the recursion. */
static void ramsey(Octave *octave, int32_t tips[2]) {
    copy_set(octave, octave->stack, octave->alive);
    octave->waiting[0] = (Branch){NONE};
    for (int32_t top = 0; top >= 0;) {
        Word *set = row(octave, octave->stack, top);
        int32_t pivot = first_member(octave, set);
        if (pivot == NONE) {
            top--;
            continue;
        }
        Branch branch = octave->branches[pivot] = octave->waiting[top];
        for (int sees = 0; sees < 2; sees++) {
            if (branch.parent == NONE ||
                branch.counts[sees] > octave->branches[tips[sees]].counts[sees])
                tips[sees] = pivot;
            octave->waiting[top + !sees] =
                (Branch){pivot, sees, {branch.counts[0] + !sees, branch.counts[1] + sees}};
        }
        Word *apart = row(octave, octave->stack, ++top);
        const Word *strangers = row(octave, octave->strangers, pivot);
        toggle(set, pivot);
        for (int32_t w = 0, words = octave->words; w < words; w++) {
            apart[w] = set[w] & strangers[w];
            set[w] ^= apart[w];
        }
    }
}

/* Lists the tip and the pivots above it that it sees, or those that it does not see. */
static int32_t list_pivots(const Octave *octave, int32_t tip, bool sees, int32_t *list) {
    int32_t count = 0;
    list[count++] = tip;
    for (const Branch *at = &octave->branches[tip]; at->parent != NONE;
         at = &octave->branches[at->parent])
        if (at->sees_parent == sees)
            list[count++] = at->parent;
    return count;
}

/* After Boppana and Halldórsson (1992). A clique costs an independent set at most one vertex. */
static void remove_cliques(Peeling *peeling, Octave *octave) {
    revive(peeling, octave);
    for (int32_t left = octave->count;
         left > 0 && budget_allows(&peeling->budget, (int64_t)left * octave->words);) {
        int32_t tips[2] = {0};
        ramsey(octave, tips);
        offer_trial(peeling, octave, list_pivots(octave, tips[0], false, peeling->trial));
        for (int32_t i = list_pivots(octave, tips[1], true, peeling->list); i-- > 0; left--)
            toggle(octave->alive, peeling->list[i]);
    }
}

/* Seeks `count` independent members of `part` in `set`, with at least `least` common strangers in
 * it. Those strangers are then in the row `count` after `set`. */
static bool choose_apart(Peeling *peeling, const Octave *octave, Word *set, Slice part,
                         int32_t count, int32_t least, int32_t *chosen) {
    Word *common = row(octave, set, 1);
    for (int32_t i = 0; count > 0 && i < part.count; i++) {
        if (!holds(set, part.items[i]) || !budget_allows(&peeling->budget, octave->words))
            continue;
        const Word *strangers = row(octave, octave->strangers, *chosen = part.items[i]);
        int32_t size = 0;
        for (int32_t w = 0; w < octave->words; w++) {
            common[w] = set[w] & strangers[w];
            size += common[w] ? __builtin_popcountll(common[w]) : 0;
        }
        Slice later = {part.items + i + 1, part.count - i - 1};
        if (size >= least &&
            choose_apart(peeling, octave, common, later, count - 1, least, chosen + 1))
            return true;
    }
    return count == 0;
}

/* After Feige (2004), for a graph with an independent set of one vertex in k. Each step takes t of
 * the candidates, which shrink to their common strangers. If no part has t that leave enough, the
 * candidates hold no set of one in 2k, and are removed. */
static void remove_poor_subgraphs(Peeling *peeling, Octave *octave, int32_t k, int32_t t) {
    Word *candidates = octave->stack;
    revive(peeling, octave);
    copy_set(octave, candidates, octave->alive);
    for (int32_t taken = 0, width = 2 * k * t; budget_allows(&peeling->budget, octave->size);) {
        int32_t size = 0;
        for (int32_t a = 0; a < octave->size; a++)
            if (holds(candidates, a))
                peeling->list[size++] = a;
        if (size < 3 * width)
            return;
        bool found = false;
        for (int32_t at = 0; !found && at + width <= size; at += width) {
            Slice part = {peeling->list + at, at + 2 * width <= size ? width : size - at};
            found = choose_apart(peeling, octave, candidates, part, t, size / (2 * k) - t,
                                 peeling->trial + taken);
        }
        for (int32_t i = 0; !found && i < size; i++)
            toggle(octave->alive, peeling->list[i]);
        copy_set(octave, candidates, found ? row(octave, candidates, t) : octave->alive);
        taken = found ? taken + t : 0;
        offer_trial(peeling, octave, taken);
    }
}

/* Whether a candidate is as heavy as that many average vertices of the octave, or as all. */
static bool has_as_much(const Peeling *peeling, const Octave *octave, int32_t vertices) {
    double weight = fmin(1, (double)vertices / octave->count) * (double)octave->weight;
    return (double)peeling->greedy.weight >= weight || (double)peeling->removal.weight >= weight;
}

/* Each method is skipped if a candidate has what the analysis asks of that method. */
static void search_octave(Peeling *peeling, Octave *octave) {
    int32_t log = bit_length(octave->count), log_log = bit_length(log);
    if (log_log == 0)
        return;
    int32_t t = (log + log_log - 1) / log_log;
    if (has_as_much(peeling, octave, t * t * log) ||
        (!octave->members && !build_octave(peeling, octave)))
        return;
    remove_cliques(peeling, octave);
    for (int32_t k = 2; k <= 2 * log * log * log && 6 * k * t <= octave->count; k *= 2) {
        int32_t steps = 1 + bit_length(octave->count / (6 * k * t)) / bit_length(3 * k);
        if (!has_as_much(peeling, octave, t * steps))
            remove_poor_subgraphs(peeling, octave, k, t);
    }
}

static const Class *choose_class(Peeling *peeling) {
    peeling->greedy = (Class){peeling->greedy.items};
    peeling->removal = (Class){peeling->removal.items};
    extend(peeling, &peeling->greedy);
    for (int i = 1; i < OCTAVES; i++)
        search_octave(peeling, &peeling->octaves[i]);
    if (peeling->removal.count > 0)
        extend(peeling, &peeling->removal);
    return peeling->removal.weight > peeling->greedy.weight ? &peeling->removal : &peeling->greedy;
}

/* Adds v to the counts of what is uncoloured, or with a `change` of -1 takes it off. */
static void count_vertex(Peeling *peeling, int32_t v, int change) {
    Octave *octave = &peeling->octaves[bit_length(peeling->graph->weights[v])];
    Slice neighbors = graph_neighbors(peeling->graph, v);
    octave->count += change;
    octave->weight += change * peeling->graph->weights[v];
    for (int32_t i = 0; i < neighbors.count; i++)
        peeling->degrees[neighbors.items[i]] += change;
}

static void peeling_free(Peeling *peeling) {
    pool_free(&peeling->pool);
}

static cb_status msc_general(Task *task, cb_result *result) {
    int32_t n = task->graph->n;
    SCOPED(peeling_free)
    Peeling peeling = {task->graph, result->colors, .budget = {task->deadline, task->error}};
    int32_t **arrays[] = {&peeling.rest,         &peeling.degrees, &peeling.rivals,
                          &peeling.list,         &peeling.trial,   &peeling.greedy.items,
                          &peeling.removal.items};
    for (size_t i = 0; i < COUNT_OF(arrays); i++)
        *arrays[i] = pool_alloc(&peeling.pool, n, sizeof(int32_t));
    peeling.fits = pool_alloc(&peeling.pool, n, sizeof *peeling.fits);
    peeling.heap = heap_create(n, &peeling.pool);
    if (peeling.pool.failed)
        return out_of_memory(task->error);
    for (int32_t v = 0; v < n; v++) {
        peeling.rest[peeling.rest_count++] = v;
        count_vertex(&peeling, v, 1);
    }
    for (int32_t color = 1;
         peeling.rest_count > 0 && budget_allows(&peeling.budget, peeling.rest_count); color++) {
        const Class *class = choose_class(&peeling);
        for (int32_t i = 0; i < class->count; i++) {
            result->colors[class->items[i]] = color;
            count_vertex(&peeling, class->items[i], -1);
        }
        int32_t kept = 0;
        for (int32_t i = 0; i < peeling.rest_count; i++)
            if (result->colors[peeling.rest[i]] == 0)
                peeling.rest[kept++] = peeling.rest[i];
        peeling.rest_count = kept;
    }
    TRY(peeling.budget.status);
    return color_sort_classes(task->graph->weights, n, result->colors, task->error);
}

const cb_algorithm MSC_GENERAL = {
    .name = "msc-general",
    .title = "Subgraph removal",
    .summary = "peel independent sets found by subgraph removal, in polynomial time on any graph",
    .description = "gives each colour in turn to an independent set that it finds in polynomial "
                   "time, greedily or by removing subgraphs",
    .problem = CB_MSC,
    .graph_class = "any",
    .params = PARAMS(&PARAM_POLISH),
    .run_on_any_graph = msc_general,
};
