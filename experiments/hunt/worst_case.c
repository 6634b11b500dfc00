#include "experiments/hunt/worst_case.h"

#include <inttypes.h>
#include <time.h>

#include "core/graph/graph.h"
#include "core/task/audit.h"
#include "core/util/output.h"
#include "core/util/random.h"
#include "core/util/sort.h"
#include "plots/drawing/draw.h"
#include "results/store/records.h"

/* The standard error of the reported mean is then about 2% of the deviation of one run. */
enum { CONFIRMING_SEEDS = 2000 };

/* How many standard errors a mean must be past a guarantee to count as breaking it. Chance
 * alone does that less than once in a million hunts. */
static const double STANDARD_ERRORS = 5;

/* Solving again must give the search's ratio to within this, which allows for an LP's rounding. */
static const double RATIO_TOLERANCE = 1e-6;

static cb_status measure_afresh(const WorstCase *worst, const Competitor *competitor,
                                Measurement *measurement, cb_error *error) {
    Sampling fresh = {hash_text(0, competitor->algorithm->name), CONFIRMING_SEEDS};
    return measure(competitor, worst->graph, fresh, INFINITY, measurement, error);
}

static double relative_error(const Measurement *measurement) {
    return measurement->standard_error > 0 ? measurement->standard_error / measurement->value : 0;
}

cb_status worst_case_confirm(WorstCase *worst, double score, cb_error *error) {
    const Target *target = worst->target;
    Competitor ilp = target_ilp(target);
    cb_status status = measure_afresh(worst, &target->subject, &worst->subject, error);
    if (status == CB_OK && target->rival.algorithm)
        status = measure_afresh(worst, &target->rival, &worst->rival, error);
    if (status == CB_OK)
        status = measure_afresh(worst, &ilp, &worst->optimum, error);
    if (status != CB_OK)
        return status;
    if (worst->optimum.first.outcome != CB_OPTIMAL)
        return FAIL(error, CB_ERR_SOLVER, "%s could not prove the optimum", ilp.algorithm->name);
    const Measurement *other = target->rival.algorithm ? &worst->rival : &worst->optimum;
    double ratio = target_ratio(target, worst->subject.value, other->value);
    if (!worst_case_is_sampled(worst) &&
        fabs(target_score(target, ratio) - score) > RATIO_TOLERANCE)
        return FAIL(error, CB_ERR_CHECK,
                    "the search found the ratio %.9g, but solving again gives %.9g%s", fabs(score),
                    ratio,
                    target->subject.pool.count + target->rival.pool.count > 0
                        ? "; a command must draw its random choices from the seed that it is given"
                        : "");
    worst->ratio = ratio;
    worst->standard_error = ratio * hypot(relative_error(&worst->subject), relative_error(other));
    return CB_OK;
}

static cb_status check_guarantee(const WorstCase *worst, const Competitor *competitor,
                                 const Measurement *measurement, cb_error *error) {
    const cb_algorithm *algorithm = competitor->algorithm;
    if (!algorithm)
        return CB_OK;
    cb_status status = audit_claimed_bound(algorithm->problem, &measurement->claims,
                                           worst->optimum.first.objective, 0, error);
    bool claimed = !isnan(measurement->claims.guarantee);
    double guarantee = claimed ? measurement->claims.guarantee : measurement->first.guarantee;
    double optimum = worst->optimum.value;
    double margin = target_score(worst->target, STANDARD_ERRORS * measurement->standard_error);
    if (status != CB_OK)
        error_prefix(error, "%s: ", algorithm->name);
    if (status != CB_OK || algorithm->kind == CB_RELAXATION || isnan(guarantee) ||
        guarantee_holds(algorithm->problem, guarantee, measurement->value - margin, optimum))
        return status;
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
    if (worst->numberings > 0 && !worst->target->rival.algorithm && !isnan(worst->worst_ratio) &&
        worst->worst_ratio != worst->ratio)
        subject.value = worst->worst_ratio * worst->optimum.value;
    cb_status status = check_guarantee(worst, &worst->target->subject, &subject, error);
    return status == CB_OK ? check_guarantee(worst, &worst->target->rival, &worst->rival, error)
                           : status;
}

void worst_case_free(WorstCase *worst) {
    cb_result_free(&worst->subject.first);
    cb_result_free(&worst->rival.first);
    cb_result_free(&worst->optimum.first);
}

/* How much of a worst case rests on its numbering, by which the algorithms break ties. */

static cb_status measure_value(const WorstCase *worst, const Competitor *competitor,
                               const cb_graph *graph, uint64_t seed, double *value,
                               cb_error *error) {
    Measurement measurement;
    cb_status status = measure(competitor, graph, (Sampling){seed, worst->target->samples},
                               INFINITY, &measurement, error);
    *value = measurement.value;
    cb_result_free(&measurement.first);
    return status;
}

