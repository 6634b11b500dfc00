/* What the readers of the several kinds of section share. */
#ifndef EXPERIMENTS_SPEC_SECTIONS_H
#define EXPERIMENTS_SPEC_SECTIONS_H

#include "core/util/params.h"
#include "experiments/spec/experiment.h"

/* For `return`, like FAIL: bad input on a line of the experiment file. */
#define REFUSE(experiment, line, error, ...)                                                       \
    (error_format(error, CB_ERR_INPUT, __VA_ARGS__),                                               \
     at_line(&(experiment)->document, line, CB_ERR_INPUT, error), CB_ERR_INPUT)

extern const cb_param KEY_TIME_LIMIT, KEY_MEMORY_LIMIT, KEY_SEED, KEY_DESCRIPTION;

/* Gives each entry to `own`, as one value, or else to `grid`, as a list. `grid` may be NULL. */
cb_status read_entries(Experiment *experiment, const Section *section, cb_params *own, Grid *grid,
                       cb_error *error);

/* Each overrides the limit if the key is there. */
cb_status read_time_limits(Experiment *experiment, const Section *section, TimeLimits *limits,
                           cb_error *error);
void read_memory_limit(const cb_params *own, int64_t *kb);

/* For each instance set, whether the entry's list names it. All are chosen if it is NULL. */
cb_status choose_sets(Experiment *experiment, const Entry *entry, bool **chosen, cb_error *error);

/* Values of Suggestion.distance: one typing slip in a word of six letters, and about two. */
enum { CLOSE_MATCH = 160, LOOSE_MATCH = 340 };

/* Fails on a key that is not in the table but lies within `distance` of one that is. */
cb_status check_near_misses(const Experiment *experiment, const Section *section,
                            const cb_param *const *table, size_t distance, cb_error *error);

/* Fails unless the first word of the command is a program that can be started. */
cb_status check_command(const char *folder, const char *command, cb_error *error);

/* The keys of a section that are neither in `own` nor in `more`, which may be NULL: the parameters
 * of its command. They become fields. Fails on more than `most`. */
cb_status list_free_keys(Experiment *experiment, const Section *section, const cb_param *const *own,
                         const cb_param *const *more, size_t most, Words *names, cb_error *error);

/* Appends the section's set to the experiment's; for a list of families, one for each. */
cb_status add_instance_sets(Experiment *experiment, const Section *section, cb_error *error);

/* The instance sets must have been read. */
cb_status add_algorithm_config(Experiment *experiment, const Section *section, cb_error *error);

/* An algorithm row for an external command whose parameters have these names. */
const cb_algorithm *external_algorithm(const char *label, cb_problem problem, Words names,
                                       Arena *arena);

#endif
