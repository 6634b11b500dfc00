/* The keys of a table that add constants to it, or change only how people see it. */
#ifndef RESULTS_TABLES_STYLE_H
#define RESULTS_TABLES_STYLE_H

#include "results/tables/table.h"

extern const cb_param PARAM_CITED, PARAM_BOLD, PARAM_SORT, PARAM_DROP, PARAM_HEADINGS, PARAM_RULES,
    PARAM_TIME_UNIT, PARAM_TABLE_WIDTH;

/* Fails, listing the columns, if a key names one that a table with rows does not have. */
cb_status apply_style(Table *table, const cb_params *params, cb_error *error);

#endif
