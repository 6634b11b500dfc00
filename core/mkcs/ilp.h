/* The part of mkcs-ilp that mkcs-ptas shares. */
#ifndef CORE_MKCS_ILP_H
#define CORE_MKCS_ILP_H

#include "core/task/task.h"

/* mkcs-ilp on a chordal graph. Notes the method as `branch`. */
cb_status mkcs_solve_exactly(Task *task, bool without_dp, cb_result *result);

#endif
