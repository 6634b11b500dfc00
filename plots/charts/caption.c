#include "plots/charts/caption.h"

#include <string.h>

#include "results/analysis/sentences.h"

enum { LISTED_SETS = 8 }; /* more instance sets are only counted */

static void append_sentence(Text *text, const char *sentence) {
    if (sentence && *sentence)
        text_printf(text, "%s%s", text->length > 0 ? " " : "", sentence);
}

static const char *describe_subject(const Chart *chart) {
    Text text = {0};
    if (count_values(chart->frame, chart->runs, "problem") == 1)
        text_printf(&text, "%s: %s",
                    names_text(chart->frame, "problem",
                               frame_text(chart->frame, "problem", chart->runs.items[0])),
                    chart->subject);
    else
        text_append(&text, capitalized(chart->arena, chart->subject));
    text_append(&text, ".");
    const Keys *keys = &chart->panels.keys;
    for (int i = 0; i < keys->count && chart->panels.count > 1; i++)
        text_printf(&text, "%s%s%s",
                    i == 0 ? " There is a panel for each " : list_joint(i, keys->count, " and "),
                    (keys->columns[i]->numeric ? names_field : names_axis)(chart->frame,
                                                                           keys->columns[i]->name),
                    i + 1 == keys->count ? "." : "");
    return arena_take(chart->arena, &text);
}

/* "" if they are all the experiment's, or the filter's own sentence says which they are. Several
 * sets that bear their families' names are named by the panels or the footnote. */
static const char *name_sets(const Chart *chart, const char *filter) {
    Frame *frame = chart->frame;
    Keys keys = names_order(frame, chart->arena, &(Keys){{frame_column(frame, "instance_set")}, 1});
    Groups sets = group_runs(chart->arena, chart->runs, &keys);
    bool families = sets.count > 1;
    for (const Slice *set = sets.items; set < sets.items + sets.count; set++)
        families &= strcmp(frame_text(frame, "instance_set", set->items[0]),
                           frame_text(frame, "family", set->items[0])) == 0;
    if (families || sets.count == count_values(frame, frame->all, "instance_set") ||
        (filter && (strstr(filter, "instance_set") || strstr(filter, "family"))))
        return "";
    if (sets.count > LISTED_SETS)
        return arena_printf(chart->arena, "The instances are from %d sets.", sets.count);
    Text text = {0};
    text_printf(&text, "The instances are from the set%s ", sets.count > 1 ? "s" : "");
    for (int32_t g = 0; g < sets.count; g++) {
        const char *name = names_value(frame, keys.columns[0], sets.items[g].items[0]);
        text_printf(&text, "%s%s", list_joint(g, sets.count, " and "), name ? name : "none");
    }
    text_append(&text, ".");
    return arena_take(chart->arena, &text);
}

/* Their settings, and the one algorithm's name if neither the legend nor `caption` has it. */
static const char *describe_solvers(const Chart *chart, const char *caption) {
    Keys keys = keys_join(&chart->series_keys, &chart->panels.keys);
    bool named = !chart->fixed || strstr(caption, names_algorithm(chart->frame, chart->runs));
    for (int i = 0; i < keys.count; i++)
        named |= keys.columns[i]->appearances != NULL;
    if (named)
        return chart->note ? chart->note : "";
    return sole_solver_sentence(chart->frame, chart->runs, chart->fixed);
}

const char *chart_caption(const Chart *chart) {
    Arena *arena = chart->arena;
    const char *given = math_marked(arena, cb_params_text(chart->params, "caption"));
    const char *filter = cb_params_text(chart->params, "filter");
    Text caption = {0};
    append_sentence(&caption, given ? given : describe_subject(chart));
    if (caption.length > 0 && !strchr(".!?", caption.data[caption.length - 1]))
        text_append(&caption, ".");
    append_sentence(&caption, chart->remark);
    append_sentence(&caption, name_sets(chart, filter));
    const char *solvers = describe_solvers(chart, text_string(&caption));
    FieldList shown = {{"k"}, count_values(chart->frame, chart->runs, "k") == 1}; /* a footnote */
    for (int i = 0; i < chart->panels.keys.count && chart->panels.count > 1; i++)
        fields_add(&shown, chart->panels.keys.columns[i]->name);
    if (filter)
        append_sentence(&caption, describe_filter(chart->frame, arena, filter, &shown, solvers));
    append_sentence(&caption, solvers);
    append_sentence(&caption, names_glossary(chart->frame, arena, chart->runs));
    return arena_take(chart->frame->arena, &caption);
}
