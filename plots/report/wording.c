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

const char *guarantee_of(const Findings *f, const Rival *rival) {
    if (isnan(rival->summary.guarantee))
        return NULL;
    const char *text = guarantee_text(f->arena, rival->summary.guarantee);
    return arena_printf(f->arena, "%s%s", quoted_value(f->prose, rival->key, "guarantee", text),
                        rival->summary.in_expectation ? " in expectation" : "");
}

const char *number(const Findings *f, const char *key, const char *quantity, int64_t count) {
    return quoted_count(f->prose, key, quantity, count, NULL);
}

const char *graphs(const Findings *f, const char *key, int32_t count) {
    return quoted_count(f->prose, key, "instances", count,
                        is_tuned(f->frame) ? "test graph" : "graph");
}

const char *scope_of(const Findings *f, const char *key, int32_t count, Slice runs) {
    bool by_k =
        count_values(f->frame, runs, "k") > (count_values(f->frame, f->frame->all, "k") < 2);
    return arena_printf(f->arena, "%s%s%s", graphs(f, key, count), by_k ? " with " : "",
                        by_k ? describe_values(f->frame, runs, "k") : "");
}

const char *some_of(const Findings *f, Phrases phrases, const char *last) {
    enum { MAX_NAMED = 4 };
    Text text = {0};
    for (int32_t i = 0; i < phrases.count && i < MAX_NAMED; i++)
        text_printf(&text, "%s%s",
                    i == 0                                   ? ""
                    : i + 1 == phrases.count || *last == ';' ? last
                                                             : ", ",
                    phrases.items[i]);
    if (phrases.count > MAX_NAMED)
        text_printf(&text, ", and so on in %d more", phrases.count - MAX_NAMED);
    return arena_take(f->arena, &text);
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
        bool built_in = f->frame->facts[runs.items[0]].kind != KIND_COMMAND &&
                        strcmp(changes.items[i].name, "time_limit") != 0;
        if (strcmp(changes.items[i].name, except) != 0 &&
            (built_in || varies_within(&(Groups){&all, 1}, frame_column(f->frame, field))))
            telling.items[telling.count++] = changes.items[i];
    }
    return telling;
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

/* How well a table or figure suits the topic, if it has the runs; 0 if not at all. A table is the
 * place for numbers, but a figure against the parameter is that for a curve. */
static double table_weight(const Findings *f, const ReportTable *at, Topic topic,
                           const Metric *metric, const char *parameter) {
    FieldList rows = listed_fields(at->params, "rows"),
              columns = listed_fields(at->params, "columns");
    bool shows = topic != TIMES &&
                 is_like(choose_metric(f->frame, at->runs, at->params, "metric").name, metric);
    for (int c = 0; c < at->table.column_count && topic == TIMES; c++)
        shows |= at->table.columns[c].time;
    if (!shows || (cb_params_int(at->params, "kind") == TABLE_PAIRS) != (topic == PAIRS))
        return 0;
    if (!parameter) /* the shortest list of algorithms wins a tie */
        return 2 + 0.01 * (columns.count == 0) / (1 + at->table.row_count);
    return fields_contain(&rows, parameter) || fields_contain(&columns, parameter) ? 4 : 2;
}

static double figure_weight(const Figure *figure, Topic topic, const Metric *metric,
                            const char *parameter) {
    bool paired = figure->kind == PLOT_SCATTER || figure->kind == PLOT_PROFILE;
    bool shows = is_like(figure->metric, metric) || names_parameter(figure->x_field, metric->name);
    if (!shows || figure->kind == PLOT_SHARES || paired != (topic == PAIRS))
        return 0;
    bool along =
        names_parameter(figure->x_field, parameter) || names_parameter(figure->y_field, parameter);
    return !along ? 1 : figure->kind == PLOT_LINE ? 8 : 6;
}

const char *see(const Findings *f, Topic topic, const Metric *metric, const char *parameter,
                Rivals rivals) {
    const Report *report = f->report;
    const char *reference = "";
    double most = 0;
    for (int t = 0; t < report->table_count + report->figures.count; t++) {
        int i = t - report->table_count;
        const Figure *figure = i >= 0 ? &report->figures.items[i] : NULL;
        double weight = figure ? figure_weight(figure, topic, metric, parameter)
                               : table_weight(f, &report->tables[t], topic, metric, parameter);
        double share =
            weight > 0 ? coverage(f, figure ? figure->runs : report->tables[t].runs, rivals) : 0;
        if (weight * share > most) /* the table of instances comes before the others */
            reference =
                reference_to(f->prose, figure, figure ? figure->name : report->tables[t].table.name,
                             figure ? i + 1 : t + 2, share < 1);
        most = fmax(most, weight * share);
    }
    return reference;
}

static bool same_runs(Slice a, Slice b) {
    return a.count == b.count && memcmp(a.items, b.items, (size_t)a.count * sizeof *a.items) == 0;
}

static const PairTest *test_of(const Table *table, const Rival sides[2]) {
    for (const PairTest *at = table->tests; at < table->tests + table->row_count; at++)
        for (int side = 0; side < 2; side++)
            if (same_runs(at->sides[side], sides[0].runs) &&
                same_runs(at->sides[!side], sides[1].runs))
                return at;
    return NULL;
}

const char *see_test(const Findings *f, Rival sides[2], double *p, int *last) {
    const ReportTable *tables = f->report->tables;
    int before = *last, related = -1;
    for (int t = 0; t < f->report->table_count; t++) {
        if (tables[t].table.row_count == 0 ||
            table_weight(f, &tables[t], PAIRS, &f->quality, NULL) == 0 ||
            coverage(f, tables[t].runs, (Rivals){sides, 2}) == 0)
            continue;
        const PairTest *test = test_of(&tables[t].table, sides);
        *p = test ? test->p : NAN;
        if (test) {
            *last = t + 2; /* its number */
            return *last == before
                       ? ""
                       : reference_to(f->prose, false, tables[t].table.name, *last, false);
        }
        if (related < 0)
            related = t;
    }
    *last = -1;
    if (before != 0)
        return "";
    return related >= 0
               ? reference_to(f->prose, false, tables[related].table.name, related + 2, true)
               : see(f, PAIRS, &f->quality, NULL, (Rivals){sides, 2});
}
