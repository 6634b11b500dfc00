/* What the runs show of the algorithms side by side. All that is ranked goes through ranking.h. */
#include <math.h>
#include <string.h>

#include "plots/charts/chart.h"
#include "plots/report/wording.h"
#include "results/analysis/math_text.h"
#include "results/tables/wrap.h"

/* The findings should fit on a page or two; the tables have the rest. */
enum { MAX_LISTED = 12, MAX_PAIRS = 6, MAX_WORST = 3 };

static const double SIGNIFICANT = 0.05; /* the customary level, after Holm's correction */

static bool all_ranked(const Findings *f, const Metric *metric, Rivals rivals) {
    const Standing *standings = standings_among(f, metric, rivals);
    bool ranked = true;
    for (int32_t i = 0; i < rivals.count; i++)
        ranked &= standings[i] == RANKED;
    return ranked;
}

/* Cuts rivals down to the graphs of one of them, if they ran on all of these. That one is chosen to
 * give the most comparisons of two rivals on a graph. */
static Rivals on_common_graphs(const Findings *f, Rivals rivals) {
    Rivals chosen = rivals;
    for (int64_t pivot = 0, most = 0; pivot < rivals.count; pivot++) {
        Rivals cut = {0};
        int64_t members = 0;
        for (int32_t i = 0; i < rivals.count; i++) {
            Slice runs[] = {rivals.items[pivot].runs, rivals.items[i].runs};
            keep_shared_instances(f->frame, f->arena, runs, 2);
            APPEND(f->arena, cut.items, cut.count, rivals.items[i]);
            if (runs[0].count == rivals.items[pivot].runs.count) {
                cut.items[i].runs = runs[1];
                members++;
            }
        }
        int64_t comparisons =
            members * (members - 1) * count_instances(f->frame, rivals.items[pivot].runs);
        chosen = comparisons > most ? cut : chosen;
        most = comparisons > most ? comparisons : most;
    }
    return chosen;
}

/* Takes the first rival off the list, with all that are its equals, the best first. */
static Rivals take_equals(const Findings *f, const Metric *metric, Rivals *rest) {
    Rivals equals = {arena_alloc(f->arena, rest->count, sizeof(Rival)), 0}, others = {0};
    for (int32_t i = 0; i < rest->count; i++) {
        equals.items[equals.count] = rest->items[i];
        equals.items[equals.count++].summary = summarize(f->arena, metric, rest->items[i].runs);
        if (i > 0 && !all_ranked(f, metric, equals))
            APPEND(f->arena, others.items, others.count, equals.items[--equals.count]);
    }
    qsort(equals.items, (size_t)equals.count, sizeof(Rival),
          metric->field->time ? by_median : by_merit);
    *rest = others;
    return equals;
}

static void say_equals(const Findings *f, const Metric *metric, Rivals equals, bool first) {
    bool time = metric->field->time, several = equals.count > 1;
    Phrases values = {0}, worst = {0}, guarantees = {0}, whose = {0};
    for (const Rival *at = equals.items; at < equals.items + equals.count; at++) {
        const char *guarantee = metric->field->guaranteed ? guarantee_of(f, at) : NULL;
        graphs(f, at->key, at->summary.sample_count);
        add_phrase(f->prose, &values, "%s for %s", typical(f, metric, at), at->name);
        Rounding outwards = at->summary.larger_is_worse ? ROUND_UP : ROUND_DOWN;
        if (!time)
            add_phrase(f->prose, &worst, "%s",
                       quoted_value(f->prose, at->key, "worst",
                                    amount(f, metric, at->summary.worst, outwards)));
        if (guarantee) {
            add_phrase(f->prose, &guarantees, "%s", guarantee);
            add_phrase(f->prose, &whose, "%s for %s", guarantee, at->name);
        }
    }
    say(f->prose, " %s %s%s, the %s %s is %s.", first ? "On" : "Separately, on",
        scope_of(f, equals.items->key, equals.items->summary.sample_count, equals.items->runs),
        see(f, time ? TIMES : MEANS, metric, NULL, equals), time ? "median" : "mean",
        measure_name(metric), listed(f->prose, values));
    if (time || equals.count > MAX_WORST)
        return;
    say(f->prose, " The worst %s%s %s", measure_name(metric), several ? "s are" : " is",
        listed(f->prose, worst));
    if (guarantees.count > 0)
        say(f->prose, ", against %s of %s", guarantees.count > 1 ? "guarantees" : "a guarantee",
            listed(f->prose, guarantees.count == equals.count ? guarantees : whose));
    say(f->prose, ".");
}

