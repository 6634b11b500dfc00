#include "plots/report/setup.h"

#include <math.h>
#include <string.h>

#include "plots/report/descriptions.h"
#include "results/analysis/frame.h"
#include "results/analysis/names.h"
#include "results/analysis/sentences.h"
#include "results/analysis/summary.h"
#include "results/store/listings.h"

/* Longer lists are given by their ends, or in sum. */
enum { LISTED_VALUES = 5, LISTED_SETS = 16, LISTED_SETUPS = 4 };

static Groups in_print_order(Frame *frame, Slice runs, const char *field) {
    Keys keys = names_order(frame, frame->arena, &(Keys){{frame_column(frame, field)}, 1});
    return group_runs(frame->arena, runs, &keys);
}

static double largest_of(Frame *frame, Slice runs, const char *field, double sign) {
    const double *numbers = frame_numbers(frame, field);
    double largest = NAN;
    for (int32_t i = 0; i < runs.count; i++)
        largest = fmax(largest, sign * numbers[runs.items[i]]);
    return sign * largest;
}

static Summary summarize_ratios(Frame *frame, Slice runs) {
    Metric ratio = metric_of(frame, "ratio");
    return summarize(frame->arena, &ratio, runs);
}

/* As in "1, 2 or 4", or "from 1 to 9". */
static const char *describe_values(Frame *frame, Slice runs, const char *field) {
    const Column *column = frame_column(frame, field);
    Groups values = in_print_order(frame, runs, field);
    bool lacking = !column_text(column, values.items[0].items[0]);
    const Slice *first = values.items + lacking;
    int32_t count = values.count - lacking;
    if (count > LISTED_VALUES && column->numeric)
        return arena_printf(frame->arena, "%s to %s", names_value(frame, column, first->items[0]),
                            names_value(frame, column, first[count - 1].items[0]));
    Text text = {0};
    for (int32_t v = 0; v < count; v++)
        text_printf(&text, "%s%s", list_joint(v, count, " or "),
                    names_value(frame, column, first[v].items[0]));
    return arena_take(frame->arena, &text);
}

static void write_term(Prose *prose, const char *before, const char *name, const char *after) {
    text_printf(prose->out, "%s\\emph{", before);
    prose_say(prose, "%s", name);
    text_printf(prose->out, "}%s", after);
}

static void write_descriptions(Frame *frame, Slice runs, Prose *prose) {
    Groups algorithms = in_print_order(frame, runs, "algorithm");
    for (int32_t a = 0; a < algorithms.count; a++) {
        int32_t run = algorithms.items[a].items[0];
        const char *own = frame_text(frame, "algorithm", run);
        bool external = strcmp(frame_text(frame, "kind", run), "external") == 0;
        write_term(prose, "", names_text(frame, "algorithm", own), "");
        prose_say(prose, "%s. ", algorithm_description(frame->arena, own, external));
    }
}

/* The symbols and words of the tables, as far as some run has them. */
static void write_settings(Frame *frame, Prose *prose) {
    static const struct {
        const char *filter, *before, *field, *after;
    } MEANINGS[] = {
        {"problem = msc, param.eps >= 0", "For MSC, ", "eps",
         " is the loss allowed to the oracle, the MkCS algorithm that finds the blocks. "},
        {"problem = mkcs, param.eps >= 0", "For MkCS, ", "eps",
         " is the share of the optimum that may be lost. "},
        {"detail.c > 1", "The blocks grow by the factor ", "c", ". "},
        {"param.polish = on", "With ", "polish",
         ", local moves improve the solution afterwards. "}};
    for (size_t i = 0; i < COUNT_OF(MEANINGS); i++)
        if (select_runs(frame, frame->arena, frame->all, MEANINGS[i].filter).count > 0)
            prose_say(prose, "%s%s%s", MEANINGS[i].before, names_field(frame, MEANINGS[i].field),
                      MEANINGS[i].after);
    prose_say(prose, "%s ", names_glossary(frame, frame->arena, frame->all));
}

/* A footnote needs no bibliography and no second pass, wherever the part is input. */
static const char CITATION[] =
    "\\footnote{I.~DeHaan and Z.~Friggstad. Approximate minimum sum colorings and maximum\n"
    "$k$-colorable subgraphs of chordal graphs. In \\emph{Algorithms and Data Structures (WADS\n"
    "2023)}, LNCS 14079, Springer. arXiv:2406.18835.}\n";

