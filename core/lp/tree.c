/* At each node, columns are fixed by reduced cost. Once many are, the node's model is cut down to
 * its free parts, and each of those gets a tree of its own. */
#include "core/lp/tree.h"

#include <stdlib.h>
#include <string.h>

#include "core/lp/branching.h"
#include "core/lp/presolve.h"

/* A model is cut down once at most this share of its columns is free, unless it has so few rows
 * that pivots are quick anyway. */
static const double FREE_SHARE = 0.5;
enum { FEW_ROWS = 200 };

/* From HUGE_COST on, simplex cannot tell units apart. A node within BLURRED_SHARE of such a cutoff
 * is cut down too, and its costs are shifted. */
static const double HUGE_COST = 0x1p46, BLURRED_SHARE = 0x1p-32;

/* What the trees of one search share. */
typedef struct {
    SearchLimits limits;
    Pseudocost *records;
    int64_t nodes;
} Forest;

typedef struct {
    Forest *forest;
    const Model *model;
    Simplex *simplex;
    SearchLimits limits; /* only the first tree has a gap or slack */
    bool *best;          /* the best solution, if one is known */
    int64_t objective;   /* its cost, or else one that is not worth having */
    int64_t cutoff;      /* the highest cost that is still sought */
    int64_t open;        /* the least bound of a node that a limit left unexplored */
    bool is_shifted;
    Brancher brancher;
    double *reduced;
    Model node; /* scratch: the model's rows, with columns and duals of its own */
    Pool pool;
} Tree;

static bool grow_tree(Tree *tree, int64_t bound);

static int64_t larger(int64_t a, int64_t b) {
    return a > b ? a : b;
}

static void set_objective(Tree *tree, int64_t objective) {
    tree->objective = objective;
    tree->cutoff = limits_sufficient_bound(tree->limits, tree->model, objective) - 1;
}

static void load_node(Tree *tree) {
    const Model *model = tree->model;
    assert(model->columns && model->rows);
    memcpy(tree->node.columns, model->columns, (size_t)model->column_count * sizeof(LpColumn));
    memcpy(tree->node.rows, model->rows, (size_t)model_row_count(model) * sizeof(LpRow));
    simplex_store(tree->simplex, &tree->node);
}

/* Rounds the node's values, and keeps them if they are a better solution. */
static void offer_node(Tree *tree) {
    Model *node = &tree->node;
    for (int32_t j = 0; j < node->column_count; j++)
        node->columns[j].value = node->columns[j].value > 0.5;
    if (!model_is_binary_solution(node) || model_integer_objective(node) >= tree->objective)
        return;
    limits_report_gain(tree->limits, tree->objective - model_integer_objective(node));
    set_objective(tree, model_integer_objective(node));
    for (int32_t j = 0; j < node->column_count; j++)
        tree->best[j] = node->columns[j].value > 0.5;
}

static void leave_open(Tree *tree, int64_t bound) {
    tree->open = bound < tree->open ? bound : tree->open;
}

typedef struct {
    Tree *tree;
    long double bound; /* of the node: the sum of what is known of each part */
    bool is_blurred;
    bool solved; /* every part so far has a solution */
} Parts;

/* Also clears the part's values, so that the node's objective is that of the other columns. */
static cb_status add_part_bound(Model *part, void *context, cb_error *error) {
    long double proved = 0;
    TRY(model_proved_bound(part, &proved, error));
    ((Parts *)context)->bound += bound_rounded_up(proved);
    for (int32_t j = 0; j < part->column_count; j++)
        part->columns[j].value = 0;
    return CB_OK;
}

/* The part may cost as much as the bounds of the others leave. */
static cb_status search_part(Model *part, void *context, cb_error *error) {
    Parts *parts = context;
    parts->solved &= parts->bound <= parts->tree->cutoff;
    if (!parts->solved)
        return CB_OK;
    long double proved = 0;
    TRY(model_proved_bound(part, &proved, error));
    int64_t bound = bound_rounded_up(proved), shift = 0;
    int64_t useless = bound_rounded_up(parts->tree->cutoff + 1 - (parts->bound - bound));
    if (parts->is_blurred)
        TRY(model_shift_costs(part, useless - proved, &shift, error));
    SCOPED(free_pointer) bool *best = array_alloc(part->column_count, sizeof *best);
    SCOPED(simplex_free) Simplex simplex;
    simplex_start(&simplex, part);
    Tree tree = {parts->tree->forest, part, &simplex, .best = best,
                 .is_shifted = parts->is_blurred || parts->tree->is_shifted};
    set_objective(&tree, useless - shift);
    if (!best || !grow_tree(&tree, bound - shift))
        return out_of_memory(error);
    parts->solved = tree.objective < useless - shift;
    parts->bound +=
        (long double)(tree.open < tree.objective ? tree.open : tree.objective) - (bound - shift);
    for (int32_t j = 0; j < part->column_count; j++)
        part->columns[j].value = best[j];
    return CB_OK;
}

static void search_parts(Tree *tree, int64_t bound, bool is_blurred) {
    Model *node = &tree->node;
    load_node(tree);
    if (!model_propagate(node))
        return;
    Parts parts = {tree, 0, is_blurred, true};
    cb_status status = model_free_dominated_rows(node)
                           ? model_solve_pieces(node, add_part_bound, &parts, NULL)
                           : CB_ERR_MEMORY;
    parts.bound += model_integer_objective(node);
    if (status == CB_OK)
        status = model_solve_pieces(node, search_part, &parts, NULL);
    tree->simplex->failed |= status != CB_OK;
    /* A solution is checked against all the rows, the freed ones too. */
    memcpy(node->rows, tree->model->rows, (size_t)model_row_count(node) * sizeof(LpRow));
    if (status == CB_OK && parts.solved)
        offer_node(tree);
    leave_open(tree, larger(bound, bound_rounded_up(parts.bound)));
}

