#include "results/analysis/name_list.h"

#include <stdlib.h>
#include <string.h>

#include "core/util/names.h"
#include "results/analysis/math_text.h"
#include "results/store/listings.h"

/* Okabe and Ito's colours, which the colour-blind can tell apart; markers and dashes do in grey. */
static const struct {
    const char *name;
    int32_t color;
} COLORS[] = {{"blue", 0x0072B2}, {"red", 0xD55E00},    {"green", 0x009E73}, {"purple", 0xCC79A7},
              {"black", 0},       {"orange", 0xE69F00}, {"sky", 0x56B4E9},   {"grey", 0x777777}};

/* Wine, olive, indigo and brown: dark, and unlike any of the above. */
static const uint32_t COMMAND_COLORS[] = {0x882255, 0x999933, 0x332288, 0x8C510A};

static const char *const MARKERS[MARKER_COUNT] = {
    "circle",      "square",        "triangle",     "diamond",    "wedge", "open-circle",
    "open-square", "open-triangle", "open-diamond", "open-wedge", "plus",  "cross"};

static cb_status parse_color(const char *text, int32_t *color, cb_error *error) {
    enum { HEX_DIGITS = 6 };
    const char *digits = text + (*text == '#');
    *color = strlen(digits) == HEX_DIGITS && strspn(digits, "0123456789abcdefABCDEF") == HEX_DIGITS
                 ? (int32_t)strtol(digits, NULL, 16)
                 : -1;
    for (size_t i = 0; i < COUNT_OF(COLORS); i++)
        if (names_match(names_match(text, "gray") ? "grey" : text, COLORS[i].name))
            *color = COLORS[i].color;
    if (*color < 0)
        return FAIL(error, CB_ERR_INPUT,
                    "a colour is blue, red, green, purple, black, orange, sky, grey or six "
                    "hexadecimal digits such as 0072B2, not '%.200s'",
                    text);
    return CB_OK;
}

static cb_status parse_marker(const char *text, int *marker, cb_error *error) {
    for (*marker = 0; *marker < MARKER_COUNT; ++*marker)
        if (names_match(text, MARKERS[*marker]))
            return CB_OK;
    return FAIL(error, CB_ERR_INPUT,
                "a marker is circle, square, triangle, diamond or wedge, one of these after "
                "'open-', plus or cross, not '%.200s'",
                text);
}

static int index_of(const NameList *list, const char *key) {
    int index = 0;
    while (index < list->count && !names_match(list->items[index].key, key))
        index++;
    return index;
}

static NameEntry *entry_for(NameList *list, Arena *arena, const char *key) {
    int index = index_of(list, key);
    if (index == list->count)
        APPEND(arena, list->items, list->count, (NameEntry){key, NULL, -1, -1});
    return &list->items[index];
}

cb_status name_list_add(NameList *list, Arena *arena, const char *key, const char *value,
                        cb_error *error) {
    const char *dot = strrchr(key, '.');
    bool color = dot && (names_match(dot, ".color") || names_match(dot, ".colour"));
    bool marker = dot && names_match(dot, ".marker");
    NameEntry *entry = entry_for(
        list, arena, arena_copy(arena, key, color || marker ? (size_t)(dot - key) : strlen(key)));
    if (color)
        return entry->color < 0 ? parse_color(value, &entry->color, error) : CB_OK;
    if (marker)
        return entry->marker < 0 ? parse_marker(value, &entry->marker, error) : CB_OK;
    if (!entry->text)
        entry->text = math_marked(arena, arena_string(arena, value));
    return CB_OK;
}

cb_status name_list_load(NameList *list, Arena *arena, Store *store, cb_error *error) {
    SCOPED(query_release) Query query = store_list_outputs(store, "names");
    cb_status status = CB_OK;
    while (status == CB_OK && query_next(&query))
        if (!query_is_null(&query, OUTPUT_KEY) && !query_is_null(&query, OUTPUT_VALUE))
            status = name_list_add(list, arena, query_text(&query, OUTPUT_KEY),
                                   query_text(&query, OUTPUT_VALUE), error);
    if (status != CB_OK)
        error_prefix(error, "[names] in %s: ", store_path(store));
    return status == CB_OK ? query_close(&query, error) : status;
}

const NameEntry *name_list_find(const NameList *list, const char *prefix, const char *name) {
    if (list->count == 0)
        return NULL;
    SCOPED(text_free) Text key = {0};
    text_printf(&key, "%s%s%s", prefix ? prefix : "", prefix ? "." : "", name);
    int index = index_of(list, text_string(&key));
    return index < list->count ? &list->items[index] : NULL;
}

Look look_of_slot(int32_t slot) {
    /* Filled and open in turn, so that markers on one spot can both be seen. */
    static const int order[MARKER_COUNT] = {0, 6, 2, 8, 4, 5, 1, 7, 3, 9, 11, 10};
    int32_t colors = (int32_t)COUNT_OF(COLORS), color = slot % colors, lap = slot / colors;
    /* The step is coprime to MARKER_COUNT, so each lap gives a colour another marker. */
    enum { STEP = 5 };
    return (Look){(uint32_t)COLORS[color].color, (Marker)order[(color + STEP * lap) % MARKER_COUNT],
                  (color + lap) % DASH_COUNT};
}

Look look_of_command(int32_t index) {
    Look look = look_of_slot(index + 4); /* the markers of the commonest algorithms come first */
    look.color = COMMAND_COLORS[index % (int32_t)COUNT_OF(COMMAND_COLORS)];
    return look;
}

Look look_with(Look look, const NameEntry *entry) {
    if (entry && entry->color >= 0)
        look.color = (uint32_t)entry->color;
    if (entry && entry->marker >= 0)
        look.marker = (Marker)entry->marker;
    return look;
}
