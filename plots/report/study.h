/* The questions that an experiment asks: its algorithms, and the parameters that it sweeps. The
 * findings and the default figures both answer these. */
#ifndef PLOTS_REPORT_STUDY_H
#define PLOTS_REPORT_STUDY_H

#include "results/analysis/tuning.h"
#include "results/tables/requests.h"

/* Settings that differ in one parameter alone, on the instances that they all ran on. */
typedef struct {
    Groups values; /* in ascending order; runs that leave the parameter unset come first */
    Slice runs;
} SweepLine;

typedef struct {
    const char *parameter;
    const Column *column;
    SweepLine *lines; /* the first has the most values, and then is the nearest to the defaults */
    int32_t line_count;
    int32_t usual; /* of the first line's values: the default, or the nearest to it */
} ParameterSweep;

/* Whether it has two numbers or more, and not only words or one number beside the default. */
bool is_curve(const ParameterSweep *sweep);

/* One version of an algorithm, with or without polish. */
typedef struct {
    const char *name, *key; /* in print, and for macros */
    Slice runs;
    Groups settings;
    SettingChoice choice; /* its usual setting is the default, if that ran */
    ParameterSweep *sweeps;
    int32_t sweep_count;
} StudiedAlgorithm;

typedef struct {
    StudiedAlgorithm *items; /* in the order of print */
    int32_t count;
} Study;

/* In the frame's arena. */
Study study_of(Frame *frame);

/* Its algorithms for MkCS, or else for MSC. */
Study study_of_problem(const Frame *frame, const Study *study, bool maximises);

bool is_baseline(const Frame *frame, const StudiedAlgorithm *algorithm);

/* The settings, k and polish aside, in which the run differs from `base`, or from the defaults if
 * that is -1. One that only `base` sets has no value. */
Settings changes_from(Frame *frame, int32_t base, int32_t run);

/* Appends one figure for each question. With `every`, also those that are drawn only by name. */
void request_default_figures(Requests *requests, Frame *frame, const Study *study, bool every);

#endif
