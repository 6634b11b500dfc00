/* Collecting decimal weights as whole multiples of one unit. */
#ifndef CORE_IO_FORMATS_WEIGHTS_H
#define CORE_IO_FORMATS_WEIGHTS_H

#include "core/io/text/input.h"

enum { MAX_WEIGHT_DECIMALS = 18 };

/* Start from {0}. */
typedef struct {
    int64_t *units; /* -1 where no weight is set */
    size_t count, capacity;
    int decimals;
    int64_t total;
    int32_t given;
} Weights;

/* Refuses a negative weight, a second and different one, and a total past 63 bits. O(1) amortised:
 * the unit shrinks at most MAX_WEIGHT_DECIMALS times. */
cb_status weights_set(Input *input, Weights *weights, int32_t v, const char *text);
cb_status weights_set_number(Input *input, Weights *weights, int32_t v, Decimal number,
                             const char *text);

static inline bool weights_has(const Weights *weights, int32_t v) {
    return (size_t)v < weights->count && weights->units[v] >= 0;
}

/* Replaces the graph's weights; a vertex without one weighs 1. */
cb_status weights_apply(Input *input, const Weights *weights, cb_graph *graph);
void warn_of_missing_weights(Input *input, const Weights *weights, int32_t n);
void weights_free(Weights *weights);

bool has_unit_weights(const cb_graph *graph);

#endif
