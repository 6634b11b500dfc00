#include "core/msc/schedule.h"

#include <stdlib.h>
#include <string.h>

#include "core/graph/coloring.h"
#include "core/graph/graph.h"
#include "core/graph/peeling.h"
#include "core/mkcs/oracle.h"
#include "core/util/invariant.h"
#include "core/util/sort.h"

const cb_param PARAM_C = REAL_PARAM(
    "c", NULL, 1, INFINITY, "how fast the blocks grow; by default, the best for the guarantee",
    .above_min = true);

/* Random rounding is there to be set against the analysis, so it too stays as printed. */
static const char *const AS_PRINTED[] = {"rounding", "random", "literal", "on", NULL};

const cb_param PARAM_COLORING =
    CHOICE_PARAM("coloring", "by-weight", WORDS("first-fit", "by-weight"),
                 "how to colour each block; first-fit if the rounding is as printed",
                 .unless = AS_PRINTED, .instead = "first-fit");

const cb_param PARAM_EMPTY_COLORS = CHOICE_PARAM(
    "empty_colors", "skip", WORDS("skip", "keep"),
    "whether a block's empty classes use up colours; keep if the rounding is as printed",
    .unless = AS_PRINTED, .instead = "keep");

/* Colouring by weight takes a pass over the graph for each colour, and there are about as many
 * offsets as colours. So only this many get it: those that are best under first fit. */
enum { OFFSETS_BY_WEIGHT = 32 };

/* Stops a c next to 1, or a rho next to 0, from running for ever. */
enum { MAX_BLOCKS = 1000000 };

/* Cuts closer than this differ only by rounding, as those of 2 and 4 do at c = 2. */
static const double CUT_TOLERANCE = 1e-12;

typedef struct {
    int32_t size;
    int32_t last_color; /* used up by this block and those before it */
} Placed;

typedef struct {
    const Schedule *schedule;
    Task *task;
    int32_t n;
    const int64_t *weights;
    bool random, by_weight, keeps_empty;
    cb_result *result; /* holds the best colouring so far */
    int64_t best;      /* its sum; -1 while there is none */
    int32_t *colors, *block, *peeled;
    bool *in_block;
    Ints permutation;
    Placed *placed; /* the blocks behind `colors` */
    size_t count, capacity;
} Run;

int32_t schedule_size(const Schedule *schedule, double exponent, int64_t j, int32_t n) {
    double k = pow(schedule->c, exponent + (double)j);
    if (!schedule->thresholds)
        return (int32_t)fmin(n, floor(k));
    int32_t size = 0;
    while (size < schedule->last_size && schedule->thresholds[size] <= k)
        size++;
    return size;
}

int32_t schedule_cuts(const Schedule *schedule, int32_t last_size, double *cuts) {
    cuts[0] = 0;
    for (int32_t size = 1; size <= last_size; size++) {
        double threshold = schedule->thresholds ? schedule->thresholds[size - 1] : size;
        cuts[size] = fmod(log(threshold) / log(schedule->c), 1);
    }
    sort_reals(cuts, (size_t)last_size + 1);
    int32_t count = 1;
    for (int32_t i = 1; i <= last_size; i++)
        if (cuts[i] > cuts[count - 1] + CUT_TOLERANCE && cuts[i] < 1 - CUT_TOLERANCE)
            cuts[count++] = cuts[i];
    cuts[count] = 1;
    return count + 1;
}

static int32_t colors_used(const Run *run) {
    return run->count > 0 ? run->placed[run->count - 1].last_color : 0;
}

static cb_status permute_classes(Run *run, int32_t width) {
    run->permutation.count = 0;
    for (int32_t color = 1; color <= width; color++)
        ints_push(&run->permutation, color);
    if (run->permutation.failed)
        return out_of_memory(run->task->error);
    rng_shuffle(&run->task->rng, run->permutation.items, width);
    for (int32_t v = 0; v < run->n; v++)
        if (run->block[v] > 0)
            run->block[v] = run->permutation.items[run->block[v] - 1];
    return CB_OK;
}

/* Sets `peeled` to the block's vertices in classes that are heaviest in turn. */
static cb_status peel_block(Run *run, int32_t width) {
    const Task *task = run->task;
    Ties ties = ties_from(task->params);
    SCOPED(ordered_free) OrderedGraph chordal = {0};
    SCOPED(subgraph_free) Subgraph any = {0};
    for (int32_t v = 0; v < run->n; v++)
        run->in_block[v] = run->block[v] > 0;
    if (task->ordered) {
        TRY(ordered_induce(task->ordered, run->in_block, &chordal, task->error));
        TRY(peel_within(&chordal, width, ties, task->deadline, run->peeled, task->error));
    } else {
        TRY(subgraph_induce(task->graph, run->in_block, &any, task->error));
        TRY(peel_any_within(&any.graph, width, ties, task->deadline, run->peeled, task->error));
    }
    int32_t count = task->ordered ? chordal.n : any.graph.n;
    for (int32_t v = run->n - 1; v >= 0; v--)
        run->peeled[v] = run->in_block[v] ? run->peeled[--count] : 0;
    return color_sort_classes(run->weights, run->n, run->peeled, task->error);
}

