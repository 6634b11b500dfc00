/* The exact mean of Algorithm 1. Between two cuts of the offset the block sizes are fixed, a vertex
 * survives each block independently, and a class lands on average in the middle of its block. */
#include <stdlib.h>
#include <string.h>

#include "core/msc/config_lp/config_lp.h"
#include "core/msc/schedule.h"

typedef struct {
    int32_t size;
    double left; /* the mean uncoloured weight after this block */
} Step;

typedef struct {
    const ConfigLp *lp;
    const Oracle *oracle;
    const OrderedGraph *graph;
    Schedule schedule;
    double total_weight;
    double *alive, *chance; /* by vertex */
    Step *steps;            /* the blocks below omega, at the offset seen last */
    size_t count, capacity;
} Mean;

static void mean_free(Mean *mean) {
    free(mean->steps);
}

static int32_t size_at(const Mean *mean, double exponent, size_t j) {
    return schedule_size(&mean->schedule, exponent, (int64_t)j, mean->graph->n);
}

static bool steps_hold(const Mean *mean, double exponent) {
    for (size_t j = 0; j < mean->count; j++)
        if (mean->steps[j].size != size_at(mean, exponent, j))
            return false;
    return size_at(mean, exponent, mean->count) > mean->lp->count;
}

static double survive(Mean *mean, const Level *level) {
    memset(mean->chance, 0, (size_t)mean->graph->n * sizeof *mean->chance);
    for (int32_t part = 0; part < level->parts.count; part++) {
        Slice members = sets_at(&level->parts, part);
        for (int32_t i = 0; i < members.count; i++)
            mean->chance[members.items[i]] += level->shares[part];
    }
    double left = 0;
    for (int32_t v = 0; v < mean->graph->n; v++) {
        mean->alive[v] *= fmax(0, 1 - mean->oracle->rho * level->mass * mean->chance[v]);
        left += mean->alive[v];
    }
    return left;
}

static bool recompute_steps(Mean *mean, double exponent) {
    for (int32_t v = 0; v < mean->graph->n; v++)
        mean->alive[v] = (double)mean->graph->weights[v];
    for (mean->count = 0;; mean->count++) {
        int32_t size = size_at(mean, exponent, mean->count);
        if (size > mean->lp->count)
            return true;
        if (!array_reserve(&mean->steps, &mean->capacity, mean->count + 1, sizeof *mean->steps))
            return false;
        mean->steps[mean->count] = (Step){size, survive(mean, &mean->lp->levels[size - 1])};
    }
}

static double mean_at(const Mean *mean, double exponent) {
    double rho = mean->oracle->rho, left = mean->total_weight, used = 0, sum = 0;
    for (size_t j = 0; left > 0; j++) {
        int32_t size = size_at(mean, exponent, j);
        double width = oracle_colors(mean->oracle, size);
        if (size == mean->graph->n) /* equal blocks from here on, each taking all with chance rho */
            return sum + left * (used + (width + 1) / 2 + width * (1 - rho) / rho);
        double after = j < mean->count ? mean->steps[j].left : left * (1 - rho);
        sum += (left - after) * (used + (width + 1) / 2);
        used += width;
        left = after;
    }
    return sum;
}

cb_status config_lp_expected_sum(const ConfigLp *lp, const Oracle *oracle, double c,
                                 const Task *task, double *expected) {
    const OrderedGraph *graph = task->ordered;
    SCOPED(pool_free) Pool pool = {0};
    SCOPED(mean_free)
    Mean mean = {lp, oracle, graph, {.c = c}, (double)ordered_total_weight(graph)};
    mean.alive = pool_alloc(&pool, graph->n, sizeof *mean.alive);
    mean.chance = pool_alloc(&pool, graph->n, sizeof *mean.chance);
    double *cuts = pool_alloc(&pool, (int64_t)graph->n + 2, sizeof *cuts);
    if (pool.failed)
        return out_of_memory(task->error);
    int32_t count = graph->n == 0 ? 0 : schedule_cuts(&mean.schedule, graph->n, cuts);
    *expected = 0;
    for (int32_t i = 0; i + 1 < count; i++) {
        double exponent = (cuts[i] + cuts[i + 1]) / 2;
        TRY(check_deadline(task->deadline, task->error));
        if (!steps_hold(&mean, exponent) && !recompute_steps(&mean, exponent))
            return out_of_memory(task->error);
        *expected += (cuts[i + 1] - cuts[i]) * mean_at(&mean, exponent);
    }
    return CB_OK;
}
