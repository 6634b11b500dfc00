#include "results/tables/covariate_columns.h"

#include <string.h>

#include "results/analysis/frame.h"
#include "results/analysis/sentences.h"

Covariates changing_covariates(const Tabulation *job, const Keys *keys, FieldList shown,
                               const Slice *cells, int64_t count) {
    for (int i = 0; i < keys->count; i++)
        fields_add(&shown, keys->columns[i]->name);
    FieldList pooled = listed_fields(job->params, "pool");
    Covariates all = covariates_of(job->frame, job->arena, job->runs, &shown, &pooled);
    Covariates changing = {all.items, 0};
    for (int i = 0; i < all.count; i++)
        if (covariate_differs(&all.items[i], cells, count))
            changing.items[changing.count++] = all.items[i];
    return changing;
}

static bool has_column(const Table *table, const char *name) {
    for (const TableColumn *at = table->columns; at < table->columns + table->column_count; at++)
        if (at->incidental && at->audience != FOR_PROGRAMS && strcmp(at->name, name) == 0)
            return true;
    return false;
}

void note_covariates(const Tabulation *job, const Covariates *covariates) {
    const char **names = arena_alloc(job->arena, covariates->count, sizeof *names);
    int count = 0;
    for (int i = 0; i < covariates->count; i++)
        if (!covariates->items[i].restates && has_column(job->table, covariates->items[i].name))
            names[count++] = names_noun(job->frame, covariates->items[i].name);
    if (count > 0)
        table_note(job->table, arena_printf(job->arena, "Differences may also be due to %s.",
                                            list_in_words(job->arena, names, count)));
}

void add_covariate_columns(const Tabulation *job, const Covariates *covariates, const Slice *cells,
                           const char *group, Audience audience) {
    Table *table = job->table;
    for (const Covariate *at = covariates->items; at < covariates->items + covariates->count;
         at++) {
        bool numeric = at->column->numeric;
        Cell *column = table_add(
            table, (TableColumn){at->name, names_field(job->frame, at->name), group, audience,
                                 .left = !numeric, .incidental = true,
                                 .of_instances = at->of_instances, .restates = at->restates});
        for (int32_t row = 0; row < table->row_count; row++) {
            Slice runs = cells[row];
            column[row] = cell_text(covariate_describe(table->arena, at, runs));
            if (column[row].text)
                column[row].shown = covariate_in_print(job->frame, table->arena, at, runs);
            if (numeric && column[row].text)
                column[row].number = varies_within(&(Groups){&runs, 1}, at->column)
                                         ? number_in(column[row].text)
                                         : at->column->numbers[runs.items[0]];
        }
    }
}

/* The one value that every run of the cells has, as in "c = 3"; else NULL. */
static const char *common_setting(const Tabulation *job, const Covariate *covariate,
                                  const Slice *cells) {
    const Column *column = covariate->column;
    int32_t first = -1;
    for (int32_t row = 0; row < job->table->row_count; row++)
        for (int32_t i = 0; i < cells[row].count; i++) {
            int32_t run = cells[row].items[i];
            first = first < 0 ? run : first;
            if (!column->codes[run] || column->codes[run] != column->codes[first])
                return NULL;
        }
    return first < 0 ? NULL
                     : names_setting(job->frame, covariate->name, column_text(column, first));
}

/* A name leaves out a word that is the default: "LP rounding" stands beside "LP rounding (random)".
 */
static bool is_default_word(const Tabulation *job, const Covariate *covariate, const Slice *cells) {
    bool usual = !covariate->column->numeric && !covariate->of_instances;
    for (int32_t row = 0; row < job->table->row_count && usual; row++) {
        if (cells[row].count == 0)
            continue;
        Settings settings = settings_of(job->frame, job->arena, RUN_SETTINGS, cells[row].items[0]);
        usual = false;
        for (int i = 0; i < settings.count; i++)
            usual |= strcmp(settings.items[i].name, covariate->name) == 0 &&
                     setting_is_default(&settings.items[i]);
    }
    return usual;
}

const char *add_group_covariates(const Tabulation *job, const Covariates *covariates,
                                 const Slice *cells, const char *group, const char *heading) {
    Text full = {0};
    text_append(&full, heading);
    for (int i = 0; i < covariates->count; i++) {
        const char *setting = common_setting(job, &covariates->items[i], cells);
        if (!setting)
            add_covariate_columns(job, &(Covariates){&covariates->items[i], 1}, cells, group,
                                  FOR_PEOPLE);
        else if (!strstr(heading, setting) && !is_default_word(job, &covariates->items[i], cells))
            text_printf(&full, ", %s", setting);
    }
    return arena_take(job->arena, &full);
}

void note_pooling(const Tabulation *job, const Groups *cells) {
    const char *pooling = describe_pooling(job->frame, job->arena, cells);
    if (*pooling)
        table_note(job->table, arena_printf(job->arena, "Pooled over %s.", pooling));
}
