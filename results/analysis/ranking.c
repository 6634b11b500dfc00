#include <assert.h>
#include <math.h>

#include "results/analysis/names.h"
#include "results/analysis/ranking.h"

/* Means of the same values may differ by this much, relatively, through rounding alone. */
static const double NOISE = 1e-14;

int compare_instance_keys(const Frame *frame, int32_t a, int32_t b) {
    int32_t x = frame->facts[a].instance, y = frame->facts[b].instance;
    if (x != y)
        return x < y ? -1 : 1;
    double j = isnan(frame->k[a]) ? 0 : frame->k[a], k = isnan(frame->k[b]) ? 0 : frame->k[b];
    return (j > k) - (j < k);
}

static MeanValue mean_over(const Metric *metric, Slice repeats) {
    MeanValue mean = {.run = repeats.items[0]};
    double first = metric_value(metric, mean.run), offset = 0;
    for (int32_t i = 0; i < repeats.count; i++) {
        int32_t run = repeats.items[i];
        double value = metric_value(metric, run);
        offset += value - first;
        if (!mean.failed && metric->frame->facts[run].status != STATUS_SOLVED)
            mean = (MeanValue){
                .run = run, .failed = isnan(value) || metric->field->time, .unfinished = true};
    }
    mean.value = first + offset / repeats.count;
    return mean;
}

MeanValues mean_values_of(Arena *arena, const Metric *metric, Slice runs) {
    MeanValues means = {arena_alloc(arena, runs.count, sizeof(MeanValue)), 0};
    for (int32_t first = 0, end = 0; first < runs.count; first = end) {
        while (end < runs.count &&
               compare_instance_keys(metric->frame, runs.items[first], runs.items[end]) == 0)
            end++;
        assert(end == runs.count ||
               compare_instance_keys(metric->frame, runs.items[first], runs.items[end]) < 0);
        MeanValue mean = mean_over(metric, (Slice){runs.items + first, end - first});
        if (mean.failed || !isnan(mean.value))
            means.items[means.count++] = mean;
    }
    return means;
}

Matches match_means(Arena *arena, const Metric *metric, MeanValues first, MeanValues second) {
    Matches matches = {arena_alloc(arena, first.count, sizeof(Match)), 0};
    for (int32_t i = 0, j = 0; i < first.count && j < second.count;) {
        int order = compare_instance_keys(metric->frame, first.items[i].run, second.items[j].run);
        if (order == 0)
            matches.items[matches.count++] = (Match){{first.items[i], second.items[j]}};
        i += order <= 0;
        j += order >= 0;
    }
    return matches;
}

double match_margin(const Metric *metric, const Match *match) {
    const MeanValue *first = &match->sides[0], *second = &match->sides[1];
    if (first->failed || second->failed)
        return !first->failed ? INFINITY : !second->failed ? -INFINITY : NAN;
    double excess = second->value - first->value;
    if (fabs(excess) <= NOISE * fabs(first->value))
        return 0;
    if (metric->field->time)
        return log(second->value / first->value);
    return metric_larger_is_worse(metric, first->run) ? excess : -excess;
}

typedef struct {
    double margin, log_factor; /* NaN where there is none */
    bool failed[2];
} InstanceMargin;

static InstanceMargin margin_over_k(const Metric *metric, const Match *matches, int32_t count) {
    InstanceMargin overall = {0};
    int32_t margins = 0, factors = 0;
    for (int32_t i = 0; i < count; i++) {
        const MeanValue *sides = matches[i].sides;
        double margin = match_margin(metric, &matches[i]);
        double log_factor = margin == 0 ? 0 : log(sides[0].value / sides[1].value);
        overall.failed[0] |= sides[0].unfinished;
        overall.failed[1] |= sides[1].unfinished;
        if (!isnan(margin)) {
            overall.margin += margin;
            margins++;
        }
        if (isfinite(margin) && isfinite(log_factor)) {
            overall.log_factor += log_factor;
            factors++;
        }
    }
    overall.margin = margins > 0 ? overall.margin / margins : NAN;
    overall.log_factor = factors > 0 ? overall.log_factor / factors : NAN;
    return overall;
}

PairedComparison paired_comparison_of(const Metric *metric, Matches matches) {
    Arena scratch = {0};
    const RunFacts *facts = metric->frame->facts;
    double *margins = arena_alloc(&scratch, matches.count, sizeof *margins);
    double *logs = arena_alloc(&scratch, matches.count, sizeof *logs);
    int32_t *cells = arena_alloc(&scratch, matches.count, sizeof *cells);
    int32_t margin_count = 0, log_count = 0, finite_count = 0;
    PairedComparison comparison = {0};
    for (int32_t first = 0, end = 0; first < matches.count; first = end) {
        int32_t instance = facts[matches.items[first].sides[0].run].instance;
        while (end < matches.count && facts[matches.items[end].sides[0].run].instance == instance)
            end++;
        InstanceMargin overall = margin_over_k(metric, matches.items + first, end - first);
        comparison.wins += overall.margin > 0;
        comparison.ties += overall.margin == 0;
        comparison.losses += overall.margin < 0;
        comparison.failures[0] += overall.failed[0];
        comparison.failures[1] += overall.failed[1];
        if (!isnan(overall.margin))
            margins[margin_count++] = overall.margin;
        if (isfinite(overall.margin))
            comparison.mean_margin += (overall.margin - comparison.mean_margin) / ++finite_count;
        cells[log_count] = facts[matches.items[first].sides[0].run].cell;
        if (!isnan(overall.log_factor))
            logs[log_count++] = overall.log_factor;
    }
    Interval interval = mean_interval(logs, cells, log_count);
    comparison.factor = exp(sample_mean(logs, log_count));
    comparison.factor_interval = (Interval){exp(interval.low), exp(interval.high)};
    comparison.p = wilcoxon_p(margins, margin_count);
    arena_free(&scratch);
    return comparison;
}