static void write_algorithms(Frame *frame, Prose *prose) {
    Slice msc = select_runs(frame, frame->arena, frame->all, "problem = msc");
    Slice mkcs = select_runs(frame, frame->arena, frame->all, "problem = mkcs");
    prose_say(prose, "The problems are those of DeHaan and Friggstad: minimum sum colouring (MSC) "
                     "and the maximum " MATH("k") "-colourable subgraph (MkCS).");
    text_append(prose->out, CITATION);
    if (msc.count > 0) {
        prose_say(prose, "We ran the following for MSC. ");
        write_descriptions(frame, msc, prose);
    }
    if (mkcs.count > 0) {
        text_append(prose->out, msc.count > 0 ? "\n\n" : "");
        prose_number(prose, "We ran the following for MkCS, with " MATH("k =") " ", NULL, "k",
                     describe_values(frame, mkcs, "k"));
        prose_say(prose, ". ");
        write_descriptions(frame, mkcs, prose);
    }
    text_append(prose->out, "\n\n");
    write_settings(frame, prose);
    double repeats = largest_of(frame, frame->all, "repeat", 1);
    if (repeats > 1) {
        prose_count(prose, "Some settings were run up to ", NULL, "repeats", (int64_t)repeats,
                    "time");
        prose_say(prose, " on each instance, with different seeds. ");
    }
}

static void write_range(Frame *frame, Slice runs, const char *field, const char *before,
                        const char *subject, Prose *prose) {
    double least = largest_of(frame, runs, field, -1), most = largest_of(frame, runs, field, 1);
    if (isnan(least))
        return;
    prose_count(prose, before, subject, arena_printf(frame->arena, "least_%s", field),
                (int64_t)least, NULL);
    if (most > least)
        prose_count(prose, " to ", subject, arena_printf(frame->arena, "most_%s", field),
                    (int64_t)most, NULL);
}

/* The generator's parameters, but for the two that the sentence gives. */
static void write_parameters(Frame *frame, Slice runs, Prose *prose) {
    Settings settings = settings_of(frame, frame->arena, INSTANCE_SETTINGS, runs.items[0]);
    int count = 0;
    for (const Setting *at = settings.items; at < settings.items + settings.count; at++) {
        if (strcmp(at->name, "n") == 0 || strcmp(at->name, "weights") == 0)
            continue;
        const char *field = arena_printf(frame->arena, "instance.%s", at->name);
        prose_say(prose, "%s%s", count++ == 0 ? " (" : "; ", names_field(frame, field));
        text_append(prose->out, frame_column(frame, field)->numeric ? "~$=$~" : ": ");
        prose_say(prose, "%s", describe_values(frame, runs, field));
    }
    prose_say(prose, "%s", count > 0 ? ")" : "");
}

/* The runs are of one family, and perhaps of one set. */
static void write_family(Frame *frame, Slice runs, bool name_set, Prose *prose) {
    const char *family = frame_text(frame, "family", runs.items[0]);
    const char *set = frame_text(frame, "instance_set", runs.items[0]);
    bool from_files = strcmp(family, "file") == 0, from_command = strcmp(family, "command") == 0;
    name_set = name_set && strcmp(set, family) != 0;
    const char *subject = name_set ? arena_printf(frame->arena, "%s %s", set, family) : family;
    text_append(prose->out, "\\item[--] ");
    prose_count(prose, "", subject, "instances", summarize_ratios(frame, runs).instances, "graph");
    if (from_files || from_command) {
        prose_say(prose, from_files ? " read from files" : " written by an external program");
    } else {
        write_term(prose, " of the family ", names_text(frame, "family", family), "");
        write_parameters(frame, runs, prose);
    }
    write_range(frame, runs, "n", ", with " MATH("n =") " ", subject, prose);
    write_range(frame, runs, "omega", " and " MATH("\\omega =") " ", subject, prose);
    if (!from_files && !from_command && count_values(frame, runs, WEIGHTS) > 0)
        prose_say(prose, ", and %s weights", describe_values(frame, runs, WEIGHTS));
    double numberings = largest_of(frame, runs, "numbering", 1);
    if (numberings > 0)
        prose_count(prose, ", each in ", subject, "numberings", (int64_t)numberings,
                    "random numbering");
    if (name_set)
        write_term(prose, " (the set ", names_text(frame, "instance_set", set), ")");
}

static void write_instances(Frame *frame, Prose *prose) {
    Keys keys = {{frame_column(frame, "family"), frame_column(frame, "instance_set")}, 2};
    keys = names_order(frame, frame->arena, &keys);
    Groups sets = group_runs(frame->arena, frame->all, &keys);
    bool name_sets =
        sets.count <= LISTED_SETS && count_values(frame, frame->all, "instance_set") > 1;
    if (!name_sets)
        sets = in_print_order(frame, frame->all, "family");
    prose_count(prose, "The runs are on ", NULL, "instances",
                summarize_ratios(frame, frame->all).instances, "instance");
    prose_say(prose, ", where " MATH("n") " is the number of vertices and " MATH(
                         "\\omega") " the clique number:");
    text_append(prose->out, "\n\\begin{itemize}\n");
    for (int32_t s = 0; s < sets.count; s++) {
        write_family(frame, sets.items[s], name_sets, prose);
        text_append(prose->out, s + 1 < sets.count ? ";\n" : ".\n");
    }
    text_append(prose->out, "\\end{itemize}");
}

static void say_if_known(Prose *prose, const char *before, const Query *query, int column,
                         const char *after) {
    const char *text = query_text(query, column);
    if (text && *text)
        prose_say(prose, "%s%s%s", before, text, after);
}

