#include "experiments/workers/versions.h"

#include <dirent.h>
#include <glob.h>
#include <limits.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "core/io/text/words.h"
#include "core/util/output.h"
#include "core/util/random.h"
#include "experiments/workers/command.h"

enum {
    BLOCK_BYTES = 1 << 14, /* hashed at a time; stored fingerprints depend on it */
    DROPPED_BITS = 16,     /* leaves twelve hexadecimal digits, which fit a table */
    MAX_DEPTH = 8          /* of folders, which links may make endless */
};

static const char CODE_SUFFIXES[] =
    ".py .sh .bash .pl .pm .rb .r .jl .js .mjs .lua .jar .java .class .so";

/* These differ between machines that run the same script. */
static const char INTERPRETERS[] = "python pypy perl ruby rscript julia lua node java bash";

/* What may stand around a file's name within a word, as in --model=a.bin or "sort <in >out". */
static const char WORD_MARKS[] = " \t=,:;<>|&()@'\"";

/* The same in a script, where each folder of a path and each part of a module is a word too. */
static const char SCRIPT_MARKS[] = " \t\r\n=,:;<>|&()@'\"`/\\[]{}$*+!#";

typedef struct KnownFile {
    const char *name, *path;
    uint64_t stamp; /* of its inode, size and time; 0 while it is no regular file */
    uint64_t hash;  /* 0 until it is needed */
    bool is_code, is_script;
    bool is_output;        /* it is no code, and a run has made or changed it */
    uint64_t scanned_with; /* the hash of the roots for which `uses` holds; 0 for none */
    Words uses;            /* the names of the code that it refers to */
    Words roots;           /* the folders that it puts on the PYTHONPATH */
} KnownFile;

/* The files of one job. */
typedef struct {
    Fingerprints *all;
    const char *folder;
    KnownFile **files;
    size_t count;
    const char *missing; /* a declared name that matches nothing */
    Words roots;         /* the folders of the PYTHONPATH, each ending in a slash */
} Listing;

static bool has_code_suffix(const char *name) {
    const char *dot = strrchr(name, '.');
    return dot && word_in(dot, CODE_SUFFIXES);
}

/* An interpreter, whatever its version, or a tool such as env or timeout. */
static bool belongs_to_system(const char *path) {
    char name[NAME_MAX + 1];
    snprintf(name, sizeof name, "%s", base_name(path));
    for (size_t end = strlen(name); end > 0 && strchr("0123456789.", name[end - 1]);)
        name[--end] = '\0';
    return word_in(name, INTERPRETERS) || strstr(path, "/bin/") == path ||
           strstr(path, "/usr/bin/") == path;
}

static const char *path_from(const char *folder, const char *name, Arena *arena) {
    return *name == '/' ? name : arena_printf(arena, "%s/%s", folder, name);
}

static uint64_t stamp_of(const char *path) {
    struct stat found;
    if (stat(path, &found) != 0 || !S_ISREG(found.st_mode))
        return 0;
    uint64_t stamp = hash_number(found.st_ino, (uint64_t)found.st_size);
    stamp = hash_number(stamp, (uint64_t)found.st_ctim.tv_sec);
    return hash_number(stamp, (uint64_t)found.st_ctim.tv_nsec) | 1;
}

/* A program is told by its first bytes, as some file systems mark every file as executable. */
static void classify(KnownFile *file, uint64_t stamp) {
    FILE *in = stamp ? fopen(file->path, "rb") : NULL;
    char head[BUFSIZ] = "";
    size_t count = in ? fread(head, 1, sizeof head, in) : 0;
    *file = (KnownFile){file->name, file->path, stamp, .is_output = file->is_output};
    file->is_code = in && (has_code_suffix(file->name) || memcmp(head, "#!", 2) == 0 ||
                           memcmp(head, "\177ELF", 4) == 0);
    file->is_script = file->is_code && !memchr(head, '\0', count);
    if (in)
        fclose(in);
}

