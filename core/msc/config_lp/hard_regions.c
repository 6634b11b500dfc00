/* A region adds the row "its z add up to at least 1", and for each vertex the row "y[v,k] plus the
 * z of the sets that lack v is at most 1". The duals theta of those rows are the weights with which
 * an exact MkCS finds the next set. */
#include "core/msc/config_lp/hard_regions.h"

#include <stdlib.h>
#include <string.h>

#include "core/graph/graph.h"
#include "core/mkcs/oracle.h"
#include "core/mkcs/packing.h"

/* Where y is 1, its dual could as well rest on its bound or on a later level. Losing the vertex
 * would then seem free, and most new sets would be useless. So at first the rows of level k are
 * tighter by this much over k, which draws the duals to them. */
static const double TIGHTENING = 1e-5;

/* The duals are rounded to whole numbers that add up to about this. The error is then far below
 * the LP's tolerance, and the sums are exact in a double. */
static const double THETA_TOTAL = 0x1p44;

/* A set is added if it gains this share of all theta. */
static const double LEAST_GAIN = 1e-11;

typedef struct {
    int32_t k;
    OrderedGraph graph; /* its weights are the latest theta */
    int64_t limit;      /* no k-colourable set has more of that */
    Model packing;
    Sets lacks;   /* by set, the vertices that it does not have */
    Ints columns; /* by set */
    int32_t first_row;
} Region;

typedef struct {
    LevelModel *levels;
    SetPool *pool;
    Task *task;
    Region *regions;
    size_t count, capacity;
    Model model;
    int32_t column_count;
    int32_t *link, *colors; /* scratch, by vertex */
    bool *chosen;
} Master;

void set_pool_free(SetPool *pool) {
    sets_free(&pool->members);
    ints_free(&pool->levels);
}

static bool region_has_last_set_twice(const Region *region) {
    assert(region->lacks.first);
    Slice last = sets_at(&region->lacks, region->lacks.count - 1);
    for (int32_t set = 0; set + 1 < region->lacks.count; set++) {
        Slice other = sets_at(&region->lacks, set);
        if (other.count == last.count &&
            memcmp(other.items, last.items, (size_t)last.count * sizeof *last.items) == 0)
            return true;
    }
    return false;
}

/* Makes the chosen set maximal, and gives it a column. */
static cb_status add_set(Master *master, Region *region) {
    cb_status status = packing_fill(&region->packing, master->chosen, master->task->error);
    for (int32_t v = 0; v < region->graph.n; v++)
        if (!master->chosen[v])
            sets_push(&region->lacks, v);
    sets_close(&region->lacks);
    ints_push(&region->columns, master->column_count++);
    return region->lacks.failed || region->columns.failed ? out_of_memory(master->task->error)
                                                          : status;
}

/* Any one set makes the model feasible. Regions only grow, so a set of the pool lies in the region
 * of its first vertex. */
static cb_status add_known_sets(Master *master, Region *region, int32_t root) {
    const OrderedGraph *graph = &region->graph;
    memset(master->chosen, 0, (size_t)graph->n * sizeof *master->chosen);
    cb_status status = add_set(master, region);
    for (int32_t set = 0; status == CB_OK && set < master->pool->members.count; set++) {
        Slice members = sets_at(&master->pool->members, set);
        if (master->pool->levels.items[set] != region->k || !members.items ||
            master->link[members.items[0]] != root)
            continue;
        for (int32_t v = 0, i = 0; v < graph->n; v++) {
            master->chosen[v] = i < members.count && members.items[i] == graph->origin[v];
            i += master->chosen[v];
        }
        status = add_set(master, region);
    }
    return status;
}

static cb_status add_region(Master *master, int32_t k, int32_t root) {
    const OrderedGraph *whole = master->levels->problem->graph;
    cb_error *error = master->task->error;
    if (!array_reserve(&master->regions, &master->capacity, master->count + 1, sizeof(Region)))
        return out_of_memory(error);
    Region *region = &master->regions[master->count++];
    *region = (Region){k};
    for (int32_t v = 0; v < whole->n; v++)
        master->chosen[v] = master->link[v] == root;
    cb_status status = ordered_induce(whole, master->chosen, &region->graph, error);
    if (status != CB_OK)
        return status;
    Sets cliques = ordered_cliques_above(&region->graph, k);
    region->packing = packing_model(region->graph.weights, region->graph.n, 1, &cliques, k);
    sets_free(&cliques);
    return region->packing.failed ? out_of_memory(error) : add_known_sets(master, region, root);
}

