/* Fitting a view into a width, without scaling its type. */
#include <math.h>
#include <string.h>

#include "results/analysis/names.h"
#include "results/tables/view.h"

typedef enum { NO_BANDS, SHARED_BANDS, ALL_BANDS } Banding;

typedef struct {
    bool two_lines, brief;
    Banding banding;
    double text_share; /* the most of the width that a column of text may take */
} FitStep;

/* From the mildest on. The last always fits, unless one number or formula is wider than a page. */
static const FitStep STEPS[] = {{false, false, NO_BANDS, 1},     {true, false, NO_BANDS, 1},
                                {true, false, SHARED_BANDS, 1},  {true, true, NO_BANDS, 1},
                                {true, true, SHARED_BANDS, 1},   {true, true, SHARED_BANDS, 0.55},
                                {true, true, SHARED_BANDS, 0.4}, {true, true, SHARED_BANDS, 0.28},
                                {true, true, ALL_BANDS, 0.4}};

/* The length of a number's point and decimals; -1 if the cell is no plain number. */
static int decimals_of(const Cell *cell) {
    const char *point = strchr(cell->shown, '.');
    if (!isfinite(cell->number) || strpbrk(cell->shown, "e/ "))
        return -1;
    return point ? (int)strlen(point) : 0;
}

static void align_points(const Table *view, TableColumn *column) {
    int most = 0;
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
        *widest = fmax(*widest, medium->width_of(cell->shown));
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
    FittedTable fitted;
    const FitStep *step;
    double *widths; /* of the view's columns, before any group's heading widens them */
} Attempt;

static const char *label_of(const Attempt *attempt, const TableColumn *column) {
    return attempt->step->brief && column->brief ? column->brief : column->label;
}

static double heading_width(const Attempt *attempt, const char *text) {
    const Medium *medium = attempt->fitted.medium;
    double width =
        attempt->step->two_lines ? two_line_width(text, medium->width_of) : medium->width_of(text);
    return fmin(width, floor(attempt->step->text_share * medium->width));
}

/* In print, a second line looks better than columns that are pulled far apart. */
static double group_width(const Attempt *attempt, const char *heading, double span) {
    static const double MOST_STRETCH = 1.25;
    const Medium *medium = attempt->fitted.medium;
    double width = heading_width(attempt, heading);
    return medium->in_print && width > MOST_STRETCH * span
               ? fmin(width, two_line_width(heading, medium->width_of))
               : width;
}

double span_width(const FittedTable *fitted, const Part *part, int first) {
    double width = -fitted->medium->gap;
    for (int c = first; c < first + span_at(&part->table, first); c++)
        width += part->widths[c] + fitted->medium->gap;
    return width;
}

/* The keys, and the view's columns from `first` up to `end`. */
static Part part_of(const Attempt *attempt, int first, int end) {
    const Table *view = attempt->fitted.view;
    int keys = count_keys(view), room = keys + end - first;
    Part part = {*view, arena_alloc(view->arena, room, sizeof(double)),
                 -attempt->fitted.medium->gap, arena_alloc(view->arena, room, sizeof(bool))};
    Table *table = &part.table;
    table->columns = arena_alloc(view->arena, room, sizeof(TableColumn));
    table->column_count = 0;
    for (int i = attempt->fitted.banded; i < room; i++) {
        int c = i < keys ? i : first + i - keys;
        part.widths[table->column_count] = attempt->widths[c];
        table->columns[table->column_count] = view->columns[c];
        table->columns[table->column_count++].label = label_of(attempt, &view->columns[c]);
    }
    for (int c = 0; c < table->column_count; c += span_at(table, c)) {
        double span = span_width(&attempt->fitted, &part, c);
        const ColumnGroup *group = table->columns[c].group;
        double lacking = group ? fmax(0, group_width(attempt, group->label, span) - span) : 0;
        /* Plain text has whole widths, and its groups start at the left. */
        int sharing = attempt->fitted.medium->in_print ? span_at(table, c) : 1;
        for (int i = c; i < c + sharing && lacking > 0; i++) {
            part.widths[i] += lacking / sharing;
            part.widened[i] = sharing > 1;
        }
        part.width += span + lacking + attempt->fitted.medium->gap;
    }
    return part;
}

/* Where the part that starts at `first` ends: after `most` columns or fewer, and between two groups
 * if it can. */
static int part_end(const Attempt *attempt, int first, int most) {
    const Table *view = attempt->fitted.view;
    int end = first + 1, between_groups = 0;
    for (; end < view->column_count; end++) {
        between_groups = span_at(view, end - 1) == 1 ? end : between_groups;
        if (end - first == most ||
            part_of(attempt, first, end + 1).width > attempt->fitted.medium->width)
            return between_groups > 0 ? between_groups : end;
    }
    return end < view->column_count ? end : view->column_count;
}

/* False if a part is too wide. */
static bool split(Attempt *attempt, int most) {
    FittedTable *fitted = &attempt->fitted;
    int first = count_keys(fitted->view);
    bool fits = true;
    fitted->parts = arena_alloc(fitted->view->arena, fitted->view->column_count + 1, sizeof(Part));
    fitted->part_count = 0;
    do {
        int end = part_end(attempt, first, most);
        fitted->parts[fitted->part_count] = part_of(attempt, first, end);
        fits &= fitted->parts[fitted->part_count++].width <= fitted->medium->width;
        first = end;
    } while (first < fitted->view->column_count);
    return fits;
}

