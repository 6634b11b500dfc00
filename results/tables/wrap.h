/* Measuring texts and breaking them into lines. */
#ifndef RESULTS_TABLES_WRAP_H
#define RESULTS_TABLES_WRAP_H

#include "core/system/arena.h"

/* In TeX's points, of IEEEtran's page: one of its two columns, and both. */
enum { COLUMN_POINTS = 252, PAGE_POINTS = 516 };

/* A positive number with in, cm, mm or pt, or the word "column" or "page"; else NaN. */
double length_in_points(const char *text);

/* As wide as a digit and as a point: they align numbers at their decimal points. */
#define DIGIT_SPACE "\u2007"
#define POINT_SPACE "\u2008"

typedef struct {
    double width, gap; /* of the page, and the least between two columns */
    double type_size;  /* in points, as Times would need; 0 for a terminal, which counts letters */
} Medium;

double width_of(const Medium *medium, const char *text);

typedef struct {
    const char **items;
    int count; /* at least 1 */
} WrappedText;

/* Breaks before an open parenthesis, else at a space, else after punctuation, else anywhere; never
 * within a formula. */
WrappedText wrap(Arena *arena, const Medium *medium, const char *text, double width);

/* The least width in which breaks at spaces give at most two lines. */
double two_line_width(Arena *arena, const Medium *medium, const char *text);

#endif
