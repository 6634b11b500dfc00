/* Binary programs. A model is split into its independent parts. For each, the LP relaxation is
 * solved and columns are fixed by reduced cost; if many are, the part is split again. A large part
 * that stays whole is bounded by its local gaps. Branch and bound gets only what is left. */

#include "core/lp/glpk/wrappers.h"
#include "core/lp/local_gaps.h"
#include "core/lp/lp.h"
#include "core/lp/presolve.h"
#include "core/lp/tree.h"
#include "core/util/invariant.h"

/* With this share of the columns fixed, a model is likely to fall apart, and is split again. The
 * share also bounds the depth of that recursion by a logarithm. */
static const double RESPLIT_SHARE = 0.2;

/* RINS fixes each column whose relaxed value is within RINS_AGREEMENT of the incumbent's. To stay
 * much cheaper than the search itself, it gets RINS_NODES nodes. A search near the incumbent runs
 * only if NEAR_SHARE of the columns are fixed. */
static const double RINS_AGREEMENT = 0.05, NEAR_SHARE = 0.4;
enum { RINS_NODES = 20 };

/* From LOCAL_GAP_ROWS rows on, local gaps are tried before one tree for all. Their first stage
 * keeps FIRST_LOCAL_SHARE of the rows, and each further one adds at least LATER_LOCAL_SHARE. A
 * window gets WINDOW_NODES nodes, and the RINS that follows MERGING_NODES. */
enum { LOCAL_GAP_ROWS = 2000, WINDOW_NODES = 20000, MERGING_NODES = 500 };
static const double FIRST_LOCAL_SHARE = 0.1, LATER_LOCAL_SHARE = 0.03;

/* They end once one window has this share of the kept rows. The gap is then in one place, and a
 * tree for the whole model costs little more than one for that window. */
static const double SINGLE_WINDOW_SHARE = 0.8;

/* The windows together may leave this much unproved, since the bound is rounded up. */
static const double LOCAL_SLACK = 0.6;

/* A search with a node limit is meant to be short. On more than LIMITED_ROWS rows, and
 * ROWS_PER_NODE for each node, it only looks for a better solution in WINDOW_SHARE of them. */
enum { LIMITED_ROWS = 3000, ROWS_PER_NODE = 10 };
static const double WINDOW_SHARE = 0.33;

/* One connected model in the course of its solution. */
typedef struct {
    Model *model;
    SearchLimits limits;
    bool *incumbent;
    long double *reduced;
    int64_t objective, bound;
    long double dual_bound;
    Simplex simplex;
    cb_error *error;
} Search;

static cb_status solve_parts(Model *model, SearchLimits limits, SolvedParts *solved, int64_t *bound,
                             cb_error *error);

void mip_fix_by_reduced_cost(Model *model, const bool *incumbent, const long double *reduced,
                             long double slack) {
    for (int32_t j = 0; j < model->column_count; j++)
        if (!column_is_fixed(&model->columns[j]) &&
            (incumbent[j] ? -reduced[j] : reduced[j]) > slack)
            column_fix(&model->columns[j], incumbent[j]);
}

static void save_incumbent(Search *search, const Model *from) {
    for (int32_t j = 0; j < from->column_count; j++)
        search->incumbent[j] = from->columns[j].value > 0.5;
    search->objective = model_integer_objective(from);
}

static void restore_incumbent(Search *search) {
    for (int32_t j = 0; j < search->model->column_count; j++)
        search->model->columns[j].value = search->incumbent[j];
}

static void raise_bound(Search *search, int64_t bound) {
    search->bound = bound > search->bound ? bound : search->bound;
}

static cb_status read_duals(Search *search) {
    search->dual_bound = model_dual_bound(search->model, search->reduced);
    raise_bound(search, bound_rounded_up(search->dual_bound));
    return CB_OK;
}

static cb_status split_again(Search *search) {
    int64_t bound = 0;
    simplex_free(&search->simplex);
    restore_incumbent(search);
    cb_status status = mip_solve(search->model, search->limits, &bound, search->error);
    save_incumbent(search, search->model);
    if (status == CB_OK)
        raise_bound(search, bound);
    return status;
}

static bool is_finished(const Search *search) {
    return search->bound >=
               limits_sufficient_bound(search->limits, search->model, search->objective) ||
           deadline_passed(search->limits.deadline);
}

/* Fixes columns by reduced cost, and returns the share that is fixed. */
static double fix_columns(Search *search) {
    long double slack = (long double)(search->objective - 1) - search->dual_bound;
    mip_fix_by_reduced_cost(search->model, search->incumbent, search->reduced, slack);
    int32_t fixed = 0;
    for (int32_t j = 0; j < search->model->column_count; j++)
        fixed += column_is_fixed(&search->model->columns[j]);
    return (double)fixed / search->model->column_count;
}

