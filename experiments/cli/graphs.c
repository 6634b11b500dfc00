/* The commands on the file of a graph: gen, info, convert and verify. */
#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "core/io/formats/formats.h"
#include "core/io/formats/labels.h"
#include "core/io/formats/weights.h"
#include "core/util/memory.h"
#include "core/util/output.h"
#include "core/util/params.h"
#include "experiments/cli/cli.h"

/* chordbench gen */

static const cb_param *const *family_params(const char *name, cb_error *error) {
    const cb_family *family = cb_family_find(name, error);
    return family ? family->params : NULL;
}

/* Only this command objects to a parameter that the method ignores: an experiment's grid over
 * `method` must be free to set the parameters of every method. */
static void warn_of_unused_params(const cb_params *params) {
    static const struct {
        const char *name, *method;
    } OWNERS[] = {{"size", "growing"}, {"lambda", "connecting"}, {"f", "pruned"}, {"s", "pruned"}};
    const char *method = cb_params_text(params, "method");
    for (size_t i = 0; method && params->table[i]; i++)
        for (size_t j = 0; params->values[i].given && j < COUNT_OF(OWNERS); j++) {
            if (strcmp(params->table[i]->name, OWNERS[j].name) != 0 ||
                strcmp(method, OWNERS[j].method) == 0)
                continue;
            char message[128];
            snprintf(message, sizeof message, "--%s has no effect without --method %s",
                     OWNERS[j].name, OWNERS[j].method);
            cli_warn(NULL, message);
        }
}

static cb_status write_instance(const char *path, const Text *command, const cb_graph *graph,
                                cb_error *error) {
    if (command->failed)
        return out_of_memory(error);
    Output output;
    cb_status status = output_open(&output, path, error);
    if (status != CB_OK)
        return status;
    fprintf(output.file, "c %s\n", text_string(command));
    return output_close(&output, cb_write_graph(output.file, graph, "dimacs", error), error);
}

static cb_status run_gen(const Arguments *arguments, cb_error *error) {
    const cb_family *family = cb_family_find(arguments->subject, error);
    int64_t seed = cb_params_int(&arguments->options, "seed");
    warn_of_unused_params(&arguments->params);
    cb_graph graph;
    cb_status status = cb_generate(family, &arguments->params, (uint64_t)seed, &graph, error);
    if (status != CB_OK)
        return status;
    Text command = {0};
    cli_append_gen_command(family, &arguments->params, seed, &command);
    status = write_instance(cb_params_text(&arguments->options, "output"), &command, &graph, error);
    text_free(&command);
    cb_graph_free(&graph);
    return status;
}

const Command COMMAND_GEN = {
    .name = "gen",
    .operands = "FAMILY",
    .summary = "generate a graph of a family, as DIMACS",
    .description = "The same parameters and seed give the same graph on every platform. The first "
                   "line is a comment that holds the command.",
    .options = (const cb_param *const[]){&OPTION_SEED, &OPTION_OUTPUT, NULL},
    .subject_params = family_params,
    .run = run_gen};

/* chordbench info */

typedef struct {
    int32_t components;
    int64_t total_weight;
    cb_recognition recognition;
    cb_clique_tree tree;
} Facts;

static cb_status find_facts(const cb_graph *graph, Facts *facts, cb_error *error) {
    cb_status status = cb_graph_count_components(graph, &facts->components, error);
    if (status == CB_OK)
        status = cb_graph_total_weight(graph, &facts->total_weight, error);
    if (status == CB_OK)
        status = cb_recognize(graph, &facts->recognition, error);
    if (status == CB_OK && facts->recognition.chordal)
        status = cb_clique_tree_build(graph, facts->recognition.order, &facts->tree, error);
    return status;
}

static const char *after(const char *entry) {
    return entry + strlen(entry) + 1;
}

