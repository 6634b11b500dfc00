/* What the runs show, in sentences. Whatever they rank or compare goes through ranking.h. */
#include <math.h>
#include <string.h>

#include "plots/report/report.h"
#include "results/analysis/names.h"
#include "results/tables/wrap.h"

/* The findings should fit on a page; the tables have the rest. */
enum { MAX_LISTED = 12, MAX_PAIRS = 6, MAX_NAMED = 3, MAX_SWEEPS = 12 };

static const double SIGNIFICANT = 0.05; /* the customary level, after Holm's correction */
static const double FLAT = 0.1;         /* in percent of the objective */
static const double SAME_TIME = 1.1;    /* a smaller factor is within the noise of a timing */

typedef struct {
    const Report *report;
    Frame *frame;
    Arena *arena;
    Prose *prose;
    Metric quality, time;
} Findings;

/* An algorithm at one setting, on the reported instances. */
typedef struct {
    const StudiedAlgorithm *algorithm;
    const char *name, *key;
    Slice runs;
    Summary summary;
} Entry;

typedef struct {
    Entry *items;
    int32_t count;
} Entries;

/* Numbers and names. */

static const char *measure_name(const Metric *metric) {
    return strcmp(metric->name, "gap") == 0 ? "gap" : field_label(metric->name);
}

static const char *amount(const Findings *f, const Metric *metric, double value,
                          Rounding rounding) {
    if (metric->field->time) {
        bool brief = value < 0.9995;
        return arena_printf(f->arena, "%s" TIED_SPACE "%s",
                            cell_amount(f->arena, brief ? 1000 * value : value).text,
                            brief ? "ms" : "s");
    }
    if (strcmp(metric->name, "gap") == 0)
        return arena_printf(f->arena, "%s%.2f%%", value < 0 ? "−" : "", fabs(value));
    return metric_cell(f->arena, metric, value, 4, rounding).text;
}

static const char *typical(const Findings *f, const Metric *metric, const char *key,
                           const Summary *summary) {
    bool time = metric->field->time;
    const char *text = amount(f, metric, time ? summary->median : summary->mean, ROUND_NEAREST);
    return arena_printf(f->arena, "%s%s", time && summary->median_is_bound ? "at least " : "",
                        quoted_value(f->prose, key, time ? "time" : "mean", text));
}

/* How much better the first mean is, in percent of the second's objective. */
static double gain_over(const Findings *f, const Entry *entry, const Entry *other) {
    double sign = f->frame->facts[entry->runs.items[0]].maximises ? -1 : 1;
    double own = entry->summary.mean, base = other->summary.mean;
    if (strcmp(f->quality.name, "gap") == 0)
        return 100 * (base - own) / (100 + sign * base);
    return 100 * (entry->summary.larger_is_worse ? base - own : own - base) / base;
}

static const char *percent(const Findings *f, const char *key, const char *quantity, double value) {
    int decimals = (int)fmin(9, fmax(0, 1 - floor(log10(fabs(value)))));
    return quoted_value(f->prose, key, quantity,
                        arena_printf(f->arena, "%.*f%%", decimals, fabs(value)));
}

static const char *setting_phrase(const Findings *f, const char *name, const char *value) {
    if (strcmp(name, "time_limit") == 0)
        return value ? arena_printf(f->arena, "a limit of %s" TIED_SPACE "s", value) : "no limit";
    return value ? names_phrase(f->frame, name, value)
                 : arena_printf(f->arena, "the default %s", names_field(f->frame, name));
}

static const char *describe_changes(const Findings *f, Settings changes) {
    Phrases phrases = {0};
    for (int i = 0; i < changes.count; i++)
        add_phrase(f->prose, &phrases, "%s",
                   setting_phrase(f, changes.items[i].name, changes.items[i].value));
    return listed(f->prose, phrases);
}

/* Its name, with those of the runs' settings that are not defaults and that the experiment varies.
 */
static const char *name_at(const Findings *f, const StudiedAlgorithm *algorithm, Slice runs,
                           const char *except) {
    Settings changes = changes_from(f->frame, -1, runs.items[0]), varied = {changes.items, 0};
    for (int i = 0; i < changes.count; i++) {
        const char *field = arena_printf(f->arena, "param.%s", changes.items[i].name);
        if (strcmp(changes.items[i].name, except) != 0 &&
            varies_within(&(Groups){&(Slice){algorithm->runs.items, algorithm->runs.count}, 1},
                          frame_column(f->frame, field)))
            varied.items[varied.count++] = changes.items[i];
    }
    return varied.count == 0
               ? algorithm->name
               : arena_printf(f->arena, "%s (%s)", algorithm->name, describe_changes(f, varied));
}

static const char *graphs_of(const Findings *f, const char *key, Slice runs) {
    int32_t count = count_instances(f->frame, runs);
    return quoted_count(f->prose, key, "instances", count,
                        is_tuned(f->frame) ? "test graph" : "graph");
}

/* Pointing to a table or figure. */

typedef enum { MEANS, PAIRS, TIMES, CURVE } Topic;

/* 0 unless the shown runs have some of each entry's; else more the closer they are to these. */
static double overlap(const Findings *f, Slice shown, Entries entries) {
    SCOPED(arena_free) Arena scratch = {0};
    bool *has = arena_alloc(&scratch, f->frame->count, sizeof *has);
    for (int32_t i = 0; i < shown.count; i++)
        has[shown.items[i]] = true;
    double shared = 0, total = 0;
    for (const Entry *entry = entries.items; entry < entries.items + entries.count; entry++) {
        int32_t own = 0;
        for (int32_t i = 0; i < entry->runs.count; i++)
            own += has[entry->runs.items[i]];
        if (own == 0)
            return 0;
        shared += own;
        total += entry->runs.count;
    }
    return shared / total + shared / shown.count / 4;
}

