/* The other names of a database: its folder, its experiment file, and its experiment's name. */
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "experiments/cli/cli.h"
#include "experiments/spec/experiment_file.h"
#include "results/analysis/frame.h"

/* The word of the usage line for this operand. The last word before "..." serves for the rest. */
static const char *usage_word(const char *usage, int operand, Pool *pool) {
    Words words = split_command(usage, pool);
    size_t count = words.count;
    count -= count > 0 && strcmp(words.items[count - 1], "...") == 0;
    return count == 0 ? "" : words.items[(size_t)operand < count ? (size_t)operand : count - 1];
}

static const char *database_of(const char *experiment, Pool *pool) {
    Text path = {0};
    append_default_folder(&path, experiment);
    text_append(&path, "/results.db");
    return pool_take(pool, &path);
}

static bool starts_as_database(const char *path) {
    static const char magic[] = "SQLite";
    char start[sizeof magic] = "";
    FILE *file = fopen(path, "rb");
    bool is_other = file && fgets(start, sizeof start, file) && strcmp(start, magic) != 0;
    if (file)
        fclose(file);
    return !is_other;
}

/* Leaves a file that is no experiment for the store to complain of. */
static cb_status follow_experiment(const char **path, Pool *pool, cb_error *error) {
    Experiment experiment;
    cb_status status = experiment_read(*path, *path, &experiment, error);
    const char *database = status == CB_OK ? database_of(experiment.name, pool) : NULL;
    experiment_free(&experiment);
    if (!database)
        return cli_has_suffix(*path, ".ini") ? status : CB_OK;
    if (access(database, F_OK) != 0)
        return FAIL(error, CB_ERR_INPUT,
                    "%.300s is an experiment file, and there is no %.300s. Run it first, or name "
                    "the folder that --out was given",
                    *path, database);
    *path = database;
    return CB_OK;
}

static cb_status find_database(const char **path, bool is_output, Pool *pool, cb_error *error) {
    struct stat facts;
    if (stat(*path, &facts) != 0) {
        const char *named = database_of(*path, pool);
        if (!is_output && access(named, F_OK) == 0)
            *path = named;
    } else if (S_ISDIR(facts.st_mode)) {
        Text inside = {0};
        text_printf(&inside, "%s%sresults.db", *path, (*path)[strlen(*path) - 1] == '/' ? "" : "/");
        *path = pool_take(pool, &inside);
    } else if (S_ISREG(facts.st_mode) && !starts_as_database(*path)) {
        return follow_experiment(path, pool, error);
    }
    return CB_OK;
}

cb_status cli_find_databases(const Command *command, Arguments *arguments, Pool *pool,
                             cb_error *error) {
    cb_status status = CB_OK;
    for (int i = 0; status == CB_OK && i < arguments->operand_count; i++) {
        const char *word = usage_word(command->operands, i, pool), *path = arguments->operands[i];
        if (strcmp(word, "DB") == 0 || cli_has_suffix(word, ".db"))
            status = find_database(&path, strcmp(word, "OUT.db") == 0, pool, error);
        arguments->operands[i] = (char *)path;
    }
    return pool->failed ? out_of_memory(error) : status;
}

bool cli_declare_fields(const Command *command, int argc, char *const *argv, Pool *pool) {
    const char *word = usage_word(command->operands, 0, pool);
    bool found = false;
    for (int i = 0; i < argc && (strcmp(word, "DB") == 0 || cli_has_suffix(word, ".db")); i++) {
        const char *path = argv[i];
        if (*path == '-') { /* an option's value is no operand, and must not count as read */
            const cb_param *option = cb_param_find(command->options, path + strspn(path, "-"));
            i += strcmp(path, "-o") == 0 || (option && option->type != CB_FLAG);
            continue;
        }
        Store *store = NULL;
        cb_error ignored;
        found |= find_database(&path, false, pool, &ignored) == CB_OK &&
                 store_open(path, STORE_READ, &store, &ignored) == CB_OK &&
                 declare_stored_fields(store, &ignored) == CB_OK;
        store_close(store);
    }
    return found;
}
