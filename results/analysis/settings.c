#include "results/analysis/settings.h"

#include <math.h>
#include <string.h>

#include "core/util/names.h"
#include "results/analysis/sentences.h"

/* MkCS starts from the same colours as MSC, with other markers. */
enum { FIRST_MKCS_SLOT = 48 };

/* The first algorithms of each problem look the same in every database: a paper mixes those. */
enum { PINNED_ALGORITHMS = 3 };

/* What tells a solver from the others beside it. */
typedef struct {
    int32_t run;       /* one of its runs */
    Settings settings; /* those that its name must show */
    const FieldList *pooled;
    const char *suffix; /* its section, experiment or version where these differ; else "" */
} Distinction;

/* One solver, while it is named. */
typedef struct {
    Frame *frame;
    Arena *arena;
    Slice runs;
    Slice section; /* all the runs of the section of its first */
    const char *algorithm;
    Slice everywhere; /* all the runs of that algorithm */
    FieldList said;   /* the parameters that its entry in [names] stands for */
} Solver;

/* The value that all its runs have, or NULL. */
static const char *common_value(const Solver *solver, const char *field) {
    Slice runs = solver->runs;
    const Column *column = frame_column(solver->frame, field);
    return varies_within(&(Groups){&runs, 1}, column) ? NULL : column_text(column, runs.items[0]);
}

static const char *common_parameter(const Solver *solver, const char *name) {
    const char *given = common_value(solver, arena_printf(solver->arena, "param.%s", name));
    return given ? given : common_value(solver, arena_printf(solver->arena, "detail.%s", name));
}

/* Whether a key such as "msc-lp rounding=random eps=0.1" fits; if so, lists its parameters. */
static bool fits_settings(const Solver *solver, const char *key, FieldList *fixed) {
    char *words = arena_copy(solver->arena, key, strlen(key)), *rest = NULL;
    const char *first = strtok_r(words, " ", &rest);
    if (!first || !names_match(first, solver->algorithm))
        return false;
    for (char *word = NULL; (word = strtok_r(NULL, " ", &rest));) {
        char *sign = strchr(word, '=');
        const char *wanted = sign ? sign + 1 : "on", *name = word + (*word == '+');
        if (sign)
            *sign = '\0';
        const char *value = common_value(solver, arena_printf(solver->arena, "param.%s", name));
        if (!value || (!names_match(value, wanted) && number_in(value) != number_in(wanted)))
            return false;
        fields_add(fixed, name);
    }
    return true;
}

/* What its section fixes is told by the section's name. */
static FieldList fixed_by_section(const Solver *solver, const Distinction *distinction) {
    Solver section = {solver->frame, solver->arena, solver->section};
    FieldList fixed = {0};
    for (int i = 0; i < distinction->settings.count; i++)
        if (common_parameter(&section, distinction->settings.items[i].name))
            fields_add(&fixed, distinction->settings.items[i].name);
    return fixed;
}

/* Takes the text, the look and the place from an entry, over those of less specific entries. */
static void adopt(Solver *solver, const NameEntry *entry, FieldList fixed, bool with_look,
                  Appearance *appearance) {
    appearance->rank = (int32_t)(entry - solver->frame->names.items);
    appearance->look = look_with(appearance->look, with_look ? entry : NULL);
    if (entry->text) {
        appearance->name = entry->text;
        solver->said = fixed;
    }
}

/* The entry of the algorithm, then the one that fixes most of its settings, then its section's. */
static void apply_entries(Solver *solver, const Distinction *distinction, bool plain,
                          Appearance *appearance) {
    const NameList *list = &solver->frame->names;
    const NameEntry *entry = names_entry(solver->frame, "algorithm", solver->algorithm);
    /* The other settings keep looks of their own, or they could not be told apart. */
    if (entry)
        adopt(solver, entry, (FieldList){0}, plain, appearance);
    const NameEntry *closest = NULL;
    FieldList most = {0};
    for (int i = 0; i < list->count; i++) {
        FieldList fixed = {0};
        if (fits_settings(solver, list->items[i].key, &fixed) && fixed.count > most.count) {
            closest = &list->items[i];
            most = fixed;
        }
    }
    if (closest)
        adopt(solver, closest, most, true, appearance);
    const char *label = list->count > 0 ? common_value(solver, "label") : NULL;
    const NameEntry *own = label ? names_entry(solver->frame, "label", label) : NULL;
    if (own && own != entry)
        adopt(solver, own, fixed_by_section(solver, distinction), true, appearance);
}

/* With the value of `withheld` taken for a question mark. */
typedef struct {
    const Solver *solver;
    const char *withheld;
} Filling;