static uint64_t hash_of(KnownFile *file) {
    FILE *in = file->hash == 0 ? fopen(file->path, "rb") : NULL;
    char block[BLOCK_BYTES];
    for (size_t count = sizeof block; in && count == sizeof block;) {
        count = fread(block, 1, sizeof block, in);
        file->hash = hash_number(file->hash, (uint64_t)packed_hash(block, count));
    }
    if (in)
        fclose(in);
    return file->hash;
}

/* The name starts from the folder, or else is that of a program on the PATH. */
static KnownFile *first_look(Listing *listing, const char *name) {
    Arena *arena = &listing->all->arena, *scratch = &listing->all->scratch;
    const char *path = path_from(listing->folder, name, scratch);
    const char *program =
        access(path, F_OK) == 0 ? NULL : find_program(listing->folder, name, scratch);
    KnownFile *file = arena_alloc(arena, 1, sizeof *file);
    *file = (KnownFile){arena_string(arena, name), arena_string(arena, program ? program : path)};
    classify(file, stamp_of(file->path));
    return file;
}

static KnownFile *look_up(Listing *listing, const char *name) {
    Fingerprints *all = listing->all;
    int32_t count = all->names.count, id = interner_add(&all->names, name);
    if (id == count)
        APPEND(&all->arena, all->files, count, first_look(listing, name));
    KnownFile *file = all->files[id];
    uint64_t stamp = stamp_of(file->path);
    /* Code that is missing for a moment is being replaced by a build or an editor. */
    if (stamp != file->stamp && (stamp || !file->is_code)) {
        file->is_output |= !file->is_code;
        classify(file, stamp);
    }
    return file;
}

static void add(Listing *listing, KnownFile *file) {
    for (size_t i = 0; i < listing->count; i++)
        if (listing->files[i] == file || listing->files[i]->stamp == file->stamp)
            return;
    APPEND(&listing->all->scratch, listing->files, listing->count, file);
}

static int by_name(const struct dirent **a, const struct dirent **b) {
    return strcmp((*a)->d_name, (*b)->d_name);
}

static int is_visible(const struct dirent *entry) {
    return entry->d_name[0] != '.' && strcmp(entry->d_name, "__pycache__") != 0;
}

/* What a folder holds, each as `prefix` and its name; nothing if it is no folder. */
static Words list_folder(Listing *listing, const char *prefix) {
    Arena *scratch = &listing->all->scratch;
    struct dirent **entries = NULL;
    int count = scandir(path_from(listing->folder, prefix, scratch), &entries, is_visible, by_name);
    Words names = {0};
    for (int i = 0; i < count; i++) {
        APPEND(scratch, names.items, names.count,
               arena_printf(scratch, "%s%s", prefix, entries[i]->d_name));
        free(entries[i]);
    }
    free(entries);
    return names;
}

/* Installed packages are left out, as the interpreter is. A folder within the command's gets a name
 * that starts from there. */
static void add_roots(const char *folder, const char *list, Arena *arena, Words *roots) {
    size_t inside = strlen(folder);
    while (*(list += strspn(list, ":\"'"))) {
        size_t length = strcspn(list, ":\"' \t\r\n;");
        const char *root = arena_printf(arena, "%.*s/", (int)length, list);
        if (length == 0)
            return;
        if (strncmp(root, "$PWD/", strlen("$PWD/")) == 0)
            root += strlen("$PWD/");
        else if (strncmp(root, folder, inside) == 0 && root[inside] == '/')
            root += inside + 1;
        if (!strstr(root, "-packages/"))
            APPEND(arena, roots->items, roots->count, root);
        list += length;
    }
}

static void add_assigned_roots(const char *folder, const char *text, Arena *arena, Words *roots) {
    const char *assignment = strstr(text, "PYTHONPATH=");
    if (assignment)
        add_roots(folder, strchr(assignment, '=') + 1, arena, roots);
}

/* The words of a script, and the parts of those on its lines that import. */
typedef struct {
    Interner *words, *modules;
} Mentions;

static void collect_words(char *text, const char *marks, Interner *words) {
    while (*(text += strspn(text, marks))) {
        char *end = text + strcspn(text, marks), mark = *end;
        *end = '\0';
        interner_add(words, text);
        *end = mark;
        text = end;
    }
}

