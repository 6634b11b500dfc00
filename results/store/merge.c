/* Rows are matched by key, and keep their ids where those are free. Shards number their rows by
 * place in the whole grid, so they merge into the very ids of an unsharded sweep.
 *
 * A launch judges, of every run of its experiment in its database, whether it counts. The column
 * `judged` holds the start of that launch, or NULL for the database's latest. Of two judgements the
 * later holds. And a sweep that was complete holds all that it asked for, so a run that was last
 * judged before it no longer counts. */
#include "results/store/merge.h"

#include <inttypes.h>
#include <string.h>
#include <unistd.h>

#include "results/store/schema.h"
#include "results/store/sweeps.h"

enum { REPORTED = 20 }; /* conflicts: about a screen of them */

#define LAUNCH_COLUMNS                                                                             \
    "key, experiment, started, spec_path, spec, folder, shard, jobs, planned, stored, version,"    \
    " git_commit, compiler, flags, libraries, cpu, host, system, cores, memory_kb, seed"

#define LATEST_LAUNCHES "(SELECT experiment, max(started) AS latest FROM launches GROUP BY 1)"

static const char DATE_JUDGEMENTS[] =
    "UPDATE runs SET judged = latest FROM launches s JOIN " LATEST_LAUNCHES " USING (experiment)"
    " WHERE s.id = launch AND judged IS NULL AND NOT for_reference";

static const char DROP_OUTDATED[] =
    "WITH shards AS (SELECT experiment, " SHARD_COUNT " AS split, max(started) AS started"
    "  FROM launches WHERE stored >= planned GROUP BY 1, 2, " SHARD_NUMBER "),"
    " complete AS (SELECT experiment, min(started) AS since FROM shards GROUP BY experiment, split"
    "  HAVING count(*) = split)"
    " UPDATE runs SET counted = 0, trusted = 0 FROM launches s JOIN complete USING (experiment)"
    " WHERE s.id = launch AND counted AND judged < since";

typedef struct {
    Store *target, *source;
    MergeRule rule;
    cb_warning_handler report;
    MergeCounts *counts;
    cb_error *error;
} Merge;

/* A run as one of the two databases has it. */
typedef struct {
    RunRecord run;
    const char *made; /* when its launch started */
    int64_t launch_key;
    const char *judged;
    bool counted;
} Copy;

static cb_status read_copy(Store *store, int64_t id, Arena *arena, Copy *copy, cb_error *error) {
    TRY(store_read_run(store, id, arena, &copy->run, error));
    Query query = QUERY(store,
                        "SELECT started, s.key, judged, counted FROM runs r"
                        " JOIN launches s ON s.id = launch WHERE r.id = ?",
                        SQL_INT(id));
    bool found = query_next(&query);
    if (found)
        *copy = (Copy){copy->run, arena_string(arena, query_text(&query, 0)), query_int(&query, 1),
                       arena_string(arena, query_text(&query, 2)), query_int(&query, 3)};
    TRY(query_close(&query, error));
    return found
               ? CB_OK
               : FAIL(error, CB_ERR_INPUT, "%s is damaged: a launch is missing", store_path(store));
}

/* An experiment has the tables, plots and other facts of its latest launch. */
static cb_status merge_facts(const Merge *merge) {
    SCOPED(query_release) Query rows = query_open(merge->source, "SELECT * FROM " LATEST_LAUNCHES);
    while (query_next(&rows)) {
        int64_t later = 0;
        Query count = query_open(
            merge->target, "SELECT count(*) FROM launches WHERE experiment = ? AND started >= ?");
        query_bind_row(&count, &rows);
        TRY(query_run_int(count, &later, merge->error));
        if (later == 0)
            TRY(store_copy_facts(merge->target, merge->source, query_text(&rows, 0), merge->error));
    }
    return query_close(&rows, merge->error);
}

