/* Holding runs against each other. */
#ifndef RESULTS_STORE_CROSS_CHECK_H
#define RESULTS_STORE_CROSS_CHECK_H

#include "results/store/store.h"

/* Fails with CB_ERR_CHECK if a bound is past another run's verified objective, or an objective
 * breaks its deterministic guarantee against the best one known, or a published value contradicts a
 * run. `report` gets the first few. */
cb_status store_cross_check(Store *store, cb_warning_handler report, cb_error *error);

#endif
