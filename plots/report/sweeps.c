/* What the runs show of each swept parameter: its best value, the gain, how flat the curve is, what
 * it costs, and where another value is better. */
#include <math.h>
#include <string.h>

#include "plots/report/wording.h"
#include "results/analysis/names.h"
#include "results/analysis/sentences.h"
#include "results/tables/wrap.h"

/* In percent of the objective: what counts as little, and as nothing. */
static const double FLAT = 0.1, NOTHING = 1e-9;

static const double SAME_TIME = 1.25; /* a smaller factor is within the noise of a timing */

typedef struct {
    const ParameterSweep *sweep;
    const char *key;
    Rivals values;             /* those that are ranked, in order */
    Phrases unranked;          /* the others */
    bool held_back;            /* one of those is so for its limits */
    const Rival *best, *usual; /* each may be NULL */
    const char *usual_is;      /* "the default", for one */
} Curve;

/* How much better the first mean is, in percent of the second's objective. */
static double gain_over(const Findings *f, const Rival *rival, const Rival *other) {
    double own = rival->summary.mean, base = other->summary.mean;
    if (f->quality.field->percent)
        return 100 * (base - own) /
               (f->frame->facts[rival->runs.items[0]].maximises ? 100 - base : 100 + base);
    return own == base ? 0
                       : 100 * (rival->summary.larger_is_worse ? base - own : own - base) / base;
}

/* Its size, to two digits. */
static const char *percent(const Findings *f, const char *key, const char *quantity, double value) {
    int decimals = (int)fmin(9, fmax(0, 1 - floor(log10(fabs(value)))));
    return quoted_value(f->prose, key, quantity,
                        arena_printf(f->arena, "%.*f%%", decimals, fabs(value)));
}

static const char *value_phrase(const Findings *f, const ParameterSweep *sweep, Slice runs) {
    return setting_phrase(f->frame, sweep->parameter, column_text(sweep->column, runs.items[0]));
}

/* The usual value wins a tie. -1 if none is ranked. */
static int32_t best_value(const Findings *f, Groups values, int32_t usual) {
    Slice *order = arena_grow(f->arena, values.items, values.count, values.count, sizeof *order);
    order[0] = values.items[usual];
    order[usual] = values.items[0];
    int32_t best = choose_best(f->frame, order, values.count);
    return best == 0 ? usual : best == usual ? 0 : best;
}

/* NULL if the parameter has no default, as a command's has none. */
static const char *what_usual_is(const Findings *f, const ParameterSweep *sweep, int32_t run) {
    if (strcmp(sweep->parameter, "time_limit") == 0)
        return NULL;
    Settings all = settings_of(f->frame, f->arena, RUN_SETTINGS, run);
    for (const Setting *at = all.items; at < all.items + all.count; at++)
        if (strcmp(at->name, sweep->parameter) == 0)
            return setting_is_default(at)                ? " (the default)"
                   : at->param && sweep->column->numeric ? " (the nearest to the default)"
                                                         : NULL;
    return "";
}

static Curve measure_curve(const Findings *f, const StudiedAlgorithm *algorithm,
                           const ParameterSweep *sweep) {
    Groups values = sweep->lines[0].values;
    Curve curve = {sweep,
                   arena_printf(f->arena, "%s %s", algorithm->key, sweep->parameter),
                   {arena_alloc(f->arena, values.count, sizeof(Rival)), values.count}};
    for (int32_t v = 0; v < values.count; v++) {
        Slice runs = reported_runs(f->frame, f->arena, values.items[v]);
        const char *value = column_text(sweep->column, values.items[v].items[0]);
        curve.values.items[v] =
            (Rival){algorithm, value_phrase(f, sweep, values.items[v]),
                    arena_printf(f->arena, "%s=%s", curve.key, value ? value : "default"), runs,
                    summarize(f->arena, &f->quality, runs)};
    }
    const Standing *standings = standings_among(f, &f->quality, curve.values);
    int32_t best = best_value(f, values, sweep->usual);
    curve.values.count = 0;
    for (int32_t v = 0; v < values.count; v++) {
        if (standings[v] != RANKED) {
            curve.held_back |= standings[v] == LOWER_LIMIT;
            add_phrase(f->prose, &curve.unranked, "%s", curve.values.items[v].name);
            continue;
        }
        Rival *rival = &curve.values.items[curve.values.count++];
        *rival = curve.values.items[v];
        curve.best = v == best ? rival : curve.best;
        if (v == sweep->usual && (curve.usual_is = what_usual_is(f, sweep, rival->runs.items[0])))
            curve.usual = rival;
    }
    return curve;
}

static bool is_gain(const Curve *curve) {
    return curve->usual && curve->usual != curve->best;
}

