/* Two searches: simulated annealing over graphs, and a climb over the parameters of a family. */
#include "experiments/hunt/search.h"

#include "core/util/clock.h"
#include "core/util/memory.h"
#include "core/util/random.h"
#include "core/util/team.h"
#include "experiments/hunt/evaluator.h"
#include "experiments/hunt/moves.h"
#include "experiments/hunt/refine.h"

/* A chain is one run of the annealing, from one of several kinds of start. */

/* The best of many sampled scores is biased upwards. So that graph is scored again, on this many
 * times as many seeds, all new. */
enum { RESAMPLING = 8 };

typedef enum {
    START_RANDOM,   /* a graph of one of the families */
    START_GROWN,    /* the worst case of the size below, with more vertices */
    START_COMPOSED, /* the best of many products of smaller worst cases */
    START_RESUMED   /* the worst case of this size so far */
} StartKind;

/* Too large for the stack. The caller sets the fields down to `evaluator`, and they alone decide
 * the outcome. */
typedef struct {
    StartKind start;
    int32_t n;
    int64_t evaluations;
    Rng rng;
    const Scored *worst_cases; /* by ascending size; the last is of this size */
    int32_t size_count;
    Evaluator evaluator;

    Scored best; /* the outcome; its score is -INFINITY if there is none */
    Scored current, candidate;
    DenseGraph spare;
} Chain;

/* Changes that leave the class cost no evaluation, so their number needs a limit of its own. */
enum { TRIES_PER_EVALUATION = 20 };

/* A random start has weights up to 4^i, for a random i in 1..WEIGHT_SCALES. Ties, on which bad
 * cases rest, are likelier among few weights, but some cases need many. */
enum { WEIGHT_SCALES = 5 };

/* One vertex changes the ratio by about 1 / n, so the first temperature is this over n. No one
 * value suits all algorithms, so each chain halves it a random number of times: more often if its
 * start is already good and should not be lost. */
static const double TEMPERATURE = 0.2;
enum { RANDOM_START_HALVINGS = 3, GOOD_START_HALVINGS = 7 };

/* One step in this many makes two moves, which can cross a graph that is worse or not in the class.
 */
enum { DOUBLE_MOVE_ODDS = 4 };

/* One product in this many starts from a single vertex, so as not to depend on earlier worst cases.
 */
enum { FRESH_FACTOR_ODDS = 4 };

/* One composition in this many is a disjoint union, if the subject is a sum colouring. */
enum { UNION_ODDS = 4 };

/* After annealing, an LP for the weights may add the chain's evaluations over this. A chain whose
 * share would not pay for one LP and its optimum gets none. */
enum { WEIGHTS_LP_DIVISOR = 4 };

/* Rounds to six digits. The graph that a seed gives depends on that rounding. */
static void set_number(cb_params *params, const char *name, double number) {
    char text[CB_NUMBER_SIZE];
    snprintf(text, sizeof text, "%g", number);
    cb_params_set(params, name, text, NULL); /* a family ignores what it does not have */
}

static const cb_family *draw_family(GraphClass graph_class, Rng *rng) {
    static const char *const CHORDAL[] = {"chordal", "split", "interval", "split", "tree"};
    if (graph_class == CLASS_CHORDAL)
        return cb_family_find(CHORDAL[rng_index(rng, COUNT_OF(CHORDAL))], NULL);
    return cb_family_find(graph_class == CLASS_ANY ? "gnp" : CLASS_NAMES[graph_class], NULL);
}

