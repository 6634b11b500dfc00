/* Filters, settings and lists in plain words. */
#ifndef RESULTS_ANALYSIS_SENTENCES_H
#define RESULTS_ANALYSIS_SENTENCES_H

#include "results/analysis/frame.h"

/* What a reader needs to know of a filter, as in "Only runs with n ≥ 100 and unit weights are
 * included." Conditions that leave out no run are passed over, and so are those that choose among
 * algorithms and sections, which the rows or the legend name; "" if no other is left. So are
 * those whose effect is seen from the `shown` fields, or from the notes that are `said` already. */
const char *describe_filter(Frame *frame, Arena *arena, const char *filter, const FieldList *shown,
                            const char *said);

/* As in "All runs are of LP rounding, with c = 3."; `settings` may be "". */
const char *sole_solver_sentence(Frame *frame, Slice runs, const char *settings);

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
