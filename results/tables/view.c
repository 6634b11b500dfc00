#include "results/tables/view.h"

#include <math.h>
#include <string.h>

#include "results/analysis/names.h"
#include "results/analysis/sentences.h"
#include "results/tables/ranking.h"
#include "results/tables/wrap.h"

static const char NO_VALUE[] = "–";

int span_at(const Table *view, int first) {
    int end = first + 1;
    while (end < view->column_count && view->columns[first].group &&
           view->columns[end].group == view->columns[first].group)
        end++;
    return end - first;
}

bool has_groups(const Table *view) {
    for (int c = 0; c < view->column_count; c++)
        if (view->columns[c].group)
            return true;
    return false;
}

int count_keys(const Table *view) {
    int count = 0;
    while (count < view->column_count && view->columns[count].key)
        count++;
    return count;
}

bool continues_above(const Table *view, int32_t row, int keys) {
    if (row <= 0 || row >= view->row_count || problem_heading(view, row))
        return false;
    for (int c = 0; c < keys; c++)
        if (strcmp(view->columns[c].cells[row].shown, view->columns[c].cells[row - 1].shown) != 0)
            return false;
    return true;
}

bool starts_group(const Table *view, int32_t row) {
    return count_keys(view) > 1 && row > 0 && !continues_above(view, row, 1) &&
           (continues_above(view, row - 1, 1) || continues_above(view, row + 1, 1));
}

const char *problem_heading(const Table *view, int32_t row) {
    if (!view->maximises || (row > 0 && view->maximises[row] == view->maximises[row - 1]))
        return NULL;
    return view->maximises[row] ? "Maximum " MATH("k") "-colourable subgraph (MkCS)"
                                : "Minimum sum colouring (MSC)";
}

static bool is_empty(const Table *table, const TableColumn *column) {
    for (int32_t row = 0; row < table->row_count; row++)
        if (column->cells[row].text || column->cells[row].mark)
            return false;
    return table->row_count > 0;
}

static bool is_hidden(const Table *table, const TableColumn *column) {
    return column->audience == FOR_PROGRAMS || column->dropped ||
           ((column->key || column->incidental) && is_empty(table, column));
}

/* Moves the last column before those of groups that come later in print. */
static void settle_last_column(Table *view) {
    for (TableColumn *at = &view->columns[view->column_count - 1];
         at > view->columns && at->group && at[-1].group && at[-1].group_rank > at->group_rank;
         at--) {
        TableColumn earlier = at[-1];
        at[-1] = *at;
        *at = earlier;
    }
}

static void copy_columns(const Table *table, const int32_t *order, Table *view) {
    view->columns = arena_alloc(view->arena, table->column_count, sizeof *view->columns);
    view->column_count = 0;
    for (int c = 0; c < table->column_count; c++) {
        TableColumn column = table->columns[c];
        if (is_hidden(table, &column))
            continue;
        column.group = column.group_label ? column.group_label : column.group;
        column.cells = arena_alloc(view->arena, table->row_count, sizeof(Cell));
        for (int32_t row = 0; row < table->row_count; row++) {
            Cell *cell = &column.cells[row];
            *cell = table->columns[c].cells[order[row]];
            cell->shown = cell->shown ? cell->shown : cell->text ? cell->text : NO_VALUE;
        }
        view->columns[view->column_count++] = column;
        settle_last_column(view);
    }
}

/* NULL unless the table has rows of both problems. */
static const bool *problems_in_order(const Table *table, const int32_t *order, Arena *arena) {
    if (!table->maximises || table->row_count == 0 ||
        table->maximises[order[0]] == table->maximises[order[table->row_count - 1]])
        return NULL;
    bool *maximises = arena_alloc(arena, table->row_count, sizeof *maximises);
    for (int32_t row = 0; row < table->row_count; row++)
        maximises[row] = table->maximises[order[row]];
    return maximises;
}

static bool is_constant(const Table *view, const TableColumn *column) {
    for (int32_t row = 1; row < view->row_count; row++)
        if (strcmp(column->cells[row].shown, column->cells[0].shown) != 0)
            return false;
    return view->row_count > 1 && column->cells[0].phrase;
}

/* Turns the keys that have one value into a sentence, which it returns. */
static const char *fold_constant_keys(Table *view) {
    const char *phrases[MAX_KEYS + 2];
    int count = 0, kept = 0;
    for (int c = 0; c < view->column_count; c++)
        if (view->columns[c].key && count < (int)COUNT_OF(phrases) &&
            is_constant(view, &view->columns[c]))
            phrases[count++] = view->columns[c].cells[0].phrase;
        else
            view->columns[kept++] = view->columns[c];
    view->column_count = kept;
    Text sentence = {0};
    for (int i = 0; i < count; i++)
        text_printf(&sentence, "%s%s", i == 0 ? "All rows are for " : list_joint(i, count, " and "),
                    phrases[i]);
    text_append(&sentence, count > 0 ? "." : "");
    return arena_take(view->arena, &sentence);
}

