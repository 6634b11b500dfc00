/* Binary programs. A model is split into its independent parts. A part with small cliques goes to
 * the dynamic programme. For the others, ever dearer relaxations are solved: the given duals, the
 * LP, cuts, and local gaps. After each, columns are fixed by reduced cost; if many are, the part is
 * split again. Branch and bound gets only what is left. */
#include "core/lp/cuts.h"
#include "core/lp/elimination.h"
#include "core/lp/glpk/wrappers.h"
#include "core/lp/local_gaps.h"
#include "core/lp/lp.h"
#include "core/lp/presolve.h"
#include "core/lp/tree.h"
#include "core/util/invariant.h"

/* With this share of the columns fixed, a model is likely to fall apart, and is split again. The
 * share also bounds the depth of that recursion by a logarithm. */
static const double RESPLIT_SHARE = 0.2;

/* The dynamic programme is sure to beat the LP at EARLY_STATES for each entry of the model. After
 * the LP it gets LATE_STATES more for each fractional column, since a search grows with those, up
 * to MOST_STATES. */
static const double EARLY_STATES = 60, LATE_STATES = 8, MOST_STATES = 4000;

/* Rounds of cuts go on while each closes CUT_SHARE of the gap. A search with fewer than CUT_NODES
 * nodes has none. */
static const double CUT_SHARE = 0.07;
enum { CUT_NODES = 500 };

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
} Part;

static cb_status solve_parts(Model *model, SearchLimits limits, SolvedParts *solved, int64_t *bound,
                             cb_error *error);

void mip_fix_by_reduced_cost(Model *model, const bool *incumbent, const long double *reduced,
                             long double slack) {
    for (int32_t j = 0; j < model->column_count; j++)
        if (!column_is_fixed(&model->columns[j]) &&
            (incumbent[j] ? -reduced[j] : reduced[j]) > slack)
            column_fix(&model->columns[j], incumbent[j]);
}

static void save_incumbent(Part *part, const Model *from) {
    for (int32_t j = 0; j < from->column_count; j++)
        part->incumbent[j] = from->columns[j].value > 0.5;
    part->objective = model_integer_objective(from);
}

static void restore_incumbent(Part *part) {
    for (int32_t j = 0; j < part->model->column_count; j++)
        part->model->columns[j].value = part->incumbent[j];
}

static void raise_bound(Part *part, int64_t bound) {
    part->bound = bound > part->bound ? bound : part->bound;
}

/* For a solution that no inner search has reported. */
static void take_solution(Part *part, const Model *from) {
    limits_report_gain(part->limits, part->objective - model_integer_objective(from));
    save_incumbent(part, from);
}

static cb_status read_duals(Part *part) {
    part->dual_bound = model_dual_bound(part->model, part->reduced);
    raise_bound(part, bound_rounded_up(part->dual_bound));
    return CB_OK;
}

static cb_status split_again(Part *part) {
    int64_t bound = 0;
    simplex_free(&part->simplex);
    restore_incumbent(part);
    cb_status status = mip_solve(part->model, part->limits, &bound, part->error);
    save_incumbent(part, part->model);
    if (status == CB_OK)
        raise_bound(part, bound);
    return status;
}

static bool is_finished(const Part *part) {
    return part->bound >= limits_sufficient_bound(part->limits, part->model, part->objective) ||
           deadline_passed(part->limits.deadline);
}

/* Fixes columns by reduced cost, and returns the share that is fixed. */
static double fix_columns(Part *part) {
    long double slack = (long double)(part->objective - 1) - part->dual_bound;
    mip_fix_by_reduced_cost(part->model, part->incumbent, part->reduced, slack);
    int32_t fixed = 0;
    for (int32_t j = 0; j < part->model->column_count; j++)
        fixed += column_is_fixed(&part->model->columns[j]);
    return (double)fixed / part->model->column_count;
}

