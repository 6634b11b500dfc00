#include "experiments/sweep/instance_spool.h"

#include <errno.h>
#include <glob.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "core/system/scratch.h"
#include "core/util/params.h"
#include "core/util/random.h"
#include "experiments/workers/command.h"
#include "experiments/workers/loader.h"

/* In place of an origin's count, until the origin is dropped. */
enum { DUPLICATE = -1 };

/* A generator's seed is in 1..2^31 - 1, which every language and library takes. That is a prime, so
 * any stride visits them all. Stored graphs were made with these values. */
enum { SEED_COUNT = INT32_MAX, SEED_STRIDE = 1327217885 };

typedef struct {
    Experiment *experiment;
    InstanceSpool *spool;
    Loader loader;
    const Origin *reading;
    cb_warning_handler warn;
    cb_error *error;
} SpoolBuilder;

/* Seeds follow from the command with its parameters, and not from their order or from how its
 * output is read. */
static void name_draw(Experiment *experiment, Origin *origin, int64_t draw) {
    cb_params params;
    Pool pool = {0};
    Text name = {0};
    grid_point(&experiment->sets[origin->set].grid, origin->point, &params);
    Words words = generator_words(origin->command, &params, NULL, &pool);
    for (size_t i = 0; i < words.count; i++)
        text_printf(&name, strchr(words.items[i], ' ') ? "%s'%s'" : "%s%s", i > 0 ? " " : "",
                    words.items[i]);
    text_printf(&name, " #%" PRId64, draw + 1);
    origin->name = pool_take(&experiment->pool, &name);
    experiment->pool.failed |= pool.failed;
    pool_free(&pool);
    uint64_t hash = hash_text(experiment->seed, origin->command), unordered = 0;
    for (size_t i = reading_option_count(); params.table[i]; i++)
        unordered += hash_text(hash_text(0, params.table[i]->name), params.values[i].text);
    uint64_t first = hash_number(hash, unordered) % SEED_COUNT;
    origin->seed = 1 + (first + (uint64_t)draw * SEED_STRIDE) % SEED_COUNT;
}

static cb_status add_origin(SpoolBuilder *builder, size_t index, const char *name) {
    InstanceSpool *spool = builder->spool;
    const InstanceSet *set = &builder->experiment->sets[index];
    int64_t draws = set->draws > 0 ? set->draws : 1, count = set->grid.size * draws;
    name = pool_string(&builder->experiment->pool, name);
    if (builder->experiment->pool.failed ||
        !array_reserve(&spool->origins, &spool->capacity, spool->count + (size_t)count,
                       sizeof(Origin)))
        return out_of_memory(builder->error);
    for (int64_t i = 0; i < count; i++) {
        Origin *origin = &spool->origins[spool->count++];
        *origin = (Origin){index, name, set->from_commands ? name : NULL, .point = i / draws};
        if (set->draws > 0)
            name_draw(builder->experiment, origin, i % draws);
    }
    return CB_OK;
}

static void append_escaped(Text *pattern, const char *literal) {
    for (; *literal; literal++)
        text_printf(pattern, strchr("*?[\\", *literal) ? "\\%c" : "%c", *literal);
}

static void append_with_slashes(Text *pattern, const char *written) {
    for (; *written; written++)
        text_append_bytes(pattern, *written == '\\' ? "/" : written, 1);
}

/* Tries the text as a literal file name, as a pattern, and as a Windows pattern. `*hidden` is the
 * length of the experiment's folder in each match. */
static void find_files(const char *folder, const char *written, glob_t *matches, size_t *hidden) {
    void (*const readings[])(Text *, const char *) = {append_escaped, text_append,
                                                      append_with_slashes};
    const char *home = getenv("HOME");
    bool at_home = home && strncmp(written, "~/", 2) == 0, relative = !at_home && written[0] != '/';
    while (strncmp(written, "./", 2) == 0)
        written += 2;
    *hidden = relative ? strlen(folder) + (strcmp(folder, "/") != 0) : 0;
    for (size_t i = 0; i < COUNT_OF(readings) && matches->gl_pathc == 0; i++) {
        Text pattern = {0};
        append_escaped(&pattern, at_home ? home : relative ? folder : "");
        text_append(&pattern, relative && folder[1] ? "/" : "");
        readings[i](&pattern, written + at_home);
        glob(text_string(&pattern), GLOB_MARK, NULL, matches);
        text_free(&pattern);
    }
}

