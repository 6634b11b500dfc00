/* A table for a paper: tabulars and their notes, so that the paper decides on float and caption. */
#include <math.h>
#include <string.h>

#include "results/analysis/names.h"
#include "results/tables/escape.h"
#include "results/tables/layout.h"
#include "results/tables/table_formats.h"
#include "results/tables/wrap.h"

/* The \footnotesize of most 10 pt papers; that of LNCS is larger. The lengths are in points. */
#define SET_TYPE "\\fontsize{8}{9.5}\\selectfont"
static const double TYPE_SIZE = 8, LINE_HEIGHT = 9.5, RULE_HEIGHT = 5.5, LEAST_GAP = 6;

/* A piece of this height fits on a page of LNCS, the shortest, with its caption. */
static const double PIECE_HEIGHT = 480;

/* Two-column styles, whose columns have about these widths, are set in Times or a font as narrow.
 * At other widths there must be room for Computer Modern, which is this much wider. */
enum { NARROWEST_TIMES_COLUMN = 238, WIDEST_TIMES_COLUMN = 260 };
static const double COMPUTER_MODERN = 1.2;

/* Within a group, these set the scripts of that type in 7 pt, whatever the paper's preamble says.
 */
#define SET_INTERNAL(name, value) "\\expandafter\\gdef\\csname " name "\\endcsname{" value "}"
#define RELOAD_MATH_FONTS SET_INTERNAL("glb@currsize", "") "%\n"
#define LEGIBLE_SCRIPTS                                                                            \
    "\\expandafter\\def\\csname S@8\\endcsname{" SET_INTERNAL("tf@size", "8") "%\n" SET_INTERNAL(  \
        "sf@size", "7") SET_INTERNAL("ssf@size", "7") "}%\n" RELOAD_MATH_FONTS

/* The pieces so far, and the tabular under way. */
typedef struct {
    const TableLayout *layout;
    double height_limit, height;
    Text piece, tabular;
    const char **pieces;
    int count;
} Typesetter;

static void end_piece(Typesetter *setter) {
    Arena *arena = setter->layout->view->arena;
    setter->pieces =
        arena_grow(arena, setter->pieces, setter->count, setter->count + 1, sizeof(char *));
    const char *piece = arena_take(arena, &setter->piece);
    if (strchr(piece, '$') && strpbrk(piece, "^_'"))
        piece = arena_printf(arena, "{%s%s%s}%%\n", LEGIBLE_SCRIPTS, piece, RELOAD_MATH_FONTS);
    setter->pieces[setter->count++] = piece;
    setter->height = 0;
}

/* Each writer below returns the height of what it wrote. */
static double write_groups(const TableLayout *layout, const Part *part, Text *out) {
    const Table *table = &part->table;
    int height = 0;
    const WrappedText *lines = group_lines(layout, part, &height);
    for (int line = 0; line < height; line++) {
        for (int c = 0; c < table->column_count; c += span_at(table, c)) {
            text_append(out, c > 0 ? " & " : "");
            if (!table->columns[c].group)
                continue;
            bool last = c + span_at(table, c) == table->column_count;
            text_printf(out, "\\multicolumn{%d}{%sc%s}{", span_at(table, c), c == 0 ? "@{}" : "",
                        last ? "@{}" : "");
            text_escaped(out, line_at(&lines[c], line, height, true), AS_LATEX);
            text_append(out, "}");
        }
        text_append(out, " \\\\\n");
    }
    for (int c = 0; c < table->column_count; c += span_at(table, c))
        if (table->columns[c].group)
            text_printf(out, "\\cmidrule(l{\\tabcolsep}%s){%d-%d}",
                        c + span_at(table, c) < table->column_count ? "r{\\tabcolsep}" : "", c + 1,
                        c + span_at(table, c));
    text_append(out, height > 0 ? "\n" : "");
    return height > 0 ? height * LINE_HEIGHT + RULE_HEIGHT : 0;
}