static double late_states(const Model *model) {
    double states = EARLY_STATES;
    for (int32_t j = 0; j < model->column_count; j++)
        states += model->columns[j].value > 0 && model->columns[j].value < 1 ? LATE_STATES : 0;
    return fmin(states, MOST_STATES);
}

static cb_status try_elimination(Part *part, double states_per_entry, bool *done) {
    Model *model = part->model;
    TRY(elimination_solve(model, states_per_entry * (double)model->entries.members.count,
                          part->limits.deadline, done, part->error));
    if (!*done)
        return CB_OK;
    if (model_integer_objective(model) < part->objective)
        take_solution(part, model);
    part->bound = part->objective;
    return CB_OK;
}

/* Looks for a better solution with the incumbent's values wherever `near`, a copy of the model, is
 * fixed. */
static cb_status search_near(Part *part, Model *near, int64_t nodes) {
    if (near->failed)
        return out_of_memory(part->error);
    int32_t fixed = 0;
    for (int32_t j = 0; j < near->column_count; j++) {
        near->columns[j].value = part->incumbent[j];
        fixed += column_is_fixed(&near->columns[j]);
    }
    if (fixed < NEAR_SHARE * near->column_count)
        return CB_OK;
    int64_t bound = 0;
    SearchLimits limits = part->limits;
    limits.gap = 0;
    limits.node_limit = nodes;
    TRY(mip_solve(near, limits, &bound, part->error));
    if (model_integer_objective(near) < part->objective)
        save_incumbent(part, near);
    return CB_OK;
}

/* Keeps the columns on which the incumbent and the relaxation agree (Danna, Rothberg and Le Pape's
 * RINS). */
static cb_status improve_by_rins(Part *part, int64_t nodes) {
    SCOPED(model_free) Model near = model_copy(part->model);
    for (int32_t j = 0; j < near.column_count; j++)
        if (fabs(near.columns[j].value - part->incumbent[j]) < RINS_AGREEMENT)
            column_fix(&near.columns[j], part->incumbent[j]);
    return search_near(part, &near, nodes);
}

/* Keeps the columns outside the WINDOW_SHARE of the rows that are nearest to the local gaps. */
static cb_status improve_in_windows(Part *part) {
    const Model *model = part->model;
    SCOPED(ints_free) Ints rows = {0};
    TRY(local_gaps_widen(model, part->incumbent, NULL, WINDOW_SHARE, &rows, part->error));
    SCOPED(model_free) Model near = model_copy(model);
    for (int32_t j = 0; !near.failed && j < near.column_count; j++)
        column_fix(&near.columns[j], part->incumbent[j]);
    for (size_t k = 0; !near.failed && k < rows.count; k++) {
        Slice row = sets_at(&model->entries, rows.items[k]);
        for (int32_t i = 0; i < row.count; i++)
            near.columns[row.items[i]] = model->columns[row.items[i]];
    }
    return search_near(part, &near, part->limits.node_limit);
}

static cb_status solve_lp(Part *part) {
    Model *model = part->model;
    Simplex *simplex = &part->simplex;
    int64_t enough = limits_sufficient_bound(part->limits, model, part->objective);
    simplex_free(simplex);
    simplex_start(simplex, model);
    SimplexOutcome outcome = simplex_solve(simplex, enough - 1, INT64_MAX, part->limits.deadline);
    if (simplex->failed)
        return out_of_memory(part->error);
    if (outcome == SIMPLEX_CUT_OFF)
        raise_bound(part, enough);
    simplex_store(simplex, model);
    if (model_is_binary_solution(model) && model_integer_objective(model) < part->objective)
        take_solution(part, model);
    return read_duals(part);
}

static cb_status relax_by_simplex(Part *part) {
    TRY(solve_lp(part));
    bool is_small = model_row_count(part->model) <= MIP_SMALL_ROWS;
    return is_small || is_finished(part) ? CB_OK : improve_by_rins(part, RINS_NODES);
}

