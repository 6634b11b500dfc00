#include "plots/gnuplot/inventory.h"

#include <limits.h>
#include <string.h>
#include <unistd.h>

#include "core/system/arena.h"
#include "core/util/output.h"

cb_status inventory_replace(const char *folder, Text *names, const char *const *extensions,
                            cb_error *error) {
    if (names->failed)
        return out_of_memory(error);
    Arena arena = {0};
    const char *path = arena_printf(&arena, "%s/.inventory", folder);
    const char *current = arena_printf(&arena, "\n%s", text_string(names));
    FILE *old = fopen(path, "r");
    char name[NAME_MAX + 2];
    while (old && fgets(name, sizeof name, old)) {
        name[strcspn(name, "\n")] = '\0';
        if (strchr(name, '/') || strstr(current, arena_printf(&arena, "\n%s\n", name)))
            continue;
        for (const char *const *extension = extensions; *extension; extension++)
            unlink(arena_printf(&arena, "%s/%s.%s", folder, name, *extension));
    }
    if (old)
        fclose(old);
    cb_status status = output_write_text(path, names, error);
    arena_free(&arena);
    return status;
}
