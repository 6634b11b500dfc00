#include "results/tables/cited.h"

#include <math.h>
#include <string.h>

#include "core/util/names.h"
#include "core/util/params.h"
#include "results/analysis/math_text.h"
#include "results/analysis/select.h"
#include "results/tables/items.h"

/* Far more than a page has room for. */
enum { MAX_CITED_CELLS = 16 };

typedef struct {
    const char *cells[MAX_CITED_CELLS];
    int count;
} CitedRow;

typedef struct {
    CitedRow *rows; /* the first has the headings */
    int32_t count;
} Cited;

static cb_status parse_row(char *item, Cited *cited, cb_error *error) {
    CitedRow *row = &cited->rows[cited->count++];
    while (item && row->count < MAX_CITED_CELLS)
        row->cells[row->count++] = unquoted(next_piece(&item, '|'));
    if (item)
        return FAIL(error, CB_ERR_INPUT, "cited has room for %d columns", MAX_CITED_CELLS - 1);
    if (row->count != cited->rows[0].count)
        return FAIL(error, CB_ERR_INPUT,
                    "the cited row '%.200s' has %d cells, and the headings have %d; put double "
                    "quotes around a cell with a comma or a bar",
                    row->cells[0], row->count, cited->rows[0].count);
    for (const CitedRow *earlier = cited->rows + 1; earlier < row; earlier++)
        if (strcmp(earlier->cells[0], row->cells[0]) == 0)
            return FAIL(error, CB_ERR_INPUT, "'%.200s' is cited twice", row->cells[0]);
    return CB_OK;
}

static cb_status parse_cited(Arena *arena, const char *text, Cited *cited, cb_error *error) {
    int64_t room = 1;
    for (const char *at = text; *at; at++)
        room += *at == ',';
    *cited = (Cited){arena_alloc(arena, room, sizeof(CitedRow))};
    char *cursor = arena_copy(arena, text, strlen(text));
    cb_status status = CB_OK;
    for (char *item = NULL; status == CB_OK && (item = next_item(&cursor));)
        status = parse_row(item, cited, error);
    bool sound = cited->count > 1 && cited->rows[0].count > 1;
    for (int i = 0; sound && i < cited->rows[0].count; i++)
        sound = *cited->rows[0].cells[i];
    if (status == CB_OK && !sound)
        return FAIL(error, CB_ERR_INPUT,
                    "cited takes a field with headings, and then its values with their cells, as "
                    "in \"family | bound, tree | 1, interval | 1.796\"");
    return status == CB_OK ? validate_field(cited->rows[0].cells[0], error) : status;
}

static cb_status validate_cited(const char *text, cb_error *error) {
    Arena scratch = {0};
    Cited cited;
    cb_status status = parse_cited(&scratch, text, &cited, error);
    arena_free(&scratch);
    return status;
}

const cb_param PARAM_CITED =
    TEXT_PARAM("cited", NULL, "ROWS",
               "columns of constants, as in \"family | bound, tree | 1, interval | 1.796\"",
               .validate = validate_cited);

static bool is_cited_as(const Cell *key, const char *value) {
    return key->text && (strcmp(key->text, value) == 0 || key->number == number_in(value));
}

/* For each row of the table, its cited row or 0. Those with none are printed last. */
static int32_t *match_rows(Table *table, const Cited *cited, Cell *keys) {
    int32_t *matches = arena_alloc(table->arena, table->row_count, sizeof *matches);
    Text absent = {0};
    for (int32_t i = 1; i < cited->count; i++) {
        bool found = false;
        for (int32_t row = 0; row < table->row_count; row++)
            if (is_cited_as(&keys[row], cited->rows[i].cells[0])) {
                matches[row] = i;
                found = true;
            }
        if (!found)
            text_printf(&absent, "%s%s",
                        absent.length > 0 ? ", " : "Cited, but with no runs here: ",
                        cited->rows[i].cells[0]);
    }
    text_append(&absent, absent.length > 0 ? "." : "");
    table_note(table, arena_take(table->arena, &absent));
    for (int32_t row = 0; row < table->row_count; row++)
        keys[row].rank = matches[row] > 0 ? matches[row] : cited->count + keys[row].rank;
    return matches;
}

static void add_cited_column(Table *table, const Cited *cited, int index, const int32_t *matches,
                             int place) {
    Arena *arena = table->arena;
    const char *heading = math_marked(arena, cited->rows[0].cells[index]);
    TableColumn column = {math_plain(arena, heading), heading};
    Cell *cells = table_add(table, column);
    for (int32_t row = 0; row < table->row_count; row++) {
        const char *typed = matches[row] > 0 ? cited->rows[matches[row]].cells[index] : "";
        if (!*typed)
            continue;
        const char *shown = math_marked(arena, typed);
        cells[row] = (Cell){math_plain(arena, shown), number_in(typed), .shown = shown};
        column.left |= isnan(cells[row].number);
    }
    column.cells = cells;
    memmove(table->columns + place + 1, table->columns + place,
            (size_t)(table->column_count - 1 - place) * sizeof column);
    table->columns[place] = column;
}

cb_status add_cited(Table *table, const char *text, cb_error *error) {
    Cited cited;
    cb_status status = parse_cited(table->arena, text, &cited, error);
    if (status != CB_OK || table->row_count == 0)
        return status;
    const CitedRow *headings = &cited.rows[0];
    Cell *keys = NULL;
    int key_count = 0;
    for (; key_count < table->column_count && table->columns[key_count].key; key_count++)
        if (names_match(table->columns[key_count].name, headings->cells[0]))
            keys = table->columns[key_count].cells;
    if (!keys)
        return FAIL(error, CB_ERR_INPUT, "cited is by %.200s, so put that among the table's rows",
                    headings->cells[0]);
    const int32_t *matches = match_rows(table, &cited, keys);
    for (int i = 1; i < headings->count; i++)
        add_cited_column(table, &cited, i, matches, key_count + i - 1);
    return CB_OK;
}