static bool names_parameter(const char *field, const char *parameter) {
    const char *bare = field ? field_unprefixed(field, "param.") : NULL;
    return field && parameter && strcmp(bare ? bare : field, parameter) == 0;
}

static bool shows_like(const char *shown, const Metric *metric) {
    const Field *field = field_find(shown);
    return strcmp(shown, metric->name) == 0 || (field->guaranteed && metric->field->guaranteed);
}

static double table_merit(const Findings *f, const ReportTable *at, Topic topic,
                          const Metric *metric, const char *parameter, Entries entries) {
    bool pairs = cb_params_int(at->params, "kind") == TABLE_PAIRS, times = false;
    for (int c = 0; c < at->table.column_count; c++)
        times |= at->table.columns[c].time;
    SCOPED(arena_free) Arena scratch = {0};
    Slice runs =
        select_runs(f->frame, &scratch, f->frame->all, cb_params_text(at->params, "filter"));
    FieldList rows = listed_fields(at->params, "rows"),
              columns = listed_fields(at->params, "columns");
    bool like = shows_like(choose_metric(f->frame, runs, at->params, "metric").name, metric);
    if (pairs != (topic == PAIRS) || !(topic == TIMES ? times : like))
        return 0;
    bool by_parameter =
        parameter && (fields_contain(&rows, parameter) || fields_contain(&columns, parameter));
    return overlap(f, runs, entries) * (by_parameter ? 3 : 1.5);
}

/* The one that shows most of the entries' runs: for a curve, rather a figure against the parameter,
 * and else rather a table. "" if none shows them all. */
static const char *see(const Findings *f, Topic topic, const Metric *metric, const char *parameter,
                       Entries entries) {
    const Report *report = f->report;
    const char *reference = "";
    double most = 0;
    for (int t = 0; t < report->table_count; t++) {
        double merit = table_merit(f, &report->tables[t], topic, metric, parameter, entries);
        if (merit > most)
            reference = reference_to(f->prose, false, report->tables[t].table.name, t + 2);
        most = fmax(most, merit);
    }
    for (int i = 0; i < report->figures.count; i++) {
        const Figure *figure = &report->figures.items[i];
        bool like =
            shows_like(figure->metric, metric) || names_parameter(figure->x_field, metric->name);
        bool by_parameter = names_parameter(figure->x_field, parameter) ||
                            names_parameter(figure->y_field, parameter);
        double merit = like && figure->kind != PLOT_SHARES
                           ? overlap(f, figure->runs, entries) * (by_parameter ? 6 : 1)
                           : 0;
        if (merit > most)
            reference = reference_to(f->prose, true, figure->name, i + 1);
        most = fmax(most, merit);
    }
    return reference;
}

/* The algorithms side by side. */

static Standing *standings_among(const Findings *f, const Metric *metric, Entries entries) {
    Slice *rivals = arena_alloc(f->arena, entries.count, sizeof *rivals);
    for (int32_t i = 0; i < entries.count; i++)
        rivals[i] = entries.items[i].runs;
    return standings_of(f->arena, metric, rivals, entries.count);
}

static bool all_ranked(const Findings *f, const Metric *metric, Entries entries) {
    const Standing *standings = standings_among(f, metric, entries);
    bool ranked = true;
    for (int32_t i = 0; i < entries.count; i++)
        ranked &= standings[i] == RANKED;
    return ranked;
}

static int by_mean(const void *first, const void *second) {
    const Entry *a = first, *b = second;
    double excess = (a->summary.mean - b->summary.mean) * (a->summary.larger_is_worse ? 1 : -1);
    return excess != 0 ? (excess > 0) - (excess < 0)
                       : (a->algorithm > b->algorithm) - (a->algorithm < b->algorithm);
}

static int by_median(const void *first, const void *second) {
    const Entry *a = first, *b = second;
    return (a->summary.median > b->summary.median) - (a->summary.median < b->summary.median);
}

/* Takes the first entry off the list, with all that are its equals, the best first. */
static Entries take_equals(const Findings *f, const Metric *metric, Entries *rest) {
    Entries equals = {arena_alloc(f->arena, rest->count, sizeof(Entry)), 0};
    Entries others = {arena_alloc(f->arena, rest->count, sizeof(Entry)), 0};
    for (int32_t i = 0; i < rest->count; i++) {
        equals.items[equals.count++] = rest->items[i];
        equals.items[equals.count - 1].summary = summarize(f->arena, metric, rest->items[i].runs);
        if (i > 0 && !all_ranked(f, metric, equals))
            others.items[others.count++] = equals.items[--equals.count];
    }
    qsort(equals.items, (size_t)equals.count, sizeof(Entry),
          metric->field->time ? by_median : by_mean);
    *rest = others;
    return equals;
}

static void say_extremes(const Findings *f, const Metric *metric, Entries equals) {
    Phrases worst = {0}, guarantees = {0};
    bool guaranteed = false, several = equals.count > 1;
    for (const Entry *at = equals.items; at < equals.items + equals.count; at++) {
        const Summary *summary = &at->summary;
        Rounding outwards = summary->larger_is_worse ? ROUND_UP : ROUND_DOWN;
        add_phrase(
            f->prose, &worst, "%s",
            quoted_value(f->prose, at->key, "worst", amount(f, metric, summary->worst, outwards)));
        bool has = metric->field->guaranteed && !isnan(summary->guarantee);
        add_phrase(f->prose, &guarantees, "%s%s",
                   has ? quoted_value(f->prose, at->key, "guarantee",
                                      guarantee_text(f->arena, summary->guarantee))
                       : "none",
                   has && summary->in_expectation ? " in expectation" : "");
        guaranteed |= has;
    }
    say(f->prose, " The worst %s %s", several ? "are" : "is", listed(f->prose, worst));
    if (guaranteed)
        say(f->prose, ", and the guarantee%s %s", several ? "s" : "", listed(f->prose, guarantees));
    say(f->prose, ".");
}

