/* A checked experiment file. */
#ifndef EXPERIMENTS_SPEC_EXPERIMENT_H
#define EXPERIMENTS_SPEC_EXPERIMENT_H

#include "experiments/spec/document.h"
#include "experiments/spec/grid.h"
#include "experiments/workers/job.h"

/* An [instances.NAME] section, or one family of its list; those share the name. */
typedef struct {
    const char *name;
    const cb_family *family; /* NULL if the graphs come from `sources` */
    Grid grid;               /* over the family's parameters, or cb_read_params and a generator's */
    int64_t count;           /* graphs for each point of a family's grid */
    int64_t renumberings;    /* of each graph, in place of its own numbering; 0 for none */
    Words sources;           /* file patterns, or commands */
    bool from_commands;
    int64_t draws; /* calls of a generator at each point of the grid; 0 for any other command */
    int64_t line;  /* of `files` or `command`; else of the header */
    const Section *section;
} InstanceSet;

/* As in the field `family`. */
static inline const char *set_family_name(const InstanceSet *set) {
    return set->family ? set->family->name : set->from_commands ? "command" : "file";
}

static inline int64_t instances_per_graph(const InstanceSet *set) {
    return set->renumberings > 0 ? set->renumberings : 1;
}

/* An [algorithm.NAME] section. */
typedef struct {
    const char *label;
    const cb_algorithm *algorithm; /* for a command, only its name, problem and params are set */
    const char *command;           /* NULL unless external */
    bool runs_commands;            /* itself, or as an oracle */
    bool trusted;                  /* its claimed bounds may be references */
    Grid grid;
    int64_t repeats, max_n;
    bool *takes_set; /* for each instance set */
    Limits limits;
    int threads; /* at most; 0 for no such limit */
    const Section *section;
} AlgorithmConfig;

typedef struct {
    Pool pool; /* owns everything below */
    Document document;
    const char *name;
    const char *folder; /* absolute; paths and commands start from here */
    uint64_t seed;
    Limits limits;
    bool wants_references;
    const Entry *trust; /* or NULL */
    InstanceSet *sets;
    size_t set_count;
    AlgorithmConfig *configs;
    size_t config_count;
} Experiment;

void experiment_free(Experiment *experiment);

/* Appends the folder that an experiment of this name writes to, unless it is given another. */
void append_default_folder(Text *path, const char *name);

/* The keys of a [table.NAME] or [plot.NAME] section; NULL for any other. */
const cb_param *const *output_params(const Section *section);

/* The runs on one instance of a set, before max_n is applied. At most MAX_GRID_RUNS + 1. */
int64_t runs_per_instance(const Experiment *experiment, size_t set);

/* Adds the runs of so many graphs of a set to `*total`, and fails past MAX_GRID_RUNS. */
cb_status count_runs(const Experiment *experiment, size_t set, int64_t graphs, int64_t *total,
                     cb_error *error);

/* An algorithm row for an external command whose parameters have these names. NULL if `pool` fails.
 */
const cb_algorithm *external_algorithm(const char *label, cb_problem problem, Words names,
                                       Pool *pool);

#endif
