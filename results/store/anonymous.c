#include "results/store/anonymous.h"

#include <pwd.h>
#include <sqlite3.h>
#include <unistd.h>

typedef struct {
    PathRewriter rewrite;
    const void *context;
} Rewriting;

static const char MOVE_PATHS[] =
    "UPDATE launches SET spec = moved(spec), flags = moved(flags), folder = NULL,"
    " spec_path = substr(spec_path, length(rtrim(spec_path, replace(spec_path, '/', ''))) + 1);"
    "UPDATE instances SET name = moved(name), params = moved(params), settings = moved(settings);"
    "UPDATE instances SET name = substr(name, 3) WHERE family = 'file' AND name LIKE './%';"
    "UPDATE runs SET command = moved(command), params = moved(params), settings = moved(settings),"
    " files = moved(files), message = moved(message), details = moved(details);"
    "UPDATE OR REPLACE file_warnings SET file = moved(file), message = moved(message);"
    "UPDATE outputs SET key = moved(key), value = moved(value);"
    "UPDATE sections SET description = moved(description)";

static void moved(sqlite3_context *call, int count, sqlite3_value **arguments) {
    const Rewriting *rewriting = sqlite3_user_data(call);
    const char *text = (const char *)sqlite3_value_text(arguments[count - 1]);
    SCOPED(text_free) Text result = {0};
    if (!text)
        return;
    rewriting->rewrite(rewriting->context, text, &result);
    sqlite3_result_text(call, text_string(&result), -1, SQLITE_TRANSIENT);
}

/* A command may say anything. A name of a letter or two tells nothing, and is in every text. */
static cb_status blank_name(Store *store, const char *name, cb_error *error) {
    return query_run(
        QUERY(store,
              "UPDATE runs SET message = replace(message, ?1, '...'), details = CASE WHEN command "
              "IS NULL"
              " THEN details ELSE replace(details, ':\"' || ?1, ':\"...') END WHERE length(?1) > 2"
              " AND (instr(message, ?1) OR instr(details, ?1))",
              SQL_TEXT(name)),
        error);
}

static cb_status blank_names(Store *store, cb_error *error) {
    const struct passwd *user = getpwuid(getuid());
    SCOPED(query_release) Query hosts = query_open(store, "SELECT DISTINCT host FROM launches");
    while (query_next(&hosts))
        TRY(blank_name(store, query_text(&hosts, 0), error));
    TRY(query_close(&hosts, error));
    return blank_name(store, user ? user->pw_name : NULL, error);
}

cb_status store_save_anonymous(Store *store, PathRewriter rewrite, const void *context,
                               const char *path, cb_error *error) {
    Rewriting rewriting = {rewrite, context};
    sqlite3_create_function(store->db, "moved", 1, SQLITE_UTF8, &rewriting, moved, NULL, NULL);
    TRY(store_execute(store, MOVE_PATHS, error));
    TRY(blank_names(store, error));
    TRY(store_execute(store, "UPDATE launches SET host = NULL", error));
    TRY(store_commit(store, error));
    SCOPED(text_free) Text sql = {0};
    char *quoted = sqlite3_mprintf("%Q", path);
    text_printf(&sql, "VACUUM INTO %s", quoted);
    sqlite3_free(quoted);
    return store_execute(store, sql.data, error);
}
