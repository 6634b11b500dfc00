#include "results/tables/asides.h"

#include <string.h>

#include "results/analysis/names.h"
#include "results/analysis/sentences.h"
#include "results/tables/view.h"
#include "results/tables/wrap.h"

enum {
    NAMED_ROWS = 8, /* a sentence that names more is harder to read than a column */
    LETTERS = 26
};

static bool is_aside(const TableColumn *column) {
    return column->incidental && !column->group;
}

/* The column's text for each different value of the key, or NULL if it does not follow from it. */
static const char **by_key(const Table *view, const TableColumn *column, const TableColumn *key,
                           Dictionary *values) {
    const char **texts = arena_alloc(view->arena, view->row_count + 1, sizeof *texts);
    for (int32_t row = 0; row < view->row_count; row++) {
        const Cell *cell = &column->cells[row];
        const char *text = cell->text ? cell->shown : "", *phrase = key->cells[row].phrase;
        int32_t code = dictionary_code(values, phrase ? phrase : "the rest");
        /* Semicolons within a text would run into those of the sentence. */
        if (strchr(text, ';') || (texts[code] && strcmp(texts[code], text) != 0))
            return NULL;
        texts[code] = text;
    }
    return texts;
}

static int32_t count_equal(const char *const *texts, int32_t from, int32_t end, const char *text) {
    int32_t count = 0;
    for (int32_t code = from; code < end; code++)
        count += strcmp(texts[code], text) == 0;
    return count;
}

/* The commonest text goes last, as "otherwise", unless some rows have none. NULL if too long. */
static const char *sentence_of(Arena *arena, const TableColumn *column, const char *const *texts,
                               const Dictionary *values) {
    int32_t end = values->count;
    const char *usual = "";
    for (int32_t code = 1, most = 2; code < end && count_equal(texts, 1, end, "") == 0; code++)
        if (count_equal(texts, 1, end, texts[code]) > most) {
            usual = texts[code];
            most = count_equal(texts, 1, end, usual);
        }
    if (end - 1 - count_equal(texts, 1, end, usual) > NAMED_ROWS)
        return NULL;
    Text list = {0};
    for (int32_t code = 1; code < end; code++) {
        if (strcmp(texts[code], usual) == 0 || count_equal(texts, 1, code, texts[code]) > 0)
            continue;
        text_printf(&list, "%s%s for ", list.length > 0 ? "; " : "", texts[code]);
        for (int32_t other = code, i = 0; other < end; other++)
            if (strcmp(texts[other], texts[code]) == 0)
                text_printf(&list, "%s%s",
                            list_joint(i++, count_equal(texts, 1, end, texts[code]), " and "),
                            values->texts[other]);
    }
    if (*usual)
        text_printf(&list, "%s%s", list.length > 0 ? "; otherwise " : "", usual);
    return arena_printf(arena, "%s: %s.", capitalized(arena, column->label),
                        arena_take(arena, &list));
}

static bool note_by_key(Table *view, const Table *whole, const TableColumn *column) {
    enum { MOST_VALUES = 100 }; /* the counting is quadratic */
    for (int k = count_keys(whole) - 1; k >= 0; k--) {
        Dictionary values = dictionary_new(view->arena);
        const char **texts = by_key(whole, column, &whole->columns[k], &values);
        const char *sentence = texts && values.count <= MOST_VALUES
                                   ? sentence_of(view->arena, column, texts, &values)
                                   : NULL;
        if (sentence) {
            table_note(view, sentence);
            return true;
        }
    }
    return false;
}

/* What the asides say of a row; NULL if nothing. */
static const char *describe_row(const Table *view, int32_t row) {
    Text text = {0};
    for (const TableColumn *at = view->columns; at < view->columns + view->column_count; at++)
        if (is_aside(at) && at->cells[row].text)
            text_printf(&text, "%s%s: %s", text.length > 0 ? "; " : "",
                        text.length > 0 ? at->label : capitalized(view->arena, at->label),
                        at->cells[row].shown);
    return text.length > 0 ? arena_take(view->arena, &text) : NULL;
}

/* The letters follow the last key, which must be a text. Does nothing if they do not suffice. */
static void note_by_letters(Table *view) {
    int keys = count_keys(view), kept = 0;
    if (keys == 0 || !view->columns[keys - 1].left)
        return;
    Dictionary notes = dictionary_new(view->arena);
    Cell *cells = arena_grow(view->arena, view->columns[keys - 1].cells, view->row_count,
                             view->row_count, sizeof *cells);
    for (int32_t row = 0; row < view->row_count; row++) {
        int32_t code = dictionary_code(&notes, describe_row(view, row));
        if (code > LETTERS)
            return;
        if (code > 0)
            cells[row].shown =
                arena_printf(view->arena, "%s [%c]", cells[row].shown, 'a' + code - 1);
    }
    view->columns[keys - 1].cells = cells;
    Text all = {0};
    for (int32_t code = 1; code < notes.count; code++)
        text_printf(&all, "%s[%c]" TIED_SPACE "%s.", code > 1 ? " " : "", 'a' + code - 1,
                    notes.texts[code]);
    table_note(view, arena_take(view->arena, &all));
    for (int c = 0; c < view->column_count; c++)
        if (!is_aside(&view->columns[c]))
            view->columns[kept++] = view->columns[c];
    view->column_count = kept;
}

Table with_asides_as_notes(const Table *view) {
    /* So that no note is lost for lack of room: one for the letters, and one for the best. */
    enum { SPARE_NOTES = 2 };
    Table copy = *view;
    copy.columns = arena_alloc(view->arena, view->column_count, sizeof *copy.columns);
    copy.column_count = 0;
    for (const TableColumn *at = view->columns; at < view->columns + view->column_count; at++)
        if (!is_aside(at) || (!at->restates && (copy.note_count + SPARE_NOTES >= MAX_NOTES ||
                                                !note_by_key(&copy, view, at))))
            copy.columns[copy.column_count++] = *at;
    note_by_letters(&copy);
    return copy;
}
