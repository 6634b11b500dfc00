/* chordbench convert */
#include <string.h>

#include "core/io/formats/formats.h"
#include "core/io/formats/weights.h"
#include "core/util/output.h"
#include "core/util/params.h"
#include "experiments/cli/cli.h"

static const cb_param OPTION_TO =
    TEXT_PARAM("to", NULL, "FORMAT",
               "dimacs, pace, edgelist, csv, tsv, mtx, graphml, graph6 or sparse6; by default the "
               "one that the output's name implies, or dimacs on standard output");

typedef struct {
    bool weights, labels;
} Losses;

static const Format *output_format(const char *name, const char *path, cb_error *error) {
    const Format *format = NULL;
    size_t length = strlen(path);
    if (length > 3 && word_in(path + length - 3, ".gz"))
        error_format(error, CB_ERR_INPUT, "%s: output is not compressed; pipe it through gzip",
                     path);
    else if (name)
        format = format_named(name, error);
    else if (has_extension(path, "txt"))
        format = &FORMAT_EDGE_LIST;
    else if (!(format = strcmp(path, "-") == 0 ? &FORMAT_DIMACS : format_of_path(path)))
        error_format(error, CB_ERR_INPUT, "the name %s implies no format; give one with --to",
                     path);
    return format;
}

static cb_status copy_graphs(cb_reader *reader, const Format *format, FILE *out, Losses *losses,
                             cb_error *error) {
    cb_status status = CB_OK;
    for (bool found = true, first = true; status == CB_OK && found; first = false) {
        cb_graph graph;
        status = cb_reader_next(reader, &graph, &found, error);
        if (found && !first && !format->many)
            status = FAIL(error, CB_ERR_INPUT,
                          "the input holds several graphs, but %s holds only one; graph6 and "
                          "sparse6 hold any number",
                          format->name);
        else if (found)
            status = cb_write_graph(out, &graph, format->name, error);
        losses->weights |= !format->keeps_weights && !has_unit_weights(&graph);
        losses->labels |= !format->keeps_labels && graph.labels;
        cb_graph_free(&graph);
    }
    return status;
}

static void report(const Format *format, Losses losses) {
    if (losses.weights)
        fprintf(stderr, "chordbench: warning: %s loses the weights; dimacs and graphml keep them\n",
                format->name);
    if (losses.labels)
        fprintf(stderr,
                "chordbench: warning: %s loses the labels and numbers the vertices in order; "
                "graphml and edgelist keep them\n",
                format->name);
}

static cb_status run_convert(const Arguments *arguments, cb_error *error) {
    const char *path = cb_params_text(&arguments->options, "output");
    if (path && arguments->operand_count == 2)
        return FAIL(error, CB_ERR_INPUT, "name the output once: as OUTPUT or with -o");
    if (!path)
        path = arguments->operand_count == 2 ? arguments->operands[1] : "-";
    const Format *format = output_format(cb_params_text(&arguments->options, "to"), path, error);
    if (!format)
        return CB_ERR_INPUT;
    cb_reader *reader = NULL;
    Output output;
    Losses losses = {0};
    cb_status status =
        cb_reader_open(arguments->operands[0], &arguments->reading, cli_warn, NULL, &reader, error);
    if (status == CB_OK)
        status = output_open(&output, path, error);
    if (status == CB_OK)
        status =
            output_close(&output, copy_graphs(reader, format, output.file, &losses, error), error);
    if (status == CB_OK)
        report(format, losses);
    cb_reader_close(reader);
    return status;
}

const Command COMMAND_CONVERT = {
    .name = "convert",
    .operands = "FILE [OUTPUT]",
    .summary = "write a graph in another format",
    .description = "--format names the format of FILE, and --to that of OUTPUT. A warning says so "
                   "if the new format cannot hold the weights or the labels.",
    .min_operands = 1,
    .max_operands = 2,
    .options = (const cb_param *const[]){&OPTION_TO, &OPTION_OUTPUT, NULL},
    .reads_graphs = true,
    .run = run_convert};
