/* An experiment file as sections of keys and values, each with its line. */
#ifndef EXPERIMENTS_SPEC_DOCUMENT_H
#define EXPERIMENTS_SPEC_DOCUMENT_H

#include "core/system/arena.h"
#include "experiments/workers/command.h"

typedef struct Entry {
    const char *key, *value;
    int64_t line;
    struct Entry *next;
} Entry;

/* [kind.name]; the name is "" if there is none. */
typedef struct Section {
    const char *kind, *name;
    int64_t line;
    Entry *entries;
    struct Section *next;
} Section;

typedef struct {
    const char *name; /* for messages */
    const char *text; /* the whole file, as UTF-8 */
    Section *sections;
} Document;

/* Everything that it allocates belongs to `arena`. A repeated section or key is refused. */
cb_status document_read(const char *path, const char *name, Arena *arena, Document *document,
                        cb_error *error);

/* The same for a text that has been read before. */
cb_status document_parse(const char *text, const char *name, Arena *arena, Document *document,
                         cb_error *error);

/* The items of the entry's list, without their quotes; none if `entry` is NULL. */
Words entry_items(const Entry *entry, Arena *arena);

/* Whether it is [names]; it may be NULL. */
bool section_is_names(const Section *section);

/* The entry of that key, or NULL. */
const Entry *section_find(const Section *section, const char *key);

/* Gives `warn` the message, after "FILE:LINE: ". */
void warn_at_line(const Document *document, int64_t line, cb_warning_handler warn,
                  const char *format, ...) PRINTF_LIKE(4, 5);

/* Returns `status`; if it is a failure, puts "FILE:LINE: " before its message. */
cb_status at_line(const Document *document, int64_t line, cb_status status, cb_error *error);

#endif
