/* [instances.NAME] */
#include <string.h>

#include "experiments/spec/sections.h"
#include "experiments/workers/command.h"

static const cb_param FAMILY = {"family", CB_TEXT};
static const cb_param FILES = {"files", CB_TEXT};
static const cb_param COMMAND = {"command", CB_TEXT};
static const cb_param KNOWN = {"known", CB_TEXT};
static const cb_param COUNT = INT_PARAM("count", "1", 1, MAX_GRID_RUNS, NULL);
static const cb_param RENUMBERINGS = INT_PARAM("renumberings", "0", 0, MAX_GRID_RUNS, NULL);
static const cb_param SHARED = FLAG_PARAM("shared", NULL, NULL);

#define COMMON_KEYS &RENUMBERINGS, &KEY_SEED, &SHARED, &KEY_DESCRIPTION
static const cb_param *const FAMILY_KEYS[] = {&FAMILY, &COUNT, COMMON_KEYS, NULL};
static const cb_param *const FILE_KEYS[] = {&FILES, &KNOWN, COMMON_KEYS, NULL};
static const cb_param *const COMMAND_KEYS[] = {&COMMAND, &COUNT, &KNOWN, COMMON_KEYS, NULL};

/* All calls are made before the first run, so more than this is a slip. */
enum { MAX_GENERATOR_CALLS = 1000000 };

/* Reads the keys of `section`: those in `keys`, and the parameters in `table`. */
static cb_status read_set(Experiment *experiment, const Section *section,
                          const cb_param *const *keys, const cb_param *const *table,
                          InstanceSet *set, cb_error *error) {
    cb_params own;
    cb_params_init(&own, keys);
    grid_init(&set->grid, table);
    TRY(read_entries(experiment, section, &own, &set->grid, error));
    set->count = set->family ? cb_params_int(&own, COUNT.name) : 0;
    set->draws = set->from_commands ? cb_params_int(&own, COUNT.name) : 0;
    set->renumberings = cb_params_int(&own, RENUMBERINGS.name);
    set->seed = cb_params_has(&own, KEY_SEED.name) ? (uint64_t)cb_params_int(&own, KEY_SEED.name)
                                                   : experiment->seed;
    set->shared = cb_params_flag(&own, SHARED.name);
    set->description = cb_params_text(&own, KEY_DESCRIPTION.name);
    set->known = cb_params_text(&own, KNOWN.name);
    return CB_OK;
}

/* The section without the keys that this family lacks and another of the `families` has. */
static Section own_entries(const Section *whole, const cb_family *family,
                           const cb_family *const *families, size_t count, Arena *arena) {
    Section section = *whole;
    Entry **link = &section.entries;
    *link = NULL;
    for (const Entry *entry = whole->entries; entry; entry = entry->next) {
        bool wanted = false;
        for (size_t i = 0; i < count; i++)
            wanted |= cb_param_find(families[i]->params, entry->key) != NULL;
        if (wanted && !cb_param_find(family->params, entry->key))
            continue;
        *link = arena_alloc(arena, 1, sizeof **link);
        **link = (Entry){entry->key, entry->value, entry->line};
        link = &(*link)->next;
    }
    return section;
}

/* As in any list, a value that comes twice counts once. */
static cb_status add_families(Experiment *experiment, const Entry *entry, InstanceSet set,
                              cb_error *error) {
    Arena *arena = &experiment->arena;
    Words names = entry_items(&(Entry){.value = unquote(entry->value, arena)}, arena);
    if (names.count == 0)
        return REFUSE(experiment, entry->line, error, "'%s' has no value", entry->key);
    const cb_family **families = NULL;
    size_t count = 0;
    for (size_t i = 0; i < names.count; i++) {
        const cb_family *family = cb_family_find(names.items[i], error);
        if (!family)
            return at_line(&experiment->document, entry->line, CB_ERR_INPUT, error);
        size_t same = 0;
        while (same < count && families[same] != family)
            same++;
        if (same == count)
            APPEND(arena, families, count, family);
    }
    for (size_t i = 0; i < count; i++) {
        set.family = families[i];
        Section section = own_entries(set.section, set.family, families, count, arena);
        TRY(read_set(experiment, &section, FAMILY_KEYS, set.family->params, &set, error));
        APPEND(arena, experiment->sets, experiment->set_count, set);
    }
    return CB_OK;
}

/* How many of the set's commands hold {key}. */
static size_t count_naming(const InstanceSet *set, const char *key) {
    size_t count = 0;
    for (size_t i = 0; i < set->sources.count; i++)
        count += names_placeholder(set->sources.items[i], key);
    return count;
}

