/* Opening the results database safely. Its tables and views are in schema.c; records.h writes and
 * reads their rows. */
#ifndef RESULTS_STORE_STORE_H
#define RESULTS_STORE_STORE_H

#include "results/store/query.h"

typedef enum {
    STORE_READ, /* an older format is upgraded in a private copy */
    STORE_COPY, /* always works on a private copy, which may be changed */
    STORE_WRITE /* creates or upgrades the file, and keeps other writers out */
} StoreMode;

/* Refuses a newer, foreign or damaged file with CB_ERR_INPUT, and leaves it untouched. */
cb_status store_open(const char *path, StoreMode mode, Store **store, cb_error *error);

/* Discards what is not committed. Accepts NULL. */
void store_close(Store *store);

/* For SCOPED(store_release) Store *store = NULL; */
void store_release(Store **store);

/* Whether another process has the database open for writing. */
bool store_in_use(const Store *store);

/* A statement waits as long as another program locks the database, and says so on stderr. A caller
 * that catches signals names here the flag that they set, which makes a long wait fail. */
void store_stop_waiting_on(Store *store, const volatile sig_atomic_t *stop);

/* Whether a wait has failed in that way. Later statements then do not wait at all. */
bool store_gave_up(const Store *store);

#endif
