#include "core/lp/model.h"

#include <float.h>
#include <stdlib.h>

#include "core/util/invariant.h"
#include "core/util/monitor.h"

typedef struct {
    double column, row, entry;
} BytesPer;

/* From the sizes of the structs and arrays: a Model; the first-order method's state, which also
 * stands in for the dual simplex method's; and GLPK's problem, without the simplex's copy and
 * factors, which GLPK's own memory limit stops. */
static const BytesPer IN_MODEL = {sizeof(LpColumn), sizeof(LpRow) + sizeof(int64_t),
                                  sizeof(int32_t) + sizeof(double)},
                      IN_PDHG = {72, 56, 12}, IN_GLPK = {112, 104, 56};

/* GLPK takes no more rows or columns, and no more entries. */
static const double GLPK_MAX_LINES = 1e8, GLPK_MAX_ENTRIES = 5e8;

static double bytes_of(ModelSize size, BytesPer per) {
    return size.columns * per.column + size.rows * per.row + size.entries * per.entry;
}

static cb_status check_bytes(ModelSize size, double bytes, cb_error *error) {
    char what[128];
    snprintf(what, sizeof what, "a model of %.0f columns, %.0f rows and %.0f entries", size.columns,
             size.rows, size.entries);
    TRY(memory_check(bytes, what, error));
    if (size.whole &&
        (fmax(size.columns, size.rows) > GLPK_MAX_LINES || size.entries > GLPK_MAX_ENTRIES))
        return FAIL(error, CB_ERR_MEMORY, "%s is more than GLPK can hold", what);
    return CB_OK;
}

cb_status model_check_size(ModelSize size, cb_error *error) {
    double solving =
        size.whole ? bytes_of(size, IN_GLPK) : bytes_of(size, IN_MODEL) + bytes_of(size, IN_PDHG);
    return check_bytes(size, bytes_of(size, IN_MODEL) + solving, error);
}

cb_status model_check_room_in_glpk(const Model *model, cb_error *error) {
    ModelSize size = {model->column_count, model_row_count(model),
                      (double)model->entries.members.count, true};
    return check_bytes(size, bytes_of(size, IN_GLPK), error);
}

int32_t model_add_column(Model *model, int64_t cost) {
    if (model->column_count == INT32_MAX ||
        !array_reserve(&model->columns, &model->column_capacity, (size_t)model->column_count + 1,
                       sizeof *model->columns)) {
        model->failed = true;
        return 0;
    }
    model->columns[model->column_count] = (LpColumn){.cost = cost, .upper = 1};
    return model->column_count++;
}

void model_push(Model *model, int32_t column, double coefficient) {
    assert(model->failed || (column >= 0 && column < model->column_count));
    size_t index = model->entries.members.count;
    if (((index + 1) % MONITOR_STRIDE == 0 && monitor_aborts()) ||
        (index == model->coefficient_capacity &&
         !array_reserve(&model->coefficients, &model->coefficient_capacity, index + 1,
                        sizeof coefficient))) {
        model->failed = true;
        return;
    }
    model->coefficients[index] = coefficient;
    sets_push(&model->entries, column);
}

void model_close_row(Model *model, double lower, double upper) {
    assert(lower <= upper);
    int32_t row = model_row_count(model);
    if (!array_reserve(&model->rows, &model->row_capacity, (size_t)row + 1, sizeof *model->rows)) {
        model->failed = true;
        return;
    }
    model->rows[row] = (LpRow){.lower = lower, .upper = upper, .basis = BASIS_BASIC};
    sets_close(&model->entries);
    model->failed = model->failed || model->entries.failed;
}

void model_add_packing_row(Model *model, Slice columns, int32_t capacity) {
    if (columns.count <= capacity)
        return;
    for (int32_t i = 0; i < columns.count; i++)
        model_push(model, columns.items[i], 1);
    model_close_row(model, -INFINITY, capacity);
}

Model model_copy(const Model *model) {
    Model copy = {0};
    for (int32_t j = 0; j < model->column_count && !copy.failed; j++) {
        model_add_column(&copy, 0);
        if (!copy.failed)
            copy.columns[j] = model->columns[j];
    }
    for (int32_t r = 0; r < model_row_count(model) && !copy.failed; r++) {
        Slice row = sets_at(&model->entries, r);
        for (int32_t i = 0; i < row.count; i++)
            model_push(&copy, row.items[i], model_row_coefficients(model, r)[i]);
        model_close_row(&copy, 0, 0);
        if (!copy.failed)
            copy.rows[r] = model->rows[r];
    }
    return copy;
}

