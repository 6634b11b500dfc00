#include "experiments/sweep/artifact.h"

#include <errno.h>
#include <inttypes.h>
#include <limits.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "core/io/text/words.h"
#include "core/system/generated.h"
#include "core/system/scratch.h"
#include "core/util/output.h"
#include "core/util/params.h"
#include "experiments/spec/experiment_file.h"
#include "experiments/sweep/tally.h"
#include "results/store/overview.h"

/* A parameter may name a file, so the points of a command's grid are searched, up to so many. */
enum { SEARCHED_POINTS = 10000 };

/* What may stand before a path in a text, and what ends it. */
static const char PATH_MARKS[] = " \t\n=,:;'\"`()[]<>|";

static const char *const *const OWN_FILES =
    WORDS("README.md", "reproduce.sh", "results.db", "rerun");

static const char REPRODUCE[] =
    "#!/bin/sh\n"
    "# Repeats the sweep in rerun/, rebuilds the paper there, and compares the objectives with\n"
    "# results.db. Any arguments go to 'chordbench run', as in --jobs 4. If it is interrupted, it\n"
    "# goes on where it stopped.\n"
    "set -eu\n"
    "cd \"$(dirname \"$0\")\"\n"
    "chordbench=${CHORDBENCH:-chordbench}\n"
    "experiment=%s\n"
    "\n"
    "# Status 1 is for failed runs, which the comparison judges.\n"
    "\"$chordbench\" run \"$experiment\" --out rerun --no-report \"$@\" || test $? -eq 1\n"
    "\"$chordbench\" report rerun/results.db --paper \"${PAPER:-%s}\"\n"
    "if command -v pdflatex >/dev/null; then\n"
    "    compile() { pdflatex -interaction=batchmode paper.tex >/dev/null; }\n"
    "    (cd rerun && compile && compile && echo 'The paper is rerun/paper.pdf.') ||\n"
    "        echo 'pdflatex failed; rerun/paper.log says why.' >&2\n"
    "fi\n"
    "\"$chordbench\" status rerun/results.db --against results.db\n";

static const char README[] =
    "# %s\n"
    "\n"
    "An experiment for chordbench %s, with %" PRId64
    " runs. To repeat it, install chordbench and run\n"
    "\n"
    "    ./reproduce.sh\n"
    "\n"
    "It does every run again in `rerun/`, rebuilds the report and the paper there, and says "
    "whether the objectives\n"
    "agree with `results.db`. Its exit status is 0 if they do. Runs that reach a limit depend on "
    "the machine, and are\n"
    "counted apart. Set `CHORDBENCH` if the program is not on the `PATH`.\n"
    "\n"
    "- `%s` is the experiment. Paths in it start from its folder.\n"
    "- `results.db` holds our runs. It is an SQLite database; start from its view `run_results`, "
    "or run\n"
    "  `chordbench report results.db`.\n";

/* A folder of this machine, and the one that takes its place. */
typedef struct {
    const char *from, *to;
} Move;

typedef struct {
    Plan plan;
    Fingerprints fingerprints;
    Tally tally;
    Store *store;
    Arena arena;
    Interner *files;    /* by the names that the experiment gives them */
    Interner *commands; /* of algorithms and generators */
    Move *moves;
    int move_count, other_folders;
    const char *base; /* the experiment's folder within the artifact: "" or ending in '/' */
    Text draft;       /* the artifact's folder until it is whole */
    cb_warning_handler warn;
    cb_error *error;
} Artifact;

static void artifact_free(Artifact *artifact) {
    scratch_remove(&artifact->draft);
    store_close(artifact->store);
    plan_free(&artifact->plan);
    arena_free(&artifact->arena);
}

/* Reading the experiment */

/* A project that has moved has the experiment file here, or at or above its database. */
static const char *find_folder(Artifact *artifact, const LaunchRecord *launch) {
    Arena *arena = &artifact->arena;
    SCOPED(free_pointer) char *here = realpath(".", NULL);
    SCOPED(free_pointer) char *above = realpath(store_path(artifact->store), NULL);
    const char *name = base_name(launch->spec_path), **folders = NULL;
    int count = 0;
    if (launch->folder && strcmp(launch->folder, SUITE_FOLDER) == 0)
        return SUITE_FOLDER;
    APPEND(arena, folders, count, launch->folder);
    APPEND(arena, folders, count, arena_string(arena, here));
    for (char *slash; above && (slash = strrchr(above, '/')) > above;) {
        *slash = '\0';
        APPEND(arena, folders, count, arena_string(arena, above));
    }
    for (int i = 0; i < count; i++)
        if (folders[i] && access(arena_printf(arena, "%s/%s", folders[i], name), F_OK) == 0)
            return folders[i];
    return launch->folder ? launch->folder : "/";
}

