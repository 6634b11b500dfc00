/* Opening a database. It keeps SQLite's rollback journal, not a write-ahead log, so that it is one
 * file at rest and works on a cluster's network file system. */
#define _GNU_SOURCE /* NOLINT(bugprone-reserved-identifier): for F_OFD_SETLK */
#include "results/store/store.h"

#include <errno.h>
#include <fcntl.h>
#include <sqlite3.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "core/util/output.h"
#include "results/store/schema.h"

/* From SQLite's file format. */
enum { HEADER_SIZE = 100, VERSION_OFFSET = 60, APPLICATION_OFFSET = 68 };

/* One byte far from those that SQLite locks. The system releases it when its holder dies. */
static struct flock writer_lock(void) {
    return (struct flock){
        .l_type = F_WRLCK, .l_whence = SEEK_SET, .l_start = 1LL << 60, .l_len = 1};
}

bool store_in_use(const Store *store) {
    struct flock lock = writer_lock();
    return fcntl(store->file, F_OFD_GETLK, &lock) == 0 && lock.l_type != F_UNLCK;
}

static cb_status open_file(Store *store, StoreMode mode, cb_error *error) {
    int flags = mode == STORE_WRITE ? O_RDWR | O_CREAT : O_RDONLY;
    store->file = open(store->path, flags | O_CLOEXEC | O_NONBLOCK, 0666);
    if (store->file < 0)
        return FAIL(error, mode == STORE_READ ? CB_ERR_INPUT : CB_ERR_IO, "cannot open %s: %s",
                    store->path, strerror(errno));
    struct flock lock = writer_lock();
    if (mode == STORE_READ || fcntl(store->file, F_OFD_SETLK, &lock) == 0)
        return CB_OK;
    if (errno != EAGAIN && errno != EACCES)
        return FAIL(error, CB_ERR_IO, "cannot lock %s: %s", store->path, strerror(errno));
    return FAIL(error, CB_ERR_INPUT,
                "%s is in use: another chordbench is writing to it. Wait for that one, or write "
                "somewhere else and merge the two later",
                store->path);
}

static int32_t big_endian(const unsigned char *bytes) {
    return (int32_t)((uint32_t)bytes[0] << 24 | (uint32_t)bytes[1] << 16 | (uint32_t)bytes[2] << 8 |
                     bytes[3]);
}

static cb_status check_stamp(const Store *store, int64_t application, int64_t version,
                             cb_error *error) {
    if (application != APPLICATION_ID || version < 1)
        return FAIL(error, CB_ERR_INPUT, "%s is an SQLite database, but not one of chordbench's",
                    store->path);
    if (version > schema_version())
        return FAIL(error, CB_ERR_INPUT,
                    "%s was written by a newer chordbench: its format is version %d, and this "
                    "release reads up to %d",
                    store->path, (int)version, schema_version());
    return CB_OK;
}

/* Before SQLite sees the file, as it may write to one that it only reads. */
static cb_status check_header(const Store *store, cb_error *error) {
    static const char magic[] = "SQLite format 3";
    unsigned char header[HEADER_SIZE];
    ssize_t size = pread(store->file, header, sizeof header, 0);
    if (size < 0)
        return FAIL(error, CB_ERR_INPUT, "cannot read %s: %s", store->path, strerror(errno));
    if (size == 0)
        return CB_OK;
    if (size < HEADER_SIZE || memcmp(header, magic, sizeof magic) != 0)
        return FAIL(error, CB_ERR_INPUT, "%s is not a chordbench database, or is damaged",
                    store->path);
    return check_stamp(store, big_endian(header + APPLICATION_OFFSET),
                       big_endian(header + VERSION_OFFSET), error);
}

