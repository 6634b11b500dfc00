/* Interval graphs: interval and lifetimes. */
#include <math.h>
#include <stdlib.h>

#include "core/util/sort.h"
#include "generators/generators.h"

/* interval: n half-open intervals that start uniformly in [0, n). */

/* Von Neumann's method (1951), which needs no logarithm: a falling run that starts at x has an odd
 * length with the chance e^-x. */
static double draw_exponential(Rng *rng) {
    for (int whole = 0;; whole++) {
        double fraction = rng_unit(rng), last = fraction, next = rng_unit(rng);
        bool odd = true;
        while (next < last) {
            last = next;
            next = rng_unit(rng);
            odd = !odd;
        }
        if (odd)
            return whole + fraction;
    }
}

/* Each distribution has the mean 1. */
static double draw_length(Lengths lengths, Rng *rng) {
    switch (lengths) {
    case LENGTHS_UNIFORM:
        return 2 * rng_unit(rng);
    case LENGTHS_EXPONENTIAL:
        return draw_exponential(rng);
    case LENGTHS_PARETO:
        return 0.5 / sqrt(1 - rng_unit(rng));
    default:
        return 1;
    }
}

/* The starts come in order: first how many start in each unit cell, then where. */
cb_status generate_interval(Draft *draft) {
    int32_t n = draft->n;
    Rng *rng = draft->rng;
    Lengths lengths = (Lengths)cb_params_int(draft->params, "lengths");
    double mean = cb_params_real(draft->params, "length");
    cb_span *spans = draft->spans = pool_alloc(&draft->pool, n, sizeof *spans);
    int32_t *in_cell = pool_alloc(&draft->pool, n, sizeof *in_cell);
    int32_t *ticks = pool_alloc(&draft->pool, n, sizeof *ticks);
    int32_t *spare = pool_alloc(&draft->pool, n, sizeof *spare);
    if (draft->pool.failed)
        return out_of_memory(draft->error);
    for (int32_t v = 0; v < n; v++)
        in_cell[rng_index(rng, n)]++;
    for (int32_t cell = 0; cell < n; cell++) {
        for (int32_t i = 0; i < in_cell[cell]; i++)
            ticks[i] = rng_index(rng, SPAN_TICKS);
        sort_ints(ticks, (size_t)in_cell[cell], spare);
        for (int32_t i = 0; i < in_cell[cell]; i++) {
            double start = cell + (double)ticks[i] / SPAN_TICKS;
            double length =
                fmax(1, ceil(mean * draw_length(lengths, rng) * SPAN_TICKS)) / SPAN_TICKS;
            *spans++ = (cb_span){.start = start, .end = start + length};
        }
    }
    return CB_OK;
}

/* lifetimes: the buffers of one step of training a neural network, as half-open intervals.
 *
 * Long buffers start in the first half of the line and end in the second, in roughly the reverse
 * order, so most of them nest. Some have a successor, which starts after they end. Below them run a
 * few lanes of short buffers: at each whole time, one lane ends its buffer and starts the next. No
 * lane is ever empty, so the largest clique is the middle of the line: all the long buffers, and
 * one from each lane. */

/* With this many lanes, half of the short buffers see at most 5 others start, as in real traces.
 * Under a small clique the lanes are a quarter of it. */
enum { MAX_LANES = 8, CLIQUE_PER_LANE = 4 };

typedef struct {
    int32_t lanes, longs, successors, shorts;
    double end; /* of the lanes */
} Shape;

/* At least half of the vertices beyond the clique are short. */
static Shape shape_of(int32_t n, int32_t clique) {
    Shape shape = {.lanes = (int32_t)fmin(MAX_LANES, ceil((double)clique / CLIQUE_PER_LANE))};
    shape.longs = clique - shape.lanes;
    shape.successors = (int32_t)fmin(shape.longs, floor((n - clique) / 2.0));
    shape.shorts = n - shape.longs - shape.successors;
    shape.end = shape.shorts - shape.lanes + 1;
    return shape;
}

static double draw_up_to(double limit, Rng *rng) {
    return floor(limit * rng_unit(rng) * SPAN_TICKS) / SPAN_TICKS;
}

static void draw_shorts(Shape shape, Rng *rng, cb_span *spans) {
    int32_t current[MAX_LANES] = {0};
    for (int32_t v = 0; v < shape.shorts; v++) {
        int32_t lane = v < shape.lanes ? v : rng_index(rng, shape.lanes);
        spans[v] = (cb_span){.start = fmax(0, v - shape.lanes + 1), .end = shape.end};
        if (v >= shape.lanes)
            spans[current[lane]].end = spans[v].start;
        current[lane] = v;
    }
}

/* A long buffer reaches from half to twice as far past the middle as it starts before it. */
static void draw_longs(Shape shape, Rng *rng, cb_span *spans) {
    const double middle = shape.end / 2, tick = 1.0 / SPAN_TICKS;
    for (int32_t i = 0; i < shape.longs; i++) {
        double before = draw_up_to(middle, rng);
        double after = before / 2 + draw_up_to(fmin(2 * before, middle) - before / 2, rng);
        spans[i] = (cb_span){.start = middle - before, .end = middle + after + tick};
        if (i >= shape.successors)
            continue;
        double start = spans[i].end + draw_up_to((middle - after) / 2, rng);
        double length = tick + draw_up_to(fmax(0, shape.end - start), rng);
        spans[shape.longs + i] = (cb_span){.start = start, .end = start + length};
    }
}

static int by_start_and_end(const void *left, const void *right) {
    const cb_span *a = left, *b = right;
    return a->start != b->start ? (a->start > b->start) - (a->start < b->start)
                                : (a->end > b->end) - (a->end < b->end);
}

cb_status generate_lifetimes(Draft *draft) {
    int32_t n = draft->n;
    int32_t clique = (int32_t)fmin(n, (double)cb_params_int(draft->params, "clique"));
    cb_span *spans = draft->spans = pool_alloc(&draft->pool, n, sizeof *spans);
    if (!spans)
        return out_of_memory(draft->error);
    Shape shape = shape_of(n, clique);
    draw_shorts(shape, draft->rng, spans);
    draw_longs(shape, draft->rng, spans + shape.shorts);
    qsort(spans, (size_t)n, sizeof *spans, by_start_and_end);
    return CB_OK;
}
