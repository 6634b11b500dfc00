#include "experiments/sweep/plan.h"

#include <inttypes.h>
#include <string.h>

#include "core/solve/algorithms.h"
#include "core/util/params.h"
#include "core/util/random.h"
#include "experiments/spec/experiment_file.h"
#include "results/store/schema.h"

/* The gap at which an MkCS reference stops. It leaves ratios right to about three decimals, without
 * the search that a proof of optimality may take. Stored references were made with this value. */
static const double REFERENCE_EPS = 0.001;

/* A seed has 53 bits, so that it survives JSON, R and spreadsheets. */
static uint64_t seed_of(uint64_t hash) {
    return hash >> 11;
}

/* A key has 63 bits, so that it is a non-negative SQLite integer. */
static int64_t key_of(uint64_t hash) {
    return (int64_t)(hash >> 1);
}

/* The hash of a name with the parameters that are off their defaults. */
static uint64_t hash_named(const char *name, const cb_params *params) {
    SCOPED(text_free) Text changed = {0};
    params_describe(params, PARAMS_CHANGED, &changed);
    return hash_text(hash_text(0, name), text_string(&changed));
}

void plan_free(Plan *plan) {
    if (plan->fingerprints)
        fingerprints_free(plan->fingerprints);
    spool_free(&plan->spool);
    experiment_free(&plan->experiment);
}

InstanceWalk walk_from_set(const Plan *plan, size_t set, cb_error *error) {
    InstanceWalk walk = {plan, .error = error, .set = set};
    while (walk.origin < plan->spool.count && plan->spool.origins[walk.origin].set < set)
        walk.origin++;
    return walk;
}

/* Moves past finished origins and sets; false at the end. */
static bool skip_finished(InstanceWalk *walk) {
    const Spool *spool = &walk->plan->spool;
    for (; walk->set < walk->plan->experiment.set_count; walk->next = 0) {
        const InstanceSet *set = &walk->plan->experiment.sets[walk->set];
        bool listed = walk->origin < spool->count && spool->origins[walk->origin].set == walk->set;
        int64_t graphs = listed ? spool->origins[walk->origin].count : set->grid.size * set->count;
        if (walk->next < graphs * instances_per_graph(set))
            return true;
        if (listed)
            walk->origin++;
        else
            walk->set++;
    }
    return false;
}

static void take_generated(InstanceWalk *walk, const InstanceSet *set, int64_t graph) {
    Instance *instance = &walk->instance;
    instance->origin = NULL;
    instance->point = graph / set->count;
    instance->index = graph % set->count;
    instance->record = (InstanceRecord){.family = set->family->name, .generated = true};
    if (instance->index == 0) {
        cb_params params;
        grid_point(&set->grid, instance->point, &params);
        instance->expected_n = cb_params_int(&params, "n");
    }
}

static cb_status take_listed(InstanceWalk *walk, const InstanceSet *set, int64_t graph) {
    Instance *instance = &walk->instance;
    const Origin *origin = &walk->plan->spool.origins[walk->origin];
    off_t start =
        graph == 0 ? origin->offset : instance->offset + (off_t)instance->record.packed_size;
    SpoolHeader header;
    TRY(spool_read(&walk->plan->spool, start, &header, sizeof header, walk->error));
    *instance = (Instance){{.family = set_family_name(set),
                            .seed = origin->seed,
                            .facts = header.facts,
                            .packed_size = header.size},
                           .origin = origin,
                           .point = origin->point,
                           .index = graph,
                           .offset = start + (off_t)sizeof header,
                           .expected_n = header.facts.n};
    return CB_OK;
}

void instance_identify(InstanceWalk *walk) {
    Instance *instance = &walk->instance;
    InstanceRecord *record = &instance->record;
    const InstanceSet *set = &walk->plan->experiment.sets[instance->set];
    uint64_t index = (uint64_t)instance->index, content = (uint64_t)record->facts.hash;
    if (walk->group == 0) {
        cb_params params;
        grid_point(&set->grid, instance->point, &params);
        walk->group =
            hash_named(instance->origin ? instance->origin->name : set_family_name(set), &params);
    }
    if (instance->origin) {
        instance->seed_basis = hash_number(content, set->seed);
        record->key = key_of(hash_number(hash_number(walk->group, content), index));
    } else {
        instance->seed_basis = hash_number(hash_number(walk->group, set->seed), index);
        record->key = key_of(instance->seed_basis);
        record->seed = seed_of(instance->seed_basis);
    }
    if (record->numbering > 0) {
        instance->seed_basis =
            hash_number(hash_text(instance->seed_basis, "numbering"), (uint64_t)record->numbering);
        record->numbering_seed = seed_of(instance->seed_basis);
        record->key = key_of(hash_number((uint64_t)record->key, instance->seed_basis));
    }
}