static cb_status connect_store(Store *store, StoreMode mode, cb_error *error) {
    if (mode == STORE_WRITE)
        return store_failure(store, connection_open(store, SQLITE_OPEN_READWRITE), error);
    int code = connection_open(store, SQLITE_OPEN_READONLY);
    if (code == SQLITE_READONLY && connection_open(store, SQLITE_OPEN_READWRITE) == SQLITE_OK)
        code = connection_open(store, SQLITE_OPEN_READONLY);
    return store_failure(store, code, error);
}

static cb_status read_number(Store *store, const char *sql, int64_t *value, cb_error *error) {
    Query query = query_open(store, sql);
    return query_run_int(&query, value, error);
}

/* As a statement: SQLite 3.46 takes the argument of the function pragma_quick_check for a table. */
static cb_status check_integrity(Store *store, bool *intact, cb_error *error) {
    Query query = query_open(store, "PRAGMA quick_check(1)");
    const char *verdict = query_next(&query) ? query_text(&query, 0) : NULL;
    *intact = verdict && strcmp(verdict, "ok") == 0;
    return query_close(&query, error);
}

/* `*version` is 0 for an empty file. */
static cb_status check_contents(Store *store, int64_t *version, cb_error *error) {
    int64_t pages = 0, application = 0;
    bool intact = false;
    cb_status status = read_number(store, "PRAGMA page_count", &pages, error);
    if (status != CB_OK || pages == 0)
        return status;
    status = read_number(store, "PRAGMA application_id", &application, error);
    if (status == CB_OK)
        status = read_number(store, "PRAGMA user_version", version, error);
    if (status == CB_OK)
        status = check_stamp(store, application, *version, error);
    if (status == CB_OK)
        status = check_integrity(store, &intact, error);
    if (status != CB_OK)
        return status;
    if (!intact || sqlite3_exec(store->db, "SELECT * FROM run_results, outputs LIMIT 0", NULL, NULL,
                                NULL) != SQLITE_OK)
        return FAIL(error, CB_ERR_INPUT, "%s is damaged: %s", store->path,
                    !intact ? "it fails SQLite's integrity check" : sqlite3_errmsg(store->db));
    return CB_OK;
}

cb_status store_switch_to_copy(Store *store, cb_error *error) {
    store_roll_back(store);
    sqlite3 *copy = NULL;
    int code = sqlite3_open("", &copy);
    sqlite3_backup *backup =
        code == SQLITE_OK ? sqlite3_backup_init(copy, "main", store->db, "main") : NULL;
    if (backup)
        sqlite3_backup_step(backup, -1);
    code = backup ? sqlite3_backup_finish(backup) : SQLITE_CANTOPEN;
    connection_close(store);
    store->db = copy;
    return store_failure(store, code, error);
}

static cb_status prepare(Store *store, StoreMode mode, cb_error *error) {
    int64_t version = 0;
    store->writing = mode == STORE_WRITE;
    cb_status status = connection_check_sqlite(error);
    if (status == CB_OK)
        status = open_file(store, mode, error);
    if (status == CB_OK)
        status = check_header(store, error);
    if (status == CB_OK)
        status = connect_store(store, mode, error);
    if (status == CB_OK)
        status = check_contents(store, &version, error);
    if (status != CB_OK || version == schema_version())
        return status;
    if (mode == STORE_READ)
        status = store_switch_to_copy(store, error);
    return status == CB_OK ? schema_upgrade(store, (int)version, error) : status;
}

cb_status store_open(const char *path, StoreMode mode, Store **store, cb_error *error) {
    *store = calloc(1, sizeof **store);
    if (!*store)
        return out_of_memory(error);
    output_protect_database(path);
    (*store)->file = -1;
    (*store)->path = strdup(path);
    cb_status status = (*store)->path ? prepare(*store, mode, error) : out_of_memory(error);
    if (status != CB_OK) {
        store_close(*store);
        *store = NULL;
    }
    return status;
}

void store_close(Store *store) {
    if (!store)
        return;
    connection_close(store);
    if (store->file >= 0)
        close(store->file);
    free(store->path);
    free(store);
}

const char *store_path(const Store *store) {
    return store->path;
}
