#include "experiments/workers/versions.h"

#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "core/util/random.h"
#include "experiments/workers/named_files.h"
#include "results/store/sweep_queries.h"

enum {
    BLOCK_BYTES = 1 << 14, /* hashed at a time; stored fingerprints depend on it */
    DROPPED_BITS = 16      /* leaves twelve hexadecimal digits, which fit a table */
};

typedef struct SeenFile {
    uint64_t stamp; /* of its size, time and inode; 0 if it is no regular file */
    uint64_t hash;
    bool executable; /* by its first bytes, as some file systems mark every file so */
} SeenFile;

static SeenFile look_at(const char *path) {
    struct stat found;
    if (stat(path, &found) != 0 || !S_ISREG(found.st_mode))
        return (SeenFile){0};
    uint64_t stamp = hash_number(found.st_ino, (uint64_t)found.st_size);
    stamp = hash_number(stamp, (uint64_t)found.st_ctim.tv_sec);
    stamp = hash_number(stamp, (uint64_t)found.st_ctim.tv_nsec);
    return (SeenFile){.stamp = stamp | 1};
}

static void read_contents(const char *path, SeenFile *seen) {
    FILE *file = fopen(path, "rb");
    if (!file)
        return;
    char block[BLOCK_BYTES];
    bool first = true;
    for (size_t count = BLOCK_BYTES; count == BLOCK_BYTES; first = false) {
        count = fread(block, 1, sizeof block, file);
        if (first && count >= 4)
            seen->executable = memcmp(block, "#!", 2) == 0 || memcmp(block, "\177ELF", 4) == 0;
        seen->hash = hash_number(seen->hash, (uint64_t)packed_hash(block, count));
    }
    fclose(file);
}

static bool is_code(const NamedFile *file, const SeenFile *seen) {
    return file->role != ROLE_DATA || seen->executable;
}

/* Brings the file's entry up to date; NULL if memory ran out. */
static const SeenFile *refresh(Fingerprints *all, const NamedFile *file) {
    int32_t known = all->paths.count;
    if (!array_reserve(&all->seen, &all->capacity, (size_t)known + 1, sizeof *all->seen))
        return NULL;
    int32_t id = interner_add(&all->paths, file->path);
    if (id < 0)
        return NULL;
    SeenFile *seen = &all->seen[id], now = look_at(file->path);
    if (id < known && now.stamp == seen->stamp)
        return seen;
    if (id < known && now.stamp == 0 && is_code(file, seen))
        return seen; /* a build or an editor is replacing it */
    if (id < known && (seen->stamp == 0 || !is_code(file, seen))) {
        *seen = (SeenFile){0};
        return interner_add(&all->written, file->name) < 0 ? NULL : seen;
    }
    if (now.stamp != 0)
        read_contents(file->path, &now);
    *seen = now;
    return seen;
}

static bool is_repeated(const NamedFile *files, const NamedFile *file) {
    while (strcmp(files->name, file->name) != 0)
        files = files->next;
    return files != file;
}

cb_status fingerprint_job(Fingerprints *all, const Job *job, Fingerprint *fingerprint, Text *names,
                          cb_error *error) {
    *fingerprint = (Fingerprint){{cb_algorithm_revision(job->algorithm, &job->params)}};
    if (!job_command(job))
        return CB_OK;
    Pool pool = {0};
    uint64_t hash = hash_text(0, job_command(job));
    if (!job->command) /* so that one number tells the versions of the algorithm and its oracle
                          apart */
        hash = hash_number(hash, (uint64_t)fingerprint->version.revision);
    const NamedFile *files = named_files(job, &pool);
    for (const NamedFile *file = files; file && !pool.failed; file = file->next) {
        if (interner_find(&all->written, file->name) >= 0 || is_repeated(files, file))
            continue;
        const SeenFile *seen = refresh(all, file);
        pool.failed = !seen;
        if (!seen || seen->stamp == 0)
            continue;
        hash = hash_number(hash, seen->hash);
        if (is_code(file, seen))
            fingerprint->code = hash_number(fingerprint->code, seen->hash);
        if (names)
            text_printf(names, "%s%s", names->length > 0 ? ", " : "", file->name);
    }
    fingerprint->version.fingerprint = (int64_t)(hash >> DROPPED_BITS | 1);
    cb_status status = pool.failed ? out_of_memory(error) : CB_OK;
    pool_free(&pool);
    return status;
}

cb_status fingerprints_load(Fingerprints *all, Store *store, const char *experiment,
                            cb_error *error) {
    cb_status status = CB_OK;
    Query rows = store_list_written_files(store, experiment);
    while (status == CB_OK && query_next(&rows))
        if (interner_add(&all->written, query_text(&rows, 0)) < 0)
            status = out_of_memory(error);
    return query_close_after(&rows, status, error);
}

cb_status fingerprints_save(const Fingerprints *all, Store *store, const char *experiment,
                            cb_error *error) {
    cb_status status = CB_OK;
    for (int32_t id = 0; status == CB_OK && id < all->written.count; id++)
        status = store_put_written_file(store, experiment, interner_at(&all->written, id), error);
    return status;
}

void fingerprints_free(Fingerprints *all) {
    interner_free(&all->paths);
    interner_free(&all->written);
    free(all->seen);
    *all = (Fingerprints){0};
}
