#include "results/tables/wrap.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "core/util/memory.h"
#include "core/util/names.h"
#include "results/analysis/math_text.h"
#include "results/tables/escape.h"

double length_in_points(const char *text) {
    static const struct {
        const char *name;
        double points;
    } units[] = {{"pt", 1}, {"in", 72.27}, {"cm", 72.27 / 2.54}, {"mm", 72.27 / 25.4}};
    if (names_match(text, "column") || names_match(text, "page"))
        return names_match(text, "page") ? PAGE_POINTS : COLUMN_POINTS;
    char *end = NULL;
    double number = strtod(text, &end);
    for (size_t i = 0; i < COUNT_OF(units); i++)
        if (number > 0 && isfinite(number) && names_match(end + strspn(end, " "), units[i].name))
            return number * units[i].points;
    return NAN;
}

/* In thousandths of the type size, from the space on: Times Roman's widths, and those of the
 * mathematical or typewriter font for the signs that LaTeX takes from these. */
static const short ASCII_WIDTHS[] = {
    250, 333, 600, 500, 500, 833, 778, 333, 333, 333, 500, 830, 250, 333, 250, 278, 500, 500, 500,
    500, 500, 500, 500, 500, 500, 500, 278, 278, 830, 830, 830, 444, 921, 722, 667, 667, 722, 611,
    556, 722, 722, 333, 389, 722, 611, 889, 722, 722, 556, 722, 667, 556, 611, 722, 722, 944, 722,
    722, 611, 333, 600, 333, 600, 600, 600, 444, 500, 444, 500, 444, 333, 500, 500, 278, 278, 500,
    278, 778, 500, 500, 500, 500, 333, 389, 278, 500, 500, 722, 500, 500, 444, 600, 300, 600, 600,
};

enum {
    OTHER_WIDTH = 750,  /* of a letter beyond ASCII: a wide one, to be safe */
    CODE_WIDTH = 4200,  /* more for one that is written as its code, [U+65E5] */
    FORMULA_WIDTH = 200 /* more for a formula, whose italics are wider */
};

static int count_of(const char *text, const char *part) {
    int count = 0;
    while ((text = strstr(text, part)) && ++count)
        text++;
    return count;
}

static double width_in_times(const char *text) {
    Text plain = {0}, latex = {0};
    math_as_unicode(&plain, text);
    text_escaped(&latex, text, AS_LATEX);
    double width = CODE_WIDTH * count_of(text_string(&latex), "{[U+") +
                   FORMULA_WIDTH * count_of(text, MATH_OPEN);
    for (const char *at = text_string(&plain); *at; at++) {
        unsigned char byte = (unsigned char)*at;
        bool digit = strncmp(at, DIGIT_SPACE, 3) == 0 || strncmp(at, "–", 3) == 0;
        byte = digit                                                               ? '0'
               : strncmp(at, POINT_SPACE, 3) == 0 || strncmp(at, "\u00a0", 2) == 0 ? '.'
               : byte < ' '                                                        ? ' '
                                                                                   : byte;
        width += byte <= '~' ? ASCII_WIDTHS[byte - ' '] : byte >= 0xc0 ? OTHER_WIDTH : 0;
    }
    text_free(&plain);
    text_free(&latex);
    return width / 1000;
}

double width_of(const Medium *medium, const char *text) {
    return medium->type_size > 0 ? medium->type_size * width_in_times(text) : display_width(text);
}

/* The bytes of the letter or the formula that starts here. */
static size_t unit_length(const char *text) {
    size_t length = math_length(text);
    if (length > 0)
        return length;
    for (length = 1; ((unsigned char)text[length] & 0xc0) == 0x80;)
        length++;
    return length;
}

/* Where the first line ends. It holds at least one letter. */
static const char *line_end(Arena *arena, const Medium *medium, const char *text, double width) {
    const char *at = text, *space = NULL, *sign = NULL, *bracket = NULL;
    for (double used = 0; *at; at += unit_length(at)) {
        space = *at == ' ' && at > text ? at : space;
        bracket = *at == ')' ? NULL : space == at && at[1] == '(' ? at : bracket;
        used += width_of(medium, arena_copy(arena, at, unit_length(at)));
        if (used > width + 1e-6 && at > text)
            return bracket ? bracket : space ? space : sign ? sign : at;
        sign = strchr("-/_,;:", *at) ? at + 1 : sign;
    }
    return at;
}

WrappedText wrap(Arena *arena, const Medium *medium, const char *text, double width) {
    bool fits = width_of(medium, text) <= width + 1e-6;
    WrappedText lines = {arena_alloc(arena, fits ? 1 : (int64_t)strlen(text) + 1, sizeof(char *)),
                         0};
    do {
        const char *end = fits ? text + strlen(text) : line_end(arena, medium, text, width);
        lines.items[lines.count++] = arena_copy(arena, text, (size_t)(end - text));
        text = end + strspn(end, " ");
    } while (*text);
    return lines;
}

double two_line_width(Arena *arena, const Medium *medium, const char *text) {
    double least = width_of(medium, text);
    for (const char *at = text; *at; at += unit_length(at))
        if (*at == ' ')
            least = fmin(least, fmax(width_of(medium, arena_copy(arena, text, (size_t)(at - text))),
                                     width_of(medium, at + 1)));
    return least;
}
