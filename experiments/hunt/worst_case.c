#include "experiments/hunt/worst_case.h"

#include <inttypes.h>
#include <time.h>

#include "core/graph/graph.h"
#include "core/task/audit.h"
#include "core/util/output.h"
#include "core/util/random.h"
#include "core/util/sort.h"
#include "experiments/workers/versions.h"
#include "plots/drawing/draw.h"
#include "results/store/records.h"
#include "results/store/sweeps.h"

/* The standard error of the reported mean is then about 2% of the deviation of one run. */
enum { CONFIRMING_SEEDS = 2000 };

/* How many standard errors a mean must be past a guarantee to count as breaking it. Chance
 * alone does that less than once in a million hunts. */
static const double STANDARD_ERRORS = 5;

/* Solving again must give the search's ratio to within this, which allows for an LP's rounding. */
static const double RATIO_TOLERANCE = 1e-6;

static cb_status measure_afresh(const WorstCase *worst, const Competitor *competitor,
                                Measurement *measurement, cb_error *error) {
    Sampling fresh = {hash_text(0, competitor->job.algorithm->name), CONFIRMING_SEEDS};
    Competitor measured = *competitor;
    measured.job.unmeasured = false; /* this run is stored */
    return measure(&measured, worst->graph, fresh, INFINITY, measurement, error);
}

static double relative_error(const Measurement *measurement) {
    return measurement->standard_error > 0 ? measurement->standard_error / measurement->value : 0;
}

cb_status worst_case_confirm(WorstCase *worst, double score, cb_error *error) {
    const Target *target = worst->target;
    Competitor ilp = target_ilp(target);
    TRY(measure_afresh(worst, &target->subject, &worst->subject, error));
    if (target->rival.job.algorithm)
        TRY(measure_afresh(worst, &target->rival, &worst->rival, error));
    TRY(measure_afresh(worst, &ilp, &worst->optimum, error));
    if (worst->optimum.first.outcome != CB_OPTIMAL)
        return FAIL(error, CB_ERR_SOLVER, "%s could not prove the optimum",
                    ilp.job.algorithm->name);
    const Measurement *other = target->rival.job.algorithm ? &worst->rival : &worst->optimum;
    double ratio = target_ratio(target, worst->subject.value, other->value);
    bool timed_out =
        worst->subject.first.outcome == CB_TIMEOUT || other->first.outcome == CB_TIMEOUT;
    if (!worst_case_is_sampled(worst) && !timed_out &&
        fabs(target_score(target, ratio) - score) > RATIO_TOLERANCE)
        return FAIL(error, CB_ERR_CHECK,
                    "the search found the ratio %.9g, but solving again gives %.9g%s", fabs(score),
                    ratio,
                    target->subject.thread_count + target->rival.thread_count > 0
                        ? "; a command must draw its random choices from the seed that it is given"
                        : "");
    worst->ratio = ratio;
    worst->standard_error = ratio * hypot(relative_error(&worst->subject), relative_error(other));
    return CB_OK;
}

static cb_status check_guarantee(const WorstCase *worst, const Competitor *competitor,
                                 const Measurement *measurement, cb_error *error) {
    const cb_algorithm *algorithm = competitor->job.algorithm;
    if (!algorithm)
        return CB_OK;
    const cb_claims *claims = &measurement->first.claims;
    if (audit_claimed_bound(algorithm->problem, claims, worst->optimum.first.objective, 0, error) !=
        CB_OK) {
        error_prefix(error, "%s: ", algorithm->name);
        return CB_ERR_CHECK;
    }
    bool claimed = !isnan(claims->guarantee);
    double guarantee = claimed ? claims->guarantee : measurement->first.guarantee;
    double optimum = worst->optimum.value;
    double margin = target_score(worst->target, STANDARD_ERRORS * measurement->standard_error);
    if (algorithm->kind == CB_RELAXATION || isnan(guarantee) ||
        guarantee_holds(algorithm->problem, guarantee, measurement->value - margin, optimum))
        return CB_OK;
    if (claimed)
        return FAIL(error, CB_ERR_CHECK, "FALSE CLAIM: %s has the ratio %.6g, but claims %.6g",
                    algorithm->name, measurement->value / optimum, guarantee);
    return FAIL(
        error, CB_ERR_CHECK,
        "BROKEN GUARANTEE: %s has the ratio %.6g, but promises %.6g. This is a bug, or news",
        algorithm->name, measurement->value / optimum, guarantee);
}