/* Against the default, or else against the worst. Returns false if the value makes no difference.
 */
static bool say_best_value(const Findings *f, const Curve *curve) {
    const Rival *best = curve->best, *worst = best, *least = best;
    for (const Rival *at = curve->values.items; at < curve->values.items + curve->values.count;
         at++) {
        worst = gain_over(f, worst, at) > 0 ? at : worst;
        least = gain_over(f, least, at) < 0 ? at : least;
    }
    const char *measure = measure_name(&f->quality), *mean = typical(f, &f->quality, best);
    if (gain_over(f, least, worst) < NOTHING) {
        say(f->prose, " The mean %s is %s with each.", measure, mean);
        return false;
    }
    const Rival *base = is_gain(curve) ? curve->usual : worst;
    double gain = gain_over(f, best, base);
    say(f->prose, " The best, %s, is %s%s.", chosen_on(f->frame),
        quoted_value(f->prose, curve->key, "best", best->name),
        best == curve->usual ? curve->usual_is : "");
    say(f->prose, " %s mean %s of %s is", is_tuned(f->frame) ? "On the test graphs, its" : "Its",
        measure, mean);
    if (base == best)
        say(f->prose, " the worst of all.");
    else if (fabs(gain) < NOTHING)
        say(f->prose, " no better than that of %s%s.", base->name,
            base == curve->usual ? curve->usual_is : "");
    else
        say(f->prose, " %s %s than the %s of %s%s.", percent(f, curve->key, "gain", gain),
            gain > 0 ? "better" : "worse", typical(f, &f->quality, base), base->name,
            base == curve->usual      ? curve->usual_is
            : curve->values.count > 2 ? ", the worst"
                                      : "");
    return true;
}

static void say_flatness(const Findings *f, const Curve *curve) {
    const Column *column = curve->sweep->column;
    const Rival *first = curve->values.items, *last = first + curve->values.count - 1;
    const Rival *best = curve->best, *low = best, *high = best;
    first += column->codes[first->runs.items[0]] == 0;
    if (!column->numeric || last - first < 2 || best < first)
        return;
    while (low > first && fabs(gain_over(f, best, low - 1)) <= FLAT)
        low--;
    while (high < last && fabs(gain_over(f, best, high + 1)) <= FLAT)
        high++;
    if (low < high) {
        say(f->prose, " The curve is flat there: it stays within %g%% from %s to %s.", FLAT,
            quoted_value(f->prose, curve->key, "flat_from",
                         names_value(f->frame, column, low->runs.items[0])),
            quoted_value(f->prose, curve->key, "flat_to",
                         names_value(f->frame, column, high->runs.items[0])));
    } else {
        double step = fmin(best > first ? fabs(gain_over(f, best, best - 1)) : INFINITY,
                           best < last ? fabs(gain_over(f, best, best + 1)) : INFINITY);
        say(f->prose, " The curve is not flat there: one step changes it by %s%s.",
            percent(f, curve->key, "step", step), best > first && best < last ? " or more" : "");
    }
    if ((best == first || best == last) && is_gain(curve) && gain_over(f, best, curve->usual) > 0)
        say(f->prose, " A %s value than we tried might do better still.",
            best == first ? "smaller" : "larger");
}

/* The rivals with summaries of their times; none if these cannot be compared. */
static Rivals timed(const Findings *f, Rivals values) {
    Rivals copy = {arena_grow(f->arena, values.items, values.count, values.count, sizeof(Rival)),
                   values.count};
    const Standing *standings = standings_among(f, &f->time, values);
    for (int32_t v = 0; v < values.count; v++) {
        copy.items[v].summary = summarize(f->arena, &f->time, values.items[v].runs);
        copy.items[v].summary.median_is_bound = false; /* a setting costs the time that it used */
        if (standings[v] == OTHER_CLOCK || isnan(copy.items[v].summary.median))
            return (Rivals){0};
    }
    return copy;
}

static bool take_as_long(const Rival *a, const Rival *b) {
    return fmax(a->summary.median, b->summary.median) <=
           SAME_TIME * fmin(a->summary.median, b->summary.median);
}

