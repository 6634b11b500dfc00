#include "plots/charts/text_width.h"

#include <string.h>

#include "results/tables/escape.h"
#include "results/tables/wrap.h"

/* DejaVu Sans at 7.5 points, in four classes of width. */
double text_width(const char *text) {
    Text plain = {0};
    math_as_unicode(&plain, text);
    double width = 4.8 * width_in_terminal(text_string(&plain));
    for (const char *letter = text_string(&plain); *letter; letter++)
        width += strchr(" .,:;'|!()-/fijlrt", *letter) ? -2.1
                 : strchr("mwMW=+%@&<>", *letter)      ? 2
                 : *letter >= 'A' && *letter <= 'Z'    ? 0.7
                                                       : 0;
    text_free(&plain);
    return width;
}

static bool continues_letter(char byte) {
    return ((unsigned char)byte & 0xc0) == 0x80;
}

const char *text_shortened(Arena *arena, const char *text, double width) {
    if (text_width(text) <= width)
        return text;
    const char *plain = math_plain(arena, text), *shown = plain;
    size_t length = strlen(plain), kept = length / 2 < (size_t)width ? length / 2 : (size_t)width;
    for (; text_width(shown) > width && kept > 1; kept--)
        if (!continues_letter(plain[kept]) && !continues_letter(plain[length - kept]))
            shown = arena_printf(arena, "%.*s…%s", (int)kept, plain, plain + length - kept);
    return shown;
}

/* Of the formula or the letter that the text starts with, in bytes. */
static size_t piece_length(const char *text) {
    size_t length = math_length(text);
    if (length > 0)
        return length;
    do
        length++;
    while (continues_letter(text[length]));
    return length;
}

/* The bytes of the first line; at least one piece. */
static size_t line_length(const char *text, double width) {
    Text piece = {0};
    size_t end = 0, last_space = 0;
    for (double used = 0; text[end]; end += piece.length) {
        last_space = text[end] == ' ' ? end : last_space;
        text_clear(&piece);
        text_append_bytes(&piece, text + end, piece_length(text + end));
        if (piece.failed)
            arena_exhausted();
        used += text_width(piece.data);
        if (used > width + 1e-6 && end > 0)
            break;
    }
    text_free(&piece);
    return text[end] && last_space > 0 ? last_space : end;
}

TextLines text_wrapped(Arena *arena, const char *text, double width) {
    TextLines lines = {0};
    for (int room = 0; text && *(text += strspn(text, " "));) {
        if (lines.count == room) {
            room = 2 * room + 2;
            lines.items = arena_grow(arena, lines.items, lines.count, room, sizeof(char *));
        }
        size_t length = line_length(text, width);
        lines.items[lines.count++] = arena_copy(arena, text, length);
        text += length;
    }
    return lines;
}