static void say_survivors(const Findings *f, const Metric *metric, const Rival *rival) {
    const Summary *summary = &rival->summary;
    const char *runs = quoted_count(f->prose, rival->key, "runs", summary->runs, "run");
    if (metric->field->time) {
        if (summary->censored < summary->runs)
            say(f->prose, " %s finishes only %s of its %s, and its median time is %s.", rival->name,
                number(f, rival->key, "finished", summary->runs - summary->censored), runs,
                typical(f, metric, rival));
        return;
    }
    const char *failed = number(f, rival->key, "failed", summary->censored);
    if (summary->censored == summary->runs)
        say(f->prose, " %s fails in every run", rival->name);
    else
        say(f->prose, " %s fails in %s of its %s", rival->name, failed, runs);
    if (summary->sample_count > 0)
        say(f->prose, ", so its mean %s of %s, on %s, is not ranked", measure_name(metric),
            typical(f, metric, rival), graphs(f, rival->key, summary->sample_count));
    say(f->prose, ".");
}

/* A sentence for each group of equals. Beside a group, a rival that has no equal is only named. */
static void say_typical(const Findings *f, const Metric *metric, Rivals rivals) {
    Rivals alone = {0}, survivors = {0};
    bool first = true;
    while (rivals.count > 0) {
        Rivals equals = take_equals(f, metric, &rivals);
        Rivals *rest = equals.items->summary.censored > 0 ? &survivors : &alone;
        if (equals.count > 1)
            say_equals(f, metric, equals, first);
        else if (equals.items->summary.censored + equals.items->summary.sample_count > 0)
            APPEND(f->arena, rest->items, rest->count, *equals.items);
        first &= equals.count == 1;
    }
    Phrases names = {0};
    for (int32_t i = 0; i < alone.count; i++) {
        typical(f, metric, &alone.items[i]); /* defines its macro */
        if (first)
            say_equals(f, metric, (Rivals){&alone.items[i], 1}, i == 0);
        else if (!metric->field->time)
            add_phrase(f->prose, &names, "%s", alone.items[i].algorithm->name);
    }
    if (names.count > 0)
        say(f->prose, " We leave %s to the tables, as %s graphs or limits differ.",
            listed(f->prose, names), names.count > 1 ? "their" : "its");
    for (int32_t i = 0; i < survivors.count; i++)
        say_survivors(f, metric, &survivors.items[i]);
}

/* A published value is matched by the best of the repeats. */
static void say_published(const Findings *f, Rivals rivals) {
    const double *cited = frame_numbers(f->frame, "known_best");
    const double *used = frame_numbers(f->frame, "best_known"); /* differs if that is refuted */
    Metric objective = metric_of(f->frame, "objective");
    Phrases scores = {0};
    for (int32_t i = 0, last_total = 0; i < rivals.count; i++) {
        const Rival *rival = &rivals.items[i];
        int32_t total = 0, reached = 0, improved = 0;
        for (Slice rest = rival->runs, runs; (runs = take_key(f->frame, &rest)).count > 0;) {
            if (cited[runs.items[0]] != used[runs.items[0]])
                continue;
            Summary summary = summarize(f->arena, &objective, runs);
            double lead =
                (cited[runs.items[0]] - summary.best) * (summary.larger_is_worse ? 1 : -1);
            total++;
            reached += lead >= 0;
            improved += lead > 0;
        }
        if (total == 0)
            continue;
        const char *of = quoted_count(f->prose, rival->key, "published", total,
                                      scores.count > 0 ? NULL : "published value");
        add_phrase(f->prose, &scores, "%s reaches %s%s%s%s", rival->name,
                   number(f, rival->key, "reached", reached), total != last_total ? " of the " : "",
                   total != last_total ? of : "",
                   improved > 0 ? arena_printf(f->arena, " (and improves on %s)",
                                               number(f, rival->key, "improved", improved))
                                : "");
        last_total = total;
    }
    if (scores.count > 0)
        say(f->prose, " In its best run on each graph, %s.", listed(f->prose, scores));
}