static void draw_graph(Chain *chain, GraphLimits limits, DenseGraph *dense) {
    Rng *rng = &chain->rng;
    const Target *target = chain->evaluator.target;
    const cb_family *family = draw_family(target->graph_class, rng);
    /* MkCS is trivial until a clique has more than k vertices. */
    double k = (double)cb_params_int(&target->subject.job.params, "k");
    double clique = fmin(limits.n, fmax(k, 2) + 1 + rng_index(rng, 3));
    cb_params params;
    cb_params_init(&params, family->params);
    set_number(&params, "n", limits.n);
    set_number(&params, "clique", clique);
    set_number(&params, "min_degree", fmax(k, 2));
    set_number(&params, "degree", clique);
    set_number(&params, "length", clique / 2);
    set_number(&params, "density", 1 - 2 / (clique + 1));
    cb_params_set(&params, "weights", rng_index(rng, 2) ? "degree" : "uniform:1:100", NULL);
    cb_graph graph;
    chain->evaluator.status =
        cb_generate(family, &params, rng_next(rng), &graph, &chain->evaluator.error);
    dense_from_graph(dense, &graph);
    dense_rescale(dense, limits.max_weight);
    cb_graph_free(&graph);
}

/* Scores the candidate and keeps it as the current graph if it is within `allowance` of that. */
static bool offer(Chain *chain, double allowance) {
    if (!evaluator_score(&chain->evaluator, &chain->candidate) ||
        chain->candidate.score < chain->current.score - allowance)
        return false;
    scored_copy(&chain->current, &chain->candidate);
    if (scored_beats(&chain->current, &chain->best))
        scored_copy(&chain->best, &chain->current);
    return true;
}

/* A single vertex, or the worst case of a smaller size, with a bias towards the larger of those. */
static void draw_factor(Chain *chain, DenseGraph *factor) {
    int32_t index = rng_index(&chain->rng, chain->size_count);
    index += rng_index(&chain->rng, chain->size_count - index);
    index -= index > 0;
    const DenseGraph *worst = &chain->worst_cases[index].dense;
    factor->n = 0;
    if (worst->n == 0 || rng_index(&chain->rng, FRESH_FACTOR_ODDS) == 0)
        dense_add(factor, 1);
    else
        dense_copy(factor, worst);
}

static void start_composed(Chain *chain, GraphLimits limits) {
    int64_t tries = 0, budget = chain->evaluations / 2 + 1;
    for (; evaluator_has_budget(&chain->evaluator, budget) && tries < budget; tries++) {
        const DenseGraph *part =
            &chain->worst_cases[rng_index(&chain->rng, (chain->size_count + 1) / 2)].dense;
        draw_factor(chain, &chain->candidate.dense);
        if (rng_index(&chain->rng, 2) && evaluator_score(&chain->evaluator, &chain->candidate))
            compose_favor(&chain->candidate.dense, chain->evaluator.colors, limits);
        bool unites = target_seeks_coloring(chain->evaluator.target) &&
                      rng_index(&chain->rng, UNION_ODDS) == 0;
        (unites ? compose_union : compose_at_random)(&chain->candidate.dense, part, limits,
                                                     &chain->rng, &chain->spare);
        offer(chain, 0);
    }
}

/* Larger weights leave room for finer changes; multiplying by an integer keeps every tie. */
static void start_from(Chain *chain, const DenseGraph *worst, GraphLimits limits) {
    DenseGraph *dense = &chain->candidate.dense;
    dense_copy(dense, worst);
    int64_t heaviest = dense_heaviest(dense), factor = limits.max_weight / heaviest;
    if (factor > 1)
        dense_rescale(dense, heaviest * (1 + rng_below(&chain->rng, factor)));
    offer(chain, 0);
}

static void grow(Chain *chain, GraphLimits limits) {
    for (int32_t tries = 0;
         tries < TRIES_PER_EVALUATION * limits.n && chain->current.dense.n < limits.n &&
         evaluator_has_budget(&chain->evaluator, chain->evaluations);
         tries++) {
        dense_copy(&chain->candidate.dense, &chain->current.dense);
        move_add_vertex(&chain->candidate.dense, limits, &chain->rng);
        offer(chain, INFINITY);
    }
}

