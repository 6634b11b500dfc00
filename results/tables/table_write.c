/* The formats of a table. */
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "results/analysis/select.h"
#include "results/tables/escape.h"
#include "results/tables/table_formats.h"
#include "results/tables/view.h"

const char *const TABLE_FORMATS[] = {"text", "markdown", "csv", "latex", "macros", NULL};

enum {
    WRAPPED_LENGTH = 60,    /* in HTML, a longer text may wrap within its cell */
    NARROWEST_TERMINAL = 30 /* below this no table can be read, however it is laid out */
};

static Table for_programs(const Table *table, Arena *arena) {
    Table view = *table;
    view.arena = arena;
    view.columns = arena_alloc(arena, table->column_count, sizeof *view.columns);
    view.column_count = 0;
    for (int c = 0; c < table->column_count; c++)
        if (table->columns[c].audience != FOR_PEOPLE)
            view.columns[view.column_count++] = table->columns[c];
    return view;
}

static void write_markdown_row(const Table *table, int32_t row, Text *out) {
    if (problem_heading(table, row)) {
        text_append(out, "| **");
        text_escaped(out, problem_heading(table, row), AS_MARKDOWN);
        text_append(out, "** ");
        for (int c = 0; c < table->column_count; c++)
            text_append(out, c + 1 < table->column_count ? "| " : "|\n");
    }
    for (int c = 0; c < table->column_count; c++) {
        const Cell *cell = &table->columns[c].cells[row];
        text_append(out, cell->bold ? "| **" : "| ");
        text_escaped(out, cell->shown, AS_MARKDOWN);
        text_escaped(out, cell->mark ? cell->mark : "", AS_MARKDOWN);
        text_append(out, cell->bold ? "** " : " ");
    }
    text_append(out, "|\n");
}

static void write_markdown(Table *table, Text *out) {
    for (int c = 0; c < table->column_count; c++) {
        text_append(out, "| ");
        if (table->columns[c].group)
            text_escaped(out, arena_printf(table->arena, "%s: ", table->columns[c].group),
                         AS_MARKDOWN);
        text_escaped(out, table->columns[c].label, AS_MARKDOWN);
        text_append(out, " ");
    }
    text_append(out, "|\n");
    for (int c = 0; c < table->column_count; c++)
        text_append(out, table->columns[c].left ? "|---" : "|---:");
    text_append(out, "|\n");
    for (int32_t row = 0; row < table->row_count; row++)
        write_markdown_row(table, row, out);
    note_best(table, "Bold");
    for (int i = 0; i < table->note_count; i++) {
        text_append(out, i == 0 ? "\n" : "");
        text_escaped(out, table->notes[i], AS_MARKDOWN);
        text_append(out, "\n");
    }
}

static const char *full_name(const Table *table, const TableColumn *column) {
    return column->group ? arena_printf(table->arena, "%s: %s", column->group, column->name)
                         : column->name;
}

static void write_csv(Table *table, Text *out) {
    for (int c = 0; c < table->column_count; c++) {
        text_append(out, c > 0 ? "," : "");
        text_escaped(out, full_name(table, &table->columns[c]), AS_CSV);
    }
    for (int32_t row = 0; row < table->row_count; row++)
        for (int c = 0; c < table->column_count; c++) {
            const Cell *cell = &table->columns[c].cells[row];
            char buffer[CB_NUMBER_SIZE];
            text_append(out, c > 0 ? "," : "\n");
            if (isfinite(cell->number))
                text_append(out, format_real(cell->number, buffer));
            else if (cell->text)
                text_escaped(out, cell->text, AS_CSV);
        }
    text_append(out, "\n");
}

