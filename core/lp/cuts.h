/* {0, 1/2}-cuts (Caprara and Fischetti 1996). If some rows add up to even coefficients and an odd
 * limit, then half their sum, rounded down, holds for every binary solution. The odd cycles of a
 * graph are such cuts. */
#ifndef CORE_LP_CUTS_H
#define CORE_LP_CUTS_H

#include "core/lp/model.h"

/* Adds cuts that the model's values violate, as new rows. Its coefficients and limits must be whole
 * numbers. The cuts are then computed in whole numbers too, so they rest on no tolerance. */
cb_status cuts_add(Model *model, double deadline, cb_error *error);

#endif