/* A random start may lower the limit on the weights. */
static void start(Chain *chain, GraphLimits *limits) {
    int32_t source = chain->size_count - (chain->start == START_GROWN ? 2 : 1);
    if (chain->start == START_COMPOSED)
        start_composed(chain, *limits);
    else if (chain->start != START_RANDOM && source >= 0 && chain->worst_cases[source].dense.n > 0)
        start_from(chain, &chain->worst_cases[source].dense, *limits);
    if (isfinite(chain->current.score)) {
        if (chain->start == START_GROWN)
            grow(chain, *limits);
    } else if (chain->evaluator.status == CB_OK) {
        int64_t few = (int64_t)4 << 2 * rng_index(&chain->rng, WEIGHT_SCALES);
        limits->max_weight = few < limits->max_weight ? few : limits->max_weight;
        draw_graph(chain, *limits, &chain->candidate.dense);
        offer(chain, INFINITY);
    }
}

/* The allowance has a heavy tail, as in Metropolis' rule, but needs no logarithm, whose rounding
 * differs between platforms. */
static void anneal(Chain *chain, GraphLimits limits) {
    Rng *rng = &chain->rng;
    double temperature = TEMPERATURE / limits.n /
                         (1 << rng_index(rng, chain->start == START_RANDOM ? RANDOM_START_HALVINGS
                                                                           : GOOD_START_HALVINGS));
    for (int64_t tries = 0; tries < TRIES_PER_EVALUATION * chain->evaluations &&
                            evaluator_has_budget(&chain->evaluator, chain->evaluations);
         tries++) {
        double ahead = 1 - (double)chain->evaluator.evaluations / (double)chain->evaluations;
        double allowance = temperature * ahead * ahead * (1 / sqrt(sqrt(1 - rng_unit(rng))) - 1);
        dense_copy(&chain->candidate.dense, &chain->current.dense);
        bool moved = move_at_random(&chain->candidate.dense, limits, rng);
        if (rng_index(rng, DOUBLE_MOVE_ODDS) == 0)
            moved |= move_at_random(&chain->candidate.dense, limits, rng);
        if (moved)
            offer(chain, allowance + SCORE_NOISE);
    }
}

static void resample_best(Chain *chain) {
    Evaluator *evaluator = &chain->evaluator;
    evaluator->sampling = (Sampling){rng_next(&chain->rng), RESAMPLING * evaluator->sampling.count};
    evaluator_score(evaluator, &chain->best);
}

static void chain_run(Chain *chain) {
    GraphLimits limits = {chain->n, chain->evaluator.target->max_weight};
    chain->best.score = chain->current.score = -INFINITY;
    chain->best.dense.n = chain->current.dense.n = 0;
    chain->evaluator.sampling = (Sampling){rng_next(&chain->rng), chain->evaluator.target->samples};
    start(chain, &limits);
    if (chain->current.dense.n == 0)
        return;
    anneal(chain, limits);
    int64_t for_weights = chain->evaluations / WEIGHTS_LP_DIVISOR;
    if (for_weights >= 2 * (int64_t)EVALUATIONS_PER_PROGRAM)
        choose_weights_by_lp(&chain->evaluator, chain->evaluations + for_weights, &chain->best,
                             &chain->candidate);
    if (chain->evaluator.has_sampled)
        resample_best(chain);
}

/* The search passes through the sizes from small to large again and again, each time with longer
 * chains. At each size a round of chains runs in parallel. They see only the worst cases of earlier
 * rounds, and their outcomes are taken in a fixed order, so the threads' timing changes nothing. */

/* Close together, so that the worst case of one size is a good start for the next. */
static const int32_t SIZES[] = {
    4, 6, 8, 10, 12, 16, 20, 24, 32, 48, 64, 96, 128, 192, HUNT_MAX_VERTICES};

static const StartKind STARTS[] = {START_RANDOM, START_COMPOSED, START_RESUMED, START_GROWN,
                                   START_RANDOM, START_COMPOSED, START_RESUMED, START_RANDOM};

