#include "core/msc/ilp/reduced.h"

#include <stdlib.h>
#include <string.h>

#include "core/graph/twins.h"
#include "core/lp/palette_model.h"
#include "core/util/invariant.h"
#include "core/util/sort.h"

/* The caps are valid after any number of passes, each O(n + m); further ones only tighten them. */
enum { CAP_PASSES = 4 };

/* In some optimum, v has the colour c only if its neighbours have all of 1..c-1, within their caps.
 */
static int32_t cap_from_neighbors(const Reduced *reduced, int32_t v, int32_t *tally) {
    Slice neighbors = graph_neighbors(reduced->graph, v);
    memset(tally, 0, ((size_t)neighbors.count + 1) * sizeof *tally);
    for (int32_t i = 0; i < neighbors.count; i++) {
        int32_t cap = reduced->caps[neighbors.items[i]];
        tally[cap < neighbors.count ? cap : neighbors.count]++;
    }
    int32_t held = 0;
    for (int32_t cap = 1; cap <= neighbors.count; cap++)
        held = held + tally[cap] < cap ? held + tally[cap] : cap;
    return held + 1;
}

static void merge_classes(Reduced *reduced) {
    const cb_graph *graph = reduced->graph;
    for (int32_t v = 0; v < graph->n; v++) {
        Slice twins = sets_at(&reduced->classes, v);
        bool adjacent = twins.count > 1 && cb_graph_adjacent(graph, v, twins.items[1]);
        reduced->demands[v] = adjacent ? twins.count : 1;
        for (int32_t i = 0; i < (adjacent ? 1 : twins.count); i++)
            reduced->weights[v] += graph->weights[twins.items[i]];
    }
}

cb_status reduced_build(const cb_graph *graph, const Sets *cliques, Reduced *reduced,
                        cb_error *error) {
    int32_t n = graph->n;
    *reduced = (Reduced){.graph = graph, .cliques = cliques};
    reduced->weights = pool_alloc(&reduced->pool, n, sizeof *reduced->weights);
    reduced->demands = pool_alloc(&reduced->pool, n, sizeof *reduced->demands);
    reduced->caps = pool_alloc(&reduced->pool, n, sizeof *reduced->caps);
    int32_t *scratch = pool_alloc(&reduced->pool, n, sizeof *scratch);
    if (reduced->pool.failed || cliques->failed)
        return out_of_memory(error);
    TRY(twins_find(graph, scratch, error));
    reduced->classes = sets_group(scratch, n, n);
    if (reduced->classes.failed)
        return out_of_memory(error);
    merge_classes(reduced);
    for (int32_t v = 0; v < n; v++)
        reduced->caps[v] = graph_neighbors(graph, v).count + 1;
    for (int pass = 0; pass < CAP_PASSES; pass++)
        for (int32_t v = n - 1; v >= 0; v--) {
            int32_t cap = cap_from_neighbors(reduced, v, scratch);
            assert(cap >= 1 && cap <= reduced->caps[v]);
            reduced->caps[v] = cap;
        }
    return CB_OK;
}

void reduced_free(Reduced *reduced) {
    sets_free(&reduced->classes);
    pool_free(&reduced->pool);
}

static void push_once(Sets *palettes, int32_t color, int32_t leader, int32_t *listed_for) {
    if (listed_for[color] != leader + 1)
        sets_push(palettes, color);
    listed_for[color] = leader + 1;
}

static void push_lists(const Reduced *reduced, const Sets *lists, const int32_t *colors,
                       int32_t leader, int32_t *listed_for, Sets *palettes) {
    Slice twins = sets_at(&reduced->classes, leader);
    for (int32_t t = 0; t < twins.count; t++) {
        Slice list = sets_at(lists, twins.items[t]);
        for (int32_t i = 0; i < list.count; i++)
            push_once(palettes, list.items[i], leader, listed_for);
        push_once(palettes, colors[twins.items[t]], leader, listed_for);
    }
}

static void push_range(const Reduced *reduced, const int32_t *limits, const int32_t *colors,
                       int32_t leader, Sets *palettes) {
    Slice twins = sets_at(&reduced->classes, leader);
    int32_t limit = 0, highest = reduced->caps[leader];
    for (int32_t t = 0; t < twins.count; t++) {
        limit = limits[twins.items[t]] > limit ? limits[twins.items[t]] : limit;
        highest = colors[twins.items[t]] > highest ? colors[twins.items[t]] : highest;
    }
    for (int32_t color = 1; color <= limit && color <= highest; color++)
        sets_push(palettes, color);
    for (int32_t extra = 1; extra <= reduced->demands[leader] && limit + extra <= highest; extra++)
        sets_push(palettes, -(limit + extra));
}

