#include "experiments/sweep/forecast.h"

#include <math.h>

/* Times are taken to grow as a power of n between these two. Every algorithm reads its graph, and a
 * steeper slope between two classes is more often noise than a law. */
static const double LEAST_POWER = 1, GREATEST_POWER = 2.5;

static const double CLASSES_PER_DOUBLING = 2;

static SizeClass *class_of(Forecast *forecast, int64_t n) {
    double place = round(CLASSES_PER_DOUBLING * log2(fmax(1, (double)n)));
    return &forecast->classes[(int)fmin(place, SIZE_CLASSES - 1)];
}

void forecast_expect(Forecast *forecast, int64_t n, int64_t runs) {
    class_of(forecast, n)->remaining += runs;
}

void forecast_record(Forecast *forecast, size_t set, int64_t n, double seconds) {
    SizeClass *size = class_of(forecast, n);
    size->remaining -= size->remaining > 0;
    if (size->set != set) /* the runs to come are more like those of the present set */
        *size = (SizeClass){.remaining = size->remaining, .set = set};
    size->timed++;
    size->seconds += seconds;
    forecast->overhead = forecast->overhead > 0 ? fmin(forecast->overhead, seconds) : seconds;
}

static double mean_seconds(const Forecast *forecast, int index) {
    return forecast->classes[index].seconds / (double)forecast->classes[index].timed;
}

/* The first class with a time from `index` on, by steps of 1 or -1; -1 if there is none. */
static int timed_class(const Forecast *forecast, int index, int step) {
    for (; 0 <= index && index < SIZE_CLASSES; index += step)
        if (forecast->classes[index].timed > 0)
            return index;
    return -1;
}

/* The slope of time against n, on logarithmic axes, over at least a doubling up to this class. */
static double power_below(const Forecast *forecast, int index) {
    int lower = timed_class(forecast, index - (int)CLASSES_PER_DOUBLING, -1);
    if (lower < 0)
        return LEAST_POWER;
    double doublings = log2(mean_seconds(forecast, index) / mean_seconds(forecast, lower));
    return fmin(GREATEST_POWER,
                fmax(LEAST_POWER, doublings * CLASSES_PER_DOUBLING / (index - lower)));
}

static double seconds_per_run(const Forecast *forecast, int index) {
    int known = timed_class(forecast, index, -1);
    known = known >= 0 ? known : timed_class(forecast, index, 1);
    if (known < 0)
        return NAN;
    /* Only the work grows with n. Where the shortest run is all that is known, half of it may be.
     */
    double mean = mean_seconds(forecast, known), fixed = fmin(forecast->overhead, mean / 2);
    return fixed + (mean - fixed) *
                       exp2(power_below(forecast, known) * (index - known) / CLASSES_PER_DOUBLING);
}

double forecast_seconds(const Forecast *forecast, double time_limit) {
    double total = 0;
    for (int index = 0; index < SIZE_CLASSES; index++)
        if (forecast->classes[index].remaining > 0) {
            double each = seconds_per_run(forecast, index);
            total += (double)forecast->classes[index].remaining *
                     (each > time_limit ? time_limit : each);
        }
    return total;
}
