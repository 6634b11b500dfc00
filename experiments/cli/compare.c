/* chordbench compare */
#include "results/tables/compare.h"
#include "core/util/output.h"
#include "core/util/params.h"
#include "experiments/cli/cli.h"
#include "results/analysis/frame.h"

/* About a screenful. */
enum { LISTED_CHANGES = 20 };

static const cb_param OPTION_PAIRS =
    FLAG_PARAM("pairs", NULL, "list every pair instead of the summary");

static void write_comparison(Comparison *comparison, const cb_params *options, Text *out) {
    TableFormat format = (TableFormat)cb_params_int(options, "format");
    Table *pairs = &comparison->pairs;
    table_fit_terminal(&comparison->summary);
    table_fit_terminal(pairs);
    if (cb_params_flag(options, "pairs")) {
        pairs->warning = comparison->summary.warning;
        table_write(pairs, format, out);
        return;
    }
    if (pairs->row_count == 0)
        table_note(&comparison->summary, "No objective or status changed.");
    table_write(&comparison->summary, format, out);
    if (pairs->row_count == 0 || format > FORMAT_MARKDOWN)
        return;
    if (pairs->row_count > LISTED_CHANGES) {
        table_note(pairs,
                   arena_printf(pairs->arena, "The worst %d of %d changes; --pairs lists all.",
                                LISTED_CHANGES, pairs->row_count));
        pairs->row_count = LISTED_CHANGES;
    }
    text_append(out, "\n");
    table_write(pairs, format, out);
}

static cb_status print_comparison(Store *const stores[2], const cb_params *options, Arena *arena,
                                  cb_error *error) {
    Frame frame;
    Comparison comparison;
    cb_status status = frame_load(&frame, arena, stores, 2, error);
    if (status == CB_OK)
        status = compare_sources(&frame, arena, cb_params_text(options, "filter"),
                                 cb_params_flag(options, "pairs"), &comparison, error);
    if (status != CB_OK)
        return status;
    comparison.summary.title = arena_printf(arena, "Changes from A = %s to B = %s",
                                            store_path(stores[0]), store_path(stores[1]));
    if (comparison.summary.warning)
        cli_warn(NULL, comparison.summary.warning);
    Text text = {0};
    write_comparison(&comparison, options, &text);
    status = output_write_text(cb_params_text(options, "output"), &text, error);
    text_free(&text);
    return status;
}

static cb_status run_compare(const Arguments *arguments, cb_error *error) {
    Store *stores[2] = {NULL, NULL};
    Arena arena = {0};
    cb_status status = CB_OK;
    for (int i = 0; i < 2 && status == CB_OK; i++)
        status = store_open(arguments->operands[i], STORE_READ, &stores[i], error);
    if (status == CB_OK)
        status = print_comparison(stores, &arguments->options, &arena, error);
    store_close(stores[0]);
    store_close(stores[1]);
    arena_free(&arena);
    return status;
}

const Command COMMAND_COMPARE = {
    .name = "compare",
    .operands = "A.db B.db",
    .summary = "show how quality and time changed between two databases",
    .description = "Runs pair up if they have the same graph under the same name, the same "
                   "algorithm and the same parameters; repeats are averaged first.",
    .min_operands = 2,
    .max_operands = 2,
    .options = (const cb_param *const[]){&OPTION_PAIRS, &PARAM_FILTER, &PARAM_TABLE_FORMAT,
                                         &OPTION_OUTPUT, NULL},
    .run = run_compare};
