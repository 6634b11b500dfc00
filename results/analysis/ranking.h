/* Comparing groups of runs. Runs are matched by their instance key: the instance, with its k for
 * MkCS. */
#ifndef RESULTS_ANALYSIS_RANKING_H
#define RESULTS_ANALYSIS_RANKING_H

#include "results/analysis/summary.h"

typedef struct {
    int32_t run;     /* the first, or the first that failed */
    double value;    /* the mean over the repeats */
    bool failed;     /* a repeat gave no value or, for a time, did not finish */
    bool unfinished; /* a repeat failed, or timed out with a solution */
} MeanValue;

typedef struct {
    MeanValue *items;
    int32_t count;
} MeanValues;

/* One mean for each instance key. A key that was solved but has no value, as when there is no
 * reference, is left out. The runs are in the frame's order. */
MeanValues mean_values_of(Arena *arena, const Metric *metric, Slice runs);

/* Orders two runs by their instance keys. */
int compare_instance_keys(const Frame *frame, int32_t a, int32_t b);

typedef struct {
    MeanValue sides[2];
} Match;

typedef struct {
    Match *items;
    int32_t count;
} Matches;

Matches match_means(Arena *arena, const Metric *metric, MeanValues first, MeanValues second);

/* Positive if the first side is better, 0 for a tie. A failure is infinitely worse than any value;
 * two failures give NaN. Times are compared by their logarithms. */
double match_margin(const Metric *metric, const Match *match);

/* Counts of instances, from the view of the first side. */
typedef struct {
    int32_t wins, ties, losses;
    int32_t failures[2]; /* instances with an unfinished run */
    double factor;       /* the geometric mean of first / second, where neither failed */
    Interval factor_interval;
    double mean_margin; /* positive if the first side has the better mean, where neither failed */
    double p;
} PairedComparison;

/* An instance's margin is the mean over its values of k. */
PairedComparison paired_comparison_of(const Metric *metric, Matches matches);

typedef struct {
    const char *plain, *in_print; /* for programs, and with the names of print */
} Reversals;

/* The overall winner is the side that wins more instances, or else has the better mean. This names
 * each family, kind of weights and pair of the two on which the other side wins more instances or
 * has the better mean, as in "split; interval with unit weights". "" if there is none. */
Reversals describe_reversals(Frame *frame, Arena *arena, const Metric *metric, Matches matches);

#endif
