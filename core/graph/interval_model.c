/* Orders the maximal cliques by partition refinement, so that those of each vertex are consecutive.
 * A vertex whose cliques lie in several cells is a pivot: its cliques must move towards each other.
 * When no pivot is left, the vertices of a cell form a module, and the clique that a lexicographic
 * breadth-first search reaches last may be put at one end of the cell. */
#include "core/graph/interval_model.h"

#include <string.h>

#include "core/graph/graph.h"
#include "core/util/invariant.h"
#include "core/util/memory.h"
#include "core/util/monitor.h"

/* A row of the items 0..n-1, cut into cells that only ever split */

typedef enum { TO_FRONT, TO_BACK } Side;

typedef struct {
    int32_t begin, end; /* its items are row[begin .. end) */
    int32_t pulled;     /* how many were pulled to one side since its last split */
} Cell;

typedef struct {
    int32_t *row;
    int32_t *place, *cell_of; /* by item */
    Cell *cells;
    int32_t cell_count;
} Refinement;

/* One cell of all the items. The arrays belong to `pool`; test it before use. */
static Refinement refinement_create(int32_t n, Pool *pool) {
    Refinement refinement = {.row = pool_alloc(pool, n, sizeof(int32_t)),
                             .place = pool_alloc(pool, n, sizeof(int32_t)),
                             .cell_of = pool_alloc(pool, n, sizeof(int32_t)),
                             .cells = pool_alloc(pool, (int64_t)n + 1, sizeof(Cell)),
                             .cell_count = 1};
    if (pool->failed)
        return refinement;
    for (int32_t item = 0; item < n; item++)
        refinement.row[item] = refinement.place[item] = item;
    refinement.cells[0].end = n;
    return refinement;
}

/* Moves an item to one side of its cell, next to those pulled before. O(1). */
static void refinement_pull(Refinement *refinement, int32_t item, Side side) {
    Cell *cell = &refinement->cells[refinement->cell_of[item]];
    assert(cell->pulled < cell->end - cell->begin);
    int32_t to = side == TO_FRONT ? cell->begin + cell->pulled : cell->end - 1 - cell->pulled;
    int32_t displaced = refinement->row[to], from = refinement->place[item];
    refinement->row[from] = displaced;
    refinement->place[displaced] = from;
    refinement->row[to] = item;
    refinement->place[item] = to;
    cell->pulled++;
}

/* Makes the pulled items a new cell, the last by number; false if they are none or all. Linear in
 * those items. */
static bool refinement_split(Refinement *refinement, int32_t index, Side side) {
    Cell *cell = &refinement->cells[index];
    int32_t pulled = cell->pulled;
    cell->pulled = 0;
    if (pulled == 0 || pulled == cell->end - cell->begin)
        return false;
    Cell part = *cell;
    if (side == TO_FRONT)
        cell->begin = part.end = cell->begin + pulled;
    else
        cell->end = part.begin = cell->end - pulled;
    for (int32_t i = part.begin; i < part.end; i++)
        refinement->cell_of[refinement->row[i]] = refinement->cell_count;
    refinement->cells[refinement->cell_count++] = part;
    return true;
}

/* Arranging the cliques */

/* A graph counts as narrow up to this mean size of a bag. */
enum { NARROW_BAG = 16 };

/* A sample is this part of the graph, so it costs little beside the whole. A random graph that is
 * no interval graph shows that within far fewer than MAX_SAMPLE vertices. */
enum { SAMPLE_DIVISOR = 4, MAX_SAMPLE = 1024 };

typedef struct {
    Sets cliques, cliques_of;
    Refinement line; /* of the cliques */
    int32_t *pivots; /* vertices that lie in several cells and are still to be made consecutive */
    int32_t pivot_count;
    bool *was_pivot;
    int32_t *occurrences; /* by vertex; 0 between splits */
    int64_t work;
    bool aborted;      /* by the monitor */
    Refinement search; /* of the cliques, in the end in the order of the search */
} Arrangement;

static void count_work(Arrangement *arrangement, int32_t work) {
    arrangement->aborted = arrangement->aborted || monitor_aborts_after(&arrangement->work, work);
}

/* Lexicographic breadth-first search (Rose, Tarjan and Lueker 1976), a clique at a time. Each
 * vertex that it meets for the first time moves the cliques that hold it ahead of their equals. */
