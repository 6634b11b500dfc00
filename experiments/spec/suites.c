#include "experiments/spec/suites.h"

#include <string.h>
#include <sys/stat.h>

#include "core/system/scratch.h"
#include "core/util/build_info.h"
#include "core/util/names.h"
#include "core/util/output.h"
#include "experiments/spec/experiment_file.h"

extern const EmbeddedFile BUILTIN_SUITES[];

/* The length of a suite's name without ".ini"; 0 for a file that only goes with a suite. */
static size_t stem_length(const char *name) {
    const char *dot = strrchr(name, '.');
    return dot && strcmp(dot, ".ini") == 0 && !strchr(name, '/') ? (size_t)(dot - name) : 0;
}

static const EmbeddedFile *find_suite(const char *name, cb_error *error) {
    Pool pool = {0};
    Suggestion suggestion = {.wrong = name};
    const EmbeddedFile *file = BUILTIN_SUITES;
    for (; file->name; file++) {
        const char *stem = pool_bytes(&pool, file->name, stem_length(file->name));
        if (!*stem)
            continue;
        if (names_match(stem, name))
            break;
        suggestion_offer(&suggestion, stem);
    }
    if (!file->name)
        suggestion_report(&suggestion, "suite", error);
    pool_free(&pool);
    return file->name ? file : NULL;
}

const char *suite_text(const char *name, cb_error *error) {
    const EmbeddedFile *suite = find_suite(name, error);
    return suite ? suite->text : NULL;
}

static cb_status write_suites(const char *folder, cb_error *error) {
    cb_status status = CB_OK;
    Text path = {0}, contents = {0};
    for (const EmbeddedFile *file = BUILTIN_SUITES; status == CB_OK && file->name; file++) {
        const char *slash = strrchr(file->name, '/');
        int folder_length = slash ? (int)(slash - file->name) : 0;
        text_clear(&path);
        text_printf(&path, "%s/%.*s", folder, folder_length, file->name);
        status = make_directories(text_string(&path), error);
        text_append(&path, file->name + folder_length);
        text_clear(&contents);
        text_append_bytes(&contents, file->text, file->size);
        if (status == CB_OK)
            status =
                path.failed ? out_of_memory(error) : output_write_text(path.data, &contents, error);
    }
    text_free(&path);
    text_free(&contents);
    return status;
}

cb_status experiment_open(const char *spec, Experiment *experiment, Text *scratch,
                          cb_error *error) {
    *experiment = (Experiment){0};
    struct stat found;
    if (strpbrk(spec, "/.") || strcmp(spec, "-") == 0 ||
        (stat(spec, &found) == 0 && !S_ISDIR(found.st_mode)))
        return experiment_read(spec, spec, experiment, error);
    const EmbeddedFile *suite = find_suite(spec, error);
    if (!suite) {
        error_prefix(error, "there is no file %s, and ", spec);
        return CB_ERR_INPUT;
    }
    cb_status status = scratch_folder(scratch, error);
    if (status == CB_OK)
        status = write_suites(text_string(scratch), error);
    Text path = {0};
    text_printf(&path, "%s/%s", text_string(scratch), suite->name);
    if (status == CB_OK)
        status = experiment_read(text_string(&path), suite->name, experiment, error);
    text_free(&path);
    return status;
}
