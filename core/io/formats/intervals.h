/* From intervals to their graph. */
#ifndef CORE_IO_FORMATS_INTERVALS_H
#define CORE_IO_FORMATS_INTERVALS_H

#include "core/io/formats/labels.h"
#include "core/io/formats/weights.h"

typedef struct {
    Decimal start, end;
    int32_t track, vertex;
} TrackInterval;

/* Start from {0}. */
typedef struct {
    TrackInterval *items;
    int32_t count;
    size_t capacity;
    Interner tracks;
    Text names; /* each with its NUL */
    Weights weights;
} Intervals;

/* One row of a file. */
typedef struct {
    Decimal start, end;
    const char *start_text, *end_text;
    const char *track;  /* NULL if the file has one track */
    const char *name;   /* may be empty */
    const char *weight; /* NULL for 1 */
} IntervalRow;

/* Adds the next vertex. Refuses an end before its start. */
cb_status intervals_add(Input *input, Intervals *intervals, const IntervalRow *row);

/* The overlaps are counted before any memory is taken for them. O(n log n + m). */
cb_status intervals_build(Input *input, Intervals *intervals, cb_graph *graph);
void intervals_free(Intervals *intervals);

/* Whether the text is like chr1 or chrX. */
bool names_chromosome(const char *text);

/* The days of a timetable, which are compared by their meaning. Start from {0}. */
typedef enum { DATED, YEARLESS, WEEKDAY, NUMBERED, NAMED } DayKind;

typedef struct {
    DayKind kind;
    Interner spellings, names;
    Ints numbers;      /* by spelling; consecutive days differ by 1, unless they are NAMED */
    Ints of_row;       /* the number of each interval's day, which the caller appends */
    int claims[WEEK];  /* the set of weekdays that holds each one */
    bool sets;         /* some row has several weekdays */
    bool ordered;      /* some date shows the order of its fields */
    int32_t unordered; /* a spelling that does not, plus 1 */
} Days;

/* The number of the day in a cell. */
cb_status days_read(Input *input, Days *days, const char *text, int32_t *number);

/* Refuses a date such as 03/04/2025 that nothing has settled. */
cb_status days_need_order(Input *input, const Days *days);

/* Moves each interval to its day. Its ends are seconds from midnight, or if they are not `timed`
 * stay within their day. O(n). */
cb_status days_apply(Input *input, Days *days, bool timed, Intervals *intervals);
void days_free(Days *days);

#endif