/* Sets `link` to the least vertex of each vertex's region on level k, or -1. */
static void label_regions(Master *master, int32_t k) {
    const LevelProblem *problem = master->levels->problem;
    int32_t n = problem->graph->n, *link = master->link, *inside = master->colors;
    memset(master->chosen, 0, (size_t)n * sizeof *master->chosen);
    memset(inside, 0, (size_t)n * sizeof *inside);
    for (int32_t cut = 0; cut < model_row_count(&problem->cuts); cut++) {
        Slice members = sets_at(&problem->cuts.entries, cut);
        for (int32_t i = 0; problem->cut_levels.items[cut] == k && i < members.count; i++)
            master->chosen[members.items[i]] = true;
    }
    partition_init(link, n);
    for (int32_t c = 0; c < problem->cliques.count; c++) {
        Slice clique = sets_at(&problem->cliques, c);
        bool meets = clique.count > k && clique_meets(clique, master->chosen);
        for (int32_t i = 0; meets && i < clique.count; i++) {
            partition_join(link, clique.items[0], clique.items[i]);
            inside[clique.items[i]] = true;
        }
    }
    for (int32_t v = 0; v < n; v++)
        link[v] = inside[v] ? partition_find(link, v) : -1;
}

/* Gives each vertex of a region a column of its own on that level. */
static cb_status widen_palettes(Master *master) {
    int32_t n = master->levels->problem->graph->n;
    Sets by_color = {0};
    memset(master->link, 0, (size_t)n * sizeof *master->link);
    for (int32_t color = 0; master->count > 0 && color <= master->regions[master->count - 1].k + 1;
         color++) {
        for (size_t r = 0; r < master->count; r++) {
            const Region *region = &master->regions[r];
            for (int32_t v = 0;
                 (region->k == color || region->k + 1 == color) && v < region->graph.n; v++)
                if (master->link[region->graph.origin[v]] != color) {
                    master->link[region->graph.origin[v]] = color;
                    sets_push(&by_color, region->graph.origin[v]);
                }
        }
        sets_close(&by_color);
    }
    Sets colors = by_color.failed ? (Sets){.failed = true} : sets_transpose(&by_color, n);
    cb_status status =
        level_model_widen(master->levels, &colors, master->task->deadline, master->task->error);
    sets_free(&colors);
    sets_free(&by_color);
    return status;
}

static void add_rows(Model *model, const LevelModel *levels, Region *region, double tightening) {
    int32_t base = levels->model.column_count;
    Sets lacking = sets_transpose(&region->lacks, region->graph.n);
    model->failed |= lacking.failed;
    region->first_row = model_row_count(model);
    for (int32_t v = 0; v < region->graph.n && !model->failed; v++) {
        model_push(model, level_column(levels, region->graph.origin[v], region->k), 1);
        Slice sets = sets_at(&lacking, v);
        for (int32_t i = 0; i < sets.count; i++)
            model_push(model, base + region->columns.items[sets.items[i]], 1);
        model_close_row(model, -INFINITY, 1 - tightening / region->k);
    }
    for (size_t set = 0; set < region->columns.count; set++)
        model_push(model, base + region->columns.items[set], 1);
    model_close_row(model, 1 - tightening / region->k, INFINITY);
    sets_free(&lacking);
}

/* Builds the model with all the sets, and solves it from the last one's basis. */
static cb_status solve_master(Master *master, double tightening) {
    Model model = model_copy(&master->levels->model), *last = &master->model;
    for (int32_t set = 0; set < master->column_count; set++)
        model_add_column(&model, 0);
    for (size_t r = 0; r < master->count; r++)
        add_rows(&model, master->levels, &master->regions[r], tightening);
    for (int32_t j = 0; j < last->column_count && !model.failed; j++)
        model.columns[j].basis = last->columns[j].basis;
    for (int32_t r = 0; r < model_row_count(last) && !model.failed; r++) {
        model.rows[r].basis = last->rows[r].basis;
        model.rows[r].dual = last->rows[r].dual;
    }
    for (int32_t j = master->levels->model.column_count; j < model.column_count; j++)
        model.columns[j].upper = 2; /* never reached, so the rows carry all the duals */
    model_free(last);
    *last = model;
    return lp_simplex(last, master->task->deadline, NULL, master->task->error);
}

