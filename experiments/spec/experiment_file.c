#include "experiments/spec/experiment_file.h"

#include <math.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "core/system/scratch.h"
#include "core/util/build_info.h"
#include "core/util/names.h"
#include "core/util/output.h"
#include "experiments/spec/sections.h"
#include "plots/charts/plot_params.h"
#include "results/analysis/name_list.h"
#include "results/tables/requests.h"

extern const EmbeddedFile BUILTIN_SUITES[];

/* Seconds. A file that sets no limit must still come to an end if one run never does. Nor should
 * it wait as long on each hard graph for a proof that nobody asked for. */
static const double DEFAULT_TIME_LIMIT = 600, DEFAULT_REFERENCE_LIMIT = 10;

static const cb_param NAME = {"name", CB_TEXT};
static const cb_param REFERENCE = CHOICE_PARAM("reference", "auto", WORDS("none", "auto"), NULL);
static const cb_param TRUST = {"trust", CB_TEXT};
static const cb_param TUNE = {"tune", CB_TEXT};
static const cb_param *const *const EXPERIMENT_KEYS =
    PARAMS(&NAME, &KEY_SEED, &KEY_TIME_LIMIT, &KEY_MEMORY_LIMIT, &REFERENCE, &TRUST, &TUNE);

static cb_status read_settings(Experiment *experiment, const Section *section, cb_error *error) {
    if (*section->name)
        return REFUSE(experiment, section->line, error,
                      "write [experiment], and below it name = %.200s", section->name);
    cb_params own;
    cb_params_init(&own, EXPERIMENT_KEYS);
    TRY(read_entries(experiment, section, &own, NULL, error));
    if (cb_params_has(&own, NAME.name))
        experiment->name = cb_params_text(&own, NAME.name);
    if (cb_params_has(&own, KEY_SEED.name))
        experiment->seed = (uint64_t)cb_params_int(&own, KEY_SEED.name);
    if (!cb_params_int(&own, REFERENCE.name))
        experiment->reference_seconds = 0;
    read_memory_limit(&own, &experiment->memory_limit_kb);
    return read_time_limits(experiment, section, &experiment->time_limits, error);
}

static cb_status trust(Experiment *experiment, const char *label, cb_error *error) {
    Suggestion suggestion = {.wrong = label};
    for (size_t i = 0; i < experiment->config_count; i++) {
        AlgorithmConfig *config = &experiment->configs[i];
        suggestion_offer(&suggestion, config->label);
        if (strcmp(config->label, label) != 0)
            continue;
        config->trusted = true;
        if (config->runs_commands)
            return CB_OK;
        return FAIL(
            error, CB_ERR_INPUT,
            "[algorithm.%.200s] runs no command, so its bounds are proved and need no trust",
            label);
    }
    suggestion_report(&suggestion, "algorithm section", error);
    return CB_ERR_INPUT;
}

/* The keys of [experiment] that name other sections. */
static cb_status read_roles(Experiment *experiment, const Section *section, cb_error *error) {
    const Entry *trusted = section_find(section, TRUST.name),
                *tune = section_find(section, TUNE.name);
    Words labels = entry_items(trusted, &experiment->arena);
    for (size_t i = 0; i < labels.count; i++)
        TRY(at_line(&experiment->document, trusted->line, trust(experiment, labels.items[i], error),
                    error));
    if (!tune)
        return CB_OK;
    bool *tuning = NULL, all = true;
    TRY(choose_sets(experiment, tune, &tuning, error));
    for (size_t i = 0; i < experiment->set_count; i++) {
        experiment->sets[i].tuning = tuning[i];
        all &= tuning[i];
    }
    return all ? REFUSE(experiment, tune->line, error,
                        "tune names every instance section, which leaves none to report on")
               : CB_OK;
}

static cb_status check_output_keys(const cb_params *keys, cb_error *error) {
    if (keys->table == TABLE_PARAMS)
        return check_table_keys(keys, keys, error);
    TRY(check_pool(keys, &(FieldList){0}, error));
    return check_plot_params(keys, (PlotKind)cb_params_int(keys, "kind"), error);
}