/* Spreads the columns evenly over as many parts as they need. */
static FittedTable balanced(Attempt attempt) {
    int parts = attempt.fitted.part_count;
    int values = attempt.fitted.view->column_count - count_keys(attempt.fitted.view);
    for (int most = (values + parts - 1) / parts; parts > 1 && most < values; most++) {
        split(&attempt, most);
        if (attempt.fitted.part_count <= parts)
            return attempt.fitted;
    }
    split(&attempt, values);
    return attempt.fitted;
}

/* The mildest step of those that give the fewest parts. */
static Attempt best_attempt(const Table *view, const Medium *medium) {
    Extent *extents = arena_alloc(view->arena, view->column_count, sizeof *extents);
    for (int c = 0; c < view->column_count; c++)
        extents[c] = extent_of(view, medium, &view->columns[c]);
    Attempt best = {0};
    for (size_t i = 0; i < COUNT_OF(STEPS) && best.fitted.part_count != 1; i++) {
        Attempt attempt = {{view, medium, count_banded(view, STEPS[i].banding)},
                           &STEPS[i],
                           arena_alloc(view->arena, view->column_count, sizeof(double))};
        for (int c = 0; c < view->column_count; c++)
            attempt.widths[c] =
                fmax(fmax(extents[c].numbers,
                          fmin(extents[c].texts, floor(STEPS[i].text_share * medium->width))),
                     heading_width(&attempt, label_of(&attempt, &view->columns[c])));
        bool fits = split(&attempt, view->column_count), last = i + 1 == COUNT_OF(STEPS);
        if (best.step ? fits && !last && attempt.fitted.part_count < best.fitted.part_count
                      : fits || last)
            best = attempt;
    }
    return best;
}

FittedTable fit_table(Table *view, const Medium *medium) {
    for (int c = 0; c < view->column_count; c++)
        if (!view->columns[c].left)
            align_points(view, &view->columns[c]);
    return balanced(best_attempt(view, medium));
}

const char *band_over(const FittedTable *fitted, int32_t row, bool again) {
    const Table *view = fitted->view;
    if (!again && continues_above(view, row, fitted->banded))
        return NULL;
    Text band = {0};
    for (const TableColumn *key = view->columns; key < view->columns + fitted->banded; key++) {
        const Cell *cell = &key->cells[row];
        const char *text = cell->phrase ? cell->phrase : cell->shown;
        if (band.length == 0 && fitted->medium->in_print && !key->verbatim)
            text = capitalized(view->arena, text);
        if (cell->text)
            text_printf(&band, "%s%s", band.length > 0 ? ", " : "", text);
    }
    /* Without a band, the row would seem to be under the one before. */
    if (band.length == 0 && fitted->banded > 0 && row > 0 && !problem_heading(view, row))
        text_append(&band, fitted->medium->in_print ? "Others" : "others");
    return band.length > 0 ? arena_take(view->arena, &band) : NULL;
}

static RowLines no_lines(const Part *part, bool is_heading) {
    return (RowLines){arena_alloc(part->table.arena, part->table.column_count, sizeof(Lines)), 0,
                      is_heading};
}

static Lines set_lines(const FittedTable *fitted, RowLines *row, int column, const char *text,
                       double width) {
    Lines lines = wrap(fitted->view->arena, text, width, fitted->medium->width_of);
    row->height = lines.count > row->height ? lines.count : row->height;
    return row->columns[column] = lines;
}

RowLines group_lines(const FittedTable *fitted, const Part *part) {
    RowLines row = no_lines(part, true);
    for (int c = 0; c < part->table.column_count; c += span_at(&part->table, c))
        if (part->table.columns[c].group)
            set_lines(fitted, &row, c, part->table.columns[c].group->label,
                      span_width(fitted, part, c));
    return row;
}

RowLines label_lines(const FittedTable *fitted, const Part *part) {
    RowLines row = no_lines(part, true);
    for (int c = 0; c < part->table.column_count; c++)
        set_lines(fitted, &row, c, part->table.columns[c].label, part->widths[c]);
    return row;
}

/* The later lines of a cell are indented, so that they do not pass for rows. */
RowLines cell_lines(const FittedTable *fitted, const Part *part, int32_t row) {
    Measure width_of = fitted->medium->width_of;
    RowLines result = no_lines(part, false);
    for (int c = 0; c < part->table.column_count; c++) {
        const char *text = part->table.columns[c].cells[row].shown;
        double indent = width_of(text) > part->widths[c] ? width_of(DIGIT_SPACE) : 0;
        Lines lines = set_lines(fitted, &result, c, text, part->widths[c] - indent);
        for (int line = 1; line < lines.count; line++)
            lines.items[line] =
                arena_printf(part->table.arena, DIGIT_SPACE "%s", lines.items[line]);
    }
    return result;
}

const char *line_at(const RowLines *row, int column, int line) {
    const Lines *lines = &row->columns[column];
    line -= row->is_heading ? row->height - lines->count : 0;
    return line >= 0 && line < lines->count ? lines->items[line] : "";
}
