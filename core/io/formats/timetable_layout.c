#include "core/io/formats/timetable_layout.h"

#include <string.h>

#include "core/io/formats/intervals.h"

#define DAY_WORDS                                                                                  \
    "mon tue wed thu fri jan feb apr jun jul aug sep oct nov dec january february weekly"
#define OF_THE_RECORD                                                                              \
    "creat updat modif birth due book regist order enter submit expir release remind"

/* What most of the first cells of a column hold. */
typedef enum { BLANK, OTHER, NUMBERS, WEEKDAYS, DATES, TIMES, CHROMOSOMES, TRUTHS, KINDS } Content;

/* clang-format off */
/* The headings are spelt as for row_find, the best first. */
static const struct { const char *name, *option, *headings; } COLUMNS[ROLES] = {
    {"start", "start_column", "start lower begin starttime begintime starts started startsat startedat "
        "startat startdatetime chromstart txstart lowerbound arrival checkin startdate begindate startday"},
    {"end", "end_column", "end upper stop finish endtime stoptime finishtime ends ended finished endsat endedat "
        "endat finishedat enddatetime chromend txend upperbound departure checkout enddate finishdate endday"},
    {"duration", "duration_column", "duration length dur minutes hours"},
    {"weight", "weight_column", "weight weights"},
    {"label", "label_column", "id label name job jobid task taskid vertex interval event title subject"},
    {"group", "group_column", "chrom chr chromosome seqname seqnames seqid seq contig scaffold"},
    {"day", "day_column", "date day weekday dayofweek dow wday when datum wochentag jour fecha giorno"},
    {"end_day", "", "enddate finishdate endday"},
    {"weekday", "", "day weekday dayofweek dow days wochentag jour giorno tag dia dag"}};

/* What stops the reading while it is unused: a column with this content, one of these headings, or
 * one of these words in its heading. The flag of `role` may use it, or dismiss it with "none". */
static const struct {
    const char *cause;
    Content content;
    const char *headings, *words;
    Role role;
    bool needed; /* to dismiss it is no advice */
} BEARINGS[] = {
    {"stands for a weekday", BLANK, "mon tue wed thu fri sat sun mo tu we th fr",
        "monday tuesday wednesday thursday friday saturday sunday montag lundi lunes", DAY_NAME, true},
    {"holds weekdays", WEEKDAYS, "", "", DAY, true},
    {"names chromosomes", CHROMOSOMES, "chr chrname", "chrom contig scaffold seqname seqregion", GROUP, true},
    {"holds dates", DATES, "date day", "", DAY},
    {"holds times", TIMES, "", "", START},
    {"is part of a date", BLANK, "year month week wk weekno weeknumber semester term dt",
        "dayof dayno daynum dayid dayindex", GROUP},
    {"gives units", BLANK, "unit units timeunit durationunit", "", START},
    {"names time zones", BLANK, "tz tzid zone startzone endzone", "timezone utcoffset", START},
    {"says when an event takes place", BLANK, "", "recur rrule repeat allday", START, true},
    {"names edges", BLANK, "edge edges source target src dst from to u i id1 origin sender receiver caller callee",
        "conflict neighbo adjacen clash depend predecess", END}};
/* clang-format on */

EndpointKind kind_of(const char *text, DateTime *time) {
    if (parse_count(text, &(int64_t){0}) || (!strchr(text, ':') && is_number(text)))
        return NUMBER;
    if (!datetime_parse(text, time) || time->no_year)
        return NO_ENDPOINT;
    return time->has_zone ? ZONED_DATE : time->has_date ? DATE : CLOCK_TIME;
}

static const char *heading_of(const Layout *layout, Role role) {
    return row_cell(&layout->sheet.header, layout->columns[role]);
}

/* The header */

static int find_role(const Candidate *row, Role role) {
    return row_find_chosen(row->input, row->header, COLUMNS[role].option, COLUMNS[role].headings);
}

/* "start" and "end" may be words of a title, or vertices, so the row below counts too. "From" and
 * "To" more often head an edge list: they count only above times, or on request. */
