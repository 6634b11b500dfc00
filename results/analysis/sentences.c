#include "results/analysis/sentences.h"

#include <math.h>
#include <string.h>

#include "results/analysis/names.h"
#include "results/analysis/select.h"

/* More values are counted, not listed. */
enum { LISTED_VALUES = 6 };

static const FieldList OF_SOLVERS = {{"algorithm", "label", "kind", "problem", "baseline"}, 5};

const char *list_joint(int32_t index, int32_t count, const char *last) {
    return index == 0 ? "" : index + 1 == count ? last : ", ";
}

const char *list_in_words(Arena *arena, const char *const *items, int32_t count) {
    Text text = {0};
    for (int32_t i = 0; i < count; i++)
        text_printf(&text, "%s%s", list_joint(i, count, " and "), items[i]);
    return arena_take(arena, &text);
}

const char *sole_solver_sentence(Frame *frame, Slice runs, const char *settings) {
    return arena_printf(frame->arena, "All runs are of %s%s%s.", names_algorithm(frame, runs),
                        *settings ? ", with " : "", settings);
}

/* Names the values that are left, so that patterns and negations need no words of their own. */
static void append_values(Text *text, Frame *frame, Arena *arena, const char *field, Slice kept) {
    Keys keys = names_order(frame, arena, &(Keys){{frame_column(frame, field)}, 1});
    Groups values = group_runs(arena, kept, &keys);
    const char *name = names_axis(frame, field);
    const char *first = column_text(keys.columns[0], values.items[0].items[0]);
    bool numeric = keys.columns[0]->numeric, weights = strstr(field, "weights");
    if (values.count > LISTED_VALUES) {
        text_printf(text, "one of %d chosen values of %s", values.count, name);
    } else if (values.count == 1 && !first) {
        text_printf(text, "no given %s", names_field(frame, field));
    } else if (values.count == 1 && (numeric || weights || strstr(field, "rounding") ||
                                     strcmp(first, "on") == 0 || strcmp(first, "off") == 0)) {
        text_append(text, names_phrase(frame, field, first));
    } else {
        text_printf(text, numeric ? "%s = " : "the %s ",
                    numeric ? names_field(frame, field) : name);
        for (int32_t v = 0; v < values.count; v++) {
            const char *value = names_value(frame, keys.columns[0],
                                            values.items[(v + !first) % values.count].items[0]);
            text_printf(text, "%s%s", list_joint(v, values.count, " or "), value ? value : "none");
        }
    }
}

static void append_condition(Text *text, Frame *frame, Arena *arena, const Condition *condition,
                             Slice kept) {
    static const char *const signs[] = {
        [AT_MOST] = "≤", [AT_LEAST] = "≥", [BELOW] = "<", [ABOVE] = ">"};
    const char *name = names_field(frame, condition->field);
    if (condition->relation != IS && condition->relation != IS_NOT) {
        text_printf(text, "%s %s %s", name, signs[condition->relation], condition->values[0]);
    } else if (condition->relation == IS_NOT && frame_column(frame, condition->field)->numeric &&
               condition->count == 1 && !isnan(condition->numbers[0])) {
        text_printf(text, "%s ≠ %s", name, condition->values[0]);
    } else {
        append_values(text, frame, arena, condition->field, kept);
    }
}

/* Whether the reader sees anyway which values a condition that lists them has left. */
static bool is_evident(Frame *frame, const Condition *condition, Slice kept, const FieldList *shown,
                       const char *said) {
    const char *field = condition->field;
    if (condition->relation != IS && condition->relation != IS_NOT)
        return false;
    const Column *column = frame_column(frame, field);
    int32_t count = count_values(frame, kept, field);
    if (fields_contain(shown, field) && (count == 1 || !column->numeric))
        return true;
    if (count > 1 && strcmp(field, "family") == 0)
        return strstr(said, arena_printf(frame->arena, "%d families (", count));
    const char *value = NULL;
    for (int32_t i = 0; i < kept.count && !value; i++)
        value = column_text(column, kept.items[i]);
    return count == 1 && strstr(said, names_phrase(frame, field, value));
}

const char *describe_filter(Frame *frame, Arena *arena, const char *filter, const FieldList *shown,
                            const char *said) {
    Filter parsed;
    Slice kept = select_runs(frame, arena, frame->all, filter);
    if (kept.count == 0 || filter_parse(filter, &parsed, NULL) != CB_OK)
        return "";
    Slice candidates = frame->all;
    for (int i = 0; i < parsed.count; i++)
        if (fields_contain(&OF_SOLVERS, parsed.conditions[i].field))
            candidates = select_by_condition(frame, arena, candidates, &parsed.conditions[i]);
    const Condition *telling[MAX_CONDITIONS];
    int count = 0;
    for (int i = 0; i < parsed.count; i++)
        if (select_by_condition(frame, arena, candidates, &parsed.conditions[i]).count <
                candidates.count &&
            !is_evident(frame, &parsed.conditions[i], kept, shown, said))
            telling[count++] = &parsed.conditions[i];
    Text text = {0};
    for (int i = 0; i < count; i++) {
        text_append(&text, i == 0 ? "Only runs with " : list_joint(i, count, " and "));
        append_condition(&text, frame, arena, telling[i], kept);
    }
    text_append(&text, count > 0 ? " are included." : "");
    return arena_take(arena, &text);
}
