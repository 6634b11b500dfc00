/* An oracle that the caller of a solve supplies. Its answers are checked; its ratio cannot be. */
#ifndef CORE_MKCS_SUPPLIED_H
#define CORE_MKCS_SUPPLIED_H

#include "core/task/audit.h"
#include "core/task/task.h"

/* One run's use of it. The caller sets the first two fields. */
typedef struct SuppliedOracle {
    cb_oracle answer;
    void *context;
    int64_t calls;
} SuppliedOracle;

/* `task` is the oracle's own. Asks task->supplied for its graph and k, and checks that the answer
 * has at most task->k colours and at least `rho` times the weight of a greedy solution. `rho` may
 * be NaN. O(m + n log n) beside the call. */
cb_status supplied_solve(Task *task, int32_t k, double rho, int32_t *colors);

/* Moves whatever rests on the stated rho to the result's claims. */
void supplied_set_aside(const SuppliedOracle *oracle, cb_result *result);

#endif
