/* [algorithm.NAME] */
#include <math.h>
#include <string.h>

#include "core/mkcs/oracle.h"
#include "experiments/spec/sections.h"

static const cb_param USE = {"use", CB_TEXT};
static const cb_param COMMAND = {"command", CB_TEXT};
static const cb_param FILES = {"files", CB_TEXT};
static const cb_param INSTANCES = {"instances", CB_TEXT};
static const cb_param REPEATS = INT_PARAM("repeats", "1", 1, MAX_GRID_RUNS, NULL);
static const cb_param MAX_N = INT_PARAM("max_n", NULL, 0, INFINITY, NULL);
static const cb_param THREADS = INT_PARAM("threads", "1", 1, MAX_THREADS, NULL);
static const cb_param PROBLEM = CHOICE_PARAM("problem", NULL, WORDS("msc", "mkcs"), NULL);

#define COMMON_KEYS                                                                                \
    &REPEATS, &INSTANCES, &MAX_N, &KEY_TIME_LIMIT, &KEY_MEMORY_LIMIT, &KEY_DESCRIPTION, &FILES
static const cb_param *const BUILT_IN_KEYS[] = {&USE, &THREADS, COMMON_KEYS, NULL};
static const cb_param *const EXTERNAL_KEYS[] = {&COMMAND, &PROBLEM, COMMON_KEYS, NULL};

/* A command's parameters are text, but for those that have a column of their own. */
static const cb_param *const TYPED_PARAMS[] = {
    &(const cb_param)INT_PARAM("k", NULL, 1, INT32_MAX, NULL),
    &(const cb_param)REAL_PARAM("eps", NULL, 0, INFINITY, NULL),
    &(const cb_param)REAL_PARAM("c", NULL, -INFINITY, INFINITY, NULL), NULL};

const cb_algorithm *external_algorithm(const char *label, cb_problem problem, Words names,
                                       Arena *arena) {
    cb_algorithm *algorithm = arena_alloc(arena, 1, sizeof *algorithm);
    const cb_param **table = arena_alloc(arena, (int64_t)names.count + 1, sizeof *table);
    cb_param *rows = arena_alloc(arena, (int64_t)names.count, sizeof *rows);
    for (size_t i = 0; i < names.count && i < CB_MAX_PARAMS; i++) {
        const cb_param *typed = cb_param_find(TYPED_PARAMS, names.items[i]);
        rows[i] = typed ? *typed : (cb_param){names.items[i], CB_TEXT};
        table[i] = &rows[i];
    }
    *algorithm = (cb_algorithm){.name = label, .problem = problem, .params = table};
    return algorithm;
}

/* Every key that is not the section's own is a parameter of the command. */
static cb_status define_external(Experiment *experiment, const Entry *command,
                                 AlgorithmConfig *config, cb_error *error) {
    const Section *section = config->section;
    Words names;
    TRY(list_free_keys(experiment, section, EXTERNAL_KEYS, NULL, CB_MAX_PARAMS, &names, error));
    cb_problem problem = section_find(section, "k") ? CB_MKCS : CB_MSC;
    config->algorithm = external_algorithm(config->label, problem, names, &experiment->arena);
    config->command = unquote(command->value, &experiment->arena);
    config->runs_commands = true;
    TRY(at_line(&experiment->document, command->line,
                check_command(experiment->folder, config->command, error), error));
    return check_near_misses(experiment, section, EXTERNAL_KEYS, CLOSE_MATCH, error);
}

static cb_status choose_algorithm(Experiment *experiment, AlgorithmConfig *config,
                                  cb_error *error) {
    const Section *section = config->section;
    const Entry *use = section_find(section, USE.name);
    const Entry *command = section_find(section, COMMAND.name);
    if (use && command)
        return REFUSE(experiment, section->line, error, "give only one of use and command");
    if (command)
        return define_external(experiment, command, config, error);
    config->algorithm =
        cb_algorithm_find(use ? unquote(use->value, &experiment->arena) : section->name, error);
    if (config->algorithm)
        return CB_OK;
    if (!use) {
        error_prefix(error, "this section has neither use nor command, and its name is an ");
        TRY(check_near_misses(experiment, section, PARAMS(&USE, &COMMAND), LOOSE_MATCH, error));
    }
    at_line(&experiment->document, use ? use->line : section->line, CB_ERR_INPUT, error);
    return CB_ERR_INPUT;
}

/* The commands among the values of `oracle`. */
static cb_status check_oracles(Experiment *experiment, AlgorithmConfig *config, cb_error *error) {
    const Entry *entry = config->command ? NULL : section_find(config->section, PARAM_ORACLE.name);
    Words values = entry_items(entry, &experiment->arena);
    cb_params params = config->grid.base;
    for (size_t i = 0; entry && i < values.count; i++) {
        TRY(cb_params_set(&params, PARAM_ORACLE.name, values.items[i], error));
        const char *command = oracle_supplied_as(&params);
        config->runs_commands |= command != NULL;
        if (command)
            TRY(at_line(&experiment->document, entry->line,
                        check_command(experiment->folder, command, error), error));
    }
    return CB_OK;
}

static cb_status read_own_keys(Experiment *experiment, const cb_params *own,
                               AlgorithmConfig *config, cb_error *error) {
    const Section *section = config->section;
    const Entry *problem = section_find(section, PROBLEM.name),
                *files = section_find(section, FILES.name);
    if (problem && cb_params_int(own, PROBLEM.name) != config->algorithm->problem)
        return REFUSE(experiment, problem->line, error,
                      "the problem mkcs needs the key k, and msc takes none");
    if (files && !config->runs_commands)
        return REFUSE(
            experiment, files->line, error,
            "here files would name those of a command; graphs go in an [instances.NAME] section");
    config->files = files ? files->value : NULL;
    config->description = cb_params_text(own, KEY_DESCRIPTION.name);
    config->repeats = cb_params_int(own, REPEATS.name);
    config->max_n = cb_params_has(own, MAX_N.name) ? cb_params_int(own, MAX_N.name) : INT64_MAX;
    config->threads = config->command ? 1 : (int)cb_params_int(own, THREADS.name);
    read_memory_limit(own, &config->memory_limit_kb);
    TRY(read_time_limits(experiment, section, &config->time_limits, error));
    if (config->grid.size * config->time_limits.count > MAX_GRID_RUNS)
        return REFUSE(experiment, section->line, error, "the grid is past the limit of %d runs",
                      MAX_GRID_RUNS);
    return choose_sets(experiment, section_find(section, INSTANCES.name), &config->takes_set,
                       error);
}

cb_status add_algorithm_config(Experiment *experiment, const Section *section, cb_error *error) {
    AlgorithmConfig config = {.label = *section->name ? section->name : "algorithm",
                              .section = section,
                              .time_limits = experiment->time_limits,
                              .memory_limit_kb = experiment->memory_limit_kb};
    TRY(choose_algorithm(experiment, &config, error));
    cb_params own;
    cb_params_init(&own, config.command ? EXTERNAL_KEYS : BUILT_IN_KEYS);
    grid_init(&config.grid, config.algorithm->params);
    TRY(read_entries(experiment, section, &own, &config.grid, error));
    TRY(check_oracles(experiment, &config, error));
    TRY(read_own_keys(experiment, &own, &config, error));
    config.point_hashes =
        arena_alloc(&experiment->arena, config.grid.size, sizeof *config.point_hashes);
    APPEND(&experiment->arena, experiment->configs, experiment->config_count, config);
    return CB_OK;
}
