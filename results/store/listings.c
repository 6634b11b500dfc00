#include "results/store/listings.h"

#include "results/store/schema.h"

cb_status store_count_all_runs(Store *store, int64_t *count, cb_error *error) {
    return query_run_int(query_open(store, "SELECT count(*) FROM runs"), count, error);
}

Query store_list_runs(Store *store, const char *const *columns) {
    SCOPED(text_free) Text sql = {0};
    text_append(
        &sql,
        "SELECT r.settings || CASE WHEN v.params = r.params THEN ''"
        " ELSE printf('time_limit=%.15g', r.time_limit) || char(10) END, i.settings, " GRAPH_NAME
        " || ' ' || ifnull(i.hash, '')");
    for (; *columns; columns++)
        text_printf(&sql, ", v.\"%s\"", *columns);
    text_append(&sql, " FROM run_results v JOIN runs r ON r.id = v.run"
                      " JOIN instances i ON i.id = v.instance_id WHERE v.counted ORDER BY r.id");
    return query_open(store, sql.data);
}

Query store_list_details(Store *store, const char *name) {
    return QUERY(store,
                 "SELECT id, json_extract(details, '$.' || json_quote(?1))"
                 " FROM runs WHERE instr(details, ?1) AND json_valid(details)"
                 " ORDER BY id",
                 SQL_TEXT(name));
}

Query store_list_colour_counts(Store *store) {
    return query_open(store, "SELECT id, (SELECT count(DISTINCT value) FROM json_each(solution)"
                             " WHERE value > 0) FROM runs WHERE counted AND json_valid(solution)"
                             " ORDER BY id");
}

Query store_list_best_found(Store *store) {
    return query_open(store, "SELECT r.id, 1.0 * b.objective / i.scale FROM runs r"
                             " JOIN instances i ON i.id = r.instance JOIN best_known b"
                             " ON b.instance = r.instance AND b.problem = r.problem AND b.k IS r.k"
                             " WHERE r.counted ORDER BY r.id");
}

Query store_list_outputs(Store *store, const char *kind) {
    return QUERY(store,
                 "SELECT name, key, value, experiment || char(10) || name"
                 " FROM outputs WHERE kind = ?"
                 " ORDER BY experiment, position, name, rowid",
                 SQL_TEXT(kind));
}

Query store_list_sections(Store *store, const char *kind) {
    return QUERY(
        store,
        "SELECT name, description, tuning FROM sections WHERE kind = ? ORDER BY experiment, rowid",
        SQL_TEXT(kind));
}

Query store_list_launches(Store *store, int limit) {
    return QUERY(store,
                 "SELECT experiment, started, shard, jobs, runs, version,"
                 " git_commit AS 'commit', compiler, flags, libraries, cpu AS CPU, host, system"
                 " FROM launches JOIN (SELECT launch, count(*) AS runs FROM runs"
                 " WHERE counted AND NOT for_reference GROUP BY launch) ON launch = id"
                 " ORDER BY started, id LIMIT ?",
                 SQL_INT(limit));
}

Query store_list_setups(Store *store) {
    return query_open(
        store, "SELECT sum(runs), max(jobs), cpu, system, version, git_commit, compiler, flags,"
               " libraries, max(cores), max(memory_kb), max(seed), max(threads) FROM launches"
               " JOIN (SELECT launch, count(*) AS runs, max(threads) AS threads FROM runs"
               " WHERE counted AND NOT for_reference GROUP BY launch) ON launch = id"
               " GROUP BY 3, 4, 5, 6, 7, 8, 9 ORDER BY 1 DESC, min(started)");
}

Query store_list_specs(Store *store, int limit) {
    return QUERY(store,
                 "SELECT spec, spec_path, max(started) FROM launches WHERE spec NOT NULL"
                 " GROUP BY spec ORDER BY 3 DESC LIMIT ?",
                 SQL_INT(limit));
}

Query store_list_file_warnings(Store *store) {
    return query_open(store, "SELECT file, message FROM file_warnings"
                             " GROUP BY file, message ORDER BY min(rowid)");
}

Query store_list_command_settings(Store *store) {
    return query_open(store, "SELECT settings FROM instances WHERE family = 'command'"
                             " UNION SELECT settings FROM runs WHERE command NOT NULL");
}