/* What this colouring of the block adds to the sum. Each colour that it uses up delays all the
 * vertices of later blocks. */
static Priority block_cost(const Run *run, const int32_t *block) {
    int32_t delay = run->keeps_empty ? 0 : color_count(block, run->n);
    Priority cost = 0;
    for (int32_t v = 0; v < run->n; v++)
        if (run->colors[v] == 0)
            cost += (Priority)run->weights[v] * (block[v] > 0 ? block[v] : delay);
    return cost;
}

/* The block keeps its first colouring where that is no dearer, so no guarantee can suffer. */
static cb_status recolor_by_weight(Run *run, int32_t width) {
    TRY(peel_block(run, width));
    if (color_count(run->peeled, run->n) <= width &&
        block_cost(run, run->peeled) < block_cost(run, run->block))
        memcpy(run->block, run->peeled, (size_t)run->n * sizeof *run->block);
    return CB_OK;
}

/* Lowers `width` to the colours that the block uses up. A random run draws its permutation even if
 * the block is then coloured by weight, so that a seed gives the same blocks under both colourings.
 */
static cb_status arrange_classes(Run *run, int32_t *width) {
    bool permutes = run->random && !run->schedule->sorts_classes;
    cb_error *error = run->task->error;
    if (permutes && run->keeps_empty) {
        TRY(permute_classes(run, *width));
    } else {
        TRY(color_sort_classes(run->weights, run->n, run->block, error));
        if (permutes)
            TRY(permute_classes(run, color_count(run->block, run->n)));
    }
    if (run->by_weight) {
        if (permutes)
            TRY(color_sort_classes(run->weights, run->n, run->block, error));
        TRY(recolor_by_weight(run, *width));
    }
    *width = run->keeps_empty ? *width : color_count(run->block, run->n);
    return CB_OK;
}

static bool block_takes_only_uncolored(const Run *run) {
    for (int32_t v = 0; v < run->n; v++)
        if (run->block[v] > 0 && run->colors[v] > 0)
            return false;
    return true;
}

/* One turn of Algorithm 1's loop: choose and colour C, order its classes, append them. */
static cb_status append_block(Run *run, int32_t size) {
    cb_error *error = run->task->error;
    int32_t width = 0, used = colors_used(run);
    memset(run->block, 0, (size_t)run->n * sizeof *run->block);
    cb_status status =
        run->schedule->fill(run->schedule->context, size, run->colors, run->block, &width);
    if (status != CB_OK)
        return status;
    SLOW_ASSERT(block_takes_only_uncolored(run));
    if (run->count >= MAX_BLOCKS || width > INT32_MAX - used)
        return FAIL(error, CB_ERR_INPUT,
                    "the schedule needs over %d blocks or 2^31 colours; move c and eps away from 1",
                    MAX_BLOCKS);
    status = arrange_classes(run, &width);
    if (status != CB_OK)
        return status;
    if (!array_reserve(&run->placed, &run->capacity, run->count + 1, sizeof *run->placed))
        return out_of_memory(error);
    for (int32_t v = 0; v < run->n; v++)
        if (run->block[v] > 0)
            run->colors[v] = used + run->block[v];
    run->placed[run->count++] = (Placed){size, used + width};
    return CB_OK;
}

/* Undoes the blocks from the first whose size this offset changes; neighbouring offsets share the
 * others. */
static void rewind_to_shared_blocks(Run *run, double exponent) {
    int32_t n = run->n;
    size_t shared = 0;
    while (shared < run->count &&
           run->placed[shared].size == schedule_size(run->schedule, exponent, (int64_t)shared, n))
        shared++;
    run->count = shared;
    int32_t used = colors_used(run);
    for (int32_t v = 0; v < n; v++)
        run->colors[v] = run->colors[v] > used ? 0 : run->colors[v];
}

static cb_status color_at_offset(Run *run, double exponent) {
    int32_t n = run->n;
    rewind_to_shared_blocks(run, exponent);
    cb_status status = CB_OK;
    for (int32_t v = 0; v < n; v++)
        while (run->colors[v] == 0) {
            if (deadline_passed(run->task->deadline))
                return out_of_time(run->task->error);
            status =
                append_block(run, schedule_size(run->schedule, exponent, (int64_t)run->count, n));
            if (status != CB_OK)
                return status;
        }
    return status;
}

