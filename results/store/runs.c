/* Rows of the table `runs`. */
#include <inttypes.h>
#include <string.h>

#include "core/util/pool_strings.h"
#include "results/store/records.h"

const char *const RUN_STATUS_NAMES[] = {"ok",    "optimal", "timeout", "memory",
                                        "crash", "invalid", "error",   NULL};

#define RUN_COLUMNS                                                                                \
    "id, instance, launch, key, for_reference, instance_set, label, algorithm, kind, problem,"     \
    " params, settings, command, k, eps, c, repeat, seed, time_limit, memory_limit_kb, status,"    \
    " in_expectation, objective, bound, lp_value, guarantee, seconds, wall_seconds, cpu_seconds,"  \
    " peak_kb, details, message, solution, timings, revision, fingerprint, files,"                 \
    " claimed_bound, claimed_guarantee, claimed_seconds, trusted,"                                 \
    " elapsed_seconds, clock, threads, trace"

const char *problem_name(cb_problem problem) {
    return problem == CB_MSC ? "msc" : "mkcs";
}

static RunStatus status_named(const char *name) {
    RunStatus status = RUN_OK;
    while (status < RUN_ERROR && (!name || strcmp(name, RUN_STATUS_NAMES[status]) != 0))
        status++;
    return status;
}

static RunVersion read_version(const Query *query, int column) {
    return (RunVersion){(int)query_int(query, column), query_int(query, column + 1)};
}

cb_status store_find_run(Store *store, int64_t instance, int64_t key, FoundRun *found,
                         cb_error *error) {
    Query query = query_open(store, "SELECT id, status, revision, fingerprint, ifnull(files, '') "
                                    "FROM runs WHERE instance = ? AND key = ?");
    query_bind_int(&query, instance);
    query_bind_int(&query, key);
    *found = (FoundRun){0};
    if (query_next(&query)) {
        *found = (FoundRun){query_int(&query, 0), status_named(query_text(&query, 1)),
                            read_version(&query, 2)};
        snprintf(found->files, sizeof found->files, "%s", query_text(&query, 4));
    }
    return query_close(&query, error);
}

/* The id that the run has already, else the one wished for, else the next in its range. */
static cb_status choose_id(Store *store, RunRecord *run, cb_error *error) {
    Query query = query_open(
        store, "SELECT coalesce((SELECT id FROM runs WHERE instance = ?1 AND key = ?2),"
               " (SELECT ?3 WHERE ?3 > ?4 AND NOT EXISTS (SELECT 1 FROM runs WHERE id = ?3)),"
               " (SELECT max(id) + 1 FROM runs WHERE id > ?4 AND id < ?5), ?4 + 1)");
    query_bind_int(&query, run->instance);
    query_bind_int(&query, run->key);
    query_bind_int(&query, run->id);
    query_bind_int(&query, run->for_reference ? FIRST_REFERENCE_RUN : 0);
    query_bind_int(&query, run->for_reference ? INT64_MAX : FIRST_REFERENCE_RUN);
    return query_run_int(&query, &run->id, error);
}

static void bind_setup(Query *query, const RunRecord *run) {
    query_bind_int(query, run->id);
    query_bind_int(query, run->instance);
    query_bind_int(query, run->launch);
    query_bind_int(query, run->key);
    query_bind_int(query, run->for_reference);
    query_bind_text(query, run->instance_set);
    query_bind_text(query, run->label);
    query_bind_text(query, run->algorithm);
    query_bind_text(query, run->kind);
    query_bind_text(query, problem_name(run->problem));
    query_bind_text(query, run->params);
    query_bind_text(query, run->settings);
    query_bind_text(query, run->command);
    query_bind_optional(query, run->k > 0, run->k);
    query_bind_real(query, run->eps);
    query_bind_real(query, run->c);
    query_bind_int(query, run->repeat);
    query_bind_int(query, (int64_t)run->seed);
    query_bind_real(query, run->time_limit);
    query_bind_optional(query, run->memory_limit_kb > 0, run->memory_limit_kb);
}

static void bind_outcome(Query *query, const RunRecord *run) {
    query_bind_text(query, RUN_STATUS_NAMES[run->status]);
    query_bind_int(query, run->in_expectation);
    query_bind_optional(query, run->solution, run->objective);
    query_bind_optional(query, run->has_bound, run->bound);
    query_bind_real(query, run->lp_value);
    query_bind_real(query, run->guarantee);
    query_bind_real(query, run->seconds);
    query_bind_real(query, run->wall_seconds);
    query_bind_real(query, run->cpu_seconds);
    query_bind_optional(query, run->peak_kb > 0, run->peak_kb);
    query_bind_text(query, run->details);
    query_bind_text(query, run->message);
    query_bind_text(query, run->solution);
    query_bind_int(query, run->timings);
    query_bind_int(query, run->version.revision);
    query_bind_optional(query, run->version.fingerprint != 0, run->version.fingerprint);
    query_bind_text(query, run->files);
    query_bind_optional(query, run->claims.has_bound, run->claims.bound);
    query_bind_real(query, run->claims.guarantee);
    query_bind_real(query, run->claims.seconds);
    query_bind_int(query, run->trusted);
    query_bind_real(query, run->elapsed_seconds);
    query_bind_text(query, run->wall_clock ? "wall" : "cpu");
    query_bind_optional(query, run->threads > 0, run->threads);
    query_bind_text(query, run->trace);
}

