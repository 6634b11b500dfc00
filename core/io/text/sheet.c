#include "core/io/text/sheet.h"

#include <string.h>

#include "core/util/names.h"

enum { SEARCHED_ROWS = 100, USED = 1, DISMISSED = 2 };

/* Rows */

static char *skip_padding(const char *text, char delimiter) {
    while ((*text != delimiter || delimiter == ' ') && space_length(text))
        text += space_length(text);
    return (char *)text;
}

/* The closing quote, from within the quotes; NULL if the text ends first. */
static char *closing_quote(const char *text) {
    char *quote = strchr(text, '"');
    while (quote && quote[1] == '"')
        quote = strchr(quote + 2, '"');
    return quote;
}

static char *cell_end(const char *text, char delimiter) {
    if (delimiter == ' ')
        while ((signed char)*text > ' ' || (*text && !space_length(text)))
            text++;
    else
        while (*text && *text != delimiter)
            text++;
    return (char *)text;
}

/* networkx writes the label (0, 1) into a list that spaces divide. */
static const char *skip_tuple(const char *cell, char delimiter) {
    const char *end = delimiter == ' ' && *cell == '(' ? strpbrk(cell + 1, "()") : NULL;
    return end && *end == ')' ? end : cell;
}

static void unquote(char *cell, const char *closing) {
    const char *from = cell + 1;
    while (from < closing) {
        *cell++ = *from;
        from += *from == '"' ? 2 : 1;
    }
    memmove(cell, closing + 1, strlen(closing + 1) + 1);
}

void row_split(Row *row, char *line, char delimiter) {
    row->count = row->width = 0;
    row->starts_quoted = *skip_padding(line, delimiter) == '"';
    for (bool more = true; more && row->width < MAX_CELLS; row->width++) {
        int column = row->width;
        if ((size_t)column == row->capacity &&
            !array_reserve(&row->cells, &row->capacity, (size_t)column + 1, sizeof line)) {
            row->failed = true;
            return;
        }
        char *cell = skip_padding(line, delimiter);
        char *closing = *cell == '"' ? closing_quote(cell + 1) : NULL;
        char *end = cell_end(closing ? closing : skip_tuple(cell, delimiter), delimiter);
        more = *(delimiter == ' ' ? skip_spaces(end) : end) != '\0';
        line = end + (delimiter == ' ' ? space_length(end) : more);
        *end = '\0';
        if (closing)
            unquote(cell, closing);
        row->cells[column] = delimiter == ' ' && !closing ? cell : trim(cell);
        if (*row->cells[column])
            row->count = column + 1;
    }
}

/* Whether the line ends within quotes, given whether it starts within them. */
static bool ends_in_quotes(const char *line, char delimiter, bool quoted) {
    for (;; quoted = false) {
        if (!quoted) {
            line = skip_padding(line, delimiter);
            quoted = *line == '"';
            line += quoted;
        }
        if (quoted && !(line = closing_quote(line)))
            return true;
        line = cell_end(line, delimiter);
        if (!*line)
            return false;
        line += delimiter != ' ';
    }
}

void row_free(Row *row) {
    free(row->cells);
    text_free(&row->line);
    *row = (Row){0};
}

/* Headings */

size_t heading_unit(const char *heading, char unit[KEY_SIZE]) {
    size_t length = *heading ? 1 + strcspn(heading + 1, "([") : 0, last = length;
    const char *note = skip_spaces(heading + length + (heading[length] != '\0'));
    note += starts_with(note, "in ") ? strlen("in ") : 0;
    snprintf(unit, KEY_SIZE, "%.*s", (int)strcspn(note, ")]"), note);
    while (!heading[length] && last > 0 && !strchr(" _-./", heading[last - 1]) &&
           !(heading[last - 1] >= 'a' && heading[last] >= 'A' &&
             heading[last] <= 'Z')) /* durationMs */
        last--;
    Decimal seconds;
    if (last < 2 || word_in(heading + last, "day week") ||
        !parse_time_unit(heading + last, &seconds))
        return length;
    snprintf(unit, KEY_SIZE, "%s", heading + last);
    bool linked =
        last > 4 && !is_letter(heading[last - 4]) && starts_with(heading + last - 3, "in");
    return linked ? last - 3 : last;
}

