#include "experiments/sweep/plan.h"

#include <assert.h>
#include <inttypes.h>
#include <stdlib.h>

#include "core/solve/algorithms.h"
#include "core/util/params.h"
#include "core/util/random.h"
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

/* The hash of a name with the parameters that are off their defaults; `changed` gets those. */
static uint64_t hash_named(const char *name, const cb_params *params, Text *changed) {
    params_describe(params, PARAMS_CHANGED, changed);
    return hash_text(hash_text(0, name), text_string(changed));
}

/* A group's instances are dealt to the shards in turn, from a shard that its hash picks. So each
 * keeps its shard when the grid grows. */
static bool in_shard(const Plan *plan, uint64_t group, int64_t index) {
    assert(1 <= plan->shard && plan->shard <= plan->shards);
    return (key_of(group) % plan->shards + index) % plan->shards == plan->shard - 1;
}

/* `number` counts from 1; it is 0 for none. */
static void name_instance(Instance *instance, const char *head, const char *params,
                          int64_t number) {
    Text name = {0};
    text_printf(&name, "%s%s%s", head, *params ? " " : "", params);
    if (number > 0)
        text_printf(&name, " #%" PRId64, number);
    if (instance->record.numbering > 0)
        text_printf(&name, NUMBERING_SUFFIX "%" PRId64, instance->record.numbering);
    instance->record.name = pool_take(&instance->pool, &name);
    describe_settings(&instance->params, &instance->pool, &instance->record.params,
                      &instance->record.settings);
}

/* Turns the cursor's graph into its next instance, and moves the cursor on. True if that was the
 * graph's last. */
static bool take_numbering(const Plan *plan, InstanceCursor *cursor, Instance *instance) {
    const InstanceSet *set = &plan->experiment->sets[cursor->set];
    InstanceRecord *record = &instance->record;
    cursor->numberings++;
    if (set->renumberings > 0) {
        record->numbering = cursor->numberings;
        instance->seed_basis =
            hash_number(hash_text(instance->seed_basis, "numbering"), (uint64_t)record->numbering);
        record->numbering_seed = seed_of(instance->seed_basis);
        record->key = key_of(hash_number((uint64_t)record->key, instance->seed_basis));
    }
    cursor->numberings %= instances_per_graph(set);
    cursor->index += cursor->numberings == 0;
    return cursor->numberings == 0;
}

/* Leaves the name NULL if the instance is another shard's. So does take_listed. */
static void take_generated(const Plan *plan, InstanceCursor *cursor, Instance *instance) {
    const InstanceSet *set = &plan->experiment->sets[cursor->set];
    int64_t index = cursor->index % set->count;
    grid_point(&set->grid, cursor->index / set->count, &instance->params);
    Text changed = {0};
    uint64_t group = hash_named(set->family->name, &instance->params, &changed);
    instance->seed_basis = hash_number(hash_number(group, plan->experiment->seed), (uint64_t)index);
    instance->index = index;
    instance->expected_n = cb_params_int(&instance->params, "n");
    instance->record = (InstanceRecord){.key = key_of(instance->seed_basis),
                                        .family = set->family->name,
                                        .generated = true,
                                        .seed = seed_of(instance->seed_basis)};
    take_numbering(plan, cursor, instance);
    if (in_shard(plan, group, index))
        name_instance(instance, set->family->name, text_string(&changed), index + 1);
    instance->pool.failed |= changed.failed;
    text_free(&changed);
}

static cb_status take_listed(const Plan *plan, InstanceCursor *cursor, Instance *instance,
                             cb_error *error) {
    const Origin *origin = &plan->spool->origins[cursor->origin];
    const InstanceSet *set = &plan->experiment->sets[cursor->set];
    int64_t index = cursor->index;
    SpoolHeader header = {0};
    off_t start = index == 0 ? origin->offset : cursor->offset;
    cb_status status = spool_read(plan->spool, start, &header, sizeof header, error);
    instance->offset = start + (off_t)sizeof header;
    grid_point(&set->grid, origin->point, &instance->params);
    Text changed = {0};
    uint64_t group = hash_named(origin->name, &instance->params, &changed);
    uint64_t content = (uint64_t)header.facts.hash;
    instance->seed_basis = hash_number(content, plan->experiment->seed);
    instance->index = index;
    instance->expected_n = header.facts.n;
    instance->record =
        (InstanceRecord){.key = key_of(hash_number(hash_number(group, content), (uint64_t)index)),
                         .family = set_family_name(set),
                         .seed = origin->seed,
                         .facts = header.facts,
                         .packed_size = header.size};
    if (take_numbering(plan, cursor, instance))
        cursor->offset = instance->offset + (off_t)header.size;
    if (in_shard(plan, group, index))
        name_instance(instance, origin->name, origin->ambiguous ? text_string(&changed) : "",
                      origin->count > 1 ? index + 1 : 0);
    instance->pool.failed |= changed.failed;
    text_free(&changed);
    return status;
}

/* Moves past finished origins and sets; false at the end. */
static bool skip_finished(const Plan *plan, InstanceCursor *cursor) {
    const InstanceSpool *spool = plan->spool;
    while (cursor->set < plan->experiment->set_count) {
        const InstanceSet *set = &plan->experiment->sets[cursor->set];
        bool listed =
            cursor->origin < spool->count && spool->origins[cursor->origin].set == cursor->set;
        if (cursor->index <
            (listed ? spool->origins[cursor->origin].count : set->grid.size * set->count))
            return true;
        ++*(listed ? &cursor->origin : &cursor->set);
        cursor->index = 0;
    }
    return false;
}