/* Against the default if the best is another; else over all values. */
static void say_cost(const Findings *f, const Curve *curve, bool matters) {
    Rivals times = timed(f, curve->values);
    if (times.count == 0)
        return;
    const Rival *fastest = times.items, *slowest = fastest;
    for (const Rival *at = times.items; at < times.items + times.count; at++) {
        fastest = by_median(at, fastest) < 0 ? at : fastest;
        slowest = by_median(at, slowest) > 0 ? at : slowest;
    }
    if (matters && is_gain(curve)) {
        const Rival *best = &times.items[curve->best - curve->values.items];
        const Rival *usual = &times.items[curve->usual - curve->values.items];
        say(f->prose, " With %s the median time is %s instead of %s", best->name,
            typical(f, &f->time, best), typical(f, &f->time, usual));
        const char *own = guarantee_of(f, curve->best), *other = guarantee_of(f, curve->usual);
        if (other && curve->best->summary.guarantee != curve->usual->summary.guarantee)
            say(f->prose, ", and the guarantee %s instead of %s", own ? own : "none", other);
        if (!take_as_long(fastest, best) && !take_as_long(fastest, usual))
            say(f->prose, ". The fastest is %s, at %s", fastest->name,
                typical(f, &f->time, fastest));
        say(f->prose, ".");
    } else if (take_as_long(fastest, slowest))
        say(f->prose, " The median time stays between %s and %s.", typical(f, &f->time, fastest),
            typical(f, &f->time, slowest));
    else
        say(f->prose, " The median time ranges from %s with %s to %s with %s.",
            typical(f, &f->time, fastest), fastest->name, typical(f, &f->time, slowest),
            slowest->name);
}

/* With `tune`, the test graphs may disagree even if they are of one family. */
static void say_families(const Findings *f, const Curve *curve, bool even_if_they_agree) {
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
        int32_t run = chosen->items[g].items[0];
        Rival overall = {.runs = chosen->items[g],
                         .summary = summarize(f->arena, &f->quality, chosen->items[g])};
        Rival own = overall;
        for (int32_t v = 0; v < count && families[v].count == chosen->count; v++) {
            Rival rival = curve->values.items[v];
            rival.summary = summarize(f->arena, &f->quality, families[v].items[g]);
            own = gain_over(f, &rival, &own) > NOTHING ? rival : own;
        }
        double gain = gain_over(f, &own, &overall);
        const char *key =
            arena_printf(f->arena, "%s %s", curve->key, column_text(keys.columns[0], run));
        if (gain > FLAT)
            add_phrase(f->prose, &others, "on %s, %s is %s better",
                       chosen->count > 1
                           ? emphasized(f->prose, names_value(f->frame, keys.columns[0], run))
                           : "the test graphs",
                       quoted_value(f->prose, key, "best", own.name),
                       percent(f, key, "gain", gain));
    }
    if (others.count > 0)
        say(f->prose, " %s %s.",
            chosen->count == 1 ? "In hindsight,"
            : others.count > 1 ? "Some families disagree:"
                               : "One family disagrees:",
            some_of(f, others, "; "));
    else if (even_if_they_agree)
        say(f->prose, " No value beats %s by more than %g%% on %s.", curve->best->name, FLAT,
            chosen->count > 1 ? "any one family" : "the test graphs");
}

static void say_other_lines(const Findings *f, const Curve *curve) {
    const ParameterSweep *sweep = curve->sweep;
    const int32_t *codes = sweep->column->codes;
    int32_t compared = 0, other = 0;
    for (const SweepLine *line = sweep->lines + 1; line < sweep->lines + sweep->line_count; line++)
        for (int32_t v = 0; v < line->values.count; v++)
            if (codes[line->values.items[v].items[0]] == codes[curve->best->runs.items[0]]) {
                int32_t best = best_value(f, line->values, v);
                compared += best >= 0;
                other += best >= 0 && best != v;
            }
    if (other > 0)
        say(f->prose, " Another value is best in %d of the %d settings of the other parameters.",
            other, compared + 1);
    else if (compared > 0)
        say(f->prose, " The best value is the same in %s settings of the other parameters.",
            compared > 1 ? arena_printf(f->arena, "all %d", compared + 1) : "both");
}

static const char *values_tried(const Findings *f, const ParameterSweep *sweep) {
    const SweepLine *line = &sweep->lines[0];
    Phrases words = {0};
    for (int32_t v = 0; v < line->values.count && !sweep->column->numeric; v++)
        add_phrase(f->prose, &words, "%s", value_phrase(f, sweep, line->values.items[v]));
    if (words.count > 0)
        return listed(f->prose, words);
    bool unset = !column_text(sweep->column, line->values.items[0].items[0]);
    if (strcmp(sweep->parameter, "time_limit") == 0)
        return arena_printf(f->arena, "limits of %s" TIED_SPACE "s%s",
                            list_values(f->frame, f->arena, line->runs, "time_limit", " and "),
                            unset ? ", and none," : "");
    return arena_printf(f->arena, "%s%s",
                        describe_values(f->frame, line->runs, sweep->column->name),
                        unset ? ", and the default," : "");
}

static Settings other_settings(const Findings *f, const StudiedAlgorithm *algorithm,
                               const ParameterSweep *sweep) {
    return telling_changes(f, algorithm, sweep->lines[0].values.items[sweep->usual],
                           sweep->parameter);
}

