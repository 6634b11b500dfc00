/* Running somebody's command, for a sweep, `solve` and `hunt` alike. */
#ifndef EXPERIMENTS_WORKERS_EXTERNAL_H
#define EXPERIMENTS_WORKERS_EXTERNAL_H

#include "experiments/workers/channel.h"

/* A small process with one command alive at a time. So all its descendants are that command's: it
 * can add up their time and memory, and leave none behind. Start from {0}. */
typedef Channel Supervisor;

/* Forks the supervisor, unless it runs already. It ends with the thread that starts it, but any one
 * thread at a time may use it. */
cb_status supervisor_start(Supervisor *supervisor, cb_error *error);

/* Ends those that run, with their commands. */
void supervisors_stop(Supervisor *supervisors, int count);

#endif