const char *heading_key(const char *heading, char key[KEY_SIZE]) {
    size_t length = 0;
    for (const char *end = heading + heading_unit(heading, key);
         (heading = skip_spaces(heading)) < end && length + 1 < KEY_SIZE; heading++)
        if (is_letter(*heading) || is_digit(*heading))
            key[length++] = lower_case(*heading);
    key[length] = '\0';
    return key;
}

static int find_free(const Row *header, const char *taken, const char *headings) {
    int best = -1, best_rank = 0;
    char key[KEY_SIZE];
    for (int i = 0; i < header->count; i++) {
        int rank = taken && taken[i] ? -1 : word_rank(heading_key(header->cells[i], key), headings);
        if (rank >= 0 && (best < 0 || rank < best_rank)) {
            best = i;
            best_rank = rank;
        }
    }
    return best;
}

int row_find(const Row *header, const char *headings) {
    return find_free(header, NULL, headings);
}

bool heading_in(const char *heading, const char *headings) {
    char key[KEY_SIZE];
    return word_in(heading_key(heading, key), headings);
}

bool heading_holds(const char *heading, const char *words) {
    char key[KEY_SIZE];
    heading_key(heading, key);
    for (size_t length; *words; words += length + (words[length] == ' ')) {
        length = strcspn(words, " ");
        for (const char *at = key; *at; at++)
            if (strncmp(at, words, length) == 0)
                return true;
    }
    return false;
}

static int find_named(const Row *header, const char *name) {
    for (int i = 0; i < header->count; i++)
        if (strcmp(header->cells[i], name) == 0)
            return i;
    int64_t number = 0;
    if (parse_count(name, &number))
        return number <= MAX_CELLS ? (int)number - 1 : -1;
    for (int i = 0; i < header->count; i++)
        if (names_match(header->cells[i], name))
            return i;
    char key[KEY_SIZE];
    return name[heading_unit(name, key)] ? -1 : row_find(header, heading_key(name, key));
}

int row_find_chosen(const Input *input, const Row *header, const char *option,
                    const char *headings) {
    const char *name = input_option(input, option);
    return name ? find_named(header, name) : row_find(header, headings);
}

/* The head */

bool head_next(Head *head, const char *comment_marks) {
    Row *row = &head->row;
    for (const char *end; (end = strchr(head->cursor, '\n'));) {
        text_clear(&row->line);
        text_append_bytes(&row->line, head->cursor, (size_t)(end - head->cursor));
        head->cursor = end + 1;
        head->line++;
        if (row->line.failed)
            break;
        row_split(row, row->line.data, head->delimiter);
        if (row->count > 0 &&
            (row->starts_quoted || !*row->cells[0] || !strchr(comment_marks, *row->cells[0])))
            return true;
    }
    row->count = row->width = 0;
    return false;
}

void head_free(Head *head) {
    row_free(&head->row);
}

/* The comma does not divide "(0, 1) a", "a b {'x': 1, 'y': 2}" or "a b 0,5", nor the tab "1 2\t5".
 */
static bool is_divided(const Row *row, char delimiter) {
    const char *first = row->cells[0], *space = strchr(first, ' '), *last = strrchr(first, ' ');
    if (row->width < 2 || delimiter == ' ' || row->starts_quoted)
        return row->width >= 2;
    if (strchr(first, '{') || strstr(first, " #") || (*first == '(' && !strchr(first, ')')))
        return false;
    bool decimal =
        delimiter == ',' && space != last && is_number(last + 1) && is_number(row->cells[1]);
    return !space || !(decimal || !first[strspn(first, "0123456789 ")]);
}