static cb_status try_offset(Run *run, double exponent, int64_t *sum) {
    cb_status status = color_at_offset(run, exponent);
    if (status != CB_OK)
        return status;
    *sum = color_sum(run->weights, run->n, run->colors);
    if (run->best < 0 || *sum < run->best) {
        run->best = *sum;
        task_show_objective(run->task, *sum);
        memcpy(run->result->colors, run->colors, (size_t)run->n * sizeof *run->colors);
        result_note_number(run->result, "h", pow(run->schedule->c, exponent));
    }
    return CB_OK;
}

/* Offset i lies between cuts i and i + 1. Each gets minus its sum as its key. */
static cb_status try_offsets(Run *run, const double *cuts, Ranked *offsets, int32_t count) {
    cb_status status = CB_OK;
    for (int32_t i = 0; status == CB_OK && i < count; i++) {
        int64_t sum = 0;
        status = try_offset(run, (cuts[offsets[i].id] + cuts[offsets[i].id + 1]) / 2, &sum);
        offsets[i].key = -(double)sum;
    }
    return status;
}

static cb_status find_best_offset(Run *run, double *cuts, Ranked *offsets) {
    int32_t count = schedule_cuts(run->schedule, run->schedule->last_size, cuts) - 1;
    for (int32_t i = 0; i < count; i++)
        offsets[i].id = i;
    if (!run->by_weight || count <= OFFSETS_BY_WEIGHT)
        return try_offsets(run, cuts, offsets, count);
    run->by_weight = false;
    cb_status status = try_offsets(run, cuts, offsets, count);
    sort_ranked(offsets, (size_t)count);
    run->by_weight = true;
    run->count = 0; /* the blocks in place are first fit's */
    return status == CB_OK ? try_offsets(run, cuts, offsets, OFFSETS_BY_WEIGHT) : status;
}

/* The drawn offset's colouring stays the result. */
static cb_status fill_at_all_offsets(Run *run, double *cuts) {
    int32_t count = schedule_cuts(run->schedule, run->schedule->last_size, cuts) - 1;
    cb_status status = CB_OK;
    run->by_weight = false;
    for (int32_t i = 0; status == CB_OK && i < count; i++)
        status = color_at_offset(run, (cuts[i] + cuts[i + 1]) / 2);
    return status;
}

cb_status schedule_run(const Schedule *schedule, Task *task, cb_result *result) {
    Pool pool = {0};
    Run run = {.schedule = schedule,
               .task = task,
               .n = task->ordered ? task->ordered->n : task->graph->n,
               .weights = task->ordered ? task->ordered->weights : task->graph->weights,
               .random = task_rounds_at_random(task),
               .by_weight = schedule_colors_by_weight(task->params),
               .keeps_empty = choice_is(task->params, "empty_colors", "keep"),
               .result = result,
               .best = -1};
    run.colors = pool_alloc(&pool, run.n, sizeof *run.colors);
    run.block = pool_alloc(&pool, run.n, sizeof *run.block);
    run.peeled = pool_alloc(&pool, run.n, sizeof *run.peeled);
    run.in_block = pool_alloc(&pool, run.n, sizeof *run.in_block);
    double *cuts = pool_alloc(&pool, (int64_t)schedule->last_size + 2, sizeof *cuts);
    Ranked *offsets = pool_alloc(&pool, (int64_t)schedule->last_size + 1, sizeof *offsets);
    task_phase(task, "colouring blocks");
    result->in_expectation = run.random;
    result_note_number(result, "c", schedule->c);
    cb_status status = pool.failed ? out_of_memory(task->error) : CB_OK;
    if (status == CB_OK)
        status = run.random ? try_offset(&run, rng_unit(&task->rng), &(int64_t){0})
                            : find_best_offset(&run, cuts, offsets);
    if (status == CB_OK && run.random && schedule->sees_all_offsets)
        status = fill_at_all_offsets(&run, cuts);
    if (status == CB_ERR_TIMEOUT && run.best >= 0) {
        result->outcome = CB_TIMEOUT;
        status = CB_OK;
    }
    ints_free(&run.permutation);
    free(run.placed);
    pool_free(&pool);
    return status;
}

bool schedule_colors_by_weight(const cb_params *params) {
    return choice_is(params, "coloring", "by-weight");
}

double schedule_c(const cb_params *params) {
    if (cb_params_has(params, "c"))
        return cb_params_real(params, "c");
    double rho = oracle_from(params).rho;
    return cb_msc_best_c(isnan(rho) ? 1 : rho);
}
