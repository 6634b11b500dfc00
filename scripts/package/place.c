/* Usage: place FOLDER [FILE...]
 * Makes FOLDER hold these files in place of those that it was given before, under the rule for all
 * files that people may edit. With no FILE it uninstalls. */
#include <libgen.h>
#include <sys/stat.h>
#include <unistd.h>

#include "core/system/generated.h"

static void warn(void *context, const char *message) {
    (void)context;
    fprintf(stderr, "%s\n", message);
}

static cb_status place(const char *path, char **files, cb_error *error) {
    SCOPED(generated_close) GeneratedFolder folder = {0};
    TRY(generated_open(&folder, path, WRITE_ALL, warn, error));
    for (char **file = files; *file; file++) {
        FileContent content = file_content(&folder.arena, *file);
        if (!content.bytes)
            return FAIL(error, CB_ERR_IO, "cannot read %s", *file);
        const char *name = basename(arena_string(&folder.arena, *file));
        TRY(generated_write(&folder, name, content, error));
        if (access(*file, X_OK) == 0)
            chmod(arena_printf(&folder.arena, "%s/%s", path, name), 0755);
    }
    return generated_finish(&folder, error);
}

int main(int argc, char **argv) {
    cb_error error = {.message = "usage: place FOLDER [FILE...]"};
    umask(022);
    if (argc >= 2 && place(argv[1], argv + 2, &error) == CB_OK)
        return 0;
    warn(NULL, error.message);
    return 1;
}