/* Sets the region's weights to theta, scaled. Returns the weight that a set must exceed. */
static double read_duals(const Master *master, Region *region) {
    const LpRow *rows = master->model.rows + region->first_row;
    double total = 0;
    for (int32_t v = 0; v < region->graph.n; v++)
        total += fmax(0, -rows[v].dual);
    double scale = total > 0 ? ldexp(THETA_TOTAL, -ilogb(total) - 1) : 0;
    for (int32_t v = 0; v < region->graph.n; v++) {
        region->graph.weights[v] = llround(fmax(0, -rows[v].dual) * scale);
        region->packing.columns[v].value =
            master->model.columns[level_column(master->levels, region->graph.origin[v], region->k)]
                .value;
    }
    return (total * (1 + LEAST_GAIN) - rows[region->graph.n].dual) * scale;
}

static cb_status price_region(Master *master, Region *region, bool *added) {
    double needed = read_duals(master, region);
    Oracle exact = oracle_exact();
    cb_status status = oracle_solve(&exact, master->task, &region->graph, region->k, master->colors,
                                    &region->limit);
    if (status != CB_OK || (double)region->limit <= needed)
        return status;
    for (int32_t v = 0; v < region->graph.n; v++)
        master->chosen[v] = master->colors[v] > 0;
    status = add_set(master, region);
    if (status != CB_OK || region_has_last_set_twice(region)) /* the gain was rounding */
        return status;
    *added = true;
    for (int32_t v = 0; v < region->graph.n; v++)
        if (master->chosen[v])
            sets_push(&master->pool->members, region->graph.origin[v]);
    sets_close(&master->pool->members);
    ints_push(&master->pool->levels, region->k);
    return master->pool->members.failed || master->pool->levels.failed
               ? out_of_memory(master->task->error)
               : CB_OK;
}

static cb_status generate_sets(Master *master, double tightening) {
    cb_status status = CB_OK;
    for (bool added = true; status == CB_OK && added;) {
        added = false;
        status = solve_master(master, tightening);
        for (size_t r = 0; status == CB_OK && r < master->count; r++)
            status = price_region(master, &master->regions[r], &added);
    }
    return status;
}

static cb_status solve(Master *master, const bool *hard) {
    LevelModel *levels = master->levels;
    cb_status status = CB_OK;
    for (int32_t k = 1; k < levels->problem->graph->omega; k++) {
        if (hard[k])
            label_regions(master, k);
        for (int32_t v = 0; hard[k] && status == CB_OK && v < levels->problem->graph->n; v++)
            if (master->link[v] == v)
                status = add_region(master, k, v);
    }
    if (status == CB_OK)
        status = widen_palettes(master);
    if (status == CB_OK)
        status = generate_sets(master, TIGHTENING);
    if (status == CB_OK)
        status = generate_sets(master, 0);
    for (int32_t j = 0; status == CB_OK && j < levels->model.column_count; j++)
        levels->model.columns[j].value = master->model.columns[j].value;
    for (size_t r = 0; status == CB_OK && r < master->count; r++) {
        const Region *region = &master->regions[r];
        level_model_add_cut(levels, region->k, &region->graph, region->graph.weights,
                            region->limit);
    }
    return status == CB_OK && levels->model.failed ? out_of_memory(master->task->error) : status;
}

cb_status hard_regions_solve(LevelModel *levels, const bool *hard, SetPool *pool, Task *task) {
    int32_t n = levels->problem->graph->n;
    Pool scratch = {0};
    Master master = {levels, pool, task};
    master.link = pool_alloc(&scratch, n, sizeof *master.link);
    master.colors = pool_alloc(&scratch, n, sizeof *master.colors);
    master.chosen = pool_alloc(&scratch, n, sizeof *master.chosen);
    cb_status status = scratch.failed ? out_of_memory(task->error) : solve(&master, hard);
    for (size_t r = 0; r < master.count; r++) {
        ordered_free(&master.regions[r].graph);
        model_free(&master.regions[r].packing);
        sets_free(&master.regions[r].lacks);
        ints_free(&master.regions[r].columns);
    }
    free(master.regions);
    model_free(&master.model);
    pool_free(&scratch);
    return status;
}