/* Returns false unless another setting is better than the usual one. */
static bool say_best_setting(const Findings *f, const Rival *usual, Rival *best) {
    const StudiedAlgorithm *algorithm = usual->algorithm;
    int32_t ranked = algorithm->choice.ranked_count;
    Slice runs = algorithm->choice.best;
    if (runs.count == 0 || algorithm->settings.count < 2 || ranked == 0)
        return false;
    Settings changes = changes_from(f->frame, usual->runs.items[0], runs.items[0]);
    *best = (Rival){algorithm, arena_printf(f->arena, "%s at its best setting", algorithm->name),
                    arena_printf(f->arena, "%s best", algorithm->key), runs,
                    summarize(f->arena, &f->quality, runs)};
    bool same =
        changes.count == 0 || (best->summary.mean == usual->summary.mean && !is_tuned(f->frame));
    bool one_curve = algorithm->sweep_count == 1 && !is_tuned(f->frame) &&
                     algorithm->sweeps->lines->values.count == algorithm->settings.count;
    if (same ? algorithm->sweep_count < 2 || ranked == 1
             : (ranked == 1 || one_curve) && usual->summary.censored == 0)
        return false; /* there is no choice, or its one sweep says so */
    say(f->prose, " Of %s of %s, the best, %s,",
        quoted_count(f->prose, algorithm->key, "settings", ranked,
                     ranked < algorithm->settings.count ? "comparable setting" : "setting"),
        algorithm->name, chosen_on(f->frame));
    if (same) {
        say(f->prose, " is %s.",
            telling_changes(f, algorithm, runs, "").count > 0 ? "the one above" : "the default");
        return false;
    }
    say(f->prose, " has %s and a mean %s of %s",
        quoted_value(f->prose, best->key, "setting", describe_changes(f, changes)),
        measure_name(&f->quality), typical(f, &f->quality, best));
    if (is_tuned(f->frame) || !all_ranked(f, &f->quality, (Rivals){(Rival[]){*usual, *best}, 2}))
        say(f->prose, " on %s", graphs(f, best->key, best->summary.sample_count));
    say(f->prose, "%s.", best->summary.censored > 0 ? ", leaving out runs that failed" : "");
    return true;
}

/* Graph by graph. */

typedef struct {
    Rival sides[2]; /* the one that wins more often is first */
    PairedComparison result;
    bool tuned, wanted;
} Pair;

/* The rival's other forms on its instances: settings that differ from it in words alone, as in the
 * rule for ties. Those with several differences count only if there are no others. */
static Rivals forms_of(const Findings *f, const Rival *rival) {
    Rivals forms[2] = {{0}};
    for (int32_t s = 0; s < rival->algorithm->settings.count; s++) {
        Slice runs[] = {rival->algorithm->settings.items[s], rival->runs};
        Settings changes = changes_from(f->frame, rival->runs.items[0], runs[0].items[0]);
        bool words = changes.count > 0;
        for (int i = 0; i < changes.count; i++)
            words &= changes.items[i].value && isnan(number_in(changes.items[i].value));
        if (!words)
            continue;
        keep_shared_instances(f->frame, f->arena, runs, 2);
        Rivals *own = &forms[changes.count > 1];
        if (runs[0].count > 0)
            APPEND(f->arena, own->items, own->count,
                   (Rival){.name = describe_changes(f, changes), .runs = runs[0]});
    }
    return forms[forms[0].count == 0];
}

static Slice form_named(Rivals forms, const char *name, Slice otherwise) {
    for (int32_t i = 0; i < forms.count; i++)
        if (strcmp(forms.items[i].name, name) == 0)
            return forms.items[i].runs;
    return otherwise;
}

static int leader(const PairedComparison *result) {
    return (result->wins > result->losses) - (result->wins < result->losses);
}

/* Repeats the comparison in each other form, which both sides take if they have it, and gives the
 * score wherever the verdict changes. */
