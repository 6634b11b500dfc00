/* msc-lp: Algorithm 1 (MSCRound) of DeHaan and Friggstad. config_lp/ finds (x, z); schedule.c holds
 * the loop over k_j, the permutation of the classes and their colours; this file chooses and
 * colours each set C. The LP takes most of the time. After it, a block is linear in the graph and
 * its z. */
#include <string.h>

#include "core/graph/coloring.h"
#include "core/msc/config_lp/config_lp.h"
#include "core/msc/schedule.h"
#include "core/task/algorithm.h"
#include "core/task/audit.h"
#include "core/task/model_export.h"
#include "core/util/text.h"

typedef struct {
    Task *task;
    Oracle oracle;
    const ConfigLp *lp;
    bool random;
    bool *chosen;
} Rounder;

static int32_t random_part(Rounder *rounder, const Level *level, int32_t first, int32_t end) {
    double draw = rng_unit(&rounder->task->rng);
    for (; first + 1 < end && draw >= level->shares[first]; first++)
        draw -= level->shares[first];
    return first;
}

/* Covers at least as much uncoloured weight as a random part does on average. */
static int32_t heaviest_part(const Rounder *rounder, const Level *level, int32_t first, int32_t end,
                             const int32_t *colors) {
    int32_t best = first;
    int64_t best_weight = -1;
    for (int32_t part = first; part < end; part++) {
        Slice members = sets_at(&level->parts, part);
        int64_t weight = 0;
        for (int32_t i = 0; i < members.count; i++)
            if (colors[members.items[i]] == 0)
                weight += rounder->task->ordered->weights[members.items[i]];
        if (weight > best_weight) {
            best = part;
            best_weight = weight;
        }
    }
    return best;
}

/* Chooses C with probability rho z[C,k], and keeps its uncoloured vertices. The z are padded to
 * 1 / rho with the empty set. */
static void choose_set(Rounder *rounder, int32_t k, const int32_t *colors) {
    int32_t n = rounder->task->ordered->n;
    const Level *level = k <= rounder->lp->count ? &rounder->lp->levels[k - 1] : NULL;
    memset(rounder->chosen, 0, (size_t)n * sizeof *rounder->chosen);
    if (rounder->random &&
        rng_unit(&rounder->task->rng) >= rounder->oracle.rho * (level ? level->mass : 1))
        return;
    for (int32_t v = 0; !level && v < n; v++)
        rounder->chosen[v] = colors[v] == 0;
    for (size_t group = 0; level && group < level->group_ends.count; group++) {
        int32_t first = group > 0 ? level->group_ends.items[group - 1] : 0;
        int32_t end = level->group_ends.items[group];
        Slice part = sets_at(&level->parts,
                             rounder->random ? random_part(rounder, level, first, end)
                                             : heaviest_part(rounder, level, first, end, colors));
        for (int32_t i = 0; i < part.count; i++)
            rounder->chosen[part.items[i]] = colors[part.items[i]] == 0;
    }
}

/* C gets floor(gamma k) classes, some of which may be empty. */
static cb_status fill_block(void *context, int32_t k, const int32_t *colors, int32_t *block,
                            int32_t *width) {
    Rounder *rounder = context;
    const OrderedGraph *graph = rounder->task->ordered;
    choose_set(rounder, k, colors);
    *width = oracle_colors(&rounder->oracle, k);
    TRY(color_subset(graph, rounder->chosen, block, rounder->task->error));
    if (color_count(block, graph->n) > *width)
        return FAIL(rounder->task->error, CB_ERR_CHECK,
                    "a set of LP-MSC needs more than its %d colours", *width);
    return CB_OK;
}

/* A single random run may exceed the guarantee, so the exact mean is checked against it instead.
 * That mean is for the printed rounding, which the other forms can only improve on. */
static cb_status check_expectation(const Rounder *rounder, double c, cb_result *result) {
    const Task *task = rounder->task;
    bool as_printed =
        !schedule_colors_by_weight(task->params) && choice_is(task->params, "empty_colors", "keep");
    double expected = 0;
    TRY(config_lp_expected_sum(rounder->lp, &rounder->oracle, c, task, &expected));
    result_note_number(result, as_printed ? "expected_objective" : "expected_at_most",
                       in_file_units(expected, task->graph->weight_decimals));
    if (!isnan(result->guarantee) &&
        !guarantee_holds(CB_MSC, result->guarantee, expected, rounder->lp->value))
        return FAIL(task->error, CB_ERR_CHECK,
                    "BROKEN GUARANTEE: the expected sum %.10g exceeds %.6g times the LP's %.10g",
                    expected, result->guarantee, rounder->lp->value);
    return CB_OK;
}