/* Fixes the variables that cannot move within the cutoff, and counts the free columns. */
static int32_t fix_by_reduced_cost(Tree *tree, long double bound) {
    Simplex *simplex = tree->simplex;
    double slack = nextafter((double)(tree->cutoff - bound), INFINITY);
    int32_t free_count = 0;
    for (int32_t j = 0; j < tree->model->column_count; j++) {
        Box box = simplex->state.boxes[j];
        if (box.lower < box.upper && fabs(tree->reduced[j]) > slack)
            simplex_fix(simplex, j, tree->reduced[j] > 0 ? box.lower : box.upper);
        else
            free_count += box.lower < box.upper;
    }
    return free_count;
}

/* The branch that led to a node, for the record. */
typedef struct {
    Branch branch;
    int side;
    double objective; /* before it */
    bool is_known;
} Descent;

static bool must_stop(const Tree *tree) {
    const Forest *forest = tree->forest;
    return tree->simplex->failed || deadline_passed(forest->limits.deadline) ||
           (forest->limits.node_limit > 0 && forest->nodes > forest->limits.node_limit);
}

/* Solves the node's LP and raises `bound`. Returns the number of branches listed, which may be 0,
 * or -1 if the node needs none. */
static int32_t relax_node(Tree *tree, Descent descent, int64_t *bound) {
    Simplex *simplex = tree->simplex;
    tree->forest->nodes++;
    bool cut = simplex_solve(simplex, tree->cutoff, INT64_MAX, tree->forest->limits.deadline) ==
               SIMPLEX_CUT_OFF;
    if (descent.is_known)
        brancher_record(&tree->brancher, &descent.branch, descent.side,
                        (cut ? (double)tree->cutoff : simplex->state.objective) -
                            descent.objective);
    if (cut || simplex->failed)
        return -1;
    long double proved = simplex_bound(simplex, tree->reduced);
    *bound = larger(*bound, bound_rounded_up(proved));
    int32_t count = brancher_list(&tree->brancher);
    if (count == 0) {
        load_node(tree);
        offer_node(tree);
    }
    if (*bound > tree->cutoff)
        return -1;
    int32_t free_count = fix_by_reduced_cost(tree, proved);
    double size = fabs((double)tree->cutoff);
    bool is_blurred =
        !tree->is_shifted && size >= HUGE_COST && tree->cutoff - proved <= BLURRED_SHARE * size;
    if (must_stop(tree))
        leave_open(tree, *bound);
    else if (is_blurred ||
             (free_count <= FREE_SHARE * tree->model->column_count && simplex->rows > FEW_ROWS))
        search_parts(tree, *bound, is_blurred);
    else
        return brancher_list(&tree->brancher);
    return -1;
}

/* The cheaper side is a call, and the other the next turn of the loop. */
static void explore(Tree *tree, Descent descent, int64_t bound) {
    Simplex *simplex = tree->simplex;
    Brancher *brancher = &tree->brancher;
    SimplexCopy saved = {0};
    for (int32_t count;
         bound <= tree->cutoff && (count = relax_node(tree, descent, &bound)) >= 0;) {
        Branch branch;
        if (count == 0 && !brancher_any(brancher, &branch)) {
            load_node(tree);
            offer_node(tree);
            break;
        }
        simplex_save(simplex, &saved);
        if (count > 0 && !simplex->failed)
            branch = brancher_choose(brancher, count, &saved, tree->cutoff,
                                     tree->forest->limits.deadline);
        if (simplex->failed)
            break;
        int dearer = branch.dearer;
        descent = (Descent){branch, !dearer, saved.objective, count > 0};
        brancher_apply(brancher, &branch, !dearer);
        if (branch.is_forced)
            continue;
        explore(tree, descent, bound);
        if (must_stop(tree)) {
            leave_open(tree, bound);
            break;
        }
        simplex_restore(simplex, &saved);
        brancher_apply(brancher, &branch, descent.side = dearer);
    }
    free(saved.block);
}

/* False if out of memory. */
static bool grow_tree(Tree *tree, int64_t bound) {
    const Model *model = tree->model;
    tree->open = INT64_MAX;
    tree->node = *model;
    tree->node.columns = pool_alloc(&tree->pool, model->column_count, sizeof(LpColumn));
    tree->node.rows = pool_alloc(&tree->pool, model_row_count(model), sizeof(LpRow));
    tree->reduced = pool_alloc(&tree->pool, tree->simplex->variables, sizeof *tree->reduced);
    bool done = !tree->pool.failed && !tree->simplex->failed &&
                brancher_create(&tree->brancher, tree->simplex, tree->forest->records);
    if (done)
        explore(tree, (Descent){0}, bound);
    done = done && !tree->simplex->failed;
    brancher_free(&tree->brancher);
    pool_free(&tree->pool);
    return done;
}

cb_status tree_search(Model *model, Simplex *simplex, SearchLimits limits, bool *incumbent,
                      int64_t *bound, cb_error *error) {
    SCOPED(pool_free) Pool pool = {0};
    Forest forest = {limits, branching_prepare(model, &pool)};
    Tree tree = {&forest, model, simplex, limits, incumbent};
    for (int32_t j = 0; j < model->column_count; j++)
        if (column_is_fixed(&model->columns[j]))
            simplex_fix(simplex, j, model->columns[j].lower);
    set_objective(&tree, model_cost_of(model, incumbent));
    if (pool.failed || !grow_tree(&tree, *bound))
        return out_of_memory(error);
    *bound = larger(*bound, tree.open <= tree.cutoff ? tree.open : tree.cutoff + 1);
    return CB_OK;
}