void model_free(Model *model) {
    free(model->columns);
    free(model->rows);
    free(model->coefficients);
    sets_free(&model->entries);
    *model = (Model){0};
}

Activity model_row_activity(const Model *model, int32_t r) {
    Slice row = sets_at(&model->entries, r);
    Activity activity = {0};
    for (int32_t i = 0; i < row.count; i++) {
        const LpColumn *column = &model->columns[row.items[i]];
        double a = model_row_coefficients(model, r)[i];
        activity.least += a * (a > 0 ? column->lower : column->upper);
        activity.most += a * (a > 0 ? column->upper : column->lower);
    }
    return activity;
}

static bool is_choice(const Model *model, int32_t r, const bool *taken) {
    Slice row = sets_at(&model->entries, r);
    bool choice = model->rows[r].lower == 1 && model->rows[r].upper == 1 && row.count > 1;
    for (int32_t i = 0; choice && i < row.count; i++)
        choice = model_row_coefficients(model, r)[i] == 1 && !taken[row.items[i]];
    return choice;
}

Sets model_choices(const Model *model) {
    SCOPED(free_pointer) bool *taken = array_alloc(model->column_count, sizeof *taken);
    Sets choices = {.failed = !taken};
    for (int32_t r = 0; taken && r < model_row_count(model); r++)
        if (is_choice(model, r, taken)) {
            Slice row = sets_at(&model->entries, r);
            sets_append(&choices, row);
            for (int32_t i = 0; i < row.count; i++)
                taken[row.items[i]] = true;
        }
    for (int32_t j = 0; taken && j < model->column_count; j++)
        if (!taken[j])
            sets_append(&choices, (Slice){&j, 1});
    return choices;
}

/* GLPK's own tolerance, so that both simplex methods are held to the same. */
static const double ROW_TOLERANCE = 1e-7;

bool model_meets_rows(const Model *model) {
    for (int32_t r = 0; r < model_row_count(model); r++) {
        Slice row = sets_at(&model->entries, r);
        double activity = 0;
        for (int32_t i = 0; i < row.count; i++)
            activity += model_row_coefficients(model, r)[i] * model->columns[row.items[i]].value;
        if (activity < model->rows[r].lower - ROW_TOLERANCE ||
            activity > model->rows[r].upper + ROW_TOLERANCE)
            return false;
    }
    return true;
}

bool model_is_binary_solution(const Model *model) {
    for (int32_t j = 0; j < model->column_count; j++)
        if (model->columns[j].value != 0 && model->columns[j].value != 1)
            return false;
    return model_meets_rows(model);
}

long double model_objective(const Model *model) {
    long double objective = 0;
    for (int32_t j = 0; j < model->column_count; j++)
        objective += (long double)model->columns[j].cost * model->columns[j].value;
    return objective;
}

int64_t model_integer_objective(const Model *model) {
    int64_t objective = 0;
    for (int32_t j = 0; j < model->column_count; j++)
        objective += model->columns[j].value > 0.5 ? model->columns[j].cost : 0;
    return objective;
}

int64_t model_cost_of(const Model *model, const bool *chosen) {
    int64_t cost = 0;
    for (int32_t j = 0; j < model->column_count; j++)
        cost += chosen[j] ? model->columns[j].cost : 0;
    return cost;
}

long double model_dual_bound(const Model *model, long double *reduced) {
    /* Each operation errs by at most LDBL_EPSILON of its result; `results` adds those up. */
    long double bound = 0, results = 0;
    int64_t work = 0;
    for (int32_t j = 0; j < model->column_count; j++) {
        reduced[j] = (long double)model->columns[j].cost;
        results += fabsl(reduced[j]) * fmax(1, model->columns[j].upper);
    }
    for (int32_t r = 0; r < model_row_count(model); r++) {
        long double dual = model->rows[r].dual;
        double end = dual > 0 ? model->rows[r].lower : model->rows[r].upper;
        if (dual == 0 || !isfinite(dual) || !isfinite(end))
            continue;
        Slice row = sets_at(&model->entries, r);
        if (monitor_aborts_after(&work, row.count))
            break; /* the other rows count as having no dual */
        bound += dual * end;
        results += fabsl(dual * end) + fabsl(bound);
        for (int32_t i = 0; i < row.count; i++) {
            long double charge = dual * model_row_coefficients(model, r)[i];
            double upper = model->columns[row.items[i]].upper;
            reduced[row.items[i]] -= charge;
            results += (fabsl(charge) + fabsl(reduced[row.items[i]])) * (upper > 1 ? upper : 1);
        }
    }
    for (int32_t j = 0; j < model->column_count; j++) {
        const LpColumn *column = &model->columns[j];
        long double term = reduced[j] * (reduced[j] > 0 ? column->lower : column->upper);
        bound += term;
        results += fabsl(term) + fabsl(bound);
    }
    return bound - 2 * LDBL_EPSILON * results;
}

