#include "experiments/sweep/tally.h"

#include <inttypes.h>
#include <string.h>

typedef struct {
    Plan *plan;
    Store *store;
    Tally *tally;
    int64_t missing; /* runs whose seed is stored, but not under their key */
    cb_error *error;
} Matcher;

static int by_value(const void *left, const void *right) {
    int64_t a = *(const int64_t *)left, b = *(const int64_t *)right;
    return (a > b) - (a < b);
}

void hashes_sort(Hashes *set) {
    if (set->count > 0)
        qsort(set->items, set->count, sizeof *set->items, by_value);
}

bool hashes_hold(const Hashes *set, int64_t hash) {
    return set->count > 0 && bsearch(&hash, set->items, set->count, sizeof hash, by_value);
}

static void count_planned(const Matcher *matcher, const Instance *instance,
                          const AlgorithmConfig *config, int64_t runs, bool needed) {
    ConfigTally *own = &matcher->tally->by_config[config - matcher->plan->experiment.configs];
    own->runs.planned += runs;
    matcher->tally->runs.planned += runs;
    if (needed) {
        own->runs.needed += runs;
        matcher->tally->runs.needed += runs;
        forecast_expect(&own->forecast, instance->expected_n, runs);
    }
}

static void count_run(const Matcher *matcher, const Instance *instance, const PlannedRun *run,
                      const FoundRun *stored) {
    const Plan *plan = matcher->plan;
    StaleRuns *stale = &matcher->tally->by_config[run->config - plan->experiment.configs].stale;
    bool needed = run_is_needed(plan, run, stored);
    count_planned(matcher, instance, run->config, 1, needed);
    matcher->tally->statuses[stored->status] += !needed;
    if (run_is_stale(plan, run, stored))
        *stale = (StaleRuns){stale->count + 1, stale->kept + !needed, stored->version,
                             fingerprint_job(plan->fingerprints, &run->job).version};
}

/* The run as the store is to have it, if a stored one is to stand for it. */
static RunRecord as_filed(const Plan *plan, const Instance *instance, const PlannedRun *run) {
    return (RunRecord){.instance = instance->record.id,
                       .key = run->key,
                       .instance_set = plan->experiment.sets[instance->set].name,
                       .label = run->config->label,
                       .algorithm = run->job.algorithm->name,
                       .seed = run->job.seed,
                       .time_limit = run->job.limits.seconds,
                       .memory_limit_kb = run->job.limits.memory_kb,
                       .threads = run->job.threads,
                       .trusted = run->config->trusted};
}

/* Keys and seeds leave out defaults, and those have changed. A run of another version may have the
 * defaults of its time, but not another value for a parameter that the file gives. */
static bool has_other_settings(const Plan *plan, const PlannedRun *run, const FoundRun *stored) {
    return !run->job.command &&
           !settings_agree(stored->settings, &run->job.params, run_is_stale(plan, run, stored));
}

/* The stored run takes each limit of the planned one under which it would have ended as it did. */
static cb_status claim(const Matcher *matcher, const Instance *instance, const PlannedRun *run,
                       const FoundRun *stored, bool adopted) {
    RunRecord filed = as_filed(matcher->plan, instance, run);
    bool over = filed.memory_limit_kb > 0 && stored->peak_kb > filed.memory_limit_kb &&
                filed.memory_limit_kb != stored->memory_limit_kb && stored->status != RUN_MEMORY;
    filed.id = stored->id;
    if (over || (stored->status == RUN_MEMORY && run_is_needed(matcher->plan, run, stored)))
        filed.memory_limit_kb = stored->memory_limit_kb;
    if (stored->status == RUN_TIMEOUT)
        filed.time_limit = stored->time_limit;
    Tally *tally = matcher->tally;
    tally->claimed++;
    tally->unclaimed--;
    tally->renamed += adopted && stored->time_limit == run->job.limits.seconds;
    tally->over_memory += over;
    if (adopted || filed.memory_limit_kb != stored->memory_limit_kb ||
        filed.trusted != stored->trusted)
        TRY(store_refile_run(matcher->store, &filed, matcher->error));
    return store_claim_run(matcher->store, stored->id, matcher->error);
}

