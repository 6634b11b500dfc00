/* chordbench verify */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "core/util/memory.h"
#include "core/util/params.h"
#include "experiments/cli/cli.h"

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
