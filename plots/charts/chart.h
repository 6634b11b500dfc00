/* What the kinds of figure share. */
#ifndef PLOTS_CHARTS_CHART_H
#define PLOTS_CHARTS_CHART_H

#include "plots/charts/arrangement.h"
#include "results/analysis/names.h"
#include "results/tables/tabulate.h"

typedef struct {
    Slice *runs; /* over all panels */
    const char **names;
    int32_t count;
    Slice *cells; /* by panel, then by series; some may be empty */
} Series;

/* A figure without panels has one, with no title. A run may be in several. */
typedef struct {
    Slice *runs;
    const char **titles;
    int32_t count;
    Keys keys;
} Panels;

/* One figure under construction. */
typedef struct {
    Frame *frame;
    Arena *arena;
    const cb_params *params;
    const Page *page;
    Slice runs;
    Metric metric;
    ValueKind statistic;
    const char *x, *y; /* fields; y is NULL where it is the metric */
    Panels panels;
    Series series; /* set by chart_series, as are the keys that tell them apart */
    Keys series_keys;
    Canvas canvas;
    const char *subject; /* starts the caption, unless one was given */
    const char *remark;  /* a sentence on how to read it; may be NULL */
    const char *note;    /* on the solvers' settings */
    const char *fixed;   /* as in Solvers */
} Chart;

/* Whether x is eps or c, which some algorithms lack. */
bool chart_is_sweep(const Chart *chart);

double chart_statistic(const Chart *chart, const Summary *summary);

/* Such as "ratio to optimum", and "mean ratio to optimum". A time has its unit on the ticks. */
const char *chart_metric_label(const Chart *chart);
const char *chart_statistic_label(const Chart *chart);

/* Whether the ticks of an axis of the metric carry units. A label of the user's own, under this
 * key, may name the unit itself, so its ticks are plain seconds. */
bool chart_axis_has_units(const Chart *chart, const char *label_key);

bool chart_shows_guarantee(const Chart *chart);

/* The c that would give these runs their best guarantee. NaN if they have no guarantee, or differ
 * in their oracle's ratio. */
double chart_best_c(const Chart *chart, Slice runs);

/* `axis` is "x" or "y". A range that reaches zero makes an automatic scale linear. */
bool chart_wants_log(const Chart *chart, const char *axis, bool by_default);

/* `key` is "x_range" or "y_range". The first notes it if that range cuts the values that the axis
 * spans, and the second gives the axis that range. The third does both, and pads between them. */
void chart_note_cut(Chart *chart, const Axis *axis, const char *key);
void chart_apply_range(const Chart *chart, Axis *axis, const char *key);
void chart_settle_axis(Chart *chart, Axis *axis, const char *key, double padding);

#endif
