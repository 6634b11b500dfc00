#include "results/tables/run_tables.h"

#include <string.h>

#include <math.h>

#include "results/tables/covariate_columns.h"
#include "results/tables/values.h"

/* Groups the runs by solver, after any rows that were asked for. */
static Keys solver_keys(const Tabulation *job) {
    FieldList rows = listed_fields(job->params, "rows"),
              pooled = listed_fields(job->params, "pool");
    fields_add(&rows, "algorithm");
    Solvers solvers = name_solvers(job->frame, job->arena, job->runs, &rows, &pooled);
    Keys keys = keys_of(job->frame, &rows);
    keep_solvers_apart(job->arena, job->runs, &solvers, &keys, NULL);
    table_note(job->table, solvers.note);
    return keys;
}

/* A run of -1 leaves its row empty. */
static void add_run_field(const Tabulation *job, const char *name, const int32_t *runs) {
    bool text = field_find(name)->text;
    const double *numbers = text ? NULL : frame_numbers(job->frame, name);
    Cell *cells =
        table_add(job->table, (TableColumn){name, names_field(job->frame, name), .left = text});
    for (int32_t row = 0; row < job->table->row_count; row++) {
        if (runs[row] < 0)
            continue;
        cells[row] = text ? cell_text(frame_text(job->frame, name, runs[row]))
                          : cell_exact(job->arena, numbers[runs[row]]);
        if (cells[row].text && strcmp(name, "instance") == 0)
            cells[row].shown = names_text(job->frame, name, cells[row].text);
    }
}

/* People get only a sentence if all are of one kind. */
static void add_reference_kinds(const Tabulation *job, const int32_t *runs) {
    Summary kinds = {0};
    for (int32_t row = 0; row < job->table->row_count; row++) {
        kinds.on_optimum += runs[row] >= 0 && job->frame->facts[runs[row]].on_optimum;
        kinds.on_bound += runs[row] >= 0 && job->frame->facts[runs[row]].on_bound;
    }
    add_run_field(job, "reference_kind", runs);
    job->table->columns[job->table->column_count - 1].dropped =
        kinds.on_optimum == 0 || kinds.on_bound == 0;
    note_references(job->table, &job->metric, &kinds);
}

static bool in_keys(const Table *table, int32_t row, const char *text) {
    for (const TableColumn *at = table->columns; at->key; at++)
        if (at->cells[row].shown && strstr(at->cells[row].shown, text))
            return true;
    return false;
}

/* People get those that are not defaults, and that the row's name does not give. */
static void add_parameters(const Tabulation *job, const int32_t *runs) {
    add_run_field(job, "params", runs);
    TableColumn *column = &job->table->columns[job->table->column_count - 1];
    column->dropped = true;
    for (int32_t row = 0; row < job->table->row_count; row++) {
        Settings settings = runs[row] < 0
                                ? (Settings){0}
                                : settings_of(job->frame, job->arena, RUN_SETTINGS, runs[row]);
        Text text = {0};
        for (int i = 0; i < settings.count; i++) {
            const Setting *at = &settings.items[i];
            const char *setting = names_setting(job->frame, at->name, at->value);
            if (!setting_is_default(at) && !in_keys(job->table, row, setting))
                text_printf(&text, "%s%s", text.length > 0 ? ", " : "", setting);
        }
        column->dropped &= text.length == 0;
        column->cells[row].shown = text.length > 0 ? arena_take(job->arena, &text) : "–";
    }
}

void tabulate_worst(Tabulation *job) {
    static const char *const fields[] = {"instance", "run", "objective", "reference"};
    job->runs = runs_measured_by(job->frame, job->arena, job->runs, &job->metric);
    Keys keys = solver_keys(job);
    Groups groups = group_runs(job->arena, job->runs, &keys);
    Table *table = job->table;
    table->title = arena_printf(job->arena, "The run with the worst %s for each algorithm",
                                metric_in_print(job->frame, job->metric.name));
    table->row_count = groups.count;
    add_key_columns(table, job->frame, &keys, first_runs(job->arena, &groups));
    set_row_problems(table, job->frame, groups.items);
    Block block = block_of(job, groups.items, NULL);
    add_value(&block, VALUE_WORST, NULL);
    int32_t *worst = arena_alloc(job->arena, groups.count, sizeof *worst);
    Slice *alone = arena_alloc(job->arena, groups.count, sizeof *alone);
    for (int32_t row = 0; row < groups.count; row++) {
        worst[row] = block.summaries[row].worst_run;
        alone[row] = (Slice){&worst[row], worst[row] >= 0};
    }
    Block of_worst = block_of(job, alone, NULL);
    if (job->metric.field->guaranteed)
        add_value(&of_worst, VALUE_GUARANTEE, NULL);
    Covariates covariates = changing_covariates(job, &keys, (FieldList){{"instance", "params"}, 2},
                                                alone, groups.count);
    add_covariate_columns(job, &covariates, alone, NULL, FOR_PEOPLE);
    note_covariates(job, &covariates);
    for (size_t i = 0; i < COUNT_OF(fields); i++)
        add_run_field(job, fields[i], worst);
    add_reference_kinds(job, worst);
    add_parameters(job, worst);
    note_pooling(job, &groups);
    add_obligatory_values(&block, &(FieldList){0}, false);
    add_covariate_columns(job, &covariates, alone, NULL, FOR_PROGRAMS);
    if (job->metric.field->time)
        note_timing(table, job->frame, job->runs, job->metric.name);
}

void tabulate_failures(Tabulation *job) {
    Keys keys = solver_keys(job);
    keys_add(&keys, frame_column(job->frame, "status"));
    Slice failed = select_runs(job->frame, job->arena, job->runs, "outcome = failed");
    Groups groups = group_runs(job->arena, failed, &keys);
    Table *table = job->table;
    table->title = "Runs that failed, with one example of each kind";
    table->row_count = groups.count;
    int32_t *examples = first_runs(job->arena, &groups);
    add_key_columns(table, job->frame, &keys, examples);
    set_row_problems(table, job->frame, groups.items);
    Cell *counts = table_add(table, (TableColumn){.name = "runs"});
    for (int32_t row = 0; row < groups.count; row++)
        counts[row] = cell_count(job->arena, groups.items[row].count);
    add_run_field(job, "instance", examples);
    add_run_field(job, "run", examples);
    add_run_field(job, "message", examples);
}
