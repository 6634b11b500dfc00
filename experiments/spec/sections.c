#include "experiments/spec/sections.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "core/util/names.h"
#include "experiments/workers/command.h"
#include "results/analysis/fields.h"

typedef struct {
    const char *name;
    double size;
} Unit;

static const Unit SECONDS[] = {{"", 1},     {"ms", 1e-3}, {"s", 1},     {"m", 60},
                               {"min", 60}, {"h", 3600},  {"d", 86400}, {NULL, 0}};
static const Unit KIBIBYTES[] = {{"", 0x1p10},  {"M", 0x1p10},  {"MB", 0x1p10},  {"MiB", 0x1p10},
                                 {"G", 0x1p20}, {"GB", 0x1p20}, {"GiB", 0x1p20}, {NULL, 0}};

/* Keeps an amount exact as a double, and far from overflow as an int64_t. */
static const double MAX_AMOUNT = 1e15;

/* A positive amount with one of the units, or NaN. */
static double read_amount(const char *text, const Unit *units) {
    char *end = NULL;
    double number = strtod(text, &end);
    for (; units->name; units++)
        if (names_match(end + strspn(end, " \t"), units->name) && number > 0 &&
            number * units->size < MAX_AMOUNT)
            return number * units->size;
    return NAN;
}

static cb_status validate_time(const char *text, cb_error *error) {
    if (isnan(read_amount(text, SECONDS)))
        return FAIL(
            error, CB_ERR_INPUT,
            "time_limit must be a positive number of seconds, or like 5min or 2h, not '%.200s'",
            text);
    return CB_OK;
}

static cb_status validate_memory(const char *text, cb_error *error) {
    if (isnan(read_amount(text, KIBIBYTES)))
        return FAIL(
            error, CB_ERR_INPUT,
            "memory_limit must be a positive number of MiB, or like 500M or 4G, not '%.200s'",
            text);
    return CB_OK;
}

const cb_param KEY_TIME_LIMIT = {"time_limit", CB_TEXT};
const cb_param KEY_MEMORY_LIMIT = {"memory_limit", CB_TEXT, .validate = validate_memory};
const cb_param KEY_SEED = INT_PARAM("seed", NULL, 0, INFINITY, NULL);
const cb_param KEY_DESCRIPTION = {"description", CB_TEXT};

cb_status read_time_limits(Experiment *experiment, const Section *section, TimeLimits *limits,
                           cb_error *error) {
    static const cb_param one = {"time_limit", CB_TEXT, .validate = validate_time};
    const Entry *entry = section_find(section, KEY_TIME_LIMIT.name);
    if (!entry)
        return CB_OK;
    Arena *arena = &experiment->arena;
    Grid grid;
    grid_init(&grid, PARAMS(&one));
    TRY(at_line(&experiment->document, entry->line,
                grid_add(&grid, &one, unquote(entry->value, arena), arena, error), error));
    double *seconds = arena_alloc(arena, grid.size, sizeof *seconds);
    Interner *seen = arena_interner(arena); /* 1min is 60 */
    *limits = (TimeLimits){seconds};
    for (int64_t i = 0; i < grid.size; i++) {
        char text[CB_NUMBER_SIZE];
        double value = read_amount(grid.axes[0].values[i].text, SECONDS);
        if (interner_add(seen, format_real(value, text)) == limits->count)
            seconds[limits->count++] = value;
        limits->longest = fmax(limits->longest, value);
    }
    return CB_OK;
}

void read_memory_limit(const cb_params *own, int64_t *kb) {
    const char *memory = cb_params_text(own, KEY_MEMORY_LIMIT.name);
    if (memory)
        *kb = (int64_t)ceil(read_amount(memory, KIBIBYTES));
}

static cb_status choose_set(const Experiment *experiment, const char *name, bool *chosen,
                            cb_error *error) {
    bool found = false;
    for (size_t i = 0; i < experiment->set_count; i++)
        if (strcmp(experiment->sets[i].name, name) == 0)
            found = chosen[i] = true;
    if (found)
        return CB_OK;
    Suggestion suggestion = {.wrong = name};
    for (size_t i = 0; i < experiment->set_count; i++)
        suggestion_offer(&suggestion, experiment->sets[i].name);
    suggestion_report(&suggestion, "instance section", error);
    return CB_ERR_INPUT;
}

