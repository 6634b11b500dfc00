/* The inner loop: one step of ascent on a smoothed L.
 *
 * At a temperature T, each colour's best independent set gives way to a random one, drawn with odds
 * 2^(weight / T). Frank's algorithm survives the change: going up the forest, max(r, 0) becomes
 * log2(1 + 2^r), and going down, the choice becomes a probability. A vertex's chances over all
 * colours should add up to 1, and its price moves by the logarithm of their sum.
 *
 * Only +, -, *, / and bit operations are used, each lane by itself, so every instruction set gives
 * the same bits. */
#ifndef CORE_MSC_LAGRANGE_SMOOTHER_H
#define CORE_MSC_LAGRANGE_SMOOTHER_H

#include "core/msc/lagrange/chunks.h"
#include "core/util/team.h"

typedef struct SmoothedStep {
    ChunkedForest forest;
    /* By position, each aligned for Lanes. */
    float *weights, *prices, *velocities;
    float *ceilings; /* a higher price would reach colours that the vertex has no node for */
    float *coverage; /* the sum of the chances at the last step */
    float temperature;
    void (*pass_chunk)(const struct SmoothedStep *smoothed, const Chunk *chunk, bool down, bool up);
} SmoothedStep;

/* Chooses the code for this processor. */
void smoothed_select(SmoothedStep *smoothed, bool vectorize);

/* Goes up the forest, as the first step needs. */
void smoothed_start(SmoothedStep *smoothed, Team *team);

/* Goes down, moves the prices, and goes up again. O(nodes + links). */
void smoothed_step(SmoothedStep *smoothed, Team *team);

/* The smoothed L of one graph, with as many colours for each vertex as its price can reach. The
 * caller sets the first three fields, and may change the temperature between steps. */
typedef struct {
    const OrderedGraph *graph;
    Team *team;
    bool vectorize;
    SmoothedStep step;
    int32_t *degrees;
    int32_t *depths; /* by vertex, its number of nodes */
    Pool pool;
} Smoother;

/* The scale of temperatures. */
static inline float mean_weight(const OrderedGraph *graph) {
    return (float)ordered_total_weight(graph) / (float)graph->n;
}

/* `prices` go by vertex. False if out of memory; free the smoother either way. */
bool smoother_start(Smoother *smoother, const float *prices, float temperature);
void smoother_free(Smoother *smoother);

/* Gives more colours to the vertices whose prices have outgrown theirs. Call it every few steps,
 * and before the first after chunks_unlink. False if out of memory. */
bool smoother_make_room(Smoother *smoother);

void smoother_read_prices(const Smoother *smoother, float *prices);

/* How far a vertex's chances are from adding up to 1, in the mean by weight. */
double smoother_imbalance(const Smoother *smoother);

#endif
