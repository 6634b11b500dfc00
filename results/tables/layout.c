#include "results/tables/layout.h"

#include <math.h>
#include <string.h>

#include "results/tables/asides.h"

typedef enum { NO_BANDS, SHARED_BANDS, ALL_BANDS } Banding;

typedef struct {
    bool two_lines, brief;
    Banding banding;
    double text_share; /* the most of the width that a column of text may take */
} Squeeze;

/* From the mildest on. The last always fits, unless one number or formula is wider than a page. */
static const Squeeze SQUEEZES[] = {
    {false, false, NO_BANDS, 1},     {true, false, NO_BANDS, 1},
    {true, false, SHARED_BANDS, 1},  {true, true, NO_BANDS, 1},
    {true, true, SHARED_BANDS, 1},   {true, true, SHARED_BANDS, 0.55},
    {true, true, SHARED_BANDS, 0.4}, {true, true, SHARED_BANDS, 0.28},
    {true, true, ALL_BANDS, 0.4}};

/* The length of a number's point and decimals; -1 if the cell is no plain number. */
static int decimals_of(const Cell *cell) {
    const char *point = strchr(cell->shown, '.');
    if (!isfinite(cell->number) || strpbrk(cell->shown, "e/"))
        return -1;
    return point ? (int)strlen(point) : 0;
}

static void align_points(const Table *view, TableColumn *column) {
    int most = 0;
    column->cells =
        arena_grow(view->arena, column->cells, view->row_count, view->row_count, sizeof(Cell));
    for (int32_t row = 0; row < view->row_count; row++)
        most = decimals_of(&column->cells[row]) > most ? decimals_of(&column->cells[row]) : most;
    for (Cell *cell = column->cells; cell < column->cells + view->row_count; cell++)
        for (int place = decimals_of(cell); place >= 0 && place < most; place++)
            cell->shown = arena_printf(view->arena, "%s%s", cell->shown,
                                       place == 0 ? POINT_SPACE : DIGIT_SPACE);
}

typedef struct {
    double numbers, texts; /* the widest cell that cannot wrap, and the widest that can */
} Extent;

static Extent extent_of(const Table *view, const Medium *medium, const TableColumn *column) {
    Extent extent = {0};
    for (const Cell *cell = column->cells; cell < column->cells + view->row_count; cell++) {
        double *widest = isfinite(cell->number) ? &extent.numbers : &extent.texts;
        *widest = fmax(*widest, width_of(medium, cell->shown));
    }
    return extent;
}

/* A band is worth its line if it stands over two rows or more, on average. */
static int count_banded(const Table *view, Banding banding) {
    int most = banding == NO_BANDS || count_keys(view) == 0 ? 0 : count_keys(view) - 1;
    for (int keys = 1; keys <= most && banding == SHARED_BANDS; keys++) {
        int32_t bands = 0;
        for (int32_t row = 0; row < view->row_count; row++)
            bands += !continues_above(view, row, keys);
        if (2 * bands > view->row_count)
            return keys - 1;
    }
    return most;
}

typedef struct {
    TableLayout layout;
    const Squeeze *squeeze;
    double *widths; /* of the view's columns, before any group's heading widens them */
} Attempt;

static const char *label_of(const Attempt *attempt, const TableColumn *column) {
    return attempt->squeeze->brief && column->brief ? column->brief : column->label;
}

static double heading_width(const Attempt *attempt, const char *text) {
    const Medium *medium = attempt->layout.medium;
    double width =
        attempt->squeeze->two_lines ? two_lines_in(medium, text) : width_of(medium, text);
    return fmin(width, floor(attempt->squeeze->text_share * medium->width));
}

/* In print, a second line looks better than columns that are pulled far apart. */
static double group_width(const Attempt *attempt, const char *heading, double span) {
    static const double MOST_STRETCH = 1.25;
    const Medium *medium = attempt->layout.medium;
    double width = heading_width(attempt, heading);
    return medium->type_size > 0 && width > MOST_STRETCH * span
               ? fmin(width, two_lines_in(medium, heading))
               : width;
}

double span_width(const TableLayout *layout, const Part *part, int first) {
    double width = -layout->medium->gap;
    for (int c = first; c < first + span_at(&part->table, first); c++)
        width += part->widths[c] + layout->medium->gap;
    return width;
}

