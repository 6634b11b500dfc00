#include "results/analysis/summary.h"

#include <math.h>
#include <string.h>

#include "results/analysis/names.h"

/* Below this, page faults and cold caches can outweigh the algorithm in a single timing. */
static const double SHORT_SECONDS = 1e-3;

Metric metric_of(Frame *frame, const char *name) {
    return (Metric){.name = arena_copy(frame->arena, name, strlen(name)),
                    .field = field_find(name),
                    .frame = frame,
                    .values = frame_numbers(frame, name),
                    .wall_seconds = frame_numbers(frame, "wall_seconds"),
                    .guarantees = frame_numbers(frame, "guarantee"),
                    .in_expectation = frame_numbers(frame, "in_expectation")};
}

double metric_value(const Metric *metric, int32_t run) {
    StatusKind status = metric->frame->facts[run].status;
    if (status == STATUS_TIMEOUT && metric->field->time && isnan(metric->values[run]))
        return metric->wall_seconds[run];
    return status > STATUS_TIMEOUT && metric->field->sense != SENSE_NONE ? NAN
                                                                         : metric->values[run];
}

bool metric_larger_is_worse(const Metric *metric, int32_t run) {
    bool maximises = metric->frame->facts[run].maximises;
    Sense sense = metric->field->sense;
    return sense == SENSE_OBJECTIVE ? !maximises : sense == SENSE_BOUND ? maximises : true;
}

bool metric_is_ratio(const Metric *metric) {
    return metric->field->relative || metric->field->guaranteed;
}

static void take_extremes(Summary *summary, int32_t run, double value) {
    double sign = summary->larger_is_worse ? 1 : -1;
    if (!(sign * value <= sign * summary->worst)) {
        summary->worst = value;
        summary->worst_run = run;
    }
    if (!(sign * value >= sign * summary->best))
        summary->best = value;
}

static void take_guarantee(Summary *summary, const Metric *metric, int32_t run, bool first) {
    double guarantee = metric->guarantees[run], old = summary->guarantee;
    bool weaker = metric->frame->facts[run].maximises ? guarantee < old : guarantee > old;
    if (first || weaker || isnan(guarantee))
        summary->guarantee = guarantee;
    summary->in_expectation |= metric->in_expectation[run] == 1;
}

/* Adds the runs of one instance. Returns their mean, or INFINITY if one of them failed. */
static double take_instance(Summary *summary, const Metric *metric, Slice runs) {
    double first = NAN, offset = 0;
    int32_t count = 0;
    bool failed = false;
    for (int32_t i = 0; i < runs.count; i++) {
        int32_t run = runs.items[i];
        const RunFacts *facts = &metric->frame->facts[run];
        double value = metric_value(metric, run);
        summary->statuses[facts->status]++;
        summary->on_optimum += facts->on_optimum;
        summary->on_bound += facts->on_bound;
        summary->on_claim += facts->on_claim;
        failed |= facts->status != STATUS_SOLVED;
        if (facts->status == STATUS_SOLVED || !isnan(value))
            take_guarantee(summary, metric, run,
                           summary->worst_run < 0 && summary->statuses[STATUS_SOLVED] ==
                                                         (facts->status == STATUS_SOLVED));
        if (isnan(value)) {
            summary->unmeasured++;
            continue;
        }
        take_extremes(summary, run, value);
        first = count++ == 0 ? value : first;
        offset += value - first;
    }
    double mean = count > 0 ? first + offset / count : NAN;
    if (count > 0)
        summary->sample[summary->sample_count++] = mean;
    return failed || count == 0 ? INFINITY : mean;
}

