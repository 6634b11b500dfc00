#include "experiments/hunt/target.h"

#include "core/mkcs/oracle.h"
#include "core/solve/algorithms.h"
#include "core/util/clock.h"
#include "core/util/random.h"
#include "experiments/workers/command.h"

/* The most seeds behind one mean if each starts a process: some seconds of starting Python. */
enum { MOST_STARTS = 256 };

const char *const CLASS_NAMES[] = {"chordal", "interval", "split", NULL};

Job competitor_job(const Competitor *competitor) {
    return (Job){competitor->algorithm,
                 competitor->command,
                 ".",
                 competitor->params,
                 .limits = competitor->limits,
                 .oracle_seconds = competitor->limits.seconds,
                 .unmeasured = true};
}

cb_status competitor_start(Competitor *competitor, int threads, Pool *pool, cb_error *error) {
    SupervisorPool *own = &competitor->pool;
    own->supervisors = pool_alloc(pool, threads, sizeof *own->supervisors);
    own->busy = pool_alloc(pool, threads, sizeof *own->busy);
    cb_status status = pool->failed ? out_of_memory(error) : CB_OK;
    while (status == CB_OK && own->count < threads)
        status = supervisor_start(&own->supervisors[own->count++], error);
    return status;
}

void competitor_stop(Competitor *competitor) {
    supervisors_stop(competitor->pool.supervisors, competitor->pool.count);
}

static cb_status solve_in_pool(const SupervisorPool *pool, const Job *job, const cb_graph *graph,
                               Outcome *outcome) {
    if (pool->count == 0)
        return job_solve(job, graph, NULL, NULL, NULL, outcome);
    int i = 0;
    while (atomic_exchange(&pool->busy[i], true))
        i = (i + 1) % pool->count;
    cb_status status = job_solve(job, graph, &pool->supervisors[i], NULL, NULL, outcome);
    atomic_store(&pool->busy[i], false);
    return status;
}

/* A command has a time limit of its own, so that one that hangs is not taken for the hunt's end. */
static cb_status run_once(const Competitor *competitor, const cb_graph *graph, uint64_t seed,
                          double deadline, Outcome *outcome, cb_error *error) {
    Job job = competitor_job(competitor);
    job.seed = seed;
    if (!job.command)
        job.limits.seconds = isfinite(deadline) ? fmax(deadline - clock_now(), 1e-9) : 0;
    cb_status status = solve_in_pool(&competitor->pool, &job, graph, outcome);
    const char *name = job.command ? job.algorithm->name : "";
    if (job.command && status == CB_ERR_MEMORY)
        status = CB_ERR_SOLVER; /* its fault, and not the hunt's, so the graph is kept */
    if (status != CB_OK)
        return FAIL(error, status, "%s%s%s", name, *name ? ": " : "", outcome->error.message);
    if (outcome->result.outcome == CB_TIMEOUT && !job.command)
        return out_of_time(error);
    if (outcome->result.outcome == CB_TIMEOUT)
        return FAIL(error, CB_ERR_SOLVER, "%s passed the --run-time-limit of %g s", name,
                    job.limits.seconds);
    if (job.command && !outcome->result.colors)
        return FAIL(error, CB_ERR_CHECK, "%s gave no solution", name);
    return CB_OK;
}

static bool command_uses_seed(const Competitor *competitor, const Outcome *outcome) {
    const char *command =
        competitor->command ? competitor->command : oracle_supplied_as(&competitor->params);
    return command && (outcome->uses_seed || names_placeholder(command, "seed"));
}

/* Welford's running mean and variance. */
static cb_status sample(const Competitor *competitor, const cb_graph *graph, Sampling sampling,
                        double deadline, Measurement *measurement, cb_error *error) {
    double mean = 0, squares = 0;
    for (int32_t run = 1; run <= sampling.count; run++) {
        Outcome outcome;
        cb_status status = run_once(competitor, graph, hash_number(sampling.seed, (uint64_t)run),
                                    deadline, &outcome, error);
        double objective = (double)outcome.result.objective, deviation = objective - mean;
        cb_result_free(&outcome.result);
        if (status == CB_OK && competitor->command && deadline_passed(deadline))
            status = out_of_time(error);
        if (status != CB_OK)
            return status;
        mean += deviation / run;
        squares += deviation * (objective - mean);
        measurement->runs++;
    }
    measurement->kind = VALUE_SAMPLED;
    measurement->value = mean;
    measurement->standard_error = sqrt(squares / (sampling.count - 1) / sampling.count);
    return CB_OK;
}

cb_status measure(const Competitor *competitor, const cb_graph *graph, Sampling sampling,
                  double deadline, Measurement *measurement, cb_error *error) {
    *measurement = (Measurement){.runs = 1};
    const cb_result *first = &measurement->first;
    Outcome outcome;
    cb_status status = run_once(competitor, graph, FIRST_SEED, deadline, &outcome, error);
    measurement->first = outcome.result;
    measurement->claims = outcome.result.claims;
    if (status != CB_OK)
        return status;
    measurement->value =
        competitor->algorithm->kind == CB_RELAXATION ? first->lp_value : (double)first->objective;
    bool random_command = command_uses_seed(competitor, &outcome);
    if (!random_command && !first->in_expectation &&
        !algorithm_uses_seed(competitor->algorithm, &competitor->params))
        return CB_OK;
    if (competitor->pool.count > 0 && !outcome.lasting && sampling.count > MOST_STARTS)
        sampling.count = MOST_STARTS;
    const cb_detail *expected = cb_result_detail(first, "expected_objective");
    if (!expected || random_command)
        return sample(competitor, graph, sampling, deadline, measurement, error);
    measurement->kind = VALUE_EXPECTED;
    measurement->value = expected->number;
    return CB_OK;
}

Competitor target_ilp(const Target *target) {
    cb_problem problem = target->subject.algorithm->problem;
    Competitor ilp = {.algorithm = algorithm_with(problem, TRAIT_DEFAULT_EXACT)};
    cb_params_init(&ilp.params, ilp.algorithm->params);
    if (problem == CB_MKCS)
        cb_params_set_int(&ilp.params, "k", cb_params_int(&target->subject.params, "k"), NULL);
    return ilp;
}

double target_ratio(const Target *target, double subject, double other) {
    if (subject == other)
        return 1;
    return target->subject.algorithm->kind == CB_RELAXATION ? other / subject : subject / other;
}