static const char *parameter_text(const void *context, const char *parameter, bool *known) {
    const Filling *filling = context;
    const Frame *frame = filling->solver->frame;
    const char *value = common_parameter(filling->solver, parameter);
    *known = value != NULL;
    if (value && strcmp(parameter, filling->withheld) == 0)
        return "?";
    return value ? names_text(frame, parameter, value) : names_field(frame, parameter);
}

/* An algorithm's own name is no pattern, whatever braces it has. */
static const char *filled(const Solver *solver, const char *pattern, const char *withheld) {
    if (strcmp(pattern, solver->algorithm) == 0)
        return pattern;
    return fill_pattern(solver->arena, pattern, parameter_text, &(Filling){solver, withheld});
}

/* As in "LP rounding (random, ε = 0.1) + polish". */
static const char *compose(const Solver *solver, const char *pattern,
                           const Distinction *distinction) {
    Text name = {0};
    const char *base = filled(solver, pattern, "");
    text_append(&name, base);
    const char *joint = " (", *polish = NULL;
    for (int i = 0; i < distinction->settings.count; i++) {
        const Setting *setting = &distinction->settings.items[i];
        /* A name tells a setting if it would be another without it. */
        if (fields_contain(&solver->said, setting->name) ||
            strcmp(base, filled(solver, pattern, setting->name)) != 0)
            continue;
        const char *text = names_setting(solver->frame, setting->name, setting->value);
        if (setting_is_polish(setting)) {
            polish = text;
        } else {
            text_printf(&name, "%s%s", joint, text);
            joint = ", ";
        }
    }
    text_append(&name, *joint == ',' ? ")" : "");
    text_printf(&name, "%s%s%s", polish ? " + " : "", polish ? polish : "", distinction->suffix);
    return arena_take(solver->arena, &name);
}

/* Which of a run's settings make it a series of its own. */
typedef enum { NO_SETTINGS, WORD_SETTINGS, ALL_SETTINGS } Depth;

/* The algorithm and the settings that are not its defaults, k aside. */
static const char *identity_of(Arena *arena, const char *algorithm, const Settings *settings,
                               Depth depth) {
    Text identity = {0};
    text_append(&identity, algorithm);
    for (int i = 0; i < settings->count; i++) {
        const Setting *at = &settings->items[i];
        if (!setting_is_default(at) && strcmp(at->name, "k") != 0 &&
            depth >= (isnan(number_in(at->value)) ? WORD_SETTINGS : ALL_SETTINGS))
            text_printf(&identity, " %s=%s", at->name, at->value);
    }
    return arena_take(arena, &identity);
}

/* Each has its own sequence of looks. */
enum { OF_MSC, OF_MKCS, OF_COMMANDS, SEQUENCES };

static int sequence_of(const RunFacts *facts) {
    return facts->kind == KIND_COMMAND ? OF_COMMANDS : facts->maximises ? OF_MKCS : OF_MSC;
}

/* Numbers the series that the database can show: the algorithms first, so that these get the most
 * distinct looks, then their variants by words, then by numbers. */
static void list_identities(Frame *frame) {
    SCOPED(arena_free) Arena scratch = {0};
    Keys keys = {{frame_column(frame, "algorithm"), frame_column(frame, RUN_SETTINGS)}, 2};
    keys = names_order(frame, &scratch, &keys);
    Groups groups = group_runs(&scratch, frame->all, &keys);
    frame->identities = arena_alloc(frame->arena, SEQUENCES, sizeof(Dictionary));
    for (int sequence = 0; sequence < SEQUENCES; sequence++)
        frame->identities[sequence] = dictionary_new(frame->arena);
    for (size_t i = 0; cb_algorithm_at(i); i++) {
        Dictionary *own =
            &frame->identities[cb_algorithm_at(i)->problem == CB_MKCS ? OF_MKCS : OF_MSC];
        if (own->count <= PINNED_ALGORITHMS)
            dictionary_code(own, cb_algorithm_at(i)->name);
    }
    for (Depth depth = NO_SETTINGS; depth <= ALL_SETTINGS; depth++)
        for (int32_t g = 0; g < groups.count; g++) {
            int32_t run = groups.items[g].items[0];
            Settings settings = settings_of(frame, &scratch, RUN_SETTINGS, run);
            dictionary_code(
                &frame->identities[sequence_of(&frame->facts[run])],
                identity_of(&scratch, frame_text(frame, "algorithm", run), &settings, depth));
        }
}

/* Adds the choices that are off their defaults throughout the database. Nothing else would say that
 * the algorithm under this name is, say, the literal form. */