cb_status choose_sets(Experiment *experiment, const Entry *entry, bool **chosen, cb_error *error) {
    *chosen = arena_alloc(&experiment->arena, (int64_t)experiment->set_count, sizeof **chosen);
    memset(*chosen, !entry, experiment->set_count);
    Words names = entry_items(entry, &experiment->arena);
    if (entry && names.count == 0)
        return REFUSE(experiment, entry->line, error, "'%s' has no value", entry->key);
    for (size_t i = 0; entry && i < names.count; i++)
        TRY(at_line(&experiment->document, entry->line,
                    choose_set(experiment, names.items[i], *chosen, error), error));
    return CB_OK;
}

static cb_status unknown_key(const Entry *entry, const cb_params *own, const Grid *grid,
                             cb_error *error) {
    const cb_param *const *tables[] = {grid ? grid->base.table : NULL, own->table};
    Suggestion suggestion = {.wrong = entry->key};
    for (size_t t = 0; t < COUNT_OF(tables); t++)
        for (size_t i = 0; tables[t] && tables[t][i]; i++)
            suggestion_offer(&suggestion, tables[t][i]->name);
    const char *question = suggestion_question(&suggestion);
    error_format(error, CB_ERR_INPUT, "unknown key '%.200s'%s This section takes %s", entry->key,
                 *question ? question : ".", suggestion.choices);
    return CB_ERR_INPUT;
}

static cb_status read_entry(const Entry *entry, cb_params *own, Grid *grid, Arena *arena,
                            cb_error *error) {
    if (cb_param_find(own->table, entry->key))
        return cb_params_set(own, entry->key, unquote(entry->value, arena), error);
    const cb_param *varied = grid ? cb_param_find(grid->base.table, entry->key) : NULL;
    return varied ? grid_add(grid, varied, entry->value, arena, error)
                  : unknown_key(entry, own, grid, error);
}

cb_status read_entries(Experiment *experiment, const Section *section, cb_params *own, Grid *grid,
                       cb_error *error) {
    for (const Entry *entry = section->entries; entry; entry = entry->next)
        TRY(at_line(&experiment->document, entry->line,
                    read_entry(entry, own, grid, &experiment->arena, error), error));
    cb_params first = *own;
    if (grid)
        grid_point(grid, 0, &first);
    return at_line(&experiment->document, section->line, cb_params_check(&first, error), error);
}

cb_status check_near_misses(const Experiment *experiment, const Section *section,
                            const cb_param *const *table, size_t distance, cb_error *error) {
    for (const Entry *entry = section->entries; entry; entry = entry->next) {
        Suggestion suggestion = {.wrong = entry->key};
        for (size_t i = 0; table[i]; i++)
            suggestion_offer(&suggestion, table[i]->name);
        if (suggestion.distance > 0 && suggestion.distance <= distance) {
            suggestion_report(&suggestion, "key", error);
            return at_line(&experiment->document, entry->line, CB_ERR_INPUT, error);
        }
    }
    return CB_OK;
}

cb_status check_command(const char *folder, const char *command, cb_error *error) {
    SCOPED(arena_free) Arena arena = {0};
    Words words = split_command(command, &arena);
    if (words.count == 0)
        return FAIL(error, CB_ERR_INPUT, "the command is empty");
    const char *name = words.items[0];
    if (find_program(folder, name, &arena))
        return CB_OK;
    bool is_path = strchr(name, '/');
    if (!is_path && find_program(folder, arena_printf(&arena, "./%s", name), &arena))
        return FAIL(error, CB_ERR_INPUT, "'%.200s' is not on the PATH; did you mean './%.200s'?",
                    name, name);
    return FAIL(error, CB_ERR_INPUT, "cannot run '%.200s': %s", name,
                is_path ? "there is no such executable file"
                        : "it is not installed, or not on the PATH");
}

cb_status list_free_keys(Experiment *experiment, const Section *section, const cb_param *const *own,
                         const cb_param *const *more, size_t most, Words *names, cb_error *error) {
    *names = (Words){arena_alloc(&experiment->arena, (int64_t)most + 1, sizeof *names->items)};
    for (const Entry *entry = section->entries; entry; entry = entry->next) {
        if (cb_param_find(own, entry->key) || cb_param_find(more, entry->key))
            continue;
        if (names_match(entry->key, "seed") || names_match(entry->key, "graph"))
            return REFUSE(experiment, entry->line, error,
                          "{%s} is filled in for each run, and cannot be set here", entry->key);
        if (names->count == most)
            return REFUSE(experiment, entry->line, error, "more than the limit of %zu parameters",
                          most);
        names->items[names->count++] = entry->key;
        fields_declare(entry->key);
    }
    return CB_OK;
}