static cb_status score_numbering(const WorstCase *worst, uint64_t seed, double *score,
                                 cb_error *error) {
    const Target *target = worst->target;
    cb_graph graph;
    cb_status status = graph_renumbered(worst->graph, seed, &graph, error);
    if (status != CB_OK)
        return status;
    double subject = 0, other = worst->optimum.value;
    status = measure_value(worst, &target->subject, &graph, seed, &subject, error);
    if (status == CB_OK && target->rival.algorithm)
        status = measure_value(worst, &target->rival, &graph, seed, &other, error);
    *score = target_score(target, target_ratio(target, subject, other));
    cb_graph_free(&graph);
    return status;
}

cb_status worst_case_renumber(WorstCase *worst, int32_t count, cb_error *error) {
    if (count == 0 || worst->target->subject.algorithm->kind == CB_RELAXATION)
        return CB_OK;
    Pool pool = {0};
    double *scores = pool_alloc(&pool, count, sizeof *scores);
    cb_status status = scores ? CB_OK : out_of_memory(error);
    for (int32_t i = 0; status == CB_OK && i < count; i++)
        status = score_numbering(worst, hash_number(FIRST_SEED, (uint64_t)i), &scores[i], error);
    if (status == CB_OK) {
        sort_reals(scores, (size_t)count);
        double own = target_score(worst->target, worst->ratio);
        worst->numberings = count;
        worst->median_ratio = fabs(scores[count / 2] + scores[(count - 1) / 2]) / 2;
        /* The worst of several estimates would mostly be the unluckiest. */
        worst->worst_ratio =
            worst_case_is_sampled(worst) ? NAN : fabs(fmax(own, scores[count - 1]));
    }
    pool_free(&pool);
    return status;
}

/* Saving a worst case: as a DIMACS file, as a drawing, and in a database. */

/* Hunts that end together share a database, which takes one writer at a time. A hunt
 * writes only a few rows, so three seconds of tries are plenty. */
enum { OPEN_TRIES = 30, OPEN_PAUSE_NS = 100000000 };

cb_status worst_case_write_instance(const WorstCase *worst, const char *path, cb_error *error) {
    Output output;
    cb_status status = output_open(&output, path, error);
    if (status != CB_OK)
        return status;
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
    const cb_algorithm *algorithms[] = {worst->target->subject.algorithm,
                                        worst->target->rival.algorithm, NULL};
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
    Text packed = {0};
    cb_status status = graph_pack(recording->worst->graph, &packed, &instance->facts, error);
    instance->key = instance->facts.hash;
    instance->packed = packed.data;
    instance->packed_size = packed.length;
    if (status == CB_OK)
        status = store_put_instance(recording->store, instance, error);
    text_free(&packed);
    return status;
}

static cb_status put_run(const Recording *recording, const Competitor *competitor,
                         const Measurement *measurement, cb_error *error) {
    Pool pool = {0};
    RunRecord run;
    cb_result result = measurement->first;
    if (measurement->kind == VALUE_SAMPLED && result.detail_count < CB_MAX_DETAILS)
        result.details[result.detail_count++] =
            (cb_detail){"mean_objective", NULL, measurement->value};
    run_record_init(&run, competitor->algorithm, &competitor->params, &result,
                    recording->worst->graph->n, &pool);
    cb_status status = pool.failed ? out_of_memory(error) : CB_OK;
    if (status == CB_OK) {
        run.instance = recording->instance.id;
        run.launch = recording->launch;
        run.command = competitor->command;
        run.kind = run.command ? "external" : run.kind;
        run.claims = measurement->claims;
        run.key = (int64_t)hash_text(hash_text(0, run.command ? run.command : run.algorithm),
                                     run.settings);
        run.instance_set = "hunt";
        run.seed = FIRST_SEED;
        status = store_put_run(recording->store, &run, error);
    }
    pool_free(&pool);
    return status;
}

static cb_status put_worst_case(Recording *recording, const char *name, cb_error *error) {
    const WorstCase *worst = recording->worst;
    Competitor ilp = target_ilp(worst->target);
    Text spec = {0};
    text_printf(&spec, "# %s\n", worst->command);
    LaunchRecord launch = {.experiment = "hunt", .spec = text_string(&spec)};
    cb_status status = store_put_launch(recording->store, &launch, &recording->launch, error);
    text_free(&spec);
    if (status == CB_OK)
        status = put_instance(recording, name, error);
    if (status == CB_OK)
        status = put_run(recording, &worst->target->subject, &worst->subject, error);
    if (status == CB_OK && worst->target->rival.algorithm)
        status = put_run(recording, &worst->target->rival, &worst->rival, error);
    if (status == CB_OK)
        status = put_run(recording, &ilp, &worst->optimum, error);
    return status == CB_OK ? store_commit(recording->store, error) : status;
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
