/* msc-concat: Algorithm 1's schedule with no LP, as Halldórsson, Kortsarz and Shachnai use it on
 * interval graphs. Each block is the oracle's answer on the vertices still uncoloured.
 * docs/sum-coloring.md proves that the paper's ratio holds. One oracle call for each block. */
#include "core/graph/coloring.h"
#include "core/graph/graph.h"
#include "core/mkcs/oracle.h"
#include "core/msc/best_schedule.h"
#include "core/msc/bound_mkcs_sum.h"
#include "core/msc/schedule.h"
#include "core/task/algorithm.h"

static bool wants_best_schedule(const cb_params *params) {
    return choice_is(params, "schedule", "best");
}

/* left[k] is W - OPT_k, and their sum is the result's bound. */
static cb_status run_best_schedule(Schedule schedule, const int64_t *left, Task *task,
                                   cb_result *result) {
    SCOPED(ints_free) Ints sizes = {0};
    TRY(best_schedule(left, schedule.last_size, 0, &sizes, task->error));
    schedule.sizes = (Slice){sizes.items, (int32_t)sizes.count};
    if (!task->on_completion)
        result->guarantee = fmin(result->guarantee, best_schedule_ratio(schedule.last_size, 0));
    result_note_number(result, "blocks", schedule.sizes.count);
    return sizes.count > 0 ? schedule_run(&schedule, task, result) : CB_OK;
}

/* Chordal graphs */

/* How many nested subgraphs are kept. The default c has fewer blocks than this up to omega = 10^4.
 */
enum { MAX_RESTS = 8 };

/* What was uncoloured before some block. */
typedef struct {
    OrderedGraph graph; /* `origin` holds the task's ids */
    bool prepared;      /* by the oracle's row */
} Rest;

typedef struct {
    Task *task;
    Oracle oracle;
    bool *mask;
    int32_t *answer;
    /* The whole graph, and then each a subgraph of the one before. Neighbouring offsets share their
     * first blocks, and so these graphs. */
    Rest rests[MAX_RESTS];
    int32_t depth;
} Concat;

static Rest *last_rest(Concat *concat) {
    return &concat->rests[concat->depth - 1];
}

static void pop_rest(Concat *concat) {
    ordered_free(&concat->rests[--concat->depth].graph);
}

static cb_status push_rest(Concat *concat, const int32_t *colors) {
    if (concat->depth == MAX_RESTS)
        pop_rest(concat);
    const OrderedGraph *from = concat->depth > 0 ? &last_rest(concat)->graph : NULL;
    const OrderedGraph *graph = from ? from : concat->task->ordered;
    for (int32_t v = 0; v < graph->n; v++)
        concat->mask[v] = colors[from ? from->origin[v] : v] == 0;
    Rest *rest = &concat->rests[concat->depth++];
    rest->prepared = false;
    TRY(ordered_induce(graph, concat->mask, &rest->graph, concat->task->error));
    for (int32_t v = 0; from && v < rest->graph.n; v++)
        rest->graph.origin[v] = from->origin[rest->graph.origin[v]];
    /* Ties depend on the interval model, and a block must not depend on which rests were kept. */
    if (!concat->rests[0].graph.line.stretches)
        rest->graph.line = (IntervalLine){0};
    return CB_OK;
}

/* Makes the last of the rests the subgraph of the uncoloured vertices. */
static cb_status find_rest(Concat *concat, const int32_t *colors) {
    int32_t uncolored = 0;
    for (int32_t v = 0; v < concat->task->ordered->n; v++)
        uncolored += colors[v] == 0;
    for (; concat->depth > 0; pop_rest(concat)) {
        const OrderedGraph *last = &last_rest(concat)->graph;
        int32_t held = 0;
        for (int32_t v = 0; v < last->n; v++)
            held += colors[last->origin[v]] == 0;
        if (held == uncolored)
            return last->n == uncolored ? CB_OK : push_rest(concat, colors);
    }
    return push_rest(concat, colors);
}

