/* bound-lp-msc: OPT_LP of DeHaan and Friggstad, by cutting planes with an exact oracle. That oracle
 * is an ILP, so the worst case is exponential. */
#include "core/msc/config_lp/config_lp.h"
#include "core/task/algorithm.h"

static cb_status bound_lp_msc(Task *task, cb_result *result) {
    Oracle exact = oracle_exact();
    SCOPED(config_lp_free) ConfigLp lp = {0};
    return config_lp_solve(task, &exact, &lp, result);
}

const cb_algorithm BOUND_LP_MSC = {
    .name = "bound-lp-msc",
    .title = "LP-MSC",
    .summary = "OPT_LP, the value of the paper's configuration LP",
    .description = "is the value of DeHaan and Friggstad's configuration LP, a lower bound",
    .problem = CB_MSC,
    .kind = CB_RELAXATION,
    .params = PARAMS(NULL),
    .revision = 3,
    .calls = WORDS("mkcs-ilp"),
    .run = bound_lp_msc,
};