static cb_status restore_experiment(Artifact *artifact) {
    cb_error *error = artifact->error;
    const char *database = store_path(artifact->store);
    Overview overview;
    LaunchRecord launch;
    int64_t id = 0;
    TRY(overview_read(artifact->store, &artifact->arena, &overview, error));
    if (overview.experiments && overview.experiments->next)
        return FAIL(error, CB_ERR_INPUT, "%s holds several experiments, and an artifact is of one",
                    database);
    TRY(store_latest_launch(artifact->store, NULL, &id, error));
    TRY(store_read_launch(artifact->store, id, &artifact->arena, &launch, error));
    if (!launch.spec || !launch.spec_path)
        return FAIL(error, CB_ERR_INPUT, "%s does not come from an experiment file", database);
    if (launch.folder && *launch.folder == '/')
        APPEND(&artifact->arena, artifact->moves, artifact->move_count, (Move){launch.folder, "."});
    launch.folder = find_folder(artifact, &launch);
    TRY(experiment_restore(&launch, &artifact->plan.experiment, error));
    APPEND(&artifact->arena, artifact->moves, artifact->move_count,
           (Move){artifact->plan.experiment.folder, "."});
    return plan_read_redo(&artifact->plan, NULL, error);
}

/* The files must be those that made the results. The graphs of commands are taken on trust. */
static cb_status check_results(Artifact *artifact) {
    Plan *plan = &artifact->plan;
    Experiment *experiment = &plan->experiment;
    size_t *sources =
        arena_alloc(&artifact->arena, (int64_t)experiment->set_count, sizeof *sources);
    for (size_t i = 0; i < experiment->set_count; i++) {
        InstanceSet *set = &experiment->sets[i];
        sources[i] = set->sources.count;
        set->sources.count = set->from_commands ? 0 : sources[i];
    }
    TRY(spool_build(experiment, artifact->warn, &plan->spool, artifact->error));
    TRY(tally_plan(plan, artifact->store, &artifact->tally, artifact->error));
    for (size_t i = 0; i < experiment->set_count; i++) {
        experiment->sets[i].sources.count = sources[i];
        if (experiment->sets[i].from_commands)
            store_roll_back(artifact->store);
    }
    if (artifact->tally.runs.needed > 0)
        return FAIL(artifact->error, CB_ERR_INPUT,
                    "%s lacks %" PRId64 " of the experiment's runs, as the sweep is unfinished or "
                    "a graph has changed; run it again first",
                    store_path(artifact->store), artifact->tally.runs.needed);
    for (size_t i = 0; i < experiment->config_count; i++)
        if (artifact->tally.by_config[i].stale.count > 0)
            return FAIL(artifact->error, CB_ERR_INPUT,
                        "stored runs of [algorithm.%.200s] came from another version than the "
                        "artifact would run; run the experiment with --redo %.200s first",
                        experiment->configs[i].label, experiment->configs[i].label);
    return CB_OK;
}

/* Finding its files */

static bool is_absolute(const char *path) {
    return *path == '/' || strncmp(path, "~/", 2) == 0;
}

static const Move *find_move(const Artifact *artifact, const char *text) {
    const Move *longest = NULL;
    for (const Move *move = artifact->moves; move < artifact->moves + artifact->move_count;
         move++) {
        size_t length = strlen(move->from);
        if (strncmp(text, move->from, length) == 0 &&
            (text[length] == '/' || strchr(PATH_MARKS, text[length])) &&
            (!longest || length > strlen(longest->from)))
            longest = move;
    }
    return longest;
}

/* The folder of an absolute path, up to any wildcard, becomes one of the artifact. */
static void move_folder(Artifact *artifact, const char *path) {
    Arena *arena = &artifact->arena;
    if (!is_absolute(path) || find_move(artifact, path))
        return;
    char *folder = arena_copy(arena, path, strcspn(path, "*?["));
    *strrchr(folder, '/') = '\0';
    const char *expanded = *folder == '~' ? experiment_path(&artifact->plan.experiment,
                                                            arena_printf(arena, "%s/", folder))
                                          : NULL;
    const Move *known = expanded ? find_move(artifact, expanded) : NULL;
    const char *to = known ? arena_printf(arena, "%s%s", known->to, expanded + strlen(known->from))
                           : arena_printf(arena, "files-%d/", ++artifact->other_folders);
    to = arena_copy(arena, to, strlen(to) - 1);
    APPEND(arena, artifact->moves, artifact->move_count, (Move){folder, to});
    if (expanded)
        APPEND(arena, artifact->moves, artifact->move_count,
               (Move){arena_copy(arena, expanded, strlen(expanded) - 1), to});
}

