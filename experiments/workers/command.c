#include "experiments/workers/command.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "core/util/names.h"
#include "core/util/params.h"

static const char SPACES[] = " \t";

static bool is_one_of(char letter, const char *letters) {
    return letter != '\0' && strchr(letters, letter);
}

/* The quote that closes the one at `at`, or NULL if no quotation starts there. */
static const char *closing_quote(const char *text, const char *at) {
    bool opens = is_one_of(*at, "\"'") && (at == text || is_one_of(at[-1], " \t,="));
    return opens ? strchr(at + 1, *at) : NULL;
}

/* The first of `marks` outside quotes from `from` on, or the end of `text`. */
static const char *find_unquoted(const char *text, const char *from, const char *marks) {
    for (; *from && !is_one_of(*from, marks); from++) {
        const char *close = closing_quote(text, from);
        from = close ? close : from;
    }
    return from;
}

static size_t trimmed_length(const char *start, const char *end) {
    while (end > start && is_one_of(end[-1], SPACES))
        end--;
    return (size_t)(end - start);
}

char *strip_comment(char *line) {
    line += strspn(line, SPACES);
    const char *end = find_unquoted(line, line, "#;");
    while (*end && end > line && !is_one_of(end[-1], SPACES))
        end = find_unquoted(line, end + 1, "#;");
    line[trimmed_length(line, end)] = '\0';
    return line;
}

static Words split(const char *text, const char *marks, Arena *arena) {
    int64_t room = 2;
    for (const char *letter = text; *letter; letter++)
        room += is_one_of(*letter, marks);
    Words words = {.items = arena_alloc(arena, room, sizeof *words.items)};
    for (const char *start = text; *start;) {
        start += strspn(start, SPACES);
        const char *end = find_unquoted(text, start, marks);
        if (end > start)
            words.items[words.count++] = arena_copy(arena, start, trimmed_length(start, end));
        start = end + (*end != '\0');
    }
    return words;
}

Words split_list(const char *text, Arena *arena) {
    return split(text, ",", arena);
}

Words split_command(const char *text, Arena *arena) {
    Words words = split(text, SPACES, arena);
    for (size_t i = 0; i < words.count; i++) {
        Text bare = {0};
        for (const char *at = words.items[i]; *at; at++) {
            const char *close = closing_quote(words.items[i], at);
            text_append_bytes(&bare, close ? at + 1 : at, close ? (size_t)(close - at - 1) : 1);
            at = close ? close : at;
        }
        words.items[i] = arena_take(arena, &bare);
    }
    return words;
}

const char *unquote(const char *text, Arena *arena) {
    const char *close = closing_quote(text, text);
    return close && close[1] == '\0' ? arena_copy(arena, text + 1, strlen(text) - 2) : text;
}

/* A {name} that the command may hold. */
typedef struct {
    const char *name, *value;
    bool used;
} Placeholder;

enum { SEED, GRAPH, TIME_LIMIT, FIRST_PARAM };

/* Appends the parameters from the table's row `first` on; returns the new count. */
static size_t add_params(const cb_params *params, size_t first, Placeholder *all, size_t count,
                         Arena *arena) {
    char buffer[CB_NUMBER_SIZE];
    for (size_t i = first; params->table[i]; i++) {
        const char *value = param_value_text(params->table[i], &params->values[i], buffer);
        all[count++] = (Placeholder){params->table[i]->name, arena_string(arena, value)};
    }
    return count;
}

/* Braces around anything else stay as they are. */
static const char *fill_in(const char *word, Placeholder *all, size_t count, Arena *arena) {
    Text filled = {0};
    while (*word) {
        const char *close = *word == '{' ? strchr(word, '}') : NULL;
        const char *name = close ? arena_copy(arena, word + 1, (size_t)(close - word - 1)) : "";
        size_t i = 0;
        while (i < count && !names_match(all[i].name, name))
            i++;
        if (close && i < count) {
            text_append(&filled, all[i].value);
            all[i].used = true;
            word = close + 1;
        } else {
            text_append_bytes(&filled, word++, 1);
        }
    }
    return arena_take(arena, &filled);
}

