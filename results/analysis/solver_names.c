#include "results/analysis/solver_names.h"

#include <math.h>
#include <string.h>

#include "core/util/names.h"
#include "results/analysis/name_pattern.h"
#include "results/analysis/names.h"
#include "results/analysis/select.h"

/* MkCS starts from the same colours as MSC, with other markers. */
enum { FIRST_MKCS_SLOT = 48 };

/* The first algorithms of each problem look the same in every database, since a paper mixes these.
 */
enum { PINNED_ALGORITHMS = 3 };

/* One solver, while it is named. */
typedef struct {
    Frame *frame;
    Arena *arena;
    Slice runs;
    const char *algorithm;
    FieldList said; /* the parameters that its entry in [names] stands for */
} Subject;

/* The value that all its runs have, or NULL. */
static const char *common_value(const Subject *subject, const char *field) {
    Slice runs = subject->runs;
    const Column *column = frame_column(subject->frame, field);
    return varies_within(&(Groups){&runs, 1}, column) ? NULL : column_text(column, runs.items[0]);
}

static const char *common_parameter(const Subject *subject, const char *name) {
    const char *given = common_value(subject, arena_printf(subject->arena, "param.%s", name));
    return given ? given : common_value(subject, arena_printf(subject->arena, "detail.%s", name));
}

/* Whether a key such as "msc-lp rounding=random eps=0.1" fits; if so, lists its parameters. */
static bool fits_settings(const Subject *subject, const char *key, FieldList *fixed) {
    char *words = arena_copy(subject->arena, key, strlen(key)), *rest = NULL;
    const char *first = strtok_r(words, " ", &rest);
    if (!first || !names_match(first, subject->algorithm))
        return false;
    for (char *word = NULL; (word = strtok_r(NULL, " ", &rest));) {
        char *sign = strchr(word, '=');
        const char *wanted = sign ? sign + 1 : "on", *name = word + (*word == '+');
        if (sign)
            *sign = '\0';
        const char *value = common_value(subject, arena_printf(subject->arena, "param.%s", name));
        if (!value || (!names_match(value, wanted) && number_in(value) != number_in(wanted)))
            return false;
        fields_add(fixed, name);
    }
    return true;
}

/* What its section fixes is told by the section's name. */
static FieldList fixed_by_section(const Subject *subject, const Distinction *distinction) {
    const Column *labels = frame_column(subject->frame, "label");
    int32_t *runs = arena_alloc(subject->arena, subject->frame->count, sizeof *runs);
    Subject section = {subject->frame, subject->arena, {runs, 0}};
    for (int32_t run = 0; run < subject->frame->count; run++)
        if (labels->codes[run] == labels->codes[distinction->run])
            runs[section.runs.count++] = run;
    FieldList fixed = {0};
    for (int i = 0; i < distinction->settings.count; i++)
        if (common_parameter(&section, distinction->settings.items[i].name))
            fields_add(&fixed, distinction->settings.items[i].name);
    return fixed;
}

/* Takes the text, the look and the place from an entry, over those of less specific entries. */
static void adopt(Subject *subject, const NameEntry *entry, const FieldList *fixed,
                  Appearance *appearance) {
    appearance->rank = (int32_t)(entry - subject->frame->names.items);
    if (entry->text) {
        appearance->name = entry->text;
        subject->said = *fixed;
    }
}

/* The entry of the algorithm, then the one that fixes most of its settings, then its section's. */
static void apply_entries(Subject *subject, const Distinction *distinction, bool plain,
                          Appearance *appearance) {
    const NameList *list = &subject->frame->names;
    const NameEntry *entry = names_entry(subject->frame, "algorithm", subject->algorithm);
    FieldList most = {0};
    for (int i = 0; i < list->count; i++) {
        FieldList fixed = {0};
        if (fits_settings(subject, list->items[i].key, &fixed) && fixed.count > most.count)
            most = fixed;
    }
    if (entry) {
        adopt(subject, entry, &(FieldList){0}, appearance);
        /* The other settings keep looks of their own, or they could not be told apart. */
        appearance->look = look_with(appearance->look, plain ? entry : NULL);
    }
    for (int i = 0; i < list->count && most.count > 0; i++) {
        FieldList fixed = {0};
        if (fits_settings(subject, list->items[i].key, &fixed) && fixed.count == most.count) {
            adopt(subject, &list->items[i], &fixed, appearance);
            appearance->look = look_with(appearance->look, &list->items[i]);
            break;
        }
    }
    const char *label = list->count > 0 ? common_value(subject, "label") : NULL;
    const NameEntry *own = label ? names_entry(subject->frame, "label", label) : NULL;
    if (own && own != entry) {
        FieldList fixed = fixed_by_section(subject, distinction);
        adopt(subject, own, &fixed, appearance);
        appearance->look = look_with(appearance->look, own);
    }
}

/* With the value of `withheld` taken for a question mark. */
typedef struct {
    const Subject *subject;
    const char *withheld;
} Filling;

static const char *parameter_text(const void *context, const char *parameter, bool *known) {
    const Filling *filling = context;
    const Frame *frame = filling->subject->frame;
    const char *value = common_parameter(filling->subject, parameter);
    *known = value != NULL;
    if (value && strcmp(parameter, filling->withheld) == 0)
        return "?";
    return value ? names_text(frame, parameter, value) : names_field(frame, parameter);
}