static bool names_intervals(const Candidate *row) {
    const Row *header = row->header, *data = row->data;
    int start = find_role(row, START), end = find_role(row, END);
    end = end >= 0 ? end : start >= 0 ? find_role(row, DURATION) : row_find(header, "to until");
    if (start < 0 &&
        (row->context || datetime_parse(row_cell(data, row_find(header, "from")), &(DateTime){0})))
        start = row_find(header, "from");
    bool words = start >= 0 && end >= 0;
    for (int i = 0; words && i < header->count; i++)
        words = is_number(header->cells[i]) ? i != start : !is_endpoint(header->cells[i]);
    if (words && is_endpoint(row_cell(data, start)) && strpbrk(row_cell(data, end), "0123456789"))
        return row->delimiter != ' ' || header->count <= data->count;
    bool spaced = row->delimiter == ' ', above_cells = data->count > 1 || data->starts_quoted;
    return words && !starts_comment(header->cells[0]) &&
           (row->above ? !spaced && header->count > 2 && above_cells : !spaced || !data->count);
}

/* The comments of the formats with these extensions often name their columns, and an edge list may
 * have the edge "start,end". */
bool has_interval_header(Input *input) {
    SCOPED(sheet_free) Sheet sheet = {0};
    return !has_extension(input->source.name, "bed swf edges edgelist") &&
           sheet_find_header(&sheet, input, names_intervals, NULL) &&
           (sheet.header.count > 2 || !FORMAT_EDGE_LIST.has_signature(input));
}

static bool is_above_endpoints(const Candidate *row) {
    int count = 0;
    for (int i = 0; i < row->header->count; i++)
        count +=
            is_endpoint(row->header->cells[i]) ? -MAX_CELLS : is_endpoint(row_cell(row->data, i));
    return count >= 2 && row->header->count >= row->data->count &&
           !starts_comment(row->header->cells[0]);
}

/* Without a header, a row is a start and an end, unless the options number the columns. */
static cb_status find_header(Input *input, Sheet *sheet) {
    const char *option = input_option(input, "start_column");
    int64_t start = 1;
    bool numbered = (!option || parse_count(option, &start)) && !option_is(input, "header", "yes");
    for (const char *delimiter = DELIMITERS; *delimiter && numbered; delimiter++) {
        SCOPED(head_free) Head head = head_rows(input, *delimiter);
        if (head_next(&head, "#") &&
            is_endpoint(row_cell(&head.row, (int)(start % MAX_CELLS) - 1)) &&
            (option || input_option(input, "weight_column") ? head.row.count > 1
                                                            : head.row.count == 2)) {
            *sheet = (Sheet){input, *delimiter, .width = head.row.width};
            return CB_OK;
        }
    }
    if (!option_is(input, "header", "no") &&
        (sheet_find_header(sheet, input, names_intervals, input) ||
         sheet_find_header(sheet, input, is_above_endpoints, NULL))) {
        SCOPED(head_free) Head data = sheet_sample(sheet);
        if (*sheet->header.cells[0] == '#' && head_next(&data, "#") &&
            data.row.width > sheet->width)
            sheet->width = data.row.width; /* BED's comments name only the first fields */
        return CB_OK;
    }
    propose_intervals(input);
    const char *line = input_line(input);
    return EXPECTED(input, line ? line : "", "a header with the columns 'start' and 'end'");
}

/* The columns */

/* M and F are as often sexes as days. "9:00-10:00" counts as a time. */
static Content content_of(const char *cell) {
    DateTime time;
    const char *colon = is_digit(*cell) ? strchr(cell, ':') : NULL;
    if (!*cell || is_number(cell))
        return *cell ? NUMBERS : BLANK;
    if (datetime_parse(cell, &time))
        return time.has_date ? DATES : TIMES;
    if (strlen(cell) <= strlen("31/12") && is_digit(*cell) && !cell[strspn(cell, "0123456789/")])
        return DATES;
    char word[KEY_SIZE];
    snprintf(word, sizeof word, "%.*s", (int)strcspn(cell, " -"), cell);
    if (word_in(word, DAY_WORDS) ||
        heading_holds(cell, "monday tuesday wednesday thursday friday") ||
        (word_in(word, "day week") && cell[strlen(word)]) ||
        (strlen(word) == strlen("2025") && is_number(word) && starts_with(word, "20") &&
         cell[4] == '-' && strlen(cell) <= strlen("2025-W01")))
        return parse_weekdays(cell) ? WEEKDAYS : DATES;
    if ((*cell == '+' || *cell == '-') && datetime_parse(cell + 1, &time))
        return TIMES; /* the offset of a zone */
    if (colon && colon <= cell + 2 && is_digit(colon[1]) && is_digit(colon[2]))
        return TIMES;
    if (parse_weekdays(cell) && !word_in(cell, "m f"))
        return WEEKDAYS;
    if (word_in(cell, "am pm utc gmt cet cest est edt pst pdt") ||
        (strchr(cell, '/') && heading_holds(cell, "europe america asia")))
        return TIMES; /* their halves or zones */
    bool sequence = names_chromosome(cell) || starts_with(cell, "NC_0");
    return sequence ? CHROMOSOMES : word_in(cell, "true yes") ? TRUTHS : OTHER;
}

