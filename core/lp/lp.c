/* Small pieces go straight to simplex. For a large one, a first-order method finds the face of the
 * optimal solutions, simplex picks a vertex from the little that is left free on it, and the
 * first-order duals prove the result. */
#include "core/lp/lp.h"

#include "core/lp/dual_simplex/simplex.h"
#include "core/lp/pdhg.h"
#include "core/lp/presolve.h"
#include "core/util/random.h"

/* Up to this many rows, simplex alone is quick, and exact at once. */
enum { SMALL_ROWS = 500 };

/* Up to this many entries, GLPK's simplex is quick too. */
enum { SMALL_ENTRIES = 1000 };

/* A checkpoint costs only a dual bound, so checkpoints are close together. Nine digits are never
 * there after a few steps, so the first batch is long. */
enum { MIN_BATCH = 128, BATCH_DIVISOR = 8 };

/* Simplex needs on the order of one pivot for each row. Past this many first-order steps for each
 * row there is little left to save, and simplex takes over. */
static const double STEPS_PER_ROW = 0.5;

/* A column is a hub if it meets more than HUB_ROWS rows, and more than HUB_SHARE of all rows. The
 * first keeps small models from counting as full of hubs, and the second large ones. */
static const double HUB_ROWS = 40, HUB_SHARE = 0.005;

/* Tie-breaking costs are spread over this range: ties are then rare, and the LP is well scaled. */
enum { TIE_BREAK_RANGE = 1024 };

/* A vertex counts as optimal within this relative gap of the dual bound, as lp.h promises. */
static const double PROOF_SHARE = 1e-9;

/* A row with a dual this large is tight on the optimal face. Costs are integers, so a smaller dual
 * is more likely the error of the first-order method. A wrong guess only costs time. */
static const double TIGHT_DUAL = 1e-3;

/* One more than any point costs. */
static long double cost_beyond_reach(const Model *model) {
    long double cost = 1;
    for (int32_t j = 0; j < model->column_count; j++) {
        const LpColumn *column = &model->columns[j];
        cost += (long double)column->cost * (column->cost > 0 ? column->upper : column->lower);
    }
    return cost;
}

static cb_status solve_by_dual_simplex(Model *model, double deadline, SimplexOutcome *outcome,
                                       cb_error *error) {
    long double cutoff = cost_beyond_reach(model);
    Simplex simplex;
    simplex_start(&simplex, model);
    *outcome = simplex_solve(&simplex, cutoff, INT64_MAX, deadline);
    if (*outcome == SIMPLEX_OPTIMAL) {
        simplex_unperturb(&simplex);
        *outcome = simplex_solve(&simplex, cutoff, INT64_MAX, deadline);
    }
    cb_status status = simplex.failed ? out_of_memory(error) : CB_OK;
    if (status == CB_OK && *outcome != SIMPLEX_CUT_OFF)
        simplex_store(&simplex, model);
    simplex_free(&simplex);
    return status;
}

cb_status lp_simplex(Model *model, double deadline, bool *feasible, cb_error *error) {
    if (model->entries.members.count <= SMALL_ENTRIES || deadline_passed(deadline))
        return glpk_simplex(model, deadline, feasible, error);
    SimplexOutcome outcome = SIMPLEX_UNFINISHED;
    long double bound = 0;
    cb_status status = solve_by_dual_simplex(model, deadline, &outcome, error);
    if (status == CB_OK && outcome == SIMPLEX_OPTIMAL)
        status = model_proved_bound(model, &bound, error);
    bool optimal = outcome == SIMPLEX_OPTIMAL && model_meets_rows(model) &&
                   fabsl(model_objective(model) - bound) <= PROOF_SHARE / 10 * (1 + fabsl(bound));
    if (feasible)
        *feasible = optimal;
    if (status != CB_OK || optimal || (feasible && outcome == SIMPLEX_CUT_OFF))
        return status;
    return glpk_simplex(model, deadline, feasible, error);
}

typedef struct {
    double deadline;
    bool may_break_ties;
    bool feasible;
} Job;

static cb_status solve_piece(Model *piece, void *context, cb_error *error);

/* Equal weights make the optimal face large. Every point of it is optimal, so the tight rows become
 * equations and the costs pseudo-random: that LP has one optimum, a vertex of the face. */
static void break_ties(Model *piece) {
    for (int32_t j = 0; j < piece->column_count; j++)
        piece->columns[j].cost = -(int64_t)(hash_number(0, (uint64_t)j) % TIE_BREAK_RANGE);
    for (int32_t r = 0; r < model_row_count(piece); r++) {
        LpRow *row = &piece->rows[r];
        if (fabs(row->dual) > TIGHT_DUAL)
            row->lower = row->upper = row->dual > 0 ? row->lower : row->upper;
        row->dual = 0;
    }
}

