/* Writing a table as text, Markdown, CSV, HTML and macros, and as a file of LaTeX. */
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "results/tables/escape.h"
#include "results/tables/view.h"

const char *const TABLE_FORMATS[] = {"text", "markdown", "csv", "latex", "macros", NULL};

enum {
    INDENT = 2, /* of the later lines of a note */
    DEFAULT_COLUMNS = 80,
    NARROWEST_TERMINAL = 30, /* below this no table can be read, however it is laid out */
    WRAPPED_LENGTH = 60,     /* in HTML, a longer text may wrap within its cell */
    PIECE_HEIGHT = 480       /* in points; it fits a page of LNCS, the shortest, with a caption */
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

static void write_paragraph(const FittedTable *fitted, const char *text, int indent, Text *out) {
    Lines lines =
        wrap(fitted->view->arena, text, fitted->medium->width - indent, width_in_terminal);
    for (int line = 0; line < lines.count; line++) {
        text_printf(out, "%*s", line > 0 ? indent : 0, "");
        text_escaped(out, lines.items[line], AS_PLAIN);
        end_line(out);
    }
}

static void write_rule(const Part *part, double gap, Text *out) {
    for (int c = 0; c < part->table.column_count; c++)
        for (int i = 0; i < part->widths[c] + gap; i++)
            text_append(out, i < part->widths[c] || span_at(&part->table, c) > 1 ? "-" : " ");
    end_line(out);
}

static void write_text_heading(const FittedTable *fitted, const Part *part, Text *out) {
    const Table *table = &part->table;
    RowLines lines = group_lines(fitted, part);
    for (int line = 0; line < lines.height; line++) {
        for (int c = 0; c < table->column_count; c += span_at(table, c))
            append_aligned(out, line_at(&lines, c, line),
                           span_width(fitted, part, c) + fitted->medium->gap, true);
        end_line(out);
    }
    lines = label_lines(fitted, part);
    for (int line = 0; line < lines.height; line++) {
        for (int c = 0; c < table->column_count; c++) {
            append_aligned(out, line_at(&lines, c, line), part->widths[c], table->columns[c].left);
            append_aligned(out, "", fitted->medium->gap, true);
        }
        end_line(out);
    }
    write_rule(part, fitted->medium->gap, out);
}

static void write_text_row(const FittedTable *fitted, const Part *part, int32_t row, Text *out) {
    RowLines lines = cell_lines(fitted, part, row);
    for (int line = 0; line < lines.height; line++) {
        for (int c = 0; c < part->table.column_count; c++) {
            const Cell *cell = &part->table.columns[c].cells[row];
            const char *mark =
                arena_printf(part->table.arena, "%s%s", cell->bold ? "<" : "", mark_of(cell));
            append_aligned(out, line_at(&lines, c, line), part->widths[c],
                           part->table.columns[c].left);
            append_aligned(out, line == 0 ? mark : "", fitted->medium->gap, true);
        }
        end_line(out);
    }
}

static void write_text_part(const FittedTable *fitted, const Part *part, Text *out) {
    const Table *view = fitted->view;
    write_text_heading(fitted, part, out);
    for (int32_t row = 0; row < view->row_count; row++) {
        const char *problem = problem_heading(view, row), *band = band_over(fitted, row, false);
        if (row > 0 && view->style.rules == RULES_ON &&
            (problem || band || starts_group(view, row)))
            write_rule(part, fitted->medium->gap, out);
        else if (row > 0 && (problem || band))
            text_append(out, "\n");
        if (problem)
            write_paragraph(fitted, problem, 0, out);
        if (band)
            write_paragraph(fitted, arena_printf(view->arena, "%s:", band), 0, out);
        write_text_row(fitted, part, row, out);
    }
}

static void write_text(const Table *table, Text *out) {
    Table view = table_view(table, table->arena, "<", false);
    table_note(&view, table->hint ? table->hint : "");
    /* Signs stand between the columns and in the last places, so that the digits stay aligned. */
    int signs = 1;
    for (int c = 0; c < view.column_count; c++)
        for (int32_t row = 0; row < view.row_count; row++)
            signs = view.columns[c].cells[row].bold && view.columns[c].cells[row].marks ? 2 : signs;
    int columns = view.style.columns > 0 ? view.style.columns : DEFAULT_COLUMNS;
    Medium medium = {columns - signs, signs + 1, width_in_terminal};
    FittedTable fitted = fit_table(&view, &medium);
    write_paragraph(&fitted, view.title, 0, out);
    for (int p = 0; p < fitted.part_count; p++) {
        text_append(out, "\n");
        write_text_part(&fitted, &fitted.parts[p], out);
    }
    text_append(out, view.note_count > 0 ? "\n" : "");
    for (int i = 0; i < view.note_count; i++)
        write_paragraph(&fitted, view.notes[i], INDENT, out);
}

static const char *full_name(const Table *table, const TableColumn *column) {
    return column->group ? arena_printf(table->arena, "%s: %s", column->group->name, column->name)
                         : column->name;
}

/* Of two columns with one name, the first stays. */
static Table for_programs(const Table *table) {
    Table view = {table->arena, table->name, table->title, table->row_count};
    Dictionary names = dictionary_new(table->arena);
    for (const TableColumn *at = table->columns; at < table->columns + table->column_count; at++)
        if (at->audience != FOR_PEOPLE &&
            dictionary_code(&names, full_name(table, at)) > view.column_count)
            APPEND(view.arena, view.columns, view.column_count, *at);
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
        text_escaped(out, mark_of(cell), AS_MARKDOWN);
        text_append(out, cell->bold ? "** " : " ");
    }
    text_append(out, "|\n");
}

