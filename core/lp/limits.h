/* When a search for a binary solution may stop. */
#ifndef CORE_LP_LIMITS_H
#define CORE_LP_LIMITS_H

#include "core/lp/model.h"

typedef struct {
    double deadline;
    double gap;         /* stop when the objective is within this share of the bound, */
    int64_t node_limit; /* or after this many nodes, unless it is 0, */
    double row_slack;   /* or within this much of the bound for each row of the model */
} SearchLimits;

bool gap_is_closed(int64_t objective, int64_t bound, double gap);

/* The least bound that is enough for a solution with this objective, to within rounding. */
int64_t limits_sufficient_bound(SearchLimits limits, const Model *model, int64_t objective);

#endif