static cb_status adopt(const Matcher *matcher, const Instance *instance, const PlannedRun *run) {
    RunRecord wanted = as_filed(matcher->plan, instance, run);
    bool retries = matcher->plan->retry >> RUN_TIMEOUT & 1;
    SCOPED(query_release) Query candidates = store_find_unclaimed(matcher->store, &wanted, retries);
    for (FoundRun stored; (stored = next_found_run(&candidates)).id != 0;)
        if (!has_other_settings(matcher->plan, run, &stored))
            return claim(matcher, instance, run, &stored, true);
    return query_close(&candidates, matcher->error);
}

/* Keys come first, so that no run is adopted away from the section that still asks for it. */
typedef enum { CLAIM_BY_KEY, ADOPT, COUNT_ONLY } Pass;

static cb_status match_run(Matcher *matcher, Pass pass, const Instance *instance,
                           const PlannedRun *run) {
    SCOPED(query_release)
    Query query = store_find_run(matcher->store, instance->record.id, run->key);
    FoundRun stored = next_found_run(&query);
    bool found = stored.id != 0;
    if (pass == ADOPT && !found)
        TRY(adopt(matcher, instance, run));
    bool fits =
        found && stored.time_limit == run->job.limits.seconds &&
        !(stored.version.revision != cb_algorithm_revision(run->job.algorithm, &run->job.params) &&
          has_other_settings(matcher->plan, run, &stored));
    if (pass != ADOPT && instance->in_shard)
        count_run(matcher, instance, run, fits || pass == COUNT_ONLY ? &stored : &(FoundRun){0});
    if (pass == CLAIM_BY_KEY && found)
        TRY(fits ? claim(matcher, instance, run, &stored, false)
                 : store_unfile_run(matcher->store, stored.id, matcher->error));
    matcher->missing += !fits;
    return query_close(&query, matcher->error);
}

/* Most runs of a grid that has grown have no stored seed, and need no look-up. */
static cb_status match_instance(Matcher *matcher, Pass pass, Instance *instance) {
    SCOPED(arena_free) Arena arena = {0};
    Hashes seeds = {0};
    Query rows = store_list_seeds(matcher->store, instance->record.id);
    while (query_next(&rows))
        APPEND(&arena, seeds.items, seeds.count, query_int(&rows, 0));
    TRY(query_close(&rows, matcher->error));
    const Plan *plan = matcher->plan;
    for (RunCursor place = {0}; find_run(plan, instance, &place); place.step++)
        if (hashes_hold(&seeds, (int64_t)plan_seed(plan, instance, &place))) {
            PlannedRun run = plan_run(plan, instance, &place);
            TRY(match_run(matcher, pass, instance, &run));
        } else if (instance->in_shard) {
            count_planned(matcher, instance, &plan->experiment.configs[place.config], 1, true);
        }
    if (pass != CLAIM_BY_KEY)
        return CB_OK;
    instance_describe(matcher->plan, instance, &arena);
    return store_rename_instance(matcher->store, &instance->record, matcher->error);
}

static cb_status walk_plan(Matcher *matcher, Pass pass) {
    const Experiment *experiment = &matcher->plan->experiment;
    Tally *tally = matcher->tally;
    tally->instances = 0;
    tally->runs = (RunCounts){0};
    memset(tally->statuses, 0, sizeof tally->statuses);
    memset(tally->by_config, 0, experiment->config_count * sizeof *tally->by_config);
    InstanceWalk walk = {matcher->plan, matcher->store, matcher->error};
    while (next_instance(&walk)) {
        Instance *instance = &walk.instance;
        tally->instances += instance->in_shard;
        if (instance->stored)
            TRY(match_instance(matcher, pass, instance));
        for (size_t i = 0; !instance->stored && instance->in_shard && i < experiment->config_count;
             i++)
            if (config_takes(&experiment->configs[i], instance))
                count_planned(matcher, instance, &experiment->configs[i],
                              config_runs(&experiment->configs[i]), true);
    }
    return walk.status;
}

/* True if it widened any. */
static bool widen_redo(const Plan *plan, const Tally *tally) {
    bool widened = false;
    for (size_t i = 0; i < plan->experiment.config_count; i++)
        if (plan->redo[i] == REDO_STALE && tally->by_config[i].stale.count == 0) {
            plan->redo[i] = REDO_ALL;
            widened = true;
        }
    return widened;
}