char choose_delimiter(const Input *input) {
    char best = ' ';
    int most = 0;
    for (const char *delimiter = DELIMITERS; *delimiter && most < SAMPLED_ROWS; delimiter++) {
        SCOPED(head_free) Head head = head_rows(input, *delimiter);
        int divided = 0;
        for (int i = 0; i < SAMPLED_ROWS && head_next(&head, ""); i++) {
            const char *first = head.row.cells[0];
            bool remark = starts_comment(first) && (*delimiter == ' ' || strchr(first, ' '));
            i -= remark;
            divided += !remark && is_divided(&head.row, *delimiter);
        }
        if (divided > most + (*delimiter == ' ' ? most : 0)) { /* labels and titles hold spaces */
            best = *delimiter;
            most = divided;
        }
    }
    return best;
}

/* Tables */

/* Which of the first cells start with a digit, and how many cells there are. */
static uint64_t digit_pattern(const Row *row) {
    uint64_t pattern = (uint64_t)row->count << 32;
    for (int i = 0; i < row->count && i < 32; i++)
        pattern |= (uint64_t)is_digit(*row->cells[i]) << i;
    return pattern;
}

/* Lines the headings up with the data: the "#" of "# id start end" heads no column, and R gives its
 * column of row names no heading. */
static void align_header(Row *header, const Row *data, char delimiter) {
    bool marked = delimiter == ' ' && strcmp(header->cells[0], "#") == 0;
    bool row_names = header->starts_quoted && data->starts_quoted &&
                     data->width == header->width + 1 &&
                     (is_number(data->cells[0]) || !is_number(row_cell(data, header->width)));
    if (marked == row_names || !array_reserve(&header->cells, &header->capacity,
                                              (size_t)header->width + 1, sizeof(char *)))
        return;
    memmove(header->cells + row_names, header->cells + marked,
            (size_t)(header->width - marked) * sizeof(char *));
    header->count += row_names - marked;
    header->width += row_names - marked;
    if (row_names)
        header->cells[0] = "";
}

/* Labels above a matrix are no header, and neither is a row between two rows of data. */
static bool is_header(const Input *input, Head *head, uint64_t above,
                      bool (*test)(const Candidate *), const void *context) {
    SCOPED(head_free) Head below = {.cursor = head->cursor, .delimiter = head->delimiter};
    const Row *data = &below.row;
    while (head_next(&below, "") && *data->cells[0] == '#' && !is_number(row_cell(data, 1)) &&
           below.line < SEARCHED_ROWS)
        continue;
    align_header(&head->row, data, head->delimiter);
    const char *first = row_cell(data, 0), *heading = row_cell(&head->row, 1);
    if (!*head->row.cells[0] && *first &&
        strcmp(heading + (*heading == 'V' && *first != 'V'), first) == 0 &&
        word_in(row_cell(data, 1), " 0 0.0 false"))
        return false;
    return !(above == digit_pattern(data) && __builtin_popcount((uint32_t)above) > 1) &&
           test(&(Candidate){input, &head->row, data, head->delimiter, head->line,
                             (int)(above >> 32), context});
}

void sheet_set_header(Sheet *sheet, Head *head) {
    row_free(&sheet->header);
    sheet->header = head->row;
    sheet->width = head->row.width;
    sheet->delimiter = head->delimiter;
    sheet->header_line = head->line;
    sheet->body = head->cursor;
    head->row = (Row){0};
}