/* A name that is no file here is that of a program on the PATH. */
static void add_file(Artifact *artifact, const char *name) {
    if (!name || access(experiment_path(&artifact->plan.experiment, name), F_OK) != 0 ||
        starts_with(name, "/usr/"))
        return;
    move_folder(artifact, name);
    interner_add(artifact->files, name);
}

static void add_files_of_job(Artifact *artifact, const Job *job) {
    if (!job_command(job))
        return;
    interner_add(artifact->commands, job_command(job));
    const char *name =
        arena_printf(&artifact->arena, "%s, ", fingerprint_job(&artifact->fingerprints, job).files);
    for (const char *end; (end = strstr(name, ", ")) && end > name; name = end + 2)
        add_file(artifact, arena_copy(&artifact->arena, name, (size_t)(end - name)));
}

/* They are those of a job with the generator's own parameters. */
static void add_files_of_generator(Artifact *artifact, const char *command,
                                   const cb_params *params) {
    size_t first = reading_option_count();
    const cb_algorithm generator = {.params = params->table + first};
    Job job = {&generator, command, artifact->plan.experiment.folder, {generator.params}};
    memcpy(job.params.values, params->values + first,
           (CB_MAX_PARAMS - first) * sizeof *params->values);
    add_files_of_job(artifact, &job);
}

static void add_files_of_set(Artifact *artifact, const InstanceSet *set) {
    for (size_t i = 0; !set->from_commands && i < set->sources.count; i++)
        move_folder(artifact, set->sources.items[i]);
    add_file(artifact, set->known);
    for (int64_t point = 0; !set->family && point < set->grid.size && point < SEARCHED_POINTS;
         point++) {
        cb_params params;
        grid_point(&set->grid, point, &params);
        add_file(artifact, cb_params_text(&params, "weights_file"));
        for (size_t i = 0; set->from_commands && i < set->sources.count; i++)
            add_files_of_generator(artifact, set->sources.items[i], &params);
    }
}

static void find_files(Artifact *artifact) {
    const Experiment *experiment = &artifact->plan.experiment;
    for (size_t i = 0; i < experiment->set_count; i++)
        add_files_of_set(artifact, &experiment->sets[i]);
    for (size_t i = 0; i < artifact->plan.spool.count; i++) {
        move_folder(artifact, artifact->plan.spool.origins[i].name);
        interner_add(artifact->files, artifact->plan.spool.origins[i].name);
    }
    for (size_t i = 0; i < experiment->config_count; i++) {
        const AlgorithmConfig *config = &experiment->configs[i];
        Words declared =
            entry_items(config->files ? &(Entry){.value = config->files} : NULL, &artifact->arena);
        for (size_t j = 0; j < declared.count; j++)
            move_folder(artifact, declared.items[j]);
        for (int64_t point = 0;
             config->runs_commands && point < config->grid.size && point < SEARCHED_POINTS;
             point++) {
            Job job = config_job(experiment, config, point);
            add_files_of_job(artifact, &job);
        }
    }
}

/* Whether the word is a path of this machine's own, unlike /usr/bin/env or the /^c/d of sed. */
static bool is_local_path(const char *word) {
    char top[NAME_MAX];
    snprintf(top, sizeof top, "/%.*s", (int)strcspn(word + 1, "/ \n"), word + 1);
    return top[1] && !word_in(top, "/usr /bin /dev /. /..") && access(top, F_OK) == 0;
}

/* Such as an interpreter, which the artifact does not carry. */
static bool is_foreign_program(const Artifact *artifact, const char *word, size_t length) {
    SCOPED(text_free) Text path = {0};
    struct stat facts;
    text_append_bytes(&path, word, length);
    return stat(path.data, &facts) == 0 && S_ISREG(facts.st_mode) && strstr(path.data, "/bin/") &&
           interner_find(artifact->files, path.data) < 0;
}

/* Appends the word, and returns its length. A path in a folder that has moved follows it. Of any
 * other only the last part is left, which for a program is its name on the PATH. */