Summary summarize(Arena *arena, const Metric *metric, Slice runs) {
    Summary summary = {.runs = runs.count,
                       .larger_is_worse =
                           runs.count == 0 || metric_larger_is_worse(metric, runs.items[0]),
                       .sample = arena_alloc(arena, runs.count, sizeof(double)),
                       .worst = NAN,
                       .best = NAN,
                       .worst_run = -1,
                       .guarantee = NAN};
    double *with_failures = arena_alloc(arena, runs.count, sizeof *with_failures);
    int32_t *cells = arena_alloc(arena, runs.count, sizeof *cells);
    const RunFacts *facts = metric->frame->facts;
    for (int32_t first = 0, end = 0; first < runs.count; first = end) {
        while (end < runs.count &&
               facts[runs.items[end]].instance == facts[runs.items[first]].instance)
            end++;
        cells[summary.sample_count] = facts[runs.items[first]].cell;
        with_failures[summary.instances++] =
            take_instance(&summary, metric, (Slice){runs.items + first, end - first});
    }
    summary.interval = mean_interval(summary.sample, cells, summary.sample_count);
    sample_sort(summary.sample, summary.sample_count);
    summary.mean = sample_mean(summary.sample, summary.sample_count);
    summary.geomean = sample_geomean(summary.sample, summary.sample_count);
    summary.median = sample_quantile(summary.sample, summary.sample_count, 0.5);
    if (metric->field->time && summary_failures(&summary) > 0) {
        sample_sort(with_failures, summary.instances);
        double median = sample_quantile(with_failures, summary.instances, 0.5);
        summary.median_is_bound = !isfinite(median);
        summary.median = isfinite(median) ? median : summary.median;
    }
    return summary;
}

/* Only some statuses are nouns that can be counted. */
static const char *plural_ending(const char *status) {
    if (strcmp(status, "crash") == 0)
        return "es";
    return strcmp(status, "timeout") == 0 || strcmp(status, "error") == 0 ? "s" : "";
}

const char *describe_failures(Arena *arena, const Summary *summary) {
    Text text = {0};
    for (int status = STATUS_TIMEOUT; status < STATUS_COUNT; status++)
        if (summary->statuses[status] > 0)
            text_printf(&text, "%s%d %s%s", text.length > 0 ? ", " : "", summary->statuses[status],
                        STATUS_NAMES[status],
                        summary->statuses[status] > 1 ? plural_ending(STATUS_NAMES[status]) : "");
    return arena_take(arena, &text);
}

const char *failure_sentence(Arena *arena, const Summary *summary, const char *where) {
    if (summary_failures(summary) == 0)
        return "";
    return arena_printf(arena, "%d of %d run%s%s failed (%s).", summary_failures(summary),
                        summary->runs, summary->runs == 1 ? "" : "s", where,
                        describe_failures(arena, summary));
}

const char *describe_references(Arena *arena, const Summary *summary) {
    int32_t runs = summary->on_optimum + summary->on_bound;
    if (summary->on_claim > 0)
        return summary->on_claim == runs
                   ? "claimed"
                   : arena_printf(arena, "%d claimed, %d proved", summary->on_claim,
                                  runs - summary->on_claim);
    if (summary->on_optimum > 0 && summary->on_bound > 0)
        return arena_printf(arena, "%d optimum, %d bound", summary->on_optimum, summary->on_bound);
    return summary->on_optimum > 0 ? "optimum" : summary->on_bound > 0 ? "bound" : "";
}

const char *timing_note(Frame *frame, Arena *arena, Slice runs, const char *metric) {
    if (strcmp(metric, "claimed_seconds") == 0)
        return "A claimed time is a command's own figure, and covers whatever it chose to time.";
    const Column *kind = frame_column(frame, "kind");
    const double *seconds = frame_numbers(frame, "seconds");
    const double *timings = frame_numbers(frame, "timings");
    bool started = false, lasted = false, cold = false;
    for (int32_t i = 0; i < runs.count; i++) {
        int32_t run = runs.items[i];
        bool command = strcmp(column_text(kind, run), "external") == 0;
        if (command)
            *(*frame_text(frame, "detail.lasting", run) ? &lasted : &started) = true;
        cold |= !command && timings[run] == 1 && seconds[run] < SHORT_SECONDS;
    }
    Text note = {0};
    if (started)
        text_append(&note, "A command's time includes starting it and reading the graph; a "
                           "built-in algorithm's does not.");
    if (lasted)
        text_printf(
            &note,
            "%sA lasting command's time includes passing the graph to it, but not starting it.",
            started ? " " : "");
    if (cold)
        text_printf(&note, "%sSome times under 1 ms are of one cold run, and may be far too long.",
                    note.length > 0 ? " " : "");
    return arena_take(arena, &note);
}