/* Looks for a better solution with the incumbent's values wherever `near`, a copy of the model, is
 * fixed. Frees it. */
static cb_status search_near(Search *search, Model *near, int64_t nodes) {
    int32_t fixed = 0;
    for (int32_t j = 0; j < near->column_count; j++) {
        near->columns[j].value = search->incumbent[j];
        fixed += column_is_fixed(&near->columns[j]);
    }
    int64_t bound = 0;
    SearchLimits limits = {search->limits.deadline, 0, nodes, search->limits.row_slack};
    cb_status status = CB_OK;
    if (near->failed || fixed >= NEAR_SHARE * near->column_count)
        status = mip_solve(near, limits, &bound, search->error);
    if (status == CB_OK && model_integer_objective(near) < search->objective)
        save_incumbent(search, near);
    model_free(near);
    return status;
}

/* Keeps the columns on which the incumbent and the relaxation agree (Danna, Rothberg and Le Pape's
 * RINS). */
static cb_status improve_by_rins(Search *search, int64_t nodes) {
    Model near = model_copy(search->model);
    for (int32_t j = 0; j < near.column_count; j++)
        if (fabs(near.columns[j].value - search->incumbent[j]) < RINS_AGREEMENT)
            column_fix(&near.columns[j], search->incumbent[j]);
    return search_near(search, &near, nodes);
}

/* Keeps the columns outside the WINDOW_SHARE of the rows that are nearest to the local gaps. */
static cb_status improve_in_windows(Search *search) {
    const Model *model = search->model;
    Ints rows = {0};
    cb_status status =
        local_gaps_widen(model, search->incumbent, NULL, WINDOW_SHARE, &rows, search->error);
    Model near = model_copy(model);
    for (int32_t j = 0; !near.failed && j < near.column_count; j++)
        column_fix(&near.columns[j], search->incumbent[j]);
    for (size_t k = 0; !near.failed && k < rows.count; k++) {
        Slice row = sets_at(&model->entries, rows.items[k]);
        for (int32_t i = 0; i < row.count; i++)
            near.columns[row.items[i]] = model->columns[row.items[i]];
    }
    ints_free(&rows);
    near.failed |= status != CB_OK;
    return search_near(search, &near, search->limits.node_limit);
}

static cb_status relax_by_simplex(Search *search) {
    Model *model = search->model;
    Simplex *simplex = &search->simplex;
    int64_t enough = limits_sufficient_bound(search->limits, model, search->objective);
    simplex_start(simplex, model);
    SimplexOutcome outcome = simplex_solve(simplex, enough - 1, INT64_MAX, search->limits.deadline);
    if (simplex->failed)
        return out_of_memory(search->error);
    if (outcome == SIMPLEX_CUT_OFF)
        raise_bound(search, enough);
    simplex_store(simplex, model);
    read_duals(search);
    if (model_is_binary_solution(model) && model_integer_objective(model) < search->objective)
        save_incumbent(search, model);
    return model_row_count(model) > MIP_SMALL_ROWS && !is_finished(search)
               ? improve_by_rins(search, RINS_NODES)
               : CB_OK;
}

/* The solution of the windows is not one of the whole model, but shows RINS where to look. */
static cb_status solve_windows(Search *search, LocalModel *local, SolvedParts *solved) {
    double slack = LOCAL_SLACK * (double)local->scale / model_row_count(search->model);
    SearchLimits limits = {search->limits.deadline, 0, WINDOW_NODES, slack};
    int64_t bound = 0;
    cb_status status = solve_parts(&local->model, limits, solved, &bound, search->error);
    if (status != CB_OK)
        return status;
    search->dual_bound = local->offset + (long double)bound / local->scale;
    raise_bound(search, bound_rounded_up(search->dual_bound));
    for (int32_t j = 0; j < local->model.column_count; j++)
        if (local_gaps_decides(&local->model, j))
            search->model->columns[j].value = local->model.columns[j].value;
    status = is_finished(search) ? CB_OK : improve_by_rins(search, MERGING_NODES);
    if (!is_finished(search))
        fix_columns(search);
    return status;
}

static cb_status relax_locally(Search *search) {
    Ints rows = {0};
    LocalModel local = {0};
    SolvedParts solved = {0};
    cb_status status = CB_OK;
    while (status == CB_OK && !is_finished(search)) {
        size_t before = rows.count;
        double share = before == 0 ? FIRST_LOCAL_SHARE : LATER_LOCAL_SHARE;
        status = local_gaps_widen(search->model, search->incumbent, &local.model, share, &rows,
                                  search->error);
        if (status != CB_OK || rows.count == before)
            break;
        model_free(&local.model);
        local = local_gaps_relax(search->model, search->incumbent,
                                 (Slice){rows.items, (int32_t)rows.count}, search->reduced);
        int32_t largest = 0;
        status = model_largest_piece(&local.model, &largest, search->error);
        if (status != CB_OK || largest > SINGLE_WINDOW_SHARE * (double)rows.count)
            break;
        status = solve_windows(search, &local, &solved);
    }
    solved_parts_free(&solved);
    model_free(&local.model);
    ints_free(&rows);
    read_duals(search);
    return status;
}