static const struct {
    const char *name;
    double per_second;
} TIME_UNITS[] = {[UNIT_S] = {"s", 1}, [UNIT_MS] = {"ms", 1e3}, [UNIT_US] = {"µs", 1e6}};

/* The unit in which the longest time is written shortest; the larger of two as good. */
static TimeUnit choose_unit(const Table *view) {
    double least = INFINITY, most = 0;
    for (int c = 0; c < view->column_count; c++)
        for (int32_t row = 0; row < view->row_count && view->columns[c].time; row++) {
            double seconds = view->columns[c].cells[row].number;
            least = seconds > 0 ? fmin(least, seconds) : least;
            most = fmax(most, seconds);
        }
    TimeUnit best = UNIT_S;
    size_t shortest = SIZE_MAX;
    for (TimeUnit unit = UNIT_S; unit <= UNIT_US && most > 0; unit++) {
        size_t low = strlen(cell_amount(view->arena, least * TIME_UNITS[unit].per_second).text);
        size_t high = strlen(cell_amount(view->arena, most * TIME_UNITS[unit].per_second).text);
        /* A smaller unit must save more than one digit to be worth its strangeness. */
        size_t length = (low > high ? low : high) + (size_t)(unit - UNIT_S);
        best = length < shortest ? unit : best;
        shortest = length < shortest ? length : shortest;
    }
    return best;
}

static void convert_times(Table *view) {
    TimeUnit unit = view->style.unit == UNIT_AUTO ? choose_unit(view) : view->style.unit;
    for (int c = 0; c < view->column_count; c++) {
        TableColumn *column = &view->columns[c];
        if (!column->time)
            continue;
        column->label = arena_printf(view->arena, "%s (%s)", column->label, TIME_UNITS[unit].name);
        if (column->brief)
            column->brief =
                arena_printf(view->arena, "%s (%s)", column->brief, TIME_UNITS[unit].name);
        for (Cell *cell = column->cells; cell < column->cells + view->row_count; cell++)
            if (isfinite(cell->number))
                cell->shown = arena_printf(
                    view->arena, "%.*s%s", (int)strcspn(cell->text, "-0123456789"), cell->text,
                    cell_amount(view->arena, cell->number * TIME_UNITS[unit].per_second).text);
    }
}

/* Where every group is one column of the same value, the value becomes their common heading. Other
 * groups leave no room for long headings. */
static void shorten_groups(Table *view) {
    const char *common = NULL;
    bool single = true;
    for (int c = 0; c < view->column_count; c++) {
        const TableColumn *column = &view->columns[c];
        common = common || !column->group_label ? common : column->label;
        single = single && (!column->group_label ||
                            (span_at(view, c) == 1 && strcmp(column->label, common) == 0));
    }
    for (TableColumn *at = view->columns; at < view->columns + view->column_count; at++)
        if (at->group_label && single) {
            at->label = at->group;
            at->group = common;
            at->brief = NULL;
        } else if (at->group_label && at->brief) {
            at->label = at->brief;
        }
}

static bool shows_mark(const Table *view, const char *mark) {
    for (int c = 0; c < view->column_count; c++)
        for (int32_t row = 0; row < view->row_count; row++)
            if (view->columns[c].cells[row].mark &&
                strcmp(view->columns[c].cells[row].mark, mark) == 0)
                return true;
    return false;
}

/* The notes on marks come last, and only for marks that can be seen. */
static void gather_notes(const Table *table, const char *constants, Table *view) {
    static const char *const marks[][2] = {
        {"*", "Holds in expectation: a single run may be worse."},
        {"†", "Some runs failed. A time-out counts with the time it took and with its solution, if "
              "it has one; other failures have no value to count."},
        {"?", "Some solved runs have no value, as when they lack a reference."}};
    view->note_count = 0;
    table_note(view, constants);
    for (int i = 0; i < table->note_count; i++)
        table_note(view, table->notes[i]);
    for (size_t i = 0; i < COUNT_OF(marks); i++)
        if (shows_mark(view, marks[i][0]))
            table_note(view,
                       arena_printf(view->arena, "%s" TIED_SPACE "%s", marks[i][0], marks[i][1]));
    if (table->warning)
        table_note(view, arena_printf(view->arena, "Warning: %s.", table->warning));
}

Table table_view(const Table *table, Arena *arena) {
    Table view = *table;
    view.arena = arena;
    const int32_t *order = rows_in_print_order(table, arena);
    copy_columns(table, order, &view);
    view.maximises = problems_in_order(table, order, arena);
    gather_notes(table, fold_constant_keys(&view), &view);
    convert_times(&view);
    if (view.style.bold)
        mark_best(&view);
    shorten_groups(&view);
    return view;
}