const char *mixed_timing_warning(Frame *frame, Arena *arena, Slice runs) {
    enum { NAMED = 3 };
    static const char *const fields[] = {"cpu", "build"}, *const plurals[] = {"CPUs", "builds"};
    Text text = {0};
    for (size_t f = 0; f < COUNT_OF(fields); f++) {
        if (count_values(frame, runs, fields[f]) < 2)
            continue;
        Groups groups = group_by_field(frame, arena, runs, fields[f]);
        text_printf(&text, "%s %d different %s (", text.length > 0 ? " and" : "timings come from",
                    groups.count, plurals[f]);
        for (int32_t g = 0; g < groups.count && g < NAMED; g++)
            text_printf(&text, "%s%s", g > 0 ? "; " : "",
                        frame_text(frame, fields[f], groups.items[g].items[0]));
        text_append(&text, groups.count > NAMED ? "; and more)" : ")");
    }
    return text.length > 0 ? arena_take(arena, &text) : NULL;
}

FieldList listed_fields(const cb_params *params, const char *name) {
    FieldList list = {0};
    fields_parse(cb_params_text(params, name), NULL, &list, NULL);
    return list;
}

Metric choose_metric(Frame *frame, Slice runs, const cb_params *params, const char *name) {
    static const char *const preferred[] = {"ratio", "objective", "integrality_gap", "lp_value"};
    FieldList given = listed_fields(params, name);
    if (given.count > 0)
        return metric_of(frame, given.names[0]);
    for (size_t i = 0; i < COUNT_OF(preferred); i++)
        if (any_number(frame, runs, preferred[i]))
            return metric_of(frame, preferred[i]);
    return metric_of(frame, "ratio");
}

static bool metric_applies(Frame *frame, Slice algorithm, const Metric *metric) {
    if (metric->field->sense == SENSE_OBJECTIVE &&
        strcmp(frame_text(frame, "kind", algorithm.items[0]), "relaxation") == 0)
        return false;
    bool needs_lp = metric->field->name &&
                    (strstr(metric->name, "lp") || strcmp(metric->name, "integrality_gap") == 0);
    if (!needs_lp || any_number(frame, algorithm, "lp_value"))
        return true;
    for (int32_t i = 0; i < algorithm.count; i++)
        if (frame->facts[algorithm.items[i]].status == STATUS_SOLVED)
            return false;
    return true; /* it always failed, which must show */
}

Slice runs_measured_by(Frame *frame, Arena *arena, Slice runs, const Metric *metric) {
    const Column *algorithm = frame_column(frame, "algorithm");
    Groups groups = group_by_field(frame, arena, runs, "algorithm");
    bool *applies = arena_alloc(arena, algorithm->levels.count, sizeof *applies);
    for (int32_t g = 0; g < groups.count; g++)
        applies[algorithm->codes[groups.items[g].items[0]]] =
            metric_applies(frame, groups.items[g], metric);
    int32_t *kept = arena_alloc(arena, runs.count, sizeof *kept), count = 0;
    for (int32_t i = 0; i < runs.count; i++)
        if (applies[algorithm->codes[runs.items[i]]])
            kept[count++] = runs.items[i];
    return count > 0 ? (Slice){kept, count} : runs;
}

const char *metric_in_print(const Frame *frame, const char *name) {
    const char *label = names_axis(frame, name), *unit = strstr(label, " (s)");
    return field_find(name)->time && unit ? arena_copy(frame->arena, label, (size_t)(unit - label))
                                          : label;
}
