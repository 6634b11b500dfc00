#include "core/msc/best_schedule.h"

#include <math.h>

#include "core/graph/graph.h"

cb_status best_schedule(const int64_t *left, int32_t last, int32_t spare, Ints *sizes,
                        cb_error *error) {
    SCOPED(pool_free) Pool pool = {0};
    Priority *length = pool_alloc(&pool, last + 1, sizeof *length); /* twice that from here on */
    int32_t *next = pool_alloc(&pool, last + 1, sizeof *next);
    if (pool.failed)
        return out_of_memory(error);
    for (int32_t a = last - 1; a >= 0; a--)
        for (int32_t b = a + 1; b <= last; b++) {
            Priority via =
                (Priority)left[a] * (block_colors(a, spare) + block_colors(b, spare)) + length[b];
            if (b == a + 1 || via < length[a]) {
                length[a] = via;
                next[a] = b;
            }
        }
    for (int32_t size = 0; size < last; size = next[size])
        ints_push(sizes, next[size]);
    return sizes->failed ? out_of_memory(error) : CB_OK;
}

/* Lays the sizes out on a line, downwards from `last`, which gets a stretch of length 1. A random
 * schedule takes the sizes at the points u, u + 1, ... from the lower end. The stretch of each size
 * is just so long that a vertex which needs a larger block pays `ratio` more on average. Returns
 * what a vertex pays that needs only the first block. `ends` receives where each stretch ends. */
static double first_block_cost(int32_t last, int32_t spare, double ratio, double *ends) {
    double at = ends[last] = 1, window = block_colors(last, spare); /* over the last unit laid */
    int32_t above = last;                                           /* the size one unit back */
    for (int32_t size = last - 1; size >= 1; size--) {
        ends[size] = INFINITY;
        for (double owed = 2 * ratio; owed > 0;) {
            int32_t own = block_colors(size, spare), other = block_colors(above, spare);
            double room = ends[above] - (at - 1), step = fmin(room, owed / (own + other));
            owed = step < room ? 0 : owed - step * (own + other);
            window -= step * (other - own);
            at += step;
            above -= step == room;
        }
        ends[size] = at;
    }
    return (1 + window) / 2;
}

double best_schedule_ratio(int32_t last, int32_t spare) {
    enum { UNITS = 1000000 };
    static const double ROUNDING_ROOM = 1e-10;
    SCOPED(free_pointer) double *ends = array_alloc(last + 1, sizeof *ends);
    if (last <= 1 || !ends)
        return ends ? 1 : NAN;
    int32_t low = UNITS, high = 2 * UNITS;
    while (low < high) {
        int32_t middle = (low + high) / 2;
        double ratio = (double)middle / UNITS;
        if (first_block_cost(last, spare, ratio, ends) <= ratio + ROUNDING_ROOM)
            high = middle;
        else
            low = middle + 1;
    }
    return (double)high / UNITS;
}