/* The keys, and the view's columns from `first` up to `end`. */
static Part part_of(const Attempt *attempt, int first, int end) {
    const Table *view = attempt->layout.view;
    int keys = count_keys(view), room = keys + end - first;
    Part part = {*view, arena_alloc(view->arena, room, sizeof(double)),
                 -attempt->layout.medium->gap, arena_alloc(view->arena, room, sizeof(bool))};
    Table *table = &part.table;
    table->columns = arena_alloc(view->arena, room, sizeof(TableColumn));
    table->column_count = 0;
    for (int i = attempt->layout.banded; i < room; i++) {
        int c = i < keys ? i : first + i - keys;
        part.widths[table->column_count] = attempt->widths[c];
        table->columns[table->column_count] = view->columns[c];
        table->columns[table->column_count++].label = label_of(attempt, &view->columns[c]);
    }
    for (int c = 0; c < table->column_count; c += span_at(table, c)) {
        double span = span_width(&attempt->layout, &part, c);
        const char *group = table->columns[c].group;
        double lacking = group ? fmax(0, group_width(attempt, group, span) - span) : 0;
        /* Plain text has whole widths, and its groups start at the left. */
        int sharing = attempt->layout.medium->type_size > 0 ? span_at(table, c) : 1;
        for (int i = c; i < c + sharing && lacking > 0; i++) {
            part.widths[i] += lacking / sharing;
            part.widened[i] = sharing > 1;
        }
        part.width += span + lacking + attempt->layout.medium->gap;
    }
    return part;
}

/* Where the part that starts at `first` ends: after `most` columns or fewer, and between two groups
 * if it can. */
static int part_end(const Attempt *attempt, int first, int most) {
    const Table *view = attempt->layout.view;
    int end = first + 1, between_groups = 0;
    for (; end < view->column_count; end++) {
        between_groups = span_at(view, end - 1) == 1 ? end : between_groups;
        if (end - first == most ||
            part_of(attempt, first, end + 1).width > attempt->layout.medium->width)
            return between_groups > 0 ? between_groups : end;
    }
    return end < view->column_count ? end : view->column_count;
}

/* False if a part is too wide. */
static bool split(Attempt *attempt, int most) {
    TableLayout *layout = &attempt->layout;
    int first = count_keys(layout->view);
    bool fits = true;
    layout->parts = arena_alloc(layout->view->arena, layout->view->column_count + 1, sizeof(Part));
    layout->part_count = 0;
    do {
        int end = part_end(attempt, first, most);
        layout->parts[layout->part_count] = part_of(attempt, first, end);
        fits &= layout->parts[layout->part_count++].width <= layout->medium->width;
        first = end;
    } while (first < layout->view->column_count);
    return fits;
}

/* Spreads the columns evenly over as many parts as they need. */
static TableLayout balanced(Attempt attempt) {
    int parts = attempt.layout.part_count;
    int values = attempt.layout.view->column_count - count_keys(attempt.layout.view);
    for (int most = (values + parts - 1) / parts; parts > 1 && most < values; most++) {
        split(&attempt, most);
        if (attempt.layout.part_count <= parts)
            return attempt.layout;
    }
    split(&attempt, values);
    return attempt.layout;
}

/* The mildest squeeze of those that give the fewest parts. */
static Attempt best_attempt(const Table *view, const Medium *medium) {
    Extent *extents = arena_alloc(view->arena, view->column_count, sizeof *extents);
    for (int c = 0; c < view->column_count; c++)
        extents[c] = extent_of(view, medium, &view->columns[c]);
    Attempt best = {0};
    for (size_t i = 0; i < COUNT_OF(SQUEEZES) && best.layout.part_count != 1; i++) {
        Attempt attempt = {{view, medium, count_banded(view, SQUEEZES[i].banding)},
                           &SQUEEZES[i],
                           arena_alloc(view->arena, view->column_count, sizeof(double))};
        for (int c = 0; c < view->column_count; c++)
            attempt.widths[c] =
                fmax(fmax(extents[c].numbers,
                          fmin(extents[c].texts, floor(SQUEEZES[i].text_share * medium->width))),
                     heading_width(&attempt, label_of(&attempt, &view->columns[c])));
        bool fits = split(&attempt, view->column_count), last = i + 1 == COUNT_OF(SQUEEZES);
        if (best.squeeze ? fits && !last && attempt.layout.part_count < best.layout.part_count
                         : fits || last)
            best = attempt;
    }
    return best;
}