static void say_unranked(const Findings *f, const Metric *metric, const Entry *entry) {
    const Summary *summary = &entry->summary;
    const char *runs = quoted_count(f->prose, entry->key, "runs", summary->runs, "run");
    if (metric->field->time) {
        say(f->prose, " %s finished %s of its %s, and its median time is %s.", entry->name,
            quoted_count(f->prose, entry->key, "finished", summary->runs - summary->censored, NULL),
            runs, typical(f, metric, entry->key, summary));
        return;
    }
    say(f->prose, " %s failed in %s of its %s%s", entry->name,
        quoted_count(f->prose, entry->key, "failed", summary->censored, NULL), runs,
        summary->sample_count > 0 ? "" : ".");
    if (summary->sample_count > 0)
        say(f->prose, ", so its mean %s of %s, over the %s that it solved, is not ranked.",
            measure_name(metric), typical(f, metric, entry->key, summary),
            quoted_count(f->prose, entry->key, "instances", summary->sample_count, "graph"));
}

/* A sentence for each group of equals. */
static void say_typical(const Findings *f, const Metric *metric, Entries entries) {
    bool time = metric->field->time;
    int groups = 0;
    while (entries.count > 0) {
        Entries equals = take_equals(f, metric, &entries);
        const Summary *first = &equals.items[0].summary;
        if (first->censored > 0 && !(time && isnan(first->median)))
            say_unranked(f, metric, equals.items);
        if (first->censored > 0 || first->sample_count == 0)
            continue;
        Phrases values = {0};
        for (const Entry *at = equals.items; at < equals.items + equals.count; at++) {
            quoted_count(f->prose, at->key, "instances", at->summary.sample_count, NULL);
            add_phrase(f->prose, &values, "%s for %s", typical(f, metric, at->key, &at->summary),
                       at->name);
        }
        Slice runs = equals.items[0].runs;
        bool by_k = count_values(f->frame, runs, "k") > 1 && !time;
        say(f->prose, " On %s%s%s, the %s %s is %s%s.",
            quoted_count(f->prose, equals.items[0].key, "instances", first->sample_count,
                         is_tuned(f->frame) ? "test graph" : "graph"),
            by_k ? " and over " MATH("k =") " " : "",
            by_k ? describe_values(f->frame, runs, "k") : "", time ? "median" : "mean",
            time ? "time" : measure_name(metric), listed(f->prose, values),
            see(f, time ? TIMES : MEANS, metric, NULL, equals));
        if (!time)
            say_extremes(f, metric, equals);
        groups++;
    }
    if (groups > 1)
        say(f->prose, " Figures from different sentences are not comparable, as the graphs or the "
                      "limits differ.");
}

/* A cited value is matched by the best of the repeats. */
static void say_cited(const Findings *f, const Entry *entry) {
    const double *cited = frame_numbers(f->frame, "known_best");
    Metric objective = metric_of(f->frame, "objective");
    int32_t total = 0, matched = 0, improved = 0;
    for (Slice rest = entry->runs, runs; (runs = take_key(f->frame, &rest)).count > 0;) {
        Summary summary = summarize(f->arena, &objective, runs);
        double lead = (cited[runs.items[0]] - summary.best) * (summary.larger_is_worse ? 1 : -1);
        total += !isnan(cited[runs.items[0]]);
        matched += lead == 0;
        improved += lead > 0;
    }
    if (total == 0)
        return;
    say(f->prose, " %s matches %s of the %s", entry->name,
        matched > 0 ? quoted_count(f->prose, entry->key, "matched", matched, NULL) : "none",
        quoted_count(f->prose, entry->key, "cited", total, "published value"));
    if (improved > 0)
        say(f->prose, " and improves on %s",
            quoted_count(f->prose, entry->key, "improved", improved, NULL));
    say(f->prose, ".");
}

/* Graph by graph. */

typedef struct {
    Entry sides[2]; /* the one that wins more often is first */
    PairedComparison result;
} Pair;

static int lead_of(const PairedComparison *result) {
    return (result->wins > result->losses) - (result->wins < result->losses);
}

/* The algorithm's settings that differ from the entry's in words alone, such as its rule for ties.
 */
typedef struct {
    Settings changes;
    Slice runs;
    bool used;
} Variant;

static Variant *variants_of(const Findings *f, const Entry *entry, int32_t *count) {
    Variant *variants = NULL;
    for (int32_t s = 0; s < entry->algorithm->settings.count; s++) {
        Slice runs = reported_runs(f->frame, f->arena, entry->algorithm->settings.items[s]);
        Settings changes = runs.count > 0
                               ? changes_from(f->frame, entry->runs.items[0], runs.items[0])
                               : (Settings){0};
        bool words = changes.count > 0;
        for (int i = 0; i < changes.count; i++)
            words &= changes.items[i].value && isnan(number_in(changes.items[i].value));
        if (words)
            APPEND(f->arena, variants, *count, (Variant){changes, runs});
    }
    return variants;
}

/* The rival's variant that makes most of the same choices, and no others; NULL if none does. */
static Variant *counterpart(const Settings *choices, Variant *variants, int32_t count) {
    Variant *best = NULL;
    for (int32_t v = 0; v < count; v++) {
        bool agrees = !best || variants[v].changes.count > best->changes.count;
        for (int i = 0; i < variants[v].changes.count; i++) {
            const char *value = settings_value(choices, variants[v].changes.items[i].name);
            agrees &= value && strcmp(value, variants[v].changes.items[i].value) == 0;
        }
        best = agrees ? &variants[v] : best;
    }
    return best;
}

