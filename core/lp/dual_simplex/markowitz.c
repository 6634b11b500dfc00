/* Most of a basis is triangular. That part is peeled off by counting alone, and only the kernel
 * that is left gets lists that can grow. */
#include "core/lp/dual_simplex/markowitz.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "core/util/monitor.h"

/* A pivot is at least this share of its column's largest term, which limits the growth of errors,
 * and at least LEAST_PIVOT, or the column counts as dependent. */
static const double PIVOT_SHARE = 0.1, LEAST_PIVOT = 1e-9;

/* The search for a pivot takes the best in this many of the shortest lines. */
enum { LINES_SEARCHED = 4 };

/* Most lines of a kernel have no more terms than this. */
enum { FIRST_ROOM = 4 };

/* A row or column of the kernel. A row's terms have no values. */
typedef struct {
    size_t start;
    int32_t room;
    int32_t previous, next; /* among the lines of its length; -1 at the ends */
} Line;

/* The rows or the columns. */
typedef struct {
    int32_t count;
    int32_t *lengths; /* by line, within what is not yet eliminated; -1 once it is */
    Line *lines;
    int32_t *first_of_length;
} Side;

typedef struct {
    const Matrix *matrix;
    const int32_t *listed;
    Elimination *result;
    Side rows, columns;
    Matrix store;        /* the terms of the kernel's lines, with gaps */
    double *multipliers; /* by row, during one elimination; else 0 */
} Active;

static Vector given_column(const Active *active, int32_t j) {
    return matrix_at(active->matrix, active->listed[j]);
}

static void record_pivot(Active *active, int32_t i, int32_t j, double pivot) {
    Elimination *result = active->result;
    result->rows[result->rank] = i;
    result->columns[result->rank] = j;
    result->pivots[result->rank++] = pivot;
    active->rows.lengths[i] = active->columns.lengths[j] = -1;
    matrix_close(&result->lower);
    matrix_close(&result->upper);
}

/* The one term of a line that lies on a line of `other` that is not eliminated. */
static Nonzero only_term(Vector line, const Side *other) {
    int32_t e = 0;
    while (other->lengths[line.terms[e].index] < 0)
        e++;
    return line.terms[e];
}

/* Takes the lines of one side that have a single term. Each removes the line that crosses it there,
 * whose other terms go to the factors as they are. `queue` has room for the side. */
static void peel(Active *active, const Matrix *by_row, bool columns, int32_t *queue) {
    Side *side = columns ? &active->columns : &active->rows;
    const Side *other = columns ? &active->rows : &active->columns;
    Matrix *factor = columns ? &active->result->upper : &active->result->lower;
    int32_t count = 0;
    for (int32_t k = 0; k < side->count; k++)
        if (side->lengths[k] == 1)
            queue[count++] = k;
    for (int32_t next = 0; next < count; next++) {
        int32_t k = queue[next];
        if (side->lengths[k] != 1)
            continue;
        Nonzero pivot = only_term(columns ? given_column(active, k) : matrix_at(by_row, k), other);
        Vector crossing =
            columns ? matrix_at(by_row, pivot.index) : given_column(active, pivot.index);
        for (int32_t e = 0; e < crossing.count; e++) {
            Nonzero term = crossing.terms[e];
            if (term.index == k || side->lengths[term.index] < 0)
                continue;
            matrix_push(factor, term.index, columns ? term.value : term.value / pivot.value);
            if (--side->lengths[term.index] == 1)
                queue[count++] = term.index;
        }
        record_pivot(active, columns ? pivot.index : k, columns ? k : pivot.index, pivot.value);
    }
}

static void link_line(Side *side, int32_t k) {
    int32_t *first = &side->first_of_length[side->lengths[k]];
    side->lines[k].previous = -1;
    side->lines[k].next = *first;
    if (*first >= 0)
        side->lines[*first].previous = k;
    *first = k;
}

static void unlink_line(Side *side, int32_t k) {
    const Line *line = &side->lines[k];
    if (line->previous >= 0)
        side->lines[line->previous].next = line->next;
    else
        side->first_of_length[side->lengths[k]] = line->next;
    if (line->next >= 0)
        side->lines[line->next].previous = line->previous;
}

static Vector line_at(const Active *active, const Side *side, int32_t k) {
    return (Vector){active->store.terms + side->lines[k].start, side->lengths[k]};
}

