/* Filling parameters into a name such as "LP ({eps})". */
#ifndef RESULTS_ANALYSIS_NAME_PATTERN_H
#define RESULTS_ANALYSIS_NAME_PATTERN_H

#include "core/system/arena.h"

/* Returns the parameter's value in print, and sets `*known`; or else the parameter's own name. */
typedef const char *(*ParameterText)(const void *context, const char *parameter, bool *known);

/* A parameter that is not known takes its parentheses with it; outside any, its name stands. */
const char *fill_pattern(Arena *arena, const char *pattern, ParameterText text_of,
                         const void *context);

#endif
