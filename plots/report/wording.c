#include "plots/report/wording.h"

#include <math.h>
#include <string.h>

#include "results/analysis/names.h"
#include "results/tables/wrap.h"

Standing *standings_among(const Findings *f, const Metric *metric, Rivals rivals) {
    Slice *runs = arena_alloc(f->arena, rivals.count, sizeof *runs);
    for (int32_t i = 0; i < rivals.count; i++)
        runs[i] = rivals.items[i].runs;
    return standings_of(f->arena, metric, runs, rivals.count);
}

static int order_of(double excess, const Rival *a, const Rival *b) {
    return excess != 0 ? (excess > 0) - (excess < 0) : strcmp(a->key, b->key);
}

int by_merit(const void *first, const void *second) {
    const Rival *a = first, *b = second;
    return order_of((a->summary.mean - b->summary.mean) * (a->summary.larger_is_worse ? 1 : -1), a,
                    b);
}

int by_median(const void *first, const void *second) {
    const Rival *a = first, *b = second;
    return order_of(a->summary.median - b->summary.median, a, b);
}

const char *measure_name(const Metric *metric) {
    return metric->field->time      ? "time"
           : metric->field->percent ? "gap"
                                    : field_label(metric->name);
}

const char *amount(const Findings *f, const Metric *metric, double value, Rounding rounding) {
    static const char *const units[] = {"s", "ms", "µs"};
    int unit = (value < 0.9995) + (value < 0.9995e-3);
    if (metric->field->time)
        return arena_printf(f->arena, "%s" TIED_SPACE "%s",
                            cell_amount(f->arena, value * pow(1000, unit)).text, units[unit]);
    const char *text = metric_cell(f->arena, metric, value, 4, rounding).text;
    return arena_printf(f->arena, "%s%s%s", *text == '-' ? "−" : "", text + (*text == '-'),
                        metric->field->percent ? "%" : "");
}

const char *typical(const Findings *f, const Metric *metric, const Rival *rival) {
    const Summary *summary = &rival->summary;
    bool time = metric->field->time;
    const char *text = amount(f, metric, time ? summary->median : summary->mean, ROUND_NEAREST);
    return arena_printf(f->arena, "%s%s", time && summary->median_is_bound ? "at least " : "",
                        quoted_value(f->prose, rival->key, time ? "time" : "mean", text));
}

const char *graphs(const Findings *f, const char *key, int32_t count) {
    return quoted_count(f->prose, key, "instances", count,
                        is_tuned(f->frame) ? "test graph" : "graph");
}

const char *describe_changes(const Findings *f, Settings changes) {
    Phrases phrases = {0};
    for (int i = 0; i < changes.count; i++)
        add_phrase(f->prose, &phrases, "%s",
                   setting_phrase(f->frame, changes.items[i].name, changes.items[i].value));
    return listed(f->prose, phrases);
}

Settings telling_changes(const Findings *f, const StudiedAlgorithm *algorithm, Slice runs,
                         const char *except) {
    Settings changes = changes_from(f->frame, -1, runs.items[0]), telling = {changes.items, 0};
    Slice all = algorithm->runs;
    for (int i = 0; i < changes.count; i++) {
        const char *field = arena_printf(f->arena, "param.%s", changes.items[i].name);
        if (strcmp(changes.items[i].name, except) != 0 &&
            varies_within(&(Groups){&all, 1}, frame_column(f->frame, field)))
            telling.items[telling.count++] = changes.items[i];
    }
    return telling;
}

const char *reversals(const Findings *f, const char *key, Slice first, Slice second) {
    const char *where = describe_reversals(f->frame, f->arena, &f->quality, first, second).in_print;
    Phrases parts = {0};
    quoted_value(f->prose, key, "reversed_on", where);
    while (*where) {
        const char *end = strstr(where, "; ");
        size_t length = end ? (size_t)(end - where) : strlen(where);
        add_phrase(f->prose, &parts, "%s",
                   emphasized(f->prose, arena_copy(f->arena, where, length)));
        where += end ? length + strlen("; ") : length;
    }
    return parts.count > 0
               ? arena_printf(f->arena, " The order is reversed for %s.", listed(f->prose, parts))
               : "";
}

