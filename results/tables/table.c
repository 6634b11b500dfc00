#include "results/tables/table.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

#include "core/util/sort.h"

/* Arithmetic alone moves a ratio this far, which is no reason to round it away. */
static const double RATIO_NOISE = 1e-12;

Cell *empty_cells(Arena *arena, int32_t count) {
    Cell *cells = arena_alloc(arena, count, sizeof *cells);
    for (int32_t i = 0; i < count; i++)
        cells[i] = cell_text(NULL);
    return cells;
}

Cell *table_add(Table *table, TableColumn column) {
    if (!column.label) {
        char *label = arena_string(table->arena, column.name);
        for (char *gap = strchr(label, '_'); gap; gap = strchr(gap, '_'))
            *gap = ' ';
        column.label = label;
    }
    column.cells = column.cells ? column.cells : empty_cells(table->arena, table->row_count);
    APPEND(table->arena, table->columns, table->column_count, column);
    return column.cells;
}

void table_gather_groups(Table *table) {
    int count = table->column_count;
    Ranked *order = arena_alloc(table->arena, count, sizeof *order);
    const TableColumn *columns =
        arena_grow(table->arena, table->columns, count, count, sizeof *columns);
    const ColumnGroup *first = NULL;
    for (int c = 0; c < count; c++) {
        first = first ? first : columns[c].group;
        order[c] = (Ranked){columns[c].group ? (double)(first - columns[c].group)
                            : first          ? -INFINITY
                                             : INFINITY,
                            c};
    }
    sort_ranked(order, (size_t)count);
    for (int c = 0; c < count; c++)
        table->columns[c] = columns[order[c].id];
}

void table_note(Table *table, const char *note) {
    for (int i = 0; i < table->note_count; i++)
        if (strcmp(table->notes[i], note) == 0)
            return;
    if (*note)
        APPEND(table->arena, table->notes, table->note_count, note);
}

Cell cell_text(const char *text) {
    return (Cell){text && *text ? text : NULL, NAN};
}

Cell cell_count(Arena *arena, int64_t count) {
    return (Cell){arena_printf(arena, "%" PRId64, count), (double)count};
}

Cell cell_p_value(Arena *arena, double p) {
    if (isnan(p))
        return cell_text(NULL);
    /* Rounded up, so that 0.0504 does not pass for 0.05. */
    return (Cell){p < 1e-4 ? "<0.0001" : arena_printf(arena, "%.4f", ceil(p * 1e4 - 1e-9) / 1e4),
                  p};
}

/* Whatever the rounding, only `perfect` itself is shown as that. */
static Cell cell_fixed(Arena *arena, double value, double perfect, int digits, Rounding rounding) {
    if (!isfinite(value))
        return cell_text(NULL);
    double scale = pow(10, digits), units = round(value * scale);
    if (rounding == ROUND_NEAREST && units == perfect * scale)
        rounding = value > perfect ? ROUND_UP : ROUND_DOWN;
    if ((double)rounding * (value - units / scale) > RATIO_NOISE)
        units += (double)rounding;
    return (Cell){arena_printf(arena, "%.*f", digits, units == 0 ? 0 : units / scale), value};
}

Cell cell_ratio(Arena *arena, double ratio, int digits, Rounding rounding) {
    return cell_fixed(arena, ratio, 1, digits, rounding);
}

Cell cell_amount(Arena *arena, double amount) {
    if (!isfinite(amount))
        return cell_text(NULL);
    int decimals = amount == 0 ? 0 : (int)fmax(0, 2 - floor(log10(fabs(amount) * 1.0005)));
    return (Cell){arena_printf(arena, "%.*f", decimals, amount), amount};
}

Cell cell_exact(Arena *arena, double number) {
    char buffer[CB_NUMBER_SIZE];
    if (!isfinite(number))
        return cell_text(NULL);
    return (Cell){arena_printf(arena, "%s", format_real(number, buffer)), number};
}

Cell metric_cell(Arena *arena, const Metric *metric, double value, int digits, Rounding rounding) {
    if (metric_is_ratio(metric))
        return cell_ratio(arena, value, digits, rounding);
    if (metric->field->percent) /* a percentage has two of a ratio's digits already */
        return cell_fixed(arena, value, 0, digits > 2 ? digits - 2 : 0, rounding);
    if (metric->field->sense == SENSE_COST || !isfinite(value))
        return cell_amount(arena, value);
    /* An objective keeps every digit that is sure. A mean gets a few, and one after the point. */
    const char *text = arena_printf(arena, "%.15g", value), *point = strchr(text, '.');
    if (point && (strlen(point) > 4 || metric->field->sense == SENSE_NONE) && fabs(value) < 1e15)
        text = arena_printf(arena, fabs(value) < 100 ? "%.4g" : "%.1f", value);
    return (Cell){text, value};
}
