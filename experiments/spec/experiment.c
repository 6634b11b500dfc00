#include "experiments/spec/experiment.h"

#include <math.h>
#include <string.h>

#include "core/mkcs/oracle.h"
#include "core/util/names.h"
#include "plots/report/publish.h"

const cb_param *const *output_params(const Section *section) {
    if (names_match(section->kind, "table"))
        return TABLE_PARAMS;
    return names_match(section->kind, "plot") ? PLOT_PARAMS : NULL;
}

void append_default_folder(Text *path, const char *name) {
    text_append(path, "results/out/");
    for (const char *letter = name; *letter; letter++) /* the name stays one folder */
        text_append_bytes(path, *letter == '/' || (letter == name && *letter == '.') ? "_" : letter,
                          1);
}

const char *experiment_path(Experiment *experiment, const char *path) {
    const char *home = getenv("HOME");
    if (home && strncmp(path, "~/", 2) == 0)
        return arena_printf(&experiment->arena, "%s%s", home, path + 1);
    return *path == '/' ? path
                        : arena_printf(&experiment->arena, "%s/%s", experiment->folder, path);
}

int64_t runs_per_instance(const Experiment *experiment, size_t set) {
    int64_t runs = 0;
    for (size_t i = 0; i < experiment->config_count && runs <= MAX_GRID_RUNS; i++) {
        const AlgorithmConfig *config = &experiment->configs[i];
        runs += config->takes_set[set] ? config_runs(config) : 0;
    }
    return runs > MAX_GRID_RUNS ? MAX_GRID_RUNS + 1 : runs;
}

cb_status count_runs(const Experiment *experiment, size_t set, int64_t graphs, int64_t *total,
                     cb_error *error) {
    int64_t each = runs_per_instance(experiment, set);
    int64_t instances =
        graphs > MAX_GRID_RUNS ? graphs : graphs * instances_per_graph(&experiment->sets[set]);
    if (instances <= MAX_GRID_RUNS)
        *total += instances * each;
    if (instances <= MAX_GRID_RUNS && *total <= MAX_GRID_RUNS)
        return CB_OK;
    return at_line(&experiment->document, experiment->sets[set].line,
                   FAIL(error, CB_ERR_INPUT,
                        "with these instances the grid is past the limit of %d runs",
                        MAX_GRID_RUNS),
                   error);
}

Job config_job(const Experiment *experiment, const AlgorithmConfig *config, int64_t point) {
    Job job = {.algorithm = config->algorithm,
               .command = config->command,
               .files = config->files,
               .folder = experiment->folder,
               .threads = config->threads};
    grid_point(&config->grid, point, &job.params);
    /* In a list of oracles, the stated rho is that of the commands among them. */
    for (size_t i = 0; config->runs_commands && job.params.table[i]; i++)
        if (job.params.table[i] == &PARAM_ORACLE_RHO && !oracle_supplied_as(&job.params))
            job.params.values[i] = (cb_value){0};
    /* To a command, `threads` is a parameter like any other, and it gets as many cores. */
    const char *threads = config->command ? cb_params_text(&job.params, "threads") : NULL;
    if (threads)
        job.threads = (int)fmin(MAX_THREADS, fmax(1, strtod(threads, NULL)));
    return job;
}