/* A group's instances are dealt to the shards in turn, from a shard that its hash picks. So each
 * keeps its shard when the grid grows. */
static cb_status place_instance(InstanceWalk *walk) {
    const Plan *plan = walk->plan;
    Instance *instance = &walk->instance;
    instance->in_shard = true;
    instance->stored = false;
    if (!walk->store && plan->shards == 1)
        return CB_OK;
    instance_identify(walk);
    instance->in_shard =
        (key_of(walk->group) % plan->shards + instance->index) % plan->shards == plan->shard - 1;
    int64_t id = 0;
    GraphFacts facts;
    if (walk->store)
        TRY(store_find_instance(walk->store, instance->record.key, &id, &facts, walk->error));
    instance->stored = id != 0;
    if (instance->stored)
        instance->record.id = id;
    if (instance->stored && instance->record.generated)
        instance->record.facts = facts;
    return CB_OK;
}

bool next_instance(InstanceWalk *walk) {
    if (walk->status != CB_OK || !skip_finished(walk))
        return false;
    Instance *instance = &walk->instance;
    const InstanceSet *set = &walk->plan->experiment.sets[walk->set];
    int64_t graph = walk->next / instances_per_graph(set),
            numbering = walk->next % instances_per_graph(set);
    if (walk->passed == 0 || instance->set != walk->set)
        walk->runs_each = runs_per_instance(&walk->plan->experiment, walk->set);
    if (set->family)
        take_generated(walk, set, graph);
    else if (numbering == 0)
        walk->status = take_listed(walk, set, graph);
    if (instance->index == 0)
        walk->group = 0;
    walk->next++;
    instance->set = walk->set;
    instance->record.id = ++walk->passed;
    instance->record.numbering = set->renumberings > 0 ? numbering + 1 : 0;
    instance->first_run = walk->runs_passed + 1;
    walk->runs_passed += walk->runs_each;
    if (walk->status == CB_OK)
        walk->status = place_instance(walk);
    return walk->status == CB_OK;
}

void instance_describe(const Plan *plan, Instance *instance, Arena *arena) {
    const InstanceSet *set = &plan->experiment.sets[instance->set];
    const Origin *origin = instance->origin;
    InstanceRecord *record = &instance->record;
    SCOPED(text_free) Text changed = {0};
    cb_params params;
    grid_point(&set->grid, instance->point, &params);
    describe_settings(&params, arena, &record->params, &record->settings);
    if (!origin || origin->ambiguous)
        params_describe(&params, PARAMS_CHANGED, &changed);
    Text name = {0};
    text_printf(&name, "%s%s%s", origin ? origin->name : set_family_name(set),
                changed.length > 0 ? " " : "", text_string(&changed));
    if (!origin && set->seed != plan->experiment.seed)
        text_printf(&name, " seed=%" PRIu64, set->seed);
    if (!origin || origin->count > 1)
        text_printf(&name, " #%" PRId64, instance->index + 1);
    if (record->numbering > 0)
        text_printf(&name, NUMBERING_SUFFIX "%" PRId64, record->numbering);
    record->name = arena_take(arena, &name);
}

LoadRequest instance_request(const Plan *plan, const Instance *instance) {
    const InstanceSet *set = &plan->experiment.sets[instance->set];
    LoadRequest request = {.family = set->family, .seed = instance->record.seed};
    grid_point(&set->grid, instance->point, &request.params);
    return request;
}

cb_status instance_read_spool(const Plan *plan, const Instance *instance, char **packed,
                              cb_error *failure, cb_error *error) {
    size_t size = instance->record.packed_size;
    if (!instance->record.facts.known)
        return spool_read(&plan->spool, instance->offset, failure, size, error);
    *packed = malloc(size);
    if (*packed)
        return spool_read(&plan->spool, instance->offset, *packed, size, error);
    out_of_memory(failure);
    return CB_OK;
}

bool config_takes(const AlgorithmConfig *config, const Instance *instance) {
    const GraphFacts *facts = &instance->record.facts;
    return config->takes_set[instance->set] &&
           (facts->known ? facts->n : instance->expected_n) <= config->max_n;
}

bool find_run(const Plan *plan, const Instance *instance, RunCursor *place) {
    for (; place->config < plan->experiment.config_count; place->config++) {
        const AlgorithmConfig *config = &plan->experiment.configs[place->config];
        if (place->step < config_runs(config) && config_takes(config, instance))
            return true;
        place->passed += config->takes_set[instance->set] ? config_runs(config) : 0;
        place->step = 0;
    }
    return false;
}

