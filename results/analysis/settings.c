#include "results/analysis/settings.h"

#include <math.h>
#include <string.h>

#include "results/analysis/select.h"
#include "results/analysis/sentences.h"
#include "results/analysis/solver_names.h"

/* In bytes: about six lines under a table. A note that has reached it names no more algorithms. */
enum { NOTE_LIMIT = 600 };

bool settings_listed(const FieldList *fields, const char *name) {
    char prefixed[FIELD_SIZE + 8];
    snprintf(prefixed, sizeof prefixed, "param.%s", name);
    return fields_contain(fields, name) || fields_contain(fields, prefixed) ||
           (fields_contain(fields, "params") && strcmp(name, "polish") != 0);
}

/* The runs of one algorithm, by setting. */
typedef struct {
    const char *name;
    Slice runs;
    Groups groups;
    Settings *settings;
    Dictionary varying; /* names */
    int32_t varying_count;
} Variants;

static void note_differences(Variants *variants, const Settings *a, const Settings *b) {
    for (int i = 0; i < a->count; i++) {
        const char *other = settings_value(b, a->items[i].name);
        if (!other || strcmp(other, a->items[i].value) != 0)
            dictionary_code(&variants->varying, a->items[i].name);
    }
}

static Variants variants_of(Frame *frame, Arena *arena, Slice runs) {
    Keys keys = {{frame_column(frame, RUN_SETTINGS), frame_column(frame, "experiment"),
                  frame_column(frame, "label"), frame_column(frame, "version")},
                 4};
    Variants variants = {.name = frame_text(frame, "algorithm", runs.items[0]),
                         .runs = runs,
                         .groups = group_runs(arena, runs, &keys),
                         .varying = dictionary_new(arena)};
    variants.settings = arena_alloc(arena, variants.groups.count, sizeof(Settings));
    for (int32_t g = 0; g < variants.groups.count; g++) {
        variants.settings[g] =
            settings_of(frame, arena, RUN_SETTINGS, variants.groups.items[g].items[0]);
        note_differences(&variants, &variants.settings[0], &variants.settings[g]);
        note_differences(&variants, &variants.settings[g], &variants.settings[0]);
    }
    variants.varying_count = variants.varying.count;
    return variants;
}

static bool varies(Variants *variants, const Setting *setting) {
    return dictionary_code(&variants->varying, setting->name) < variants->varying_count;
}

typedef struct {
    const FieldList *shown, *pooled;
    bool by_experiment, by_label, by_k;
} Naming;

static bool is_polished(const Setting *setting) {
    return setting_is_polish(setting) && strcmp(setting->value, "on") == 0;
}

/* A parameter that varies is named. Its default is left out if it is a word, but shown if it is a
 * number, so that the rows of a sweep read in order. */
static Settings telling_settings(Arena *arena, Variants *variants, int32_t g,
                                 const Naming *naming) {
    const Settings *all = &variants->settings[g];
    Settings telling = {arena_alloc(arena, all->count, sizeof(Setting)), 0};
    for (const Setting *setting = all->items; setting < all->items + all->count; setting++) {
        if (settings_listed(naming->shown, setting->name) ||
            settings_listed(naming->pooled, setting->name))
            continue;
        bool differs =
            varies(variants, setting) || (naming->by_k && strcmp(setting->name, "k") == 0);
        if (is_polished(setting) ||
            (differs && !(setting_is_default(setting) && isnan(number_in(setting->value)))))
            telling.items[telling.count++] = *setting;
    }
    return telling;
}

/* The key of a solver in CSV and in macros. */
static const char *solver_key(Arena *arena, const char *algorithm, const Distinction *distinction) {
    Text key = {0};
    bool polished = false;
    text_append(&key, algorithm);
    for (int i = 0; i < distinction->settings.count; i++) {
        const Setting *setting = &distinction->settings.items[i];
        polished |= is_polished(setting);
        if (!is_polished(setting))
            text_printf(&key, " %s=%s", setting->name, setting->value);
    }
    text_printf(&key, "%s%s", polished ? " +polish" : "", distinction->suffix);
    return arena_take(arena, &key);
}

/* Those that no name shows and all its runs share, as in "k = 2 and random rounding"; or "". */
static const char *fixed_settings(Frame *frame, Arena *arena, Variants *variants,
                                  const Naming *naming) {
    const Settings *all = &variants->settings[0];
    const char *subject = names_algorithm(frame, variants->runs);
    const char **phrases = arena_alloc(arena, all->count, sizeof *phrases);
    int count = 0;
    for (const Setting *setting = all->items; setting < all->items + all->count; setting++) {
        bool telling = !setting_is_default(setting) || strcmp(setting->name, "eps") == 0;
        if (telling && !varies(variants, setting) && !setting_is_polish(setting) &&
            !settings_listed(naming->shown, setting->name) &&
            !strstr(subject, names_setting(frame, setting->name, setting->value)))
            phrases[count++] = names_phrase(frame, setting->name, setting->value);
    }
    return list_in_words(arena, phrases, count);
}