/* When all that is left fits, taking it all is the best answer of any oracle. */
static cb_status answer_for(Concat *concat, Rest *rest, int32_t k) {
    OrderedGraph *graph = &rest->graph;
    const Oracle *oracle = &concat->oracle;
    if (graph->omega <= oracle_colors(oracle, k)) {
        for (int32_t v = 0; v < graph->n; v++)
            concat->mask[v] = true;
        return color_subset(graph, concat->mask, concat->answer, concat->task->error);
    }
    if (!rest->prepared && oracle->algorithm->prepare)
        TRY(oracle->algorithm->prepare(graph, concat->task->error));
    rest->prepared = true;
    return oracle_solve(oracle, concat->task, graph, k, concat->answer, &(int64_t){0});
}

static cb_status fill_block(void *context, int32_t size, const int32_t *colors, int32_t *block,
                            int32_t *width) {
    Concat *concat = context;
    TRY(find_rest(concat, colors));
    TRY(answer_for(concat, last_rest(concat), size));
    const OrderedGraph *rest = &last_rest(concat)->graph;
    for (int32_t v = 0; v < rest->n; v++)
        block[rest->origin[v]] = concat->answer[v];
    *width = oracle_colors(&concat->oracle, size);
    return CB_OK;
}

static void concat_free(Concat *concat) {
    while (concat->depth > 0)
        pop_rest(concat);
}

/* An oracle that refuses the graph for one colour does so for its class, whichever blocks follow.
 */
static cb_status accepts_as_its_oracle(const Task *task) {
    Oracle oracle = oracle_from(task->params);
    Task call = *task;
    call.params = &oracle.params;
    call.k = 1;
    return task->ordered && oracle.algorithm->accepts ? oracle.algorithm->accepts(&call) : CB_OK;
}

static cb_status msc_concat(Task *task, cb_result *result) {
    TRY(accepts_as_its_oracle(task));
    SCOPED(pool_free) Pool pool = {0};
    SCOPED(concat_free) Concat concat = {task, oracle_from(task->params)};
    concat.mask = pool_alloc(&pool, task->ordered->n, sizeof *concat.mask);
    concat.answer = pool_alloc(&pool, task->ordered->n, sizeof *concat.answer);
    int64_t *left = pool_alloc(&pool, task->ordered->omega + 1, sizeof *left);
    if (pool.failed)
        return out_of_memory(task->error);
    Schedule schedule = {.c = schedule_c(task->params),
                         .last_size = task->ordered->omega,
                         .fill = fill_block,
                         .context = &concat};
    result_note_number(result, "rho", concat.oracle.own_rho);
    if (!wants_best_schedule(task->params))
        return schedule_run(&schedule, task, result);
    TRY(mkcs_sum_terms(task, left, result));
    return run_best_schedule(schedule, left, task, result);
}

/* Any graph
 *
 * The proof uses nothing but the oracle's ratio, so only the end differs: omega colours need not
 * suffice, and first fit says how many do. */

typedef struct {
    Task *task;
    Oracle oracle;
    int32_t *first_fit; /* of the whole graph */
    int32_t enough;     /* its number of colours */
    bool *uncolored;
    int32_t *answer;
} AnyConcat;

static cb_status fill_any_block(void *context, int32_t size, const int32_t *colors, int32_t *block,
                                int32_t *width) {
    AnyConcat *concat = context;
    const cb_graph *graph = concat->task->graph;
    *width = oracle_colors(&concat->oracle, size);
    for (int32_t v = 0; v < graph->n; v++) {
        concat->uncolored[v] = colors[v] == 0;
        block[v] = colors[v] == 0 && *width >= concat->enough ? concat->first_fit[v] : 0;
    }
    if (*width >= concat->enough)
        return CB_OK;
    SCOPED(subgraph_free) Subgraph rest = {0};
    TRY(subgraph_induce(graph, concat->uncolored, &rest, concat->task->error));
    TRY(oracle_solve_any(&concat->oracle, concat->task, &rest.graph, size, concat->answer));
    for (int32_t v = 0; v < rest.graph.n; v++)
        block[rest.origin[v]] = concat->answer[v];
    return CB_OK;
}

