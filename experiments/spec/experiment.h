/* An experiment file, read and checked. */
#ifndef EXPERIMENTS_SPEC_EXPERIMENT_H
#define EXPERIMENTS_SPEC_EXPERIMENT_H

#include "experiments/spec/document.h"
#include "experiments/spec/grid.h"
#include "experiments/workers/job.h"

/* An [instances.NAME] section, or one family of its list; those share the section. */
typedef struct {
    const char *name;
    const Section *section;
    int64_t line;            /* of `files` or `command`; else of the header */
    const char *description; /* may be NULL */
    const cb_family *family; /* NULL if the graphs come from `sources` */
    Grid grid;               /* over the family's parameters, or cb_read_params and a generator's */
    int64_t count;           /* graphs for each point of a family's grid */
    int64_t renumberings;    /* of each graph, in place of its own numbering; 0 for none */
    uint64_t seed;
    Words sources; /* file patterns, or commands */
    bool from_commands;
    int64_t draws;     /* calls of a generator at each point of the grid; 0 for any other command */
    const char *known; /* the file of published values, or NULL */
    bool shared;       /* its graphs are meant to be another section's too */
    bool tuning;       /* best settings are chosen on it */
} InstanceSet;

/* As in the field `family`. */
static inline const char *set_family_name(const InstanceSet *set) {
    return set->family ? set->family->name : set->from_commands ? "command" : "file";
}

static inline int64_t instances_per_graph(const InstanceSet *set) {
    return set->renumberings > 0 ? set->renumberings : 1;
}

enum { MAX_THREADS = 1024 };

typedef struct {
    const double *seconds;
    int64_t count;
    double longest;
} TimeLimits;

/* An [algorithm.NAME] section. */
typedef struct {
    const char *label;
    const Section *section;
    const char *description;       /* may be NULL */
    const cb_algorithm *algorithm; /* for a command, only its name, problem and params are set */
    const char *command;           /* NULL unless external */
    const char *files;             /* the list that it declares for its commands, or NULL */
    bool runs_commands;            /* itself, or as an oracle */
    bool trusted;                  /* its claimed bounds may be references */
    Grid grid;
    uint64_t (*point_hashes)[2]; /* a cache for the plan, which starts as zeros */
    int64_t repeats, max_n;
    bool *takes_set; /* for each instance set */
    TimeLimits time_limits;
    int64_t memory_limit_kb; /* 0 for none */
    int threads;
} AlgorithmConfig;

/* Its runs on one instance that it takes. */
static inline int64_t config_runs(const AlgorithmConfig *config) {
    return config->grid.size * config->time_limits.count * config->repeats;
}

typedef struct {
    Arena arena; /* owns everything below */
    Document document;
    const char *name;
    const char *folder; /* absolute; paths and commands start from here */
    Text suite_folder;  /* for a built-in suite, that folder, which is temporary */
    uint64_t seed;
    TimeLimits time_limits; /* these two are the defaults of the sections */
    int64_t memory_limit_kb;
    double reference_seconds; /* the limit of a run for a reference; 0 if there are to be none */
    InstanceSet *sets;
    size_t set_count;
    AlgorithmConfig *configs;
    size_t config_count;
} Experiment;

/* A path of the experiment, as the program can open it. */
const char *experiment_path(Experiment *experiment, const char *path);

/* The job of one point of a section's grid, without its seed and limits. */
Job config_job(const Experiment *experiment, const AlgorithmConfig *config, int64_t point);

/* Appends the folder that an experiment of this name writes to, unless it is given another. */
void append_default_folder(Text *path, const char *name);

/* The keys of a [table.NAME] or [plot.NAME] section; NULL for any other. */
const cb_param *const *output_params(const Section *section);

/* The runs on one instance of a set, before max_n is applied. At most MAX_GRID_RUNS + 1. */
int64_t runs_per_instance(const Experiment *experiment, size_t set);

/* Adds the runs of so many graphs of a set to `*total`, and fails past MAX_GRID_RUNS. */
cb_status count_runs(const Experiment *experiment, size_t set, int64_t graphs, int64_t *total,
                     cb_error *error);

#endif