static void write_machine(const Query *query, bool alone, Prose *prose) {
    if (alone)
        prose_say(prose, "All runs");
    else
        prose_count(prose, "Of the runs, ", "machine", "runs", query_int(query, SETUP_RUNS), NULL);
    say_if_known(prose, " were made with chordbench ", query, SETUP_VERSION, "");
    say_if_known(prose, " (commit ", query, SETUP_COMMIT, ")");
    say_if_known(prose, " on the processor ", query, SETUP_CPU, "");
    say_if_known(prose, " under ", query, SETUP_SYSTEM, "");
    if (query_int(query, SETUP_JOBS) > 1)
        prose_count(prose, ", up to ", "machine", "jobs", query_int(query, SETUP_JOBS), NULL);
    else if (!query_is_null(query, SETUP_JOBS))
        prose_say(prose, ", one");
    prose_say(prose, "%s. ", query_is_null(query, SETUP_JOBS) ? "" : " at a time");
    say_if_known(prose, "The program was compiled by ", query, SETUP_COMPILER, "");
    say_if_known(prose, " with the flags ", query, SETUP_FLAGS, "");
    say_if_known(prose, ", and used ", query, SETUP_LIBRARIES, "");
    prose_say(prose, "%s", query_is_null(query, SETUP_COMPILER) ? "" : ". ");
}

static cb_status write_machines(Frame *frame, Prose *prose, cb_error *error) {
    Query query = store_list_setups(frame->stores[0]);
    int64_t others = 0;
    for (int count = 0; query_next(&query); count++)
        if (count < LISTED_SETUPS)
            write_machine(&query, query_int(&query, SETUP_RUNS) == frame->count, prose);
        else
            others += query_int(&query, SETUP_RUNS);
    if (others > 0) {
        prose_count(prose, "Other machines or builds made the remaining ", NULL, "other_runs",
                    others, "run");
        prose_say(prose, ". ");
    }
    return query_close(&query, error);
}

static cb_status write_limits(Frame *frame, Prose *prose, cb_error *error) {
    Query query = store_list_limits(frame->stores[0]);
    for (int count = 0; query_next(&query); count++) {
        char number[CB_NUMBER_SIZE];
        int64_t runs = query_int(&query, LIMIT_RUNS);
        if (runs == frame->count)
            prose_say(prose, "Each run");
        else
            prose_count(prose, count == 0 ? "Of the runs, " : "; ", "limit", "runs", runs, NULL);
        if (query_is_null(&query, LIMIT_SECONDS)) {
            prose_say(prose, " had no time limit");
        } else {
            prose_number(prose, " had a time limit of ", "limit", "seconds",
                         format_real(query_real(&query, LIMIT_SECONDS), number));
            text_append(prose->out, "~s");
        }
        if (query_int(&query, LIMIT_KB) > 0) {
            prose_number(prose, " and a memory limit of ", "limit", "MiB",
                         format_real(query_real(&query, LIMIT_KB) / 1024, number));
            text_append(prose->out, "~MiB");
        }
    }
    prose_say(prose, ".");
    return query_close(&query, error);
}

static void write_measures(Frame *frame, Prose *prose) {
    Summary all = summarize_ratios(frame, frame->all);
    prose_say(prose,
              "Every solution was verified by a checker that is separate from the algorithms. ");
    if (all.on_optimum + all.on_bound > 0)
        prose_say(prose,
                  "The ratio of a run is its objective divided by the proved optimum of its "
                  "instance%s. A ratio of 1 is optimal%s%s. ",
                  all.on_claim > 0   ? " or, where none is known, by the best bound, which may be "
                                       "one that an external program claims and that is not proved"
                  : all.on_bound > 0 ? " or, where none is known, by the best proved bound, which "
                                       "can only make the run look worse"
                                     : "",
                  select_runs(frame, frame->arena, frame->all, "problem = msc").count > 0
                      ? "; for MSC, larger is worse"
                      : "",
                  count_values(frame, frame->all, "k") > 0 ? "; for MkCS, smaller is worse" : "");
    prose_say(prose,
              "A mean is taken over instances, after averaging the runs on each. Times are "
              "wall-clock times, and for a built-in algorithm leave out reading and checking.");
}

static void start_paragraph(Prose *prose, const char *heading) {
    text_printf(prose->out, "\n\n\\smallskip\\noindent\\textbf{%s.}\n", heading);
}

cb_status write_setup(Frame *frame, Prose *prose, cb_error *error) {
    if (frame->count == 0) {
        prose_say(prose, "The database holds no runs.");
        return CB_OK;
    }
    start_paragraph(prose, "Algorithms");
    write_algorithms(frame, prose);
    start_paragraph(prose, "Instances");
    write_instances(frame, prose);
    start_paragraph(prose, "Machine and limits");
    cb_status status = write_machines(frame, prose, error);
    if (status == CB_OK)
        status = write_limits(frame, prose, error);
    start_paragraph(prose, "Measures");
    write_measures(frame, prose);
    return status;
}