bool sheet_find_header(Sheet *sheet, Input *input, bool (*test)(const Candidate *),
                       const void *context) {
    sheet->input = input;
    for (const char *delimiter = DELIMITERS; *delimiter; delimiter++) {
        SCOPED(head_free) Head head = head_rows(input, *delimiter);
        uint64_t above = 0;
        for (int rows = 0; rows < SEARCHED_ROWS && head_next(&head, "");) {
            if (sheet->header_line > 0 && head.line >= sheet->header_line)
                break;
            uint64_t pattern = digit_pattern(&head.row);
            bool comment = starts_comment(head.row.cells[0]);
            int words = head.row.count - __builtin_popcount((uint32_t)pattern);
            if (words > 1 && is_header(input, &head, above, test, context))
                sheet_set_header(sheet, &head);
            above = comment ? above : pattern;
            rows += !comment;
        }
    }
    return sheet->header_line > 0;
}

static bool has_headings(const Candidate *row) {
    const char *const *lists = row->context;
    return row_find(row->header, lists[0]) >= 0 && row_find(row->header, lists[1]) >= 0;
}

cb_status sheet_open(Sheet *sheet, Input *input, const char *first, const char *second) {
    if (sheet_find_header(sheet, input, has_headings, (const char *[]){first, second}))
        return CB_OK;
    return REJECT(input, "expected a header with the columns '%.*s' and '%.*s', found none",
                  (int)strcspn(first, " "), first, (int)strcspn(second, " "), second);
}

Head sheet_sample(const Sheet *sheet) {
    return (Head){.cursor = sheet->header_line ? sheet->body : text_string(&sheet->input->head),
                  .line = sheet->header_line,
                  .delimiter = sheet->delimiter};
}

/* A line break within quotes becomes a space. */
static cb_status join_lines(Input *input, char delimiter, Text *joined, char **line) {
    int64_t first = input->source.line;
    text_clear(joined);
    text_append(joined, *line);
    do {
        TRY(source_next_line(&input->source, line, input->error));
        if (!*line || joined->length > MAX_LINE_BYTES) {
            input->source.line = first;
            return REJECT(input, "expected a closing quote for the cell that opens here");
        }
        text_printf(joined, " %s", *line);
    } while (ends_in_quotes(*line, delimiter, true));
    *line = joined->data;
    return joined->failed ? out_of_memory(input->error) : CB_OK;
}

static bool repeats_header(const Sheet *sheet) {
    bool same = sheet->row.count == sheet->header.count;
    for (int i = 0; same && i < sheet->row.count; i++)
        same = *sheet->row.cells[i] == *sheet->header.cells[i] &&
               strcmp(sheet->row.cells[i], sheet->header.cells[i]) == 0;
    return same;
}

/* The dashes below the header of a Markdown table. */
static bool is_rule(const Sheet *sheet, const char *line) {
    return sheet->input->source.line == sheet->header_line + 1 && sheet->header_line > 0 &&
           !line[strspn(line, "-:|+ ")];
}

/* At the end of the file the row is empty. */
static cb_status read_row(Sheet *sheet) {
    Input *input = sheet->input;
    Row *row = &sheet->row;
    input->clues.semicolons = sheet->delimiter == ';';
    for (row->count = 0; row->count == 0;) {
        char *line = NULL;
        TRY(source_next_line(&input->source, &line, input->error));
        if (!line)
            return CB_OK;
        if (input->source.line <= sheet->header_line ||
            (*line == '`' && starts_with(line, "```")) ||
            (*line == '#' && (!line[1] || line[1] == ' ')) || is_rule(sheet, line))
            continue;
        if (sheet->delimiter != ' ' && *line != '#' && strchr(line, '"') &&
            ends_in_quotes(line, sheet->delimiter, false))
            TRY(join_lines(input, sheet->delimiter, &row->line, &line));
        row_split(row, line, sheet->delimiter);
        if (row->failed)
            return out_of_memory(input->error);
        if (row->count > 0 && repeats_header(sheet)) {
            sheet->repeated = true;
            row->count = 0;
        }
    }
    if (sheet->width > 0 && row->count > sheet->width && *row->cells[sheet->width] != '#' &&
        *row->cells[0] != '#')
        return REJECT(input, "expected at most %d cells as in the first row, found %d",
                      sheet->width, row->count);
    return CB_OK;
}

