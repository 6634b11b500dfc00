#include "experiments/cli/own_command.h"

#include <ctype.h>
#include <string.h>

#include "core/util/names.h"
#include "core/util/output.h"
#include "core/util/params.h"
#include "experiments/spec/sections.h"
#include "experiments/workers/named_files.h"

const cb_param OPTION_COMMAND =
    TEXT_PARAM("command", NULL, "COMMAND",
               "a program of your own in place of ALGORITHM, as in 'python3 mine.py'. Any unknown "
               "--NAME VALUE is a parameter of it, and with --k it solves MkCS");

enum { NAME_BYTES = 40 }; /* as the name goes into captions and file names */

static const char *name_of(const Job *job, Pool *pool) {
    const NamedFile *file = named_files(job, pool);
    while (file && file->role == ROLE_DATA)
        file = file->next;
    const char *path = file ? file->name : "command", *slash = strrchr(path, '/');
    Text name = {0};
    for (const char *at = slash ? slash + 1 : path; *at && name.length < NAME_BYTES; at++)
        text_append_bytes(&name, isalnum((unsigned char)*at) || strchr("-.", *at) ? at : "_", 1);
    const char *plain = pool_take(pool, &name);
    return *plain && !cb_algorithm_find(plain, NULL) && strlen(plain) < NAME_BYTES ? plain
                                                                                   : "command";
}

const cb_algorithm *own_command_algorithm(const char *command, Words names, Pool *pool) {
    static const cb_param *const NONE[] = {NULL};
    cb_problem problem = CB_MSC;
    for (size_t i = 0; i < names.count; i++)
        problem = names_match(names.items[i], "k") ? CB_MKCS : problem;
    Job job = {.command = command, .folder = ".", .params.table = NONE};
    return external_algorithm(name_of(&job, pool), problem, names, pool);
}

Job subject_job(const Arguments *arguments) {
    return (Job){arguments->own ? arguments->own : cb_algorithm_find(arguments->subject, NULL),
                 cb_params_text(&arguments->options, OPTION_COMMAND.name), ".", arguments->params};
}

cb_status own_command_check(const Job *job, cb_error *error) {
    if (!job_command(job))
        return CB_OK;
    Pool pool = {0};
    cb_status status = check_command(job->folder, job_command(job), &pool, error);
    const NamedFile *missing = status == CB_OK ? find_missing_script(job, &pool) : NULL;
    if (missing && has_script_suffix(missing->name))
        status = FAIL(error, CB_ERR_INPUT, "there is no file '%.300s' for the command to run",
                      missing->name);
    for (const NamedFile *file = named_files(job, &pool); file; file = file->next)
        output_protect(file->path);
    pool_free(&pool);
    return status;
}
