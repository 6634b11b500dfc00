#include "core/task/audit.h"

#include <inttypes.h>
#include <math.h>

/* A ratio is computed in doubles, so a solution exactly on it may seem past it by this share. */
static const double ROUNDING_SLACK = 1e-9;

bool guarantee_holds(cb_problem problem, double guarantee, double objective, double reference) {
    return problem == CB_MSC ? objective <= guarantee * reference * (1 + ROUNDING_SLACK)
                             : objective >= guarantee * reference * (1 - ROUNDING_SLACK);
}

static bool beats(cb_problem problem, int64_t objective, int64_t bound) {
    return problem == CB_MSC ? objective < bound : objective > bound;
}

cb_status audit_claimed_bound(cb_problem problem, const cb_claims *claims, int64_t objective,
                              int decimals, cb_error *error) {
    char claimed[CB_NUMBER_SIZE], reached[CB_NUMBER_SIZE];
    if (!claims->has_bound || !beats(problem, objective, claims->bound))
        return CB_OK;
    return FAIL(error, CB_ERR_CHECK, "FALSE CLAIM: the claimed bound is %s, but a solution has %s",
                cb_format_weight(claims->bound, decimals, claimed),
                cb_format_weight(objective, decimals, reached));
}

static cb_status check_against_bound(cb_problem problem, const cb_result *result, cb_error *error) {
    if (beats(problem, result->objective, result->bound))
        return FAIL(error, CB_ERR_CHECK,
                    "FALSE BOUND: the objective %" PRId64 " is better than the bound %" PRId64,
                    result->objective, result->bound);
    /* An algorithm that reports both proves its guarantee against that bound. */
    if (!isnan(result->guarantee) && !result->in_expectation &&
        !guarantee_holds(problem, result->guarantee, (double)result->objective,
                         (double)result->bound))
        return FAIL(error, CB_ERR_CHECK,
                    "BROKEN GUARANTEE: the objective %" PRId64
                    " is not within the ratio %.6g of the bound %" PRId64,
                    result->objective, result->guarantee, result->bound);
    return CB_OK;
}

cb_status audit_result(const cb_algorithm *algorithm, const cb_graph *graph, int64_t k,
                       cb_result *result, cb_error *error) {
    cb_status status = CB_OK;
    if (result->colors)
        status = cb_verify(graph, algorithm->problem, k, result->colors, &result->objective, error);
    if (result->colors && result->has_bound && result->objective == result->bound)
        result->outcome = CB_OPTIMAL;
    else if (result->outcome == CB_TIMEOUT || algorithm->kind == CB_EXACT)
        result->guarantee = NAN;
    if (status == CB_OK && result->colors && result->has_bound)
        status = check_against_bound(algorithm->problem, result, error);
    if (status == CB_ERR_CHECK)
        error_prefix(error, "%s failed its check: ", algorithm->name);
    return status;
}