/* An algorithm's own name is no pattern, whatever braces it has. */
static const char *filled(const Subject *subject, const char *pattern, const char *withheld) {
    if (strcmp(pattern, subject->algorithm) == 0)
        return pattern;
    return fill_pattern(subject->arena, pattern, parameter_text, &(Filling){subject, withheld});
}

/* As in "LP rounding (random, ε = 0.1) + polish". */
static const char *compose(const Subject *subject, const char *pattern,
                           const Distinction *distinction) {
    Text name = {0};
    const char *base = filled(subject, pattern, "");
    text_append(&name, base);
    const char *joint = " (", *polish = NULL;
    for (int i = 0; i < distinction->settings.count; i++) {
        const Setting *setting = &distinction->settings.items[i];
        /* A name tells a setting if it would be another without it. */
        if (fields_contain(&subject->said, setting->name) ||
            strcmp(base, filled(subject, pattern, setting->name)) != 0)
            continue;
        const char *text = names_setting(subject->frame, setting->name, setting->value);
        if (setting_is_polish(setting)) {
            polish = text;
        } else {
            text_printf(&name, "%s%s", joint, text);
            joint = ", ";
        }
    }
    text_append(&name, *joint == ',' ? ")" : "");
    text_printf(&name, "%s%s%s", polish ? " + " : "", polish ? polish : "", distinction->suffix);
    return arena_take(subject->arena, &name);
}

/* Which of a run's settings make it a series of its own. */
typedef enum { NO_SETTINGS, WORD_SETTINGS, ALL_SETTINGS } Detail;

/* The algorithm and the settings that are not its defaults, k aside. */
static const char *identity_of(Arena *arena, const char *algorithm, const Settings *settings,
                               Detail detail) {
    Text identity = {0};
    text_append(&identity, algorithm);
    for (int i = 0; i < settings->count; i++) {
        const Setting *at = &settings->items[i];
        if (!setting_is_default(at) && strcmp(at->name, "k") != 0 &&
            detail >= (isnan(number_in(at->value)) ? WORD_SETTINGS : ALL_SETTINGS))
            text_printf(&identity, " %s=%s", at->name, at->value);
    }
    return arena_take(arena, &identity);
}

/* Numbers the series that the database can show: the algorithms first, so that these get the most
 * distinct looks, then their variants by words, then by numbers. */
static void list_identities(Frame *frame) {
    Arena scratch = {0};
    Keys keys = {{frame_column(frame, "algorithm"), frame_column(frame, RUN_SETTINGS)}, 2};
    keys = names_order(frame, &scratch, &keys);
    Groups groups = group_runs(&scratch, frame->all, &keys);
    frame->identities = arena_alloc(frame->arena, 2, sizeof(Dictionary));
    for (int problem = 0; problem < 2; problem++)
        frame->identities[problem] = dictionary_new(frame->arena);
    for (size_t i = 0; cb_algorithm_at(i); i++) {
        Dictionary *own = &frame->identities[cb_algorithm_at(i)->problem == CB_MKCS];
        if (own->count <= PINNED_ALGORITHMS)
            dictionary_code(own, cb_algorithm_at(i)->name);
    }
    for (Detail detail = NO_SETTINGS; detail <= ALL_SETTINGS; detail++)
        for (int32_t g = 0; g < groups.count; g++) {
            int32_t run = groups.items[g].items[0];
            Settings settings = settings_of(frame, &scratch, RUN_SETTINGS, run);
            dictionary_code(
                &frame->identities[frame->facts[run].maximises],
                identity_of(&scratch, frame_text(frame, "algorithm", run), &settings, detail));
        }
    arena_free(&scratch);
}

static Appearance appearance_of(Subject *subject, const Distinction *distinction) {
    Frame *frame = subject->frame;
    bool maximises = frame->facts[distinction->run].maximises;
    const char *identity =
        identity_of(subject->arena, subject->algorithm, &distinction->settings, ALL_SETTINGS);
    int32_t slot = dictionary_code(&frame->identities[maximises], identity) - 1;
    Appearance appearance = {names_text(frame, "algorithm", subject->algorithm),
                             names_rank(frame, "algorithm", subject->algorithm),
                             look_of_slot(slot + (maximises ? FIRST_MKCS_SLOT : 0))};
    apply_entries(subject, distinction, strcmp(identity, subject->algorithm) == 0, &appearance);
    appearance.name = compose(subject, appearance.name, distinction);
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

void set_solver_appearances(Frame *frame, Column *solvers, Slice runs,
                            const Distinction *distinctions, int32_t count) {
    Arena *arena = solvers->levels.arena;
    if (!frame->identities)
        list_identities(frame);
    solvers->appearances = arena_alloc(arena, solvers->levels.count, sizeof(Appearance));
    Groups groups = group_runs(arena, runs, &(Keys){{solvers}, 1});
    for (int32_t i = 0; i < count; i++) {
        const Distinction *at = &distinctions[i];
        int32_t code = solvers->codes[at->run];
        if (solvers->appearances[code].name)
            continue;
        Subject subject = {frame, arena, groups.items[code - 1],
                           frame_text(frame, "algorithm", at->run)};
        solvers->appearances[code] = appearance_of(&subject, at);
        if (!common_value(&subject, "algorithm"))
            solvers->appearances[code].name = solvers->levels.texts[code];
    }
    separate_namesakes(solvers, arena);
}