enum { LISTED_REVERSALS = 6 }; /* the rest are counted */

typedef struct {
    const Metric *metric;
    Matches matches;
    int winner;             /* 1 for the first side, -1 for the second */
    const Column *split[2]; /* the family and the weights, indexed by match and not by run */
    bool *named;            /* by match */
    Text texts[2];          /* plain, and in print */
    int count;
} Search;

static int sign_of(double value) {
    return (value > 0) - (value < 0);
}

static bool favours(const PairedComparison *comparison, int side) {
    return sign_of(comparison->wins - comparison->losses) == side ||
           sign_of(comparison->mean_margin) == side;
}

static const Column *by_match(Arena *arena, const Column *column, Matches matches) {
    Column *copy = arena_grow(arena, column, 1, 1, sizeof *copy);
    copy->codes = arena_alloc(arena, matches.count, sizeof *copy->codes);
    for (int32_t i = 0; i < matches.count; i++)
        copy->codes[i] = column->codes[matches.items[i].sides[0].run];
    return copy;
}

static bool is_reversed(const Search *search, Arena *arena, Slice part) {
    Matches matches = {arena_alloc(arena, part.count, sizeof(Match)), part.count};
    for (int32_t i = 0; i < part.count; i++)
        matches.items[i] = search->matches.items[part.items[i]];
    PairedComparison comparison = paired_comparison_of(search->metric, matches);
    return favours(&comparison, -search->winner);
}

/* Whether the part lies within parts that are named already, and so would say nothing new. */
static bool is_named(const Search *search, Slice part) {
    for (int32_t i = 0; i < part.count; i++)
        if (!search->named[part.items[i]])
            return false;
    return true;
}

static const char *value_of(const Search *search, int field, int32_t match, bool in_print) {
    const Column *column = search->split[field];
    const char *value =
        in_print ? names_value(search->metric->frame, column, match) : column_text(column, match);
    return value ? value : "given";
}

static void append_part(Search *search, int32_t match, bool by_family, bool by_weights,
                        bool in_print) {
    Text *text = &search->texts[in_print];
    text_printf(text, "%s%s%s", search->count > 1 ? "; " : "",
                by_family ? value_of(search, 0, match, in_print) : "",
                by_family && by_weights ? " with " : "");
    if (by_weights)
        text_printf(text, "%s weights", value_of(search, 1, match, in_print));
}

/* Tries the parts that share a family, or weights, or both. */
static void try_parts(Search *search, Arena *arena, Slice all, bool by_family, bool by_weights) {
    Keys keys = {{search->split[by_family ? 0 : 1], search->split[1]}, by_family + by_weights};
    Groups parts = group_runs(arena, all, &keys);
    for (int32_t p = 0; p < parts.count && parts.count > 1; p++) {
        Slice part = parts.items[p];
        if (is_named(search, part) || !is_reversed(search, arena, part))
            continue;
        for (int32_t i = 0; i < part.count; i++)
            search->named[part.items[i]] = true;
        if (search->count++ < LISTED_REVERSALS)
            for (int in_print = 0; in_print < 2; in_print++)
                append_part(search, part.items[0], by_family, by_weights, in_print);
    }
}

Reversals describe_reversals(Frame *frame, Arena *arena, const Metric *metric, Matches matches) {
    PairedComparison whole = paired_comparison_of(metric, matches);
    Search search = {
        metric, matches,
        sign_of(whole.wins != whole.losses ? whole.wins - whole.losses : whole.mean_margin)};
    if (search.winner == 0)
        return (Reversals){"", ""};
    Arena scratch = {0};
    search.split[0] = by_match(&scratch, frame_column(frame, FAMILY_OR_SET), matches);
    search.split[1] = by_match(&scratch, frame_column(frame, WEIGHTS), matches);
    search.named = arena_alloc(&scratch, matches.count, sizeof *search.named);
    int32_t *indices = arena_alloc(&scratch, matches.count, sizeof *indices);
    for (int32_t i = 0; i < matches.count; i++)
        indices[i] = i;
    Slice all = {indices, matches.count};
    if (favours(&whole, -search.winner)) {
        for (int i = 0; i < 2; i++)
            text_append(&search.texts[i], "the overall mean");
        search.count++;
    }
    try_parts(&search, &scratch, all, true, false);
    try_parts(&search, &scratch, all, false, true);
    try_parts(&search, &scratch, all, true, true);
    for (int i = 0; i < 2 && search.count > LISTED_REVERSALS; i++)
        text_printf(&search.texts[i], "; %d more", search.count - LISTED_REVERSALS);
    arena_free(&scratch);
    return (Reversals){arena_take(arena, &search.texts[0]), arena_take(arena, &search.texts[1])};
}