static Distinction with_form(const Solver *solver, Distinction distinction) {
    Frame *frame = solver->frame;
    Arena *arena = solver->arena;
    Settings all = settings_of(frame, arena, RUN_SETTINGS, distinction.run), named = {0};
    for (const Setting *at = all.items; at < all.items + all.count; at++)
        if (settings_value(&distinction.settings, at->name) ||
            (!setting_is_default(at) && isnan(number_in(at->value)) &&
             !settings_listed(distinction.pooled, at->name) &&
             common_value(&(Solver){frame, arena, solver->everywhere},
                          arena_printf(arena, "param.%s", at->name))))
            APPEND(arena, named.items, named.count, *at);
    distinction.settings = named;
    return distinction;
}

static Appearance appearance_of(Solver *solver, const Distinction *distinction) {
    Frame *frame = solver->frame;
    bool maximises = frame->facts[distinction->run].maximises;
    const char *identity =
        identity_of(solver->arena, solver->algorithm, &distinction->settings, ALL_SETTINGS);
    int sequence = sequence_of(&frame->facts[distinction->run]);
    int32_t slot = dictionary_code(&frame->identities[sequence], identity) - 1;
    Appearance appearance = {names_text(frame, "algorithm", solver->algorithm),
                             names_rank(frame, "algorithm", solver->algorithm),
                             sequence == OF_COMMANDS
                                 ? look_of_command(slot)
                                 : look_of_slot(slot + (maximises ? FIRST_MKCS_SLOT : 0))};
    apply_entries(solver, distinction, strcmp(identity, solver->algorithm) == 0, &appearance);
    const cb_algorithm *row = cb_algorithm_find(solver->algorithm, NULL);
    bool has_own_title = sequence != OF_COMMANDS && row && appearance.name == row->title;
    Distinction printed = has_own_title ? with_form(solver, *distinction) : *distinction;
    appearance.name = compose(solver, appearance.name, &printed);
    appearance.rank += maximises ? INT32_MAX / 2 : 0;
    return appearance;
}

/* Solvers that share a name get their keys after it. */
static void separate_namesakes(Column *solvers, Arena *arena) {
    Dictionary names = dictionary_new(arena);
    int32_t *uses = arena_alloc(arena, solvers->levels.count, sizeof *uses);
    for (int32_t code = 1; code < solvers->levels.count; code++)
        uses[dictionary_code(&names, solvers->appearances[code].name)]++;
    for (int32_t code = 1; code < solvers->levels.count; code++) {
        const char **name = &solvers->appearances[code].name;
        if (uses[dictionary_code(&names, *name)] > 1)
            *name = arena_printf(arena, "%s [%s]", *name, solvers->levels.texts[code]);
    }
}

/* Each solver has one distinction or more. No two get the same name, whatever [names] says. */
static void set_solver_appearances(Frame *frame, Column *solvers, Slice runs,
                                   const Distinction *distinctions, int32_t count) {
    Arena *arena = solvers->levels.arena;
    if (!frame->identities)
        list_identities(frame);
    solvers->appearances = arena_alloc(arena, solvers->levels.count, sizeof(Appearance));
    Groups groups = group_runs(arena, runs, &(Keys){{solvers}, 1});
    Groups sections = group_by_field(frame, arena, frame->all, "label");
    Groups algorithms = group_by_field(frame, arena, frame->all, "algorithm");
    for (int32_t i = 0; i < count; i++) {
        const Distinction *at = &distinctions[i];
        int32_t code = solvers->codes[at->run];
        if (solvers->appearances[code].name)
            continue;
        Solver solver = {frame,
                         arena,
                         groups.items[code - 1],
                         sections.items[frame->facts[at->run].section - 1],
                         frame_text(frame, "algorithm", at->run),
                         algorithms.items[frame->facts[at->run].algorithm - 1]};
        solvers->appearances[code] = appearance_of(&solver, at);
        if (!common_value(&solver, "algorithm"))
            solvers->appearances[code].name = solvers->levels.texts[code];
    }
    separate_namesakes(solvers, arena);
}

const FieldList LIMITS = {{"time_limit", "threads", "memory_limit"}, 3};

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
    Keys limits; /* those that are neither shown nor pooled */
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

/* Those that no name shows and all these runs of an algorithm share, though its `others` do not, as
 * in "k = 2 and random rounding"; or "". What holds for the whole experiment is for the set-up. */