/* A truth counts however rare it is, since one all-day event matters. */
static bool sample_contents(const Sheet *sheet, Content *best) {
    enum { ENOUGH = 30 };
    int width = sheet->width, open = width;
    SCOPED(free_pointer) int(*votes)[KINDS] = array_alloc(width, sizeof *votes);
    SCOPED(head_free) Head head = sheet_sample(sheet);
    while (votes && open > 0 && head_next(&head, ""))
        for (int i = 0; i < width && i < head.row.count; i++) {
            const char *cell = head.row.cells[i];
            bool counts = votes[i][BLANK] > -ENOUGH || word_in(cell, "true yes");
            Content content = counts ? content_of(cell) : BLANK;
            if (content == BLANK)
                continue;
            open -= --votes[i][BLANK] == -ENOUGH && !word_in(cell, "false no");
            votes[i][content] += content == OTHER ? 1 : content == TRUTHS ? 3 * ENOUGH : 2;
            best[i] = votes[i][content] > votes[i][best[i]] ? content : best[i];
        }
    return votes != NULL;
}

/* As "exam date" and "Session day" do, but not "created" or "birth date", which date the record. */
static bool heads_days(const char *heading, Content content) {
    const char *last = heading + strlen(heading);
    while (last > heading && is_letter(last[-1]) && !(*last == 'D' && last[-1] >= 'a'))
        last--;
    if (content == BLANK || heading_holds(heading, OF_THE_RECORD))
        return false;
    if (content == DATES || content == WEEKDAYS)
        return heading_holds(heading, "date day datum jour fecha giorno wochentag when") ||
               heading_in(heading, "dow tag dia dag termin data dt on session");
    bool named = word_in(last, content == NUMBERS ? "date day" : "date day days");
    return heading_in(heading, COLUMNS[DAY].headings) ||
           (named && content <= NUMBERS && !heading_holds(heading, "allday"));
}

/* The day of times without a date. Dates say more than weekdays, which then have to agree. */
static void take_days(Layout *layout, const Content *contents) {
    Sheet *sheet = &layout->sheet;

    int *day = &layout->columns[DAY], last = row_find(&sheet->header, COLUMNS[END_DAY].headings);
    for (int i = 0; i < sheet->header.count && !input_option(layout->sheet.input, "day_column");
         i++)
        if (!sheet->taken[i] && i != last && heads_days(sheet->header.cells[i], contents[i]) &&
            (*day < 0 || contents[i] > contents[*day]))
            *day = i;
    if (*day < 0 || (last >= 0 && contents[last] != contents[*day]))
        return;
    sheet->taken[*day] = true;
    if (layout->columns[END] >= 0 && contents[*day] != WEEKDAYS)
        layout->columns[END_DAY] = sheet_take(sheet, COLUMNS[END_DAY].headings);
    int name = row_find(&sheet->header, COLUMNS[DAY_NAME].headings);
    if (last < 0 && name >= 0 && !sheet->taken[name] && contents[*day] == DATES &&
        contents[name] == WEEKDAYS)
        layout->columns[DAY_NAME] = name;
}

