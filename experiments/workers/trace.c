#include "experiments/workers/trace.h"

#include <math.h>
#include <string.h>

bool improves_objective(cb_problem problem, int64_t value, int64_t other) {
    return value != NO_VALUE &&
           (other == NO_VALUE || (problem == CB_MSC ? value < other : value > other));
}

bool improves_bound(cb_problem problem, int64_t value, int64_t other) {
    return improves_objective(problem == CB_MSC ? CB_MKCS : CB_MSC, value, other);
}

/* Relative to the distance that was then left to `last`, so that late gains count as early ones. */
static double gain(int64_t before, int64_t after, int64_t last) {
    if (before == after)
        return 0;
    return before == NO_VALUE ? INFINITY : (double)(before - after) / (double)(before - last);
}

/* Without a point, its gain shows only at the next. So the curve is never better than the run was,
 * and the first objective and the first bound always stay. */
static void make_room(RunTrace *trace) {
    if (trace->count < MAX_TRACE_POINTS)
        return;
    TracePoint *points = trace->points, *last = &points[trace->count - 1], *dropped = points + 1;
    double least = INFINITY;
    for (TracePoint *point = points + 1; point < last; point++) {
        double delay = 1 - point->seconds / point[1].seconds;
        double loss = delay * (gain(point[-1].objective, point->objective, last->objective) +
                               gain(point[-1].bound, point->bound, last->bound));
        if (loss < least) {
            least = loss;
            dropped = point;
        }
    }
    memmove(dropped, dropped + 1, (size_t)(last - dropped) * sizeof *points);
    trace->count--;
}

static void append(RunTrace *trace, TracePoint point) {
    if (trace->count > 0 && point.seconds <= trace->points[trace->count - 1].seconds)
        point.seconds = trace->points[--trace->count].seconds;
    make_room(trace);
    trace->points[trace->count++] = point;
}

void trace_add(RunTrace *trace, cb_problem problem, TracePoint point) {
    TracePoint last =
        trace->count > 0 ? trace->points[trace->count - 1] : (TracePoint){0, NO_VALUE, NO_VALUE};
    if (!improves_objective(problem, point.objective, last.objective))
        point.objective = last.objective;
    if (!improves_bound(problem, point.bound, last.bound))
        point.bound = last.bound;
    if (point.objective != last.objective || point.bound != last.bound)
        append(trace, point);
}

void trace_end(RunTrace *trace, cb_problem problem, double span, TracePoint result) {
    int count = trace->count;
    trace->count = 0;
    for (int i = 0; i < count; i++) { /* it is rewritten behind the point that is read */
        TracePoint point = trace->points[i];
        if (improves_objective(problem, point.objective, result.objective))
            point.objective = NO_VALUE;
        if (improves_bound(problem, point.bound, result.bound))
            point.bound = NO_VALUE;
        point.seconds = span > result.seconds ? result.seconds * (point.seconds / span)
                                              : point.seconds + (result.seconds - span);
        trace_add(trace, problem, point);
    }
    if (result.objective != NO_VALUE || result.bound != NO_VALUE)
        append(trace, result);
}

static void append_value(int64_t value, int decimals, Text *out) {
    char buffer[CB_NUMBER_SIZE];
    text_append(out, ",");
    text_append(out, value == NO_VALUE ? "null" : cb_format_weight(value, decimals, buffer));
}

void trace_describe(const RunTrace *trace, int weight_decimals, Text *out) {
    text_append(out, "[");
    for (int i = 0; i < trace->count; i++) {
        const TracePoint *point = &trace->points[i];
        char buffer[CB_NUMBER_SIZE];
        text_append(out, i > 0 ? ",[" : "[");
        text_append(out, cb_format_weight(llround(1e9 * point->seconds), 9, buffer));
        append_value(point->objective, weight_decimals, out);
        append_value(point->bound, weight_decimals, out);
        text_append(out, "]");
    }
    text_append(out, "]");
}
