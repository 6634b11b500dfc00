#include "experiments/spec/grid.h"

#include <assert.h>
#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "core/util/params.h"
#include "core/util/random.h"
#include "core/util/sort.h"

typedef struct {
    const cb_param *param;
    size_t slot;
    cb_params scratch;
    cb_value *values;
    size_t count, capacity;
    const char *short_range;
    Pool *pool;
    cb_error *error;
} Builder;

typedef struct {
    long double first, last, step;
    bool geometric;
} Range;

void grid_init(Grid *grid, const cb_param *const *table) {
    *grid = (Grid){.size = 1};
    cb_params_init(&grid->base, table);
}

void grid_point(const Grid *grid, int64_t index, cb_params *params) {
    assert(0 <= index && index < grid->size);
    *params = grid->base;
    for (size_t i = grid->axis_count; i-- > 0;) {
        const GridAxis *axis = &grid->axes[i];
        params->values[axis->slot] = axis->values[index % axis->count];
        index /= axis->count;
    }
    params_settle(params);
}

static cb_status too_many_values(const Builder *builder) {
    return FAIL(builder->error, CB_ERR_INPUT, "%s has more than the grid's limit of %d values",
                builder->param->name, MAX_AXIS_VALUES);
}

static cb_status add_value(Builder *builder, const char *text) {
    if (builder->count == MAX_AXIS_VALUES)
        return too_many_values(builder);
    if (builder->param->type == CB_TEXT)
        text = pool_string(builder->pool, text);
    cb_status status = cb_params_set(&builder->scratch, builder->param->name, text, builder->error);
    if (status != CB_OK)
        return status;
    if (!array_reserve(&builder->values, &builder->capacity, builder->count + 1, sizeof(cb_value)))
        return out_of_memory(builder->error);
    builder->values[builder->count++] = builder->scratch.values[builder->slot];
    return CB_OK;
}

/* Reads a number and the spaces after it. */
static bool take_number(const char **text, long double *number) {
    char *end = NULL;
    *number = strtold(*text, &end);
    bool found = end != *text && isfinite(*number);
    *text = end + strspn(end, " \t");
    return found;
}

static bool take_word(const char **text, const char *word) {
    bool found = strncasecmp(*text, word, strlen(word)) == 0;
    *text += found ? strlen(word) : 0;
    return found;
}

/* Whether the item is a number, two dots and `*rest`. */
static bool starts_range(const char *item, long double *first, const char **rest) {
    const char *dots = strstr(item, "..");
    char head[CB_NUMBER_SIZE];
    if (!dots || dots - item >= CB_NUMBER_SIZE)
        return false;
    snprintf(head, sizeof head, "%.*s", (int)(dots - item), item);
    const char *cursor = head;
    *rest = dots + 2;
    return take_number(&cursor, first) && *cursor == '\0';
}

static bool finish_range(const char *rest, Range *range) {
    if (*rest == '.' || !take_number(&rest, &range->last))
        return false;
    range->geometric = take_word(&rest, "times");
    if ((range->geometric || take_word(&rest, "step")) && !take_number(&rest, &range->step))
        return false;
    return *rest == '\0';
}

/* In steps. A range still reaches its end when rounding leaves the count of steps just short. */
static const long double END_TOLERANCE = 1e-9L;

/* Each value is computed from the start and goes through 15 decimal digits, so that 0.1 + 2 * 0.1
 * is the same double, and gives the same seeds, as a typed 0.3. */
static cb_status add_range(Builder *builder, const char *item, Range range) {
    if (range.first > range.last ||
        (range.geometric ? range.step <= 1 || range.first <= 0 : range.step <= 0))
        return FAIL(builder->error, CB_ERR_INPUT, "the range '%.200s' does not rise to its end",
                    item);
    long double steps = range.geometric ? logl(range.last / range.first) / logl(range.step)
                                        : (range.last - range.first) / range.step;
    if (steps >= MAX_AXIS_VALUES)
        return too_many_values(builder);
    if (range.first < range.last && steps + END_TOLERANCE < 1)
        builder->short_range = item;
    cb_status status = CB_OK;
    for (int i = 0; status == CB_OK && i <= (int)(steps + END_TOLERANCE); i++) {
        long double value =
            range.geometric ? range.first * powl(range.step, i) : range.first + i * range.step;
        if (range.geometric && builder->param->type == CB_INT)
            value = roundl(value);
        char text[CB_NUMBER_SIZE];
        snprintf(text, sizeof text, "%.15Lg", value);
        status = add_value(builder, text);
    }
    return status;
}

