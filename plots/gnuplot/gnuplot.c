#include "plots/gnuplot/gnuplot.h"

#include <errno.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include "core/system/child.h"
#include "core/util/output.h"
#include "plots/gnuplot/script.h"
#include "results/tables/escape.h"

const char *const IMAGE_FORMATS[] = {"svg", "pdf", "png", NULL};

enum { AT_ONCE = 4 }; /* gnuplots: a laptop's cores, and still polite on a login node */

typedef struct {
    Arena arena;
    const char *path; /* NULL if it could not be made */
} DraftFolder;

static cb_status drafts_open(DraftFolder *drafts, cb_error *error) {
    const char *parent = getenv("TMPDIR");
    parent = parent && *parent ? parent : "/tmp";
    drafts->path = mkdtemp(arena_printf(&drafts->arena, "%s/chordbench-XXXXXX", parent));
    if (!drafts->path)
        return FAIL(error, CB_ERR_IO, "cannot make a folder in %s: %s", parent, strerror(errno));
    return CB_OK;
}

static void drafts_close(DraftFolder *drafts) {
    DIR *folder = drafts->path ? opendir(drafts->path) : NULL;
    if (folder) {
        for (const struct dirent *entry; (entry = readdir(folder));)
            unlinkat(dirfd(folder), entry->d_name, 0);
        closedir(folder);
        rmdir(drafts->path);
    }
    arena_free(&drafts->arena);
}

static const char *draft_path(DraftFolder *drafts, const char *name, const char *extension) {
    return arena_printf(&drafts->arena, "%s/%s.%s", drafts->path, name, extension);
}

static FileContent content_of(const char *text) {
    return (FileContent){text, strlen(text)};
}

static cb_status write_file(const char *path, FileContent content, cb_error *error) {
    Output output;
    TRY(output_open(&output, path, error));
    fwrite(content.bytes, 1, content.size, output.file);
    return output_close(&output, CB_OK, error);
}

static cb_status write_draft(const char *path, FileContent content, cb_error *error) {
    FILE *file = fopen(path, "w");
    bool written = file && fwrite(content.bytes, 1, content.size, file) == content.size;
    if ((file && fclose(file) != 0) || !written)
        return FAIL(error, CB_ERR_IO, "cannot write %s: %s", path, strerror(errno));
    return CB_OK;
}

/* A gnuplot draws one format, so that a missing terminal, such as cairo's, spoils no other. */
typedef struct {
    const char *name, *format;
    pid_t pid;
    FILE *messages;
} Gnuplot;

static Gnuplot start(DraftFolder *drafts, const char *name, const char *format) {
    Gnuplot gnuplot = {name, format, .messages = tmpfile()};
    const char *choice = arena_printf(&drafts->arena, "formats = '%s'", format);
    const char *script = arena_printf(&drafts->arena, "%s.gp", name);
    const char *words[] = {"gnuplot", "--default-settings", "-e", choice, script, NULL};
    gnuplot.pid = command_start(&(ChildCommand){
        words, drafts->path, NO_FILE, gnuplot.messages ? fileno(gnuplot.messages) : NO_FILE});
    return gnuplot;
}

static cb_status finish(Gnuplot gnuplot, cb_error *error) {
    int outcome = child_wait(gnuplot.pid);
    char line[400], complaint[sizeof line] = "it did not run to its end";
    if (gnuplot.messages) {
        bool readable = fseek(gnuplot.messages, 0, SEEK_SET) == 0;
        while (readable && fgets(line, sizeof line, gnuplot.messages))
            if (line[strspn(line, " \t\n")]) /* the last line says what went wrong */
                snprintf(complaint, sizeof complaint, "%.*s", (int)strcspn(line, "\n"), line);
        fclose(gnuplot.messages);
    }
    if (outcome == 0)
        return CB_OK;
    if (WIFEXITED(outcome) && WEXITSTATUS(outcome) == CANNOT_EXECUTE)
        return FAIL(error, CB_ERR_IO,
                    "gnuplot is not installed, so nothing is drawn; install it (Debian and Ubuntu: "
                    "sudo apt-get install gnuplot-nox)");
    return FAIL(error, CB_ERR_IO, "gnuplot could not draw %s.%s: %s", gnuplot.name, gnuplot.format,
                complaint);
}

static void add_file(Figure *figure, const char *extension, FileContent content) {
    APPEND(figure->arena, figure->files, figure->file_count, (FigureFile){extension, content});
}