static cb_status solve_face_piece(Model *piece, void *context, cb_error *error) {
    Job *job = context;
    if (!job->feasible)
        return CB_OK;
    if (!job->may_break_ties || model_row_count(piece) <= SMALL_ROWS)
        return glpk_simplex(piece, job->deadline, &job->feasible, error);
    break_ties(piece);
    Job inner = {job->deadline, false, true};
    cb_status status = solve_piece(piece, &inner, error);
    job->feasible = inner.feasible;
    return status;
}

/* Fixes each column that is at a bound, and solves for the others. If that solution costs at most
 * `target`, it is stored in the model. */
static cb_status try_face(Model *model, Job job, long double target, bool *optimal,
                          cb_error *error) {
    Model face = model_copy(model);
    for (int32_t j = 0; j < face.column_count; j++) {
        LpColumn *column = &face.columns[j];
        if (column->value <= column->lower + LP_TOLERANCE)
            column_fix(column, column->lower);
        else if (column->value >= column->upper - LP_TOLERANCE)
            column_fix(column, column->upper);
    }
    job.feasible = face.failed || model_propagate(&face);
    cb_status status =
        job.feasible ? model_solve_pieces(&face, solve_face_piece, &job, error) : CB_OK;
    *optimal = status == CB_OK && job.feasible && model_objective(&face) <= target;
    for (int32_t j = 0; *optimal && j < model->column_count; j++)
        model->columns[j].value = face.columns[j].value;
    model_free(&face);
    return status;
}

/* Whether the average entry lies in a column that meets a large share of all rows, as in a split
 * graph. First-order steps are tiny then, while simplex settles those few hubs quickly. */
static bool has_hubs(const Model *model, int32_t *counts) {
    double pairs = 0, entries = (double)model->entries.members.count;
    for (size_t e = 0; e < model->entries.members.count; e++)
        pairs += 2.0 * counts[model->entries.members.items[e]]++ + 1;
    return pairs / entries > fmax(HUB_ROWS, HUB_SHARE * model_row_count(model));
}

typedef struct {
    Model *model;
    Job job;
    long double *reduced;
    bool optimal;
    cb_error *error;
} FaceSearch;

/* Tries the face once the primal-dual gap is half the tolerance. The vertex may use the other half.
 */
static cb_status check_face(void *context, int batch, bool *stop) {
    (void)batch;
    FaceSearch *search = context;
    if (deadline_passed(search->job.deadline))
        return out_of_time(search->error);
    long double bound = model_dual_bound(search->model, search->reduced);
    long double tolerance = PROOF_SHARE * (1 + fabsl(bound));
    cb_status status = CB_OK;
    if (fabsl(model_objective(search->model) - bound) <= tolerance / 2)
        status = try_face(search->model, search->job, bound + tolerance, &search->optimal,
                          search->error);
    *stop = search->optimal;
    return status;
}

static cb_status solve_by_face(Model *model, Job job, bool *optimal, cb_error *error) {
    Pool pool = {0};
    FaceSearch search = {model, job, .error = error};
    search.reduced = pool_alloc(&pool, model->column_count, sizeof *search.reduced);
    int32_t *counts = pool_alloc(&pool, model->column_count, sizeof *counts);
    PdhgSchedule schedule = {MIN_BATCH, BATCH_DIVISOR, STEPS_PER_ROW * model_row_count(model)};
    cb_status status = pool.failed ? out_of_memory(error) : CB_OK;
    if (status == CB_OK && !has_hubs(model, counts))
        status = pdhg_run(model, schedule, job.deadline, check_face, &search, error);
    *optimal = search.optimal;
    pool_free(&pool);
    return status;
}

static bool has_basis(const Model *model) {
    for (int32_t j = 0; j < model->column_count; j++)
        if (model->columns[j].basis == BASIS_BASIC)
            return true;
    return false;
}

static cb_status solve_piece(Model *piece, void *context, cb_error *error) {
    Job *job = context;
    bool optimal = false;
    cb_status status = CB_OK;
    model_keep_basis_if_whole(piece);
    if (model_row_count(piece) > SMALL_ROWS && !has_basis(piece))
        status = solve_by_face(piece, *job, &optimal, error);
    if (status != CB_OK || optimal)
        return status;
    /* A face is only a guess and may be infeasible. For the caller's own model that is an error. */
    return glpk_simplex(piece, job->deadline, job->may_break_ties ? NULL : &job->feasible, error);
}

cb_status lp_solve(Model *model, double deadline, cb_error *error) {
    return model_solve_pieces(model, solve_piece, &(Job){deadline, true, true}, error);
}