/* The subject answers for its worst numbering. */
cb_status worst_case_check_guarantees(const WorstCase *worst, cb_error *error) {
    Measurement subject = worst->subject;
    if (worst->numberings > 0 && !worst->target->rival.job.algorithm &&
        !isnan(worst->worst_ratio) && worst->worst_ratio != worst->ratio)
        subject.value = worst->worst_ratio * worst->optimum.value;
    TRY(check_guarantee(worst, &worst->target->subject, &subject, error));
    return check_guarantee(worst, &worst->target->rival, &worst->rival, error);
}

void worst_case_free(WorstCase *worst) {
    measurement_free(&worst->subject);
    measurement_free(&worst->rival);
    measurement_free(&worst->optimum);
}

/* How much of a worst case rests on its numbering, by which the algorithms break ties. */

static cb_status score_numbering(const WorstCase *worst, uint64_t seed, double *score,
                                 cb_error *error) {
    const Target *target = worst->target;
    Sampling sampling = {seed, target->samples};
    SCOPED(cb_graph_free) cb_graph graph = {0};
    SCOPED(measurement_free) Measurement subject = {0};
    SCOPED(measurement_free) Measurement other = {.value = worst->optimum.value};
    TRY(graph_renumbered(worst->graph, seed, &graph, error));
    TRY(measure(&target->subject, &graph, sampling, INFINITY, &subject, error));
    if (target->rival.job.algorithm)
        TRY(measure(&target->rival, &graph, sampling, INFINITY, &other, error));
    *score = target_score(target, target_ratio(target, subject.value, other.value));
    return CB_OK;
}

cb_status worst_case_renumber(WorstCase *worst, int32_t count, cb_error *error) {
    if (count == 0 || worst->target->subject.job.algorithm->kind == CB_RELAXATION)
        return CB_OK;
    SCOPED(free_pointer) double *scores = array_alloc(count, sizeof *scores);
    for (int32_t i = 0; i < count; i++)
        TRY(score_numbering(worst, hash_number(FIRST_SEED, (uint64_t)i), &scores[i], error));
    sort_reals(scores, (size_t)count);
    double own = target_score(worst->target, worst->ratio);
    worst->numberings = count;
    worst->median_ratio = fabs(scores[count / 2] + scores[(count - 1) / 2]) / 2;
    /* The worst of several estimates would mostly be the unluckiest. */
    worst->worst_ratio = worst_case_is_sampled(worst) ? NAN : fabs(fmax(own, scores[count - 1]));
    return CB_OK;
}

/* Saving a worst case: as a DIMACS file, as a drawing, and in a database. */

/* Hunts that end together share a database, which takes one writer at a time. A hunt
 * writes only a few rows, so three seconds of tries are plenty. */
enum { OPEN_TRIES = 30, OPEN_PAUSE_NS = 100000000 };

cb_status worst_case_write_instance(const WorstCase *worst, const char *path, cb_error *error) {
    Output output;
    TRY(output_open(&output, path, error));
    fprintf(output.file, "c %s\n", worst->command);
    if (!isnan(worst->ratio))
        fprintf(output.file, "c ratio %.6f optimum %" PRId64 "\n", worst->ratio,
                worst->optimum.first.objective);
    if (worst->standard_error > 0)
        fprintf(output.file, "c standard_error %.6f\n", worst->standard_error);
    if (worst->numberings > 0)
        fprintf(output.file, "c median_ratio %.6f\n", worst->median_ratio);
    if (worst->numberings > 0 && !isnan(worst->worst_ratio))
        fprintf(output.file, "c worst_ratio %.6f\n", worst->worst_ratio);
    if (worst->recipe)
        fprintf(output.file, "c %s\n", worst->recipe);
    return output_close(&output, cb_write_graph(output.file, worst->graph, "dimacs", error), error);
}

cb_status worst_case_write_drawing(const WorstCase *worst, const char *path, cb_error *error) {
    const Measurement *measurements[] = {&worst->subject, &worst->rival, &worst->optimum};
    const cb_algorithm *algorithms[] = {worst->target->subject.job.algorithm,
                                        worst->target->rival.job.algorithm, NULL};
    DrawnSolution solutions[COUNT_OF(measurements)];
    char captions[COUNT_OF(measurements)][96];
    int count = 0;
    for (size_t i = 0; i < COUNT_OF(measurements); i++) {
        const cb_result *result = &measurements[i]->first;
        if (!result->colors)
            continue;
        snprintf(captions[i], sizeof captions[i], "%s%s: %" PRId64,
                 algorithms[i] ? algorithms[i]->name : "optimum",
                 result->in_expectation ? ", one draw" : "", result->objective);
        solutions[count++] = (DrawnSolution){result->colors, captions[i]};
    }
    return draw_solutions(worst->graph, solutions, count, DRAW_AUTO, "svg", path, error);
}