static void summarize_as_json(const ReadSummary *summary, Text *out) {
    const Text *columns = &summary->columns, *ignored = &summary->ignored;
    text_printf(out, ", \"format\": \"%s\", \"columns\": {", summary->format);
    for (const char *at = columns->data; at && at < columns->data + columns->length;
         at = after(after(at))) {
        text_printf(out, "%s\"%s\": ", at > columns->data ? ", " : "", at);
        text_json_string(out, after(at));
    }
    text_append(out, "}, \"ignored\": [");
    for (const char *at = ignored->data; at && at < ignored->data + ignored->length;
         at = after(at)) {
        text_append(out, at > ignored->data ? ", " : "");
        text_json_string(out, at);
    }
    text_append(out, "]}\n");
}

static void summarize(const ReadSummary *summary, Text *out) {
    const Text *columns = &summary->columns, *ignored = &summary->ignored;
    text_printf(out, "format           %s", summary->format);
    for (const char *at = columns->data; at && at < columns->data + columns->length;
         at = after(after(at)))
        text_printf(out, "%s%s: %s", at > columns->data ? ", " : "\ncolumns          ", at,
                    after(at));
    for (const char *at = ignored->data; at && at < ignored->data + ignored->length; at = after(at))
        text_printf(out, "%s%s", at > ignored->data ? ", " : "\nignored          ", at);
    text_append(out, "\n");
}

static void describe_as_json(const cb_graph *graph, const Facts *facts, Text *out) {
    char buffer[CB_NUMBER_SIZE];
    text_printf(out, "{\"n\": %d, \"m\": %" PRId64 ", \"components\": %d, \"total_weight\": %s, ",
                graph->n, graph->m, facts->components,
                cb_format_weight(facts->total_weight, graph->weight_decimals, buffer));
    if (facts->recognition.chordal) {
        text_printf(out, "\"chordal\": true, \"omega\": %d, \"maximal_cliques\": %d",
                    facts->tree.omega, facts->tree.count);
        return;
    }
    text_append(out, "\"chordal\": false, \"hole\": [");
    bool numeric = has_integer_labels(graph);
    for (int32_t i = 0; i < facts->recognition.hole_length; i++) {
        const char *label = cb_graph_label(graph, facts->recognition.hole[i], buffer);
        text_append(out, i > 0 ? ", " : "");
        (numeric ? text_append : text_json_string)(out, label);
    }
    text_append(out, "]");
}

static void describe(const cb_graph *graph, const Facts *facts, Text *out) {
    char buffer[CB_NUMBER_SIZE];
    text_printf(out, "vertices         %d\nedges            %" PRId64 "\n", graph->n, graph->m);
    text_printf(out, "components       %d\ntotal weight     %s\n", facts->components,
                cb_format_weight(facts->total_weight, graph->weight_decimals, buffer));
    if (facts->recognition.chordal) {
        text_printf(out, "chordal          yes\nomega            %d\nmaximal cliques  %d\n",
                    facts->tree.omega, facts->tree.count);
        return;
    }
    text_append(out, "chordal          no\ninduced cycle    ");
    for (int32_t i = 0; i < facts->recognition.hole_length; i++)
        text_printf(out, "%s%s", i > 0 ? ", " : "",
                    cb_graph_label(graph, facts->recognition.hole[i], buffer));
    text_append(out, "\n");
}

static cb_status print_facts(const cb_graph *graph, const ReadSummary *summary, bool json,
                             bool first, cb_error *error) {
    Facts facts = {0};
    Text out = {0};
    cb_status status = summary->columns.failed || summary->ignored.failed
                           ? out_of_memory(error)
                           : find_facts(graph, &facts, error);
    if (status == CB_OK) {
        text_append(&out, json || first ? "" : "\n");
        (json ? describe_as_json : describe)(graph, &facts, &out);
        (json ? summarize_as_json : summarize)(summary, &out);
        status = out.failed ? out_of_memory(error) : CB_OK;
    }
    if (status == CB_OK)
        fputs(text_string(&out), stdout);
    text_free(&out);
    cb_clique_tree_free(&facts.tree);
    cb_recognition_free(&facts.recognition);
    return status;
}

