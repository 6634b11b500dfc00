/* What a paper's set-up says of each algorithm. */
#ifndef PLOTS_REPORT_DESCRIPTIONS_H
#define PLOTS_REPORT_DESCRIPTIONS_H

#include "core/system/arena.h"

/* The sentence after the algorithm's name, with no full stop. A built-in algorithm with no sentence
 * of its own is described by its summary. */
const char *algorithm_description(Arena *arena, const char *name, bool external);

#endif
