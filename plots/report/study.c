#include "plots/report/study.h"

#include <math.h>
#include <string.h>

#include "core/solve/algorithms.h"
#include "plots/charts/chart.h"

static Groups group_by(Arena *arena, Slice runs, const Column *column) {
    return group_runs(arena, runs, &(Keys){{column}, 1});
}

/* The runs by all their settings but these, k and polish. */
static Groups settings_apart_from(Frame *frame, Slice runs, FieldList aside) {
    fields_add(&aside, "k");
    fields_add(&aside, "polish");
    fields_add(&aside, "experiment");
    return group_by(frame->arena, runs,
                    name_solvers(frame, frame->arena, runs, &aside, &aside).column);
}

/* A value that ran only on other instances is left out. */
static SweepLine line_of(Frame *frame, Slice runs, const Column *column) {
    Slice widest = {0};
    int32_t most = 0;
    for (Slice rest = runs, own; (own = take_key(frame, &rest)).count > 0;) {
        SCOPED(arena_free) Arena scratch = {0};
        int32_t count = own.count > most ? group_by(&scratch, own, column).count : 0;
        widest = count > most ? own : widest;
        most = count > most ? count : most;
    }
    bool *present = arena_alloc(frame->arena, column->levels.count, sizeof *present);
    for (int32_t i = 0; i < widest.count; i++)
        present[column->codes[widest.items[i]]] = true;
    Groups all = group_by(frame->arena, runs, column), values = {all.items, 0};
    for (int32_t v = 0; v < all.count; v++)
        if (present[column->codes[all.items[v].items[0]]])
            values.items[values.count++] = all.items[v];
    keep_shared_instances(frame, frame->arena, values.items, values.count);
    return (SweepLine){values, join_runs(frame, frame->arena, values.items, values.count)};
}

/* Of the settings that change the fewest parameters, the one that choose_settings takes. */
static Slice nearest_to_defaults(Frame *frame, Groups settings) {
    Groups nearest = {0};
    for (int32_t s = 0, least = INT32_MAX; s < settings.count; s++) {
        Settings changes = changes_from(frame, -1, settings.items[s].items[0]);
        int32_t count = changes.count - (settings_value(&changes, "time_limit") != NULL);
        if (reported_runs(frame, frame->arena, settings.items[s]).count == 0)
            count = INT32_MAX;
        nearest = count < least ? (Groups){0} : nearest;
        least = count < least ? count : least;
        if (count == least)
            APPEND(frame->arena, nearest.items, nearest.count, settings.items[s]);
    }
    Slice runs = join_runs(frame, frame->arena, nearest.items, nearest.count);
    return choose_settings(frame, frame->arena, runs).items[0].usual;
}

/* Puts first the line with the usual setting, of those that have the most values, and then of those
 * on which the parameter has an effect. */
static void choose_first_line(Frame *frame, ParameterSweep *sweep) {
    Metric objective = metric_of(frame, "objective");
    Groups settings = {0};
    for (int32_t l = 0, most = 0; l < sweep->line_count; l++) {
        Groups values = sweep->lines[l].values;
        PairedComparison ends =
            compare_runs(&objective, values.items[0], values.items[values.count - 1]);
        int32_t count = 2 * count_values(frame, sweep->lines[l].runs, sweep->column->name) +
                        (ends.ties < ends.instances);
        settings = count > most ? (Groups){0} : settings;
        most = count > most ? count : most;
        for (int32_t v = 0; v < sweep->lines[l].values.count && count == most; v++)
            APPEND(frame->arena, settings.items, settings.count, sweep->lines[l].values.items[v]);
    }
    Slice usual = nearest_to_defaults(frame, settings);
    for (int32_t l = 0; l < sweep->line_count && usual.count > 0; l++) {
        SweepLine line = sweep->lines[l];
        for (int32_t v = 0; v < line.values.count; v++)
            for (int32_t i = 0; i < line.values.items[v].count; i++)
                if (line.values.items[v].items[i] == usual.items[0]) {
                    memmove(sweep->lines + 1, sweep->lines, (size_t)l * sizeof line);
                    sweep->lines[0] = line;
                    sweep->usual = v;
                    return;
                }
    }
}

bool is_curve(const ParameterSweep *sweep) {
    Groups values = sweep->lines[0].values;
    return sweep->column->numeric &&
           values.count > 1 + (sweep->column->codes[values.items[0].items[0]] == 0);
}

