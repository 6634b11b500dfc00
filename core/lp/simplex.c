#include "core/lp/glpk_call.h"

typedef struct {
    Model *model;
    double deadline;
    bool feasible;
} SimplexJob;

static BasisStatus basis_of(int status) {
    if (status == GLP_BS)
        return BASIS_BASIC;
    return status == GLP_NU ? BASIS_AT_UPPER : BASIS_AT_LOWER;
}

static cb_status solve_and_read(glp_prob *problem, void *context, cb_error *error) {
    SimplexJob *job = context;
    Model *model = job->model;
    cb_status status = glpk_simplex(problem, job->deadline, error);
    job->feasible = glp_get_status(problem) == GLP_OPT;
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

cb_status engine_simplex(Model *model, double deadline, bool *feasible, cb_error *error) {
    if (deadline_passed(deadline))
        return out_of_time(error);
    model_keep_basis_if_whole(model);
    SimplexJob job = {model, deadline, false};
    cb_status status = glpk_call(model, deadline, solve_and_read, &job, error);
    if (feasible)
        *feasible = job.feasible;
    else if (status == CB_OK && !job.feasible)
        return FAIL(error, CB_ERR_SOLVER, "GLPK found no solution to a feasible linear program");
    return status;
}
