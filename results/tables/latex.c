/* A table for a paper: tabulars and their notes, so that the paper decides on float and caption. */
#include <math.h>
#include <string.h>

#include "results/tables/escape.h"
#include "results/tables/view.h"

/* The \footnotesize of most 10 pt papers; that of LNCS is larger. The lengths are in points. */
#define SET_TYPE "\\fontsize{8}{9.5}\\selectfont"
static const double TYPE_SIZE = 8, LINE_HEIGHT = 9.5, RULE_HEIGHT = 5.5, LEAST_GAP = 5;

/* Computer Modern's letters are about a fifth wider than those of Times, and its digits 0.531 of
 * the type size against 0.5. */
static double width_in_modern(const char *text) {
    int digits = 0;
    for (const char *at = text; *at;) {
        int32_t code = next_letter(&at);
        digits += (code >= '0' && code <= '9') || code == 0x2007;
    }
    return 1.2 * (width_in_times(text) - 0.5 * digits) + 0.531 * digits;
}

/* The columns and pages of two-column styles, which are mostly set in Times or a font as narrow. */
static bool suggests_times(double width) {
    return (width >= 238 && width <= 260) || (width >= 500 && width <= 520);
}

/* Within a group, these set the scripts of that type in 7 pt, whatever the paper's preamble says.
 */
#define SET_INTERNAL(name, value) "\\expandafter\\gdef\\csname " name "\\endcsname{" value "}"
#define RELOAD_MATH_FONTS SET_INTERNAL("glb@currsize", "") "%\n"
#define LEGIBLE_SCRIPTS                                                                            \
    "\\expandafter\\def\\csname S@8\\endcsname{" SET_INTERNAL("tf@size", "8") "%\n" SET_INTERNAL(  \
        "sf@size", "7") SET_INTERNAL("ssf@size", "7") "}%\n" RELOAD_MATH_FONTS

/* The pieces so far, and the tabular under way. */
typedef struct {
    const FittedTable *fitted;
    double height_limit, height; /* of a piece, and of its finished tabulars */
    Text piece, tabular;
    const char **pieces;
    int count;
} Typesetter;

static void end_piece(Typesetter *setter) {
    Arena *arena = setter->fitted->view->arena;
    const char *piece = arena_take(arena, &setter->piece);
    if (strchr(piece, '$') && strpbrk(piece, "^_'"))
        piece = arena_printf(arena, "{%s%s%s}%%\n", LEGIBLE_SCRIPTS, piece, RELOAD_MATH_FONTS);
    APPEND(arena, setter->pieces, setter->count, piece);
    setter->height = 0;
}

/* Of lines of a tabular. */
static double height_of(const Text *text) {
    double height = 0;
    for (const char *at = text_string(text), *end; (end = strchr(at, '\n')); at = end + 1)
        height += end - at >= 2 && end[-1] == '\\' ? LINE_HEIGHT : RULE_HEIGHT;
    return height;
}

static void write_groups(const FittedTable *fitted, const Part *part, Text *out) {
    const Table *table = &part->table;
    RowLines lines = group_lines(fitted, part);
    for (int line = 0; line < lines.height; line++) {
        for (int c = 0; c < table->column_count; c += span_at(table, c)) {
            text_append(out, c > 0 ? " & " : "");
            if (!table->columns[c].group)
                continue;
            bool last = c + span_at(table, c) == table->column_count;
            text_printf(out, "\\multicolumn{%d}{%sc%s}{", span_at(table, c), c == 0 ? "@{}" : "",
                        last ? "@{}" : "");
            text_escaped(out, line_at(&lines, c, line), AS_LATEX);
            text_append(out, "}");
        }
        text_append(out, " \\\\\n");
    }
    for (int c = 0; c < table->column_count; c += span_at(table, c))
        if (table->columns[c].group)
            text_printf(out, "\\cmidrule(l{\\tabcolsep}%s){%d-%d}",
                        c + span_at(table, c) < table->column_count ? "r{\\tabcolsep}" : "", c + 1,
                        c + span_at(table, c));
    text_append(out, lines.height > 0 ? "\n" : "");
}

