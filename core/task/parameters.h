/* The parameters that algorithms of both problems share. Any other lives beside its algorithm. */
#ifndef CORE_TASK_PARAMETERS_H
#define CORE_TASK_PARAMETERS_H

#include "core/graph/peeling.h"
#include "core/util/params.h"

/* Every MkCS algorithm lists this one, and reads it as task->k. */
extern const cb_param PARAM_K;

/* cb_solve acts on these two, so an algorithm only has to list them. */
extern const cb_param PARAM_POLISH, PARAM_COMPLETE;

/* Read by task_rounds_at_random and task_wants_plain_model. */
extern const cb_param PARAM_ROUNDING, PARAM_MODEL;

/* Every algorithm that takes heaviest independent sets lists this one. */
extern const cb_param PARAM_TIES;
Ties ties_from(const cb_params *params);

/* False also if the table has no such parameter. */
bool choice_is(const cb_params *params, const char *name, const char *value);

static inline bool rounding_is_random(const cb_params *params) {
    return choice_is(params, "rounding", "random");
}

#endif