/* A chain's evaluations at FULL_CHAIN_SIZE vertices. They double with each pass, so that any budget
 * is spread over all sizes, and stop at the longest, after which more restarts get the time. */
enum { FIRST_CHAIN = 16, LONGEST_CHAIN = 1 << 15, FULL_CHAIN_SIZE = 16 };

/* Shrinking gets the search's evaluations over SHRINK_DIVISOR, but enough for a small graph even
 * after a short search. A last LP for the weights may take half of that first. */
enum { SHRINK_DIVISOR = 10, LEAST_SHRINKING = 2000 };

/* The shares of the time limit by which the search, and then the shrinking, must end. The rest
 * is for confirming and saving the result. */
static const double SEARCH_TIME = 0.9, SHRINK_TIME = 0.97;

/* How long an interrupted hunt may still shrink its worst case: short enough to feel prompt. */
static const double GRACE_SECONDS = 0.5;

static const atomic_bool NEVER = false;

typedef struct {
    const Target *target;
    const SearchPlan *plan;
    double started;
    Rng rng;
    int32_t size_count;
    Scored *worst_cases; /* by index into SIZES: the best with at most that many vertices */
    Chain *chains;
    int32_t chain_count;
    Team *team;
    int64_t evaluations;
    const Evaluator *stopped; /* the evaluator that failed or ran out of time, or NULL */
} Annealing;

static int32_t size_at(const Annealing *annealing, int32_t index) {
    return SIZES[index] < annealing->target->n ? SIZES[index] : annealing->target->n;
}

static Evaluator *reset_evaluator(const Annealing *annealing, Evaluator *evaluator,
                                  double time_share) {
    evaluator->target = annealing->target;
    evaluator->sampling =
        (Sampling){annealing->plan->seed, RESAMPLING * annealing->target->samples};
    evaluator->deadline = annealing->started + time_share * annealing->plan->time_limit;
    evaluator->interrupted = annealing->plan->interrupted;
    evaluator->evaluations = 0;
    evaluator->status = CB_OK;
    return evaluator;
}

static void note_stop(Annealing *annealing, const Evaluator *evaluator) {
    annealing->evaluations += evaluator->evaluations;
    if (evaluator->status != CB_OK &&
        (!annealing->stopped || annealing->stopped->status == CB_ERR_TIMEOUT))
        annealing->stopped = evaluator;
}

static void keep_if_worse(Annealing *annealing, const Scored *worst) {
    for (int32_t index = 0; index < annealing->size_count; index++)
        if (worst->dense.n <= size_at(annealing, index) &&
            scored_beats(worst, &annealing->worst_cases[index]))
            scored_copy(&annealing->worst_cases[index], worst);
}

static void run_chain_at(void *chains, int32_t index) {
    chain_run((Chain *)chains + index);
}

/* Graphs past the full size cost more to score, so their chains are shorter. */
static int64_t chain_length(const Annealing *annealing, int32_t n, int64_t full) {
    int64_t length = n <= FULL_CHAIN_SIZE ? full * n / FULL_CHAIN_SIZE
                                          : full * FULL_CHAIN_SIZE / n * FULL_CHAIN_SIZE / n;
    int64_t left = (annealing->plan->evaluations - annealing->evaluations) / annealing->chain_count;
    return 1 + (length < left ? length : left);
}