/* Runs one relaxation and draws the consequences. Sets `done` if nothing is left to do. */
static cb_status try_relaxation(Search *search, cb_status (*relax)(Search *), bool *done) {
    cb_status status = relax(search);
    *done = true;
    if (status != CB_OK || is_finished(search))
        return status;
    *done = fix_columns(search) >= RESPLIT_SHARE;
    return *done ? split_again(search) : CB_OK;
}

/* The duals that the model comes with may leave simplex nothing or little to do. Only a search with
 * no node limit tries local gaps, so their own searches do not. */
static cb_status solve_reduced(Search *search) {
    int64_t rows = model_row_count(search->model), nodes = search->limits.node_limit;
    bool done = false;
    cb_status status = try_relaxation(search, read_duals, &done);
    if (!done)
        status = try_relaxation(search, relax_by_simplex, &done);
    if (!done && nodes == 0 && rows >= LOCAL_GAP_ROWS)
        status = try_relaxation(search, relax_locally, &done);
    if (done)
        return status;
    if (nodes > 0 && rows > LIMITED_ROWS + ROWS_PER_NODE * nodes)
        return improve_in_windows(search);
    return tree_search(search->model, &search->simplex, search->limits, search->incumbent,
                       &search->bound, search->error);
}

static cb_status solve_plain(Search *search) {
    read_duals(search);
    return glpk_branch(search->model, search->limits, search->incumbent, &search->bound,
                       search->error);
}

static cb_status run_search(Model *model, SearchLimits limits, cb_status (*method)(Search *),
                            int64_t *bound, cb_error *error) {
    Pool pool = {0};
    Search search = {.model = model, .limits = limits, .bound = -INT64_MAX, .error = error};
    search.incumbent = pool_alloc(&pool, model->column_count, sizeof *search.incumbent);
    search.reduced = pool_alloc(&pool, model->column_count, sizeof *search.reduced);
    cb_status status = pool.failed || model->failed ? out_of_memory(error) : CB_OK;
    if (status == CB_OK) {
        save_incumbent(&search, model);
        status = method(&search);
        restore_incumbent(&search);
        *bound = search.bound;
    }
    simplex_free(&search.simplex);
    pool_free(&pool);
    return status;
}

typedef struct {
    SearchLimits limits;
    SolvedParts *solved;   /* may be NULL */
    long double shortfall; /* the sum over the parts of objective - bound */
} SplitJob;

/* Remembers the part if its values stand. */
static cb_status solve_and_remember(Model *part, SplitJob *job, int64_t *bound, cb_error *error) {
    Model given = model_copy(part);
    cb_status status = run_search(part, job->limits, solve_reduced, bound, error);
    if (status == CB_OK && model_integer_objective(part) == model_integer_objective(&given) &&
        !solved_parts_add(job->solved, &given, *bound))
        status = out_of_memory(error);
    model_free(&given);
    return status;
}

static cb_status solve_part(Model *part, void *context, cb_error *error) {
    SplitJob *job = context;
    int64_t bound = 0;
    cb_status status = CB_OK;
    if (!job->solved || model_row_count(part) <= MIP_SMALL_ROWS)
        status = run_search(part, job->limits, solve_reduced, &bound, error);
    else if (!solved_parts_find(job->solved, part, &bound))
        status = solve_and_remember(part, job, &bound, error);
    job->shortfall += fmaxl(0, (long double)model_integer_objective(part) - (long double)bound);
    return status;
}

static cb_status solve_parts(Model *model, SearchLimits limits, SolvedParts *solved, int64_t *bound,
                             cb_error *error) {
    if (model->failed)
        return out_of_memory(error);
    if (!model_propagate(model))
        return FAIL(error, CB_ERR_CHECK, "the starting solution of a binary program is infeasible");
    if (!model_free_dominated_rows(model))
        return out_of_memory(error);
    SplitJob job = {limits, solved, 0};
    cb_status status = model_solve_pieces(model, solve_part, &job, error);
    SLOW_ASSERT(status != CB_OK || model_is_binary_solution(model));
    int64_t objective = model_integer_objective(model);
    *bound =
        job.shortfall == 0 ? objective : bound_rounded_up((long double)objective - job.shortfall);
    return status;
}

cb_status mip_solve(Model *model, SearchLimits limits, int64_t *bound, cb_error *error) {
    return solve_parts(model, limits, NULL, bound, error);
}

cb_status mip_solve_plain(Model *model, SearchLimits limits, int64_t *bound, cb_error *error) {
    return run_search(model, limits, solve_plain, bound, error);
}
