/* Lists and sets of graphs in plain words. */
#ifndef RESULTS_ANALYSIS_SENTENCES_H
#define RESULTS_ANALYSIS_SENTENCES_H

#include "results/analysis/frame.h"

/* What stands before item `index` of `count` in "a, b and c"; `last` is " and " or " or ". */
const char *list_joint(int32_t index, int32_t count, const char *last);

/* The values that the runs have in a field, by their names and in the order of print. */
const char *list_values(Frame *frame, Arena *arena, Slice runs, const char *field,
                        const char *last);

/* As in "120 graphs (interval, split) with 50 to 800 vertices and unit weights". */
const char *describe_instances(Frame *frame, Arena *arena, Slice runs);

/* "a, b and c". */
const char *list_in_words(Arena *arena, const char *const *items, int32_t count);

#endif
