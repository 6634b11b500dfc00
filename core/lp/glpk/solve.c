/* GLPK's simplex and its branch and bound, and how far to believe them. */

#include "core/lp/glpk/call.h"

typedef struct {
    Model *model;
    double deadline;
    bool feasible;
} SimplexCall;

static BasisStatus basis_of(int status) {
    if (status == GLP_BS)
        return BASIS_BASIC;
    return status == GLP_NU ? BASIS_AT_UPPER : BASIS_AT_LOWER;
}

static cb_status solve_and_read(glp_prob *problem, void *context, cb_error *error) {
    SimplexCall *call = context;
    Model *model = call->model;
    cb_status status = glpk_run_simplex(problem, call->deadline, error);
    call->feasible = glp_get_status(problem) == GLP_OPT;
    for (int j = 0; j < model->column_count; j++) {
        LpColumn *column = &model->columns[j];
        column->value =
            snapped_to_bounds(glp_get_col_prim(problem, j + 1), column->lower, column->upper);
        column->basis = basis_of(glp_get_col_stat(problem, j + 1));
    }
    for (int r = 0; r < model_row_count(model); r++) {
        model->rows[r].dual = glp_get_row_dual(problem, r + 1);
        model->rows[r].basis = basis_of(glp_get_row_stat(problem, r + 1));
    }
    return status;
}

cb_status glpk_simplex(Model *model, double deadline, bool *feasible, cb_error *error) {
    TRY(check_deadline(deadline, error));
    model_keep_basis_if_whole(model);
    SimplexCall call = {model, deadline, false};
    cb_status status = glpk_call(model, deadline, solve_and_read, &call, error);
    if (feasible)
        *feasible = call.feasible;
    else if (status == CB_OK && !call.feasible)
        return FAIL(error, CB_ERR_SOLVER, "GLPK found no solution to a feasible linear program");
    return status;
}

/* GLPK scales the costs to 1000 and accepts reduced costs of 1e-7, so a unit is safely visible up
 * to these sizes. Beyond them its bounds are trusted only to UNRESOLVED_SHARE. */
static const double RESOLVED_COST = 1e7, RESOLVED_OBJECTIVE = 1e10, UNRESOLVED_SHARE = 1e-7;

/* What a bound may be too high by, in units, when the costs are resolved. It is well below 1, so
 * rounding up still reaches the optimum. */
static const double RESOLVED_SLACK = 0.05;

/* GLPK's default of 1e-5, times a cost near RESOLVED_COST, would hide many units of objective. */
static const double INTEGER_TOLERANCE = 1e-7;

/* GLPK prunes a node whose bound is within a share of the incumbent. Its default share loses true
 * optima once objectives near 1e7, so the share is lowered to keep that margin to PRUNING_UNITS. */
static const double DEFAULT_PRUNING_SHARE = 1e-7, PRUNING_UNITS = 0.01;

typedef struct {
    const Model *model;
    SearchLimits limits;
    bool *incumbent;
    int64_t objective, bound;
    bool resolved, offered;
    double *point; /* the incumbent as GLPK takes it, from index 1 */
} BranchCall;

/* Whether the costs are small enough for GLPK to tell objectives one unit apart. */
static bool resolves(const Model *model) {
    double largest = 0;
    for (int32_t j = 0; j < model->column_count; j++)
        largest = fmax(largest, fabs((double)model->columns[j].cost));
    return largest <= RESOLVED_COST && fabsl(model_objective(model)) <= RESOLVED_OBJECTIVE;
}

static void raise_bound(BranchCall *call, double reported) {
    double slack = RESOLVED_SLACK + (call->resolved ? 0 : UNRESOLVED_SHARE * fabs(reported));
    int64_t bound = bound_rounded_up((long double)reported - slack);
    if (bound > call->bound)
        call->bound = bound;
}

