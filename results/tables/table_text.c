/* A table for a terminal. */
#include <math.h>
#include <string.h>

#include "results/tables/escape.h"
#include "results/tables/layout.h"
#include "results/tables/table_formats.h"

enum {
    GAP = 2,   /* spaces between columns; a mark stands in it, so that the digits stay aligned */
    INDENT = 2 /* of the later lines of a note */
};

static void end_line(Text *out) {
    while (out->length > 0 && out->data[out->length - 1] == ' ')
        out->length--;
    text_append(out, "\n");
}

static void append_aligned(Text *out, const char *text, double width, bool left) {
    int room = (int)fmax(0, width - width_in_terminal(text));
    text_printf(out, "%*s", left ? 0 : room, "");
    text_escaped(out, text, AS_PLAIN);
    text_printf(out, "%*s", left ? room : 0, "");
}

static void write_paragraph(const TableLayout *layout, const char *text, int indent, Text *out) {
    WrappedText lines =
        wrap_in(layout->view->arena, layout->medium, text, layout->medium->width - indent);
    for (int line = 0; line < lines.count; line++) {
        text_printf(out, "%*s", line > 0 ? indent : 0, "");
        text_escaped(out, lines.items[line], AS_PLAIN);
        end_line(out);
    }
}

static void write_rule(const Part *part, Text *out) {
    for (int c = 0; c < part->table.column_count; c++)
        for (int i = 0; i < part->widths[c] + GAP; i++)
            text_append(out, i < part->widths[c] || span_at(&part->table, c) > 1 ? "-" : " ");
    end_line(out);
}

static void write_heading(const TableLayout *layout, const Part *part, Text *out) {
    const Table *table = &part->table;
    int height = 0;
    const WrappedText *lines = group_lines(layout, part, &height);
    for (int line = 0; line < height; line++) {
        for (int c = 0; c < table->column_count; c += span_at(table, c))
            append_aligned(out, line_at(&lines[c], line, height, true),
                           span_width(layout, part, c) + GAP, true);
        end_line(out);
    }
    lines = label_lines(layout, part, &height);
    for (int line = 0; line < height; line++) {
        for (int c = 0; c < table->column_count; c++) {
            append_aligned(out, line_at(&lines[c], line, height, true), part->widths[c],
                           table->columns[c].left);
            text_printf(out, "%*s", GAP, "");
        }
        end_line(out);
    }
    write_rule(part, out);
}

static void write_row(const TableLayout *layout, const Part *part, int32_t row, Text *out) {
    int height = 0;
    const WrappedText *lines = row_lines(layout, part, row, &height);
    for (int line = 0; line < height; line++) {
        for (int c = 0; c < part->table.column_count; c++) {
            const Cell *cell = &part->table.columns[c].cells[row];
            const char *mark = cell->bold ? "<" : cell->mark;
            append_aligned(out, line_at(&lines[c], line, height, false), part->widths[c],
                           part->table.columns[c].left);
            append_aligned(out, mark && line == 0 ? mark : "", GAP, true);
        }
        end_line(out);
    }
}

static void write_part(const TableLayout *layout, const Part *part, Text *out) {
    const Table *view = layout->view;
    write_heading(layout, part, out);
    for (int32_t row = 0; row < view->row_count; row++) {
        const char *problem = problem_heading(view, row), *band = band_over(layout, row, false);
        if (row > 0 && view->style.rules == RULES_ON &&
            (problem || band || starts_group(view, row)))
            write_rule(part, out);
        else if (row > 0 && (problem || band))
            text_append(out, "\n");
        if (problem)
            write_paragraph(layout, problem, 0, out);
        if (band)
            write_paragraph(layout, arena_printf(view->arena, "%s:", band), 0, out);
        write_row(layout, part, row, out);
    }
}

void table_write_text(Table *view, Text *out) {
    /* The last place is for a mark. */
    int columns = view->style.columns > 0 ? view->style.columns : DEFAULT_TEXT_COLUMNS;
    Medium medium = {columns - 1, GAP};
    note_best(view, "<");
    TableLayout layout = lay_out(view, &medium);
    write_paragraph(&layout, view->title, 0, out);
    for (int p = 0; p < layout.part_count; p++) {
        text_append(out, "\n");
        write_part(&layout, &layout.parts[p], out);
    }
    text_append(out, layout.view->note_count > 0 ? "\n" : "");
    for (int i = 0; i < layout.view->note_count; i++)
        write_paragraph(&layout, layout.view->notes[i], INDENT, out);
}