/* Algorithms with the same fixed settings share a clause. */
static const char *note_fixed(Frame *frame, Arena *arena, const Groups *algorithms,
                              const char **fixed) {
    const char **names = arena_alloc(arena, algorithms->count, sizeof *names);
    Dictionary said = dictionary_new(arena);
    Text note = {0};
    for (int32_t a = 0; a < algorithms->count && note.length < NOTE_LIMIT; a++) {
        int32_t known = said.count, count = 0;
        if (!*fixed[a] || dictionary_code(&said, fixed[a]) < known)
            continue;
        for (int32_t b = a; b < algorithms->count; b++)
            if (strcmp(fixed[a], fixed[b]) == 0)
                names[count++] = names_algorithm(frame, algorithms->items[b]);
        text_printf(&note, "%s%s use%s %s", note.length > 0 ? "; " : "",
                    list_in_words(arena, names, count), count == 1 ? "s" : "", fixed[a]);
    }
    text_append(&note, note.length > 0 ? "." : "");
    return arena_take(arena, &note);
}

/* Whether another section gives the same parameters another time limit. Within one section a
 * longer limit is a retry of the hard instances, which must not be counted apart. */
static bool differs_in_limit(Frame *frame, const Groups *groups, int32_t g) {
    Keys same = {{frame_column(frame, RUN_SETTINGS), frame_column(frame, "experiment")}, 2};
    const int32_t *limits = frame_column(frame, "time_limit")->codes;
    int32_t run = groups->items[g].items[0];
    for (int step = -1; step <= 1; step += 2)
        for (int32_t i = g + step; i >= 0 && i < groups->count; i += step) {
            int32_t other = groups->items[i].items[0];
            if (!keys_equal(&same, run, other))
                break;
            if (limits[run] != limits[other] &&
                frame->facts[run].source == frame->facts[other].source)
                return true;
        }
    return false;
}

static const char *suffix_of(Frame *frame, Arena *arena, const Groups *groups, int32_t g,
                             const Naming *naming) {
    int32_t first = groups->items[g].items[0];
    Text suffix = {0};
    if (naming->by_label && differs_in_limit(frame, groups, g))
        text_printf(&suffix, " (%s)", frame_text(frame, "label", first));
    if (naming->by_experiment)
        text_printf(&suffix, " (%s)", frame_text(frame, "experiment", first));
    if (*frame_text(frame, "version", first) && !fields_contain(naming->shown, "version"))
        text_printf(&suffix, " (%s)", frame_text(frame, "version", first));
    return arena_take(arena, &suffix);
}

Solvers name_solvers(Frame *frame, Arena *arena, Slice runs, const FieldList *shown,
                     const FieldList *pooled) {
    bool merged = fields_contain(pooled, "algorithm");
    bool by_limit = !settings_listed(shown, "time_limit") && !fields_contain(pooled, "time_limit");
    Naming naming = {
        shown, pooled,
        count_values(frame, runs, "experiment") > 1 && !fields_contain(shown, "experiment") &&
            !fields_contain(pooled, "experiment"),
        !fields_contain(shown, "label") && !fields_contain(pooled, "label") && !merged && by_limit,
        count_values(frame, runs, "k") > 1};
    Column *column = column_new(arena, "algorithm", frame->count);
    Keys keys = {{frame_column(frame, "algorithm"), frame_column(frame, "problem")}, 2};
    Groups algorithms = group_runs(arena, runs, &keys);
    Distinction *distinctions = NULL;
    int32_t count = 0;
    const char **fixed = arena_alloc(arena, algorithms.count, sizeof *fixed);
    for (int32_t a = 0; a < algorithms.count; a++) {
        Variants variants = variants_of(frame, arena, algorithms.items[a]);
        distinctions = arena_grow(arena, distinctions, count, count + variants.groups.count,
                                  sizeof *distinctions);
        for (int32_t g = 0; g < variants.groups.count; g++) {
            Distinction *own = &distinctions[count++];
            *own = (Distinction){variants.groups.items[g].items[0],
                                 merged ? (Settings){0}
                                        : telling_settings(arena, &variants, g, &naming),
                                 suffix_of(frame, arena, &variants.groups, g, &naming)};
            const char *all = frame->facts[own->run].maximises ? "all for MkCS" : "all for MSC";
            column_assign(column, variants.groups.items[g],
                          solver_key(arena, merged ? all : variants.name, own));
        }
        fixed[a] = fixed_settings(frame, arena, &variants, &naming);
    }
    column_complete(column, frame->count);
    set_solver_appearances(frame, column, runs, distinctions, count);
    return (Solvers){column, note_fixed(frame, arena, &algorithms, fixed),
                     algorithms.count == 1 ? fixed[0] : NULL};
}

static bool replace_algorithm(Keys *keys, const Solvers *solvers) {
    for (int i = 0; keys && i < keys->count; i++)
        if (strcmp(keys->columns[i]->name, "algorithm") == 0) {
            keys->columns[i] = solvers->column;
            return true;
        }
    return false;
}

void keep_solvers_apart(Arena *arena, Slice runs, const Solvers *solvers, Keys *keys,
                        Keys *others) {
    if (replace_algorithm(keys, solvers) || replace_algorithm(others, solvers))
        return;
    Keys both = others ? keys_join(keys, others) : *keys;
    Groups cells = group_runs(arena, runs, &both);
    if (varies_within(&cells, solvers->column))
        keys_add(keys, solvers->column);
}

FieldList derived_settings(Frame *frame, Arena *arena, Slice runs) {
    FieldList names = {0};
    Groups algorithms = group_by_field(frame, arena, runs, "algorithm");
    for (int32_t a = 0; a < algorithms.count; a++) {
        const cb_algorithm *row =
            cb_algorithm_find(frame_text(frame, "algorithm", algorithms.items[a].items[0]), NULL);
        for (size_t i = 0; row && row->derived && row->derived[i]; i++)
            fields_add(&names, row->derived[i]);
    }
    return names;
}