static cb_status take_by_heading(Layout *layout, Role role) {
    Sheet *sheet = &layout->sheet;
    int column = layout->columns[role] = sheet_take(sheet, COLUMNS[role].headings);
    char key[KEY_SIZE];
    int twin = column >= 0 && role <= WEIGHT
                   ? sheet_take(sheet, heading_key(heading_of(layout, role), key))
                   : -1;
    if (twin >= 0)
        return REJECT(layout->sheet.input,
                      "expected one column '%.60s', found two; --%s-column chooses one by its "
                      "number, %d or %d",
                      heading_of(layout, role), COLUMNS[role].name, column + 1, twin + 1);
    if (column < 0 && role <= END && sheet->header_line)
        layout->columns[role] = sheet_take(sheet, role == START ? "from" : "to until");
    else if (role <= END && !sheet->header_line)
        layout->columns[role] = role == START ? 0 : layout->columns[START] + 1;
    return CB_OK;
}

static cb_status take_columns(Layout *layout, const Content *contents) {
    Input *input = layout->sheet.input;
    Sheet *sheet = &layout->sheet;
    int *columns = layout->columns;
    TRY(sheet_dismiss(sheet));
    for (Role role = 0; role < ROLES; role++)
        TRY(sheet_choose(sheet, COLUMNS[role].option, &columns[role]));
    if (columns[END] >= 0 && columns[DURATION] >= 0)
        return REJECT(input, "expected end_column or duration_column, found both");
    for (Role role = 0; role < DAY; role++)
        if (columns[role] == -1 && !(role == END && columns[DURATION] >= 0) &&
            !(role == DURATION && columns[END] >= 0))
            TRY(take_by_heading(layout, role));
    if (columns[LABEL] >= 0 && contents[columns[LABEL]] == WEEKDAYS &&
        !input_option(input, "label_column")) {
        sheet->taken[columns[LABEL]] = false;
        columns[LABEL] = -1;
    }
    if (heading_in(heading_of(layout, START), "arrival") && columns[END] >= 0 &&
        columns[END] < columns[START] && !input_option(input, "start_column"))
        columns[START] = -1; /* a journey, and no stay */
    if (columns[START] < 0 || (columns[END] < 0 && columns[DURATION] < 0) ||
        columns[END] >= sheet->width) {
        propose_intervals(input);
        return REJECT(input, "expected a column '%s'", columns[START] < 0 ? "start" : "end");
    }
    SCOPED(head_free) Head head = sheet_sample(sheet);
    while (!layout->kind && head_next(&head, ""))
        layout->kind = kind_of(row_cell(&head.row, columns[START]), &(DateTime){0});
    if (layout->kind >= DATE && columns[DAY] >= 0)
        return REJECT(input, "day_column has no meaning here: the starts have dates of their own");
    if (layout->kind < DATE)
        take_days(layout, contents);
    for (Role role = 0; role < ROLES; role++)
        if (columns[role] >= 0)
            sheet_used(sheet, COLUMNS[role].name, columns[role]);
    return CB_OK;
}

/* As "person A" and "person B", or "gene1" and "gene2", do. */
static bool name_two_ends(const char *first, const char *second) {
    size_t stem = strlen(first) - 1;
    return *first && stem > 2 && strncmp(first, second, stem) == 0 &&
           (word_in(first + stem, "a") ? word_in(second + stem, "b")
                                       : first[stem] == '1' && word_in(second + stem, "2"));
}

/* The row of BEARINGS that an unused column falls under, or -1. Whoever names the format or the
 * starts has said that the rows are no edges. */
static int find_bearing(const Layout *layout, int column, Content content) {
    const Input *input = layout->sheet.input;
    const Row *header = &layout->sheet.header;
    const char *heading = row_cell(header, column), *next = row_cell(header, column + 1);

    if (content == BLANK || heading_in(heading, "duration length elapsed") ||
        (heading_holds(heading, "allday") && content != TRUTHS))
        return -1;
    for (int i = 0; i < (int)COUNT_OF(BEARINGS); i++) {
        Role role = BEARINGS[i].role;
        bool found = content == BEARINGS[i].content || heading_in(heading, BEARINGS[i].headings) ||
                     heading_holds(heading, BEARINGS[i].words);
        found |= role == DAY_NAME && parse_weekdays(heading) > 0 && parse_weekdays(next) > 0;
        found |= BEARINGS[i].content == DATES && heads_days(heading, content);
        if (role == END)
            found = (found || name_two_ends(heading, next)) && input->evidence != BY_FLAG &&
                    !input_option(input, "start_column");
        if (found)
            return option_is(input, COLUMNS[role].option, "none") ? -1 : i;
    }
    return -1;
}