static cb_status look_up(Store *store, Instance *instance, cb_error *error) {
    int64_t id = 0;
    GraphFacts facts;
    cb_status status = store_find_instance(store, instance->record.key, &id, &facts, error);
    instance->stored = id != 0;
    if (instance->stored)
        instance->record.id = id;
    if (instance->stored && instance->record.generated)
        instance->record.facts = facts;
    return status;
}

cb_status plan_next_instance(const Plan *plan, InstanceCursor *cursor, Store *store,
                             Instance **instance, cb_error *error) {
    *instance = NULL;
    Instance *next = calloc(1, sizeof *next);
    if (!next)
        return out_of_memory(error);
    next->holders = 1;
    cb_status status = CB_OK;
    while (status == CB_OK && !next->record.name && skip_finished(plan, cursor)) {
        if (plan->experiment->sets[cursor->set].family)
            take_generated(plan, cursor, next);
        else
            status = take_listed(plan, cursor, next, error);
        next->set = cursor->set;
        next->record.id = ++cursor->instances;
        next->first_run = cursor->runs + 1;
        cursor->runs += runs_per_instance(plan->experiment, cursor->set);
    }
    if (status == CB_OK && next->pool.failed)
        status = out_of_memory(error);
    if (status == CB_OK && next->record.name && store)
        status = look_up(store, next, error);
    if (status == CB_OK && next->record.name)
        *instance = next;
    else
        instance_release(next);
    return status;
}

cb_status instance_read_spool(const Plan *plan, Instance *instance, cb_error *error) {
    void *destination = &instance->failure;
    if (instance->record.facts.known)
        destination = instance->packed = malloc(instance->record.packed_size);
    if (!destination)
        return out_of_memory(error);
    return spool_read(plan->spool, instance->offset, destination, instance->record.packed_size,
                      error);
}

void instance_release(Instance *instance) {
    assert(!instance || instance->holders > 0);
    if (!instance || --instance->holders > 0)
        return;
    free(instance->packed);
    pool_free(&instance->pool);
    free(instance);
}

static void fill_run(const Plan *plan, const Instance *instance, const RunCursor *place,
                     PlannedRun *run) {
    const Experiment *experiment = plan->experiment;
    const AlgorithmConfig *config = &experiment->configs[place->config];
    bool capped = config->threads > 0 && config->threads < plan->threads;
    *run = (PlannedRun){.job = {.algorithm = config->algorithm,
                                .command = config->command,
                                .folder = experiment->folder,
                                .limits = config->limits,
                                .threads = capped ? config->threads : plan->threads},
                        .config = config,
                        .id = instance->first_run + place->passed + place->step,
                        .repeat = place->step % config->repeats + 1};
    grid_point(&config->grid, place->step / config->repeats, &run->job.params);
    Text changed = {0};
    uint64_t hash = hash_named(config->command ? config->command : config->algorithm->name,
                               &run->job.params, &changed);
    text_free(&changed);
    hash = hash_number(hash_number(hash, instance->seed_basis), (uint64_t)run->repeat);
    run->job.seed = seed_of(hash);
    hash = hash_text(hash_text(hash, experiment->name), experiment->sets[instance->set].name);
    run->key = key_of(hash_text(hash, config->label));
}

bool plan_run(const Plan *plan, const Instance *instance, RunCursor *place, PlannedRun *run) {
    int64_t n = instance->record.facts.known ? instance->record.facts.n : instance->expected_n;
    for (; place->config < plan->experiment->config_count; place->config++) {
        const AlgorithmConfig *config = &plan->experiment->configs[place->config];
        int64_t steps = config->takes_set[instance->set] ? config->grid.size * config->repeats : 0;
        if (place->step < steps && n <= config->max_n) {
            fill_run(plan, instance, place, run);
            return true;
        }
        place->passed += steps;
        place->step = 0;
    }
    return false;
}

cb_status plan_reference(const Plan *plan, const InstanceKey *key, PlannedRun *run,
                         cb_error *error) {
    const cb_algorithm *algorithm = algorithm_with(key->problem, TRAIT_REFERENCE);
    assert(algorithm);
    *run = (PlannedRun){.job = {.algorithm = algorithm,
                                .seed = 1,
                                .limits = plan->experiment->limits,
                                .threads = plan->threads},
                        .id = FIRST_REFERENCE_RUN + key->first_run,
                        .key = key_of(hash_number(hash_text(0, "reference"), (uint64_t)key->k)),
                        .repeat = 1};
    cb_params_init(&run->job.params, algorithm->params);
    if (key->problem == CB_MSC)
        return CB_OK;
    cb_status status = cb_params_set_int(&run->job.params, "k", key->k, error);
    return status == CB_OK ? cb_params_set_real(&run->job.params, "eps", REFERENCE_EPS, error)
                           : status;
}

cb_status plan_run_state(const Plan *plan, Store *store, const Instance *instance, PlannedRun *run,
                         RunState *state, cb_error *error) {
    *state = (RunState){0};
    const FoundRun *stored = &state->stored;
    if (instance->stored || !run->config)
        TRY(store_find_run(store, instance->record.id, run->key, &state->stored, error));
    state->stale = stored->id != 0 && !fingerprint_is_current(plan->fingerprints, &run->job,
                                                              stored->version, stored->files);
    run->fingerprint = fingerprint_job(plan->fingerprints, &run->job);
    run->job.code = run->fingerprint.code;
    /* A reference's bound is proved, whichever revision found it. */
    Redo redo = run->config ? plan->redo[run->config - plan->experiment->configs] : REDO_NONE;
    state->needed = stored->id == 0 || (plan->retry >> stored->status & 1) || redo == REDO_ALL ||
                    (redo == REDO_STALE && state->stale);
    return CB_OK;
}
