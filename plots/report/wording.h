/* The numbers, names and references that the findings are made of. */
#ifndef PLOTS_REPORT_WORDING_H
#define PLOTS_REPORT_WORDING_H

#include "plots/report/report.h"

typedef struct {
    const Report *report;
    Frame *frame;
    Arena *arena;
    Prose *prose;
    Metric quality, time;
} Findings;

/* An algorithm at one setting, on the instances that are reported. */
typedef struct {
    const StudiedAlgorithm *algorithm;
    const char *name, *key; /* in print, and for macros */
    Slice runs;
    Summary summary;
} Rival;

typedef struct {
    Rival *items;
    int32_t count;
} Rivals;

Standing *standings_among(const Findings *f, const Metric *metric, Rivals rivals);

/* For qsort: the best mean or median first. */
int by_merit(const void *first, const void *second);
int by_median(const void *first, const void *second);

/* "ratio", "gap" or "time". */
const char *measure_name(const Metric *metric);

/* "0.25%", "1.0082" or "3.1 ms". */
const char *amount(const Findings *f, const Metric *metric, double value, Rounding rounding);

/* The rival's mean, or its median if it is a time. The summary must be of that metric. */
const char *typical(const Findings *f, const Metric *metric, const Rival *rival);

/* NULL if it has none. */
const char *guarantee_of(const Findings *f, const Rival *rival);

/* A whole number, with its macro. */
const char *number(const Findings *f, const char *key, const char *quantity, int64_t count);

/* "12 graphs", or "12 test graphs" with `tune`. */
const char *graphs(const Findings *f, const char *key, int32_t count);

/* The same, and the runs' values of k if the experiment has several: "8 graphs with k = 64". */
const char *scope_of(const Findings *f, const char *key, int32_t count, Slice runs);

/* The first few phrases, with `last` before the last, and a count of the others. */
const char *some_of(const Findings *f, Phrases phrases, const char *last);

/* "c = 2 and random rounding". */
const char *describe_changes(const Findings *f, Settings changes);

/* The runs' settings that are not defaults, but for `except`: those that the experiment varies, and
 * all parameters of a built-in algorithm. */
Settings telling_changes(const Findings *f, const StudiedAlgorithm *algorithm, Slice runs,
                         const char *except);

typedef enum { MEANS, PAIRS, TIMES, CURVE } Topic;

/* A reference to the table or figure that best shows the rivals, or "" if none shows them all.
 * `parameter` may be NULL. */
const char *see(const Findings *f, Topic topic, const Metric *metric, const char *parameter,
                Rivals rivals);

/* A reference to the table that tests these two, whose p replaces `*p`. If the tables test them
 * on other runs, `*p` becomes NaN, lest the text contradict them. `*last`, 0 at first, keeps a
 * reference from being repeated. */
const char *see_test(const Findings *f, Rival sides[2], double *p, int *last);

/* sweeps.c: a paragraph for each parameter that the algorithm's runs sweep. */
void write_sweeps(Findings f, const StudiedAlgorithm *algorithm);

#endif
