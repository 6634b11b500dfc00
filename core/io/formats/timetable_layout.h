/* The layout of a table of intervals: what each column holds, and in which unit. */
#ifndef CORE_IO_FORMATS_TIMETABLE_LAYOUT_H
#define CORE_IO_FORMATS_TIMETABLE_LAYOUT_H

#include "core/io/formats/formats.h"

typedef enum { START, END, DURATION, WEIGHT, LABEL, GROUP, DAY, END_DAY, DAY_NAME, ROLES } Role;

typedef enum { NO_ENDPOINT, NUMBER, CLOCK_TIME, DATE, ZONED_DATE } EndpointKind;

/* `time` is set for a time or a date. */
EndpointKind kind_of(const char *text, DateTime *time);

typedef struct {
    Sheet sheet;
    int columns[ROLES];    /* negative for none. A DURATION beside an END only checks it */
    Decimal units[WEIGHT]; /* of START, END and DURATION in seconds; 0 if they stay as they are */
    EndpointKind kind;     /* of the first start; all must agree */
    bool timed;            /* the ends come out in seconds */
    bool closed, overnight;
} Layout;

bool has_interval_header(Input *input);

/* Refuses a column that could change the graph and is neither used nor dismissed, and a unit that
 * cannot be obeyed. Start from {0}, and free the sheet. */
cb_status find_layout(Input *input, Layout *layout);

#endif