static cb_status add_matches(SpoolBuilder *builder, size_t set, const char *written) {
    glob_t matches = {0};
    size_t hidden = 0, before = builder->spool->count;
    find_files(builder->experiment->folder, written, &matches, &hidden);
    cb_status status = CB_OK;
    for (size_t i = 0; status == CB_OK && i < matches.gl_pathc; i++) {
        const char *path = matches.gl_pathv[i];
        if (path[strlen(path) - 1] != '/')
            status = add_origin(builder, set, path + hidden);
    }
    if (status == CB_OK && builder->spool->count == before)
        status = FAIL(builder->error, CB_ERR_INPUT,
                      matches.gl_pathc > 0 ? "'%.300s' names only folders in %.300s; end it with /*"
                                           : "no file matches '%.300s' (paths start from %.300s)",
                      written, builder->experiment->folder);
    globfree(&matches);
    return status;
}

static cb_status list_origins(SpoolBuilder *builder) {
    const Experiment *experiment = builder->experiment;
    for (size_t s = 0; s < experiment->set_count; s++) {
        const InstanceSet *set = &experiment->sets[s];
        for (size_t i = 0; i < set->sources.count; i++) {
            cb_status status =
                (set->from_commands ? add_origin : add_matches)(builder, s, set->sources.items[i]);
            if (status != CB_OK)
                return at_line(&experiment->document, set->line, status, builder->error);
        }
    }
    return CB_OK;
}

static int by_name_then_place(const void *left, const void *right) {
    const Origin *a = *(Origin *const *)left, *b = *(Origin *const *)right;
    int order = strcmp(a->name, b->name);
    return order != 0 ? order : (a > b) - (a < b);
}

static uint64_t way_of_reading(const SpoolBuilder *builder, const Origin *origin) {
    cb_params params;
    Text text = {0};
    grid_point(&builder->experiment->sets[origin->set].grid, origin->point, &params);
    params_describe(&params, PARAMS_CHANGED, &text);
    uint64_t hash = hash_text(0, text_string(&text));
    text_free(&text);
    return hash;
}

/* Marks the ambiguous names, and drops a file that two patterns of one set both match. */
static cb_status resolve_repeated_names(SpoolBuilder *builder) {
    InstanceSpool *spool = builder->spool;
    Origin **sorted = array_alloc((int64_t)spool->count, sizeof *sorted);
    if (!sorted)
        return out_of_memory(builder->error);
    for (size_t i = 0; i < spool->count; i++)
        sorted[i] = &spool->origins[i];
    qsort(sorted, spool->count, sizeof *sorted, by_name_then_place);
    for (size_t i = 0; i < spool->count; i++)
        for (size_t j = i + 1; j < spool->count && strcmp(sorted[i]->name, sorted[j]->name) == 0;
             j++)
            if (way_of_reading(builder, sorted[i]) != way_of_reading(builder, sorted[j]))
                sorted[i]->ambiguous = sorted[j]->ambiguous = true;
            else if (sorted[i]->set == sorted[j]->set)
                sorted[j]->count = DUPLICATE;
    free(sorted);
    size_t kept = 0;
    for (size_t i = 0; i < spool->count; i++)
        if (spool->origins[i].count != DUPLICATE)
            spool->origins[kept++] = spool->origins[i];
    spool->count = kept;
    return CB_OK;
}

static cb_status spool_failed(cb_error *error) {
    return FAIL(error, CB_ERR_IO,
                "cannot keep the graphs in a temporary file: %s; set TMPDIR to another folder",
                strerror(errno));
}

static cb_status append_graph(SpoolBuilder *builder, Origin *origin, const SpoolHeader *header,
                              const void *bytes) {
    origin->count++;
    FILE *file = builder->spool->file;
    bool written =
        fwrite(header, sizeof *header, 1, file) == 1 && fwrite(bytes, header->size, 1, file) == 1;
    return written ? CB_OK : spool_failed(builder->error);
}