/* Repeats the comparison under each other choice that the runs have. */
static void say_choices(const Findings *f, const Pair *pair, const char *key) {
    int32_t counts[2] = {0};
    Variant *variants[] = {variants_of(f, &pair->sides[0], &counts[0]),
                           variants_of(f, &pair->sides[1], &counts[1])};
    Phrases holding = {0}, failing = {0};
    for (int side = 0; side < 2; side++)
        for (Variant *own = variants[side]; own && own < variants[side] + counts[side]; own++) {
            if (own->used)
                continue;
            Variant *other = counterpart(&own->changes, variants[!side], counts[!side]);
            Slice runs[2];
            runs[side] = own->runs;
            runs[!side] = other ? other->runs : pair->sides[!side].runs;
            if (other)
                other->used |= other->changes.count == own->changes.count;
            PairedComparison result = compare_runs(&f->quality, runs[0], runs[1]);
            const char *choice = describe_changes(f, own->changes);
            const char *subject =
                arena_printf(f->arena, "%s %s", key, math_plain(f->arena, choice));
            if (result.instances > 0 && result.wins > result.losses)
                add_phrase(f->prose, &holding, "with %s", choice);
            else if (result.instances > 0)
                add_phrase(f->prose, &failing, "with %s (%s to %s)", choice,
                           quoted_count(f->prose, subject, "wins", result.wins, NULL),
                           quoted_count(f->prose, subject, "losses", result.losses, NULL));
        }
    if (holding.count > MAX_NAMED)
        say(f->prose, " It keeps this lead under %d other choices", holding.count);
    else if (holding.count > 0)
        say(f->prose, " It keeps this lead %s", listed(f->prose, holding));
    if (failing.count > 0)
        say(f->prose, "%s %s", holding.count > 0 ? ", but not" : " It loses this lead",
            listed(f->prose, failing));
    say(f->prose, "%s", holding.count + failing.count > 0 ? "." : "");
}

static void say_pair(const Findings *f, Pair *pair) {
    const Entry *first = &pair->sides[0], *second = &pair->sides[1];
    const PairedComparison *result = &pair->result;
    const char *key = arena_printf(f->arena, "%s against %s", first->key, second->key);
    const char *graphs = quoted_count(f->prose, key, "instances", result->instances, "graph");
    quoted_count(f->prose, key, "ties", result->ties, NULL);
    if (result->ties == result->instances) {
        say(f->prose, " %s and %s tie on all %s.", first->name, second->name, graphs);
        return;
    }
    const char *p = cell_p_value(f->arena, result->p).text;
    const char *losses = quoted_count(f->prose, key, "losses", result->losses, NULL);
    say(f->prose, " %s beats %s on %s of %s and %s%s (%s" MATH("p") TIED_SPACE "%s).", first->name,
        second->name, quoted_count(f->prose, key, "wins", result->wins, NULL), graphs,
        result->losses > 0 ? "loses on " : "never loses", result->losses > 0 ? losses : "",
        result->p <= SIGNIFICANT ? "" : "not significant, ",
        quoted_value(
            f->prose, key, "p",
            arena_printf(f->arena, "%c" TIED_SPACE "%s", *p == '<' ? '<' : '=', p + (*p == '<'))));
    if (lead_of(result) > 0)
        say_choices(f, pair, key);
    const char *reversed =
        describe_reversals(f->frame, f->arena, &f->quality, first->runs, second->runs).in_print;
    if (*reversed)
        say(f->prose, " The order is reversed for %s.",
            emphasized(f->prose, quoted_value(f->prose, key, "reversed_on", reversed)));
}

static void add_pair(const Findings *f, Pair *pairs, int *count, Entry first, Entry second) {
    Pair pair = {{first, second}, compare_runs(&f->quality, first.runs, second.runs)};
    if (lead_of(&pair.result) < 0)
        pair = (Pair){{second, first}, compare_runs(&f->quality, second.runs, first.runs)};
    if (pair.result.instances > 0)
        pairs[(*count)++] = pair;
}

/* Each with the baseline, which is what the others have to beat, and the best two with each other.
 */
static void write_pairs(const Findings *f, Entries entries, Entries tuned) {
    Entry base = entries.items[0];
    for (int32_t i = 0; i < entries.count; i++)
        base = is_baseline(f->frame, entries.items[i].algorithm) ? entries.items[i] : base;
    Pair *pairs = arena_alloc(f->arena, entries.count + tuned.count, sizeof *pairs);
    int count = 0;
    Entries leaders = take_equals(f, &f->quality, &(Entries){entries.items, entries.count});
    for (int32_t i = 0; i < entries.count + tuned.count; i++) {
        Entry entry = i < entries.count ? entries.items[i] : tuned.items[i - entries.count];
        if (entry.algorithm != base.algorithm)
            add_pair(f, pairs, &count, entry, base);
    }
    if (leaders.count > 1 && leaders.items[0].algorithm != base.algorithm &&
        leaders.items[1].algorithm != base.algorithm)
        add_pair(f, pairs, &count, leaders.items[0], leaders.items[1]);
    if (count == 0)
        return;
    double *p = arena_alloc(f->arena, count, sizeof *p);
    for (int i = 0; i < count; i++)
        p[i] = pairs[i].result.p;
    holm_correct(p, count);
    prose_paragraph(f->prose, NULL);
    say(f->prose, "We also compare graph by graph%s.",
        see(f, PAIRS, &f->quality, NULL, (Entries){pairs[0].sides, 2}));
    for (int i = 0; i < count && i < MAX_PAIRS; i++) {
        pairs[i].result.p = p[i];
        say_pair(f, &pairs[i]);
    }
    if (count > MAX_PAIRS)
        say(f->prose, " We leave out %s.",
            quoted_count(f->prose, NULL, "other_pairs", count - MAX_PAIRS, "more pair"));
}