static void say_forms(const Findings *f, const Pair *pair, const char *key) {
    Rivals forms[] = {forms_of(f, &pair->sides[0]), forms_of(f, &pair->sides[1])};
    Dictionary names = dictionary_new(f->arena);
    for (int side = 0; side < 2; side++)
        for (int32_t i = 0; i < forms[side].count; i++)
            dictionary_code(&names, forms[side].items[i].name);
    Phrases failing = {0};
    for (const char **name = names.texts + 1; name < names.texts + names.count; name++) {
        Slice runs[] = {pair->sides[0].runs, pair->sides[1].runs,
                        form_named(forms[0], *name, pair->sides[0].runs),
                        form_named(forms[1], *name, pair->sides[1].runs)};
        keep_shared_instances(f->frame, f->arena, runs, 4); /* or the graphs could be the cause */
        PairedComparison usual = compare_runs(&f->quality, runs[0], runs[1]);
        PairedComparison result = compare_runs(&f->quality, runs[2], runs[3]);
        const char *subject = arena_printf(f->arena, "%s %s", key, math_plain(f->arena, *name));
        if (leader(&result) == leader(&usual) &&
            (result.p <= SIGNIFICANT || !(usual.p <= SIGNIFICANT)))
            continue;
        if (result.ties == result.instances)
            add_phrase(f->prose, &failing, "all ties with %s", *name);
        else
            add_phrase(f->prose, &failing, "%s to %s with %s",
                       number(f, subject, "wins", result.wins),
                       number(f, subject, "losses", result.losses), *name);
    }
    if (failing.count == 0)
        return;
    say(f->prose, " The verdict depends on the form: the score is %s.",
        some_of(f, failing, " and "));
    prose_paragraph(f->prose, NULL);
}