static const char *see_curve(const Findings *f, const ParameterSweep *sweep) {
    Rivals shown = {0};
    Groups values = sweep->lines[0].values;
    for (int32_t v = 0; v < values.count; v++)
        if (column_text(sweep->column, values.items[v].items[0]))
            APPEND(f->arena, shown.items, shown.count, (Rival){.runs = values.items[v]});
    const char *reference = see(f, CURVE, &f->quality, sweep->parameter, shown);
    return *reference ? reference : see(f, TIMES, &f->time, sweep->parameter, shown);
}

static void write_curve(const Findings *f, const StudiedAlgorithm *algorithm, const Curve *curve,
                        int32_t instances) {
    const ParameterSweep *sweep = curve->sweep;
    const char *axis = strcmp(sweep->parameter, "time_limit") == 0
                           ? "time limit"
                           : names_axis(f->frame, sweep->parameter);
    prose_paragraph(f->prose, arena_printf(f->arena, "%s: %s", algorithm->name, axis));
    const char *fixed = describe_changes(f, other_settings(f, algorithm, sweep));
    say(f->prose, " %s%s%s tried %s on %s%s.", *fixed ? "With " : "", fixed, *fixed ? ", we" : "We",
        values_tried(f, sweep), scope_of(f, curve->key, instances, sweep->lines[0].runs),
        see_curve(f, sweep));
    say(f->prose, "%s", followers_note(f->frame, sweep->lines[0].runs, sweep->column));
    const char *why = curve->held_back ? "unequal limits" : "missing results";
    if (curve->values.count < 2 || !curve->best) {
        say(f->prose, " We cannot rank them, because of %s.", why);
        return;
    }
    if (curve->unranked.count > 0)
        say(f->prose, " We leave out %s because of %s.", listed(f->prose, curve->unranked), why);
    bool matters = say_best_value(f, curve);
    if (matters)
        say_flatness(f, curve);
    say_cost(f, curve, matters);
    if (matters) {
        say_families(f, curve, true);
        say_other_lines(f, curve);
    }
}

/* A choice between a default and one other form takes a sentence, and not a paragraph. */
static bool is_switch(const Curve *curve) {
    return !is_curve(curve->sweep) && curve->sweep->lines[0].values.count == 2 &&
           curve->values.count == 2 && curve->usual && curve->best;
}

static void say_switch(const Findings *f, const StudiedAlgorithm *algorithm, const Curve *curve,
                       int32_t instances) {
    int other = curve->usual == curve->values.items;
    const Rival *own = &curve->values.items[other];
    const char *fixed = describe_changes(f, other_settings(f, algorithm, curve->sweep));
    double gain = gain_over(f, own, curve->usual);
    bool same = fabs(gain) < NOTHING;
    say(f->prose, " %s%s%s %s %s the mean %s on %s", *fixed ? "With " : "", fixed,
        *fixed ? ", using" : "Using", own->name,
        same       ? "leaves"
        : gain > 0 ? "improves"
                   : "worsens",
        measure_name(&f->quality), scope_of(f, curve->key, instances, own->runs));
    if (!same)
        say(f->prose, " from %s", typical(f, &f->quality, curve->usual));
    say(f->prose, " %s %s", same ? "at" : "to", typical(f, &f->quality, own));
    Rivals times = timed(f, curve->values);
    if (times.count > 0 && take_as_long(&times.items[0], &times.items[1]))
        say(f->prose, ", and takes about as long");
    else if (times.count > 0)
        say(f->prose, ", and takes a median of %s instead of %s",
            typical(f, &f->time, &times.items[other]), typical(f, &f->time, &times.items[!other]));
    say(f->prose, "%s.", see_curve(f, curve->sweep));
    say_families(f, curve, false);
}

void write_sweeps(Findings f, const StudiedAlgorithm *algorithm) {
    for (int switches = 0; switches < 2; switches++) {
        if (switches)
            prose_paragraph(f.prose, arena_printf(f.arena, "%s: other forms", algorithm->name));
        for (int32_t s = 0; s < algorithm->sweep_count; s++) {
            Slice runs = reported_runs(f.frame, f.arena, algorithm->sweeps[s].lines[0].runs);
            if (runs.count == 0)
                continue;
            f.quality = deciding_metric(f.frame, runs);
            Curve curve = measure_curve(&f, algorithm, &algorithm->sweeps[s]);
            int32_t instances =
                curve.best ? curve.best->summary.sample_count : count_instances(f.frame, runs);
            if (is_switch(&curve) == switches)
                (switches ? say_switch : write_curve)(&f, algorithm, &curve, instances);
        }
    }
}
