/* A copy of a database that does not tell who made it, or where. */
#include <ctype.h>
#include <pwd.h>
#include <sqlite3.h>
#include <string.h>
#include <unistd.h>

#include "results/store/sweeps.h"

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

static bool is_in_word(char letter) {
    return isalnum((unsigned char)letter) || letter == '_';
}

/* without_word(text, name) in SQL: three dots in place of the name, wherever it is a whole word. */
static void without_word(sqlite3_context *call, int count, sqlite3_value **arguments) {
    const char *text = (const char *)sqlite3_value_text(arguments[0]);
    const char *name = (const char *)sqlite3_value_text(arguments[count - 1]);
    SCOPED(text_free) Text result = {0};
    if (!text)
        return;
    size_t length = strlen(name);
    for (const char *at = text; *at;) {
        bool found = length > 0 && strncmp(at, name, length) == 0 && !is_in_word(at[length]) &&
                     (at == text || !is_in_word(at[-1]));
        text_append_bytes(&result, found ? "..." : at, found ? strlen("...") : 1);
        at += found ? length : 1;
    }
    sqlite3_result_text(call, text_string(&result), -1, SQLITE_TRANSIENT);
}

/* A command may say anything. */
static cb_status blank_name(Store *store, const char *name, cb_error *error) {
    return query_run(QUERY(store,
                           "UPDATE runs SET message = without_word(message, ?1), details = CASE "
                           "WHEN command IS NULL"
                           " THEN details ELSE without_word(details, ?1) END"
                           " WHERE instr(message, ?1) OR instr(details, ?1)",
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
    sqlite3_create_function(store->db, "without_word", 2, SQLITE_UTF8, NULL, without_word, NULL,
                            NULL);
    TRY(store_execute(store, MOVE_PATHS, error));
    TRY(blank_names(store, error));
    TRY(store_execute(store, "UPDATE launches SET host = NULL", error));
    TRY(store_commit(store, error));
    Query vacuum = {store};
    sqlite3_prepare_v2(store->db, "VACUUM INTO ?", -1, &vacuum.statement,
                       NULL); /* in no transaction */
    query_bind(&vacuum, SQL_TEXT(path));
    return query_run(vacuum, error);
}
