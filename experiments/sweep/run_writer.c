#include "experiments/sweep/run_writer.h"

#include <assert.h>
#include <fcntl.h>
#include <stdlib.h>
#include <sys/statvfs.h>
#include <unistd.h>

#include "core/util/clock.h"
#include "core/util/names.h"
#include "results/store/merge.h"

/* Disk space that is freed when a write fails: room for the unsaved runs and their journal. */
enum { RESERVE_BYTES = 16 << 20 };

/* Seconds between commits. On a slow disk the gap grows with a commit's duration, to keep commits
 * to about a tenth of the time. The longest gap bounds the work that a power cut can lose. */
static const double SHORTEST_GAP = 0.1, LONGEST_GAP = 1, GAP_PER_COMMIT = 10;

struct Unsaved {
    Instance *instance;
    RunRecord run;
    Pool pool;
};

/* Takes at most half of what is free. Without a reserve the sweep runs all the same. */
static int make_reserve(const Store *store) {
    Text path = {0};
    text_printf(&path, "%s-reserve-XXXXXX", store_path(store));
    int file = path.failed ? -1 : mkstemp(path.data);
    struct statvfs disk;
    if (file >= 0 && unlink(path.data) == 0 && fstatvfs(file, &disk) == 0) {
        uint64_t half = (uint64_t)disk.f_bavail * disk.f_frsize / 2;
        posix_fallocate(file, 0, half < RESERVE_BYTES ? (off_t)half : RESERVE_BYTES);
    }
    text_free(&path);
    return file;
}

static cb_status put_section(RunWriter *writer, const Section *section, OutputRecord output,
                             cb_error *error) {
    if (!section->entries)
        return store_put_output(writer->store, &output, error);
    Pool pool = {0};
    cb_status status = CB_OK;
    for (const Entry *entry = section->entries; status == CB_OK && entry; entry = entry->next) {
        output.key = section_is_names(section)
                         ? entry->key
                         : cb_param_find(output_params(section), entry->key)->name;
        output.value = unquote(entry->value, &pool);
        status =
            pool.failed ? out_of_memory(error) : store_put_output(writer->store, &output, error);
    }
    pool_free(&pool);
    return status;
}

static cb_status put_outputs(RunWriter *writer, cb_error *error) {
    const Experiment *experiment = writer->plan->experiment;
    cb_status status = store_clear_outputs(writer->store, experiment->name, error);
    int64_t position = 0;
    for (const Section *at = experiment->document.sections; status == CB_OK && at; at = at->next)
        if (output_params(at) || section_is_names(at)) {
            const char *kind = section_is_names(at)             ? "names"
                               : names_match(at->kind, "table") ? "table"
                                                                : "plot";
            status = put_section(
                writer, at, (OutputRecord){experiment->name, kind, at->name, ++position}, error);
        }
    const InstanceSpool *spool = writer->plan->spool;
    for (size_t i = 0; status == CB_OK && i < spool->warning_count; i++)
        status = store_put_file_warning(writer->store, experiment->name, spool->warnings[i].file,
                                        spool->warnings[i].message, error);
    return status;
}

static void forget_first(RunWriter *writer, size_t count) {
    assert(count <= writer->count);
    for (size_t i = 0; i < count; i++) {
        instance_release(writer->unsaved[i].instance);
        pool_free(&writer->unsaved[i].pool);
    }
    writer->count -= count;
    for (size_t i = 0; i < writer->count; i++)
        writer->unsaved[i] = writer->unsaved[count + i];
}

/* The transaction holds the first `count` of the unsaved runs. */
static cb_status commit(RunWriter *writer, size_t count, cb_error *error) {
    double start = clock_now();
    int64_t stored = tally_stored(writer->tally);
    for (size_t i = count; i < writer->count; i++)
        stored -= !writer->unsaved[i].run.for_reference;
    cb_status status = store_put_progress(writer->store, writer->launch,
                                          writer->tally->runs.planned, stored, error);
    if (status == CB_OK)
        status = store_commit(writer->store, error);
    if (status == CB_OK)
        forget_first(writer, count);
    double end = clock_now();
    writer->next_commit =
        end + fmin(LONGEST_GAP, fmax(SHORTEST_GAP, GAP_PER_COMMIT * (end - start)));
    return status;
}

/* The file's present word holds for the runs that are stored already. */
static cb_status put_trust(RunWriter *writer, cb_error *error) {
    const Experiment *experiment = writer->plan->experiment;
    cb_status status = CB_OK;
    for (size_t i = 0; status == CB_OK && i < experiment->config_count; i++) {
        const AlgorithmConfig *config = &experiment->configs[i];
        if (config->runs_commands)
            status = store_set_trust(writer->store, experiment->name, config->label,
                                     config->trusted, error);
    }
    return status;
}

static cb_status put_launch(RunWriter *writer, cb_error *error) {
    cb_status status =
        store_put_launch(writer->store, writer->launch_record, &writer->launch, error);
    if (status == CB_OK)
        status = put_trust(writer, error);
    return status == CB_OK ? put_outputs(writer, error) : status;
}

