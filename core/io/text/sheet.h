/* Rows of cells, as CSV and its relatives hold them, and tables of such rows below a header. */
#ifndef CORE_IO_TEXT_SHEET_H
#define CORE_IO_TEXT_SHEET_H

#include "core/io/text/input.h"

enum {
    MAX_CELLS = 16384,  /* the columns of an Excel sheet */
    SAMPLED_ROWS = 200, /* enough to show a layout, and too few to show in the time of reading */
    KEY_SIZE = 64       /* longer than any heading that a reader looks for */
};

/* The delimiters in the order in which they are tried. A space stands for any run of spaces. */
#define DELIMITERS "\t;,| "

/* Start from {0}. The cells are trimmed and unquoted, and last until the next row. */
typedef struct {
    char **cells;
    int count; /* without the empty cells at the end */
    int width; /* with them */
    bool starts_quoted, failed;
    size_t capacity;
    Text line; /* holds a row of the head, or one whose quotes span lines */
} Row;

/* Splits a line in place. Cells past MAX_CELLS are dropped. */
void row_split(Row *row, char *line, char delimiter);
void row_free(Row *row);

/* "" for a column that the row does not have, such as -1. */
static inline const char *row_cell(const Row *row, int column) {
    return column >= 0 && column < row->count ? row->cells[column] : "";
}

/* Whether the row is headed "Total". */
static inline bool is_total(const Row *row) {
    return !row->starts_quoted && word_in(row->cells[0], "total totals total: subtotal");
}

/* The column with the earliest of a list of headings such as "start starttime", or -1. Case,
 * punctuation and a unit do not count: "Start time (s)" and "start_time_ms" are "starttime". */
int row_find(const Row *header, const char *headings);

/* The column that the option names by its heading or its number from 1, or else as row_find. */
int row_find_chosen(const Input *input, const Row *header, const char *option,
                    const char *headings);

/* The heading as row_find spells it. Returns `key`. */
const char *heading_key(const char *heading, char key[KEY_SIZE]);

/* Whether the heading, spelt as for row_find, is in the list; or holds one of its words. */
bool heading_in(const char *heading, const char *headings);
bool heading_holds(const char *heading, const char *words);

/* The "ms" of "start (ms)" or "start_ms", or "". Returns the length of the name before it. */
size_t heading_unit(const char *heading, char unit[KEY_SIZE]);

/* A walk over the rows of input->head, which consumes nothing. */
typedef struct {
    Row row;
    int64_t line;
    const char *cursor;
    char delimiter;
} Head;

static inline Head head_rows(const Input *input, char delimiter) {
    return (Head){.cursor = text_string(&input->head), .delimiter = delimiter};
}

/* Moves to the next row that is not blank, and does not start with one of `comment_marks`. After
 * the last, the row is empty. */
bool head_next(Head *head, const char *comment_marks);
void head_free(Head *head);

/* For a file with no header: the first of DELIMITERS that divides the most of its first rows. */
char choose_delimiter(const Input *input);

/* A table. Start from {0}; without a header, from {.input = ..., .delimiter = ...}. */
typedef struct {
    Input *input;
    char delimiter;
    Row header, row;
    int64_t header_line; /* 0 if there is none */
    const char *body;    /* what follows it in input->head */
    int width;           /* if not 0, sheet_next refuses a longer row */
    bool repeated;       /* the header came again, as when files are joined */
    char taken[MAX_CELLS];
} Sheet;

/* A row that may be the header, and the first row of data below it. */
typedef struct {
    const Input *input;
    const Row *header, *data;
    char delimiter;
    int64_t line;
    int above; /* the cells in the row before it that is no comment, or 0 */
    const void *context;
} Candidate;

/* Tries each of the first rows with each delimiter, and keeps the highest that passes the test. */
bool sheet_find_header(Sheet *sheet, Input *input, bool (*test)(const Candidate *),
                       const void *context);

/* Takes over the row of the walk as the header. */
void sheet_set_header(Sheet *sheet, Head *head);

/* Opens a table whose header has a heading from each of the two lists. */
cb_status sheet_open(Sheet *sheet, Input *input, const char *first, const char *second);

/* Reads the next row that is not blank, a comment such as "# note" or the header again. False at
 * the end, or on a failure, which input->status then holds. */
bool sheet_next(Sheet *sheet);
void sheet_free(Sheet *sheet);

/* A walk over the first rows below the header. */
Head sheet_sample(const Sheet *sheet);

/* Giving out the columns: first to the options, `ignore_columns` among them, and then what is left
 * by its headings. A column that no one has is -1, and "none" is NO_COLUMN. */
enum { NO_COLUMN = -2 };
cb_status sheet_dismiss(Sheet *sheet);
cb_status sheet_choose(Sheet *sheet, const char *option, int *column);
int sheet_take(Sheet *sheet, const char *headings);

/* How an option can name the column: by its heading if that is plain, or by its number. */
const char *column_name(const Sheet *sheet, int column, char buffer[CB_NUMBER_SIZE]);

/* These add to the summary. The second also names, in one warning, all columns that no one took. */
void sheet_used(Sheet *sheet, const char *role, int column);
void sheet_report_unused(Sheet *sheet, const char *consequence);

#endif