/* The share of the rivals' runs that are shown; 0 if a rival has none. */
static double coverage(const Findings *f, Slice shown, Rivals rivals) {
    SCOPED(arena_free) Arena scratch = {0};
    bool *has = arena_alloc(&scratch, f->frame->count, sizeof *has);
    for (int32_t i = 0; i < shown.count; i++)
        has[shown.items[i]] = true;
    double shared = 0, total = 0;
    for (const Rival *rival = rivals.items; rival < rivals.items + rivals.count; rival++) {
        int32_t own = 0;
        for (int32_t i = 0; i < rival->runs.count; i++)
            own += has[rival->runs.items[i]];
        if (own == 0)
            return 0;
        shared += own;
        total += rival->runs.count;
    }
    return shared / total;
}

static bool names_parameter(const char *field, const char *parameter) {
    const char *bare = field ? field_unprefixed(field, "param.") : NULL;
    return field && parameter && strcmp(bare ? bare : field, parameter) == 0;
}

static bool is_like(const char *shown, const Metric *metric) {
    return strcmp(shown, metric->name) == 0 ||
           (field_find(shown)->guaranteed && metric->field->guaranteed);
}

/* A table is the place for numbers, but a figure against the parameter is that for a curve. */
static double table_merit(const Findings *f, const ReportTable *at, Topic topic,
                          const Metric *metric, const char *parameter, Rivals rivals) {
    SCOPED(arena_free) Arena scratch = {0};
    Slice runs =
        select_runs(f->frame, &scratch, f->frame->all, cb_params_text(at->params, "filter"));
    FieldList rows = listed_fields(at->params, "rows"),
              columns = listed_fields(at->params, "columns");
    bool shows =
        topic != TIMES && is_like(choose_metric(f->frame, runs, at->params, "metric").name, metric);
    for (int c = 0; c < at->table.column_count && topic == TIMES; c++)
        shows |= at->table.columns[c].time;
    if (!shows || (cb_params_int(at->params, "kind") == TABLE_PAIRS) != (topic == PAIRS))
        return 0;
    bool by_parameter =
        parameter && (fields_contain(&rows, parameter) || fields_contain(&columns, parameter));
    return coverage(f, runs, rivals) * (by_parameter ? 4 : 2);
}

static double figure_merit(const Findings *f, const Figure *figure, Topic topic,
                           const Metric *metric, const char *parameter, Rivals rivals) {
    bool paired = figure->kind == PLOT_SCATTER || figure->kind == PLOT_PROFILE;
    bool shows = is_like(figure->metric, metric) || names_parameter(figure->x_field, metric->name);
    if (!shows || figure->kind == PLOT_SHARES || paired != (topic == PAIRS))
        return 0;
    bool along = names_parameter(figure->x_field, parameter);
    double weight = along && figure->kind == PLOT_LINE                     ? 8
                    : along || names_parameter(figure->y_field, parameter) ? 6
                                                                           : 1;
    return coverage(f, figure->runs, rivals) * weight;
}

const char *see(const Findings *f, Topic topic, const Metric *metric, const char *parameter,
                Rivals rivals) {
    const Report *report = f->report;
    const char *reference = "";
    double most = 0;
    for (int t = 0; t < report->table_count; t++) {
        double merit = table_merit(f, &report->tables[t], topic, metric, parameter, rivals);
        if (merit > most) /* the table of instances is the first */
            reference = reference_to(f->prose, false, report->tables[t].table.name, t + 2);
        most = fmax(most, merit);
    }
    for (int i = 0; i < report->figures.count; i++) {
        const Figure *figure = &report->figures.items[i];
        double merit = figure_merit(f, figure, topic, metric, parameter, rivals);
        if (merit > most)
            reference = reference_to(f->prose, true, figure->name, i + 1);
        most = fmax(most, merit);
    }
    return reference;
}
