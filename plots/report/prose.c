#include "plots/report/prose.h"

#include <inttypes.h>
#include <stdarg.h>
#include <string.h>

#include "results/analysis/sentences.h"

/* A noncharacter of Unicode. A name that holds it can at most repeat some markup of ours. */
#define PLACEHOLDER "\uFDD2"

Prose prose_start(Arena *arena, Text *out, const char *part, Text *macros) {
    return (Prose){arena,
                   macros ? AS_LATEX : AS_HTML,
                   out,
                   part,
                   macros,
                   dictionary_new(arena),
                   dictionary_new(arena)};
}

static PRINTF_LIKE(2, 0) char *formatted(Arena *arena, const char *format, va_list arguments) {
    va_list copy;
    va_copy(copy, arguments);
    int length = vsnprintf(NULL, 0, format, copy);
    va_end(copy);
    char *text = arena_alloc(arena, length + 1, 1);
    vsnprintf(text, (size_t)length + 1, format, arguments);
    return text;
}

void say(Prose *prose, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    char *text = formatted(prose->arena, format, arguments);
    va_end(arguments);
    if (*text && !prose->in_paragraph) {
        text = arena_printf(prose->arena, "%s%s", prose->opening, text);
        prose->in_paragraph = true;
    }
    for (char *mark; (mark = strstr(text, PLACEHOLDER)); text += *text == ';') {
        *mark = '\0';
        text_escaped(prose->out, text, prose->dialect);
        long number = strtol(mark + strlen(PLACEHOLDER), &text, 10);
        if (number >= 0 && number < prose->markup_count)
            text_append(prose->out, prose->markup[number]);
    }
    text_escaped(prose->out, text, prose->dialect);
}

const char *markup(Prose *prose, const char *html, const char *latex) {
    APPEND(prose->arena, prose->markup, prose->markup_count,
           prose->dialect == AS_HTML ? html : latex);
    return arena_printf(prose->arena, PLACEHOLDER "%d;", prose->markup_count - 1);
}

const char *emphasized(Prose *prose, const char *text) {
    return arena_printf(prose->arena, "%s%s%s", markup(prose, "<em>", "\\emph{"), text,
                        markup(prose, "</em>", "}"));
}

void prose_end_paragraph(Prose *prose) {
    if (prose->in_paragraph)
        text_append(prose->out, prose->dialect == AS_HTML ? "</p>\n" : "\n\n");
    prose->in_paragraph = false;
}

void prose_paragraph(Prose *prose, const char *heading) {
    prose_end_paragraph(prose);
    prose->opening =
        !heading
            ? markup(prose, "<p>", "")
            : arena_printf(prose->arena, "%s%s.%s",
                           markup(prose, "<p><b>", "\\vskip\\smallskipamount\\noindent\\textbf{"),
                           heading, markup(prose, "</b>", "}"));
}

const char *quoted_value(Prose *prose, const char *subject, const char *quantity,
                         const char *text) {
    if (prose->dialect == AS_HTML)
        return text;
    Text slug = {0};
    text_printf(&slug, "%s:", prose->part);
    if (subject)
        text_slug(&slug, subject);
    text_printf(&slug, "%s%s", subject ? "/" : "", quantity);
    const char *wanted = arena_take(prose->arena, &slug);
    int32_t code =
        dictionary_code(&prose->definitions, arena_printf(prose->arena, "%s %s", wanted, text));
    if (code > prose->defined_count) {
        const char *key = dictionary_add_unique(&prose->keys, wanted);
        APPEND(prose->arena, prose->defined, prose->defined_count, key);
        text_printf(prose->macros, "\\cbdefine{%s}{", key);
        text_escaped(prose->macros, text, AS_LATEX);
        text_append(prose->macros, "}\n");
    }
    return markup(prose, "", arena_printf(prose->arena, "\\cbvalue{%s}", prose->defined[code - 1]));
}

const char *quoted_count(Prose *prose, const char *subject, const char *quantity, int64_t count,
                         const char *noun) {
    const char *number =
        quoted_value(prose, subject, quantity, arena_printf(prose->arena, "%" PRId64, count));
    return noun ? arena_printf(prose->arena, "%s %s%s", number, noun, count == 1 ? "" : "s")
                : number;
}

const char *reference_to(Prose *prose, bool figure, const char *name, int number, bool related) {
    const char *word = figure ? "Figure" : "Table";
    const char *label = arena_printf(prose->arena, "%s:%s", figure ? "fig" : "tab", name);
    return markup(prose,
                  arena_printf(prose->arena, " (%s<a href=\"#%s\">%s&nbsp;%d</a>)",
                               related ? "cf. " : "", label, word, number),
                  arena_printf(prose->arena, "\\cbif{%s}{ (%s%s~\\ref{%s})}", label,
                               related ? "cf.~" : "", word, label));
}

void add_phrase(Prose *prose, Phrases *phrases, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    APPEND(prose->arena, phrases->items, phrases->count,
           formatted(prose->arena, format, arguments));
    va_end(arguments);
}

const char *listed_with(const Prose *prose, Phrases phrases, const char *last) {
    Text text = {0};
    for (int32_t i = 0; i < phrases.count; i++)
        text_printf(&text, "%s%s", list_joint(i, phrases.count, last), phrases.items[i]);
    return arena_take(prose->arena, &text);
}

const char *listed(const Prose *prose, Phrases phrases) {
    return listed_with(prose, phrases, " and ");
}