/* A line that is full moves to the end of the store, with twice the room. */
static void line_push(Active *active, Side *side, int32_t k, Nonzero term) {
    Line *line = &side->lines[k];
    Matrix *store = &active->store;
    if (side->lengths[k] == line->room) {
        size_t room = 2 * (size_t)line->room + FIRST_ROOM;
        store->failed |= !array_reserve(&store->terms, &store->term_capacity, store->size + room,
                                        sizeof(Nonzero));
        if (store->failed)
            return;
        memcpy(store->terms + store->size, store->terms + line->start,
               (size_t)line->room * sizeof(Nonzero));
        line->start = store->size;
        line->room = (int32_t)room;
        store->size += room;
    }
    store->terms[line->start + (size_t)side->lengths[k]++] = term;
}

static Nonzero *find_term(Vector line, int32_t index) {
    while (line.terms->index != index)
        line.terms++;
    return line.terms;
}

static double line_remove(Active *active, Side *side, int32_t k, int32_t index) {
    Vector line = line_at(active, side, k);
    Nonzero *term = find_term(line, index);
    double value = term->value;
    *term = line.terms[--side->lengths[k]];
    return value;
}

static void add_term(Active *active, int32_t i, int32_t j, double value) {
    line_push(active, &active->columns, j, (Nonzero){value, i});
    line_push(active, &active->rows, i, (Nonzero){0, j});
}

static void load_kernel(Active *active) {
    Side *sides[] = {&active->rows, &active->columns};
    for (size_t s = 0; s < COUNT_OF(sides); s++)
        for (int32_t k = 0; k < sides[s]->count; k++)
            sides[s]->lengths[k] = sides[s]->lengths[k] < 0 ? -1 : 0;
    for (int32_t j = 0; j < active->columns.count; j++) {
        Vector column = active->columns.lengths[j] < 0 ? (Vector){0} : given_column(active, j);
        for (int32_t e = 0; e < column.count; e++)
            if (active->rows.lengths[column.terms[e].index] >= 0)
                add_term(active, column.terms[e].index, j, column.terms[e].value);
    }
    for (size_t s = 0; s < COUNT_OF(sides); s++) {
        memset(sides[s]->first_of_length, -1, ((size_t)sides[1 - s]->count + 1) * sizeof(int32_t));
        for (int32_t k = 0; k < sides[s]->count; k++)
            if (sides[s]->lengths[k] >= 0)
                link_line(sides[s], k);
    }
}

typedef struct {
    int32_t row, column;
    int64_t fill; /* Markowitz's bound on the new terms */
} Pivot;

/* Offers the terms of column j; only that in row `only`, if this is not negative. */
static void offer_pivots(const Active *active, int32_t j, int32_t only, Pivot *best) {
    Vector column = line_at(active, &active->columns, j);
    double least = LEAST_PIVOT;
    for (int32_t e = 0; e < column.count; e++)
        if (PIVOT_SHARE * fabs(column.terms[e].value) > least)
            least = PIVOT_SHARE * fabs(column.terms[e].value);
    for (int32_t e = 0; e < column.count; e++) {
        int32_t i = column.terms[e].index;
        int64_t fill = (int64_t)(active->rows.lengths[i] - 1) * (column.count - 1);
        if ((only < 0 || i == only) && fill < best->fill && fabs(column.terms[e].value) >= least)
            *best = (Pivot){i, j, fill};
    }
}

/* Its row is -1 if there is none. */
static Pivot find_pivot(const Active *active) {
    const Side *rows = &active->rows, *columns = &active->columns;
    Pivot best = {-1, -1, INT64_MAX};
    int searched = 0;
    for (int64_t length = 1; length <= rows->count || length <= columns->count; length++) {
        int32_t j = length <= rows->count ? columns->first_of_length[length] : -1;
        int32_t i = length <= columns->count ? rows->first_of_length[length] : -1;
        while (i >= 0 || j >= 0) {
            if (j >= 0) {
                offer_pivots(active, j, -1, &best);
                j = columns->lines[j].next;
            } else {
                for (int32_t e = 0; e < length; e++)
                    offer_pivots(active, line_at(active, rows, i).terms[e].index, i, &best);
                i = rows->lines[i].next;
            }
            if (best.row >= 0 &&
                (++searched >= LINES_SEARCHED || best.fill <= (length - 1) * (length - 1)))
                return best;
        }
    }
    return best;
}

/* Takes `factor` times the multipliers from column j. */
static void update_column(Active *active, int32_t j, Vector multipliers, double factor) {
    for (int32_t e = active->columns.lengths[j] - 1; e >= 0; e--) {
        Nonzero *term = &line_at(active, &active->columns, j).terms[e];
        term->value -= factor * active->multipliers[term->index];
        active->multipliers[term->index] = 0;
        if (fabs(term->value) <= NEGLIGIBLE_TERM) {
            line_remove(active, &active->rows, term->index, j);
            line_remove(active, &active->columns, j, term->index);
        }
    }
    for (int32_t e = 0; e < multipliers.count; e++) {
        Nonzero term = multipliers.terms[e];
        if (active->multipliers[term.index] != 0 && fabs(factor * term.value) > NEGLIGIBLE_TERM)
            add_term(active, term.index, j, -factor * term.value);
        active->multipliers[term.index] = term.value;
    }
}