/* As mkcs_sum_terms, for k below `enough`. */
static cb_status find_any_terms(AnyConcat *concat, int64_t *left, cb_result *result) {
    const cb_graph *graph = concat->task->graph;
    Oracle exact = oracle_exact();
    TRY(cb_graph_total_weight(graph, &left[0], concat->task->error));
    result_set_bound(result, left[0]);
    for (int32_t k = 1; k < concat->enough && left[k - 1] > 0; k++) {
        TRY(oracle_solve_any(&exact, concat->task, graph, k, concat->answer));
        left[k] = left[0] - colored_weight(graph->weights, graph->n, concat->answer);
        result_set_bound(result, result->bound + left[k]);
    }
    return CB_OK;
}

static cb_status msc_concat_any_graph(Task *task, cb_result *result) {
    int32_t n = task->graph->n;
    SCOPED(pool_free) Pool pool = {0};
    AnyConcat concat = {task, oracle_for_any_graph(task->params)};
    concat.first_fit = pool_alloc(&pool, n, sizeof *concat.first_fit);
    concat.uncolored = pool_alloc(&pool, n, sizeof *concat.uncolored);
    concat.answer = pool_alloc(&pool, n, sizeof *concat.answer);
    cb_graph weightless = *task->graph;
    weightless.weights = pool_alloc(&pool, n, sizeof *weightless.weights);
    int64_t *left = pool_alloc(&pool, n, sizeof *left);
    if (pool.failed)
        return out_of_memory(task->error);
    result_note_number(result, "rho", concat.oracle.own_rho);
    if (!concat.oracle.supplied)
        result_note_exponential(result, concat.oracle.algorithm->name);
    else if (schedule_colors_by_weight(task->params))
        result_note_exponential(result, "independent-set");
    TRY(color_remaining(&weightless, INT32_MAX, concat.first_fit, task->error));
    concat.enough = color_count(concat.first_fit, n);
    Schedule schedule = {.c = schedule_c(task->params),
                         .last_size = concat.enough,
                         .fill = fill_any_block,
                         .context = &concat};
    if (!wants_best_schedule(task->params))
        return schedule_run(&schedule, task, result);
    TRY(find_any_terms(&concat, left, result));
    return run_best_schedule(schedule, left, task, result);
}

/* Only the oracle loses anything here, so an exact one costs nothing whatever eps is. */
static double msc_concat_guarantee(const cb_params *params) {
    Oracle oracle = oracle_from(params);
    return cb_msc_ratio(oracle.own_rho, oracle.gamma, schedule_c(params));
}

static const cb_param PARAM_SCHEDULE = CHOICE_PARAM(
    "schedule", "geometric", WORDS("geometric", "best"),
    "the block sizes; best takes an MkCS optimum for each k, and has a sharper guarantee");

static cb_status check_params(const cb_params *params, cb_error *error) {
    Oracle oracle = oracle_from(params);
    if (!wants_best_schedule(params))
        return CB_OK;
    if (cb_params_has(params, "c") || rounding_is_random(params))
        return FAIL(error, CB_ERR_INPUT,
                    "schedule = best chooses its own block sizes, so it takes neither c nor "
                    "rounding = random");
    if (oracle.rho != 1 || oracle.gamma != 1)
        return FAIL(error, CB_ERR_INPUT,
                    "schedule = best needs an exact oracle, with eps = 0 and gamma = 1");
    return CB_OK;
}

const cb_algorithm MSC_CONCAT = {
    .name = "msc-concat",
    .title = "Concatenation",
    .summary = "the paper's schedule on an MkCS oracle, with no configuration LP",
    .description = "colours block after block, each found by an MkCS algorithm for "
                   "growing $k$, with no configuration LP",
    .problem = CB_MSC,
    .params = PARAMS(&PARAM_ORACLE_EPS, &PARAM_C, &PARAM_ROUNDING, &PARAM_ORACLE,
                     &PARAM_ORACLE_GAMMA, &PARAM_POLISH, &PARAM_COMPLETE, &PARAM_COLORING,
                     &PARAM_ORACLE_RHO, &PARAM_TIES, &PARAM_EMPTY_COLORS, &PARAM_SCHEDULE),
    .derived = WORDS("c", "rho"),
    .guarantee_text = "as msc-lp; with the best schedule, less for each omega",
    .guarantee = msc_concat_guarantee,
    .revision = 3,
    .check_params = check_params,
    .accepts = accepts_as_its_oracle,
    .run = msc_concat,
    .run_on_any_graph = msc_concat_any_graph,
};