static void collect_modules(char *line, Mentions mentions) {
    for (char *dot = line; (dot = strchr(dot, '.'));)
        *dot = ' ';
    collect_words(line, SCRIPT_MARKS, mentions.modules);
    collect_words(line, SCRIPT_MARKS, mentions.words);
}

static void read_mentions(Listing *listing, KnownFile *file, Mentions mentions) {
    FILE *script = fopen(file->path, "r");
    file->roots = (Words){0};
    SCOPED(free_pointer) char *line = NULL;
    size_t size = 0;
    for (bool goes_on = false; script && getline(&line, &size, script) > 0;) {
        collect_words(line, SCRIPT_MARKS, mentions.words);
        add_assigned_roots(listing->folder, line, &listing->all->arena, &file->roots);
        if (!goes_on && !strstr(line, "import") && !strstr(line, "require") &&
            strncmp(line, "use ", strlen("use ")) != 0)
            continue;
        goes_on = strchr(line, '\\') || ((goes_on || strchr(line, '(')) && !strchr(line, ')'));
        collect_modules(line, mentions);
    }
    if (script)
        fclose(script);
}

/* Adds to `uses` the mentioned code in a folder, and in the mentioned folders below it. A package's
 * own files, such as __init__.py, come with it. */
static void find_mentioned(Listing *listing, const char *prefix, Mentions mentions, int depth,
                           Words *uses) {
    Arena *scratch = &listing->all->scratch;
    Words names = depth < MAX_DEPTH ? list_folder(listing, prefix) : (Words){0};
    for (size_t i = 0; i < names.count; i++) {
        const char *name = names.items[i], *base = base_name(name);
        const char *stem = arena_copy(scratch, base, strcspn(base, "."));
        bool is_word = interner_find(mentions.words, base) >= 0;
        bool is_module = has_code_suffix(base) &&
                         (interner_find(mentions.modules, stem) >= 0 || strstr(base, "__") == base);
        KnownFile *file = is_word || is_module ? look_up(listing, name) : NULL;
        if (file && file->is_code && !file->is_output)
            APPEND(&listing->all->arena, uses->items, uses->count, file->name);
        if (is_word && !file->stamp && strcmp(base, "chordbench") != 0)
            find_mentioned(listing, arena_printf(scratch, "%s/", name), mentions, depth + 1, uses);
    }
}

static void find_from_roots(Listing *listing, Mentions mentions, Words *uses) {
    find_mentioned(listing, "", mentions, 0, uses);
    for (size_t i = 0; i < listing->roots.count; i++)
        find_mentioned(listing, listing->roots.items[i], mentions, 0, uses);
}

static Mentions no_mentions(Arena *arena) {
    return (Mentions){arena_interner(arena), arena_interner(arena)};
}

static void add_uses(Listing *listing, Words uses) {
    for (size_t i = 0; i < uses.count; i++)
        add(listing, look_up(listing, uses.items[i]));
}

/* It looks beside the script, in each folder above it up to the command's, and in the roots. */
static Words uses_of(Listing *listing, KnownFile *script) {
    uint64_t roots = 1;
    for (size_t i = 0; i < listing->roots.count; i++)
        roots = hash_text(roots, listing->roots.items[i]) | 1;
    if (script->scanned_with == roots)
        return script->uses;
    Arena *scratch = &listing->all->scratch;
    Mentions mentions = no_mentions(scratch);
    read_mentions(listing, script, mentions);
    Words uses = {0};
    const char *name = script->name;
    for (const char *end = base_name(name); end > name; end--)
        if (end[-1] == '/') {
            find_mentioned(listing, arena_copy(scratch, name, (size_t)(end - name)), mentions, 0,
                           &uses);
            if (*name == '/')
                break;
        }
    find_from_roots(listing, mentions, &uses);
    script->scanned_with = roots;
    return script->uses = uses;
}

static void add_named(Listing *listing, const char *name) {
    if (!*name || strchr(name, '{') || strlen(name) >= PATH_MAX)
        return;
    KnownFile *file = look_up(listing, name);
    if (file->stamp && !file->is_output && !belongs_to_system(file->path))
        add(listing, file);
}

