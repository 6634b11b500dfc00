/* Dividing a figure's runs into panels, series and categories. */
#include <string.h>

#include "plots/charts/chart.h"

enum { MAX_PANELS = 36 }; /* so many fill a page */

const Column *chart_solvers(Chart *chart, FieldList shown) {
    FieldList pooled = listed_fields(chart->params, "pool"),
              panels = listed_fields(chart->params, "panels");
    for (int i = 0; i < panels.count; i++)
        fields_add(&shown, panels.names[i]);
    if (count_values(chart->frame, chart->runs, "k") == 1) /* a note says it once */
        fields_add(&shown, "k");
    chart->solvers = name_solvers(chart->frame, chart->arena, chart->runs, &shown, &pooled);
    return chart->solvers.column;
}

FieldList chart_axis_fields(const Chart *chart) {
    FieldList axes = {0};
    if (chart->x)
        fields_add(&axes, chart->x);
    if (chart->y)
        fields_add(&axes, chart->y);
    return axes;
}

/* The field's column, with the solvers for "algorithm". */
static const Column *column_of(Chart *chart, const char *field) {
    return strcmp(field, "algorithm") == 0 ? chart_solvers(chart, chart_axis_fields(chart))
                                           : frame_column(chart->frame, field);
}

Categories chart_categories(Chart *chart, const char *field) {
    const Column *column = column_of(chart, field);
    Keys ordered = names_order(chart->frame, chart->arena, &(Keys){{column}, 1});
    Categories categories = {group_runs(chart->arena, chart->runs, &ordered), NULL, column,
                             arena_alloc(chart->arena, column->levels.count, sizeof(int32_t))};
    categories.names = arena_alloc(chart->arena, categories.groups.count, sizeof(char *));
    for (int32_t g = 0; g < categories.groups.count; g++) {
        int32_t run = categories.groups.items[g].items[0];
        const char *name = names_value(chart->frame, column, run);
        categories.names[g] = name ? name : "none";
        categories.place[column->codes[run]] = g + 1;
    }
    return categories;
}

typedef struct {
    const int32_t *algorithm;
    uint32_t *lacking;   /* by algorithm: bit i is set if it never has the panels' key i */
    bool *placed;        /* by run: it is in some panel */
    int32_t *last_panel; /* by instance: the latest panel that has it, from 1 */
} Placement;

/* The fields that some run has. */
static Keys panel_keys(Chart *chart, uint32_t *lacking) {
    FieldList fields = listed_fields(chart->params, "panels");
    const Column *algorithm = frame_column(chart->frame, "algorithm");
    Keys keys = {0};
    for (int i = 0; i < fields.count; i++) {
        if (count_values(chart->frame, chart->runs, fields.names[i]) == 0)
            continue;
        uint32_t bit = 1u << keys.count;
        const Column *column = column_of(chart, fields.names[i]);
        for (int32_t a = 0; a < algorithm->levels.count; a++)
            lacking[a] |= bit;
        for (int32_t r = 0; r < chart->runs.count; r++)
            if (column->codes[chart->runs.items[r]] > 0)
                lacking[algorithm->codes[chart->runs.items[r]]] &= ~bit;
        keys_add(&keys, column);
    }
    return names_order(chart->frame, chart->arena, &keys);
}

static Slice unplaced_runs(const Chart *chart, const Placement *placement, bool guests) {
    Slice runs = chart->runs;
    int32_t *kept = arena_alloc(chart->arena, runs.count, sizeof *kept), count = 0;
    for (const int32_t *run = runs.items; run < runs.items + runs.count; run++)
        if (!placement->placed[*run] && (guests || !placement->lacking[placement->algorithm[*run]]))
            kept[count++] = *run;
    return (Slice){kept, count};
}

/* The panel's own runs, and those on its instances that agree with them in every key they have. */
static Slice with_guests(const Chart *chart, const Placement *placement, Slice own) {
    const Panels *panels = &chart->panels;
    Slice runs = chart->runs;
    for (int32_t i = 0; i < own.count; i++)
        placement->last_panel[chart->frame->facts[own.items[i]].instance] = panels->count + 1;
    int32_t *kept = arena_alloc(chart->arena, runs.count, sizeof *kept), count = 0;
    for (const int32_t *run = runs.items; run < runs.items + runs.count; run++) {
        bool agrees = placement->last_panel[chart->frame->facts[*run].instance] > panels->count;
        for (int i = 0; i < panels->keys.count && agrees; i++) {
            const int32_t *codes = panels->keys.columns[i]->codes;
            agrees = codes[*run] == codes[own.items[0]] ||
                     (placement->lacking[placement->algorithm[*run]] >> i & 1);
        }
        if (agrees)
            kept[count++] = *run;
        placement->placed[*run] |= agrees;
    }
    return (Slice){kept, count};
}

