/* Adding one database to another. The order of the merges does not change what is kept or counted.
 */
#ifndef RESULTS_STORE_MERGE_H
#define RESULTS_STORE_MERGE_H

#include "results/store/store.h"

/* Runs for references are left out. */
typedef struct {
    int64_t added;
    int64_t replaced; /* unfinished in the target, and further on in the source */
    int64_t present;
    int64_t other_versions; /* in both, but of different versions */
    int64_t conflicts;
} MergeCounts;

/* Which result is kept where a run has one in each of two versions. */
typedef enum { KEEP_EARLIER, KEEP_LATER } MergeRule;

/* Any number of merges stand between a beginning and an end, which commits them. Each adds to
 * `counts`, and gives the first few conflicts to `report`. */
cb_status store_begin_merges(Store *target, cb_error *error);
cb_status store_merge(Store *target, Store *source, MergeRule rule, cb_warning_handler report,
                      MergeCounts *counts, cb_error *error);
cb_status store_end_merges(Store *target, cb_error *error);

/* A sweep that is stopped while its database is locked leaves its last runs in a second database
 * beside it. This opens that one; for reading, `*unsaved` is NULL if there is none. */
cb_status store_open_unsaved(const Store *store, StoreMode mode, Store **unsaved, cb_error *error);

/* Merges and commits those runs, if there are any. Deletes their file unless one conflicts. */
cb_status store_merge_unsaved(Store *store, cb_warning_handler report, cb_error *error);

#endif