/* An approximation is worth its loss only where it is the faster. */
static void say_exact_speed(const Findings *f, const Entry *exact, Entries entries) {
    Phrases rivals = {0};
    for (const Entry *at = entries.items; at < entries.items + entries.count; at++) {
        PairedComparison result = compare_runs(&f->time, exact->runs, at->runs);
        const char *key = arena_printf(f->arena, "%s against %s", exact->key, at->key);
        if (f->frame->facts[at->runs.items[0]].kind != KIND_EXACT && result.instances > 0)
            add_phrase(f->prose, &rivals, "than %s on %s of %s", at->name,
                       result.wins > 0 ? quoted_count(f->prose, key, "faster", result.wins, NULL)
                                       : "none",
                       quoted_count(f->prose, key, "timed", result.instances,
                                    rivals.count > 0 ? NULL : "graph"));
    }
    if (rivals.count > 0)
        say(f->prose, " %s, which is exact, is faster %s.", exact->name, listed(f->prose, rivals));
}

/* Returns false if the usual setting is the best, or there is no choice. */
static bool say_best_setting(const Findings *f, const Entry *usual, Entry *best) {
    const StudiedAlgorithm *algorithm = usual->algorithm;
    const Standing *standings =
        standings_of(f->arena, &f->quality, algorithm->settings.items, algorithm->settings.count);
    int32_t ranked = 0;
    for (int32_t s = 0; s < algorithm->settings.count; s++)
        ranked += standings[s] == RANKED;
    Slice runs = algorithm->choice.best;
    if (algorithm->choice.best_is_usual || runs.count == 0)
        return false;
    const char *changes =
        describe_changes(f, changes_from(f->frame, usual->runs.items[0], runs.items[0]));
    *best = (Entry){algorithm, arena_printf(f->arena, "%s at its best setting", algorithm->name),
                    arena_printf(f->arena, "%s best", algorithm->key), runs,
                    summarize(f->arena, &f->quality, runs)};
    say(f->prose, " The best setting of %s, %s from %s, has %s; its mean %s is %s", algorithm->name,
        chosen_on(f->frame), quoted_count(f->prose, algorithm->key, "settings", ranked, NULL),
        quoted_value(f->prose, best->key, "setting", changes), measure_name(&f->quality),
        typical(f, &f->quality, best->key, &best->summary));
    if (is_tuned(f->frame) || !all_ranked(f, &f->quality, (Entries){(Entry[]){*usual, *best}, 2}))
        say(f->prose, " on %s",
            quoted_count(f->prose, best->key, "instances", best->summary.sample_count,
                         is_tuned(f->frame) ? "test graph" : "graph"));
    say(f->prose, "%s.", best->summary.censored > 0 ? ", leaving out runs that failed" : "");
    return true;
}

static Entries usual_entries(const Findings *f, bool maximises, const char *filter,
                             int32_t *left_out) {
    Entries entries = {0};
    const Study *study = &f->report->study;
    for (const StudiedAlgorithm *at = study->items; at < study->items + study->count; at++) {
        Slice runs = select_runs(f->frame, f->arena, at->choice.usual, filter);
        if (runs.count == 0 || f->frame->facts[runs.items[0]].maximises != maximises)
            continue;
        if (entries.count < MAX_LISTED)
            APPEND(f->arena, entries.items, entries.count,
                   (Entry){at, name_at(f, at, runs, ""), at->key, runs});
        else
            ++*left_out;
    }
    return entries;
}

static void write_problem(Findings *f, bool maximises, const char *heading) {
    int32_t left_out = 0;
    Entries all = usual_entries(f, maximises, "kind != relaxation", &left_out), rivals = {0},
            tuned = {0};
    Entries bounds =
        usual_entries(f, maximises, "kind = relaxation, reference_kind = optimum", &left_out);
    if (all.count + bounds.count == 0)
        return;
    Slice runs = select_runs(f->frame, f->arena, f->frame->all,
                             maximises ? "problem = mkcs" : "problem = msc");
    f->quality = quality_metric(f->frame, runs);
    for (int32_t i = 0; i < all.count;
         i++) { /* an exact solver that always finishes has the ratio 1 */
        Summary summary = summarize(f->arena, &f->quality, all.items[i].runs);
        if (f->frame->facts[all.items[i].runs.items[0]].kind != KIND_EXACT ||
            summary.statuses[STATUS_SOLVED] < summary.runs)
            APPEND(f->arena, rivals.items, rivals.count, all.items[i]);
    }
    prose_paragraph(f->prose, heading);
    say_typical(f, &f->quality, rivals);
    for (int32_t i = 0; i < rivals.count; i++) {
        Entry best;
        say_cited(f, &rivals.items[i]);
        if (say_best_setting(f, &rivals.items[i], &best))
            APPEND(f->arena, tuned.items, tuned.count, best);
    }
    Metric gap = metric_of(f->frame, "integrality_gap");
    say_typical(f, &gap, bounds);
    if (left_out > 0)
        say(f->prose, " The tables have %s.",
            quoted_count(f->prose, NULL, "others", left_out, "more algorithm"));
    if (rivals.count > 0)
        write_pairs(f, rivals, tuned);
    if (rivals.count + bounds.count > 0)
        prose_paragraph(f->prose, NULL);
    say_typical(f, &f->time, all);
    for (int32_t i = 0; i < all.count; i++)
        if (f->frame->facts[all.items[i].runs.items[0]].kind == KIND_EXACT)
            say_exact_speed(f, &all.items[i], all);
}

/* The sweep of one parameter. */

typedef struct {
    const ParameterSweep *sweep;
    const char *key;
    Entries values;           /* those that are ranked, in order */
    const Entry *best, *base; /* the second is the default, or else the worst */
    const char *base_name;
    bool base_is_worst;
} Curve;

static const char *value_phrase(const Findings *f, const ParameterSweep *sweep, Slice runs) {
    return setting_phrase(f, sweep->parameter, column_text(sweep->column, runs.items[0]));
}