static const char *reversals(const Findings *f, const char *key, Slice first, Slice second) {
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

static const char *significance(const Findings *f, const char *key, double p) {
    const char *text = cell_p_value(f->arena, p).text;
    if (!text)
        return "";
    const char *relation = arena_printf(f->arena, MATH("%c") TIED_SPACE "%s",
                                        *text == '<' ? '<' : '=', text + (*text == '<'));
    return arena_printf(f->arena, "%s" MATH("p") TIED_SPACE "%s%s",
                        p <= SIGNIFICANT ? ", with " : ", which is not significant (",
                        quoted_value(f->prose, key, "p", relation), p <= SIGNIFICANT ? "" : ")");
}

static void say_pair(const Findings *f, const Pair *pair, const char *reference, double p) {
    const Rival *first = &pair->sides[0], *second = &pair->sides[1];
    const PairedComparison *result = &pair->result;
    const char *key = arena_printf(f->arena, "%s against %s", first->key, second->key);
    const char *all = graphs(f, key, result->instances);
    const char *wins = number(f, key, "wins", result->wins);
    const char *losses = number(f, key, "losses", result->losses);
    const char *every = result->instances > 1 ? "all " : "";
    number(f, key, "ties", result->ties);
    if (result->ties == result->instances) {
        say(f->prose, " %s and %s tie on %s%s%s.", first->name, second->name, every, all,
            reference);
    } else {
        if (result->wins == result->losses)
            say(f->prose, " %s and %s each win on %s of %s", first->name, second->name, wins, all);
        else if (result->wins == result->instances)
            say(f->prose, " %s beats %s on %s%s", first->name, second->name, every, all);
        else
            say(f->prose, " %s beats %s on %s of %s and %s%s", first->name, second->name, wins, all,
                result->losses > 0 ? "loses on " : "ties on the rest",
                result->losses > 0 ? losses : "");
        say(f->prose, "%s%s.", reference, significance(f, key, p));
    }
    Phrases failing = {0};
    for (int side = 0; side < 2; side++)
        if (result->failures[side] > 0)
            add_phrase(f->prose, &failing, "%s fails on %s", pair->sides[side].name,
                       quoted_count(f->prose, key, side ? "other_failed" : "failed",
                                    result->failures[side], "graph"));
    if (failing.count > 0)
        say(f->prose, " Here a failure loses to any solution: %s.", listed(f->prose, failing));
    if (result->wins > result->losses)
        say(f->prose, "%s", reversals(f, key, first->runs, second->runs));
    if (!pair->tuned)
        say_forms(f, pair, key);
}

static Pair pair_of(const Findings *f, Rival first, Rival second) {
    PairedComparison result = compare_runs(&f->quality, first.runs, second.runs);
    if (result.losses > result.wins)
        return (Pair){{second, first}, compare_runs(&f->quality, second.runs, first.runs)};
    return (Pair){{first, second}, result};
}

/* Where no table has the test, every pair counts for Holm's correction. The text has those with the
 * baseline, which is what the others have to beat, and that of the best two. */
static void write_pairs(const Findings *f, Rivals usual, Rivals tuned) {
    Rivals all = {0}, leaders = {0};
    for (Rivals rest = usual; rest.count > 0 && leaders.count < 2;)
        leaders = take_equals(f, &f->quality, &rest);
    int32_t base = 0, count = 0, shown = 0;
    for (int32_t i = 0; i < usual.count + tuned.count; i++) {
        APPEND(f->arena, all.items, all.count,
               i < usual.count ? usual.items[i] : tuned.items[i - usual.count]);
        base = i < usual.count && is_baseline(f->frame, usual.items[i].algorithm) ? i : base;
    }
    Pair *pairs = NULL;
    double *p = arena_alloc(f->arena, (int64_t)all.count * all.count, sizeof *p);
    for (int32_t j = 1; j < all.count; j++)
        for (int32_t i = 0; i < j; i++) {
            Pair pair = pair_of(f, all.items[j], all.items[i]);
            int leading = 0;
            for (int32_t l = 0; l < 2 && l < leaders.count && j < usual.count; l++)
                leading += leaders.items[l].algorithm == all.items[i].algorithm ||
                           leaders.items[l].algorithm == all.items[j].algorithm;
            pair.tuned = j >= usual.count;
            pair.wanted = leading == 2 || ((i == base || j == base) &&
                                           all.items[i].algorithm != all.items[j].algorithm);
            p[count] = pair.result.p;
            if (pair.result.instances > 0)
                APPEND(f->arena, pairs, count, pair);
        }
    holm_correct(p, count);
    prose_paragraph(f->prose, "Graph by graph");
    int last = 0;
    for (int32_t i = 0; i < count; i++) {
        if (!pairs[i].wanted || shown++ >= MAX_PAIRS)
            continue;
        const char *reference = see_test(f, pairs[i].sides, &p[i], &last);
        say_pair(f, &pairs[i], reference, p[i]);
    }
    if (shown > MAX_PAIRS)
        say(f->prose, " We omit %s.",
            quoted_count(f->prose, NULL, "other_pairs", shown - MAX_PAIRS, "further pair"));
}

/* An approximation is worth its loss only where it is the faster. */
static void say_exact_speed(const Findings *f, const Rival *exact, Rivals rivals) {
    Phrases slower = {0};
    for (const Rival *at = rivals.items; at < rivals.items + rivals.count; at++) {
        PairedComparison result = compare_runs(&f->time, exact->runs, at->runs);
        const char *key = arena_printf(f->arena, "%s against %s time", exact->key, at->key);
        if (f->frame->facts[at->runs.items[0]].kind != KIND_EXACT && result.wins > result.losses)
            add_phrase(f->prose, &slower, "than %s on %s of %s", at->name,
                       number(f, key, "wins", result.wins),
                       quoted_count(f->prose, key, "instances", result.instances,
                                    slower.count > 0 ? NULL : "graph"));
    }
    if (slower.count > 0)
        say(f->prose, " %s, which is exact, is faster %s.", exact->name, listed(f->prose, slower));
}

static Rivals usual_rivals(const Findings *f, Study study, const char *filter) {
    Rivals rivals = {0};
    for (const StudiedAlgorithm *at = study.items; at < study.items + study.count; at++) {
        Slice runs = select_runs(f->frame, f->arena, at->choice.usual, filter);
        if (runs.count == 0)
            continue;
        Settings said = telling_changes(f, at, runs, "");
        const char *name = at->name, *end = strrchr(name, ')');
        if (said.count > 0)
            name = end && !end[1]
                       ? arena_printf(f->arena, "%.*s, %s)", (int)(end - name), name,
                                      describe_changes(f, said))
                       : arena_printf(f->arena, "%s (%s)", name, describe_changes(f, said));
        APPEND(f->arena, rivals.items, rivals.count,
               (Rival){at, name, at->key, runs, summarize(f->arena, &f->quality, runs)});
    }
    return rivals;
}

/* An exact solver that always finishes has the ratio 1, and is no rival for quality. */
static Rivals without_optimal(const Findings *f, Rivals all) {
    Rivals rivals = {0};
    for (int32_t i = 0; i < all.count; i++)
        if (f->frame->facts[all.items[i].runs.items[0]].kind != KIND_EXACT ||
            all.items[i].summary.statuses[STATUS_SOLVED] < all.items[i].runs.count)
            APPEND(f->arena, rivals.items, rivals.count, all.items[i]);
    return rivals;
}

static void write_problem(Findings f, Study study, const char *heading) {
    int32_t left_out = study.count > MAX_LISTED ? study.count - MAX_LISTED : 0;
    study.count -= left_out;
    Rivals all = usual_rivals(&f, study, "kind != relaxation"), tuned = {0};
    Rivals rivals = without_optimal(&f, all), common = on_common_graphs(&f, rivals);
    Rivals bounds = usual_rivals(&f, study, "kind = relaxation, reference_kind = optimum");
    prose_paragraph(f.prose, heading);
    say_typical(&f, &f.quality, common);
    say_published(&f, rivals);
    for (int32_t i = 0; i < rivals.count; i++) {
        Rival best; /* a test on the graphs that chose it would flatter it */
        if (say_best_setting(&f, &rivals.items[i], &best) && is_tuned(f.frame))
            APPEND(f.arena, tuned.items, tuned.count, best);
    }
    Metric gap = metric_of(f.frame, "integrality_gap");
    say_typical(&f, &gap, bounds);
    if (left_out > 0)
        say(f.prose, " The tables have %s.",
            quoted_count(f.prose, NULL, "others", left_out, "more algorithm"));
    if (rivals.count > 0)
        write_pairs(&f, common, tuned);
    prose_paragraph(f.prose, "Time");
    say_typical(&f, &f.time, on_common_graphs(&f, all));
    for (int32_t i = 0; i < all.count; i++)
        if (f.frame->facts[all.items[i].runs.items[0]].kind == KIND_EXACT)
            say_exact_speed(&f, &all.items[i], common);
    for (int32_t a = 0; a < study.count; a++)
        write_sweeps(f, &study.items[a]);
}

static void say_alert(Prose *prose, const char *sentence) {
    if (sentence)
        say(prose, " %s%s%s", markup(prose, "<strong class=\"alert\">", "\\textbf{"), sentence,
            markup(prose, "</strong>", "}"));
}

static void write_totals(Frame *frame, Prose *prose) {
    Metric ratio = metric_of(frame, "ratio");
    Summary all = summarize(frame->arena, &ratio, frame->all);
    const char *runs = quoted_count(prose, NULL, "runs", all.runs, "run");
    quoted_count(prose, NULL, "instances", all.instances, NULL);
    Phrases ends = {0};
    add_phrase(prose, &ends, "%s finished",
               quoted_count(prose, NULL, "solved", all.statuses[STATUS_SOLVED], NULL));
    if (all.at_limit > 0)
        add_phrase(prose, &ends, "%s stopped at the time limit with a solution",
                   quoted_count(prose, NULL, "at_limit", all.at_limit, NULL));
    if (summary_failures(&all) > 0)
        add_phrase(prose, &ends, "%s %sfailed%s (%s)",
                   quoted_count(prose, NULL, "failed", summary_failures(&all), NULL),
                   markup(prose, "<a href=\"#failures\">", ""), markup(prose, "</a>", ""),
                   quoted_value(prose, NULL, "failures", describe_failures(frame->arena, &all)));
    prose_paragraph(prose, NULL);
    if (ends.count > 1)
        say(prose, "Of the %s, %s.", runs, listed(prose, ends));
    else
        say(prose, "%s %s finished.", all.runs > 1 ? "All" : "The", runs);
    say_alert(prose, frame->incomplete);
    say_alert(prose, frame->outdated);
    const char *mixed = mixed_timing_warning(frame, frame->arena, frame->all);
    say_alert(prose, mixed ? arena_printf(frame->arena, "Warning: %s.", mixed) : NULL);
}

void write_findings(const Report *report, Prose *prose) {
    Frame *frame = report->frame;
    write_totals(frame, prose);
    for (int maximises = 0; maximises < 2; maximises++) {
        Study own = study_of_problem(frame, &report->study, maximises);
        Slice runs = select_runs(frame, frame->arena, frame->all,
                                 maximises ? "problem = mkcs" : "problem = msc");
        Findings f = {report,
                      frame,
                      report->arena,
                      prose,
                      quality_metric(frame, runs),
                      metric_of(frame, "seconds")};
        write_problem(f, own,
                      own.count == report->study.count ? "Quality"
                      : maximises                      ? "Quality for MkCS"
                                                       : "Quality for MSC");
    }
    prose_end_paragraph(prose);
}