static size_t rewrite_word(const Artifact *artifact, const char *word, Text *out) {
    const Move *move = is_absolute(word) ? find_move(artifact, word) : NULL;
    const char *home = getenv("HOME");
    size_t kept = move ? strlen(move->from) : 0, length = kept + strcspn(word + kept, PATH_MARKS);
    if (move && !is_foreign_program(artifact, word, length)) {
        text_append(out, move->to);
    } else if (home && length > 1 && strlen(home) == length && strncmp(word, home, length) == 0) {
        text_append(out, "~");
        kept = length;
    } else if (*word == '/' && is_local_path(word)) {
        for (kept = length; word[kept - 1] != '/';)
            kept--;
    }
    text_append_bytes(out, word + kept, length - kept);
    return length;
}

static void rewrite_paths(const void *artifact, const char *text, Text *out) {
    while (*text) {
        text += rewrite_word(artifact, text, out);
        size_t marks = strspn(text, PATH_MARKS);
        text_append_bytes(out, text, marks);
        text += marks;
    }
}

static const char *rewritten(Artifact *artifact, const char *text) {
    Text result = {0};
    rewrite_paths(artifact, text, &result);
    return arena_take(&artifact->arena, &result);
}

/* How many folders above its start a relative path goes. */
static int height_of(const char *path) {
    int depth = 0, height = 0;
    for (const char *slash; (slash = strchr(path, '/')); path = slash + 1) {
        depth += strncmp(path, "../", 3) == 0 ? -1 : slash > path && strncmp(path, "./", 2) != 0;
        height = -depth > height ? -depth : height;
    }
    return height;
}

/* The experiment lies as deep as its paths go up, and out of the way of the artifact's own files.
 */
static void choose_base(Artifact *artifact) {
    int depth = 0;
    for (int32_t i = 0; i < artifact->files->count; i++) {
        const char *name = rewritten(artifact, interner_at(artifact->files, i));
        int height = height_of(name);
        for (const char *const *own = OWN_FILES; *own; own++)
            height += strstr(name, *own) != NULL;
        depth = height > depth ? height : depth;
    }
    for (artifact->base = ""; depth > 0; depth--)
        artifact->base = arena_printf(&artifact->arena, "%sexperiment/", artifact->base);
}

/* Writing */

static const char *draft_path(Artifact *artifact, const char *name) {
    return arena_printf(&artifact->arena, "%s/%s", artifact->draft.data, name);
}

static cb_status write_text(Artifact *artifact, const char *name, const char *text) {
    const char *path = draft_path(artifact, name);
    TRY(make_parent_directories(path, artifact->error));
    return output_write_text(path, &(Text){(char *)text, strlen(text)}, artifact->error);
}

/* Copies the lines, and tells whether one of them names a folder of this machine. */
static bool copy_lines(const Artifact *artifact, FILE *in, FILE *out) {
    SCOPED(free_pointer) char *line = NULL;
    const char *home = getenv("HOME"), *folder = artifact->plan.experiment.folder;
    size_t size = 0;
    bool tells = false;
    for (ssize_t length; (length = getline(&line, &size, in)) > 0;) {
        fwrite(line, 1, (size_t)length, out);
        for (const char *at = line; !tells && at < line + length; at += strlen(at) + 1)
            tells =
                (folder[1] && strstr(at, folder)) || (home && strlen(home) > 1 && strstr(at, home));
    }
    return tells;
}

static cb_status copy_file(Artifact *artifact, const char *name) {
    Arena *arena = &artifact->arena;
    const char *source = experiment_path(&artifact->plan.experiment, name);
    const char *path = draft_path(
        artifact, arena_printf(arena, "%s%s", artifact->base, rewritten(artifact, name)));
    TRY(make_parent_directories(path, artifact->error));
    if (access(path, F_OK) == 0)
        return CB_OK; /* under another spelling */
    Output output;
    TRY(output_open(&output, path, artifact->error));
    FILE *in = fopen(source, "rb");
    struct stat facts = {0};
    if (in && fstat(fileno(in), &facts) == 0 && copy_lines(artifact, in, output.file))
        artifact->warn(
            NULL,
            arena_printf(arena, "%s is copied as it is, and names a folder of this machine", name));
    cb_status status = in && !ferror(in) ? CB_OK
                                         : FAIL(artifact->error, CB_ERR_IO, "cannot read %s: %s",
                                                source, strerror(errno));
    if (in)
        fclose(in);
    TRY(output_close(&output, status, artifact->error));
    chmod(path, facts.st_mode & S_IXUSR ? 0755 : 0644);
    return CB_OK;
}