/* A key that no command names, and that is nearly one of the section's own, is taken for a slip. */
static cb_status check_for_slip(const Experiment *experiment, const InstanceSet *set,
                                const char *key, cb_error *error) {
    if (count_naming(set, key) > 0)
        return CB_OK;
    Entry entry = *section_find(set->section, key);
    entry.next = NULL;
    Section alone = {.entries = &entry};
    TRY(check_near_misses(experiment, &alone, PARAMS(&COMMAND, &COUNT, &RENUMBERINGS), LOOSE_MATCH,
                          error));
    return check_near_misses(experiment, &alone, cb_read_params, LOOSE_MATCH, error);
}

/* Every key that is neither the section's own nor a reading option is a parameter of the command.
 * A command with no parameter, count or {seed} is no generator: it is run once, as it is written.
 */
static cb_status read_commands(Experiment *experiment, InstanceSet *set, cb_error *error) {
    for (size_t i = 0; i < set->sources.count; i++)
        TRY(at_line(&experiment->document, set->line,
                    check_command(experiment->folder, set->sources.items[i], error), error));
    size_t first = reading_option_count(), seeded = count_naming(set, "seed");
    Words names;
    TRY(list_free_keys(experiment, set->section, COMMAND_KEYS, cb_read_params,
                       CB_MAX_PARAMS - first, &names, error));
    const cb_param **table = arena_alloc(&experiment->arena, CB_MAX_PARAMS + 1, sizeof *table);
    cb_param *rows = arena_alloc(&experiment->arena, (int64_t)names.count, sizeof *rows);
    memcpy(table, cb_read_params, first * sizeof *table);
    for (size_t i = 0; i < names.count; i++) {
        TRY(check_for_slip(experiment, set, names.items[i], error));
        rows[i] = (cb_param){names.items[i], CB_TEXT};
        table[first + i] = &rows[i];
    }
    TRY(read_set(experiment, set->section, COMMAND_KEYS, table, set, error));
    if (set->draws > 1 && seeded < set->sources.count)
        return REFUSE(experiment, set->line, error,
                      "with count, the command needs {seed}, so that its graphs differ and can be "
                      "made again");
    if (names.count == 0 && seeded == 0 && !section_find(set->section, COUNT.name))
        set->draws = 0;
    if (set->draws * set->grid.size > MAX_GENERATOR_CALLS)
        return REFUSE(experiment, set->line, error,
                      "the command would be started more than %d times", MAX_GENERATOR_CALLS);
    return CB_OK;
}

static cb_status add_sources(Experiment *experiment, const Entry *entry, InstanceSet set,
                             cb_error *error) {
    set.line = entry->line;
    set.sources = entry_items(entry, &experiment->arena);
    if (set.sources.count == 0)
        return REFUSE(experiment, entry->line, error, "'%s' has no value", entry->key);
    TRY(set.from_commands
            ? read_commands(experiment, &set, error)
            : read_set(experiment, set.section, FILE_KEYS, cb_read_params, &set, error));
    const Entry *seed = section_find(set.section, KEY_SEED.name);
    if (seed && set.renumberings == 0 && !(set.from_commands && count_naming(&set, "seed") > 0))
        return REFUSE(experiment, seed->line, error,
                      "a seed cannot change these graphs: it is for a family, a command with "
                      "{seed}, or renumberings");
    APPEND(&experiment->arena, experiment->sets, experiment->set_count, set);
    return CB_OK;
}

cb_status add_instance_sets(Experiment *experiment, const Section *section, cb_error *error) {
    const Entry *family = section_find(section, FAMILY.name);
    const Entry *files = section_find(section, FILES.name);
    const Entry *command = section_find(section, COMMAND.name);
    InstanceSet set = {.name = *section->name ? section->name : "instances",
                       .section = section,
                       .line = section->line,
                       .from_commands = command};
    if ((family != NULL) + (files != NULL) + (command != NULL) > 1)
        return REFUSE(experiment, section->line, error,
                      "give only one of family, files and command");
    if (files || command)
        return add_sources(experiment, files ? files : command, set, error);
    if (family || cb_family_find(set.name, NULL))
        return add_families(experiment, family ? family : &(Entry){FAMILY.name, set.name}, set,
                            error);
    TRY(check_near_misses(experiment, section, PARAMS(&FAMILY, &FILES, &COMMAND), LOOSE_MATCH,
                          error));
    return REFUSE(experiment, section->line, error,
                  "this section needs one of family, files and command");
}