static cb_status check_output(Experiment *experiment, const Section *section, cb_error *error) {
    if (!*section->name)
        return REFUSE(experiment, section->line, error,
                      "this section needs a name, as in [%s.ratios]", section->kind);
    cb_params own;
    cb_params_init(&own, output_params(section));
    TRY(read_entries(experiment, section, &own, NULL, error));
    return at_line(&experiment->document, section->line, check_output_keys(&own, error), error);
}

static cb_status check_names(Experiment *experiment, const Section *section, cb_error *error) {
    if (*section->name)
        return REFUSE(experiment, section->line, error,
                      "write [names], and below it %.200s = ITS NAME", section->name);
    NameList list = {0};
    for (const Entry *at = section->entries; at; at = at->next) {
        const char *value = unquote(at->value, &experiment->arena);
        TRY(at_line(&experiment->document, at->line,
                    name_list_add(&list, &experiment->arena, at->key, value, error), error));
    }
    return CB_OK;
}

/* In the order in which they are read, as each needs those above it. */
static const struct {
    const char *name;
    cb_status (*read)(Experiment *experiment, const Section *section, cb_error *error);
} KINDS[] = {{"experiment", read_settings},
             {"instances", add_instance_sets},
             {"algorithm", add_algorithm_config},
             {"table", check_output},
             {"plot", check_output},
             {"names", check_names}};

static cb_status check_kinds(const Document *document, cb_error *error) {
    for (const Section *section = document->sections; section; section = section->next) {
        Suggestion suggestion = {.wrong = section->kind};
        for (size_t i = 0; i < COUNT_OF(KINDS); i++)
            suggestion_offer(&suggestion, KINDS[i].name);
        if (names_match(suggestion.nearest, section->kind))
            continue;
        if (suggestion_is_near(&suggestion))
            error_format(error, CB_ERR_INPUT, "unknown section '%.200s'; did you mean [%s%s]?",
                         section->kind, suggestion.nearest,
                         strstr("experiment names", suggestion.nearest) ? "" : ".NAME");
        else
            suggestion_report(&suggestion, "section", error);
        return at_line(document, section->line, CB_ERR_INPUT, error);
    }
    return CB_OK;
}

static double reference_limit(const Experiment *experiment, const Section *settings) {
    if (settings && section_find(settings, KEY_TIME_LIMIT.name))
        return experiment->time_limits.longest;
    double longest = DEFAULT_REFERENCE_LIMIT;
    for (size_t i = 0; i < experiment->config_count; i++)
        if (section_find(experiment->configs[i].section, KEY_TIME_LIMIT.name))
            longest = fmax(longest, experiment->configs[i].time_limits.longest);
    return longest;
}

static cb_status read_sections(Experiment *experiment, cb_error *error) {
    const Document *document = &experiment->document;
    const char *file = base_name(document->name), *dot = strrchr(file, '.');
    experiment->name = arena_copy(&experiment->arena, file,
                                  dot && dot > file ? (size_t)(dot - file) : strlen(file));
    experiment->seed = 1;
    experiment->time_limits = (TimeLimits){&DEFAULT_TIME_LIMIT, 1, DEFAULT_TIME_LIMIT};
    experiment->reference_seconds = DEFAULT_REFERENCE_LIMIT;
    TRY(check_kinds(document, error));
    const Section *settings = NULL;
    for (size_t i = 0; i < COUNT_OF(KINDS); i++)
        for (const Section *at = document->sections; at; at = at->next)
            if (names_match(at->kind, KINDS[i].name)) {
                TRY(KINDS[i].read(experiment, at, error));
                settings = i == 0 ? at : settings;
            }
    if (experiment->set_count == 0 || experiment->config_count == 0)
        return FAIL(error, CB_ERR_INPUT,
                    "%s has no [%s.NAME] section; 'chordbench init' writes an example",
                    document->name, experiment->set_count == 0 ? "instances" : "algorithm");
    if (settings)
        TRY(read_roles(experiment, settings, error));
    if (experiment->reference_seconds > 0)
        experiment->reference_seconds = reference_limit(experiment, settings);
    int64_t total = 0;
    for (size_t i = 0; i < experiment->set_count; i++)
        TRY(count_runs(experiment, i, experiment->sets[i].grid.size * experiment->sets[i].count,
                       &total, error));
    return CB_OK;
}

