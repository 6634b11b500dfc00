#include "experiments/spec/document.h"

#include <inttypes.h>
#include <stdarg.h>
#include <string.h>

#include "core/io/text/source.h"
#include "core/io/text/words.h"
#include "core/util/names.h"

/* Far past any real experiment. They bound the searches for repeats, which are quadratic. */
enum { MAX_FILE_MIB = 4, MAX_SECTIONS = 10000, MAX_KEYS = 100, MAX_NAMES = 1000 };

typedef struct {
    Document *document;
    Arena *arena;
    int64_t lines_read;
    int sections;
    Text whole;
    Text statement; /* a line, joined to the next ones while it ends in a comma */
    int64_t line;   /* where the statement starts */
    Section *section;
    cb_error *error;
} Parser;

cb_status at_line(const Document *document, int64_t line, cb_status status, cb_error *error) {
    if (status != CB_OK)
        error_prefix(error, "%s:%" PRId64 ": ", document->name, line);
    return status;
}

const Entry *section_find(const Section *section, const char *key) {
    const Entry *entry = section->entries;
    while (entry && !names_match(entry->key, key))
        entry = entry->next;
    return entry;
}

Words entry_items(const Entry *entry, Arena *arena) {
    Words items = split_list(entry ? entry->value : "", arena);
    for (size_t i = 0; i < items.count; i++)
        items.items[i] = unquote(items.items[i], arena);
    return items;
}

bool section_is_names(const Section *section) {
    return section && names_match(section->kind, "names");
}

static const char *trimmed(Arena *arena, const char *start, const char *end) {
    start += strspn(start, " \t");
    while (end > start && (end[-1] == ' ' || end[-1] == '\t'))
        end--;
    return arena_copy(arena, start, end > start ? (size_t)(end - start) : 0);
}

static cb_status add_section(Parser *parser, const char *header) {
    const char *end = header + strlen(header) - 1;
    if (*end != ']')
        return FAIL(parser->error, CB_ERR_INPUT,
                    "expected a header like [algorithm.NAME], found '%.200s'", header);
    if (++parser->sections > MAX_SECTIONS)
        return FAIL(parser->error, CB_ERR_INPUT, "more than the limit of %d sections",
                    MAX_SECTIONS);
    Section *section = arena_alloc(parser->arena, 1, sizeof *section);
    const char *dot = strchr(header, '.');
    section->kind = trimmed(parser->arena, header + 1, dot ? dot : end);
    section->name = dot ? trimmed(parser->arena, dot + 1, end) : "";
    section->line = parser->line;
    Section **link = &parser->document->sections;
    for (; *link; link = &(*link)->next)
        if (names_match((*link)->kind, section->kind) && strcmp((*link)->name, section->name) == 0)
            return FAIL(parser->error, CB_ERR_INPUT, "%.200s is already on line %" PRId64, header,
                        (*link)->line);
    *link = parser->section = section;
    return CB_OK;
}

/* `key` and `value` belong to the arena. */
static cb_status add_entry(Parser *parser, const char *key, const char *value) {
    if (!parser->section)
        return FAIL(parser->error, CB_ERR_INPUT,
                    "'%.200s' is outside any section; start the file with [experiment]", key);
    if (!*value)
        return FAIL(parser->error, CB_ERR_INPUT, "'%.200s' has no value", key);
    int limit = section_is_names(parser->section) ? MAX_NAMES : MAX_KEYS;
    Entry **link = &parser->section->entries;
    for (int count = 1; *link; link = &(*link)->next) {
        if (names_match((*link)->key, key))
            return FAIL(parser->error, CB_ERR_INPUT,
                        "'%.200s' is already set on line %" PRId64 "; put commas between values",
                        key, (*link)->line);
        if (++count > limit)
            return FAIL(parser->error, CB_ERR_INPUT, "more than the limit of %d keys", limit);
    }
    *link = arena_alloc(parser->arena, 1, sizeof **link);
    **link = (Entry){key, value, parser->line};
    return CB_OK;
}

/* A key of [names] may hold a setting, "msc-lp eps=0.1", or a value, "uniform:1:100". It then ends
 * at the first = with a space before it. */
static const char *end_of_name(const char *statement, const char *first_mark) {
    const char *spaced = strstr(statement, " =");
    if (!spaced || spaced < first_mark || first_mark[1] == ' ')
        return first_mark;
    bool inner = *first_mark == ':' || memchr(statement, ' ', (size_t)(first_mark - statement));
    return inner ? spaced + 1 : first_mark;
}