static void write_markdown(const Table *source, Text *out) {
    Table view = table_view(source, source->arena, "Bold", false), *table = &view;
    for (int c = 0; c < table->column_count; c++) {
        text_append(out, "| ");
        if (table->columns[c].group)
            text_escaped(out, arena_printf(table->arena, "%s: ", table->columns[c].group->label),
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
    text_append(out, "\n");
    text_escaped(out, table->title, AS_MARKDOWN);
    text_append(out, ".\n");
    for (int i = 0; i < table->note_count; i++) {
        text_escaped(out, table->notes[i], AS_MARKDOWN);
        text_append(out, "\n");
    }
}

static void write_csv(const Table *source, Text *out) {
    Table view = for_programs(source), *table = &view;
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
    bool grouped = false;
    for (int c = 0; c < table->column_count; c++)
        grouped |= table->columns[c].group != NULL;
    for (int c = 0; grouped && c < table->column_count; c += span_at(table, c)) {
        const ColumnGroup *group = table->columns[c].group;
        text_printf(out, "%s<th colspan=\"%d\"%s>", c == 0 ? "<tr>" : "", span_at(table, c),
                    group ? " class=\"group\"" : "");
        text_escaped(out, group ? group->label : "", AS_HTML);
        text_append(out, "</th>");
    }
    text_append(out, grouped ? "</tr>\n<tr>" : "<tr>");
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
    if (cell->marks)
        text_printf(out, "<sup>%s</sup>", mark_of(cell));
    text_append(out, "</td>");
}

/* Each problem has a body for its heading and one for its rows, which can be sorted alone. */
static void write_html(const Table *source, Text *out) {
    Table view = table_view(source, source->arena, "Bold", false), *table = &view;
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
    for (int i = 0; i < table->note_count; i++) {
        text_append(out, "<p class=\"note\">");
        text_escaped(out, table->notes[i], AS_HTML);
        text_append(out, "</p>\n");
    }
}

static void define_macro(const Table *table, const char *row, const char *column, const char *value,
                         Text *out) {
    text_append(out, "\\cbdefine{");
    text_slug(out, table->name);
    text_printf(out, "%s/%s}{", row, column);
    text_escaped(out, value, AS_LATEX);
    text_append(out, "}\n");
}

/* Different names may have one slug; the later ones get a number. */
static const char *unique_slug(Dictionary *taken, Text *slug) {
    return dictionary_add_unique(taken, arena_take(taken->arena, slug));
}

/* The numbers as macros for the prose of a paper. */
static void write_macros(const Table *source, Text *out) {
    Table view = for_programs(source), *table = &view;
    text_append(out,
                "\\providecommand{\\cbdefine}[2]{\\expandafter\\def\\csname "
                "cb:\\detokenize{#1}\\endcsname{#2}}\n"
                "\\providecommand{\\cbvalue}[1]{\\ifcsname cb:\\detokenize{#1}\\endcsname\\csname "
                "cb:\\detokenize{#1}\\endcsname\n"
                "  \\else\\errmessage{chordbench has no value \\detokenize{#1}}\\fi}\n");
    define_macro(table, "", "caption", table->title, out);
    Dictionary row_names = dictionary_new(table->arena), taken = dictionary_new(table->arena);
    const char **names = arena_alloc(table->arena, table->column_count, sizeof *names);
    Text slug = {0};
    for (int c = 0; c < table->column_count; c++) {
        if (table->columns[c].group)
            text_slug(&slug, table->columns[c].group->name);
        text_append(&slug, table->columns[c].group ? "/" : "");
        text_slug(&slug, table->columns[c].name);
        names[c] = unique_slug(&taken, &slug);
    }
    for (int32_t row = 0; row < table->row_count; row++) {
        for (int c = 0; c < table->column_count; c++)
            if (table->columns[c].key && table->columns[c].cells[row].text) {
                text_append(&slug, "/");
                text_slug(&slug, table->columns[c].cells[row].text);
            }
        const char *row_name = unique_slug(&row_names, &slug);
        for (int c = 0; c < table->column_count; c++)
            if (!table->columns[c].key && table->columns[c].cells[row].text)
                define_macro(table, row_name, names[c], table->columns[c].cells[row].text, out);
    }
}

static void write_latex(const Table *table, Text *out) {
    const char **pieces = NULL;
    int count = table_latex_pieces(
        table, table->style.width > 0 ? table->style.width : COLUMN_POINTS, PIECE_HEIGHT, &pieces);
    text_append(out, "% Needs \\usepackage{booktabs}. ");
    text_escaped(out, table->title, AS_LATEX);
    for (int i = 0; i < count; i++)
        text_printf(out, "\n%s%s", i > 0 ? "\\vskip\\medskipamount\n" : "\\par\n", pieces[i]);
}

void table_write(const Table *table, TableFormat format, Text *out) {
    static void (*const writers[])(const Table *, Text *) = {
        write_text, write_markdown, write_csv, write_latex, write_macros, write_html};
    SCOPED(arena_free) Arena scratch = {0};
    Table copy = *table;
    copy.arena = &scratch;
    writers[format](&copy, out);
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
