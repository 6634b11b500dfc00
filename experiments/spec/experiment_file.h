/* Finding and reading an experiment file, or a built-in suite. */
#ifndef EXPERIMENTS_SPEC_EXPERIMENT_FILE_H
#define EXPERIMENTS_SPEC_EXPERIMENT_FILE_H

#include "experiments/spec/experiment.h"

/* Reads the file `spec` or, if there is none, the built-in suite of that name. Call experiment_free
 * whatever the outcome. */
cb_status experiment_open(const char *spec, Experiment *experiment, cb_error *error);

/* The same for the file that a launch has stored. */
cb_status experiment_restore(const LaunchRecord *launch, Experiment *experiment, cb_error *error);

/* Removes a suite's files once they have been read. Its folder becomes SUITE_FOLDER. */
void experiment_release_suite(Experiment *experiment);
#define SUITE_FOLDER "."

void experiment_free(Experiment *experiment);

/* Looks for slips in a file that is well formed. Fails on a missing script, since no run of its
 * command could succeed. Warns of what may still give results, such as a filter that can match
 * nothing. */
cb_status check_for_mistakes(Experiment *experiment, cb_warning_handler warn, cb_error *error);

/* The text of a built-in suite; NULL, with the nearest name in `error`, if there is none. */
const char *suite_text(const char *name, cb_error *error);

/* Writes the graphs that a suite, or for NULL any suite, carries into `folder`. It replaces none.
 */
cb_status suite_write_files(const char *name, const char *folder, cb_error *error);

#endif