/* With room for two more words for each placeholder. */
static Words fill_words(const char *command, Placeholder *all, size_t count, Arena *arena) {
    Words given = split_command(command, arena);
    Words words = {arena_alloc(arena, (int64_t)(given.count + 2 * count), sizeof *words.items)};
    for (size_t i = 0; i < given.count; i++)
        words.items[words.count++] = fill_in(given.items[i], all, count, arena);
    return words;
}

static void add_unused(Words *words, const Placeholder *from, const Placeholder *end,
                       Arena *arena) {
    for (; from < end; from++)
        if (!from->used) {
            words->items[words->count++] = arena_printf(arena, "--%s", from->name);
            words->items[words->count++] = from->value;
        }
}

Words command_words(const Job *job, const char *graph_path, bool omits_k, Arena *arena) {
    int threads = job->threads > 1 ? job->threads : 1;
    char seconds[CB_NUMBER_SIZE];
    Placeholder all[FIRST_PARAM + CB_MAX_PARAMS + 1] = {
        [SEED] = {"seed", graph_path ? arena_printf(arena, "%" PRIu64, job->seed) : "{seed}"},
        [GRAPH] = {"graph", graph_path ? graph_path : "{graph}"},
        [TIME_LIMIT] = {"time_limit",
                        graph_path ? format_real(job->limits.seconds, seconds) : "{time_limit}"}};
    size_t count = add_params(&job->params, 0, all, FIRST_PARAM, arena);
    /* It comes last, so that a parameter of this name hides it. */
    all[count] =
        (Placeholder){"threads", graph_path ? arena_printf(arena, "%d", threads) : "{threads}"};
    Words words = fill_words(job->command, all, count + 1, arena);
    if (!all[GRAPH].used)
        words.items[words.count++] = all[GRAPH].value;
    for (size_t i = FIRST_PARAM; i < count; i++)
        all[i].used |= omits_k && strcmp(all[i].name, "k") == 0;
    add_unused(&words, all + FIRST_PARAM, all + count, arena);
    return words;
}

size_t reading_option_count(void) {
    size_t count = 0;
    while (cb_read_params[count])
        count++;
    return count;
}

Words generator_words(const char *command, const cb_params *params, const uint64_t *seed,
                      Arena *arena) {
    Placeholder all[1 + CB_MAX_PARAMS] = {
        {"seed", seed ? arena_printf(arena, "%" PRIu64, *seed) : "{seed}"}};
    size_t count = add_params(params, reading_option_count(), all, 1, arena);
    Words words = fill_words(command, all, count, arena);
    add_unused(&words, all + 1, all + count, arena);
    return words;
}

bool names_placeholder(const char *text, const char *name) {
    SCOPED(arena_free) Arena arena = {0};
    Placeholder wanted = {name, ""};
    fill_in(text, &wanted, 1, &arena);
    return wanted.used;
}

/* A relative `place` starts from `folder`. */
static const char *program_in(const char *folder, const char *place, size_t length,
                              const char *name, Arena *arena) {
    bool absolute = (length > 0 ? place[0] : name[0]) == '/';
    const char *path = arena_printf(arena, "%s%s%.*s/%s", absolute ? "" : folder,
                                    absolute ? "" : "/", (int)length, place, name);
    struct stat found;
    return stat(path, &found) == 0 && S_ISREG(found.st_mode) && access(path, X_OK) == 0 ? path
                                                                                        : NULL;
}

const char *find_program(const char *folder, const char *name, Arena *arena) {
    const char *places = strchr(name, '/') ? "" : getenv("PATH");
    for (places = places ? places : "/bin:/usr/bin";; places++) {
        size_t length = strcspn(places, ":");
        const char *path = program_in(folder, places, length, name, arena);
        places += length;
        if (path || !*places)
            return path;
    }
}