static void keep_warning(void *context, const char *message) {
    SpoolBuilder *builder = context;
    InstanceSpool *spool = builder->spool;
    Pool *pool = &builder->experiment->pool;
    builder->warn(NULL, message);
    if (array_reserve(&spool->warnings, &spool->warning_capacity, spool->warning_count + 1,
                      sizeof(FileWarning)))
        spool->warnings[spool->warning_count++] =
            (FileWarning){builder->reading->name, pool_string(pool, message)};
    else
        pool->failed = true;
}

/* Bad input stops the experiment. A graph that is too much for the machine is a failed instance. */
static cb_status read_origin(SpoolBuilder *builder, Origin *origin) {
    const InstanceSet *set = &builder->experiment->sets[origin->set];
    LoadRequest request = {.path = origin->name,
                           .command = origin->command,
                           .folder = builder->experiment->folder,
                           .is_generator = set->draws > 0,
                           .seed = origin->seed};
    builder->reading = origin;
    grid_point(&set->grid, origin->point, &request.params);
    origin->offset = ftello(builder->spool->file);
    cb_status status = loader_send(&builder->loader, &request, builder->error);
    while (status == CB_OK) {
        SpoolHeader header = {0};
        char *packed = NULL;
        status =
            loader_receive(&builder->loader, &packed, &header.size, &header.facts, builder->error);
        if (status == CB_ERR_MEMORY || status == CB_ERR_SOLVER)
            return append_graph(builder, origin, &(SpoolHeader){.size = sizeof(cb_error)},
                                builder->error);
        if (!packed)
            break;
        status = append_graph(builder, origin, &header, packed);
        free(packed);
    }
    return at_line(&builder->experiment->document, set->line, status, builder->error);
}

static cb_status read_origins(SpoolBuilder *builder) {
    const Experiment *experiment = builder->experiment;
    InstanceSpool *spool = builder->spool;
    int file = -1;
    cb_status status = scratch_file(&file, builder->error);
    if (status != CB_OK)
        return status;
    spool->file = fdopen(file, "w+");
    if (!spool->file) {
        close(file);
        return out_of_memory(builder->error);
    }
    int64_t total = 0;
    for (size_t s = 0; status == CB_OK && s < experiment->set_count; s++)
        status =
            count_runs(experiment, s, experiment->sets[s].grid.size * experiment->sets[s].count,
                       &total, builder->error);
    for (size_t i = 0; status == CB_OK && i < spool->count; i++) {
        Origin *origin = &spool->origins[i];
        status = read_origin(builder, origin);
        if (status == CB_OK)
            status = count_runs(experiment, origin->set, origin->count, &total, builder->error);
    }
    server_stop(&builder->loader.server);
    if (status == CB_OK && experiment->pool.failed)
        return out_of_memory(builder->error);
    if (status == CB_OK && (fflush(spool->file) != 0 || ferror(spool->file)))
        return spool_failed(builder->error);
    return status;
}

cb_status spool_build(Experiment *experiment, cb_warning_handler warn, InstanceSpool *spool,
                      cb_error *error) {
    *spool = (InstanceSpool){0};
    SpoolBuilder builder = {.experiment = experiment, .spool = spool, .warn = warn, .error = error};
    builder.loader = (Loader){.warn = keep_warning, .context = &builder};
    cb_status status = list_origins(&builder);
    if (status == CB_OK)
        status = resolve_repeated_names(&builder);
    return status == CB_OK && spool->count > 0 ? read_origins(&builder) : status;
}

cb_status spool_read(const InstanceSpool *spool, off_t offset, void *bytes, size_t size,
                     cb_error *error) {
    for (size_t done = 0; done < size;) {
        ssize_t count =
            pread(fileno(spool->file), (char *)bytes + done, size - done, offset + (off_t)done);
        if (count <= 0)
            return spool_failed(error);
        done += (size_t)count;
    }
    return CB_OK;
}

void spool_free(InstanceSpool *spool) {
    if (spool->file)
        fclose(spool->file);
    free(spool->origins);
    free(spool->warnings);
    *spool = (InstanceSpool){0};
}