static void run_round(Annealing *annealing, int32_t index, int64_t full_length) {
    for (int32_t i = 0; i < annealing->chain_count; i++) {
        Chain *chain = &annealing->chains[i];
        chain->start = STARTS[(size_t)i % COUNT_OF(STARTS)];
        chain->n = size_at(annealing, index);
        chain->evaluations = chain_length(annealing, chain->n, full_length);
        chain->rng = rng_seeded(rng_next(&annealing->rng));
        chain->worst_cases = annealing->worst_cases;
        chain->size_count = index + 1;
        reset_evaluator(annealing, &chain->evaluator, SEARCH_TIME);
    }
    team_run(annealing->team, annealing->chain_count, run_chain_at, annealing->chains);
    for (int32_t i = 0; i < annealing->chain_count; i++) {
        note_stop(annealing, &annealing->chains[i].evaluator);
        keep_if_worse(annealing, &annealing->chains[i].best);
    }
    const Scored *worst = &annealing->worst_cases[annealing->size_count - 1];
    if (annealing->plan->on_progress && worst->dense.n > 0)
        annealing->plan->on_progress(fabs(worst->score), worst->dense.n, annealing->evaluations);
}

static bool may_go_on(const Annealing *annealing) {
    return !annealing->stopped && annealing->evaluations < annealing->plan->evaluations;
}

/* The largest size is the one that was asked for, so it has two rounds in each pass. */
static void run_passes(Annealing *annealing) {
    for (int64_t length = FIRST_CHAIN; may_go_on(annealing);
         length *= length < LONGEST_CHAIN ? 2 : 1)
        for (int32_t step = 0; step <= annealing->size_count && may_go_on(annealing); step++)
            run_round(annealing, step < annealing->size_count ? step : step - 1, length);
}

/* Scores the given start, or else one vertex, so that there is a result however soon the search
 * stops. */
static cb_status score_start(Annealing *annealing, Scored *worst, cb_error *error) {
    Evaluator *evaluator = reset_evaluator(annealing, &annealing->chains[0].evaluator, INFINITY);
    evaluator->interrupted = &NEVER;
    worst->dense.n = 0;
    if (annealing->plan->start)
        dense_copy(&worst->dense, annealing->plan->start);
    else
        dense_add(&worst->dense, 1);
    if (!evaluator_score(evaluator, worst) && evaluator->status == CB_OK)
        return FAIL(error, CB_ERR_INPUT, "the graph to start from is not in the class '%s'",
                    CLASS_NAMES[annealing->target->graph_class]);
    note_stop(annealing, evaluator);
    keep_if_worse(annealing, worst);
    return CB_OK;
}

static bool has_failed(const Annealing *annealing) {
    return annealing->stopped && annealing->stopped->status != CB_ERR_TIMEOUT;
}

static void shrink_worst_case(Annealing *annealing, Scored *worst) {
    Chain *chain = &annealing->chains[0];
    Evaluator *evaluator = reset_evaluator(annealing, &chain->evaluator, SHRINK_TIME);
    if (*evaluator->interrupted) {
        evaluator->interrupted = &NEVER;
        evaluator->deadline = fmin(evaluator->deadline, clock_now() + GRACE_SECONDS);
    }
    int64_t budget = annealing->evaluations / SHRINK_DIVISOR;
    budget = budget > LEAST_SHRINKING ? budget : LEAST_SHRINKING;
    choose_weights_by_lp(evaluator, budget / 2, worst, &chain->candidate);
    shrink(evaluator, budget, worst, &chain->candidate);
    note_stop(annealing, evaluator);
}

static cb_status conclude(Annealing *annealing, SearchOutcome *outcome, cb_error *error) {
    if (!has_failed(annealing)) {
        scored_copy(&outcome->worst, &annealing->worst_cases[annealing->size_count - 1]);
        shrink_worst_case(annealing, &outcome->worst);
    }
    outcome->evaluations = annealing->evaluations;
    for (int32_t i = 0; i < annealing->chain_count; i++)
        outcome->has_timed_out |= annealing->chains[i].evaluator.has_timed_out;
    if (!has_failed(annealing))
        return CB_OK;
    cb_status status = annealing->stopped->status;
    outcome->at_fault = status == CB_ERR_CHECK || status == CB_ERR_SOLVER;
    dense_from_graph(&outcome->worst.dense, &annealing->stopped->buffer.graph);
    return FAIL(error, status, "%s", annealing->stopped->error.message);
}