/* The usual value wins a tie. -1 if none is ranked. */
static int32_t best_value(const Findings *f, Groups values, int32_t usual) {
    Slice *order = arena_grow(f->arena, values.items, values.count, values.count, sizeof *order);
    order[0] = values.items[usual];
    order[usual] = values.items[0];
    int32_t best = choose_best(f->frame, order, values.count);
    return best == 0 ? usual : best == usual ? 0 : best;
}

/* What the usual value is; NULL if the parameter has no default, as a command's has none. */
static const char *name_of_usual(const Findings *f, const ParameterSweep *sweep,
                                 const Entry *usual) {
    Settings all = settings_of(f->frame, f->arena, RUN_SETTINGS, usual->runs.items[0]);
    for (const Setting *at = all.items; at < all.items + all.count; at++)
        if (strcmp(at->name, sweep->parameter) == 0 && strcmp(at->name, "time_limit") != 0)
            return setting_is_default(at) ? arena_printf(f->arena, "%s (the default)", usual->name)
                   : at->param && sweep->column->numeric
                       ? arena_printf(f->arena, "%s (the nearest to the default)", usual->name)
                       : NULL;
    return column_text(sweep->column, usual->runs.items[0]) ? NULL : usual->name;
}

/* Says which values are left out. Has no best if fewer than two remain. */
static Curve measure_curve(const Findings *f, const StudiedAlgorithm *algorithm,
                           const ParameterSweep *sweep) {
    Groups values = sweep->lines[0].values;
    Curve curve = {sweep, arena_printf(f->arena, "%s %s", algorithm->key, sweep->parameter)};
    Entries all = {arena_alloc(f->arena, values.count, sizeof(Entry)), values.count};
    for (int32_t v = 0; v < values.count; v++) {
        Slice runs = reported_runs(f->frame, f->arena, values.items[v]);
        const char *value = column_text(sweep->column, values.items[v].items[0]);
        all.items[v] =
            (Entry){algorithm, value_phrase(f, sweep, values.items[v]),
                    arena_printf(f->arena, "%s=%s", curve.key, value ? value : "default"), runs,
                    summarize(f->arena, &f->quality, runs)};
    }
    const Standing *standings = standings_among(f, &f->quality, all);
    int32_t best = best_value(f, values, sweep->usual);
    Phrases unranked = {0};
    curve.values.items = arena_alloc(f->arena, all.count, sizeof(Entry));
    for (int32_t v = 0; v < all.count; v++) {
        if (standings[v] != RANKED) {
            add_phrase(f->prose, &unranked, "%s", all.items[v].name);
            continue;
        }
        Entry *entry = &curve.values.items[curve.values.count++];
        *entry = all.items[v];
        curve.best = v == best ? entry : curve.best;
        if (v == sweep->usual && (curve.base_name = name_of_usual(f, sweep, entry)))
            curve.base = entry;
    }
    if (curve.values.count < 2 || !curve.best) {
        say(f->prose, " Too few of them have a result on every graph to be ranked.");
        curve.best = NULL;
    } else if (unranked.count > 0) {
        say(f->prose, " We leave out %s, for lack of a result on some graphs.",
            listed(f->prose, unranked));
    }
    return curve;
}

/* Returns false if the parameter makes no difference. */
static bool say_best_value(const Findings *f, Curve *curve) {
    const Entry *best = curve->best, *worst = best, *least = best;
    for (const Entry *at = curve->values.items; at < curve->values.items + curve->values.count;
         at++) {
        worst = gain_over(f, worst, at) > 0 ? at : worst;
        least = gain_over(f, least, at) < 0 ? at : least;
    }
    const char *measure = measure_name(&f->quality);
    const char *mean = typical(f, &f->quality, best->key, &best->summary);
    if (gain_over(f, least, worst) < 1e-9) {
        say(f->prose, " Its mean %s is %s with each.", measure, mean);
        return false;
    }
    quoted_value(f->prose, curve->key, "best", best->name);
    say(f->prose, " The best, %s, is %s, with a mean %s of %s", chosen_on(f->frame),
        best == curve->base ? curve->base_name : best->name, measure, mean);
    curve->base_is_worst = !curve->base || best == curve->base;
    if (curve->base_is_worst)
        curve->base = worst;
    double gain = gain_over(f, best, curve->base);
    const char *other = typical(f, &f->quality, curve->base->key, &curve->base->summary);
    if (fabs(gain) < 1e-9)
        say(f->prose, "; on the test graphs, %s.",
            curve->base_is_worst ? "no value is worse" : "it gains nothing");
    else
        say(f->prose, ". That is %s %s than the %s of %s%s.", percent(f, curve->key, "gain", gain),
            gain > 0 ? "better" : "worse", other,
            curve->base_is_worst ? curve->base->name : curve->base_name,
            curve->base_is_worst && curve->values.count > 2 ? ", the worst" : "");
    return true;
}

static void say_flatness(const Findings *f, const Curve *curve) {
    const Column *column = curve->sweep->column;
    const Entry *first = curve->values.items, *last = first + curve->values.count - 1,
                *best = curve->best;
    first += column->codes[first->runs.items[0]] == 0;
    if (!column->numeric || last - first < 2 || best < first)
        return;
    const Entry *low = best, *high = best;
    while (low > first && fabs(gain_over(f, best, low - 1)) <= FLAT)
        low--;
    while (high < last && fabs(gain_over(f, best, high + 1)) <= FLAT)
        high++;
    if (low < high) {
        say(f->prose, " The curve is flat there: from %s to %s it stays within %g%% of the best.",
            quoted_value(f->prose, curve->key, "flat_from",
                         names_value(f->frame, column, low->runs.items[0])),
            quoted_value(f->prose, curve->key, "flat_to",
                         names_value(f->frame, column, high->runs.items[0])),
            FLAT);
    } else {
        double step = fmin(best > first ? fabs(gain_over(f, best, best - 1)) : INFINITY,
                           best < last ? fabs(gain_over(f, best, best + 1)) : INFINITY);
        say(f->prose, " The curve is not flat there: the %s differs by %s.",
            best > first && best < last ? "closer of the two neighbouring values" : "next value",
            percent(f, curve->key, "step", step));
    }
    if ((best == first || best == last) && !curve->base_is_worst)
        say(f->prose, " As it is the %s value tried, a better one may lie beyond it.",
            best == first ? "smallest" : "largest");
}

