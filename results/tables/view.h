/* A table as people see it: named, ordered and in sensible units, and then fitted to a width. */
#ifndef RESULTS_TABLES_VIEW_H
#define RESULTS_TABLES_VIEW_H

#include "results/tables/table.h"
#include "results/tables/wrap.h"

bool is_for_people(const Table *table, const TableColumn *column);

/* Every cell of the view has its `shown` and every group its label, and the notes explain the
 * marks. `bold` names the sign of a best value. The table is not changed.
 * O(cells + rows log rows). */
Table table_view(const Table *table, Arena *arena, const char *bold, bool capitals);

/* The sign of the cell's first mark, or "". */
const char *mark_of(const Cell *cell);

/* How many columns from this one on stand under one heading. */
int span_at(const Table *view, int first);

/* The number of key columns, which come first. */
int count_keys(const Table *view);

/* Whether the row has the problem and the first `keys` keys of the row above. */
bool continues_above(const Table *view, int32_t row, int keys);

/* Whether a group of rows ends just above this row. */
bool starts_group(const Table *view, int32_t row);

/* The heading over a row that starts the rows of MSC or of MkCS, in a table of both; else NULL. */
const char *problem_heading(const Table *view, int32_t row);

/* What the table is set on. All lengths are in the units of `width_of`. */
typedef struct {
    double width, gap; /* of the page, and the least between two columns */
    Measure width_of;
    bool in_print; /* else widths are whole */
} Medium;

/* The keys that did not become bands, and some of the other columns. */
typedef struct {
    Table table;
    double *widths;
    double width;  /* of all, with the gaps */
    bool *widened; /* for each column, whether it has a share of what its group's heading needs */
} Part;

typedef struct {
    const Table *view;
    const Medium *medium;
    int banded; /* how many leading keys became bands over their rows */
    Part *parts;
    int part_count;
} FittedTable;

/* Aligns the view's numbers at their points. Then, in turn and only as far as it saves a part:
 * headings take two lines, leading keys become bands, headings are abbreviated, and long texts
 * wrap. What is still too wide is split into parts. */
FittedTable fit_table(Table *view, const Medium *medium);

/* The band over a row, or NULL if it has none. With `again`, even if the row above has the same. */
const char *band_over(const FittedTable *fitted, int32_t row, bool again);

/* The width of the group of columns that starts at `first`. */
double span_width(const FittedTable *fitted, const Part *part, int first);

/* One row of a part as lines of text, for each column. */
typedef struct {
    Lines *columns;
    int height;
    bool is_heading; /* its texts stand at the bottom */
} RowLines;

/* A group's heading is at its first column. */
RowLines group_lines(const FittedTable *fitted, const Part *part);
RowLines label_lines(const FittedTable *fitted, const Part *part);
RowLines cell_lines(const FittedTable *fitted, const Part *part, int32_t row);

/* "" where the column has nothing on that line. */
const char *line_at(const RowLines *row, int column, int line);

#endif
