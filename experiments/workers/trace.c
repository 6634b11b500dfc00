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

void trace_end(RunTrace *trace, cb_problem problem, TracePoint result) {
    RunTrace shown = *trace;
    trace->count = 0;
    for (TracePoint *point = shown.points; point < shown.points + shown.count; point++) {
        if (improves_objective(problem, point->objective, result.objective))
            point->objective = NO_VALUE;
        if (improves_bound(problem, point->bound, result.bound))
            point->bound = NO_VALUE;
        point->seconds = fmin(point->seconds, result.seconds);
        trace_add(trace, problem, *point);
    }
    if (result.objective != NO_VALUE || result.bound != NO_VALUE)
        append(trace, result);
}

static const char *value_text(int64_t value, int decimals, char buffer[CB_NUMBER_SIZE]) {
    return value == NO_VALUE ? "null" : cb_format_weight(value, decimals, buffer);
}

void trace_describe(const RunTrace *trace, int weight_decimals, Text *out) {
    text_append(out, "[");
    for (int i = 0; i < trace->count; i++) {
        const TracePoint *point = &trace->points[i];
        char objective[CB_NUMBER_SIZE], bound[CB_NUMBER_SIZE];
        text_printf(out, "%s[%.17g,%s,%s]", i > 0 ? "," : "", point->seconds,
                    value_text(point->objective, weight_decimals, objective),
                    value_text(point->bound, weight_decimals, bound));
    }
    text_append(out, "]");
}