static void write_html_heading(const Table *table, Text *out) {
    for (int c = 0; has_groups(table) && c < table->column_count; c += span_at(table, c)) {
        const char *group = table->columns[c].group;
        text_printf(out, "%s<th colspan=\"%d\"%s>", c == 0 ? "<tr>" : "", span_at(table, c),
                    group ? " class=\"group\"" : "");
        text_escaped(out, group ? group : "", AS_HTML);
        text_append(out, "</th>");
    }
    text_append(out, has_groups(table) ? "</tr>\n<tr>" : "<tr>");
    for (int c = 0; c < table->column_count; c++) {
        text_printf(out, "<th scope=\"col\"%s>", table->columns[c].left ? " class=\"left\"" : "");
        text_escaped(out, table->columns[c].label, AS_HTML);
        text_append(out, "</th>");
    }
    text_append(out, "</tr>");
}

static void write_html_cell(const Cell *cell, const TableColumn *column, Text *out) {
    bool wraps = !isfinite(cell->number) && strlen(cell->shown) > WRAPPED_LENGTH;
    text_append(out, "<td");
    if (wraps || column->left || column->key)
        text_printf(out, " class=\"%s%s%s\"", column->left || wraps ? "left" : "right",
                    wraps ? " long" : "", column->key ? " key" : "");
    if (isfinite(cell->number))
        text_printf(out, " data-value=\"%.17g\"", cell->number);
    text_append(out, cell->bold ? "><b>" : ">");
    text_escaped(out, cell->shown, AS_HTML);
    text_append(out, cell->bold ? "</b>" : "");
    if (cell->mark)
        text_printf(out, "<sup>%s</sup>", cell->mark);
    text_append(out, "</td>");
}

/* Each problem has a body for its heading and one for its rows, which can be sorted alone. */
static void write_html(Table *table, Text *out) {
    text_append(out, "<div class=\"scroll\"><table>\n<thead>");
    write_html_heading(table, out);
    text_append(out, "</thead>\n<tbody>\n");
    for (int32_t row = 0; row < table->row_count; row++) {
        if (problem_heading(table, row)) {
            text_printf(out, "%s<tr><th class=\"left problem\" colspan=\"%d\">",
                        row > 0 ? "</tbody><tbody>\n" : "", table->column_count);
            text_escaped(out, problem_heading(table, row), AS_HTML);
            text_append(out, "</th></tr>\n</tbody><tbody>\n");
        }
        bool ruled = table->style.rules == RULES_ON && starts_group(table, row);
        text_append(out, ruled ? "<tr class=\"rule\">" : "<tr>");
        for (int c = 0; c < table->column_count; c++)
            write_html_cell(&table->columns[c].cells[row], &table->columns[c], out);
        text_append(out, "</tr>\n");
    }
    text_append(out, "</tbody></table></div>\n");
    note_best(table, "Bold");
    for (int i = 0; i < table->note_count; i++) {
        text_append(out, "<p class=\"note\">");
        text_escaped(out, table->notes[i], AS_HTML);
        text_append(out, "</p>\n");
    }
}

void table_write(const Table *table, TableFormat format, Text *out) {
    static void (*const writers[])(Table *, Text *) = {table_write_text,   write_markdown,
                                                       write_csv,          table_write_latex,
                                                       table_write_macros, write_html};
    Arena scratch = {0};
    Table view = format == FORMAT_CSV || format == FORMAT_MACROS ? for_programs(table, &scratch)
                                                                 : table_view(table, &scratch);
    writers[format](&view, out);
    arena_free(&scratch);
}

int table_latex_pieces(const Table *table, double width, double height, const char ***pieces) {
    Table view = table_view(table, table->arena);
    return latex_pieces(&view, width, height, pieces);
}

void table_fit_terminal(Table *table) {
    struct winsize size = {0};
    const char *given = getenv("COLUMNS");
    double columns = given ? number_in(given) : NAN;
    if (!(columns > 0 && columns <= INT16_MAX))
        columns = ioctl(STDOUT_FILENO, TIOCGWINSZ, &size) == 0 ? size.ws_col : 0;
    if (table->style.columns == 0 && columns > 0)
        table->style.columns = (int)fmax(columns, NARROWEST_TERMINAL);
}
