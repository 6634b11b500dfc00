#include "experiments/sweep/spool.h"

#include <errno.h>
#include <glob.h>
#include <inttypes.h>
#include <string.h>
#include <unistd.h>

#include "core/system/scratch.h"
#include "core/util/params.h"
#include "core/util/random.h"
#include "experiments/workers/command.h"
#include "experiments/workers/loader.h"

/* A generator's seed is in 1..2^31 - 1, which every language and library takes. That is a prime, so
 * any stride visits them all. Stored graphs were made with these values. */
enum { SEED_COUNT = INT32_MAX, SEED_STRIDE = 1327217885 };

typedef struct {
    Experiment *experiment;
    Spool *spool;
    Loader loader;
    const Origin *reading;
    cb_warning_handler warn;
    cb_error *error;
} SpoolBuilder;

/* Seeds follow from the command with its parameters, and not from their order or from how its
 * output is read. */
static void name_draw(Experiment *experiment, Origin *origin, int64_t draw) {
    const InstanceSet *set = &experiment->sets[origin->set];
    SCOPED(arena_free) Arena arena = {0};
    cb_params params;
    Text name = {0};
    grid_point(&set->grid, origin->point, &params);
    Words words = generator_words(origin->command, &params, NULL, &arena);
    for (size_t i = 0; i < words.count; i++)
        text_printf(&name, strchr(words.items[i], ' ') ? "%s'%s'" : "%s%s", i > 0 ? " " : "",
                    words.items[i]);
    if (set->seed != experiment->seed)
        text_printf(&name, " seed=%" PRIu64, set->seed);
    text_printf(&name, " #%" PRId64, draw + 1);
    origin->name = arena_take(&experiment->arena, &name);
    uint64_t hash = hash_text(set->seed, origin->command), unordered = 0;
    for (size_t i = reading_option_count(); params.table[i]; i++)
        unordered += hash_text(hash_text(0, params.table[i]->name), params.values[i].text);
    uint64_t first = hash_number(hash, unordered) % SEED_COUNT;
    origin->seed = 1 + (first + (uint64_t)draw * SEED_STRIDE) % SEED_COUNT;
}

static void add_origins(SpoolBuilder *builder, size_t index, const char *name) {
    Arena *arena = &builder->experiment->arena;
    const InstanceSet *set = &builder->experiment->sets[index];
    int64_t draws = set->draws > 0 ? set->draws : 1;
    name = arena_string(arena, name);
    for (int64_t i = 0; i < set->grid.size * draws; i++) {
        Origin origin = {index, name, set->from_commands ? name : NULL, .point = i / draws};
        if (set->draws > 0)
            name_draw(builder->experiment, &origin, i % draws);
        APPEND(arena, builder->spool->origins, builder->spool->count, origin);
    }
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
    SCOPED(globfree) glob_t matches = {0};
    size_t hidden = 0, before = builder->spool->count;
    find_files(builder->experiment->folder, written, &matches, &hidden);
    for (size_t i = 0; i < matches.gl_pathc; i++) {
        const char *path = matches.gl_pathv[i];
        if (path[strlen(path) - 1] != '/')
            add_origins(builder, set, path + hidden);
    }
    if (builder->spool->count > before)
        return CB_OK;
    return FAIL(builder->error, CB_ERR_INPUT,
                matches.gl_pathc > 0 ? "'%.300s' names only folders in %.300s; end it with /*"
                                     : "no file matches '%.300s' (paths start from %.300s)",
                written, builder->experiment->folder);
}

static cb_status list_origins(SpoolBuilder *builder) {
    const Experiment *experiment = builder->experiment;
    for (size_t s = 0; s < experiment->set_count; s++) {
        const InstanceSet *set = &experiment->sets[s];
        for (size_t i = 0; i < set->sources.count; i++)
            if (set->from_commands)
                add_origins(builder, s, set->sources.items[i]);
            else
                TRY(at_line(&experiment->document, set->line,
                            add_matches(builder, s, set->sources.items[i]), builder->error));
    }
    return CB_OK;
}