static void add_word(Listing *listing, const char *word) {
    add_named(listing, word);
    for (const char *part = word; *(part += strspn(part, WORD_MARKS));) {
        size_t length = strcspn(part, WORD_MARKS);
        if (length < strlen(word))
            add_named(listing, arena_copy(&listing->all->scratch, part, length));
        part += length;
    }
}

static const KnownFile *first_code(const Listing *listing) {
    for (size_t i = 0; i < listing->count; i++)
        if (listing->files[i]->is_code)
            return listing->files[i];
    return NULL;
}

/* A command that names no code is itself the script, as in `python3 -m solver`. */
static void add_modules(Listing *listing, Words words) {
    Arena *scratch = &listing->all->scratch;
    Mentions mentions = no_mentions(scratch);
    for (size_t i = 1; i < words.count; i++)
        collect_modules(arena_string(scratch, words.items[i]), mentions);
    Words uses = {0};
    find_from_roots(listing, mentions, &uses);
    add_uses(listing, uses);
}

static void add_declared_tree(Listing *listing, const char *name, int depth) {
    KnownFile *file = look_up(listing, name);
    if (file->stamp) {
        file->is_code = true;
        add(listing, file);
    } else if (depth < MAX_DEPTH) {
        const char *slash = name[strlen(name) - 1] == '/' ? "" : "/";
        Words names =
            list_folder(listing, arena_printf(&listing->all->scratch, "%s%s", name, slash));
        for (size_t i = 0; i < names.count; i++)
            add_declared_tree(listing, names.items[i], depth + 1);
    }
}

/* False if nothing matches. */
static bool add_declared(Listing *listing, const char *pattern) {
    Text full = {0};
    for (const char *letter = listing->folder; *pattern != '/' && *letter; letter++)
        text_printf(&full, "%s%c", strchr("*?[\\", *letter) ? "\\" : "", *letter);
    text_printf(&full, "%s%s", *pattern == '/' ? "" : "/", pattern);
    size_t skipped = *pattern == '/' ? 0 : strlen(listing->folder) + 1;
    SCOPED(globfree) glob_t found = {0};
    if (!*pattern || glob(arena_take(&listing->all->scratch, &full), 0, NULL, &found) != 0)
        return false;
    for (size_t i = 0; i < found.gl_pathc; i++)
        add_declared_tree(listing, found.gl_pathv[i] + skipped, 0);
    return true;
}

static Words filled_words(const Job *job, Arena *arena) {
    Job command = job_of_command(job);
    return command_words(&command, NULL, false, arena);
}

static Listing list_files(Fingerprints *all, const Job *job) {
    arena_free(&all->scratch);
    Listing listing = {all, job->folder};
    Words words = filled_words(job, &all->scratch);
    const char *inherited = getenv("PYTHONPATH");
    add_roots(job->folder, inherited ? inherited : "", &all->scratch, &listing.roots);
    for (size_t i = 0; i < words.count; i++) {
        add_word(&listing, words.items[i]);
        add_assigned_roots(job->folder, words.items[i], &all->scratch, &listing.roots);
    }
    if (!first_code(&listing))
        add_modules(&listing, words);
    Words declared = split_list(job->files ? job->files : "", &all->scratch);
    for (size_t i = 0; i < declared.count; i++)
        if (!add_declared(&listing, unquote(declared.items[i], &all->scratch)))
            listing.missing = declared.items[i];
    for (size_t i = 0; i < listing.count; i++) {
        KnownFile *file = listing.files[i];
        if (file->is_script)
            add_uses(&listing, uses_of(&listing, file));
        for (size_t r = 0; r < file->roots.count; r++)
            APPEND(&all->scratch, listing.roots.items, listing.roots.count, file->roots.items[r]);
    }
    return listing;
}

static bool is_in_list(const char *list, const char *name) {
    size_t length = strlen(name);
    for (const char *at = list; (at = strstr(at, name)); at++)
        if ((at == list || at[-1] == ' ') && (at[length] == '\0' || at[length] == ','))
            return true;
    return false;
}