static const EmbeddedFile *find_suite(const char *name, cb_error *error) {
    SCOPED(arena_free) Arena arena = {0};
    Suggestion suggestion = {.wrong = name};
    for (const EmbeddedFile *file = BUILTIN_SUITES; file->name; file++) {
        const char *dot = strrchr(file->name, '.');
        if (!dot || strcmp(dot, ".ini") != 0 || strchr(file->name, '/'))
            continue; /* it only goes with a suite */
        const char *stem = arena_copy(&arena, file->name, (size_t)(dot - file->name));
        if (names_match(stem, name))
            return file;
        suggestion_offer(&suggestion, stem);
    }
    suggestion_report(&suggestion, "suite", error);
    return NULL;
}

const char *suite_text(const char *name, cb_error *error) {
    const EmbeddedFile *suite = find_suite(name, error);
    return suite ? suite->text : NULL;
}

cb_status suite_write_files(const char *name, const char *folder, cb_error *error) {
    SCOPED(arena_free) Arena arena = {0};
    for (const EmbeddedFile *file = BUILTIN_SUITES; file->name; file++) {
        const char *slash = strchr(file->name, '/'),
                   *path = arena_printf(&arena, "%s/%s", folder, file->name);
        if (!slash ||
            (name &&
             !names_match(arena_copy(&arena, file->name, (size_t)(slash - file->name)), name)) ||
            access(path, F_OK) == 0)
            continue;
        TRY(make_parent_directories(path, error));
        TRY(output_write_text(path, &(Text){(char *)file->text, file->size}, error));
    }
    return CB_OK;
}

static cb_status unpack_suites(Experiment *experiment, cb_error *error) {
    TRY(scratch_folder(&experiment->suite_folder, error));
    experiment->folder = arena_string(&experiment->arena, experiment->suite_folder.data);
    return suite_write_files(NULL, experiment->folder, error);
}

static cb_status open_suite(const char *name, Experiment *experiment, cb_error *error) {
    const EmbeddedFile *suite = find_suite(name, error);
    if (!suite) {
        error_prefix(error, "there is no file %s, and ", name);
        return CB_ERR_INPUT;
    }
    TRY(unpack_suites(experiment, error));
    return document_parse(suite->text, suite->name, &experiment->arena, &experiment->document,
                          error);
}

static cb_status open_file(const char *path, Experiment *experiment, cb_error *error) {
    TRY(document_read(path, path, &experiment->arena, &experiment->document, error));
    const char *given =
        arena_printf(&experiment->arena, "%.*s.", (int)(base_name(path) - path), path);
    SCOPED(free_pointer) char *folder = realpath(given, NULL);
    experiment->folder = arena_string(&experiment->arena, folder);
    return folder ? CB_OK : FAIL(error, CB_ERR_INPUT, "cannot find the folder of %s", path);
}

cb_status experiment_open(const char *spec, Experiment *experiment, cb_error *error) {
    *experiment = (Experiment){0};
    struct stat found;
    bool is_file = strpbrk(spec, "/.") || strcmp(spec, "-") == 0 ||
                   (stat(spec, &found) == 0 && !S_ISDIR(found.st_mode));
    TRY((is_file ? open_file : open_suite)(spec, experiment, error));
    return read_sections(experiment, error);
}

cb_status experiment_restore(const LaunchRecord *launch, Experiment *experiment, cb_error *error) {
    *experiment = (Experiment){.folder = launch->folder};
    if (strcmp(launch->folder, SUITE_FOLDER) == 0)
        TRY(unpack_suites(experiment, error));
    TRY(document_parse(launch->spec, launch->spec_path, &experiment->arena, &experiment->document,
                       error));
    return read_sections(experiment, error);
}

void experiment_release_suite(Experiment *experiment) {
    if (experiment->suite_folder.length > 0)
        experiment->folder = SUITE_FOLDER;
    scratch_remove(&experiment->suite_folder);
}

void experiment_free(Experiment *experiment) {
    experiment_release_suite(experiment);
    arena_free(&experiment->arena);
    *experiment = (Experiment){0};
}
