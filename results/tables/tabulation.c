#include "results/tables/tabulation.h"

#include <math.h>
#include <string.h>

int32_t *first_runs(Arena *arena, const Groups *groups) {
    int32_t *runs = arena_alloc(arena, groups->count, sizeof *runs);
    for (int32_t g = 0; g < groups->count; g++)
        runs[g] = groups->items[g].items[0];
    return runs;
}

void add_key_columns(Table *table, const Frame *frame, const Keys *keys, const int32_t *runs) {
    Keys ordered = names_order(frame, table->arena, keys);
    for (int i = 0; i < keys->count; i++) {
        const Column *key = ordered.columns[i];
        Cell *cells = table_add(table, (TableColumn){key->name, names_field(frame, key->name),
                                                     .key = true, .left = !key->numeric});
        for (int32_t row = 0; row < table->row_count; row++) {
            int32_t run = runs[row];
            cells[row] = (Cell){column_text(key, run), key->numeric ? key->numbers[run] : NAN,
                                .shown = names_value(frame, key, run), .rank = key->codes[run]};
            if (cells[row].text)
                cells[row].phrase = names_keys(frame, table->arena, &(Keys){{key}, 1}, run);
        }
    }
}

void set_row_problems(Table *table, const Frame *frame, const Slice *rows) {
    bool *maximises = arena_alloc(table->arena, table->row_count, sizeof *maximises);
    for (int32_t row = 0; row < table->row_count; row++) {
        maximises[row] = frame->facts[rows[row].items[0]].maximises;
        for (int32_t i = 1; i < rows[row].count; i++)
            if (frame->facts[rows[row].items[i]].maximises != maximises[row])
                return;
    }
    table->maximises = maximises;
}

Cell metric_cell(Arena *arena, const Metric *metric, double value, int digits, Rounding rounding) {
    if (metric_is_ratio(metric))
        return cell_ratio(arena, value, digits, rounding);
    if (metric->field->sense == SENSE_COST || !isfinite(value))
        return cell_amount(arena, value);
    return (Cell){arena_printf(arena, fabs(value) < 1e5 ? "%.7g" : "%.0f", value), value};
}

Cell worst_cell(Arena *arena, const Metric *metric, const Summary *summary, int digits) {
    return metric_cell(arena, metric, summary->worst, digits,
                       summary->larger_is_worse ? ROUND_UP : ROUND_DOWN);
}

Cell guarantee_cell(Table *table, const Summary *summary, int digits) {
    Cell cell = cell_ratio(table->arena, summary->guarantee, digits,
                           summary->guarantee > 1 ? ROUND_UP : ROUND_DOWN);
    cell.mark = cell.text && summary->in_expectation ? "*" : NULL;
    return cell;
}

void note_failures(Table *table, const Metric *metric, Slice runs, const char *where) {
    Summary whole = summarize(table->arena, metric, runs);
    table_note(table, failure_sentence(table->arena, &whole, where));
}

void note_timing(Table *table, Frame *frame, Slice runs, const char *metric) {
    table_note(table, timing_note(frame, table->arena, runs, metric));
    table->warning = mixed_timing_warning(frame, table->arena, runs);
}