/* Against the default if the best is another; else over all values. */
static void say_cost(const Findings *f, const Curve *curve, bool differs) {
    Entries timed = {arena_grow(f->arena, curve->values.items, curve->values.count,
                                curve->values.count, sizeof(Entry)),
                     curve->values.count};
    for (int32_t v = 0; v < timed.count; v++)
        timed.items[v].summary = summarize(f->arena, &f->time, timed.items[v].runs);
    const Standing *standings = standings_among(f, &f->time, timed);
    for (int32_t v = 0; v < timed.count; v++)
        if (standings[v] == OTHER_CLOCK || isnan(timed.items[v].summary.median))
            return;
    if (differs && !curve->base_is_worst) {
        const Entry *best = &timed.items[curve->best - curve->values.items];
        const Entry *base = &timed.items[curve->base - curve->values.items];
        say(f->prose, " Its median time is %s instead of %s",
            typical(f, &f->time, best->key, &best->summary),
            typical(f, &f->time, base->key, &base->summary));
        double own = curve->best->summary.guarantee, other = curve->base->summary.guarantee;
        if (!isnan(other) && own != other)
            say(f->prose, ", and its guarantee %s instead of %s",
                isnan(own)
                    ? "none"
                    : quoted_value(f->prose, best->key, "guarantee", guarantee_text(f->arena, own)),
                quoted_value(f->prose, base->key, "guarantee", guarantee_text(f->arena, other)));
        say(f->prose, ".");
        return;
    }
    qsort(timed.items, (size_t)timed.count, sizeof(Entry), by_median);
    const Entry *fastest = timed.items, *slowest = fastest + timed.count - 1;
    if (slowest->summary.median <= SAME_TIME * fastest->summary.median)
        say(f->prose, " The median time stays near %s.",
            typical(f, &f->time, fastest->key, &fastest->summary));
    else
        say(f->prose, " The median time ranges from %s with %s to %s with %s.",
            typical(f, &f->time, fastest->key, &fastest->summary), fastest->name,
            typical(f, &f->time, slowest->key, &slowest->summary), slowest->name);
}

/* With `tune`, the test graphs may disagree even if they are of one family. */
static void say_families(const Findings *f, const Curve *curve) {
    int32_t count = curve->values.count;
    Groups *families = arena_alloc(f->arena, count, sizeof *families);
    Keys keys =
        names_order(f->frame, f->arena, &(Keys){{frame_column(f->frame, FAMILY_OR_SET)}, 1});
    for (int32_t v = 0; v < count; v++)
        families[v] = group_runs(f->arena, curve->values.items[v].runs, &keys);
    const Groups *chosen = &families[curve->best - curve->values.items];
    if (chosen->count < 2 && !is_tuned(f->frame))
        return;
    Phrases others = {0};
    for (int32_t g = 0; g < chosen->count; g++) {
        Entry overall = {.runs = chosen->items[g],
                         .summary = summarize(f->arena, &f->quality, chosen->items[g])};
        Entry own = overall;
        for (int32_t v = 0; v < count && families[v].count == chosen->count; v++) {
            Entry entry = curve->values.items[v];
            entry.summary = summarize(f->arena, &f->quality, families[v].items[g]);
            own = gain_over(f, &entry, &own) > 1e-9 ? entry : own;
        }
        const char *family = names_value(f->frame, keys.columns[0], overall.runs.items[0]);
        const char *key = arena_printf(f->arena, "%s %s", curve->key,
                                       column_text(keys.columns[0], overall.runs.items[0]));
        if (own.name)
            add_phrase(f->prose, &others, "on %s, %s is %s better",
                       chosen->count > 1 ? emphasized(f->prose, family)
                                         : "the test graphs themselves",
                       quoted_value(f->prose, key, "best", own.name),
                       percent(f, key, "gain", gain_over(f, &own, &overall)));
    }
    if (others.count == 0) {
        say(f->prose, " No value is better on %s.",
            chosen->count > 1 ? "any one family" : "the test graphs");
        return;
    }
    say(f->prose, " %s",
        chosen->count == 1 ? "But"
        : others.count > 1 ? "Some families disagree:"
                           : "One family disagrees:");
    for (int32_t i = 0; i < others.count && i < MAX_NAMED; i++)
        say(f->prose, "%s %s", i > 0 ? ";" : "", others.items[i]);
    say(f->prose, others.count > MAX_NAMED ? "; and so do %d more." : ".",
        others.count - MAX_NAMED);
}