bool sheet_next(Sheet *sheet) {
    sheet->input->status = read_row(sheet);
    return sheet->input->status == CB_OK && sheet->row.count > 0;
}

void sheet_free(Sheet *sheet) {
    row_free(&sheet->header);
    row_free(&sheet->row);
}

/* Columns */

static cb_status take_named(Sheet *sheet, const char *name, char use, int *column) {
    *column = find_named(&sheet->header, name);
    Suggestion suggestion = {.wrong = name};
    for (int i = 0; *column < 0 && i < sheet->header.count; i++)
        suggestion_offer(&suggestion, sheet->header.cells[i]);
    if (*column < 0 || (sheet->width > 0 && *column >= sheet->width))
        return REJECT(sheet->input, "expected a column '%.60s', found %.300s%s", name,
                      *suggestion.choices ? suggestion.choices : "none",
                      suggestion_question(&suggestion));
    if (sheet->taken[*column] && (sheet->taken[*column] == DISMISSED) != (use == DISMISSED))
        return REJECT(sheet->input, "the column '%.60s' is both used and ignored", name);
    sheet->taken[*column] = use;
    return CB_OK;
}

cb_status sheet_dismiss(Sheet *sheet) {
    char name[4 * KEY_SIZE];
    int column = 0;
    for (const char *at = input_option(sheet->input, "ignore_columns"); at && *at;
         at += *at != '\0') {
        snprintf(name, sizeof name, "%.*s", (int)strcspn(at, ",|"), at);
        TRY(take_named(sheet, trim(name), DISMISSED, &column));
        at += strcspn(at, ",|");
    }
    return CB_OK;
}

cb_status sheet_choose(Sheet *sheet, const char *option, int *column) {
    const char *name = input_option(sheet->input, option);
    *column = name ? NO_COLUMN : -1;
    return name && !word_in(name, "none") ? take_named(sheet, name, USED, column) : CB_OK;
}

int sheet_take(Sheet *sheet, const char *headings) {
    int column = find_free(&sheet->header, sheet->taken, headings);
    if (column >= 0)
        sheet->taken[column] = USED;
    return column;
}

const char *column_name(const Sheet *sheet, int column, char buffer[CB_NUMBER_SIZE]) {
    const char *heading = row_cell(&sheet->header, column);
    snprintf(buffer, CB_NUMBER_SIZE, "%d", column + 1);
    bool plain = is_letter(*heading) && strlen(heading) < KEY_SIZE / 2 && is_ascii(heading) &&
                 !strstr(heading, "--") && !word_in(heading, "none") &&
                 find_named(&sheet->header, heading) == column;
    for (const char *at = heading; plain && *at; at++)
        plain = is_letter(*at) || is_digit(*at) || strchr(" _.-", *at);
    return plain ? heading : buffer;
}

void sheet_used(Sheet *sheet, const char *role, int column) {
    char number[CB_NUMBER_SIZE];
    snprintf(number, sizeof number, "column %d", column + 1);
    const char *heading = row_cell(&sheet->header, column);
    input_used(sheet->input, role, *heading ? heading : number);
    sheet->taken[column] = USED;
}

void sheet_report_unused(Sheet *sheet, const char *consequence) {
    SCOPED(text_free) Text names = {0};
    int count = 0;
    for (int i = 0; i < sheet->width; i++) {
        const char *heading = row_cell(&sheet->header, i);
        if (sheet->taken[i] == USED)
            continue;
        if (*heading)
            input_ignored(sheet->input, "column '%s'", heading);
        else
            input_ignored(sheet->input, "column %d", i + 1);
        if (*heading && !sheet->taken[i] && !heading_in(heading, "unnamed0"))
            text_printf(&names, "%s'%.60s'", count++ ? ", " : "", heading);
    }
    if (count > 0)
        input_warn(sheet->input, sheet->header_line, "ignored the column%s %.600s%s", plural(count),
                   text_string(&names), consequence);
}