/* Choices that were once the default, or the only one. Runs with them keep the seeds that they had,
 * so that a file which writes them out gives the published results. */
static void omit_former_defaults(cb_params *params) {
    static const char *const former[][2] = {
        {"coloring", "first-fit"}, {"empty_colors", "keep"}, {"ties", "order"}};
    for (size_t i = 0; params->table[i]; i++)
        for (size_t j = 0; j < COUNT_OF(former); j++)
            if (strcmp(params->table[i]->name, former[j][0]) == 0 &&
                strcmp(params->values[i].text, former[j][1]) == 0)
                params->values[i].present = false;
}

/* It does not depend on the limits, so that runs under several of them have the same seed. */
static uint64_t hash_run(const Plan *plan, const Instance *instance, const RunCursor *place,
                         bool for_seed) {
    const AlgorithmConfig *config = &plan->experiment.configs[place->config];
    int64_t point = place->step / config->repeats / config->time_limits.count;
    uint64_t *of_point = &config->point_hashes[point][for_seed];
    if (*of_point == 0) {
        cb_params params;
        grid_point(&config->grid, point, &params);
        if (for_seed && !config->command)
            omit_former_defaults(&params);
        *of_point =
            hash_named(config->command ? config->command : config->algorithm->name, &params);
    }
    uint64_t repeat = (uint64_t)(place->step % config->repeats + 1);
    return hash_number(hash_number(*of_point, instance->seed_basis), repeat);
}

uint64_t plan_seed(const Plan *plan, const Instance *instance, const RunCursor *place) {
    return seed_of(hash_run(plan, instance, place, true));
}

PlannedRun plan_run(const Plan *plan, const Instance *instance, const RunCursor *place) {
    const Experiment *experiment = &plan->experiment;
    const AlgorithmConfig *config = &experiment->configs[place->config];
    const TimeLimits *limits = &config->time_limits;
    int64_t setting = place->step / config->repeats;
    PlannedRun run = {config_job(experiment, config, setting / limits->count), config,
                      .id = instance->first_run + place->passed + place->step,
                      .repeat = place->step % config->repeats + 1};
    uint64_t hash = hash_run(plan, instance, place, false);
    run.job.seed = plan_seed(plan, instance, place);
    run.job.limits = (Limits){limits->seconds[setting % limits->count], config->memory_limit_kb};
    hash = hash_text(hash_text(hash, experiment->name), experiment->sets[instance->set].name);
    run.key =
        run_key(key_of(hash_text(hash, config->label)), run.job.limits.seconds, config->threads);
    return run;
}

bool plan_reference(const Plan *plan, const Instance *instance, const Question *question,
                    bool exact, PlannedRun *run) {
    const Experiment *experiment = &plan->experiment;
    const cb_algorithm *algorithm =
        algorithm_with(question->problem, exact ? TRAIT_DEFAULT_EXACT : TRAIT_REFERENCE);
    uint64_t hash = hash_number(hash_text(0, exact ? "proof" : "reference"), (uint64_t)question->k);
    *run =
        (PlannedRun){.job = {.algorithm = algorithm,
                             .seed = 1,
                             .limits = {experiment->reference_seconds, experiment->memory_limit_kb},
                             .threads = 1},
                     .id = FIRST_REFERENCE_RUN + exact * MAX_GRID_RUNS + question->first_run,
                     .key = run_key(key_of(hash), experiment->reference_seconds, 1),
                     .repeat = 1};
    cb_params *params = &run->job.params;
    cb_params_init(params, algorithm->params);
    if (question->problem == CB_MKCS)
        cb_params_set_int(params, "k", question->k, NULL);
    if (question->problem == CB_MKCS && !exact)
        cb_params_set_real(params, "eps", REFERENCE_EPS, NULL);
    return instance->record.facts.chordal || algorithm_accepts_any_graph(algorithm, params);
}

bool run_is_stale(const Plan *plan, const PlannedRun *run, const FoundRun *stored) {
    return stored->id != 0 &&
           !fingerprint_is_current(plan->fingerprints, &run->job, stored->version, stored->files);
}

bool run_is_needed(const Plan *plan, const PlannedRun *run, const FoundRun *stored) {
    int64_t had = stored->memory_limit_kb, has = run->job.limits.memory_kb;
    bool more_memory = had > 0 && (has == 0 || has > had);
    Redo redo = plan->redo[run->config - plan->experiment.configs];
    return stored->id == 0 || (plan->retry >> stored->status & 1) ||
           (stored->status == RUN_MEMORY && more_memory) || redo == REDO_ALL ||
           (redo == REDO_STALE && run_is_stale(plan, run, stored));
}
