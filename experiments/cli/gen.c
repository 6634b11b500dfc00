/* chordbench gen */
#include <string.h>

#include "core/util/memory.h"
#include "core/util/output.h"
#include "experiments/cli/cli.h"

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