static cb_status merge_launches(const Merge *merge) {
    SCOPED(query_release)
    Query rows = query_open(merge->source, "SELECT " LAUNCH_COLUMNS " FROM launches ORDER BY id");
    while (query_next(&rows)) {
        Query put =
            query_open(merge->target,
                       "INSERT INTO launches (" LAUNCH_COLUMNS ") VALUES"
                       " (?,?,?,?,?,?,?,?,?,?,?,?,?,?,?,?,?,?,?,?,?) ON CONFLICT (key) DO UPDATE"
                       " SET planned = excluded.planned, stored = excluded.stored"
                       " WHERE excluded.stored > stored");
        query_bind_row(&put, &rows);
        TRY(query_run(put, merge->error));
    }
    return query_close(&rows, merge->error);
}

static void conflict(const Merge *merge, cb_error *what) {
    error_prefix(what, "conflict with %s: ", store_path(merge->source));
    if (merge->counts->conflicts++ < REPORTED)
        merge->report(NULL, what->message);
}

/* NULL unless two finished runs disagree. */
static const char *first_difference(const RunRecord *a, const RunRecord *b) {
    if (!run_finished(a->status) || !run_finished(b->status))
        return NULL;
    if (a->objective != b->objective)
        return "objective";
    if (a->has_bound != b->has_bound || a->bound != b->bound)
        return "bound";
    if (a->status != b->status)
        return "status";
    return strcmp(a->solution ? a->solution : "", b->solution ? b->solution : "") != 0 ? "solution"
                                                                                       : NULL;
}

/* Of equal results the earlier is kept, and of equal failures the later, as a retry would. */
static bool replaces(const Copy *new, const Copy *old, MergeRule rule) {
    int age = strcmp(old->made, new->made), worth = compare_worth(&new->run, &old->run);
    if (rule == KEEP_LATER && !same_version(new->run.version, old->run.version) &&
        run_yield(&new->run) == run_yield(&old->run) && run_yield(&new->run) != YIELD_NOTHING)
        return age <= 0;
    return worth != 0 ? worth > 0 : run_finished(new->run.status) ? age > 0 : age < 0;
}

static void count_match(const Merge *merge, const RunRecord *new, const RunRecord *old,
                        const char *instance) {
    const char *difference = first_difference(new, old);
    cb_error what;
    if (!run_finished(old->status) && compare_worth(new, old) > 0) {
        merge->counts->replaced++;
    } else if (!same_version(new->version, old->version)) {
        merge->counts->other_versions++;
    } else if (!difference) {
        merge->counts->present++;
    } else {
        error_format(&what, CB_ERR_CHECK,
                     "its run %" PRId64 " (%s on %s) has another %s than run %" PRId64 " of %s",
                     new->id, new->label, instance, difference, old->id, store_path(merge->target));
        conflict(merge, &what);
    }
}

/* As in a sweep, a run takes the memory limit that it is asked for under, if it fitted. */
static cb_status put_judgement(const Merge *merge, int64_t id, const Copy *judge) {
    int64_t limit = judge->run.memory_limit_kb;
    return query_run(QUERY(merge->target,
                           "UPDATE runs SET judged = ?1, counted = ?2, trusted = ?3,"
                           " memory_limit_kb = CASE WHEN status = 'memory' OR peak_kb > ?4 THEN "
                           "memory_limit_kb ELSE ?4 END"
                           " WHERE id = ?5",
                           SQL_TEXT(judge->judged), SQL_INT(judge->counted),
                           SQL_INT(judge->run.trusted), SQL_INT_IF(limit > 0, limit), SQL_INT(id)),
                     merge->error);
}

