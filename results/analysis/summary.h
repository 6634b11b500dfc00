/* The statistics of a group of runs. The instance is the unit: its runs, in all its numberings,
 * are averaged first. */
#ifndef RESULTS_ANALYSIS_SUMMARY_H
#define RESULTS_ANALYSIS_SUMMARY_H

#include "results/analysis/select.h"
#include "results/analysis/statistics.h"

typedef struct {
    const char *name;
    const Field *field;
    const Frame *frame;
    const double *values, *wall_seconds, *guarantees, *in_expectation;
} Metric;

Metric metric_of(Frame *frame, const char *name);

/* NaN for a run that failed. A time-out keeps the value of its solution, and the time it took. */
double metric_value(const Metric *metric, int32_t run);

bool metric_larger_is_worse(const Metric *metric, int32_t run);

/* Whether its values lie about 1, and are shown to a fixed number of decimals. */
bool metric_is_ratio(const Metric *metric);

typedef struct {
    int32_t runs, instances;
    int32_t statuses[STATUS_COUNT];
    int32_t on_optimum, on_bound; /* runs, by the kind of their reference */
    int32_t on_claim;             /* of those on a bound */
    int32_t unmeasured;           /* runs that have no value */
    bool larger_is_worse;
    /* Of the instances' means. */
    double *sample; /* ascending */
    int32_t sample_count;
    double mean, geomean, median;
    Interval interval; /* stratified by the cells of the grid */
    /* In the median of a time, an instance with a failed run is slower than any other. If that
     * leaves no median, this is set and `median` is that of the times seen, a lower bound. */
    bool median_is_bound;
    /* Of single runs. */
    double worst, best;
    int32_t worst_run; /* -1 if there is none */
    double guarantee;  /* the weakest; NaN if a run with a value has none */
    bool in_expectation;
} Summary;

/* The runs are in the frame's order. O(runs + instances log instances). */
Summary summarize(Arena *arena, const Metric *metric, Slice runs);

static inline int32_t summary_failures(const Summary *summary) {
    return summary->runs - summary->statuses[STATUS_SOLVED];
}

/* As in "2 timeout, 1 crash"; "" if nothing failed. */
const char *describe_failures(Arena *arena, const Summary *summary);

/* As in "3 of 12 runs in A failed (3 timeouts).", with " in A" as `where`; "" if none did. */
const char *failure_sentence(Arena *arena, const Summary *summary, const char *where);

/* "optimum", "bound", both with their counts of runs, or "". */
const char *describe_references(Arena *arena, const Summary *summary);

/* What to print with times that include a command's start-up, or are too short to trust; else "".
 */
const char *timing_note(Frame *frame, Arena *arena, Slice runs, const char *metric);

/* A warning if the runs were timed on different CPUs or builds, else NULL. */
const char *mixed_timing_warning(Frame *frame, Arena *arena, Slice runs);

/* The fields that a validated parameter lists. */
FieldList listed_fields(const cb_params *params, const char *name);

/* The metric that `name` gives, or else the one that suits the runs: the ratio, the objective where
 * there is no reference, the integrality gap where there are only relaxations. */
Metric choose_metric(Frame *frame, Slice runs, const cb_params *params, const char *name);

/* Leaves out the algorithms that the metric does not apply to, such as relaxations for a ratio. */
Slice runs_measured_by(Frame *frame, Arena *arena, Slice runs, const Metric *metric);

/* Its name without the unit of time, which the table chooses. */
const char *metric_in_print(const Frame *frame, const char *name);

#endif