static const char *fixed_settings(Frame *frame, Arena *arena, Variants *variants, Slice others,
                                  const Naming *naming) {
    const Settings *all = &variants->settings[0];
    const char *subject = names_algorithm(frame, variants->runs);
    const char **phrases = arena_alloc(arena, all->count, sizeof *phrases);
    int count = 0;
    for (const Setting *setting = all->items; setting < all->items + all->count; setting++) {
        const Column *given = frame_column(frame, arena_printf(arena, "param.%s", setting->name));
        bool telling =
            !setting_is_default(setting) &&
            (varies_within(&(Groups){&others, 1}, given) || strcmp(setting->name, "k") == 0);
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

/* Whether another section gives the same parameters other limits. Within one section a
 * longer limit is a retry of the hard instances, which must not be counted apart. */
static bool differs_in_limit(Frame *frame, const Groups *groups, int32_t g, const Keys *limits) {
    Keys same = {{frame_column(frame, RUN_SETTINGS), frame_column(frame, "experiment")}, 2};
    int32_t run = groups->items[g].items[0];
    for (int step = -1; step <= 1; step += 2)
        for (int32_t i = g + step; i >= 0 && i < groups->count; i += step) {
            int32_t other = groups->items[i].items[0];
            if (!keys_equal(&same, run, other))
                break;
            if (!keys_equal(limits, run, other) &&
                frame->facts[run].source == frame->facts[other].source)
                return true;
        }
    return false;
}

static const char *suffix_of(Frame *frame, Arena *arena, const Groups *groups, int32_t g,
                             const Naming *naming) {
    int32_t first = groups->items[g].items[0];
    Text suffix = {0};
    if (naming->by_label && differs_in_limit(frame, groups, g, &naming->limits))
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
    Naming naming = {shown, pooled,
                     count_values(frame, runs, "experiment") > 1 &&
                         !fields_contain(shown, "experiment") &&
                         !fields_contain(pooled, "experiment"),
                     !fields_contain(shown, "label") && !fields_contain(pooled, "label") && !merged,
                     count_values(frame, runs, "k") > 1};
    for (int i = 0; i < LIMITS.count; i++)
        if (!fields_contain(shown, LIMITS.names[i]) && !fields_contain(pooled, LIMITS.names[i]))
            keys_add(&naming.limits, frame_column(frame, LIMITS.names[i]));
    Column *column = column_new(arena, "algorithm", frame->count);
    Keys keys = {{frame_column(frame, "algorithm"), frame_column(frame, "problem")}, 2};
    Groups algorithms = group_runs(arena, runs, &keys);
    Groups in_frame = group_by_field(frame, arena, frame->all, "algorithm");
    Distinction *distinctions = NULL;
    int32_t count = 0;
    const char **fixed = arena_alloc(arena, algorithms.count, sizeof *fixed);
    for (int32_t a = 0; a < algorithms.count; a++) {
        Variants variants = variants_of(frame, arena, algorithms.items[a]);
        for (int32_t g = 0; g < variants.groups.count; g++) {
            Distinction own = {variants.groups.items[g].items[0],
                               merged ? (Settings){0}
                                      : telling_settings(arena, &variants, g, &naming),
                               pooled, suffix_of(frame, arena, &variants.groups, g, &naming)};
            APPEND(arena, distinctions, count, own);
            const char *all = frame->facts[own.run].maximises ? "all for MkCS" : "all for MSC";
            column_assign(column, variants.groups.items[g],
                          solver_key(arena, merged ? all : variants.name, &own));
        }
        Slice others = in_frame.items[frame->facts[variants.runs.items[0]].algorithm - 1];
        fixed[a] = fixed_settings(frame, arena, &variants, others, &naming);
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

FieldList varied_parameters(Frame *frame, Arena *arena, Slice runs) {
    FieldList names = {0};
    if (count_values(frame, runs, "k") > 1)
        fields_add(&names, "k");
    Groups algorithms = group_by_field(frame, arena, runs, "algorithm");
    for (int32_t a = 0; a < algorithms.count; a++) {
        Variants variants = variants_of(frame, arena, algorithms.items[a]);
        for (const Settings *own = variants.settings;
             own < variants.settings + variants.groups.count; own++)
            for (const Setting *at = own->items; at < own->items + own->count; at++)
                if (varies(&variants, at) && !setting_is_default(at))
                    fields_add(&names, at->name);
    }
    return names;
}

/* A command declares nothing, but `branch` is the detail for saying which way it took. */
static const char *const *derived_by(Frame *frame, int32_t run) {
    static const char *const of_commands[] = {"branch", NULL}, *const none[] = {NULL};
    const cb_algorithm *row = cb_algorithm_find(frame_text(frame, "algorithm", run), NULL);
    return !row ? of_commands : row->derived ? row->derived : none;
}

bool derives(Frame *frame, int32_t run, const char *name) {
    const char *const *derived = derived_by(frame, run);
    while (*derived && strcmp(*derived, name) != 0)
        derived++;
    return *derived;
}

FieldList derived_settings(Frame *frame, Arena *arena, Slice runs) {
    FieldList names = {0};
    Groups algorithms = group_by_field(frame, arena, runs, "algorithm");
    for (int32_t a = 0; a < algorithms.count; a++)
        for (const char *const *name = derived_by(frame, algorithms.items[a].items[0]); *name;
             name++)
            fields_add(&names, *name);
    return names;
}