/* The first = or : ends the key. */
static cb_status parse_entry(Parser *parser, const char *statement) {
    const char *mark = strpbrk(statement, "=:");
    if (!mark)
        return FAIL(parser->error, CB_ERR_INPUT,
                    "expected 'key = value' or a [section], found '%.200s'", statement);
    mark = section_is_names(parser->section) ? end_of_name(statement, mark) : mark;
    const char *key = trimmed(parser->arena, statement, mark);
    const char *value = trimmed(parser->arena, mark + 1, mark + strlen(mark));
    return add_entry(parser, key, value);
}

static cb_status parse_statement(Parser *parser) {
    const char *statement = text_string(&parser->statement);
    cb_status status = CB_OK;
    if (*statement)
        status = (*statement == '[' ? add_section : parse_entry)(parser, statement);
    text_clear(&parser->statement);
    return at_line(parser->document, parser->line, status, parser->error);
}

/* Whether the line is a header or has a key, and so cannot carry on a list. */
static bool starts_statement(const char *line) {
    line += strspn(line, "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_- \t");
    return *line == '=' || (*line == '[' && line[strlen(line) - 1] == ']');
}

/* Text copied from a page or a word processor has no-break spaces. Tabs become spaces too. */
static void make_spaces_plain(char *line) {
    for (char *at = line; *at; at++)
        memset(at, ' ', space_length(at));
}

static cb_status take_line(Parser *parser, char *line) {
    size_t start = parser->whole.length;
    text_printf(&parser->whole, "%s\n", line);
    if (parser->whole.length > MAX_FILE_MIB << 20)
        return FAIL(parser->error, CB_ERR_INPUT,
                    "%s is past the limit of %d MiB for an experiment file", parser->document->name,
                    MAX_FILE_MIB);
    parser->lines_read++;
    make_spaces_plain(line);
    line = strip_comment(line);
    if (!is_utf8(line))
        return at_line(
            parser->document, parser->lines_read,
            FAIL(parser->error, CB_ERR_INPUT, "this line is not UTF-8; save the file as UTF-8"),
            parser->error);
    if (!is_utf8(parser->whole.data + start)) { /* the comment cannot be stored */
        parser->whole.length = start;
        text_printf(&parser->whole, "%s\n", line);
    }
    if (starts_statement(line))
        TRY(parse_statement(parser));
    if (!*line)
        return CB_OK;
    if (parser->statement.length == 0)
        parser->line = parser->lines_read;
    text_printf(&parser->statement, "%s%s", parser->statement.length > 0 ? " " : "", line);
    return line[strlen(line) - 1] == ',' ? CB_OK : parse_statement(parser);
}

static void parser_free(Parser *parser) {
    text_free(&parser->whole);
    text_free(&parser->statement);
}

static cb_status finish(Parser *parser) {
    parser->document->text = arena_take(parser->arena, &parser->whole);
    return parse_statement(parser);
}

cb_status document_read(const char *path, const char *name, Arena *arena, Document *document,
                        cb_error *error) {
    *document = (Document){.name = name};
    SCOPED(parser_free) Parser parser = {.document = document, .arena = arena, .error = error};
    SCOPED(source_close) Source source = {0};
    TRY(source_open(&source, path, NULL, error));
    for (char *line = NULL;;) {
        TRY(source_next_line(&source, &line, error));
        if (!line)
            return finish(&parser);
        TRY(take_line(&parser, line));
    }
}

cb_status document_parse(const char *text, const char *name, Arena *arena, Document *document,
                         cb_error *error) {
    *document = (Document){.name = name};
    SCOPED(parser_free) Parser parser = {.document = document, .arena = arena, .error = error};
    for (size_t length; *text; text += length + (text[length] == '\n')) {
        length = strcspn(text, "\n");
        TRY(take_line(&parser, arena_copy(arena, text, length)));
    }
    return finish(&parser);
}

void warn_at_line(const Document *document, int64_t line, cb_warning_handler warn,
                  const char *format, ...) {
    cb_error warning = {CB_ERR_INPUT};
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(warning.message, sizeof warning.message, format, arguments);
    va_end(arguments);
    at_line(document, line, warning.status, &warning);
    warn(NULL, warning.message);
}