static void find_sweep(Frame *frame, StudiedAlgorithm *algorithm, const char *parameter) {
    Arena *arena = frame->arena;
    bool limit = strcmp(parameter, "time_limit") == 0; /* sections may differ in it, too */
    ParameterSweep sweep = {
        parameter,
        frame_column(frame, limit ? parameter : arena_printf(arena, "param.%s", parameter))};
    if (!varies_within(&(Groups){&algorithm->runs, 1}, sweep.column))
        return;
    FieldList aside = {{"label"}, limit};
    fields_add(&aside, parameter);
    Groups lines = settings_apart_from(frame, algorithm->runs, aside);
    for (int32_t l = 0; l < lines.count; l++) {
        SweepLine line = line_of(frame, lines.items[l], sweep.column);
        if (line.values.count > 1)
            APPEND(arena, sweep.lines, sweep.line_count, line);
    }
    if (sweep.line_count == 0)
        return;
    choose_first_line(frame, &sweep);
    APPEND(arena, algorithm->sweeps, algorithm->sweep_count, sweep);
}

/* Whether the time limit can have shaped its results. */
static bool feels_limit(const Frame *frame, Slice runs) {
    bool felt = false;
    for (const int32_t *run = runs.items; run < runs.items + runs.count; run++)
        felt |= frame->facts[*run].status == STATUS_TIMEOUT || frame->facts[*run].limit_swept ||
                frame->facts[*run].kind == KIND_COMMAND;
    return felt;
}

static void find_sweeps(Frame *frame, StudiedAlgorithm *algorithm) {
    Dictionary names = dictionary_new(frame->arena);
    for (int32_t s = 0; s < algorithm->settings.count; s++) {
        Settings own = changes_from(frame, -1, algorithm->settings.items[s].items[0]);
        for (int i = 0; i < own.count; i++)
            dictionary_code(&names, own.items[i].name);
    }
    if (feels_limit(frame, algorithm->runs))
        dictionary_code(&names, "time_limit");
    for (int32_t code = 1; code < names.count; code++)
        find_sweep(frame, algorithm, names.texts[code]);
}

Study study_of(Frame *frame) {
    Arena *arena = frame->arena;
    FieldList all = {{"params", "label", "experiment"}, 3}, none = {0};
    const Column *names = name_solvers(frame, arena, frame->all, &none, &all).column;
    Keys keys = {{names, frame_column(frame, "problem")}, 2};
    keys = names_order(frame, arena, &keys);
    Groups groups = group_runs(arena, frame->all, &keys);
    Study study = {arena_alloc(arena, groups.count, sizeof(StudiedAlgorithm)), groups.count};
    for (int32_t a = 0; a < groups.count; a++) {
        Slice runs = groups.items[a];
        study.items[a] = (StudiedAlgorithm){
            names_value(frame, names, runs.items[0]), column_text(names, runs.items[0]), runs,
            settings_apart_from(frame, runs, none), choose_settings(frame, arena, runs).items[0]};
        study.items[a].choice.usual = nearest_to_defaults(frame, study.items[a].settings);
        find_sweeps(frame, &study.items[a]);
    }
    return study;
}

Study study_of_problem(const Frame *frame, const Study *study, bool maximises) {
    Study own = {arena_alloc(frame->arena, study->count, sizeof(StudiedAlgorithm)), 0};
    for (int32_t a = 0; a < study->count; a++)
        if (frame->facts[study->items[a].runs.items[0]].maximises == maximises)
            own.items[own.count++] = study->items[a];
    return own;
}

bool is_baseline(const Frame *frame, const StudiedAlgorithm *algorithm) {
    const RunFacts *facts = &frame->facts[algorithm->runs.items[0]];
    return strcmp(algorithm->key,
                  algorithm_with(facts->maximises ? CB_MKCS : CB_MSC, TRAIT_BASELINE)->name) == 0;
}

Settings changes_from(Frame *frame, int32_t base, int32_t run) {
    Arena *arena = frame->arena;
    Settings own = settings_of(frame, arena, RUN_SETTINGS, run), changes = {0};
    Settings old = base >= 0 ? settings_of(frame, arena, RUN_SETTINGS, base) : (Settings){0};
    for (const Setting *at = own.items; at < own.items + own.count; at++) {
        const char *before = settings_value(&old, at->name);
        bool changed = before ? strcmp(before, at->value) != 0 : !setting_is_default(at);
        if (changed && !(at->follows && setting_is_default(at)) && !setting_is_polish(at) &&
            strcmp(at->name, "k") != 0)
            APPEND(arena, changes.items, changes.count, *at);
    }
    for (int i = 0; i < old.count; i++)
        if (!settings_value(&own, old.items[i].name) && !setting_is_default(&old.items[i]))
            APPEND(arena, changes.items, changes.count, (Setting){old.items[i].name});
    if (base >= 0 && !settings_value(&own, "time_limit") &&
        frame->facts[base].time_allowed != frame->facts[run].time_allowed && changes.count == 0)
        APPEND(arena, changes.items, changes.count,
               (Setting){"time_limit", column_text(frame_column(frame, "time_limit"), run)});
    return changes;
}