static void search_lexicographically(Arrangement *arrangement, bool *met) {
    Refinement *queue = &arrangement->search;
    for (int32_t done = 0; done < arrangement->cliques.count; done++) {
        Slice clique = sets_at(&arrangement->cliques, queue->row[done]);
        queue->cells[queue->cell_of[queue->row[done]]].begin++;
        for (int32_t member = 0; member < clique.count && !arrangement->aborted; member++) {
            if (met[clique.items[member]])
                continue;
            met[clique.items[member]] = true;
            Slice own = sets_at(&arrangement->cliques_of, clique.items[member]);
            for (int32_t i = 0; i < own.count; i++)
                if (queue->place[own.items[i]] > done)
                    refinement_pull(queue, own.items[i], TO_FRONT);
            for (int32_t i = 0; i < own.count; i++)
                refinement_split(queue, queue->cell_of[own.items[i]], TO_FRONT);
            count_work(arrangement, own.count);
        }
    }
}

static Slice clique_at(const Arrangement *arrangement, int32_t place) {
    return sets_at(&arrangement->cliques, arrangement->line.row[place]);
}

/* Queues the vertices of the cell that have a clique outside it. */
static void queue_pivots(Arrangement *arrangement, Cell cell) {
    for (int32_t place = cell.begin; place < cell.end; place++) {
        Slice clique = clique_at(arrangement, place);
        for (int32_t i = 0; i < clique.count; i++)
            arrangement->occurrences[clique.items[i]]++;
    }
    for (int32_t place = cell.begin; place < cell.end; place++) {
        Slice clique = clique_at(arrangement, place);
        for (int32_t i = 0; i < clique.count; i++) {
            int32_t v = clique.items[i], inside = arrangement->occurrences[v];
            arrangement->occurrences[v] = 0;
            if (inside == 0 || arrangement->was_pivot[v] ||
                inside == sets_at(&arrangement->cliques_of, v).count)
                continue;
            arrangement->was_pivot[v] = true;
            arrangement->pivots[arrangement->pivot_count++] = v;
        }
    }
}

/* A new pivot lies in both parts, so it is enough to look in the smaller. */
static void split_cell(Arrangement *arrangement, int32_t index, Side side) {
    Refinement *line = &arrangement->line;
    if (!refinement_split(line, index, side))
        return;
    Cell a = line->cells[index], b = line->cells[line->cell_count - 1];
    queue_pivots(arrangement, a.end - a.begin < b.end - b.begin ? a : b);
}

/* The least stretch of places that holds these cliques. */
static Stretch hull_of(const Arrangement *arrangement, Slice cliques) {
    Stretch hull = {arrangement->cliques.count, 0};
    for (int32_t i = 0; i < cliques.count; i++) {
        int32_t place = arrangement->line.place[cliques.items[i]];
        hull.begin = place < hull.begin ? place : hull.begin;
        hull.end = place >= hull.end ? place + 1 : hull.end;
    }
    return hull;
}

/* Pulls the pivot's cliques inwards in its first and last cell. */
static void refine_by_pivot(Arrangement *arrangement, int32_t pivot) {
    Refinement *line = &arrangement->line;
    Slice own = sets_at(&arrangement->cliques_of, pivot);
    Stretch hull = hull_of(arrangement, own);
    int32_t first = line->cell_of[line->row[hull.begin]];
    int32_t last = line->cell_of[line->row[hull.end - 1]];
    for (int32_t i = 0; i < own.count; i++) {
        if (line->cell_of[own.items[i]] == first)
            refinement_pull(line, own.items[i], TO_BACK);
        else if (line->cell_of[own.items[i]] == last)
            refinement_pull(line, own.items[i], TO_FRONT);
    }
    split_cell(arrangement, first, TO_BACK);
    split_cell(arrangement, last, TO_FRONT);
    count_work(arrangement, own.count);
}

/* All later cliques already stand alone, so each is the last of its cell when its turn comes. */
static void arrange(Arrangement *arrangement) {
    for (int32_t turn = arrangement->cliques.count - 1; turn >= 0 && !arrangement->aborted;
         turn--) {
        int32_t clique = arrangement->search.row[turn];
        refinement_pull(&arrangement->line, clique, TO_BACK);
        split_cell(arrangement, arrangement->line.cell_of[clique], TO_BACK);
        while (arrangement->pivot_count > 0 && !arrangement->aborted)
            refine_by_pivot(arrangement, arrangement->pivots[--arrangement->pivot_count]);
    }
}

