/* chordbench export */
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "core/io/formats/formats.h"
#include "core/util/output.h"
#include "core/util/params.h"
#include "core/util/pool_strings.h"
#include "experiments/cli/cli.h"
#include "experiments/sweep/stored_run.h"

static const cb_param OUT = TEXT_PARAM("out", ".", "DIR", "the folder to write in");
static const cb_param FORMAT = TEXT_PARAM(
    "format", NULL, "NAME",
    "the graph's format, as for convert; by default dimacs, or graphml if it has labels");

/* Writes the graph in `format`, or the solution if that is NULL; then prints the file's name. */
static cb_status write_file(const char *stem, const Format *format, const cb_graph *graph,
                            const int32_t *colors, cb_error *error) {
    const char *extensions = format ? format->extensions : "sol";
    Text path = {0};
    text_printf(&path, "%s.%.*s", stem, (int)strcspn(extensions, " "), extensions);
    Output output;
    cb_status status = path.failed ? out_of_memory(error) : output_open(&output, path.data, error);
    if (status == CB_OK) {
        status = format ? cb_write_graph(output.file, graph, format->name, error)
                        : cb_write_solution(output.file, graph, colors, false, error);
        status = output_close(&output, status, error);
    }
    if (status == CB_OK)
        puts(path.data);
    text_free(&path);
    return status;
}

static bool has_weights(const cb_graph *graph) {
    for (int32_t v = 0; v < graph->n; v++)
        if (graph->weights[v] != 1)
            return true;
    return graph->weight_decimals > 0;
}

/* The solution must name the vertices as the graph's file does. */
static const Format *choose_format(const char *name, cb_graph *graph, cb_error *error) {
    const Format *format = format_named(name ? name : graph->labels ? "graphml" : "dimacs", error);
    if (format && !format->keeps_labels) {
        free(graph->labels);
        graph->labels = NULL;
    }
    if (format && format->write && !format->keeps_weights && has_weights(graph))
        cli_warn(NULL, "this format has no room for the weights");
    return format;
}

static cb_status write_files(StoredRun *stored, cb_graph *graph, const cb_params *options,
                             cb_error *error) {
    const RunRecord *run = &stored->run;
    const Format *format = choose_format(cb_params_text(options, FORMAT.name), graph, error);
    if (!format)
        return CB_ERR_INPUT;
    const char *folder = cb_params_text(options, OUT.name);
    Text name = {0};
    text_printf(&name, "%s/run-%" PRId64, folder, run->id);
    const char *stem = pool_take(&stored->pool, &name);
    int32_t *colors = pool_alloc(&stored->pool, graph->n, sizeof *colors);
    if (stored->pool.failed)
        return out_of_memory(error);
    cb_status status = run->solution ? run_record_colors(run, graph->n, colors, error) : CB_OK;
    if (status == CB_OK)
        status = make_directories(folder, error);
    if (status == CB_OK)
        status = write_file(stem, format, graph, NULL, error);
    if (status == CB_OK && run->solution)
        return write_file(stem, NULL, graph, colors, error);
    if (status == CB_OK)
        cli_warn(NULL, "this run has no solution");
    return status;
}

static cb_status run_export(const Arguments *arguments, cb_error *error) {
    StoredRun stored;
    cb_graph graph = {0};
    cb_status status =
        stored_run_load(arguments->operands[0], arguments->operands[1], &stored, error);
    if (status == CB_OK)
        status = stored_run_graph(&stored, error);
    if (status == CB_OK)
        status = instance_graph(&stored.instance, &graph, error);
    if (status == CB_OK)
        status = write_files(&stored, &graph, &arguments->options, error);
    cb_graph_free(&graph);
    stored_run_free(&stored);
    return status;
}

const Command COMMAND_EXPORT = {
    .name = "export",
    .operands = "DB RUN",
    .summary = "write a stored run's graph and solution",
    .description = "RUN is a number from the column `run` of run_results. The files are "
                   "run-RUN.col, or .graphml, and run-RUN.sol, ready for verify, solve and draw.",
    .min_operands = 2,
    .max_operands = 2,
    .options = (const cb_param *const[]){&OUT, &FORMAT, NULL},
    .run = run_export};
