/* chordbench table */
#include <string.h>

#include "core/util/names.h"
#include "core/util/output.h"
#include "experiments/cli/cli.h"
#include "plots/report/source.h"
#include "results/analysis/select.h"
#include "results/tables/tabulate.h"

/* The named table with the flags on top, or the flags alone, or else the main table. */
static cb_status choose_request(Results *results, const cb_params *options, Request *request,
                                cb_error *error) {
    const char *name = cb_params_text(options, "name");
    *request = (Request){.name = "table"};
    cb_params_init(&request->params, TABLE_PARAMS);
    if (!name) {
        if (!request_override(request, options))
            *request = results->tables.items[0];
        return CB_OK;
    }
    if (!results->tables.items[0].automatic)
        request_default_tables(&results->tables, &results->frame);
    const Request *named = requests_find(&results->tables, name, error);
    if (!named)
        return CB_ERR_INPUT;
    *request = *named;
    request_override(request, options);
    return CB_OK;
}

static bool format_given(const cb_params *options) {
    size_t slot = 0;
    while (options->table[slot] != &PARAM_TABLE_FORMAT)
        slot++;
    return options->values[slot].given;
}

/* As --format says, or else the extension of the output. */
static TableFormat choose_format(const cb_params *options) {
    static const struct {
        const char *extension;
        TableFormat format;
    } known[] = {{".tex", FORMAT_LATEX},
                 {".csv", FORMAT_CSV},
                 {".md", FORMAT_MARKDOWN},
                 {".markdown", FORMAT_MARKDOWN}};
    const char *output = cb_params_text(options, "output");
    const char *extension = output ? strrchr(output, '.') : NULL;
    for (size_t i = 0; extension && !format_given(options) && i < COUNT_OF(known); i++)
        if (names_match(extension, known[i].extension))
            return known[i].format;
    return (TableFormat)cb_params_int(options, "format");
}

static cb_status print_table(Results *results, const cb_params *options, cb_error *error) {
    Request request;
    Table table;
    Frame *frame = &results->frame;
    cb_status status = choose_request(results, options, &request, error);
    if (status == CB_OK)
        status = check_filter_matches(frame, cb_params_text(options, "filter"), error);
    if (status == CB_OK)
        status = tabulate(frame, &results->arena, request.name, &request.params, &table, error);
    if (status != CB_OK)
        return status;
    if (frame->count == 0)
        cli_warn(NULL, "the database holds no runs");
    if (table.warning)
        cli_warn(NULL, table.warning);
    Text text = {0};
    if (!cb_params_has(options, "output"))
        table_fit_terminal(&table);
    table_write(&table, choose_format(options), &text);
    status = output_write_text(cb_params_text(options, "output"), &text, error);
    text_free(&text);
    return status;
}

static cb_status run_table(const Arguments *arguments, cb_error *error) {
    Results results;
    cb_status status = results_open(&results, arguments->operands[0], error);
    if (status == CB_OK)
        status = print_table(&results, &arguments->options, error);
    results_close(&results);
    return status;
}

const Command COMMAND_TABLE = {
    .name = "table",
    .operands = "DB",
    .summary = "print a table of results",
    .description = "Without options this is the experiment's main table. A field is a column of "
                   "run_results, a parameter of an algorithm or an instance, or a detail such as "
                   "branch. The options but for name, format and output are also the keys of a "
                   "[table.NAME] section.",
    .min_operands = 1,
    .max_operands = 1,
    .options = TABLE_OPTIONS,
    .run = run_table};
