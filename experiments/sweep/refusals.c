/* An algorithm refuses before it first looks at the clock. So a run whose time is already up, a
 * probe, tells of a refusal in about the time that reading the graph takes. */
#include "experiments/sweep/refusals.h"

#include <stdlib.h>

#include "core/solve/algorithms.h"
#include "core/solve/solve.h"
#include "experiments/workers/loader.h"

static const double NO_TIME = 1e-9;

enum {
    SAMPLE_N = 1000,   /* a family's sample is cut to this n, so that even a dense one is quick */
    MAX_PROBES = 1000, /* for each section: about a second of starting processes */
    FIRST_SAMPLES = 3, /* of each point of a family's grid, since small ones may differ in kind */
    SET_SAMPLES =
        24, /* of each set, to see if it is chordal, as a small random graph may be by chance */
    CHECKED_POINTS = 200 /* of a section's grid, for parameters that are refused on any graph */
};

typedef struct {
    const Plan *plan;
    cb_warning_handler warn;
    int *probes_left; /* by config; -1 once it has refused */
    int refusing;
    Loader loader;
    Worker worker;
    cb_error *error;
} Prober;

static void report(Prober *prober, size_t config, const char *what, const char *cause) {
    const Experiment *experiment = prober->plan->experiment;
    warn_at_line(&experiment->document, experiment->configs[config].section->line, prober->warn,
                 "[algorithm.%.100s] will refuse %.200s: %s", experiment->configs[config].label,
                 what, cause);
    prober->probes_left[config] = -1;
    prober->refusing++;
}

static void probe_parameters(Prober *prober, size_t index) {
    const AlgorithmConfig *config = &prober->plan->experiment->configs[index];
    for (int64_t i = 0; !config->command && i < config->grid.size && i < CHECKED_POINTS; i++) {
        cb_params params;
        cb_error cause;
        grid_point(&config->grid, i, &params);
        if (algorithm_check_params(config->algorithm, &params, &cause) != CB_OK) {
            report(prober, index, "its parameters", cause.message);
            return;
        }
    }
}

static bool makes_demands(const cb_algorithm *algorithm) {
    return algorithm && algorithm->accepts;
}

static bool may_refuse(const Job *job, const GraphFacts *facts) {
    if (job->command || algorithm_accepts_any_graph(job->algorithm, &job->params))
        return false;
    return facts->chordal ? makes_demands(job->algorithm)
                          : !cb_params_flag(&job->params, "complete");
}

/* A graph that cannot be made is left for the sweep to record. */
static cb_status make_sample(Prober *prober, Instance *instance) {
    InstanceRecord *record = &instance->record;
    LoadRequest request = {.family = prober->plan->experiment->sets[instance->set].family,
                           .params = instance->params,
                           .seed = record->seed};
    if (instance->expected_n > SAMPLE_N)
        cb_params_set_int(&request.params, "n", SAMPLE_N, NULL);
    cb_status status = loader_send(&prober->loader, &request, prober->error);
    if (status == CB_OK)
        loader_receive(&prober->loader, &instance->packed, &record->packed_size, &record->facts,
                       &instance->failure);
    return status;
}

static cb_status probe(Prober *prober, Instance *instance, size_t config, Job job) {
    cb_status status =
        instance->packed ? CB_OK : instance_read_spool(prober->plan, instance, prober->error);
    instance->record.packed = instance->packed;
    job.limits.seconds = NO_TIME;
    prober->probes_left[config]--;
    Outcome outcome = {0};
    if (status == CB_OK)
        status = worker_send(&prober->worker, &job, &instance->record, prober->error);
    if (status == CB_OK)
        status = worker_finish(&prober->worker, &outcome, prober->error);
    if (status != CB_OK)
        return status;
    if (outcome.status == RUN_ERROR)
        report(prober, config, instance->record.name, outcome.error.message);
    cb_result_free(&outcome.result);
    return CB_OK;
}

static cb_status probe_instance(Prober *prober, Instance *instance) {
    const GraphFacts *facts = &instance->record.facts;
    const AlgorithmConfig *configs = prober->plan->experiment->configs;
    cb_status status = CB_OK;
    PlannedRun run;
    for (RunCursor place = {0};
         status == CB_OK && facts->known && plan_run(prober->plan, instance, &place, &run);
         place.step++) {
        const AlgorithmConfig *config = &configs[place.config];
        bool too_large = instance->record.generated && instance->expected_n > config->max_n;
        int left = prober->probes_left[place.config];
        bool affordable = left > 0 || (left == 0 && !facts->chordal);
        if (affordable && !too_large && run.repeat == 1 && may_refuse(&run.job, facts))
            status = probe(prober, instance, place.config, run.job);
    }
    return status;
}

/* `earlier` counts the samples of this set so far. */
static bool wants_sample(const Prober *prober, const Instance *instance, int earlier) {
    const Experiment *experiment = prober->plan->experiment;
    for (size_t i = 0; instance->index < FIRST_SAMPLES && i < experiment->config_count; i++)
        if (experiment->configs[i].takes_set[instance->set] && prober->probes_left[i] > 0 &&
            makes_demands(experiment->configs[i].algorithm))
            return true;
    return instance->index < FIRST_SAMPLES && earlier < SET_SAMPLES;
}

static cb_status probe_instances(Prober *prober) {
    InstanceCursor cursor = {0};
    Instance *instance = NULL;
    size_t last_set = SIZE_MAX;
    int samples = 0;
    cb_status status = CB_OK;
    while (status == CB_OK &&
           (status = plan_next_instance(prober->plan, &cursor, NULL, &instance, prober->error)) ==
               CB_OK &&
           instance) {
        samples = instance->set == last_set ? samples : 0;
        if (instance->record.numbering <= 1) {
            if (instance->record.generated && wants_sample(prober, instance, samples)) {
                status = make_sample(prober, instance);
                samples++;
            }
            if (status == CB_OK)
                status = probe_instance(prober, instance);
        }
        last_set = instance->set;
        instance_release(instance);
    }
    return status;
}

cb_status warn_of_refusals(const Plan *plan, cb_warning_handler warn, int *sections,
                           cb_error *error) {
    size_t count = plan->experiment->config_count;
    Prober prober = {plan, warn, array_alloc((int64_t)count, sizeof(int)), .error = error};
    cb_status status = prober.probes_left ? CB_OK : out_of_memory(error);
    for (size_t i = 0; status == CB_OK && i < count; i++) {
        prober.probes_left[i] = MAX_PROBES;
        probe_parameters(&prober, i);
    }
    if (status == CB_OK)
        status = probe_instances(&prober);
    server_stop(&prober.loader.server);
    worker_stop(&prober.worker);
    free(prober.probes_left);
    *sections = prober.refusing;
    return status;
}