typedef struct {
    Store *store;
    const WorstCase *worst;
    int64_t launch;
    InstanceRecord instance;
} Recording;

static cb_status put_instance(Recording *recording, const char *name, cb_error *error) {
    InstanceRecord *instance = &recording->instance;
    *instance = (InstanceRecord){.name = name, .family = "hunt", .params = "", .settings = ""};
    SCOPED(text_free) Text packed = {0};
    TRY(graph_pack(recording->worst->graph, &packed, &instance->facts, error));
    instance->key = instance->facts.hash;
    instance->packed = packed.data;
    instance->packed_size = packed.length;
    return store_put_instance(recording->store, instance, error);
}

static cb_status put_run(const Recording *recording, const Job *job, const Measurement *measurement,
                         cb_error *error) {
    cb_result result = measurement->first;
    if (measurement->kind == VALUE_SAMPLED && result.detail_count < CB_MAX_DETAILS)
        result.details[result.detail_count++] =
            (cb_detail){"mean_objective", NULL, measurement->value};
    SCOPED(arena_free) Arena arena = {0};
    SCOPED(fingerprints_free) Fingerprints files = {0};
    Fingerprint fingerprint = fingerprint_job(&files, job);
    RunRecord run;
    run_record_init(&run, job->algorithm, &job->params, &result, recording->worst->graph->n,
                    &arena);
    run.instance = recording->instance.id;
    run.launch = recording->launch;
    run.command = job->command;
    run.kind = run.command ? "external" : run.kind;
    run.version = fingerprint.version;
    run.files = fingerprint.files;
    run.claims = result.claims;
    run.key =
        (int64_t)hash_text(hash_text(0, run.command ? run.command : run.algorithm), run.settings);
    run.instance_set = "hunt";
    run.seed = FIRST_SEED;
    return store_put_run(recording->store, &run, error);
}

static cb_status put_worst_case(Recording *recording, const char *name, cb_error *error) {
    const WorstCase *worst = recording->worst;
    const Target *target = worst->target;
    Competitor ilp = target_ilp(target);
    SCOPED(arena_free) Arena arena = {0};
    LaunchRecord launch = {.experiment = "hunt",
                           .spec = arena_printf(&arena, "# %s\n", worst->command)};
    TRY(store_put_launch(recording->store, &launch, &recording->launch, error));
    TRY(put_instance(recording, name, error));
    TRY(put_run(recording, &target->subject.job, &worst->subject, error));
    if (target->rival.job.algorithm)
        TRY(put_run(recording, &target->rival.job, &worst->rival, error));
    TRY(put_run(recording, &ilp.job, &worst->optimum, error));
    return store_commit(recording->store, error);
}

cb_status worst_case_check_database(const char *database, cb_error *error) {
    if (!is_sqlite_file(database))
        return CB_OK;
    SCOPED(store_release) Store *store = NULL;
    int64_t latest = 0, latest_hunt = 0;
    TRY(store_open(database, STORE_READ, &store, error));
    TRY(store_latest_launch(store, NULL, &latest, error));
    TRY(store_latest_launch(store, "hunt", &latest_hunt, error));
    if (latest == latest_hunt)
        return CB_OK;
    return FAIL(error, CB_ERR_INPUT,
                "%.300s holds the runs of an experiment; give the hunt another folder with --out",
                database);
}

cb_status worst_case_record(const WorstCase *worst, const char *name, const char *database,
                            cb_error *error) {
    Recording recording = {.worst = worst};
    cb_status status = store_open(database, STORE_WRITE, &recording.store, error);
    for (int tries = 1; status != CB_OK && tries < OPEN_TRIES; tries++) {
        nanosleep(&(struct timespec){.tv_nsec = OPEN_PAUSE_NS}, NULL);
        status = store_open(database, STORE_WRITE, &recording.store, error);
    }
    if (status == CB_OK)
        status = put_worst_case(&recording, name, error);
    store_close(recording.store);
    return status;
}