cb_status store_put_run(Store *store, RunRecord *run, cb_error *error) {
    cb_status status = choose_id(store, run, error);
    if (status != CB_OK)
        return status;
    Query query = query_open(store, "REPLACE INTO runs (" RUN_COLUMNS ") VALUES (?,?,?,?,?,?,?,?,"
                                    "?,?,?,?,?,?,?,?,"
                                    "?,?,?,?,?,?,?,?,?,?,?,?,?,?,?,?,?,?,?,?,?,?,?,?,?,?,?,?,?)");
    bind_setup(&query, run);
    bind_outcome(&query, run);
    return query_run(&query, error);
}

/* The reverse of bind_setup; returns the next column. */
static int read_setup(const Query *query, Pool *pool, RunRecord *run) {
    int column = 0;
    run->id = query_int(query, column++);
    run->instance = query_int(query, column++);
    run->launch = query_int(query, column++);
    run->key = query_int(query, column++);
    run->for_reference = query_int(query, column++);
    run->instance_set = pool_string(pool, query_text(query, column++));
    run->label = pool_string(pool, query_text(query, column++));
    run->algorithm = pool_string(pool, query_text(query, column++));
    run->kind = pool_string(pool, query_text(query, column++));
    const char *problem = query_text(query, column++);
    run->problem = problem && strcmp(problem, problem_name(CB_MSC)) == 0 ? CB_MSC : CB_MKCS;
    run->params = pool_string(pool, query_text(query, column++));
    run->settings = pool_string(pool, query_text(query, column++));
    run->command = pool_string(pool, query_text(query, column++));
    run->k = query_int(query, column++);
    run->eps = query_real(query, column++);
    run->c = query_real(query, column++);
    run->repeat = query_int(query, column++);
    run->seed = (uint64_t)query_int(query, column++);
    run->time_limit = query_real(query, column++);
    run->memory_limit_kb = query_int(query, column++);
    return column;
}

static void read_outcome(const Query *query, int column, Pool *pool, RunRecord *run) {
    run->status = status_named(query_text(query, column++));
    run->in_expectation = query_int(query, column++);
    run->objective = query_int(query, column++);
    run->has_bound = !query_is_null(query, column);
    run->bound = query_int(query, column++);
    run->lp_value = query_real(query, column++);
    run->guarantee = query_real(query, column++);
    run->seconds = query_real(query, column++);
    run->wall_seconds = query_real(query, column++);
    run->cpu_seconds = query_real(query, column++);
    run->peak_kb = query_int(query, column++);
    run->details = pool_string(pool, query_text(query, column++));
    run->message = pool_string(pool, query_text(query, column++));
    run->solution = pool_string(pool, query_text(query, column++));
    run->timings = (int)query_int(query, column++);
    run->version = read_version(query, column);
    column += 2;
    run->files = pool_string(pool, query_text(query, column++));
    run->claims.has_bound = !query_is_null(query, column);
    run->claims.bound = query_int(query, column++);
    run->claims.guarantee = query_real(query, column++);
    run->claims.seconds = query_real(query, column++);
    run->trusted = query_int(query, column++);
    run->elapsed_seconds = query_real(query, column++);
    run->wall_clock = strcmp(query_text(query, column++), "wall") == 0;
    run->threads = (int)query_int(query, column++);
    run->trace = pool_string(pool, query_text(query, column));
}

cb_status store_read_run(Store *store, int64_t id, Pool *pool, RunRecord *run, cb_error *error) {
    Query query = query_open(store, "SELECT " RUN_COLUMNS " FROM runs WHERE id = ?");
    query_bind_int(&query, id);
    bool found = query_next(&query);
    *run = (RunRecord){0};
    if (found)
        read_outcome(&query, read_setup(&query, pool, run), pool, run);
    cb_status status = query_close(&query, error);
    if (status == CB_OK && !found)
        return FAIL(error, CB_ERR_INPUT,
                    "%s has no run %" PRId64 "; the column `run` of run_results has the numbers",
                    store_path(store), id);
    return status == CB_OK && pool->failed ? out_of_memory(error) : status;
}