/* If the cliques of every vertex are consecutive, that proves the model. */
static void read_model(const Arrangement *arrangement, int32_t n, IntervalModel *model) {
    model->found = true;
    for (int32_t v = 0; v < n; v++) {
        Slice own = sets_at(&arrangement->cliques_of, v);
        Stretch hull = own.count > 0 ? hull_of(arrangement, own) : (Stretch){0, 0};
        model->line.stretches[v] = hull;
        model->off_line[v] = hull.end - hull.begin > own.count;
        model->found = model->found && !model->off_line[v];
    }
}

/* Spreads the marks over their components. `link` has room for n. */
static void mark_components(const Sets *cliques, int32_t n, int32_t *link, bool *marked) {
    partition_init(link, n);
    for (int32_t c = 0; c < cliques->count; c++) {
        Slice clique = sets_at(cliques, c);
        for (int32_t i = 1; i < clique.count; i++)
            if (link[clique.items[i]] != link[clique.items[0]])
                partition_join(link, clique.items[0], clique.items[i]);
    }
    for (int32_t v = 0; v < n; v++)
        if (marked[v])
            marked[partition_find(link, v)] = true;
    for (int32_t v = 0; v < n; v++)
        marked[v] = marked[partition_find(link, v)];
}

cb_status interval_model_find_above(const OrderedGraph *graph, int32_t size, IntervalModel *model,
                                    cb_error *error) {
    SCOPED(pool_free) Pool pool = {0};
    SCOPED(sets_free) Sets cliques = ordered_cliques_above(graph, size);
    SCOPED(sets_free) Sets cliques_of = sets_transpose(&cliques, graph->n);
    Arrangement arrangement = {.cliques = cliques,
                               .cliques_of = cliques_of,
                               .line = refinement_create(cliques.count, &pool),
                               .pivots = pool_alloc(&pool, graph->n, sizeof(int32_t)),
                               .was_pivot = pool_alloc(&pool, graph->n, sizeof(bool)),
                               .occurrences = pool_alloc(&pool, graph->n, sizeof(int32_t)),
                               .search = refinement_create(cliques.count, &pool)};
    bool *met = pool_alloc(&pool, graph->n, sizeof *met);
    *model = (IntervalModel){.line.points = cliques.count};
    model->line.stretches = pool_alloc(&model->pool, graph->n, sizeof(Stretch));
    model->off_line = pool_alloc(&model->pool, graph->n, sizeof *model->off_line);
    if (pool.failed || model->pool.failed || cliques.failed || cliques_of.failed)
        return out_of_memory(error);
    search_lexicographically(&arrangement, met);
    arrange(&arrangement);
    if (arrangement.aborted)
        return out_of_memory(error);
    read_model(&arrangement, graph->n, model);
    if (!model->found)
        mark_components(&cliques, graph->n, arrangement.pivots, model->off_line);
    return CB_OK;
}

cb_status interval_model_find(const OrderedGraph *graph, IntervalModel *model, cb_error *error) {
    return interval_model_find_above(graph, 0, model, error);
}

/* The first vertices of the order induce a subgraph, which needs no copy. */
bool interval_model_is_worth_seeking(const OrderedGraph *graph) {
    if (graph->first[graph->n] > (int64_t)NARROW_BAG * graph->n)
        return true;
    OrderedGraph sample = *graph;
    sample.n = graph->n / SAMPLE_DIVISOR < MAX_SAMPLE ? graph->n / SAMPLE_DIVISOR : MAX_SAMPLE;
    SCOPED(interval_model_free) IntervalModel model = {0};
    return interval_model_find(&sample, &model, NULL) == CB_OK && model.found;
}

cb_status interval_model_attach(OrderedGraph *graph, cb_error *error) {
    if (graph->line.stretches || !interval_model_is_worth_seeking(graph))
        return CB_OK;
    SCOPED(interval_model_free) IntervalModel model = {0};
    TRY(interval_model_find(graph, &model, error));
    if (!model.found)
        return CB_OK;
    Stretch *stretches = pool_alloc(&graph->pool, graph->n, sizeof *stretches);
    if (!stretches)
        return out_of_memory(error);
    memcpy(stretches, model.line.stretches, (size_t)graph->n * sizeof *stretches);
    graph->line = (IntervalLine){model.line.points, stretches};
    return CB_OK;
}

void interval_model_free(IntervalModel *model) {
    pool_free(&model->pool);
}
