#include "experiments/sweep/tally.h"

#include <string.h>

typedef struct {
    const Plan *plan;
    Store *store;
    Tally *tally;
    cb_error *error;
} Walk;

typedef cb_status (*Visit)(const Walk *walk, const Instance *instance, const PlannedRun *run,
                           const RunState *state);

static cb_status walk_plan(const Walk *walk, Visit visit) {
    InstanceCursor cursor = {0};
    Instance *instance = NULL;
    cb_status status = CB_OK;
    walk->tally->instances = 0;
    while (status == CB_OK &&
           (status = plan_next_instance(walk->plan, &cursor, walk->store, &instance,
                                        walk->error)) == CB_OK &&
           instance) {
        PlannedRun run;
        RunState state;
        walk->tally->instances++;
        for (RunCursor place = {0}; status == CB_OK && plan_run(walk->plan, instance, &place, &run);
             place.step++) {
            status = plan_run_state(walk->plan, walk->store, instance, &run, &state, walk->error);
            if (status == CB_OK)
                status = visit(walk, instance, &run, &state);
        }
        instance_release(instance);
    }
    return status;
}

static cb_status count_run(const Walk *walk, const Instance *instance, const PlannedRun *run,
                           const RunState *state) {
    Tally *tally = walk->tally;
    ConfigTally *own = &tally->by_config[run->config - walk->plan->experiment->configs];
    RunCounts *counts[] = {&tally->runs, &own->runs};
    for (size_t i = 0; i < COUNT_OF(counts); i++) {
        counts[i]->planned++;
        counts[i]->needed += state->needed;
    }
    if (state->stale)
        own->stale = (StaleRuns){own->stale.count + 1, own->stale.kept + !state->needed,
                                 state->stored.version, run->fingerprint.version};
    if (state->needed)
        forecast_expect(&own->forecast, instance->expected_n);
    tally->statuses[state->stored.status] += !state->needed;
    tally->unplanned -= state->stored.id != 0;
    return CB_OK;
}

static cb_status spare_run(const Walk *walk, const Instance *instance, const PlannedRun *run,
                           const RunState *state) {
    (void)instance;
    (void)run;
    return state->stored.id != 0 ? store_spare(walk->store, state->stored.id, walk->error) : CB_OK;
}

static cb_status adopt_run(const Walk *walk, const Instance *instance, const PlannedRun *run,
                           const RunState *state) {
    if (state->stored.id != 0 || !instance->stored)
        return CB_OK;
    const Experiment *experiment = walk->plan->experiment;
    RunRecord wanted = {.instance = instance->record.id,
                        .key = run->key,
                        .instance_set = experiment->sets[instance->set].name,
                        .label = run->config->label,
                        .algorithm = run->job.algorithm->name,
                        .seed = run->job.seed,
                        .time_limit = run->job.limits.seconds,
                        .memory_limit_kb = run->job.limits.memory_kb};
    cb_status status = store_adopt_run(walk->store, experiment->name, &wanted, walk->error);
    walk->tally->renamed += wanted.id != 0;
    return status;
}

static cb_status count_all(const Walk *walk) {
    const Experiment *experiment = walk->plan->experiment;
    Tally *tally = walk->tally;
    memset(tally->by_config, 0, experiment->config_count * sizeof *tally->by_config);
    *tally = (Tally){.by_config = tally->by_config, .renamed = tally->renamed};
    cb_status status = CB_OK;
    if (walk->store)
        status = store_count_runs(walk->store, experiment->name, &tally->unplanned, walk->error);
    return status == CB_OK ? walk_plan(walk, count_run) : status;
}

/* Deals with the stored runs that are not in the plan. */
static cb_status settle_unplanned(const Walk *walk, TallyMode mode) {
    cb_status status =
        mode == TALLY_PREVIEW ? store_switch_to_copy(walk->store, walk->error) : CB_OK;
    if (status == CB_OK)
        status = store_begin(walk->store, walk->error);
    if (status == CB_OK)
        status = store_sparing_begin(walk->store, walk->error);
    if (status == CB_OK)
        status = walk_plan(walk, spare_run);
    if (status == CB_OK)
        status = walk_plan(walk, adopt_run);
    return status == CB_OK && walk->tally->renamed > 0 ? count_all(walk) : status;
}

/* True if it widened any. */
static bool widen_redo(const Plan *plan, const Tally *tally) {
    bool widened = false;
    for (size_t i = 0; i < plan->experiment->config_count; i++)
        if (plan->redo[i] == REDO_STALE && tally->by_config[i].stale.count == 0) {
            plan->redo[i] = REDO_ALL;
            widened = true;
        }
    return widened;
}

cb_status tally_plan(const Plan *plan, Store *store, TallyMode mode, Tally *tally,
                     cb_error *error) {
    const Experiment *experiment = plan->experiment;
    *tally =
        (Tally){.by_config = array_alloc((int64_t)experiment->config_count, sizeof(ConfigTally))};
    if (!tally->by_config)
        return out_of_memory(error);
    Walk walk = {plan, store, tally, error};
    if (!store)
        return count_all(&walk);
    /* In one transaction, each look-up is ten times as fast. */
    cb_status status = store_begin(store, error);
    if (status == CB_OK)
        status = count_all(&walk);
    if (status == CB_OK &&
        (mode == TALLY_PRUNE || (tally->unplanned > 0 && tally->runs.needed > 0)))
        status = settle_unplanned(&walk, mode);
    if (status == CB_OK && widen_redo(plan, tally))
        status = count_all(&walk);
    return status == CB_OK && mode == TALLY_PRUNE ? store_prune(store, experiment->name, error)
                                                  : status;
}

int64_t tally_stored(const Tally *tally) {
    int64_t stored = 0;
    for (int status = 0; status < RUN_STATUS_COUNT; status++)
        stored += tally->statuses[status];
    return stored;
}
