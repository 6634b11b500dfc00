#include "experiments/spec/grid.h"

#include <assert.h>
#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "core/util/params.h"
#include "experiments/workers/command.h"

typedef struct {
    const cb_param *param;
    cb_params scratch;
    GridAxis axis;
    Interner seen; /* the values so far, as text */
    Arena *arena;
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

GridAxis grid_axis(const Grid *grid, size_t slot) {
    for (size_t i = 0; i < grid->axis_count; i++)
        if (grid->axes[i].slot == slot)
            return grid->axes[i];
    return (GridAxis){slot, (cb_value *)&grid->base.values[slot], 1};
}

static bool same_value(const cb_value *a, const cb_value *b) {
    if (!a->present || !b->present)
        return a->present == b->present;
    return a->text && b->text ? strcmp(a->text, b->text) == 0
                              : a->integer == b->integer && a->real == b->real;
}

/* Each search goes on from the last match, so lists in the same order take linear time. */
static bool axis_holds(GridAxis whole, GridAxis part) {
    for (int64_t i = 0, at = 0; i < part.count; i++)
        for (int64_t tried = 1; !same_value(&whole.values[at], &part.values[i]); tried++) {
            if (tried == whole.count)
                return false;
            at = (at + 1) % whole.count;
        }
    return true;
}

bool grid_holds(const Grid *whole, const Grid *part) {
    for (size_t slot = 0; whole->base.table[slot]; slot++)
        if (!axis_holds(grid_axis(whole, slot), grid_axis(part, slot)))
            return false;
    return true;
}

static cb_status too_many_values(const Builder *builder) {
    return FAIL(builder->error, CB_ERR_INPUT, "%s has more than the grid's limit of %d values",
                builder->param->name, MAX_AXIS_VALUES);
}

static cb_status add_value(Builder *builder, const char *text) {
    GridAxis *axis = &builder->axis;
    if (axis->count == MAX_AXIS_VALUES)
        return too_many_values(builder);
    if (builder->param->type == CB_TEXT)
        text = arena_string(builder->arena, text);
    TRY(cb_params_set(&builder->scratch, builder->param->name, text, builder->error));
    const cb_value *value = &builder->scratch.values[axis->slot];
    char buffer[CB_NUMBER_SIZE];
    if (interner_add(&builder->seen, param_value_text(builder->param, value, buffer)) ==
        axis->count)
        APPEND(builder->arena, axis->values, axis->count, *value);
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
        builder->axis.short_range = item;
    for (int i = 0; i <= (int)(steps + END_TOLERANCE); i++) {
        long double value =
            range.geometric ? range.first * powl(range.step, i) : range.first + i * range.step;
        if (range.geometric && builder->param->type == CB_INT)
            value = roundl(value);
        char text[CB_NUMBER_SIZE];
        snprintf(text, sizeof text, "%.15Lg", value);
        TRY(add_value(builder, text));
    }
    return CB_OK;
}

static cb_status add_item(Builder *builder, const char *item) {
    Range range = {.step = 1};
    const char *rest = NULL;
    if (!starts_range(item, &range.first, &rest))
        return add_value(builder, unquote(item, builder->arena));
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

static cb_status add_list(Builder *builder, const char *list) {
    Arena *arena = builder->arena;
    bool is_text = builder->param->type == CB_TEXT;
    if (!is_text)
        TRY(check_commas(list, builder->error));
    Words items = split_list(is_text ? list : unquote(list, arena), arena);
    for (size_t i = 0; i < items.count; i++)
        TRY(add_item(builder, items.items[i]));
    return items.count > 0
               ? CB_OK
               : FAIL(builder->error, CB_ERR_INPUT, "'%s' has no value", builder->param->name);
}

cb_status grid_add(Grid *grid, const cb_param *param, const char *list, Arena *arena,
                   cb_error *error) {
    Builder builder = {.param = param, .scratch = grid->base, .arena = arena, .error = error};
    while (grid->base.table[builder.axis.slot] != param)
        builder.axis.slot++;
    cb_status status = add_list(&builder, list);
    interner_free(&builder.seen);
    TRY(status);
    grid->axes[grid->axis_count++] = builder.axis;
    grid->size *= builder.axis.count;
    if (grid->size > MAX_GRID_RUNS)
        return FAIL(error, CB_ERR_INPUT, "the grid is past the limit of %d runs", MAX_GRID_RUNS);
    return CB_OK;
}