static cb_status add_item(Builder *builder, const char *item) {
    Range range = {.step = 1};
    const char *rest = NULL;
    if (!starts_range(item, &range.first, &rest))
        return add_value(builder, unquote(item, builder->pool));
    if (!finish_range(rest, &range))
        return FAIL(
            builder->error, CB_ERR_INPUT,
            "expected a range like 1..9, 1.5..7 step 0.5 or 100..6400 times 2, found '%.200s'",
            item);
    return add_range(builder, item, range);
}

/* Refuses 1,000 and 0,05, which would otherwise be read as lists of two values. */
static cb_status check_commas(const char *list, cb_error *error) {
    for (const char *comma = strchr(list, ','); comma; comma = strchr(comma + 1, ','))
        if (comma > list && isdigit((unsigned char)comma[-1]) && comma[1] == '0' &&
            isdigit((unsigned char)comma[2]))
            return FAIL(error, CB_ERR_INPUT,
                        "in '%.200s' a comma separates values; write numbers like 1000 and 0.05",
                        list);
    return CB_OK;
}

/* Keeps the first of equal values, in their order. */
static cb_status finish_axis(const Builder *builder, GridAxis *axis) {
    *axis = (GridAxis){.slot = builder->slot, .short_range = builder->short_range};
    axis->values = pool_alloc(builder->pool, (int64_t)builder->count, sizeof *axis->values);
    Ranked *ranks = array_alloc((int64_t)builder->count, sizeof *ranks);
    if (!ranks || builder->pool->failed) {
        free(ranks);
        return out_of_memory(builder->error);
    }
    for (size_t i = 0; i < builder->count; i++) {
        char buffer[CB_NUMBER_SIZE];
        uint64_t hash = hash_text(0, param_value_text(builder->param, &builder->values[i], buffer));
        ranks[i] = (Ranked){(double)hash, (int32_t)i};
    }
    sort_ranked(ranks, builder->count);
    for (size_t i = 1; i < builder->count; i++)
        builder->values[ranks[i].id].present = ranks[i].key != ranks[i - 1].key;
    free(ranks);
    for (size_t i = 0; i < builder->count; i++)
        if (builder->values[i].present)
            axis->values[axis->count++] = builder->values[i];
    return CB_OK;
}

cb_status grid_add(Grid *grid, const cb_param *param, const char *list, Pool *pool,
                   cb_error *error) {
    Builder builder = {.param = param, .scratch = grid->base, .pool = pool, .error = error};
    while (grid->base.table[builder.slot] != param)
        builder.slot++;
    cb_status status = param->type == CB_TEXT ? CB_OK : check_commas(list, error);
    Words items = split_list(param->type == CB_TEXT ? list : unquote(list, pool), pool);
    for (size_t i = 0; status == CB_OK && i < items.count; i++)
        status = add_item(&builder, items.items[i]);
    if (status == CB_OK && builder.count == 0)
        status = FAIL(error, CB_ERR_INPUT, "'%s' has no value", param->name);
    GridAxis *axis = &grid->axes[grid->axis_count];
    if (status == CB_OK)
        status = finish_axis(&builder, axis);
    free(builder.values);
    if (status != CB_OK)
        return status;
    grid->axis_count++;
    grid->size *= axis->count;
    if (grid->size > MAX_GRID_RUNS)
        return FAIL(error, CB_ERR_INPUT, "the grid is past the limit of %d runs", MAX_GRID_RUNS);
    return CB_OK;
}