/* Drops a file that two patterns of one set both match, and marks the ambiguous names. */
static void resolve_repeated_names(const Experiment *experiment, Spool *spool) {
    SCOPED(arena_free) Arena arena = {0};
    SCOPED(text_free) Text way = {0};
    Interner *names = arena_interner(&arena), *ways = arena_interner(&arena),
             *uses = arena_interner(&arena);
    int32_t *ways_by_name = arena_alloc(&arena, (int64_t)spool->count, sizeof *ways_by_name);
    size_t kept = 0;
    for (const Origin *origin = spool->origins; origin < spool->origins + spool->count; origin++) {
        cb_params params;
        grid_point(&experiment->sets[origin->set].grid, origin->point, &params);
        text_clear(&way);
        text_printf(&way, "%s\n", origin->name);
        params_describe(&params, PARAMS_CHANGED, &way);
        int32_t known_ways = ways->count;
        ways_by_name[interner_add(names, origin->name)] +=
            interner_add(ways, way.data) == known_ways;
        text_printf(&way, "\n%zu", origin->set);
        if (interner_add(uses, way.data) == (int32_t)kept)
            spool->origins[kept++] = *origin;
    }
    spool->count = kept;
    for (size_t i = 0; i < kept; i++)
        spool->origins[i].ambiguous =
            ways_by_name[interner_find(names, spool->origins[i].name)] > 1;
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
    Arena *arena = &builder->experiment->arena;
    builder->warn(NULL, message);
    APPEND(arena, builder->spool->warnings, builder->spool->warning_count,
           (FileWarning){builder->reading->name, arena_string(arena, message)});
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
    TRY(loader_send(&builder->loader, &request, builder->error));
    for (;;) {
        SpoolHeader header = {0};
        SCOPED(free_pointer) char *packed = NULL;
        cb_status status =
            loader_receive(&builder->loader, &packed, &header.size, &header.facts, builder->error);
        if (status == CB_ERR_MEMORY || status == CB_ERR_SOLVER)
            return append_graph(builder, origin, &(SpoolHeader){.size = sizeof(cb_error)},
                                builder->error);
        if (!packed)
            return at_line(&builder->experiment->document, set->line, status, builder->error);
        TRY(append_graph(builder, origin, &header, packed));
    }
}

static cb_status read_origins(SpoolBuilder *builder) {
    const Experiment *experiment = builder->experiment;
    Spool *spool = builder->spool;
    int file = -1;
    TRY(scratch_file(&file, builder->error));
    spool->file = fdopen(file, "w+");
    if (!spool->file)
        arena_exhausted();
    int64_t total = 0;
    for (size_t s = 0; s < experiment->set_count; s++)
        TRY(count_runs(experiment, s, experiment->sets[s].grid.size * experiment->sets[s].count,
                       &total, builder->error));
    for (Origin *origin = spool->origins; origin < spool->origins + spool->count; origin++) {
        TRY(read_origin(builder, origin));
        TRY(count_runs(experiment, origin->set, origin->count, &total, builder->error));
    }
    return fflush(spool->file) != 0 || ferror(spool->file) ? spool_failed(builder->error) : CB_OK;
}

cb_status spool_build(Experiment *experiment, cb_warning_handler warn, Spool *spool,
                      cb_error *error) {
    *spool = (Spool){0};
    SpoolBuilder builder = {.experiment = experiment, .spool = spool, .warn = warn, .error = error};
    builder.loader = (Loader){.warn = keep_warning, .context = &builder};
    TRY(list_origins(&builder));
    if (spool->count == 0)
        return CB_OK;
    resolve_repeated_names(experiment, spool);
    cb_status status = read_origins(&builder);
    server_stop(&builder.loader.server);
    return status;
}

cb_status spool_read(const Spool *spool, off_t offset, void *bytes, size_t size, cb_error *error) {
    for (size_t done = 0; done < size;) {
        ssize_t count =
            pread(fileno(spool->file), (char *)bytes + done, size - done, offset + (off_t)done);
        if (count <= 0)
            return spool_failed(error);
        done += (size_t)count;
    }
    return CB_OK;
}

void spool_free(Spool *spool) {
    if (spool->file)
        fclose(spool->file);
    *spool = (Spool){0};
}