static void say_other_lines(const Findings *f, const Curve *curve) {
    const ParameterSweep *sweep = curve->sweep;
    const int32_t *codes = sweep->column->codes;
    int32_t own = codes[curve->best->runs.items[0]], compared = 0;
    Phrases others = {0};
    for (const SweepLine *line = sweep->lines + 1; line < sweep->lines + sweep->line_count;
         line++) {
        int32_t same = -1;
        for (int32_t v = 0; v < line->values.count; v++)
            same = codes[line->values.items[v].items[0]] == own ? v : same;
        int32_t best = same >= 0 ? best_value(f, line->values, same) : -1;
        compared += best >= 0;
        if (best >= 0 && best != same) {
            Settings changes = changes_from(f->frame, curve->best->runs.items[0],
                                            line->values.items[same].items[0]);
            add_phrase(f->prose, &others, "with %s it is %s", describe_changes(f, changes),
                       value_phrase(f, sweep, line->values.items[best]));
        }
    }
    if (others.count > MAX_NAMED) {
        say(f->prose, " Another value is best under %d of the %d other settings.", others.count,
            compared);
    } else if (others.count > 0) {
        say(f->prose, " The best value depends on the other parameters:");
        for (int32_t i = 0; i < others.count; i++)
            say(f->prose, " %s%s", others.items[i], i + 1 < others.count ? ";" : ".");
    } else if (compared > 0) {
        say(f->prose, " The same value is best under the other %s.",
            compared > 1 ? arena_printf(f->arena, "%d settings", compared) : "setting");
    }
}

static void write_sweep(Findings *f, const StudiedAlgorithm *algorithm,
                        const ParameterSweep *sweep) {
    const SweepLine *line = &sweep->lines[0];
    Slice reported = reported_runs(f->frame, f->arena, line->runs);
    if (reported.count == 0)
        return;
    f->quality = quality_metric(f->frame, reported);
    Entries values = {0};
    for (int32_t v = 0; v < line->values.count; v++)
        if (column_text(sweep->column, line->values.items[v].items[0]))
            APPEND(f->arena, values.items, values.count, (Entry){.runs = line->values.items[v]});
    bool limit = strcmp(sweep->parameter, "time_limit") == 0;
    const char *axis = limit ? "time limit" : names_axis(f->frame, sweep->parameter);
    prose_paragraph(f->prose, arena_printf(f->arena, "%s: %s", algorithm->name, axis));
    Phrases words = {0};
    for (int32_t v = 0; v < line->values.count && !sweep->column->numeric; v++)
        add_phrase(f->prose, &words, "%s", value_phrase(f, sweep, line->values.items[v]));
    const char *fixed =
        name_at(f, algorithm, line->runs, sweep->parameter) + strlen(algorithm->name);
    say(f->prose, " We compare %s%s%s%s on %s%s.",
        words.count > 0 ? listed(f->prose, words)
                        : describe_values(f->frame, line->runs, sweep->column->name),
        limit ? TIED_SPACE "s" : "",
        words.count == 0 && values.count < line->values.count ? ", and the default," : "", fixed,
        graphs_of(f, arena_printf(f->arena, "%s %s", algorithm->key, sweep->parameter), reported),
        see(f, CURVE, &f->quality, sweep->parameter, values));
    Curve curve = measure_curve(f, algorithm, sweep);
    if (!curve.best)
        return;
    bool differs = say_best_value(f, &curve);
    say_cost(f, &curve, differs);
    if (!differs)
        return;
    say_flatness(f, &curve);
    say_families(f, &curve);
    say_other_lines(f, &curve);
}

static void write_alert(Prose *prose, const char *sentence) {
    if (sentence)
        say(prose, " %s%s%s", markup(prose, "<strong class=\"alert\">", "\\textbf{"), sentence,
            markup(prose, "</strong>", "}"));
}

static void write_totals(const Findings *f) {
    Summary all = summarize(f->arena, &f->quality, f->frame->all);
    Prose *prose = f->prose;
    const char *runs = quoted_count(prose, NULL, "runs", all.runs, "run");
    const char *solved = quoted_count(prose, NULL, "solved", all.statuses[STATUS_SOLVED], NULL);
    quoted_count(prose, NULL, "instances", all.instances, NULL);
    prose_paragraph(prose, NULL);
    Phrases ends = {0};
    add_phrase(prose, &ends, "%s finished", solved);
    if (all.at_limit > 0)
        add_phrase(prose, &ends, "%s stopped at the time limit with a solution",
                   quoted_count(prose, NULL, "at_limit", all.at_limit, NULL));
    if (summary_failures(&all) > 0)
        add_phrase(prose, &ends, "%s %sfailed%s (%s)",
                   quoted_count(prose, NULL, "failed", summary_failures(&all), NULL),
                   markup(prose, "<a href=\"#failures\">", ""), markup(prose, "</a>", ""),
                   quoted_value(prose, NULL, "failures", describe_failures(f->arena, &all)));
    if (ends.count > 1)
        say(prose, "Of the %s, %s.", runs, listed(prose, ends));
    else
        say(prose, "%s %s finished.", all.runs > 1 ? "All" : "The", runs);
    write_alert(prose, f->frame->incomplete);
    write_alert(prose, f->frame->outdated);
    const char *mixed = mixed_timing_warning(f->frame, f->arena, f->frame->all);
    write_alert(prose, mixed ? arena_printf(f->arena, "Warning: %s.", mixed) : NULL);
}

void write_findings(const Report *report, Prose *prose) {
    Findings f = {report,
                  report->frame,
                  report->arena,
                  prose,
                  metric_of(report->frame, "ratio"),
                  metric_of(report->frame, "seconds")};
    write_totals(&f);
    int sweeps = 0;
    for (int maximises = 0; maximises < 2; maximises++) {
        write_problem(&f, maximises, maximises ? "Colourable subgraphs" : "Sum colouring");
        const Study *study = &report->study;
        for (const StudiedAlgorithm *at = study->items; at < study->items + study->count; at++)
            for (int32_t s = 0; s < at->sweep_count; s++)
                if (f.frame->facts[at->runs.items[0]].maximises == maximises &&
                    sweeps++ < MAX_SWEEPS)
                    write_sweep(&f, at, &at->sweeps[s]);
    }
    if (sweeps > MAX_SWEEPS)
        say(prose, " The tables have %s.",
            quoted_count(prose, NULL, "other_sweeps", sweeps - MAX_SWEEPS, "more sweep"));
    prose_end_paragraph(prose);
}