static void write_heading(const FittedTable *fitted, const Part *part, Text *out) {
    const Table *table = &part->table;
    text_append(out, "\\begin{tabular}{@{}");
    for (int c = 0; c < table->column_count; c++)
        text_append(out, table->columns[c].left ? "l" : "r");
    /* A mark hangs past its column. */
    bool marked = false;
    for (int32_t row = 0; row < table->row_count && table->column_count > 0; row++)
        marked |= table->columns[table->column_count - 1].cells[row].marks != 0;
    text_printf(out, "@{%s}}\n\\toprule\n", marked ? "\\hspace{.5em}" : "");
    write_groups(fitted, part, out);
    RowLines lines = label_lines(fitted, part);
    for (int line = 0; line < lines.height; line++) {
        for (int c = 0; c < table->column_count; c++) {
            text_append(out, c > 0 ? " & " : "");
            /* Left alone, TeX gives all the room that a heading needs to its last column. */
            if (part->widened[c])
                text_printf(out, "\\makebox[%dpt][%c]{", (int)(part->widths[c] * TYPE_SIZE),
                            table->columns[c].left ? 'l' : 'r');
            text_escaped(out, line_at(&lines, c, line), AS_LATEX);
            text_append(out, part->widened[c] ? "}" : "");
        }
        text_append(out, " \\\\\n");
    }
    text_append(out, "\\midrule\n");
}

static void write_band(const FittedTable *fitted, const Part *part, const char *text,
                       const char *font, Text *out) {
    /* Bold type is up to this much wider. */
    static const double BOLD = 1.15;
    if (!text)
        return;
    Lines lines =
        wrap(fitted->view->arena, text, fitted->medium->width / BOLD, fitted->medium->width_of);
    for (int line = 0; line < lines.count; line++) {
        text_printf(out, "\\multicolumn{%d}{@{}l@{}}{\\%s{", part->table.column_count, font);
        text_escaped(out, lines.items[line], AS_LATEX);
        text_append(out, "}} \\\\\n");
    }
}

/* A mark is in full size, since a superscript would be under 7 pt. */
static void write_cell(const Cell *cell, const char *line, bool first, Text *out) {
    text_append(out, cell->bold && first ? "\\textbf{" : "");
    text_escaped(out, line, AS_LATEX);
    text_append(out, cell->bold && first ? "}" : "");
    if (cell->marks && first) {
        text_append(out, "\\rlap{");
        text_escaped(out, mark_of(cell), AS_LATEX);
        text_append(out, "}");
    }
}

/* The first row of a tabular repeats the headings that it is under. */
static void write_row(const FittedTable *fitted, const Part *part, int32_t row, bool first,
                      Text *out) {
    const Table *view = fitted->view;
    const char *problem = problem_heading(view, row), *band = band_over(fitted, row, first);
    for (int32_t above = row; first && view->maximises && !problem; above--)
        problem = problem_heading(view, above);
    if (!first &&
        (problem || (view->style.rules != RULES_OFF && (band || starts_group(view, row)))))
        text_append(out,
                    problem || view->style.rules == RULES_ON ? "\\midrule\n" : "\\addlinespace\n");
    write_band(fitted, part, problem, "textbf", out);
    write_band(fitted, part, band, "textit", out);
    RowLines lines = cell_lines(fitted, part, row);
    for (int line = 0; line < lines.height; line++) {
        for (int c = 0; c < part->table.column_count; c++) {
            int keys = fitted->banded + c + 1;
            text_append(out, c > 0 ? " & " : "");
            if (first || keys >= count_keys(view) || !continues_above(view, row, keys))
                write_cell(&part->table.columns[c].cells[row], line_at(&lines, c, line), line == 0,
                           out);
        }
        text_append(out, " \\\\\n");
    }
}

/* LaTeX measures the tabular in the paper's own font, and narrows the gaps as far as it must. If
 * that font is too wide, it takes Times, which the table was fitted to. */