static const char *title_of(const Chart *chart, const Keys *keys, int32_t run) {
    Text title = {0};
    text_append(&title, names_keys(chart->frame, chart->arena, keys, run));
    for (int i = 0; i < keys->count; i++)
        if (keys->columns[i]->codes[run] == 0)
            text_printf(&title, "%sno %s", title.length > 0 ? ", " : "",
                        names_field(chart->frame, keys->columns[i]->name));
    return arena_take(chart->arena, &title);
}

/* The number of values of the last key, if every row of so many panels has them all. */
static int grid_period(const Keys *keys, const Groups *groups) {
    if (keys->count < 2)
        return 0;
    const int32_t *codes = keys->columns[keys->count - 1]->codes;
    int period = 1;
    while (period < groups->count &&
           codes[groups->items[period].items[0]] != codes[groups->items[0].items[0]])
        period++;
    for (int32_t g = period; g < groups->count; g++)
        if (codes[groups->items[g].items[0]] != codes[groups->items[g - period].items[0]])
            return 0;
    return groups->count % period == 0 ? period : 0;
}

cb_status chart_panels(Chart *chart, cb_error *error) {
    Arena *arena = chart->arena;
    const Column *algorithm = frame_column(chart->frame, "algorithm");
    int32_t instances = chart->frame->facts[chart->runs.items[chart->runs.count - 1]].instance + 1;
    Placement placement = {algorithm->codes,
                           arena_alloc(arena, algorithm->levels.count, sizeof(uint32_t)),
                           arena_alloc(arena, chart->frame->count, sizeof(bool)),
                           arena_alloc(arena, instances, sizeof(int32_t))};
    Keys keys = panel_keys(chart, placement.lacking);
    Panels *panels = &chart->panels;
    *panels = (Panels){arena_alloc(arena, MAX_PANELS, sizeof(Slice)),
                       arena_alloc(arena, MAX_PANELS, sizeof(char *)), 0, keys};
    for (int pass = 0; pass < 2; pass++) { /* the second is for runs that were no panel's guests */
        Groups groups = group_runs(arena, unplaced_runs(chart, &placement, pass), &keys);
        if (panels->count + groups.count > MAX_PANELS)
            return FAIL(error, CB_ERR_INPUT,
                        "panels by %s would be %d, and a figure holds %d; add a filter",
                        cb_params_text(chart->params, "panels"), panels->count + groups.count,
                        MAX_PANELS);
        if (groups.count > 0)
            chart->figure.panel_period = pass == 0 ? grid_period(&keys, &groups) : 0;
        for (const Slice *own = groups.items; own < groups.items + groups.count; own++) {
            panels->runs[panels->count] = pass ? *own : with_guests(chart, &placement, *own);
            panels->titles[panels->count++] = title_of(chart, &keys, own->items[0]);
        }
    }
    chart->figure.panel_titles = panels->titles;
    chart->figure.panel_count = panels->count;
    return CB_OK;
}

/* The solvers' if the series differ in them, and else that of the first field that they differ in.
 */
static const Column *column_for_looks(Chart *chart) {
    const Keys *keys = &chart->series.keys;
    const Column *first = NULL;
    for (int i = 0; i < keys->count; i++)
        if (varies_within(&(Groups){&chart->runs, 1}, keys->columns[i]) &&
            (!first || keys->columns[i] == chart->solvers.column))
            first = keys->columns[i];
    return first ? first : chart->solvers.column;
}

/* The colour mixed with white or with black, for turns 1, 2, ... A light colour darkens first, and
 * black only lightens. */
static uint32_t shade_of(uint32_t color, int turn) {
    static const double mixes[] = {0.42, -0.45, 0.2, -0.22, 0.55, -0.65};
    bool light = 0.3 * (color >> 16) + 0.6 * (color >> 8 & 0xff) + 0.1 * (color & 0xff) > 140;
    double mix = mixes[((size_t)(turn - 1) ^ light) % COUNT_OF(mixes)];
    uint32_t shade = 0;
    for (int shift = 0; shift < 24; shift += 8) {
        double channel = color >> shift & 0xff;
        channel += mix > 0 ? mix * (255 - channel) : color == 0 ? -128 * mix : mix * channel;
        shade |= (uint32_t)channel << shift;
    }
    return shade;
}

static int32_t code_of_look(Dictionary *looks, Look look) {
    return dictionary_code(looks, arena_printf(looks->arena, "%x %d", look.color, look.marker));
}

/* Series that would look alike, such as one algorithm at several k, take shades of its colour, and
 * markers that no other series has while there are any. */