static cb_status merge_run(const Merge *merge, Copy *new, const InstanceRecord *instance,
                           Arena *arena) {
    RunRecord *run = &new->run;
    Copy old = {0};
    int64_t id = 0;
    TRY(query_run_int(store_find_run(merge->target, instance->id, run->key), &id, merge->error));
    if (id != 0)
        TRY(read_copy(merge->target, id, arena, &old, merge->error));
    /* Any reference is a proved bound, and the cross-check finds a contradiction. */
    if (id != 0 && !run->for_reference)
        count_match(merge, run, &old.run, instance->name);
    merge->counts->added += id == 0 && !run->for_reference;
    bool taken = id == 0 || replaces(new, &old, merge->rule);
    if (taken) {
        run->instance = instance->id;
        TRY(query_run_int(
            QUERY(merge->target, "SELECT id FROM launches WHERE key = ?", SQL_INT(new->launch_key)),
            &run->launch, merge->error));
        TRY(store_put_run(merge->target, run, merge->error));
        id = run->id;
    }
    bool judged_later = !old.judged || strcmp(new->judged, old.judged) > 0;
    if (run->for_reference || !(taken || judged_later))
        return CB_OK;
    return put_judgement(merge, id, judged_later ? new : &old);
}

static cb_status merge_instance(const Merge *merge, int64_t source_id) {
    SCOPED(arena_free) Arena arena = {0};
    InstanceRecord instance;
    TRY(store_read_instance(merge->source, source_id, &arena, &instance, merge->error));
    cb_status status = store_put_instance(merge->target, &instance, merge->error);
    if (status == CB_ERR_CHECK) {
        conflict(merge, merge->error);
        return CB_OK;
    }
    TRY(status);
    SCOPED(query_release)
    Query rows =
        QUERY(merge->source,
              "SELECT r.id, ifnull(judged, (SELECT latest FROM temp.latest WHERE experiment = "
              "s.experiment))"
              " FROM runs r JOIN launches s ON s.id = launch WHERE instance = ? ORDER BY r.id",
              SQL_INT(source_id));
    while (query_next(&rows)) {
        SCOPED(arena_free) Arena texts = {0};
        Copy new;
        TRY(read_copy(merge->source, query_int(&rows, 0), &texts, &new, merge->error));
        new.judged = query_text(&rows, 1);
        TRY(merge_run(merge, &new, &instance, &texts));
    }
    return query_close(&rows, merge->error);
}

static cb_status merge_instances(const Merge *merge) {
    SCOPED(query_release)
    Query rows = query_open(merge->source, "SELECT id FROM instances ORDER BY id");
    while (query_next(&rows))
        TRY(merge_instance(merge, query_int(&rows, 0)));
    return query_close(&rows, merge->error);
}

cb_status store_begin_merges(Store *target, cb_error *error) {
    return query_run(query_open(target, DATE_JUDGEMENTS), error);
}

cb_status store_merge(Store *target, Store *source, MergeRule rule, cb_warning_handler report,
                      MergeCounts *counts, cb_error *error) {
    Merge merge = {target, source, rule, report, counts, error};
    TRY(store_begin(source, error)); /* its sweep may still be running */
    TRY(store_execute(source, "CREATE TEMP TABLE latest AS SELECT * FROM " LATEST_LAUNCHES, error));
    TRY(merge_facts(&merge));
    TRY(merge_launches(&merge));
    return merge_instances(&merge);
}

cb_status store_end_merges(Store *target, cb_error *error) {
    TRY(store_execute(target, DROP_OUTDATED, error));
    TRY(store_mark_superseded(target, error));
    return store_commit(target, error);
}

cb_status store_open_unsaved(const Store *store, StoreMode mode, Store **unsaved, cb_error *error) {
    SCOPED(text_free) Text path = {0};
    text_printf(&path, "%s-unsaved", store_path(store));
    *unsaved = NULL;
    bool wanted = mode == STORE_WRITE || access(path.data, F_OK) == 0;
    return wanted ? store_open(path.data, mode, unsaved, error) : CB_OK;
}

cb_status store_merge_unsaved(Store *store, cb_warning_handler report, cb_error *error) {
    SCOPED(store_release) Store *unsaved = NULL;
    TRY(store_open_unsaved(store, STORE_READ, &unsaved, error));
    if (!unsaved)
        return CB_OK;
    MergeCounts counts = {0};
    TRY(store_begin_merges(store, error));
    TRY(store_merge(store, unsaved, KEEP_LATER, report, &counts, error));
    TRY(store_end_merges(store, error));
    if (counts.conflicts == 0)
        unlink(store_path(unsaved));
    return CB_OK;
}
