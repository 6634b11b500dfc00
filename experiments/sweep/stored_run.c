#include "experiments/sweep/stored_run.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "experiments/workers/loader.h"

cb_status stored_run_load(const char *database, const char *run, StoredRun *stored,
                          cb_error *error) {
    *stored = (StoredRun){0};
    char *end = NULL;
    int64_t id = strtoll(run, &end, 10);
    if (end == run || *end)
        return FAIL(error, CB_ERR_INPUT,
                    "RUN must be a number from the column `run` of run_results, not '%.200s'", run);
    Store *store = NULL;
    LaunchRecord launch = {0};
    cb_status status = store_open(database, STORE_READ, &store, error);
    if (status == CB_OK)
        status = store_read_run(store, id, &stored->pool, &stored->run, error);
    if (status == CB_OK)
        status = store_read_instance(store, stored->run.instance, &stored->pool, &stored->instance,
                                     error);
    if (status == CB_OK)
        status = store_read_launch(store, stored->run.launch, &stored->pool, &launch,
                                   &stored->commit, error);
    stored->folder = launch.folder;
    store_close(store);
    return status;
}

static cb_status generate_again(StoredRun *stored, cb_error *error) {
    InstanceRecord *instance = &stored->instance;
    const cb_family *family = cb_family_find(instance->family, error);
    if (!family)
        return CB_ERR_INPUT;
    cb_params params;
    cb_params_init(&params, family->params);
    GraphFacts facts;
    cb_status status = restore_settings(instance->settings, &stored->pool, &params, error);
    if (status == CB_OK)
        status =
            generate_packed(family, &params, instance->seed, &stored->generated, &facts, error);
    instance->packed = stored->generated.data;
    instance->packed_size = stored->generated.length;
    return status;
}

cb_status stored_run_graph(StoredRun *stored, cb_error *error) {
    const InstanceRecord *instance = &stored->instance;
    if (!instance->facts.known || (!instance->generated && !instance->packed))
        return FAIL(error, CB_ERR_INPUT, "the database has no graph for '%s': it %s",
                    instance->name,
                    instance->facts.known ? "was too large to store" : "could not be made");
    cb_status status = instance->generated ? generate_again(stored, error) : CB_OK;
    if (status != CB_OK ||
        packed_hash(instance->packed, instance->packed_size) == instance->facts.hash)
        return status;
    if (!instance->generated)
        return FAIL(error, CB_ERR_INPUT, "the stored graph of '%s' is damaged", instance->name);
    return FAIL(error, CB_ERR_CHECK,
                "this build generates another graph for '%s' than commit %s did", instance->name,
                stored->commit);
}

static const cb_algorithm *stored_run_external(StoredRun *stored) {
    const char *keys[CB_MAX_PARAMS];
    Words names = {.items = keys};
    const char *line = stored->run.settings;
    for (const char *end; names.count < CB_MAX_PARAMS && (end = strchr(line, '\n')); line = end + 1)
        keys[names.count++] = pool_bytes(&stored->pool, line, strcspn(line, "=\n"));
    return external_algorithm(stored->run.algorithm, stored->run.problem, names, &stored->pool);
}

cb_status stored_run_job(StoredRun *stored, Job *job, cb_error *error) {
    const RunRecord *run = &stored->run;
    *job = (Job){.algorithm = run->command ? stored_run_external(stored)
                                           : cb_algorithm_find(run->algorithm, error),
                 .command = run->command,
                 .folder = stored->folder,
                 .seed = run->seed,
                 .limits = {isnan(run->time_limit) ? UNLIMITED_SECONDS : run->time_limit,
                            run->memory_limit_kb},
                 .threads = 1};
    if (!job->algorithm)
        return run->command ? out_of_memory(error) : CB_ERR_INPUT;
    cb_params_init(&job->params, job->algorithm->params);
    return restore_settings(run->settings, &stored->pool, &job->params, error);
}

void stored_run_free(StoredRun *stored) {
    pool_free(&stored->pool);
    fingerprints_free(&stored->fingerprints);
    text_free(&stored->generated);
}