cb_status search_worst_case(const Target *target, const SearchPlan *plan, SearchOutcome *outcome,
                            cb_error *error) {
    Annealing annealing = {.target = target,
                           .plan = plan,
                           .started = clock_now(),
                           .rng = rng_seeded(plan->seed),
                           .size_count = 1,
                           .chain_count = COUNT_OF(STARTS)};
    while (SIZES[annealing.size_count - 1] < target->n)
        annealing.size_count++;
    if (plan->evaluations == INT64_MAX && plan->jobs > annealing.chain_count)
        annealing.chain_count = plan->jobs;
    SCOPED(arena_free) Arena arena = {0};
    annealing.worst_cases =
        arena_alloc(&arena, annealing.size_count, sizeof *annealing.worst_cases);
    annealing.chains = arena_alloc(&arena, annealing.chain_count, sizeof *annealing.chains);
    for (int32_t index = 0; index < annealing.size_count; index++)
        annealing.worst_cases[index].score = -INFINITY;
    outcome->at_fault = outcome->has_timed_out = false;
    TRY(score_start(&annealing, &outcome->worst, error));
    annealing.team =
        team_start(plan->jobs < annealing.chain_count ? plan->jobs : annealing.chain_count);
    run_passes(&annealing);
    team_stop(annealing.team);
    return conclude(&annealing, outcome, error);
}

/* The search of a family changes one parameter at a time, and keeps each change that is no worse.
 */

/* After this many changes in a row that give no new graph of the class, there is none to be had. */
enum { MAX_IDLE_CHANGES = 200 };

/* Seeds are drawn below this: plenty for a search, and short in a command. */
enum { SEEDS = 1000000 };

/* A number is multiplied or divided by up to this; mostly by far less. */
static const double LARGEST_FACTOR = 2;

typedef struct {
    Evaluator evaluator;
    Rng rng;
    int32_t free[CB_MAX_PARAMS], free_count; /* the parameters that may change */
    Recipe worst;
    double score;
    uint64_t hash; /* of the worst graph */
} Climb;

static uint64_t hash_graph(const cb_graph *graph) {
    uint64_t hash = 0;
    for (int32_t v = 0; v < graph->n; v++) {
        hash = hash_number(hash, (uint64_t)graph->weights[v]);
        for (int64_t i = graph->first[v]; i < graph->first[v + 1]; i++)
            hash = hash_number(hash, (uint64_t)graph->neighbors[i]);
    }
    return hash;
}

/* Three digits keep the command that makes the find short. A value out of range is not taken. */
static void change_number(Rng *rng, const cb_param *param, const cb_value *value,
                          cb_params *params) {
    double draw = rng_unit(rng), factor = 1 + (LARGEST_FACTOR - 1) * draw * draw;
    double old = value->present && value->real > 0 ? value->real : fmax(param->min, 1);
    bool up = rng_index(rng, 2);
    char text[CB_NUMBER_SIZE];
    if (param->type == CB_INT)
        snprintf(text, sizeof text, "%.0f", up ? ceil(old * factor) : floor(old / factor));
    else
        snprintf(text, sizeof text, "%.3g", up ? old * factor : old / factor);
    cb_params_set(params, param->name, text, NULL);
}

static void change(Climb *climb, Recipe *recipe) {
    int32_t pick = rng_index(&climb->rng, climb->free_count + 1);
    if (pick == climb->free_count) {
        recipe->seed = (uint64_t)rng_index(&climb->rng, SEEDS);
        return;
    }
    const cb_param *param = recipe->params.table[climb->free[pick]];
    if (param->type != CB_CHOICE) {
        change_number(&climb->rng, param, &recipe->params.values[climb->free[pick]],
                      &recipe->params);
        return;
    }
    int32_t count = 0;
    while (param->choices[count])
        count++;
    cb_params_set(&recipe->params, param->name, param->choices[rng_index(&climb->rng, count)],
                  NULL);
}