cb_status run_writer_open(RunWriter *writer, Store *store, const Plan *plan,
                          const LaunchRecord *launch, Tally *tally, cb_error *error) {
    *writer = (RunWriter){
        .store = store, .plan = plan, .tally = tally, .launch_record = launch, .reserve = -1};
    cb_status status = put_launch(writer, error);
    if (status == CB_OK)
        status = commit(writer, writer->count, error);
    if (status == CB_OK)
        writer->reserve = make_reserve(store);
    else
        writer->launch = 0;
    writer->next_commit = 0;
    return status;
}

static cb_status put_unsaved(RunWriter *writer, struct Unsaved *unsaved, cb_error *error) {
    unsaved->run.launch = writer->launch;
    unsaved->run.instance = unsaved->instance->record.id;
    return store_put_run(writer->store, &unsaved->run, error);
}

/* It is taken after the run, when the command's outputs have shown themselves. If the code changed
 * meanwhile, nobody knows which version ran. */
static void add_fingerprint(const RunWriter *writer, const PlannedRun *run,
                            struct Unsaved *unsaved) {
    Fingerprint now = fingerprint_job(writer->plan->fingerprints, &run->job);
    if (now.code == run->fingerprint.code) {
        unsaved->run.version = now.version;
        unsaved->run.files = pool_string(&unsaved->pool, now.files);
    }
}

cb_status run_writer_add(RunWriter *writer, Instance *instance, const PlannedRun *run,
                         const Outcome *outcome, int64_t *id, cb_error *error) {
    if (!array_reserve(&writer->unsaved, &writer->capacity, writer->count + 1,
                       sizeof *writer->unsaved))
        return out_of_memory(error);
    struct Unsaved *unsaved = &writer->unsaved[writer->count];
    *unsaved = (struct Unsaved){.instance = instance};
    RunRecord *record = &unsaved->run;
    describe_outcome(&run->job, outcome, instance->record.facts.n, &unsaved->pool, record);
    if (job_command(&run->job))
        add_fingerprint(writer, run, unsaved);
    if (unsaved->pool.failed) {
        pool_free(&unsaved->pool);
        return out_of_memory(error);
    }
    record->id = run->id;
    record->key = run->key;
    record->repeat = run->repeat;
    record->trusted = run->config && run->config->trusted;
    record->for_reference = !run->config;
    record->label = run->config ? run->config->label : "reference";
    record->instance_set = writer->plan->experiment->sets[instance->set].name;
    instance->holders++;
    writer->count++;
    writer->tally->statuses[outcome->status] += run->config != NULL;
    cb_status status = put_unsaved(writer, unsaved, error);
    writer->write_failed |= status != CB_OK;
    *id = record->id;
    return status;
}

cb_status run_writer_tick(RunWriter *writer, cb_error *error) {
    bool due = store_in_transaction(writer->store) && clock_now() >= writer->next_commit;
    return due ? commit(writer, writer->count, error) : CB_OK;
}

/* After a failed write SQLite may have dropped the whole transaction. */
static cb_status write_again(RunWriter *writer, size_t count, cb_error *error) {
    store_roll_back(writer->store);
    cb_status status = CB_OK;
    for (size_t i = 0; status == CB_OK && i < count; i++) {
        status = store_put_instance(writer->store, &writer->unsaved[i].instance->record, error);
        if (status == CB_OK)
            status = put_unsaved(writer, &writer->unsaved[i], error);
    }
    return status == CB_OK ? commit(writer, count, error) : status;
}

/* Stores as many as there is room for, and adds how that went to the message. */
static void salvage(RunWriter *writer, cb_error *error) {
    for (size_t batch = writer->count; batch > 0;) {
        bool fits = write_again(writer, batch, NULL) == CB_OK;
        batch = !fits ? batch / 2 : batch < writer->count ? batch : writer->count;
    }
    store_roll_back(writer->store);
    if (error->status != CB_ERR_IO && error->status != CB_ERR_MEMORY)
        return; /* running it again would not help */
    char extent[64] = "Every finished run is";
    if (writer->count > 0)
        snprintf(extent, sizeof extent, "All but %zu of the finished runs are", writer->count);
    cb_error cause = *error;
    error_format(error, cause.status, "%.800s. %s stored; the same command goes on from there",
                 cause.message, extent);
}

/* Writes the unsaved runs to a database of their own, which the next sweep merges. */
static cb_status set_aside(RunWriter *writer, cb_error *error) {
    Store *locked = writer->store;
    store_roll_back(locked);
    if (writer->count == 0)
        return CB_OK;
    cb_status status = store_open_unsaved(locked, STORE_WRITE, &writer->store, error);
    if (status == CB_OK)
        status = put_launch(writer, error);
    if (status == CB_OK)
        status = store_commit(writer->store, error);
    if (status == CB_OK)
        status = write_again(writer, writer->count, error);
    if (status == CB_OK)
        fprintf(stderr, "The last runs are in %s until the sweep goes on.\n",
                store_path(writer->store));
    store_close(writer->store);
    writer->store = locked;
    return status;
}

cb_status run_writer_close(RunWriter *writer, cb_status status, cb_error *error) {
    if (writer->reserve >= 0)
        close(writer->reserve);
    if (status == CB_OK)
        status = (writer->write_failed ? write_again : commit)(writer, writer->count, error);
    if (status != CB_OK && store_gave_up(writer->store))
        status = set_aside(writer, error);
    else if (status != CB_OK && writer->launch != 0)
        salvage(writer, error);
    forget_first(writer, writer->count);
    free(writer->unsaved);
    return status;
}
