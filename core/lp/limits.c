#include "core/lp/limits.h"

bool gap_is_closed(int64_t objective, int64_t bound, double gap) {
    return bound >= objective ||
           (long double)objective - (long double)bound <= gap * fabsl((long double)bound);
}

int64_t limits_sufficient_bound(SearchLimits limits, const Model *model, int64_t objective) {
    /* Solves objective - bound = gap |bound|. Past a gap of 1, a negative bound has no such end. */
    long double divisor = objective >= 0 || limits.gap >= 1 ? 1 + limits.gap : 1 - limits.gap;
    long double allowed = fabsl((long double)objective) * limits.gap / divisor;
    int64_t bound = isfinite(allowed) ? bound_rounded_up(objective - allowed) : objective;
    while (!gap_is_closed(objective, bound, limits.gap))
        bound++;
    int64_t by_rows =
        bound_rounded_up(objective - limits.row_slack * (long double)model_row_count(model));
    return by_rows < bound ? by_rows : bound;
}
