/* Sentences that are written once, for the web page and for the paper. All that is said is escaped.
 * Markup enters through the placeholders that the other functions return. */
#ifndef PLOTS_REPORT_PROSE_H
#define PLOTS_REPORT_PROSE_H

#include "results/analysis/dictionary.h"
#include "results/tables/escape.h"

typedef struct {
    Arena *arena;
    Dialect dialect; /* AS_HTML or AS_LATEX */
    Text *out;
    const char *part; /* starts the keys of its numbers */
    Text *macros;     /* in LaTeX, gets their definitions */
    Dictionary keys, definitions;
    const char **defined; /* the key of each definition */
    const char **markup;  /* by placeholder */
    int32_t defined_count, markup_count;
    const char *opening; /* of a paragraph that has no words yet */
    bool in_paragraph;
} Prose;

/* Without `macros`, it is HTML. */
Prose prose_start(Arena *arena, Text *out, const char *part, Text *macros);

/* Ends the paragraph before. The new one appears once it has words. `heading` may be NULL. */
void prose_paragraph(Prose *prose, const char *heading);
void prose_end_paragraph(Prose *prose);

/* Appends to the paragraph. */
void say(Prose *prose, const char *format, ...) PRINTF_LIKE(2, 3);

/* A placeholder for the markup of the prose's dialect. */
const char *markup(Prose *prose, const char *html, const char *latex);
const char *emphasized(Prose *prose, const char *text);

/* In LaTeX it is \cbvalue{PART:SUBJECT/QUANTITY}, so that a sentence that was copied and edited
 * still follows the runs. `subject` may be NULL. */
const char *quoted_value(Prose *prose, const char *subject, const char *quantity, const char *text);

/* The same for a whole number, and then the noun, if there is one, with a plural "s". */
const char *quoted_count(Prose *prose, const char *subject, const char *quantity, int64_t count,
                         const char *noun);

/* " (Figure 2)", or " (cf. Table 1)" for one that is only `related`. LaTeX leaves it out of a paper
 * that lacks that float. */
const char *reference_to(Prose *prose, bool figure, const char *name, int number, bool related);

/* Phrases for a list. */
typedef struct {
    const char **items;
    int32_t count;
} Phrases;

void add_phrase(Prose *prose, Phrases *phrases, const char *format, ...) PRINTF_LIKE(3, 4);

/* "a, b and c", or with another last word, such as " or ". */
const char *listed(const Prose *prose, Phrases phrases);
const char *listed_with(const Prose *prose, Phrases phrases, const char *last);

#endif