static Attempt aligned_attempt(const Table *view, const Medium *medium) {
    Table *copy = arena_grow(view->arena, view, 1, 1, sizeof *copy);
    copy->columns = arena_grow(view->arena, view->columns, view->column_count, view->column_count,
                               sizeof(TableColumn));
    for (int c = 0; c < copy->column_count; c++)
        if (!copy->columns[c].left)
            align_points(copy, &copy->columns[c]);
    return best_attempt(copy, medium);
}

TableLayout lay_out(const Table *view, const Medium *medium) {
    Attempt best = aligned_attempt(view, medium);
    if (best.layout.part_count == 1 && best.squeeze->text_share == 1)
        return balanced(best);
    Table leaner = with_asides_as_notes(view);
    if (leaner.column_count < view->column_count && leaner.column_count > count_keys(view))
        best = aligned_attempt(&leaner, medium);
    return balanced(best);
}

const char *band_over(const TableLayout *layout, int32_t row, bool again) {
    if (!again && continues_above(layout->view, row, layout->banded))
        return NULL;
    Text band = {0};
    for (int c = 0; c < layout->banded; c++) {
        const Cell *cell = &layout->view->columns[c].cells[row];
        if (cell->text)
            text_printf(&band, "%s%s", band.length > 0 ? ", " : "",
                        cell->phrase ? cell->phrase : cell->shown);
    }
    /* Without a band, the row would seem to be under the one before. */
    if (band.length == 0 && layout->banded > 0 && row > 0 && !problem_heading(layout->view, row))
        text_append(&band, "others");
    return band.length > 0 ? arena_take(layout->view->arena, &band) : NULL;
}

static WrappedText counted(WrappedText lines, int *height) {
    *height = lines.count > *height ? lines.count : *height;
    return lines;
}

WrappedText *group_lines(const TableLayout *layout, const Part *part, int *height) {
    const Table *table = &part->table;
    WrappedText *lines = arena_alloc(table->arena, table->column_count, sizeof *lines);
    *height = 0;
    for (int c = 0; c < table->column_count; c += span_at(table, c))
        if (table->columns[c].group)
            lines[c] = counted(wrap_in(table->arena, layout->medium, table->columns[c].group,
                                       span_width(layout, part, c)),
                               height);
    return lines;
}

WrappedText *label_lines(const TableLayout *layout, const Part *part, int *height) {
    const Table *table = &part->table;
    WrappedText *lines = arena_alloc(table->arena, table->column_count, sizeof *lines);
    *height = 0;
    for (int c = 0; c < table->column_count; c++)
        lines[c] =
            counted(wrap_in(table->arena, layout->medium, table->columns[c].label, part->widths[c]),
                    height);
    return lines;
}

/* The later lines of a cell are indented, so that they do not pass for rows. */
static WrappedText cell_lines(const TableLayout *layout, const char *text, double width) {
    Arena *arena = layout->view->arena;
    if (width_of(layout->medium, text) > width)
        width -= width_of(layout->medium, DIGIT_SPACE);
    WrappedText lines = wrap_in(arena, layout->medium, text, width);
    for (int line = 1; line < lines.count; line++)
        lines.items[line] = arena_printf(arena, DIGIT_SPACE "%s", lines.items[line]);
    return lines;
}

WrappedText *row_lines(const TableLayout *layout, const Part *part, int32_t row, int *height) {
    const Table *table = &part->table;
    WrappedText *lines = arena_alloc(table->arena, table->column_count, sizeof *lines);
    *height = 0;
    for (int c = 0; c < table->column_count; c++)
        lines[c] = counted(cell_lines(layout, table->columns[c].cells[row].shown, part->widths[c]),
                           height);
    return lines;
}

const char *line_at(const WrappedText *lines, int line, int height, bool bottom) {
    line -= bottom ? height - lines->count : 0;
    return line >= 0 && line < lines->count ? lines->items[line] : "";
}