static cb_status relax_with_cuts(Part *part) {
    Model *model = part->model;
    int32_t first_cut = model_row_count(model), rows = first_cut;
    TRY(cuts_add(model, part->limits.deadline, part->error));
    if (model_row_count(model) == rows)
        return CB_OK;
    while (model_row_count(model) > rows) {
        long double before = part->dual_bound;
        TRY(solve_lp(part));
        if (is_finished(part))
            return CB_OK;
        model_drop_basic_rows(model, first_cut);
        rows = model_row_count(model);
        if (part->dual_bound - before >= CUT_SHARE * fmaxl(1, part->objective - before))
            TRY(cuts_add(model, part->limits.deadline, part->error));
    }
    return relax_by_simplex(part);
}

/* The solution of the windows is not one of the whole model, but shows RINS where to look. */
static cb_status solve_windows(Part *part, LocalModel *local, SolvedParts *solved) {
    double slack = LOCAL_SLACK * (double)local->scale / model_row_count(part->model);
    SearchLimits limits = {part->limits.deadline, 0, WINDOW_NODES, slack};
    int64_t bound = 0;
    TRY(solve_parts(&local->model, limits, solved, &bound, part->error));
    part->dual_bound = local->offset + (long double)bound / local->scale;
    raise_bound(part, bound_rounded_up(part->dual_bound));
    for (int32_t j = 0; j < local->model.column_count; j++)
        if (local_gaps_decides(&local->model, j))
            part->model->columns[j].value = local->model.columns[j].value;
    if (!is_finished(part))
        TRY(improve_by_rins(part, MERGING_NODES));
    if (!is_finished(part))
        fix_columns(part);
    return CB_OK;
}

static void local_model_free(LocalModel *local) {
    model_free(&local->model);
}

static cb_status relax_locally(Part *part) {
    SCOPED(ints_free) Ints rows = {0};
    SCOPED(local_model_free) LocalModel local = {0};
    SCOPED(solved_parts_free) SolvedParts solved = {0};
    while (!is_finished(part)) {
        size_t before = rows.count;
        double share = before == 0 ? FIRST_LOCAL_SHARE : LATER_LOCAL_SHARE;
        TRY(local_gaps_widen(part->model, part->incumbent, &local.model, share, &rows,
                             part->error));
        if (rows.count == before)
            break;
        local_model_free(&local);
        local = local_gaps_relax(part->model, part->incumbent,
                                 (Slice){rows.items, (int32_t)rows.count}, part->reduced);
        int32_t largest = 0;
        TRY(model_largest_piece(&local.model, &largest, part->error));
        if (largest > SINGLE_WINDOW_SHARE * (double)rows.count)
            break;
        TRY(solve_windows(part, &local, &solved));
    }
    return read_duals(part);
}

/* Runs one relaxation and draws the consequences, unless `done` says that nothing is left to do. */
static cb_status try_relaxation(Part *part, cb_status (*relax)(Part *), bool *done) {
    if (*done)
        return CB_OK;
    TRY(relax(part));
    *done = is_finished(part);
    if (*done)
        return CB_OK;
    *done = fix_columns(part) >= RESPLIT_SHARE;
    return *done ? split_again(part) : CB_OK;
}

/* The duals that the model comes with may leave simplex nothing or little to do. Only a search with
 * no node limit tries local gaps, so their own searches do not. */