static cb_status run_info(const Arguments *arguments, cb_error *error) {
    cb_reader *reader = NULL;
    cb_status status =
        cb_reader_open(arguments->operands[0], &arguments->reading, cli_warn, NULL, &reader, error);
    for (bool found = true, first = true; status == CB_OK && found; first = false) {
        cb_graph graph;
        status = cb_reader_next(reader, &graph, &found, error);
        if (found)
            status = print_facts(&graph, reader_summary(reader),
                                 cb_params_flag(&arguments->options, "json"), first, error);
        cb_graph_free(&graph);
    }
    cb_reader_close(reader);
    return status;
}

const Command COMMAND_INFO = {
    .name = "info",
    .operands = "FILE",
    .summary = "describe a graph: its size, and its cliques or why it is not chordal",
    .description =
        "FILE may be - for standard input. A graph that is not chordal comes with an "
        "induced cycle of four or more vertices, in the file's own labels. The last lines state "
        "the format that was read, the columns that were used and what was ignored.",
    .min_operands = 1,
    .max_operands = 1,
    .options = (const cb_param *const[]){&OPTION_JSON, NULL},
    .reads_graphs = true,
    .run = run_info};

/* chordbench convert */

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

/* chordbench verify */

static const cb_param OPTION_K =
    INT_PARAM("k", NULL, 1, INFINITY, "check a k-colourable subgraph, not a sum colouring",
              .placeholder = "K");

static void print_verdict(const Arguments *arguments, const cb_graph *graph, int64_t objective) {
    char buffer[CB_NUMBER_SIZE];
    cb_format_weight(objective, graph->weight_decimals, buffer);
    if (cb_params_flag(&arguments->options, "json"))
        printf("{\"valid\": true, \"objective\": %s}\n", buffer);
    else
        printf("valid: objective %s\n", buffer);
}

static void print_json_refusal(const char *reason) {
    Text quoted = {0};
    text_json_string(&quoted, reason);
    printf("{\"valid\": false, \"objective\": null, \"reason\": %s}\n",
           quoted.failed ? "null" : text_string(&quoted));
    text_free(&quoted);
}

static cb_status check(const Arguments *arguments, const cb_graph *graph, const int32_t *colors,
                       cb_error *error) {
    const cb_params *options = &arguments->options;
    cb_problem problem = cb_params_has(options, "k") ? CB_MKCS : CB_MSC;
    int64_t objective = 0;
    cb_status status =
        cb_verify(graph, problem, cb_params_int(options, "k"), colors, &objective, error);
    if (status == CB_OK)
        print_verdict(arguments, graph, objective);
    if (status != CB_ERR_CHECK)
        return status;
    if (cb_params_flag(options, "json"))
        print_json_refusal(error->message);
    error_prefix(error, problem == CB_MSC ? "invalid as a sum colouring: " : "invalid: ");
    return status;
}

static cb_status run_verify(const Arguments *arguments, cb_error *error) {
    const char *graph_path = arguments->operands[0], *solution_path = arguments->operands[1];
    if (strcmp(graph_path, "-") == 0 && strcmp(solution_path, "-") == 0)
        return FAIL(error, CB_ERR_INPUT, "only one of FILE and SOLUTION can be standard input");
    cb_graph graph;
    cb_status status =
        cb_read_graph(graph_path, &arguments->reading, cli_warn, NULL, &graph, error);
    if (status != CB_OK)
        return status;
    int32_t *colors = array_alloc(graph.n, sizeof *colors);
    status = colors ? cb_read_solution(solution_path, &graph, colors, error) : out_of_memory(error);
    if (status == CB_OK)
        status = check(arguments, &graph, colors, error);
    free(colors);
    cb_graph_free(&graph);
    return status;
}

const Command COMMAND_VERIFY = {
    .name = "verify",
    .operands = "FILE SOLUTION",
    .summary = "check a solution and print its objective",
    .description = "SOLUTION holds a label and a colour on each line (or as CSV), one colour for "
                   "each vertex in order, or the output of 'solve --json'. Colours count from 1, "
                   "and 0 leaves a vertex out. The exit status is 1 if the solution is invalid.",
    .min_operands = 2,
    .max_operands = 2,
    .options = (const cb_param *const[]){&OPTION_K, &OPTION_JSON, NULL},
    .reads_graphs = true,
    .run = run_verify};
