/* Somebody's command in place of an algorithm, as `solve --command` and `hunt --command` take it.
 */
#ifndef EXPERIMENTS_CLI_OWN_COMMAND_H
#define EXPERIMENTS_CLI_OWN_COMMAND_H

#include "experiments/cli/cli.h"
#include "experiments/workers/command.h"
#include "experiments/workers/job.h"

extern const cb_param OPTION_COMMAND;

/* The row of a command whose parameters have these names; with k it solves MkCS. It is named after
 * its script, as mine.py. NULL if `pool` fails. */
const cb_algorithm *own_command_algorithm(const char *command, Words names, Pool *pool);

/* The job of the subject: a built-in algorithm or --command. It has no seed or limits yet. */
Job subject_job(const Arguments *arguments);

/* Fails unless the job's command, if it has one, can be started from the current folder. */
cb_status own_command_check(const Job *job, cb_error *error);

#endif