static cb_status check_unused(Layout *layout, const Content *contents) {
    Input *input = layout->sheet.input;
    const Sheet *sheet = &layout->sheet;
    SCOPED(text_free) Text names = {0};
    char buffer[CB_NUMBER_SIZE];
    int worst = -1, column = 0;
    for (int i = 0; i < sheet->width; i++) {
        int bearing = sheet->taken[i] ? -1 : find_bearing(layout, i, contents[i]);
        if (bearing >= 0)
            text_printf(&names, ",%s", column_name(sheet, i, buffer));
        if (bearing >= 0 && (worst < 0 || bearing < worst)) {
            worst = bearing;
            column = i;
        }
    }
    if (worst < 0)
        return CB_OK;
    Role role = BEARINGS[worst].role;
    const char *name = column_name(sheet, column, buffer);
    const char *earlier = input_option(input, "ignore_columns");
    bool usable = (role == GROUP || (role == DAY && layout->kind < DATE)) &&
                  !input_option(input, COLUMNS[role].option);
    if (usable && (layout->columns[role] < 0 || BEARINGS[worst].needed))
        input_propose(input, "--%s-column %s", COLUMNS[role].name, name);
    if (role == END && FORMAT_EDGE_LIST.has_signature(input))
        input_propose(input, "--format edgelist");
    bool by_chance = role == DAY && !heads_days(row_cell(&sheet->header, column), WEEKDAYS);
    if (!BEARINGS[worst].needed || by_chance || (role == DAY && !usable))
        input_propose(input, "--ignore-columns %s%s", earlier ? earlier : "",
                      text_string(&names) + (!earlier && names.length));
    return REJECT(input, "the column '%.60s' %s, and nothing uses or dismisses it",
                  *row_cell(&sheet->header, column) ? sheet->header.cells[column] : name,
                  BEARINGS[worst].cause);
}

/* Leaves in `note` what the heading says besides a unit of time or an order of dates. */
static cb_status read_note(Layout *layout, Role role, char note[KEY_SIZE]) {
    heading_unit(heading_of(layout, role), note);
    if (role == DURATION && heading_in(heading_of(layout, role), "minutes hours"))
        heading_key(heading_of(layout, role), note);
    bool day_first = starts_with(note, "dd") || starts_with(note, "tt");
    bool ordered = day_first || (starts_with(note, "mm") && note[2] && note[2] != ':');
    if (ordered)
        layout->sheet.input->clues.order = day_first ? DAY_FIRST : MONTH_FIRST;
    if (role == END && starts_with(note, layout->closed ? "excl" : "incl"))
        return ASK(layout->sheet.input, "--closed", "the heading '%.60s' and --closed disagree",
                   heading_of(layout, role));
    if (role == DAY || ordered || starts_with(note, "incl") ||
        (role == END && starts_with(note, "excl")) || parse_time_unit(note, &layout->units[role]))
        *note = '\0';
    return CB_OK;
}