/* Unless `data` is NULL, a file that is no code counts only if it is in that list. */
static bool counts(const KnownFile *file, const char *data) {
    return file->is_code || !data || is_in_list(data, file->name);
}

static Fingerprint hash_files(const Listing *listing, const Job *job, const char *data) {
    Fingerprint fingerprint = {{cb_algorithm_revision(job->algorithm, &job->params)}};
    uint64_t hash = hash_text(0, job_command(job));
    if (!job->command) /* one number then tells the versions of algorithm and oracle apart */
        hash = hash_number(hash, (uint64_t)fingerprint.version.revision);
    Text names = {0};
    for (size_t i = 0; i < listing->count; i++) {
        KnownFile *file = listing->files[i];
        if (!counts(file, data))
            continue;
        hash = hash_number(hash, hash_of(file));
        if (file->is_code)
            fingerprint.code = hash_number(fingerprint.code, hash_of(file));
        text_printf(&names, "%s%s", names.length > 0 ? ", " : "", file->name);
    }
    fingerprint.version.fingerprint = (int64_t)(hash >> DROPPED_BITS | 1);
    fingerprint.files = arena_take(&listing->all->scratch, &names);
    return fingerprint;
}

Fingerprint fingerprint_job(Fingerprints *all, const Job *job) {
    if (!job_command(job))
        return (Fingerprint){{cb_algorithm_revision(job->algorithm, &job->params)}};
    Listing listing = list_files(all, job);
    return hash_files(&listing, job, NULL);
}

bool fingerprint_is_current(Fingerprints *all, const Job *job, RunVersion stored,
                            const char *files) {
    if (!job_command(job))
        return same_version(stored, fingerprint_job(all, job).version);
    Listing listing = list_files(all, job);
    if (!same_version(stored, hash_files(&listing, job, files).version))
        return false;
    for (size_t i = 0; i < listing.count; i++)
        listing.files[i]->is_output |= !counts(listing.files[i], files);
    return true;
}

void fingerprints_free(Fingerprints *all) {
    arena_free(&all->arena);
    arena_free(&all->scratch);
    interner_free(&all->names);
    *all = (Fingerprints){0};
}

/* As in `env A=1 python3 -u`. An option with a value may change the folder. */
static bool leads_to_script(Listing *listing, const char *word) {
    bool has_value = strchr(word, '=');
    return *word == '-' ? !has_value : has_value || belongs_to_system(look_up(listing, word)->path);
}

/* Only the first operand is judged. A later one may be an output, or lie on another machine. */
static const char *missing_script(Listing *listing, const Job *job) {
    Words words = filled_words(job, &listing->all->scratch);
    size_t i = 1;
    while (i < words.count && leads_to_script(listing, words.items[i]))
        i++;
    const char *name = i < words.count ? words.items[i] : "";
    bool is_script = has_code_suffix(name) && !strpbrk(name, "{ =") && !first_code(listing);
    return is_script && !look_up(listing, name)->stamp ? name : NULL;
}

cb_status check_job_files(const Job *job, cb_error *error) {
    if (!job_command(job))
        return CB_OK;
    SCOPED(fingerprints_free) Fingerprints all = {0};
    Listing listing = list_files(&all, job);
    if (listing.missing)
        return FAIL(error, CB_ERR_INPUT, "no file matches '%.300s' (paths start from %.300s)",
                    listing.missing, job->folder);
    const char *script = missing_script(&listing, job);
    if (script)
        return FAIL(error, CB_ERR_INPUT,
                    "there is no file '%.300s' for the command to run (paths start from %.300s)",
                    script, job->folder);
    for (size_t i = 0; i < listing.count; i++)
        output_protect(listing.files[i]->path);
    return CB_OK;
}

const char *job_program(const Job *job, Arena *arena) {
    SCOPED(fingerprints_free) Fingerprints all = {0};
    Listing listing = list_files(&all, job);
    const KnownFile *code = first_code(&listing);
    return code ? arena_string(arena, base_name(code->name)) : NULL;
}