static cb_status msc_lp(Task *task, cb_result *result) {
    SCOPED(config_lp_free) ConfigLp lp = {0};
    SCOPED(free_pointer) bool *chosen = array_alloc(task->ordered->n, sizeof *chosen);
    if (!chosen)
        return out_of_memory(task->error);
    Rounder rounder = {task, oracle_from(task->params), &lp, rounding_is_random(task->params),
                       chosen};
    Schedule schedule = {.c = schedule_c(task->params),
                         .last_size = task->ordered->omega,
                         .fill = fill_block,
                         .context = &rounder};
    result_note_number(result, "c", schedule.c);
    result_note_number(result, "rho", rounder.oracle.rho);
    TRY(config_lp_solve(task, &rounder.oracle, &lp, result));
    TRY(schedule_run(&schedule, task, result));
    return rounder.random ? check_expectation(&rounder, schedule.c, result) : CB_OK;
}

/* The clique relaxation that the cutting planes start from. */
static cb_status export_levels(const ModelExport *request) {
    SCOPED(level_problem_free) LevelProblem problem = {0};
    SCOPED(level_model_free) LevelModel levels = {&problem};
    TRY(level_problem_init(&problem, request->ordered, 1, request->error));
    TRY(level_model_build_whole(&levels, INFINITY, request->error));
    return model_export_write(request, &levels.model, levels.constant, 'y', levels.first);
}

/* The LP is accepted with a mass of 1 / rho on each level, however good the oracle is. */
static double msc_lp_guarantee(const cb_params *params) {
    Oracle oracle = oracle_from(params);
    return cb_msc_ratio(oracle.rho, oracle.gamma, schedule_c(params));
}

static const cb_param PARAM_EARLY_STOP =
    FLAG_PARAM("early_stop", "on",
               "with eps > 0, end the LP once its spare mass pays for a bound; on unless literal",
               .unless = WORDS("literal", "on"), .instead = "off");

static const cb_param PARAM_LITERAL = FLAG_PARAM(
    "literal", "off", "Algorithm 1 as printed: first fit, empty colours kept, and no early stop");

static cb_status check_params(const cb_params *params, cb_error *error) {
    char buffer[CB_NUMBER_SIZE];
    for (size_t i = 0; cb_params_flag(params, "literal") && params->table[i]; i++) {
        const cb_param *param = params->table[i];
        if (!param_follows(param, "literal", "on"))
            continue;
        const char *value = param_value_text(param, &params->values[i], buffer);
        if (strcmp(value, param->instead) != 0)
            return FAIL(error, CB_ERR_INPUT, "literal means %s = %s, which contradicts %s = %s",
                        param->name, param->instead, param->name, value);
    }
    Oracle oracle = oracle_from(params);
    if (isnan(oracle.rho))
        return FAIL(error, CB_ERR_INPUT,
                    "msc-lp needs an oracle with a guarantee at every k, and %s has none",
                    oracle.algorithm->name);
    return oracle_check_params(params, error);
}

const cb_algorithm MSC_LP = {
    .name = "msc-lp",
    .title = "LP rounding",
    .summary = "the paper's algorithm: solve the configuration LP, then round",
    .description = "is DeHaan and Friggstad's algorithm, which solves a configuration LP and "
                   "rounds it into $k$-colourable blocks, for geometrically growing $k$",
    .problem = CB_MSC,
    .params =
        PARAMS(&PARAM_ORACLE_EPS, &PARAM_C, &PARAM_ROUNDING, &PARAM_ORACLE, &PARAM_ORACLE_GAMMA,
               &PARAM_POLISH, &PARAM_COMPLETE, &PARAM_COLORING, &PARAM_ORACLE_RHO, &PARAM_TIES,
               &PARAM_EMPTY_COLORS, &PARAM_EARLY_STOP, &PARAM_LITERAL),
    .derived = WORDS("c", "rho"),
    .guarantee_text = "1.7956 by default; see 'chordbench theory'",
    .guarantee = msc_lp_guarantee,
    .revision = 4,
    .check_params = check_params,
    .run = msc_lp,
    .export_model = export_levels,
};