static void end_tabular(Typesetter *setter, const Part *part) {
    int gaps = part->table.column_count > 1 ? part->table.column_count - 1 : 1;
    text_printf(
        &setter->piece,
        "%s{" SET_TYPE "\\centering\\def\\cbtabular{%%\n%s\\bottomrule\n\\end{tabular}}%%\n"
        "\\def\\cbfit{\\tabcolsep=0pt\\sbox0{\\cbtabular}"
        "\\tabcolsep=\\dimexpr(\\linewidth-\\wd0-1pt)/%d\\relax}%%\n"
        "\\cbfit\\ifdim\\tabcolsep<2pt\\fontfamily{ptm}\\selectfont\\cbfit\\fi\n"
        "\\ifdim\\tabcolsep>6pt\\tabcolsep=6pt\\fi\\ifdim\\tabcolsep<1pt\\tabcolsep=1pt\\fi\n"
        "\\cbtabular\\par}\n",
        setter->piece.length > 0 ? "\\vskip\\medskipamount\n" : "", text_string(&setter->tabular),
        2 * gaps);
    text_clear(&setter->tabular);
}

/* `reserve` is kept free after the last row, for the notes. */
static void write_part(Typesetter *setter, const Part *part, double reserve) {
    const FittedTable *fitted = setter->fitted;
    int32_t rows = fitted->view->row_count;
    SCOPED(text_free) Text next = {0};
    write_heading(fitted, part, &next);
    for (int32_t row = 0; row < rows; row++)
        write_row(fitted, part, row, row == 0, &next);
    double whole = height_of(&next) + reserve;
    if (setter->piece.length > 0 && setter->height + whole > setter->height_limit)
        end_piece(setter);
    /* Pieces of about equal height leave no lone row for the last. */
    double pieces = ceil(whole / setter->height_limit);
    double limit = fmin(setter->height_limit, whole / pieces + 9 * LINE_HEIGHT);
    write_heading(fitted, part, &setter->tabular);
    for (int32_t row = 0; row < rows; row++) {
        text_clear(&next);
        write_row(fitted, part, row, row == 0, &next);
        double after = row + 1 == rows                   ? reserve
                       : starts_group(fitted->view, row) ? 3 * LINE_HEIGHT
                                                         : 0;
        if (row > 0 && pieces > 1 &&
            height_of(&setter->tabular) + height_of(&next) + after > limit) {
            end_tabular(setter, part);
            end_piece(setter);
            write_heading(fitted, part, &setter->tabular);
            write_row(fitted, part, row, true, &setter->tabular);
        } else {
            text_append(&setter->tabular, text_string(&next));
        }
    }
    setter->height += height_of(&setter->tabular);
    end_tabular(setter, part);
}

/* Wrapping them here breaks the words that are longer than a line. */
static double write_notes(const FittedTable *fitted, Text *out) {
    const Table *view = fitted->view;
    double length = 0;
    for (int i = 0; i < view->note_count; i++) {
        text_append(out,
                    i == 0 ? "\\vskip\\smallskipamount{" SET_TYPE "\\raggedright\\noindent\n" : "");
        Lines lines =
            wrap(view->arena, view->notes[i], fitted->medium->width, fitted->medium->width_of);
        for (int line = 0; line < lines.count; line++) {
            text_escaped(out, lines.items[line], AS_LATEX);
            text_append(out, "\n");
        }
        text_append(out, i + 1 == view->note_count ? "\\par}\n" : "");
        length += fitted->medium->width_of(view->notes[i]);
    }
    return (length / fitted->medium->width + 2) * LINE_HEIGHT;
}

int table_latex_pieces(const Table *table, double width, double height, const char ***pieces) {
    Medium medium = {width / TYPE_SIZE, LEAST_GAP / TYPE_SIZE,
                     suggests_times(width) ? width_in_times : width_in_modern, .in_print = true};
    Table view = table_view(table, table->arena, "Bold", true);
    FittedTable fitted = fit_table(&view, &medium);
    Typesetter setter = {&fitted, height};
    Text notes = {0};
    double reserve = write_notes(&fitted, &notes);
    for (int p = 0; p < fitted.part_count; p++)
        write_part(&setter, &fitted.parts[p], p + 1 == fitted.part_count ? reserve : 0);
    text_append(&setter.piece, arena_take(table->arena, &notes));
    end_piece(&setter);
    text_free(&setter.tabular);
    *pieces = setter.pieces;
    return setter.count;
}
