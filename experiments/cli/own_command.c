#include "experiments/cli/own_command.h"

#include <ctype.h>
#include <string.h>

#include "core/util/names.h"
#include "core/util/output.h"
#include "core/util/params.h"
#include "experiments/spec/sections.h"
#include "experiments/workers/versions.h"

const cb_param OPTION_COMMAND =
    TEXT_PARAM("command", NULL, "COMMAND",
               "a program of your own in place of ALGORITHM, as in 'python3 mine.py'. Any unknown "
               "--NAME VALUE is a parameter of it, and with --k it solves MkCS");

enum { NAME_BYTES = 40 }; /* as the name goes into captions and file names */

static const char *name_of(const Job *job, Pool *pool) {
    SCOPED(arena_free) Arena arena = {0};
    const char *program = job_program(job, &arena);
    Text name = {0};
    for (const char *at = program ? program : ""; *at && name.length < NAME_BYTES; at++)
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
    SCOPED(pool_free) Pool pool = {0};
    TRY(check_command(job->folder, job_command(job), &pool, error));
    return check_job_files(job, error);
}