/* Any other note, such as "bp" or "UTC", has to be the same on the start and the end. */
static cb_status read_units(Layout *layout) {
    Input *input = layout->sheet.input;
    char first[KEY_SIZE], second[KEY_SIZE];
    Role last = layout->columns[END] >= 0 ? END : DURATION;
    Decimal *start = &layout->units[START], *end = &layout->units[last];
    TRY(read_note(layout, DAY, first));
    TRY(read_note(layout, START, first));
    TRY(read_note(layout, last, second));
    bool plain = layout->kind == NUMBER;
    if (strcmp(first, second) != 0 && (*second || plain || last == END))
        return REJECT(input, "the headings '%.60s' and '%.60s' have units that differ",
                      heading_of(layout, START), heading_of(layout, last));
    const char *option = input_option(input, "time_unit");
    bool of_start = plain && !start->digits, of_end = (plain || last == DURATION) && !end->digits;
    if (option && !of_start && !of_end)
        return REJECT(input, "time_unit has no meaning here: no column lacks a unit");
    if (option && of_start)
        parse_time_unit(option, start);
    if (option && of_end)
        parse_time_unit(option, end);
    if (plain && !start->digits != !end->digits) {
        heading_unit(heading_of(layout, of_start ? last : START), first);
        input_propose(input, "--time-unit %s | --time-unit s | --time-unit h", first);
        return REJECT(input, "only one of the start and the %s has a unit", COLUMNS[last].name);
    }
    if (plain && layout->columns[DAY] < 0 && !layout->overnight &&
        decimal_compare(*start, *end) == 0)
        *start = *end = (Decimal){0};
    layout->timed = !plain || start->digits;
    if (layout->overnight && (!layout->timed || layout->kind >= DATE || last == DURATION))
        return ASK(input, plain ? "--time-unit h" : "",
                   "overnight needs ends that are times of day");
    return CB_OK;
}

cb_status find_layout(Input *input, Layout *layout) {
    Sheet *sheet = &layout->sheet;
    layout->closed = cb_params_flag(&input->options, "closed");
    layout->overnight = cb_params_flag(&input->options, "overnight");
    TRY(find_header(input, sheet));
    input->source.line = sheet->header_line;
    SCOPED(free_pointer) Content *contents = array_alloc(sheet->width, sizeof *contents);
    if (!contents || !sample_contents(sheet, contents))
        return out_of_memory(input->error);
    TRY(take_columns(layout, contents));
    TRY(check_unused(layout, contents));
    TRY(read_units(layout));
    bool weighed = layout->columns[WEIGHT] != -1 || input_option(input, "weights_file");
    sheet_report_unused(sheet, weighed ? "" : "; without --weight-column every vertex weighs 1");
    if (layout->columns[END] >= 0)
        layout->columns[DURATION] = sheet_take(sheet, "duration length days workdays");
    return CB_OK;
}

/* Without a header: a start and an end alone, before a weight, or after a name or a chromosome. */
static void propose_bare_columns(Input *input, const Row *row, const Row *next, char delimiter) {
    const char *first = row_cell(row, 0);
    if (row->count == 2)
        input_propose(input, "--format intervals");
    else if (strcmp(first, row_cell(next, 0)) != 0)
        input_propose(input, "--label-column 1 --start-column 2 --end-column 3");
    if (delimiter == '\t' || (delimiter == ' ' && strlen(first) > strlen("edge")))
        input_propose(input, "--format bed");
    if (row->count == 3)
        input_propose(input, "--start-column 1 --end-column 2 --weight-column 3");
}

/* Below a header: each column of endpoints, with the next one. */
void propose_intervals(Input *input) {
    SCOPED(sheet_free) Sheet sheet = {0};
    if (input->checking || input_option(input, "header") || input_option(input, "source_column"))
        return;
    if (!sheet_find_header(&sheet, input, is_above_endpoints, NULL))
        sheet.delimiter = choose_delimiter(input);
    SCOPED(head_free) Head head = sheet_sample(&sheet);
    head_next(&head, "#");
    SCOPED(head_free) Head next = {.cursor = head.cursor, .delimiter = head.delimiter};
    head_next(&next, "#");
    const Row *row = &head.row;
    if (!sheet.header_line && !is_fragment(row_cell(row, 0)))
        propose_bare_columns(input, row, &next.row, sheet.delimiter);
    DateTime time;
    char names[2][CB_NUMBER_SIZE];
    for (int i = 0, start = -1; i < sheet.header.count && i < SAMPLED_ROWS; i++) {
        const char *heading = sheet.header.cells[i];
        EndpointKind kind = kind_of(row_cell(row, i), &time);
        if (!kind || !*heading || heading_in(heading, COLUMNS[LABEL].headings))
            continue;
        bool length = heading_holds(heading, "dur length elapsed run burst process");
        if (start >= 0 && (length || kind == kind_of(row->cells[start], &time)))
            input_propose(input, "--start-column %s --%s-column %s",
                          column_name(&sheet, start, names[0]), length ? "duration" : "end",
                          column_name(&sheet, i, names[1]));
        start = i;
    }
}