static cb_status solve_reduced(Part *part) {
    int64_t rows = model_row_count(part->model), nodes = part->limits.node_limit;
    bool done = false, is_long = nodes == 0 || nodes >= CUT_NODES;
    TRY(try_relaxation(part, read_duals, &done));
    if (!done)
        TRY(try_elimination(part, EARLY_STATES, &done));
    TRY(try_relaxation(part, relax_by_simplex, &done));
    if (!done && is_long)
        TRY(try_elimination(part, late_states(part->model), &done));
    for (int64_t before = INT64_MAX; is_long && part->objective < before;) {
        before = part->objective; /* a smaller gap makes more cuts worth their time */
        TRY(try_relaxation(part, relax_with_cuts, &done));
    }
    if (nodes == 0 && rows >= LOCAL_GAP_ROWS)
        TRY(try_relaxation(part, relax_locally, &done));
    if (done)
        return CB_OK;
    if (nodes > 0 && rows > LIMITED_ROWS + ROWS_PER_NODE * nodes)
        return improve_in_windows(part);
    return tree_search(part->model, &part->simplex, part->limits, part->incumbent, &part->bound,
                       part->error);
}

static cb_status solve_plain(Part *part) {
    read_duals(part);
    return glpk_branch(part->model, part->limits, part->incumbent, &part->bound, part->error);
}

/* Even after a failure, the model has the best solution so far. */
static cb_status solve_by(cb_status (*method)(Part *), Model *model, SearchLimits limits,
                          int64_t *bound, cb_error *error) {
    SCOPED(pool_free) Pool pool = {0};
    Part part = {.model = model, .limits = limits, .bound = -INT64_MAX, .error = error};
    part.incumbent = pool_alloc(&pool, model->column_count, sizeof *part.incumbent);
    part.reduced = pool_alloc(&pool, model->column_count, sizeof *part.reduced);
    if (pool.failed || model->failed)
        return out_of_memory(error);
    save_incumbent(&part, model);
    cb_status status = method(&part);
    restore_incumbent(&part);
    *bound = part.bound;
    simplex_free(&part.simplex);
    return status;
}

typedef struct {
    SearchLimits limits;
    SolvedParts *solved;   /* may be NULL */
    long double shortfall; /* the sum over the parts of objective - bound */
} Split;

/* Remembers the part if its values stand. */
static cb_status solve_and_remember(Model *piece, Split *split, int64_t *bound, cb_error *error) {
    SCOPED(model_free) Model given = model_copy(piece);
    TRY(solve_by(solve_reduced, piece, split->limits, bound, error));
    bool stands = model_integer_objective(piece) == model_integer_objective(&given);
    return !stands || solved_parts_add(split->solved, &given, *bound) ? CB_OK
                                                                      : out_of_memory(error);
}

static cb_status solve_piece(Model *piece, void *context, cb_error *error) {
    Split *split = context;
    int64_t bound = 0;
    if (!split->solved || model_row_count(piece) <= MIP_SMALL_ROWS)
        TRY(solve_by(solve_reduced, piece, split->limits, &bound, error));
    else if (!solved_parts_find(split->solved, piece, &bound))
        TRY(solve_and_remember(piece, split, &bound, error));
    split->shortfall += fmaxl(0, (long double)model_integer_objective(piece) - (long double)bound);
    return CB_OK;
}

static cb_status solve_parts(Model *model, SearchLimits limits, SolvedParts *solved, int64_t *bound,
                             cb_error *error) {
    if (model->failed)
        return out_of_memory(error);
    if (!model_propagate(model))
        return FAIL(error, CB_ERR_CHECK, "the starting solution of a binary program is infeasible");
    if (!model_free_dominated_rows(model))
        return out_of_memory(error);
    Split split = {limits, solved, 0};
    TRY(model_solve_pieces(model, solve_piece, &split, error));
    SLOW_ASSERT(model_is_binary_solution(model));
    int64_t objective = model_integer_objective(model);
    *bound = split.shortfall == 0 ? objective
                                  : bound_rounded_up((long double)objective - split.shortfall);
    return CB_OK;
}

cb_status mip_solve(Model *model, SearchLimits limits, int64_t *bound, cb_error *error) {
    return solve_parts(model, limits, NULL, bound, error);
}

cb_status mip_solve_plain(Model *model, SearchLimits limits, int64_t *bound, cb_error *error) {
    return solve_by(solve_plain, model, limits, bound, error);
}
