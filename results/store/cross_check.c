/* Holding runs against each other, and against published values. */
#include <inttypes.h>

#include "core/task/audit.h"
#include "results/store/overview.h"

/* About a screen of contradictions. The rest are only counted. */
enum { REPORTED = 20 };

/* The runs that may be at fault, each with one that holds the best objective. A proved bound may be
 * a reference even if its run does not count. */
#define SUSPECTS(runs, bound, guarantee)                                                           \
    "SELECT r.id, r.algorithm, i.name, r.problem = 'msc', r.objective, " bound                     \
    ", b.objective, " guarantee                                                                    \
    ", length(i.scale) - 1, r.instance, r.k, CASE r.problem WHEN 'msc' THEN " bound                \
    " > b.objective ELSE " bound " < b.objective END AS false_bound"                               \
    " FROM runs r JOIN instances i ON i.id = r.instance"                                           \
    " JOIN best_known b ON b.instance = r.instance AND b.problem = r.problem AND b.k IS r.k"       \
    " WHERE " runs " AND (" bound " NOT NULL OR " guarantee " NOT NULL) AND (false_bound"          \
    " OR (" guarantee " NOT NULL AND NOT r.in_expectation AND r.objective != b.objective))"

enum {
    RUN,
    ALGORITHM,
    NAME,
    IS_MSC,
    OBJECTIVE,
    BOUND,
    BEST,
    GUARANTEE,
    DECIMALS,
    INSTANCE,
    K,
    FALSE_BOUND
};

static int64_t best_run(Store *store, const Query *suspect) {
    int64_t run = 0;
    query_run_int(QUERY(store,
                        "SELECT min(id) FROM runs WHERE instance = ? AND k IS ? AND objective = ?",
                        SQL_INT(query_int(suspect, INSTANCE)),
                        SQL_INT_IF(!query_is_null(suspect, K), query_int(suspect, K)),
                        SQL_INT(query_int(suspect, BEST))),
                  &run, NULL);
    return run;
}

static void describe(Store *store, const Query *row, bool claimed, cb_error *fault) {
    char own[CB_NUMBER_SIZE], best[CB_NUMBER_SIZE], ratio[CB_NUMBER_SIZE + 32] = "";
    bool false_bound = query_int(row, FALSE_BOUND);
    int decimals = (int)query_int(row, DECIMALS);
    if (!false_bound)
        snprintf(ratio, sizeof ratio, " and the %sguarantee %.6g", claimed ? "claimed " : "",
                 query_real(row, GUARANTEE));
    error_format(fault, CB_ERR_CHECK,
                 "%s: run %" PRId64 " (%s on %s) has the %s %s%s, but run %" PRId64 " reached %s",
                 claimed       ? "FALSE CLAIM"
                 : false_bound ? "FALSE BOUND"
                               : "BROKEN GUARANTEE",
                 query_int(row, RUN), query_text(row, ALGORITHM), query_text(row, NAME),
                 !false_bound ? "objective"
                 : claimed    ? "claimed bound"
                              : "bound",
                 cb_format_weight(query_int(row, false_bound ? BOUND : OBJECTIVE), decimals, own),
                 ratio, best_run(store, row),
                 cb_format_weight(query_int(row, BEST), decimals, best));
}

static cb_status report_faults(Store *store, bool claimed, cb_warning_handler report,
                               int64_t *faults, cb_error *error) {
    Query query =
        query_open(store, claimed ? SUSPECTS("r.counted", "r.claimed_bound", "r.claimed_guarantee")
                                  : SUSPECTS("1", "r.bound", "r.guarantee"));
    while (query_next(&query)) {
        if (!query_int(&query, FALSE_BOUND) &&
            guarantee_holds(query_int(&query, IS_MSC) ? CB_MSC : CB_MKCS,
                            query_real(&query, GUARANTEE), query_real(&query, OBJECTIVE),
                            query_real(&query, BEST)))
            continue;
        if ((*faults)++ >= REPORTED)
            continue;
        cb_error fault;
        describe(store, &query, claimed, &fault);
        report(NULL, fault.message);
    }
    return query_close(&query, error);
}

/* Published values that a proof or a solution here excludes, once for each graph. */
static const char FALSE_CITATIONS[] =
    "SELECT printf('FALSE KNOWN VALUE: %s has the published %s, but %s', graph,"
    " CASE WHEN beyond THEN 'bound ' || known_bound ELSE 'solution ' || known_best END,"
    " CASE WHEN beyond THEN printf('run %d reached %s', run, objective)"
    " ELSE 'the proved bound is ' || reference END), max(beyond)"
    " FROM (SELECT *, ifnull(CASE problem WHEN 'msc' THEN objective < known_bound"
    " ELSE objective > known_bound END, 0) AS beyond FROM run_results WHERE counted)"
    " WHERE beyond OR (reference_kind != 'claimed' AND CASE problem WHEN 'msc'"
    " THEN known_best < reference ELSE known_best > reference END) GROUP BY graph, k";

static cb_status report_citations(Store *store, cb_warning_handler report, int64_t *faults,
                                  cb_error *error) {
    int64_t cited = 0;
    TRY(query_run_int(query_open(store, "SELECT count(*) FROM known_values"), &cited, error));
    Query query = query_open(store, FALSE_CITATIONS);
    while (cited > 0 && query_next(&query))
        if ((*faults)++ < REPORTED)
            report(NULL, query_text(&query, 0));
    return query_close(&query, error);
}

cb_status store_cross_check(Store *store, cb_warning_handler report, cb_error *error) {
    int64_t faults = 0, false_claims = 0, false_citations = 0;
    TRY(report_faults(store, false, report, &faults, error));
    TRY(report_faults(store, true, report, &false_claims, error));
    TRY(report_citations(store, report, &false_citations, error));
    if (faults > 0)
        return FAIL(error, CB_ERR_CHECK,
                    "%s fails its cross-check in %" PRId64 " place%s: that is a bug, or news; "
                    "'chordbench export' writes out the runs",
                    store_path(store), faults, faults == 1 ? "" : "s");
    if (false_claims > 0)
        return FAIL(error, CB_ERR_CHECK,
                    "%s holds %" PRId64 " claim%s that a solution refutes; such a claim is never a "
                    "reference, and the solutions are all kept",
                    store_path(store), false_claims, false_claims == 1 ? "" : "s");
    if (false_citations > 0)
        return FAIL(error, CB_ERR_CHECK,
                    "%s contradicts %" PRId64
                    " known value%s; check that the graph, its weights and "
                    "the problem are those of the source",
                    store_path(store), false_citations, false_citations == 1 ? "" : "s");
    return CB_OK;
}