/* Scores the recipe's graph if it is a new one, and keeps it unless it is better for the subject.
 * Fails only if there is no such graph. */
static cb_status offer_recipe(Climb *climb, const Recipe *recipe, cb_error *error) {
    cb_graph graph;
    TRY(cb_generate(recipe->family, &recipe->params, recipe->seed, &graph, error));
    uint64_t hash = hash_graph(&graph);
    double score = hash == climb->hash || graph.n > climb->evaluator.target->n
                       ? -INFINITY
                       : evaluator_score_large(&climb->evaluator, &graph);
    cb_graph_free(&graph);
    if (isfinite(score) && score >= climb->score) {
        climb->worst = *recipe;
        climb->score = score;
        climb->hash = hash;
    }
    return CB_OK;
}

/* Leaves the last recipe that it tried in `trial`. */
static void climb_on(Climb *climb, const SearchPlan *plan, Recipe *trial) {
    Evaluator *evaluator = &climb->evaluator;
    for (int idle = 0;
         idle < MAX_IDLE_CHANGES && evaluator_has_budget(evaluator, plan->evaluations); idle++) {
        int64_t before = evaluator->evaluations;
        *trial = climb->worst;
        change(climb, trial);
        offer_recipe(climb, trial, NULL);
        if (evaluator->evaluations > before)
            idle = 0;
        if (plan->on_progress && isfinite(climb->score))
            plan->on_progress(fabs(climb->score), evaluator->target->n, evaluator->evaluations);
    }
}

static cb_status conclude_climb(const Climb *climb, Recipe *recipe, SearchOutcome *outcome,
                                cb_error *error) {
    cb_status status = climb->evaluator.status;
    const Target *target = climb->evaluator.target;
    outcome->evaluations = climb->evaluator.evaluations;
    outcome->has_timed_out = climb->evaluator.has_timed_out;
    outcome->worst.score = climb->score;
    outcome->at_fault = status == CB_ERR_CHECK || status == CB_ERR_SOLVER;
    if (status != CB_OK && status != CB_ERR_TIMEOUT)
        return FAIL(error, status, "%s", climb->evaluator.error.message);
    *recipe = climb->worst;
    if (isfinite(climb->score))
        return CB_OK;
    if (status == CB_ERR_TIMEOUT)
        return FAIL(error, CB_ERR_INPUT,
                    "the hunt ended before its first graph was solved; lower n or allow more time");
    return FAIL(error, CB_ERR_INPUT, "%s gave no graph of the class '%s' with at most %d vertices",
                recipe->family->name, CLASS_NAMES[target->graph_class], target->n);
}

cb_status search_family(const Target *target, const SearchPlan *plan, Recipe *recipe,
                        SearchOutcome *outcome, cb_error *error) {
    SCOPED(arena_free) Arena arena = {0};
    Climb *climb = arena_alloc(&arena, 1, sizeof *climb);
    outcome->at_fault = false;
    climb->evaluator.target = target;
    climb->evaluator.sampling = (Sampling){plan->seed, target->samples};
    climb->evaluator.deadline = clock_now() + plan->time_limit;
    climb->evaluator.interrupted = plan->interrupted;
    climb->rng = rng_seeded(plan->seed);
    climb->worst = *recipe;
    climb->score = -INFINITY;
    for (int32_t i = 0; recipe->params.table[i]; i++) {
        cb_param_type type = recipe->params.table[i]->type;
        if (!recipe->params.values[i].given && type != CB_TEXT && type != CB_FLAG)
            climb->free[climb->free_count++] = i;
    }
    TRY(offer_recipe(climb, recipe, error));
    climb_on(climb, plan, recipe);
    return conclude_climb(climb, recipe, outcome, error);
}
