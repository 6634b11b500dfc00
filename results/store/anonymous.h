/* A copy of a database that does not tell who made it, or where. */
#ifndef RESULTS_STORE_ANONYMOUS_H
#define RESULTS_STORE_ANONYMOUS_H

#include "results/store/store.h"

/* Appends `text` to `out`, with its paths rewritten. */
typedef void (*PathRewriter)(const void *context, const char *text, Text *out);

/* Changes `store`, which must be a private copy, and writes it to the new file `path`. The file has
 * no trace of what was changed. */
cb_status store_save_anonymous(Store *store, PathRewriter rewrite, const void *context,
                               const char *path, cb_error *error);

#endif