static Look *distinct_looks(Chart *chart) {
    enum { MARKER_STEP = 7 }; /* reaches every marker, and mostly changes both shape and fill */
    const Series *series = &chart->series;
    const Column *column = column_for_looks(chart);
    Look *looks = arena_alloc(chart->figure.arena, series->count, sizeof *looks);
    Dictionary taken = dictionary_new(chart->arena);
    bool marker_taken[MARKER_COUNT] = {0};
    for (int32_t s = 0; s < series->count; s++) {
        looks[s] = names_look(chart->frame, column, series->runs[s].items[0]);
        code_of_look(&taken, looks[s]);
        marker_taken[looks[s].marker] = true;
    }
    int *turns = arena_alloc(chart->arena, taken.count, sizeof *turns);
    for (int32_t s = 0, slot = 0; s < series->count; s++) {
        int turn = turns[code_of_look(&taken, looks[s])]++;
        if (turn == 0)
            continue;
        Look look = {shade_of(looks[s].color, turn), looks[s - 1].marker};
        int tried = 0;
        do
            look.marker = (Marker)((look.marker + MARKER_STEP) % MARKER_COUNT);
        while (tried++ < MARKER_COUNT && marker_taken[look.marker]);
        for (int32_t known = taken.count;
             code_of_look(&taken, look) < known && slot < 2 * series->count;)
            look = look_of_slot(slot++);
        marker_taken[look.marker] = true;
        looks[s] = look;
    }
    return looks;
}

/* A database may have more settings than there are colours. Among a few series, a colour that comes
 * again is shaded, unless [names] chooses colours. */
static void shade_repeated_colors(const Chart *chart, Look *looks) {
    enum { FEW_SERIES = 8 };
    bool few = chart->series.count <= FEW_SERIES;
    for (int i = 0; i < chart->frame->names.count; i++)
        few &= chart->frame->names.items[i].color < 0;
    for (int32_t s = chart->series.count - 1; s > 0 && few; s--) {
        int turn = 0;
        for (int32_t earlier = 0; earlier < s; earlier++)
            turn += looks[earlier].color == looks[s].color;
        looks[s].color = turn > 0 ? shade_of(looks[s].color, turn + 1) : looks[s].color;
    }
}

void chart_series(Chart *chart, FieldList shown) {
    FieldList fields = listed_fields(chart->params, "series");
    Keys elsewhere = chart->panels.keys;
    bool on_axis = fields_contain(&shown, "algorithm");
    for (int i = 0; i < fields.count; i++)
        fields_add(&shown, fields.names[i]);
    const Column *solvers = chart_solvers(chart, shown);
    if (on_axis)
        keys_add(&elsewhere, solvers);
    Keys keys = keys_of(chart->frame, &fields);
    keep_solvers_apart(chart->arena, chart->runs, &chart->solvers, &keys, &elsewhere);
    Keys ordered = names_order(chart->frame, chart->arena, &keys);
    Groups groups = group_runs(chart->arena, chart->runs, &ordered);
    Series *series = &chart->series;
    *series = (Series){
        groups.items, arena_alloc(chart->arena, groups.count, sizeof(char *)), groups.count,
        arena_alloc(chart->arena, (int64_t)chart->panels.count * groups.count, sizeof(Slice)),
        keys};
    for (int32_t s = 0; s < series->count; s++) {
        int32_t run = groups.items[s].items[0];
        const char *name = names_keys(chart->frame, chart->arena, &keys, run);
        series->names[s] = *name ? name : names_value(chart->frame, solvers, run);
    }
    for (int32_t p = 0; p < chart->panels.count; p++) {
        Groups own = group_runs(chart->arena, chart->panels.runs[p], &ordered);
        for (int32_t s = 0, g = 0; s < series->count && g < own.count; s++)
            if (keys_equal(&ordered, series->runs[s].items[0], own.items[g].items[0]))
                series->cells[p * series->count + s] = own.items[g++];
    }
    chart->figure.looks = distinct_looks(chart);

    shade_repeated_colors(chart, chart->figure.looks);
    chart->figure.series_count = series->count;
}

void keep_shared_instances(const Frame *frame, Arena *arena, Slice *groups, int32_t count) {
    SCOPED(arena_free) Arena scratch = {0};
    /* By instance and k: how many of the groups so far have it, if they all do. */
    int32_t *having = arena_alloc(&scratch, frame->count + 1, sizeof *having), rivals = 0;
    for (const Slice *group = groups; group<groups + count; rivals += group++->count> 0)
        for (int32_t i = 0; i < group->count; i++)
            if (having[frame->facts[group->items[i]].key] == rivals)
                having[frame->facts[group->items[i]].key]++;
    for (Slice *group = groups; group < groups + count; group++) {
        int32_t *kept = arena_alloc(arena, group->count, sizeof *kept), size = 0;
        for (int32_t i = 0; i < group->count; i++)
            if (having[frame->facts[group->items[i]].key] == rivals)
                kept[size++] = group->items[i];
        *group = (Slice){kept, size};
    }
}

bool chart_share_instances(Chart *chart) {
    Series *series = &chart->series;
    for (int32_t p = 0; p < chart->panels.count; p++)
        keep_shared_instances(chart->frame, chart->arena,
                              series->cells + (int64_t)p * series->count, series->count);
    chart->runs =
        join_runs(chart->frame, chart->arena, series->cells, chart->panels.count * series->count);
    chart->why_empty = chart->runs.count > 0 ? NULL : "no instance has a run of every series";
    return chart->runs.count > 0;
}