/* Takes GLPK's solution if it is better, counted in integers. */
static void adopt_solution(BranchCall *call, glp_prob *problem) {
    if (glp_mip_status(problem) != GLP_FEAS && glp_mip_status(problem) != GLP_OPT)
        return;
    int64_t objective = 0;
    for (int j = 0; j < call->model->column_count; j++)
        objective += glp_mip_col_val(problem, j + 1) > 0.5 ? call->model->columns[j].cost : 0;
    if (objective >= call->objective)
        return;
    call->objective = objective;
    for (int j = 0; j < call->model->column_count; j++)
        call->incumbent[j] = glp_mip_col_val(problem, j + 1) > 0.5;
}

/* The call is kept up to date, in case the caller does not wait for the end. */
static void on_event(glp_tree *tree, void *context) {
    glpk_thread_set_inside(false);
    BranchCall *call = context;
    glp_prob *problem = glp_ios_get_prob(tree);
    if (glp_ios_reason(tree) == GLP_IHEUR && !call->offered) {
        call->offered = true;
        glp_ios_heur_sol(tree, call->point);
    }
    if (glp_mip_obj_val(problem) < (double)call->objective - 0.5)
        adopt_solution(call, problem);
    if (glp_ios_reason(tree) == GLP_ISELECT) {
        int best = glp_ios_best_node(tree);
        if (best != 0) /* a pruned node is no better than the incumbent */
            raise_bound(call, fmin(glp_ios_node_bound(tree, best), (double)call->objective));
    }
    if (gap_is_closed(call->objective, call->bound, call->limits.gap) ||
        deadline_passed(call->limits.deadline))
        glp_ios_terminate(tree);
    glpk_thread_set_inside(true);
}

static cb_status search(glp_prob *problem, void *context, cb_error *error) {
    BranchCall *call = context;
    for (int j = 0; j < call->model->column_count; j++)
        glp_set_col_kind(problem, j + 1, GLP_IV);
    TRY(glpk_run_simplex(problem, call->limits.deadline, error));
    raise_bound(call, glp_get_obj_val(problem));

    glp_iocp settings;
    glp_init_iocp(&settings);
    settings.msg_lev = GLP_MSG_OFF;
    settings.tm_lim = glpk_milliseconds(call->limits.deadline);
    settings.tol_int = INTEGER_TOLERANCE;
    settings.tol_obj =
        fmin(DEFAULT_PRUNING_SHARE,
             PRUNING_UNITS / (1 + fabs((double)call->objective) + fabs(glp_get_obj_val(problem))));
    settings.cb_func = on_event;
    settings.cb_info = call;
    glpk_thread_set_inside(true);
    int code = glp_intopt(problem, &settings);
    glpk_thread_set_inside(false);
    if (code != 0 && code != GLP_ESTOP && code != GLP_ETMLIM)
        return FAIL(error, CB_ERR_SOLVER, "GLPK's branch and bound failed with code %d", code);
    adopt_solution(call, problem);
    if (code == 0 && glp_mip_status(problem) == GLP_OPT)
        raise_bound(call, (double)call->objective);
    return CB_OK;
}

cb_status glpk_branch(const Model *model, SearchLimits limits, bool *incumbent, int64_t *bound,
                      cb_error *error) {
    if (deadline_passed(limits.deadline))
        return CB_OK;
    SCOPED(pool_free) Pool pool = {0};
    BranchCall call = {.model = model,
                       .limits = limits,
                       .incumbent = incumbent,
                       .objective = model_cost_of(model, incumbent),
                       .bound = *bound,
                       .resolved = resolves(model),
                       .point =
                           pool_alloc(&pool, (int64_t)model->column_count + 1, sizeof(double))};
    if (pool.failed)
        return out_of_memory(error);
    for (int32_t j = 0; j < model->column_count; j++)
        call.point[j + 1] = incumbent[j];
    cb_status status = glpk_call(model, limits.deadline, search, &call, error);
    *bound = call.bound < call.objective ? call.bound : call.objective;
    return status == CB_ERR_TIMEOUT ? CB_OK : status;
}