static const char *shell_quoted(const char *word, Arena *arena) {
    Text quoted = {0};
    text_append(&quoted, "'./");
    for (; *word; word++)
        text_printf(&quoted, *word == '\'' ? "'\\''" : "%c", *word);
    text_append(&quoted, "'");
    return arena_take(arena, &quoted);
}

/* That of the paper beside the database, if there is one. */
static const char *paper_style(Artifact *artifact) {
    Arena *arena = &artifact->arena;
    const char *database = store_path(artifact->store);
    const char *path =
        arena_printf(arena, "%.*spaper/.style", (int)(base_name(database) - database), database);
    const char *text = file_content(arena, path).bytes;
    size_t length = text ? strspn(text, "abcdefghijklmnopqrstuvwxyz") : 0;
    return length > 0 ? arena_copy(arena, text, length) : "article";
}

static cb_status write_guide(Artifact *artifact, const char *spec) {
    Arena *arena = &artifact->arena;
    Overview overview;
    int64_t runs = 0;
    TRY(overview_read(artifact->store, arena, &overview, artifact->error));
    for (int status = 0; status < RUN_STATUS_COUNT; status++)
        runs += overview.experiments->statuses[status];
    SCOPED(text_free) Text readme = {0};
    text_printf(&readme, README, artifact->plan.experiment.name, CB_VERSION, runs, spec);
    if (artifact->commands->count > 0)
        text_append(&readme, "\nIt starts these commands, and needs whatever they need:\n\n");
    for (int32_t i = 0; i < artifact->commands->count; i++) {
        const char *command = interner_at(artifact->commands, i),
                   *moved = rewritten(artifact, command);
        text_printf(&readme, "    %s\n", moved);
        if (strcmp(command, moved) != 0)
            artifact->warn(
                NULL, arena_printf(arena,
                                   "the command '%s' became '%s', and so gets other seeds; if it "
                                   "uses them, write it that way yourself and run it again",
                                   command, moved));
    }
    TRY(write_text(artifact, "README.md", readme.data));
    TRY(write_text(
        artifact, "reproduce.sh",
        arena_printf(arena, REPRODUCE, shell_quoted(spec, arena), paper_style(artifact))));
    chmod(draft_path(artifact, "reproduce.sh"), 0755);
    return CB_OK;
}

static cb_status write_draft(Artifact *artifact) {
    const Document *document = &artifact->plan.experiment.document;
    const char *spec =
        arena_printf(&artifact->arena, "%s%s", artifact->base, base_name(document->name));
    TRY(write_text(artifact, spec, rewritten(artifact, document->text)));
    for (int32_t i = 0; i < artifact->files->count; i++)
        TRY(copy_file(artifact, interner_at(artifact->files, i)));
    TRY(write_guide(artifact, spec));
    return store_save_anonymous(artifact->store, rewrite_paths, artifact,
                                draft_path(artifact, "results.db"), artifact->error);
}

cb_status artifact_write(const char *database, const char *folder, cb_warning_handler warn,
                         cb_error *error) {
    SCOPED(artifact_free)
    Artifact artifact = {.plan = {.shard = 1, .shards = 1}, .warn = warn, .error = error};
    artifact.plan.fingerprints = &artifact.fingerprints;
    artifact.files = arena_interner(&artifact.arena);
    artifact.commands = arena_interner(&artifact.arena);
    TRY(store_open(database, STORE_COPY, &artifact.store, error));
    TRY(restore_experiment(&artifact));
    TRY(check_results(&artifact));
    find_files(&artifact);
    choose_base(&artifact);
    TRY(make_directories(folder, error));
    SCOPED(free_pointer) char *target = realpath(folder, NULL);
    if (!target || rmdir(target) != 0)
        return FAIL(error, CB_ERR_INPUT,
                    "an artifact needs a new or empty folder, and %s is not one", folder);
    const char *draft = arena_printf(&artifact.arena, "%s.draft-%d", target, (int)getpid());
    if (mkdir(draft, 0777) != 0)
        return FAIL(error, CB_ERR_IO, "cannot create %s: %s", draft, strerror(errno));
    text_append(&artifact.draft, draft);
    TRY(write_draft(&artifact));
    if (rename(draft, target) != 0)
        return FAIL(error, CB_ERR_IO, "cannot create %s: %s", folder, strerror(errno));
    return CB_OK;
}