static double write_heading(const TableLayout *layout, const Part *part, Text *out) {
    const Table *table = &part->table;
    text_append(out, "\\begin{tabular}{@{}");
    for (int c = 0; c < table->column_count; c++)
        text_append(out, table->columns[c].left ? "l" : "r");
    /* A mark hangs past its column. */
    bool marked = false;
    for (int32_t row = 0; row < table->row_count && table->column_count > 0; row++)
        marked |= table->columns[table->column_count - 1].cells[row].mark != NULL;
    text_printf(out, "@{%s}}\n\\toprule\n", marked ? "\\hspace{.5em}" : "");
    double groups = write_groups(layout, part, out);
    int height = 0;
    const WrappedText *lines = label_lines(layout, part, &height);
    for (int line = 0; line < height; line++) {
        for (int c = 0; c < table->column_count; c++) {
            text_append(out, c > 0 ? " & " : "");
            /* Left alone, TeX gives all the room that a heading needs to its last column. */
            if (part->widened[c])
                text_printf(out, "\\makebox[%dpt][%c]{", (int)part->widths[c],
                            table->columns[c].left ? 'l' : 'r');
            text_escaped(out, line_at(&lines[c], line, height, true), AS_LATEX);
            text_append(out, part->widened[c] ? "}" : "");
        }
        text_append(out, " \\\\\n");
    }
    text_append(out, "\\midrule\n");
    return groups + height * LINE_HEIGHT + 4 * RULE_HEIGHT;
}

static double write_band(const TableLayout *layout, const Part *part, const char *text,
                         const char *font, Text *out) {
    /* Bold type is up to this much wider. */
    static const double BOLD = 1.15;
    if (!text)
        return 0;
    Arena *arena = layout->view->arena;
    WrappedText lines =
        wrap_in(arena, layout->medium, capitalized(arena, text), layout->medium->width / BOLD);
    for (int line = 0; line < lines.count; line++) {
        text_printf(out, "\\multicolumn{%d}{@{}l@{}}{\\%s{", part->table.column_count, font);
        text_escaped(out, lines.items[line], AS_LATEX);
        text_append(out, "}} \\\\\n");
    }
    return lines.count * LINE_HEIGHT;
}

/* A mark is in full size, since a superscript would be under 7 pt. */
static void write_cell(const Cell *cell, const char *line, bool first, Text *out) {
    text_append(out, cell->bold && first ? "\\textbf{" : "");
    text_escaped(out, line, AS_LATEX);
    text_append(out, cell->bold && first ? "}" : "");
    if (cell->mark && first) {
        text_append(out, "\\rlap{");
        text_escaped(out, cell->mark, AS_LATEX);
        text_append(out, "}");
    }
}

/* The first row of a tabular repeats the headings that it is under. */
static double write_row(const TableLayout *layout, const Part *part, int32_t row, bool first,
                        Text *out) {
    const Table *view = layout->view;
    const char *problem = problem_heading(view, row), *band = band_over(layout, row, first);
    for (int32_t above = row; first && view->maximises && !problem; above--)
        problem = problem_heading(view, above);
    bool apart = !first &&
                 (problem || (view->style.rules != RULES_OFF && (band || starts_group(view, row))));
    if (apart)
        text_append(out,
                    problem || view->style.rules == RULES_ON ? "\\midrule\n" : "\\addlinespace\n");
    double above = (apart ? RULE_HEIGHT : 0) + write_band(layout, part, problem, "textbf", out);
    above += write_band(layout, part, band, "textit", out);
    int height = 0;
    const WrappedText *lines = row_lines(layout, part, row, &height);
    for (int line = 0; line < height; line++) {
        for (int c = 0; c < part->table.column_count; c++) {
            int keys = layout->banded + c + 1;
            text_append(out, c > 0 ? " & " : "");
            if (first || keys >= count_keys(view) || !continues_above(view, row, keys))
                write_cell(&part->table.columns[c].cells[row],
                           line_at(&lines[c], line, height, false), line == 0, out);
        }
        text_append(out, " \\\\\n");
    }
    return above + height * LINE_HEIGHT;
}

/* LaTeX measures the tabular in the paper's own font, and narrows the gaps as far as it must. */
static void end_tabular(Typesetter *setter, const Part *part) {
    int gaps = part->table.column_count > 1 ? part->table.column_count - 1 : 1;
    text_printf(
        &setter->piece,
        "%s{" SET_TYPE "\\centering\\def\\cbtabular{%%\n%s\\bottomrule\n\\end{tabular}}%%\n"
        "\\tabcolsep=0pt\\sbox0{\\cbtabular}"
        "\\tabcolsep=\\dimexpr(\\linewidth-\\wd0-1pt)/%d\\relax\n"
        "\\ifdim\\tabcolsep>6pt\\tabcolsep=6pt\\fi\\ifdim\\tabcolsep<1pt\\tabcolsep=1pt\\fi\n"
        "\\cbtabular\\par}\n",
        setter->piece.length > 0 ? "\\medskip\n" : "", text_string(&setter->tabular), 2 * gaps);
    text_clear(&setter->tabular);
}

