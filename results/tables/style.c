#include "results/tables/style.h"

#include <math.h>
#include <string.h>

#include "core/util/names.h"
#include "core/util/params.h"
#include "results/analysis/math_text.h"
#include "results/analysis/select.h"
#include "results/tables/items.h"
#include "results/tables/wrap.h"

/* Less has no room for a name beside a number, and more is beyond TeX's lengths. */
enum { LEAST_POINTS = 100, MOST_POINTS = 10000, LEAST_COLUMNS = 30, MOST_COLUMNS = 100000 };

static cb_status validate_width(const char *text, cb_error *error) {
    double points = length_in_points(text), columns = number_in(text);
    if ((points >= LEAST_POINTS && points <= MOST_POINTS) ||
        (columns >= LEAST_COLUMNS && columns <= MOST_COLUMNS))
        return CB_OK;
    return FAIL(error, CB_ERR_INPUT,
                "width must be column, page, a length from %dpt on such as 12cm or 7in, or for "
                "text a number of characters from %d on, not '%.200s'",
                LEAST_POINTS, LEAST_COLUMNS, text);
}

/* Cuts "NAME = TEXT" or "NAME: TEXT" after the name, and returns the text; NULL if there is none.
 */
static char *cut_heading(char *item) {
    char *end = strpbrk(item, "=:");
    if (!end)
        return NULL;
    char *text = end + 1 + strspn(end + 1, " ");
    while (end > item && end[-1] == ' ')
        end--;
    *end = '\0';
    return unquoted(text);
}

static cb_status validate_headings(const char *text, cb_error *error) {
    Arena scratch = {0};
    char *cursor = arena_copy(&scratch, text, strlen(text));
    cb_status status = CB_OK;
    for (char *item = NULL; status == CB_OK && (item = next_item(&cursor));)
        if (!cut_heading(item))
            status =
                FAIL(error, CB_ERR_INPUT,
                     "expected a column and its heading, as in mean = Average, not '%.200s'", item);
    arena_free(&scratch);
    return status;
}

const cb_param PARAM_BOLD = FLAG_PARAM("bold", NULL, "mark the best value among the algorithms");

const cb_param PARAM_SORT =
    TEXT_PARAM("sort", NULL, "COLUMNS", "order the rows by these, as in \"family, -mean\"");

const cb_param PARAM_DROP = TEXT_PARAM(
    "drop", NULL, "COLUMNS", "leave these out; the notes still count bounds and failures");

const cb_param PARAM_HEADINGS =
    TEXT_PARAM("headings", NULL, "LIST", "rename columns, as in \"mean = Average, time = CPU\"",
               .validate = validate_headings);

const cb_param PARAM_RULES = CHOICE_PARAM("rules", "space", WORDS("space", "on", "off"),
                                          "what stands between groups of rows");

const cb_param PARAM_TIME_UNIT =
    CHOICE_PARAM("time_unit", "auto", WORDS("auto", "s", "ms", "us"), "the unit of times");

const cb_param PARAM_TABLE_WIDTH =
    TEXT_PARAM("width", NULL, "LENGTH",
               "for LaTeX: column (the default), page, or as in 12cm; for text: so many characters",
               .validate = validate_width);

static bool answers_to(const TableColumn *column, const char *word) {
    return names_match(column->name, word) || (column->word && names_match(column->word, word));
}

/* The first column that the word names, for people if there is one. -1 for a word that names what
 * tables have only at times. */
static cb_status find_column(const Table *table, const char *key, const char *word, int *found,
                             cb_error *error) {
    static const FieldList occasional = {{"reference", "solved", "failed", "instances"}, 4};
    *found = -1;
    for (int c = table->column_count - 1; c >= 0; c--)
        if (answers_to(&table->columns[c], word) &&
            (*found < 0 || table->columns[c].audience != FOR_PROGRAMS))
            *found = c;
    if (*found >= 0 || table->row_count == 0 || fields_contain(&occasional, word))
        return CB_OK;
    FieldList words = {0};
    Text list = {0};
    for (const TableColumn *at = table->columns; at < table->columns + table->column_count; at++)
        if (at->audience != FOR_PROGRAMS)
            fields_add(&words, at->word ? at->word : at->name);
    for (int i = 0; i < words.count; i++)
        text_printf(&list, "%s%s", i > 0 ? ", " : "", words.names[i]);
    return FAIL(error, CB_ERR_INPUT, "%s: the table has no column '%.200s'; its columns are %s",
                key, word, arena_take(table->arena, &list));
}

static cb_status add_sort_key(Table *table, char *item, cb_error *error) {
    TableStyle *style = &table->style;
    SortKey key = {.descending = *item == '-'};
    cb_status status = find_column(table, "sort", item + key.descending, &key.column, error);
    if (key.column >= 0 && style->sort_count < MAX_FIELDS)
        style->sort[style->sort_count++] = key;
    return status;
}

static cb_status drop_column(Table *table, char *item, cb_error *error) {
    int first = -1;
    for (int c = 0; c < table->column_count; c++)
        table->columns[c].dropped |= answers_to(&table->columns[c], item);
    return find_column(table, "drop", item, &first, error);
}

static cb_status rename_column(Table *table, char *item, cb_error *error) {
    const char *heading = math_marked(table->arena, cut_heading(item));
    int first = -1;
    for (TableColumn *at = table->columns; at < table->columns + table->column_count; at++)
        if (answers_to(at, item)) {
            at->label = heading;
            at->brief = NULL;
        }
    return find_column(table, "headings", item, &first, error);
}

static bool shows_any_column(const Table *table) {
    for (int c = 0; c < table->column_count; c++)
        if (table->columns[c].audience != FOR_PROGRAMS && !table->columns[c].dropped &&
            !table->columns[c].key)
            return true;
    return false;
}

cb_status apply_style(Table *table, const cb_params *params, cb_error *error) {
    static const struct {
        const char *key;
        cb_status (*apply)(Table *table, char *item, cb_error *error);
    } lists[] = {{"sort", add_sort_key}, {"drop", drop_column}, {"headings", rename_column}};
    const char *width = cb_params_text(params, "width");
    bool characters = width && !isnan(number_in(width));
    table->style = (TableStyle){.width = width && !characters ? length_in_points(width) : 0,
                                .columns = characters ? (int)number_in(width) : 0,
                                .bold = cb_params_flag(params, "bold"),
                                .rules = (Rules)cb_params_int(params, "rules"),
                                .unit = (TimeUnit)cb_params_int(params, "time_unit")};
    cb_status status = CB_OK;
    for (size_t i = 0; i < COUNT_OF(lists); i++) {
        const char *list = cb_params_text(params, lists[i].key);
        char *cursor = arena_printf(table->arena, "%s", list ? list : "");
        for (char *item = NULL; status == CB_OK && (item = next_item(&cursor));)
            status = lists[i].apply(table, item, error);
    }
    if (status == CB_OK && cb_params_has(params, "drop") && table->row_count > 0 &&
        !shows_any_column(table))
        return FAIL(error, CB_ERR_INPUT, "drop leaves the table with no values");
    return status;
}
