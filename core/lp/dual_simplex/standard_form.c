#include "core/lp/dual_simplex/standard_form.h"

#include <stdlib.h>

#include "core/util/monitor.h"

typedef struct {
    int32_t first, last; /* 1 + the first and the last inequality so far that hold it */
    double coefficient;  /* in the row at hand */
} Seen;

/* How many nonzeros the row at hand loses when `base` is subtracted. The load costs one. */
static int32_t saving_of(const Model *model, int32_t base, const Seen *seen) {
    Slice row = sets_at(&model->entries, base);
    int32_t saving = -1;
    for (int32_t i = 0; i < row.count; i++) {
        double own = seen[row.items[i]].coefficient;
        saving += (own == model_row_coefficients(model, base)[i]) - (own == 0);
    }
    return saving;
}

/* Tries the last row that shares a column, and the first row with the newest shared column. For
 * cliques in an elimination order, the latter is the parent in a clique tree. */
static int32_t choose_base(const Model *model, int32_t r, Seen *seen) {
    Slice row = sets_at(&model->entries, r);
    int32_t candidates[2] = {0}, base = NO_BASE, most = 0;
    for (int32_t i = 0; i < row.count; i++) {
        Seen *column = &seen[row.items[i]];
        candidates[0] = column->last > candidates[0] ? column->last : candidates[0];
        candidates[1] = column->first > candidates[1] ? column->first : candidates[1];
        column->first = column->first ? column->first : r + 1;
        column->last = r + 1;
    }
    for (size_t i = 0; i < COUNT_OF(candidates); i++) {
        int32_t saving = candidates[i] ? saving_of(model, candidates[i] - 1, seen) : 0;
        base = saving > most ? candidates[i] - 1 : base;
        most = saving > most ? saving : most;
    }
    return base;
}

static void add_row(const Model *model, int32_t r, double sign, Seen *seen) {
    Slice row = sets_at(&model->entries, r);
    for (int32_t i = 0; i < row.count; i++)
        seen[row.items[i]].coefficient += sign * model_row_coefficients(model, r)[i];
}

/* Moves what is left in the columns of row r to the row under construction, with r's load. */
static void push_rest(const Model *model, int32_t r, double load, Seen *seen, Matrix *rows) {
    Slice row = sets_at(&model->entries, r);
    for (int32_t i = 0; i < row.count; i++) {
        if (seen[row.items[i]].coefficient != 0)
            matrix_push(rows, row.items[i], seen[row.items[i]].coefficient);
        seen[row.items[i]].coefficient = 0;
    }
    matrix_push(rows, model->column_count + r, load);
}

/* Stops early once there are more than `most` nonzeros. */
static void build_rows(const Model *model, double most, StandardForm *form) {
    int32_t count = model_row_count(model);
    *form = (StandardForm){array_alloc(count, sizeof *form->bases)};
    Seen *seen = array_alloc(model->column_count, sizeof *seen);
    Matrix *rows = &form->rows;
    rows->failed = !seen || !form->bases || model->column_count + 2.0 * count >= INT32_MAX;
    int64_t work = 0;
    for (int32_t r = 0; r < count && !rows->failed && (double)rows->size <= most; r++) {
        add_row(model, r, 1, seen);
        bool equation = model->rows[r].lower == model->rows[r].upper;
        int32_t base = form->bases[r] = equation ? NO_BASE : choose_base(model, r, seen);
        if (base != NO_BASE) {
            add_row(model, base, -1, seen);
            push_rest(model, base, 1, seen, rows);
        }
        push_rest(model, r, -1, seen, rows);
        matrix_close(rows);
        rows->failed |= monitor_aborts_after(&work, sets_at(&model->entries, r).count);
    }
    free(seen);
}

bool standard_form_build(const Model *model, StandardForm *form) {
    int32_t count = model_row_count(model);
    build_rows(model, INFINITY, form);
    if (form->rows.failed)
        return false;
    matrix_transpose(&form->rows, model->column_count + count, &form->columns);
    for (int32_t r = 0; r < count && !form->columns.failed; r++) {
        matrix_push(&form->columns, r, 1);
        matrix_close(&form->columns);
    }
    return !form->columns.failed;
}

double standard_form_size(const Model *model, double most) {
    StandardForm form;
    build_rows(model, most, &form);
    double size = form.rows.failed ? INFINITY : (double)form.rows.size;
    standard_form_free(&form);
    return size <= most ? size : INFINITY;
}

void standard_form_free(StandardForm *form) {
    free(form->bases);
    matrix_free(&form->rows);
    matrix_free(&form->columns);
}
