/* Fitting a view into a width without scaling it. In turn, and only as far as it saves a part:
 * headings take two lines, leading keys become bands over their rows, headings are abbreviated,
 * columns that nobody asked for become notes, and long texts wrap. What is still too wide is split
 * into parts, each with the keys. */
#ifndef RESULTS_TABLES_LAYOUT_H
#define RESULTS_TABLES_LAYOUT_H

#include "results/tables/view.h"
#include "results/tables/wrap.h"

typedef struct {
    double width, gap, type_size;
} Medium;
typedef Lines WrappedText;
static inline double width_of(const Medium *medium, const char *text) {
    return medium->type_size > 0 ? medium->type_size * width_in_times(text)
                                 : width_in_terminal(text);
}
static inline Lines wrap_in(Arena *arena, const Medium *medium, const char *text, double width) {
    return medium->type_size > 0 ? wrap(arena, text, width / medium->type_size, width_in_times)
                                 : wrap(arena, text, width, width_in_terminal);
}
static inline double two_lines_in(const Medium *medium, const char *text) {
    return medium->type_size > 0 ? medium->type_size * two_line_width(text, width_in_times)
                                 : two_line_width(text, width_in_terminal);
}

typedef struct {
    Table table; /* the view with only this part's columns, and no keys that became bands */
    double *widths;
    double width;  /* of all, with the gaps */
    bool *widened; /* for each column, whether it has a share of what its group's heading needs */
} Part;

typedef struct {
    const Table *view;
    const Medium *medium;
    int banded; /* how many leading keys became bands */
    Part *parts;
    int part_count;
} TableLayout;

/* The layout has a view of its own, with numbers aligned at their points, and perhaps more notes.
 * O(cells). */
TableLayout lay_out(const Table *view, const Medium *medium);

/* The band over a row, or NULL if it has none. With `again`, even if the row above has the same. */
const char *band_over(const TableLayout *layout, int32_t row, bool again);

/* The width of the group of columns that starts at `first`. */
double span_width(const TableLayout *layout, const Part *part, int first);

/* Each returns a text for every column, wrapped, and sets the most lines that one has. A group's
 * heading is at its first column; a column with nothing has no lines. */
WrappedText *group_lines(const TableLayout *layout, const Part *part, int *height);
WrappedText *label_lines(const TableLayout *layout, const Part *part, int *height);
WrappedText *row_lines(const TableLayout *layout, const Part *part, int32_t row, int *height);

/* Line `line` of `height`, or "". Headings stand at the bottom of their lines. */
const char *line_at(const WrappedText *lines, int line, int height, bool bottom);

#endif