/* Returns the multipliers, whose rows are left unlinked. */
static Vector take_pivot_column(Active *active, Pivot at, double pivot) {
    Matrix *lower = &active->result->lower;
    size_t start = lower->size;
    Vector column = line_at(active, &active->columns, at.column);
    for (int32_t e = 0; e < column.count; e++) {
        int32_t i = column.terms[e].index;
        unlink_line(&active->rows, i);
        line_remove(active, &active->rows, i, at.column);
        if (i != at.row)
            matrix_push(lower, i, active->multipliers[i] = column.terms[e].value / pivot);
    }
    unlink_line(&active->columns, at.column);
    return (Vector){lower->size > start ? lower->terms + start : NULL,
                    (int32_t)(lower->size - start)};
}

static bool has_failed(const Active *active) {
    return active->store.failed || active->result->lower.failed || active->result->upper.failed;
}

static void eliminate_at(Active *active, Pivot at) {
    double pivot = find_term(line_at(active, &active->columns, at.column), at.row)->value;
    Vector multipliers = take_pivot_column(active, at, pivot);
    for (int32_t e = 0; e < active->rows.lengths[at.row] && !has_failed(active); e++) {
        int32_t j = line_at(active, &active->rows, at.row).terms[e].index;
        unlink_line(&active->columns, j);
        double value = line_remove(active, &active->columns, j, at.row);
        matrix_push(&active->result->upper, j, value);
        update_column(active, j, multipliers, value);
        link_line(&active->columns, j);
    }
    for (int32_t e = 0; e < multipliers.count; e++) {
        active->multipliers[multipliers.terms[e].index] = 0;
        link_line(&active->rows, multipliers.terms[e].index);
    }
    record_pivot(active, at.row, at.column, pivot);
}

static void eliminate_kernel(Active *active) {
    Matrix *store = &active->store;
    size_t lines = 2 * (size_t)(active->rows.count - active->result->rank) + 1;
    store->failed =
        !array_reserve(&store->terms, &store->term_capacity, FIRST_ROOM * lines, sizeof(Nonzero));
    if (store->failed)
        return;
    load_kernel(active);
    int64_t work = 0;
    while (!has_failed(active) && active->result->rank < active->rows.count) {
        Pivot pivot = find_pivot(active);
        if (pivot.row < 0)
            break;
        eliminate_at(active, pivot);
        active->store.failed |= monitor_aborts_after(&work, pivot.fill + 1);
    }
}

static Side side_create(int32_t count, int32_t longest, Pool *pool) {
    return (Side){count, pool_alloc(pool, count, sizeof(int32_t)),
                  pool_alloc(pool, count, sizeof(Line)),
                  pool_alloc(pool, (int64_t)longest + 1, sizeof(int32_t))};
}

/* Also sets the lengths. */
static Matrix rows_of(Active *active) {
    Matrix by_column = {0}, by_row = {0};
    for (int32_t j = 0; j < active->columns.count; j++) {
        Vector column = given_column(active, j);
        active->columns.lengths[j] = column.count;
        for (int32_t e = 0; e < column.count; e++) {
            matrix_push(&by_column, column.terms[e].index, column.terms[e].value);
            active->rows.lengths[column.terms[e].index]++;
        }
        matrix_close(&by_column);
    }
    matrix_transpose(&by_column, active->rows.count, &by_row);
    matrix_free(&by_column);
    return by_row;
}

bool eliminate(const Matrix *matrix, const int32_t *listed, int32_t count, int32_t row_count,
               Elimination *result) {
    SCOPED(pool_free) Pool pool = {0};
    Active active = {matrix, listed, result, side_create(row_count, count, &pool),
                     side_create(count, row_count, &pool)};
    active.multipliers = pool_alloc(&pool, row_count, sizeof *active.multipliers);
    int32_t *queue = pool_alloc(&pool, count > row_count ? count : row_count, sizeof *queue);
    Matrix by_row = pool.failed ? (Matrix){.failed = true} : rows_of(&active);
    result->rank = 0;
    matrix_truncate(&result->lower, 0);
    matrix_truncate(&result->upper, 0);
    if (!by_row.failed) {
        peel(&active, &by_row, true, queue);
        peel(&active, &by_row, false, queue);
        eliminate_kernel(&active);
    }
    bool done = !by_row.failed && !has_failed(&active);
    matrix_free(&by_row);
    matrix_free(&active.store);
    return done;
}
