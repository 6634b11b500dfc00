/* A table of texts and numbers, and the formats that it is written in. */
#ifndef RESULTS_TABLES_TABLE_H
#define RESULTS_TABLES_TABLE_H

#include "core/system/arena.h"
#include "results/analysis/fields.h"

/* A column for people may condense what programs get as several, such as "9/10". */
typedef enum { FOR_ALL, FOR_PEOPLE, FOR_PROGRAMS } Audience;

/* `text` and `number` are for programs, and never depend on [names] or on the style. */
typedef struct {
    const char *text;   /* NULL if there is no value */
    double number;      /* unrounded, for CSV and for sorting; NaN for a plain text */
    const char *mark;   /* refers to a note; may be NULL */
    const char *shown;  /* for people; NULL if `text` will do */
    const char *phrase; /* of a key: its value without the column's heading, as in "k = 3" */
    int32_t rank;       /* of a key: its place in the order of print */
    int better;         /* 1 if more is better, -1 if less is, 0 if it is not judged */
    bool bold;
} Cell;

typedef struct {
    const char *name;  /* for CSV and macros */
    const char *label; /* for people; if NULL, the name with spaces for underscores */
    const char *group; /* a heading over the neighbours that share this pointer; may be NULL */
    Audience audience;
    bool key;  /* names the row */
    bool left; /* aligned as text */
    Cell *cells;
    const char *word;        /* that of `values` which made it, if any */
    const char *brief;       /* a shorter label; may be NULL */
    const char *group_label; /* for people, if the group stands for values of fields */
    int32_t group_rank;      /* its place in the order of print */
    int32_t contest;         /* equal for groups that differ only in the algorithm */
    bool time;               /* in seconds; its label gets the unit in which it is shown */
    bool incidental;   /* nobody asked for it: it is left out if empty, and may become a note */
    bool of_instances; /* incidental, and it tells how the rows' instances differ */
    bool restates;     /* incidental, and it says what a key does in another way */
    bool dropped;
} TableColumn;

typedef enum { RULES_SPACE, RULES_ON, RULES_OFF } Rules;
typedef enum { UNIT_AUTO, UNIT_S, UNIT_MS, UNIT_US } TimeUnit;

typedef struct {
    int column;
    bool descending;
} SortKey;

enum { DEFAULT_TEXT_COLUMNS = 80 };

/* All zeros are the defaults. */
typedef struct {
    double width; /* in points, for LaTeX */
    int columns;  /* in characters, for text */
    bool bold;
    Rules rules;
    TimeUnit unit;
    SortKey sort[MAX_FIELDS];
    int sort_count;
} TableStyle;

/* More than there are kinds of note. */
enum { MAX_NOTES = 40 };

typedef struct {
    Arena *arena;
    const char *name, *title;
    int32_t row_count;
    TableColumn *columns;
    int column_count, column_room;
    const char *notes[MAX_NOTES];
    int note_count;
    const char *warning; /* may be NULL */
    TableStyle style;
    bool sorted;           /* people get the rows in the order of print, not as they are here */
    const bool *maximises; /* for each row, whether it is of MkCS; NULL if a row may be of both */
    bool rivals_across;    /* the best is sought among a row's groups, not down a column */
    bool has_bold;
} Table;

/* Adds a column and returns its cells, all without a value. Set row_count first. */
Cell *table_add(Table *table, TableColumn column);

/* Ignores an empty note, and one that is there already. */
void table_note(Table *table, const char *note);

/* Says what the `sign`, such as "Bold", stands for, if a cell has it. */
void note_best(Table *table, const char *sign);

/* NULL is no value. */
Cell cell_text(const char *text);
Cell cell_count(Arena *arena, int64_t count);
Cell cell_p_value(Arena *arena, double p);

typedef enum { ROUND_DOWN = -1, ROUND_NEAREST, ROUND_UP } Rounding;

/* To fixed decimals. Whatever the rounding, only 1 itself is shown as 1. */
Cell cell_ratio(Arena *arena, double ratio, int digits, Rounding rounding);

/* To three significant digits or the whole number, whichever says more. */
Cell cell_amount(Arena *arena, double amount);

/* In full. */
Cell cell_exact(Arena *arena, double number);

typedef enum {
    FORMAT_TEXT,
    FORMAT_MARKDOWN,
    FORMAT_CSV,
    FORMAT_LATEX,
    FORMAT_MACROS,
    FORMAT_HTML
} TableFormat;

/* Those that people may ask for; NULL-terminated. */
extern const char *const TABLE_FORMATS[];

void table_write(const Table *table, TableFormat format, Text *out);

/* The LaTeX for a text of this width, cut into pieces of at most this height, both in points. Each
 * has its headings, and the last has the notes. They live in the table's arena. Returns how many.
 */
int table_latex_pieces(const Table *table, double width, double height, const char ***pieces);

/* Makes the text form as wide as the terminal on standard output, or as COLUMNS says, unless the
 * table has a width of its own. */
void table_fit_terminal(Table *table);

#endif