static Sets merged_palettes(const Reduced *reduced, ColorChoice choice, const int32_t *colors) {
    int32_t *listed_for = array_alloc((int64_t)reduced->graph->n + 1, sizeof *listed_for);
    Sets palettes = {.failed = !listed_for || (choice.lists && choice.lists->failed)};
    for (int32_t v = 0; v < reduced->graph->n && !palettes.failed; v++) {
        if (reduced->weights[v] > 0 && choice.lists)
            push_lists(reduced, choice.lists, colors, v, listed_for, &palettes);
        else if (reduced->weights[v] > 0)
            push_range(reduced, choice.limits, colors, v, &palettes);
        sets_close(&palettes);
    }
    /* A branch splits a palette into its lower and its higher colours. */
    for (int32_t v = 0; choice.lists && v < palettes.count && !palettes.failed; v++)
        if (sets_at(&palettes, v).count > 1)
            sort_ints(palettes.members.items + palettes.first[v],
                      (size_t)sets_at(&palettes, v).count, listed_for);
    free(listed_for);
    return palettes;
}

/* Selects the leader's column for `color`, or else its next overflow. */
static void select_color(const Sets *palettes, int32_t leader, int32_t color, Model *model) {
    for (int64_t j = palettes->first[leader]; j < palettes->first[leader + 1]; j++) {
        int32_t entry = palettes->members.items[j];
        if (entry == color || (entry < 0 && model->columns[j].value == 0)) {
            model->columns[j].value = 1;
            return;
        }
    }
}

static void store_class(const Reduced *reduced, const Sets *palettes, int32_t leader,
                        const int32_t *colors, Model *model) {
    Slice twins = sets_at(&reduced->classes, leader);
    int32_t least = INT32_MAX;
    for (int32_t t = 0; t < twins.count; t++) {
        least = colors[twins.items[t]] < least ? colors[twins.items[t]] : least;
        if (reduced->demands[leader] > 1)
            select_color(palettes, leader, colors[twins.items[t]], model);
    }
    if (reduced->demands[leader] == 1)
        select_color(palettes, leader, least, model);
}

static void read_class(const Reduced *reduced, const Sets *palettes, int32_t leader,
                       const Model *model, int32_t *colors) {
    Slice twins = sets_at(&reduced->classes, leader);
    int32_t served = 0;
    for (int64_t j = palettes->first[leader]; j < palettes->first[leader + 1]; j++)
        if (model->columns[j].value > 0.5 && palettes->members.items[j] > 0 && served < twins.count)
            colors[twins.items[served++]] = palettes->members.items[j];
    int32_t others = served > 0 && reduced->demands[leader] == 1 ? colors[leader] : 0;
    for (; served < twins.count; served++)
        colors[twins.items[served]] = others;
}

/* A class pays the prices of all its members, for the colours that it takes. */
static bool set_duals(const Reduced *reduced, const Sets *palettes, const double *prices,
                      Model *model) {
    SCOPED(free_pointer) double *merged = array_alloc(reduced->graph->n, sizeof *merged);
    for (int32_t v = 0; merged && v < reduced->graph->n; v++) {
        Slice twins = sets_at(&reduced->classes, v);
        for (int32_t t = 0; t < twins.count; t++)
            merged[v] += prices[twins.items[t]] / reduced->demands[v];
    }
    return merged && palette_set_duals(palettes, merged, model);
}

cb_status reduced_solve(const Reduced *reduced, ColorChoice choice, SearchLimits limits,
                        int32_t *colors, int64_t *bound, cb_error *error) {
    SCOPED(sets_free) Sets palettes = merged_palettes(reduced, choice, colors);
    PaletteProblem problem = {CB_MSC,    reduced->weights, reduced->cliques,
                              &palettes, reduced->demands, .deadline = limits.deadline};
    *bound = 0;
    TRY(palette_model_check(&problem, false, error));
    SCOPED(model_free) Model model = palette_model(&problem);
    if (deadline_passed(limits.deadline)) /* the model may lack rows */
        return CB_OK;
    if (model.failed || (choice.prices && !set_duals(reduced, &palettes, choice.prices, &model)))
        return out_of_memory(error);
    for (int32_t v = 0; v < reduced->graph->n; v++)
        store_class(reduced, &palettes, v, colors, &model);
    TRY(mip_solve(&model, limits, bound, error));
    for (int32_t v = 0; v < reduced->graph->n; v++)
        read_class(reduced, &palettes, v, &model, colors);
    return CB_OK;
}
