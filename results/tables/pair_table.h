/* Wins, ties and losses between each two solvers, with a paired test. */
#ifndef RESULTS_TABLES_PAIR_TABLE_H
#define RESULTS_TABLES_PAIR_TABLE_H

#include "results/analysis/ranking.h"
#include "results/tables/tabulation.h"

cb_status tabulate_pairs(Tabulation *job, cb_error *error);

/* Adds the counts of each comparison, its factor, and its p-value with Holm's correction. */
void add_comparison_columns(Table *table, const PairedComparison *comparisons, const char *group,
                            const char *const outcomes[3], int digits);

/* Adds the column of describe_reversals, which has a text for each row. People see it only if one
 * of them is not empty. */
void add_reversal_column(Table *table, const Reversals *reversals, const char *group);

#endif