static cb_status write_sources(DraftFolder *drafts, Figure *figure, cb_error *error) {
    add_file(figure, "gp", content_of(gnuplot_script(figure)));
    add_file(figure, "dat", content_of(gnuplot_data(figure)));
    for (const FigureFile *file = figure->files; file < figure->files + figure->file_count; file++)
        TRY(write_draft(draft_path(drafts, figure->name, file->extension), file->content, error));
    return CB_OK;
}

static cb_status collect(DraftFolder *drafts, Figure *figure, Gnuplot gnuplot, cb_error *error) {
    cb_status status = finish(gnuplot, error);
    bool tex = strcmp(gnuplot.format, "tex") == 0;
    const char *drawn[] = {tex ? "ink.pdf" : gnuplot.format, tex ? "ink.tex" : NULL, NULL};
    for (const char *const *extension = drawn; *extension; extension++) {
        FileContent content = {0};
        if (status == CB_OK)
            content = file_content(figure->arena, draft_path(drafts, figure->name, *extension));
        if (status == CB_OK && !content.bytes)
            status = FAIL(error, CB_ERR_IO, "gnuplot wrote no %s.%s", figure->name, *extension);
        add_file(figure, *extension, content);
    }
    if (tex)
        add_file(figure, "tex",
                 status == CB_OK ? content_of(gnuplot_tex_wrapper(figure)) : (FileContent){0});
    return status;
}

cb_status figures_draw(Figures figures, const char *const *formats, cb_error *error) {
    SCOPED(drafts_close) DraftFolder drafts = {0};
    TRY(drafts_open(&drafts, error));
    int each = 0;
    while (formats[each])
        each++;
    for (int f = 0; f < figures.count; f++)
        TRY(write_sources(&drafts, &figures.items[f], error));
    Gnuplot running[AT_ONCE];
    cb_status status = CB_OK;
    for (int next = 0, done = 0, total = figures.count * each; done < total; done++) {
        for (; next < total && next < done + AT_ONCE; next++)
            running[next % AT_ONCE] =
                start(&drafts, figures.items[next / each].name, formats[next % each]);
        cb_status drawn = collect(&drafts, &figures.items[done / each], running[done % AT_ONCE],
                                  status == CB_OK ? error : NULL);
        status = status == CB_OK ? drawn : status;
    }
    return status;
}

FileContent figure_file(const Figure *figure, const char *extension) {
    for (int i = 0; i < figure->file_count; i++)
        if (strcmp(figure->files[i].extension, extension) == 0)
            return figure->files[i].content;
    return (FileContent){0};
}

Figures figures_with(Figures figures, const char *extension, Arena *arena) {
    Figures kept = {0};
    for (int i = 0; i < figures.count; i++)
        if (figure_file(&figures.items[i], extension).bytes)
            APPEND(arena, kept.items, kept.count, figures.items[i]);
    return kept;
}

cb_status figures_save(Figures figures, GeneratedFolder *folder, cb_error *error) {
    for (int f = 0; f < figures.count; f++)
        for (int i = 0; i < figures.items[f].file_count; i++) {
            const Figure *figure = &figures.items[f];
            FigureFile file = figure->files[i];
            const char *name = arena_printf(figure->arena, "%s.%s", figure->name, file.extension);
            if (file.content.bytes)
                TRY(generated_write(folder, name, file.content, error));
            else
                generated_remove(folder, name);
        }
    return generated_finish(folder, error);
}

cb_status figure_export(Figure figure, const char *format, const char *path, cb_error *error) {
    const char *slash = strrchr(path, '/'), *file = slash ? slash + 1 : path;
    const char *dot = strrchr(file, '.');
    Text slug = {0};
    text_slug(&slug, dot ? arena_copy(figure.arena, file, (size_t)(dot - file)) : file);
    figure.name = arena_take(figure.arena, &slug);
    TRY(figures_draw((Figures){&figure, 1}, (const char *[]){format, NULL}, error));
    TRY(write_file(path, figure_file(&figure, format), error));
    for (const FigureFile *ink = figure.files; ink < figure.files + figure.file_count; ink++)
        if (strncmp(ink->extension, "ink.", strlen("ink.")) == 0)
            TRY(write_file(arena_printf(figure.arena, "%.*s%s.%s", (int)(file - path), path,
                                        figure.name, ink->extension),
                           ink->content, error));
    return CB_OK;
}

cb_status script_export(const char *script, const char *name, const char *format, const char *path,
                        cb_error *error) {
    SCOPED(drafts_close) DraftFolder drafts = {0};
    TRY(drafts_open(&drafts, error));
    TRY(write_draft(draft_path(&drafts, name, "gp"), content_of(script), error));
    Figure figure = {.arena = &drafts.arena, .name = name};
    TRY(collect(&drafts, &figure, start(&drafts, name, format), error));
    return write_file(path, figure_file(&figure, format), error);
}