cb_status tally_plan(Plan *plan, Store *store, Tally *tally, cb_error *error) {
    Experiment *experiment = &plan->experiment;
    *tally = (Tally){.by_config = arena_alloc(&experiment->arena, (int64_t)experiment->config_count,
                                              sizeof(ConfigTally))};
    Matcher matcher = {plan, store, tally, .error = error};
    if (!store)
        return walk_plan(&matcher, COUNT_ONLY);
    TRY(store_begin_claims(store, experiment->name, &tally->unclaimed, error));
    TRY(walk_plan(&matcher, CLAIM_BY_KEY));
    if (matcher.missing > 0 && tally->unclaimed > 0) {
        TRY(walk_plan(&matcher, ADOPT));
        TRY(walk_plan(&matcher, COUNT_ONLY));
    }
    if (widen_redo(plan, tally))
        TRY(walk_plan(&matcher, COUNT_ONLY));
    return store_end_claims(store, experiment->name, error);
}

int64_t tally_stored(const Tally *tally) {
    int64_t stored = 0;
    for (int status = 0; status < RUN_STATUS_COUNT; status++)
        stored += tally->statuses[status];
    return stored;
}

/* True if there is a section of that name, or else one that uses an algorithm of that name. */
static bool mark_redo(const Plan *plan, const char *name) {
    const Experiment *experiment = &plan->experiment;
    bool found = false;
    for (int by_algorithm = 0; by_algorithm <= 1 && !found; by_algorithm++)
        for (size_t i = 0; i < experiment->config_count; i++) {
            const AlgorithmConfig *config = &experiment->configs[i];
            if (strcmp(by_algorithm ? config->algorithm->name : config->label, name) == 0) {
                plan->redo[i] = REDO_STALE;
                found = true;
            }
        }
    return found;
}

cb_status plan_read_redo(Plan *plan, const char *labels, cb_error *error) {
    Experiment *experiment = &plan->experiment;
    plan->redo =
        arena_alloc(&experiment->arena, (int64_t)experiment->config_count, sizeof *plan->redo);
    if (!labels || mark_redo(plan, labels))
        return CB_OK;
    Words names = entry_items(&(Entry){.value = labels}, &experiment->arena);
    size_t known = 0;
    while (known < names.count && mark_redo(plan, names.items[known]))
        known++;
    if (known > 0 && known == names.count)
        return CB_OK;
    SCOPED(text_free) Text all = {0};
    for (size_t i = 0; i < experiment->config_count; i++)
        text_printf(&all, "%s%s", i > 0 ? ", " : "", experiment->configs[i].label);
    return FAIL(error, CB_ERR_INPUT,
                "--redo: there is no section [algorithm.%.200s]; the file has %s",
                names.count > 0 ? names.items[known] : labels, text_string(&all));
}

void describe_version_change(const char *algorithm, const char *command, RunVersion stored,
                             RunVersion present, Text *out) {
    if (!command && stored.revision == present.revision)
        text_printf(out, "%s with another version of the command that is its oracle", algorithm);
    else if (!command)
        text_printf(out, "revision %d of %s, and this is revision %d", stored.revision, algorithm,
                    present.revision);
    else if (stored.fingerprint == 0)
        text_printf(out, "an unknown version of '%s', with no fingerprint", command);
    else
        text_printf(
            out,
            "another version of '%s': a file that it names has changed (fingerprint %012" PRIx64
            ", now %012" PRIx64 ")",
            command, stored.fingerprint, present.fingerprint);
}

void print_stale_runs(const Plan *plan, const Tally *tally, FILE *out) {
    SCOPED(text_free) Text labels = {0}, change = {0};
    for (size_t i = 0; i < plan->experiment.config_count; i++) {
        const AlgorithmConfig *config = &plan->experiment.configs[i];
        const StaleRuns *stale = &tally->by_config[i].stale;
        if (stale->kept == 0)
            continue;
        text_clear(&change);
        describe_version_change(config->algorithm->name, config->command, stale->stored,
                                stale->present, &change);
        fprintf(out, "%s: %" PRId64 " stored run%s came from %s.\n", config->label, stale->kept,
                stale->kept == 1 ? "" : "s", text_string(&change));
        text_printf(&labels, "%s%s", labels.length > 0 ? "," : "", config->label);
    }
    const char *quote = strpbrk(text_string(&labels), " \t$&;|<>()*?") ? "'" : "";
    if (labels.length > 0)
        fprintf(
            out,
            "They are kept, and tables never average two versions; --redo %s%s%s replaces them.\n",
            quote, labels.data, quote);
}