/* The height of a part in one tabular. */
static double height_of(const TableLayout *layout, const Part *part) {
    Text unused = {0};
    double height = write_heading(layout, part, &unused);
    for (int32_t row = 0; row < layout->view->row_count; row++)
        height += write_row(layout, part, row, row == 0, &unused);
    text_free(&unused);
    return height;
}

/* `reserve` is kept free after the last row, for the notes. */
static void write_part(Typesetter *setter, const Part *part, double reserve) {
    const TableLayout *layout = setter->layout;
    int32_t rows = layout->view->row_count;
    double whole = height_of(layout, part) + reserve;
    if (setter->piece.length > 0 && setter->height + whole > setter->height_limit)
        end_piece(setter);
    /* Pieces of about equal height leave no lone row for the last. */
    double pieces = ceil(whole / setter->height_limit);
    double limit =
        pieces > 1 ? fmin(setter->height_limit, whole / pieces + 9 * LINE_HEIGHT) : INFINITY;
    setter->height += write_heading(layout, part, &setter->tabular);
    for (int32_t row = 0; row < rows; row++) {
        Text next = {0};
        double height = write_row(layout, part, row, row == 0, &next);
        double after = row + 1 == rows                   ? reserve
                       : starts_group(layout->view, row) ? 3 * LINE_HEIGHT
                                                         : 0;
        if (row > 0 && setter->height + height + after > limit) {
            end_tabular(setter, part);
            end_piece(setter);
            text_clear(&next);
            height = write_heading(layout, part, &setter->tabular);
            height += write_row(layout, part, row, true, &next);
        }
        setter->height += height;
        text_append(&setter->tabular, text_string(&next));
        text_free(&next);
    }
    end_tabular(setter, part);
}

/* Wrapping them here breaks the words that are longer than a line. */
static double write_notes(const TableLayout *layout, Text *out) {
    const Table *view = layout->view;
    double length = 0;
    for (int i = 0; i < view->note_count; i++) {
        text_append(out, i == 0 ? "\\smallskip{" SET_TYPE "\\raggedright\\noindent\n" : "");
        WrappedText lines =
            wrap_in(view->arena, layout->medium, view->notes[i], layout->medium->width);
        for (int line = 0; line < lines.count; line++) {
            text_escaped(out, lines.items[line], AS_LATEX);
            text_append(out, "\n");
        }
        text_append(out, i + 1 == view->note_count ? "\\par}\n" : "");
        length += width_of(layout->medium, view->notes[i]);
    }
    return (length / layout->medium->width + 2) * LINE_HEIGHT;
}

int latex_pieces(Table *view, double width, double height, const char ***pieces) {
    bool times = width >= NARROWEST_TIMES_COLUMN && width <= WIDEST_TIMES_COLUMN;
    Medium medium = {width, LEAST_GAP, TYPE_SIZE * (times ? 1 : COMPUTER_MODERN)};
    const char *group = NULL, *capital = NULL;
    for (TableColumn *at = view->columns; at < view->columns + view->column_count; at++) {
        at->label = capitalized(view->arena, at->label);
        at->brief = at->brief ? capitalized(view->arena, at->brief) : NULL;
        if (at->group != group)
            capital = at->group ? capitalized(view->arena, at->group) : NULL;
        group = at->group;
        at->group = capital;
    }
    note_best(view, "Bold");
    TableLayout layout = lay_out(view, &medium);
    Typesetter setter = {&layout, height};
    Text notes = {0};
    double reserve = write_notes(&layout, &notes);
    for (int p = 0; p < layout.part_count; p++)
        write_part(&setter, &layout.parts[p], p + 1 == layout.part_count ? reserve : 0);
    text_append(&setter.piece, arena_take(view->arena, &notes));
    end_piece(&setter);
    text_free(&setter.tabular);
    *pieces = setter.pieces;
    return setter.count;
}

void table_write_latex(Table *view, Text *out) {
    const char **pieces = NULL;
    int count = latex_pieces(view, view->style.width > 0 ? view->style.width : COLUMN_POINTS,
                             PIECE_HEIGHT, &pieces);
    text_append(out, "% Needs \\usepackage{booktabs}. ");
    text_escaped(out, view->title, AS_LATEX);
    for (int i = 0; i < count; i++)
        text_printf(out, "\n%s%s", i > 0 ? "\\medskip\n" : "\\par\n", pieces[i]);
}