cb_status model_proved_bound(const Model *model, long double *bound, cb_error *error) {
    SCOPED(free_pointer) long double *reduced = array_alloc(model->column_count, sizeof *reduced);
    if (!reduced)
        return out_of_memory(error);
    *bound = model_dual_bound(model, reduced);
    return CB_OK;
}

/* An LP value within NOISE_SHARE of a multiple of 1 / TIDY_DENOMINATOR is taken to be that
 * multiple. Such values are exact doubles, and the share is a hundredth of what lp_solve promises.
 */
enum { TIDY_DENOMINATOR = 1024 };
static const long double NOISE_SHARE = 1e-11L;

double lp_value_within(long double value, long double bound, int64_t unit) {
    long double tidy = roundl(value * TIDY_DENOMINATOR) / TIDY_DENOMINATOR;
    value = fabsl(tidy - value) <= NOISE_SHARE * fabsl(value) ? tidy : value;
    return (double)(fminl(value, ceill(bound)) * unit) + 0.0; /* the sum turns -0 into 0 */
}

int64_t bound_rounded_up(long double bound) {
    if (!(bound > -0x1p63L))
        return -INT64_MAX;
    return ceill(bound) < 0x1p63L ? (int64_t)ceill(bound) : INT64_MAX;
}

void model_keep_basis_if_whole(Model *model) {
    int32_t basic = 0;
    for (int32_t j = 0; j < model->column_count; j++)
        basic += model->columns[j].basis == BASIS_BASIC;
    for (int32_t r = 0; r < model_row_count(model); r++)
        basic += model->rows[r].basis == BASIS_BASIC;
    if (basic == model_row_count(model))
        return;
    for (int32_t j = 0; j < model->column_count; j++)
        model->columns[j].basis = BASIS_UNKNOWN;
    for (int32_t r = 0; r < model_row_count(model); r++)
        model->rows[r].basis = BASIS_BASIC;
}

void model_drop_basic_rows(Model *model, int32_t first) {
    Sets *entries = &model->entries;
    int32_t kept = first;
    for (int32_t r = first; !model->failed && r < entries->count; r++) {
        int64_t to = entries->first[kept], from = entries->first[r], end = entries->first[r + 1];
        if (model->rows[r].basis == BASIS_BASIC)
            continue;
        for (; from < end; from++, to++) {
            entries->members.items[to] = entries->members.items[from];
            model->coefficients[to] = model->coefficients[from];
        }
        model->rows[kept++] = model->rows[r];
        entries->first[kept] = to;
    }
    if (!model->failed && kept < entries->count) {
        entries->count = kept;
        entries->members.count = (size_t)entries->first[kept];
    }
}

bool gap_is_closed(int64_t objective, int64_t bound, double gap) {
    return bound >= objective ||
           (long double)objective - (long double)bound <= gap * fabsl((long double)bound);
}

int64_t limits_sufficient_bound(SearchLimits limits, const Model *model, int64_t objective) {
    /* Solves objective - bound = gap |bound|. Past a gap of 1, a negative bound has no such end. */
    long double divisor = objective >= 0 || limits.gap >= 1 ? 1 + limits.gap : 1 - limits.gap;
    long double allowed = fabsl((long double)objective) * limits.gap / divisor;
    int64_t bound = isfinite(allowed) ? bound_rounded_up(objective - allowed) : objective;
    while (!gap_is_closed(objective, bound, limits.gap))
        bound++;
    int64_t by_rows =
        bound_rounded_up(objective - limits.row_slack * (long double)model_row_count(model));
    return by_rows < bound ? by_rows : bound;
}
