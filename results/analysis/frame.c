#include "results/analysis/frame.h"

#include <math.h>
#include <string.h>

#include "core/util/params.h"

const char *const STATUS_NAMES[STATUS_COUNT] = {"solved", "timeout", "memory",
                                                "crash",  "invalid", "error"};

Column *column_new(Arena *arena, const char *name, int32_t count) {
    Column *column = arena_alloc(arena, 1, sizeof *column);
    column->name = arena_copy(arena, name, strlen(name));
    column->codes = arena_alloc(arena, count, sizeof *column->codes);
    column->levels = dictionary_new(arena);
    return column;
}

void column_assign(Column *column, Slice runs, const char *text) {
    int32_t code = dictionary_code(&column->levels, text);
    for (int32_t i = 0; i < runs.count; i++)
        column->codes[runs.items[i]] = code;
}

/* A computed real, such as the best c, is shown to six digits. */
static void codes_from_numbers(Column *column, int32_t count) {
    for (int32_t run = 0; run < count; run++) {
        double number = column->numbers[run];
        if (run > 0 && number == column->numbers[run - 1]) {
            column->codes[run] = column->codes[run - 1];
        } else if (!isnan(number)) {
            char text[CB_NUMBER_SIZE];
            snprintf(text, sizeof text, "%.14g", number);
            if (number_in(text) != number)
                snprintf(text, sizeof text, "%.*g", fabs(number) < 1e4 ? 6 : 17, number);
            column->codes[run] = dictionary_code(&column->levels, text);
        }
    }
}

static void numbers_from_codes(Column *column, int32_t count) {
    const Dictionary *levels = &column->levels;
    double *by_level = arena_alloc(levels->arena, levels->count, sizeof *by_level);
    column->numeric = !field_find(column->name)->text;
    by_level[0] = NAN;
    for (int32_t code = 1; code < levels->count; code++) {
        by_level[code] = field_find(column->name)->text ? NAN : number_in(levels->texts[code]);
        column->numeric = column->numeric && !isnan(by_level[code]);
    }
    column->numbers = arena_alloc(levels->arena, count, sizeof *column->numbers);
    for (int32_t run = 0; run < count; run++)
        column->numbers[run] = by_level[column->codes[run]];
}

void column_complete(Column *column, int32_t count) {
    if (column->complete)
        return;
    column->numeric = column->complete = true;
    if (column->numbers)
        codes_from_numbers(column, count);
    else
        numbers_from_codes(column, count);
    dictionary_sort(&column->levels, column->codes, count);
    column->places = arena_alloc(column->levels.arena, column->levels.count, sizeof(int32_t));
}

Column *frame_add_column(Frame *frame, const char *name) {
    Column *column = column_new(frame->arena, name, frame->count);
    column->next = frame->columns;
    frame->columns = column;
    return column;
}

static Column *find_column(Frame *frame, const char *name) {
    for (Column *column = frame->columns; column; column = column->next)
        if (strcmp(column->name, name) == 0)
            return column;
    Column *column = frame_add_column(frame, name);
    frame->derive(frame, column);
    return column;
}

const Column *frame_column(Frame *frame, const char *name) {
    Column *column = find_column(frame, name);
    column_complete(column, frame->count);
    return column;
}

const double *frame_numbers(Frame *frame, const char *name) {
    const Column *column = find_column(frame, name);
    return column->numbers ? column->numbers : frame_column(frame, name)->numbers;
}

const char *frame_text(Frame *frame, const char *name, int32_t run) {
    const char *text = column_text(frame_column(frame, name), run);
    return text ? text : "";
}

static const cb_param *const *table_of(Frame *frame, const char *source, int32_t run) {
    if (strcmp(source, RUN_SETTINGS) == 0) {
        const cb_algorithm *algorithm =
            cb_algorithm_find(frame_text(frame, "algorithm", run), NULL);
        return algorithm ? algorithm->params : NULL;
    }
    const cb_family *family = cb_family_find(frame_text(frame, "family", run), NULL);
    return family ? family->params : NULL;
}

static bool applies(const Setting *setting, const Settings *all) {
    const char *const *needed = setting->param ? setting->param->only_with : NULL;
    const char *value = needed ? settings_value(all, needed[0]) : NULL;
    return !value || strcmp(value, needed[1]) == 0;
}

Settings settings_of(Frame *frame, Arena *arena, const char *source, int32_t run) {
    const cb_param *const *table = table_of(frame, source, run);
    char *lines = arena_string(arena, frame_text(frame, source, run)), *rest = NULL;
    Settings all = {0}, settings = {0};
    for (char *line = strtok_r(lines, "\n", &rest); line; line = strtok_r(NULL, "\n", &rest)) {
        char *sign = strchr(line, '=');
        if (!sign)
            continue;
        *sign = '\0';
        APPEND(arena, all.items, all.count, (Setting){line, sign + 1, cb_param_find(table, line)});
    }
    for (size_t i = 0; table && table[i]; i++)
        if (table[i]->preset && !settings_value(&all, table[i]->name))
            APPEND(arena, all.items, all.count,
                   (Setting){table[i]->name, table[i]->preset, table[i]});
    settings.items = arena_alloc(arena, all.count, sizeof(Setting));
    for (int i = 0; i < all.count; i++)
        if (applies(&all.items[i], &all))
            settings.items[settings.count++] = all.items[i];
    for (Setting *at = settings.items; at < settings.items + settings.count; at++)
        for (int i = 0; at->param && at->param->unless && i < settings.count; i++)
            if (param_follows(at->param, settings.items[i].name, settings.items[i].value)) {
                at->follows = true;
                at->value = at->value == at->param->preset ? at->param->instead : at->value;
            }
    return settings;
}

const char *settings_value(const Settings *settings, const char *name) {
    for (int i = 0; i < settings->count; i++)
        if (strcmp(settings->items[i].name, name) == 0)
            return settings->items[i].value;
    return NULL;
}

bool setting_is_default(const Setting *setting) {
    const char *preset = setting->param ? setting->param->preset : NULL;
    if (setting->param && setting->follows)
        preset = setting->param->instead;
    if (setting->param && setting->param->type == CB_FLAG && !preset)
        preset = "off";
    return preset &&
           (strcmp(preset, setting->value) == 0 || number_in(preset) == number_in(setting->value));
}

bool setting_is_polish(const Setting *setting) {
    return strcmp(setting->name, "polish") == 0;
}
