/* Every combination of some parameters' values. */
#ifndef EXPERIMENTS_SPEC_GRID_H
#define EXPERIMENTS_SPEC_GRID_H

#include "core/system/arena.h"

/* A grid past these is a slip such as a wrong step, and is refused before it fills the memory. */
enum { MAX_AXIS_VALUES = 1000000, MAX_GRID_RUNS = 100000000 };

typedef struct {
    size_t slot; /* in the parameter table */
    cb_value *values;
    int64_t count;
    const char *short_range; /* a range of its list that yields only its start, or NULL */
} GridAxis;

typedef struct {
    cb_params base;
    GridAxis axes[CB_MAX_PARAMS];
    size_t axis_count;
    int64_t size;
} Grid;

/* One point, at the defaults. */
void grid_init(Grid *grid, const cb_param *const *table);

/* Multiplies the grid by a list of values and ranges for one of its table's rows, such as
 * "0, 0.1..0.5 step 0.1, 1..64 times 2". A value that comes twice counts once. */
cb_status grid_add(Grid *grid, const cb_param *param, const char *list, Arena *arena,
                   cb_error *error);

/* The values that the parameter in that slot takes: its list, or else its default alone. */
GridAxis grid_axis(const Grid *grid, size_t slot);

/* Whether each point of `part` is one of `whole`, a grid over the same table. */
bool grid_holds(const Grid *whole, const Grid *part);

/* Point 0 <= index < size; the last list varies fastest. */
void grid_point(const Grid *grid, int64_t index, cb_params *params);

#endif
