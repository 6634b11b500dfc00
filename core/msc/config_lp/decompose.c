/* A clique is contested if it has a fractional vertex
 * and more than k vertices with y > 0; any other clique fits into every set. Contested cliques that
 * share vertices form a region, and the regions are covered independently. */
#include "core/msc/config_lp/decompose.h"

#include <stdlib.h>

#include "core/graph/graph.h"
#include "core/msc/config_lp/cover.h"

typedef struct {
    LevelModel *levels;
    int32_t k;
    const Oracle *oracle;
    Task *task;
    Level *level;
    bool on_face;
    int32_t *region;    /* by vertex */
    int32_t *region_of; /* by clique; -1 if it is not contested */
    bool *claimed;      /* by vertex: some region covers it */
    bool *mask;
    double *y; /* by vertex of the current region */
} Decomposer;

static double value_of(const Decomposer *decomposer, int32_t v) {
    return level_value(decomposer->levels, v, decomposer->k);
}

/* If the clique is contested, puts its vertices with y > 0 that are not held into one region, and
 * returns one of them. Otherwise -1. */
static int32_t join_if_contested(Decomposer *decomposer, Slice clique) {
    int32_t support = 0, fractional = -1;
    for (int32_t i = 0; clique.count > decomposer->k && i < clique.count; i++) {
        double y = value_of(decomposer, clique.items[i]);
        support += y > 0;
        fractional = y > 0 && y < 1 ? clique.items[i] : fractional;
    }
    if (fractional < 0 || support <= decomposer->k)
        return -1;
    for (int32_t i = 0; i < clique.count; i++) {
        double y = value_of(decomposer, clique.items[i]);
        if (y > 0 && (y < 1 || !decomposer->on_face)) {
            partition_join(decomposer->region, fractional, clique.items[i]);
            decomposer->claimed[clique.items[i]] = true;
        }
    }
    return fractional;
}

void level_close_part(Level *level, double share) {
    if (array_reserve(&level->shares, &level->share_capacity, (size_t)level->parts.count + 1,
                      sizeof share))
        level->shares[level->parts.count] = share;
    else
        level->parts.failed = true;
    sets_close(&level->parts);
}

void level_close_group(Level *level) {
    ints_push(&level->group_ends, level->parts.count);
    level->parts.failed |= level->group_ends.failed;
}

static void add_group(Decomposer *decomposer, const OrderedGraph *region, const Cover *cover) {
    Level *level = decomposer->level;
    double total = 0;
    for (int32_t set = 0; set < model_row_count(&cover->sets); set++)
        total += cover_mass(cover, set);
    for (int32_t set = 0; set < model_row_count(&cover->sets); set++) {
        if (cover_mass(cover, set) == 0)
            continue;
        Slice members = sets_at(&cover->sets.entries, set);
        for (int32_t i = 0; i < members.count; i++)
            sets_push(&level->parts, region->origin[members.items[i]]);
        level_close_part(level, cover_mass(cover, set) / total);
    }
    level_close_group(level);
    level->mass = fmin(fmax(level->mass, total), 1 / decomposer->oracle->rho);
}

static void set_mask(Decomposer *decomposer, Slice cliques, bool on) {
    for (int32_t c = 0; c < cliques.count; c++) {
        Slice clique = sets_at(&decomposer->levels->problem->cliques, cliques.items[c]);
        for (int32_t i = 0; i < clique.count; i++)
            decomposer->mask[clique.items[i]] = on && value_of(decomposer, clique.items[i]) > 0;
    }
}

static cb_status cover_region(Decomposer *decomposer, Slice cliques) {
    SCOPED(ordered_free) OrderedGraph region = {0};
    SCOPED(cover_free) Cover cover = {0};
    set_mask(decomposer, cliques, true);
    TRY(ordered_induce(decomposer->levels->problem->graph, decomposer->mask, &region,
                       decomposer->task->error));
    set_mask(decomposer, cliques, false);
    for (int32_t v = 0; v < region.n; v++)
        decomposer->y[v] = value_of(decomposer, region.origin[v]);
    TRY(cover_point(&region, decomposer->y, decomposer->k, decomposer->on_face, decomposer->oracle,
                    decomposer->task, &cover));
    if (cover.covered)
        add_group(decomposer, &region, &cover);
    else
        level_model_add_cut(decomposer->levels, decomposer->k, &region, cover.cut, cover.limit);
    return CB_OK;
}

/* The support that no region claims is in all the sets: a group of one part. */
static void add_unclaimed(Decomposer *decomposer) {
    Level *level = decomposer->level;
    for (int32_t v = 0; v < decomposer->levels->problem->graph->n; v++)
        if (!decomposer->claimed[v] && value_of(decomposer, v) > 0)
            sets_push(&level->parts, v);
    level_close_part(level, 1);
    level_close_group(level);
}

static cb_status decompose(Decomposer *decomposer) {
    const Sets *cliques = &decomposer->levels->problem->cliques;
    int32_t n = decomposer->levels->problem->graph->n, *region_of = decomposer->region_of;
    partition_init(decomposer->region, n);
    for (int32_t c = 0; c < cliques->count; c++)
        region_of[c] = join_if_contested(decomposer, sets_at(cliques, c));
    for (int32_t c = 0; c < cliques->count; c++)
        region_of[c] = region_of[c] < 0 ? -1 : partition_find(decomposer->region, region_of[c]);
    SCOPED(sets_free) Sets regions = sets_group(region_of, cliques->count, n);
    if (regions.failed)
        return out_of_memory(decomposer->task->error);
    add_unclaimed(decomposer);
    for (int32_t r = 0; r < regions.count; r++)
        if (sets_at(&regions, r).count > 0)
            TRY(cover_region(decomposer, sets_at(&regions, r)));
    return CB_OK;
}

cb_status level_decompose(LevelModel *levels, int32_t k, bool on_face, const Oracle *oracle,
                          Task *task, Level *level) {
    TRY(check_deadline(task->deadline, task->error));
    level_free(level);
    level->mass = 1;
    int32_t n = levels->problem->graph->n;
    SCOPED(pool_free) Pool pool = {0};
    Decomposer decomposer = {levels, k, oracle, task, level, on_face};
    decomposer.region = pool_alloc(&pool, n, sizeof *decomposer.region);
    decomposer.region_of =
        pool_alloc(&pool, levels->problem->cliques.count, sizeof *decomposer.region_of);
    decomposer.claimed = pool_alloc(&pool, n, sizeof *decomposer.claimed);
    decomposer.mask = pool_alloc(&pool, n, sizeof *decomposer.mask);
    decomposer.y = pool_alloc(&pool, n, sizeof *decomposer.y);
    if (pool.failed)
        return out_of_memory(task->error);
    TRY(decompose(&decomposer));
    return level->parts.failed || levels->model.failed ? out_of_memory(task->error) : CB_OK;
}

void level_free(Level *level) {
    sets_free(&level->parts);
    free(level->shares);
    ints_free(&level->group_ends);
    *level = (Level){0};
}
