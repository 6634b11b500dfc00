/* Provenance: which build ran on which machine. */
#include <sqlite3.h>
#include <string.h>
#include <sys/utsname.h>
#include <unistd.h>
#include <zlib.h>

#include "core/lp/glpk/wrappers.h"
#include "core/util/build_info.h"
#include "core/util/clock.h"
#include "core/util/pool_strings.h"
#include "core/util/random.h"
#include "results/store/records.h"

/* The first /proc/cpuinfo field of that name. */
static bool read_cpu_field(const char *name, Text *out) {
    FILE *file = fopen("/proc/cpuinfo", "r");
    char line[256];
    bool found = false;
    while (file && !found && fgets(line, sizeof line, file)) {
        const char *value = strstr(line, ": ");
        found = value && strncmp(line, name, strlen(name)) == 0;
        if (found)
            text_append_bytes(out, value + 2, strcspn(value + 2, "\n"));
    }
    if (file)
        fclose(file);
    return found;
}

static void describe_cpu(const struct utsname *system, Text *out) {
    if (read_cpu_field("model name", out))
        return;
    text_printf(out, "%s ", system->machine);
    read_cpu_field("CPU part", out); /* all that ARM offers */
}

static int64_t fresh_key(const char *host) {
    struct timespec now;
    clock_gettime(CLOCK_REALTIME, &now);
    uint64_t hash = hash_text((uint64_t)getpid(), host);
    return (int64_t)(hash_number(hash_number(hash, (uint64_t)now.tv_sec), (uint64_t)now.tv_nsec) >>
                     1);
}

cb_status store_put_launch(Store *store, const LaunchRecord *launch, int64_t *id, cb_error *error) {
    struct utsname system = {0};
    uname(&system);
    Text cpu = {0};
    describe_cpu(&system, &cpu);
    Query query = query_open(
        store, "INSERT INTO launches (key, experiment, started, spec_path, spec, folder, shard,"
               " jobs, version, git_commit, compiler, flags, libraries, cpu, host, system) VALUES"
               " (?, ?, strftime('%Y-%m-%d %H:%M:%f', 'now'), ?, ?, ?, ?, ?, ?, ?, ?, ?,"
               " printf('GLPK %s, SQLite %s, zlib %s', ?, ?, ?), ?, ?, printf('%s %s %s', ?, ?, ?))"
               " RETURNING id");
    query_bind_int(&query, fresh_key(system.nodename));
    const char *given[] = {launch->experiment, launch->spec_path, launch->spec, launch->folder,
                           launch->shard};
    for (size_t i = 0; i < COUNT_OF(given); i++)
        query_bind_text(&query, given[i]);
    query_bind_optional(&query, launch->jobs > 0, launch->jobs);
    const char *found[] = {CB_VERSION,      build_commit,         build_compiler, build_flags,
                           glpk_version(),  sqlite3_libversion(), zlibVersion(),  text_string(&cpu),
                           system.nodename, system.sysname,       system.release, system.machine};
    for (size_t i = 0; i < COUNT_OF(found); i++)
        query_bind_text(&query, found[i]);
    text_free(&cpu);
    return query_run_int(&query, id, error);
}

cb_status store_read_launch(Store *store, int64_t id, Pool *pool, LaunchRecord *launch,
                            const char **commit, cb_error *error) {
    *launch = (LaunchRecord){0};
    *commit = "unknown";
    Query query = query_open(store, "SELECT experiment, spec_path, spec, folder, shard, git_commit,"
                                    " jobs FROM launches WHERE id = ?");
    query_bind_int(&query, id);
    if (query_next(&query)) {
        const char **texts[] = {&launch->experiment, &launch->spec_path, &launch->spec,
                                &launch->folder,     &launch->shard,     commit};
        for (int i = 0; i < (int)COUNT_OF(texts); i++)
            *texts[i] = pool_string(pool, query_text(&query, i));
        launch->jobs = (int)query_int(&query, COUNT_OF(texts));
    }
    return query_close_after(&query, pool->failed ? out_of_memory(error) : CB_OK, error);
}

cb_status store_put_progress(Store *store, int64_t launch, int64_t planned, int64_t stored,
                             cb_error *error) {
    Query query = query_open(store, "UPDATE launches SET planned = ?, stored = ? WHERE id = ?");
    query_bind_int(&query, planned);
    query_bind_int(&query, stored);
    query_bind_int(&query, launch);
    return query_run(&query, error);
}
