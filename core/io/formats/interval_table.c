/* Tables of intervals. Every column that could change the graph is used or dismissed, and every
 * unit is obeyed, or else the file is refused. */
#include <string.h>

#include "core/io/formats/formats.h"
#include "core/io/formats/intervals.h"

typedef enum { START, END, DURATION, WEIGHT, LABEL, GROUP, DAY, END_DAY, DAY_NAME, ROLES } Role;

/* What most of the first cells of a column hold. */
typedef enum {
    BLANK,
    OTHER,
    NUMBERS,
    WEEKDAYS,
    DATES,
    TIMES,
    CHROMOSOMES,
    ZONES,
    TRUTHS,
    CONTENTS
} Content;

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
    {"day", "day_column", "date day weekday dayofweek dow datum wochentag jour fecha giorno"},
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
    {"names chromosomes", CHROMOSOMES, "chr chrname", "chrom contig scaffold seqname", GROUP, true},
    {"holds dates", DATES, "date day", "", DAY},
    {"holds times", TIMES, "", "", START},
    {"is part of a date", BLANK, "year month week weekno weeknumber semester term", "", GROUP},
    {"names time zones", ZONES, "tz tzid", "zone utcoffset", START},
    {"says when an event takes place", BLANK, "", "recur rrule repeat allday", START, true},
    {"names edges", BLANK, "edge edges source target src dst from to u origin sender receiver caller callee",
        "conflict neighbo adjacen clash", END}};
/* clang-format on */

typedef enum { NO_ENDPOINT, NUMBER, CLOCK_TIME, DATE, ZONED_DATE } EndpointKind;

typedef struct {
    Input *input;
    Sheet sheet;
    Content *contents;
    int columns[ROLES];    /* negative for none */
    Decimal units[WEIGHT]; /* of START, END and DURATION in seconds; 0 if they stay as they are */
    EndpointKind kind;     /* of the first start; all must agree */
    bool timed;            /* the ends come out in seconds */
    bool closed, overnight;
    bool meridiem; /* some time says am or pm */
    LineCount either_half, empty, inclusive, exclusive;
    Text kept; /* each row's line number and cells, until the whole file has given its clues */
    Days days;
    Text key;
    Intervals intervals;
} Timetable;

static EndpointKind kind_of(const char *text, DateTime *time) {
    if (parse_count(text, &(int64_t){0}) || (!strchr(text, ':') && is_number(text)))
        return NUMBER;
    if (!datetime_parse(text, time) || time->no_year)
        return NO_ENDPOINT;
    return time->has_zone ? ZONED_DATE : time->has_date ? DATE : CLOCK_TIME;
}

static const char *heading_of(const Timetable *table, Role role) {
    return row_cell(&table->sheet.header, table->columns[role]);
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
    return words && !starts_comment(header->cells[0]) &&
           (row->titled ? row->delimiter != ' ' && header->count > 2 &&
                              (data->count > 1 || data->starts_quoted)
                        : row->delimiter != ' ' || data->count == 0);
}

/* The comments of the formats with these extensions often name their columns. */
static bool has_interval_header(Input *input) {
    SCOPED(sheet_free) Sheet sheet = {0};
    return !has_extension(input->source.name, "bed swf edges edgelist") &&
           sheet_find_header(&sheet, input, names_intervals, NULL);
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
    if (colon && colon <= cell + 2 && is_digit(colon[1]) && is_digit(colon[2]))
        return TIMES;
    if (parse_weekdays(cell) && !word_in(cell, "m f"))
        return WEEKDAYS;
    if (word_in(cell, "utc gmt cet cest est edt pst pdt") || starts_with(cell, "UTC+") ||
        starts_with(cell, "Europe/") || starts_with(cell, "America/") || starts_with(cell, "Asia/"))
        return ZONES;
    return names_chromosome(cell) ? CHROMOSOMES : word_in(cell, "true yes") ? TRUTHS : OTHER;
}

/* A truth counts however rare it is, since one all-day event matters. */
static cb_status sample_contents(Timetable *table) {
    enum { ENOUGH = 30 };
    int width = table->sheet.width, open = width;
    SCOPED(free_pointer) int(*votes)[CONTENTS] = array_alloc(width, sizeof *votes);
    SCOPED(head_free) Head head = sheet_sample(&table->sheet);
    Content *best = table->contents = array_alloc(width, sizeof *best);
    while (votes && best && open > 0 && head_next(&head, ""))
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
    return votes && best ? CB_OK : out_of_memory(table->input->error);
}

/* As "exam date" and "Session day" do, but not "created" or "birth date", which date the record. */
static bool heads_days(const char *heading, Content content) {
    const char *last = heading + strlen(heading);
    while (last > heading && is_letter(last[-1]))
        last--;
    if (content == BLANK ||
        heading_holds(
            heading,
            "creat updat modif birth due book regist order enter submit expir release remind"))
        return false;
    if (content == DATES || content == WEEKDAYS)
        return heading_holds(heading, "date day datum jour fecha giorno wochentag when") ||
               heading_in(heading, "dow tag dia dag termin data dt on session");
    return heading_in(heading, COLUMNS[DAY].headings) ||
           (content == NUMBERS && word_in(last, "date day"));
}

/* The day of times without a date. Dates say more than weekdays, which then have to agree. */
static void take_days(Timetable *table) {
    Sheet *sheet = &table->sheet;
    const Content *contents = table->contents;
    int *day = &table->columns[DAY], last = row_find(&sheet->header, COLUMNS[END_DAY].headings);
    for (int i = 0; i < sheet->header.count && !input_option(table->input, "day_column"); i++)
        if (!sheet->taken[i] && i != last && heads_days(sheet->header.cells[i], contents[i]) &&
            (*day < 0 || contents[i] > contents[*day]))
            *day = i;
    if (*day < 0 || (last >= 0 && contents[last] != contents[*day]))
        return;
    sheet->taken[*day] = true;
    if (table->columns[END] >= 0 && contents[*day] != WEEKDAYS)
        table->columns[END_DAY] = sheet_take(sheet, COLUMNS[END_DAY].headings);
    int name = row_find(&sheet->header, COLUMNS[DAY_NAME].headings);
    if (last < 0 && name >= 0 && !sheet->taken[name] && contents[*day] == DATES &&
        contents[name] == WEEKDAYS)
        table->columns[DAY_NAME] = name;
}

static cb_status take_by_heading(Timetable *table, Role role) {
    Sheet *sheet = &table->sheet;
    int column = table->columns[role] = sheet_take(sheet, COLUMNS[role].headings);
    char key[KEY_SIZE];
    int twin = column >= 0 && role <= WEIGHT
                   ? sheet_take(sheet, heading_key(heading_of(table, role), key))
                   : -1;
    if (twin >= 0)
        return REJECT(table->input,
                      "expected one column '%.60s', found two; --%s-column chooses one by its "
                      "number, %d or %d",
                      heading_of(table, role), COLUMNS[role].name, column + 1, twin + 1);
    if (column < 0 && role <= END && sheet->header_line)
        table->columns[role] = sheet_take(sheet, role == START ? "from" : "to until");
    else if (role <= END && !sheet->header_line)
        table->columns[role] = role == START ? 0 : table->columns[START] + 1;
    return CB_OK;
}

static cb_status take_columns(Timetable *table) {
    Input *input = table->input;
    Sheet *sheet = &table->sheet;
    int *columns = table->columns;
    TRY(sheet_dismiss(sheet));
    for (Role role = 0; role < ROLES; role++)
        TRY(sheet_choose(sheet, COLUMNS[role].option, &columns[role]));
    if (columns[END] >= 0 && columns[DURATION] >= 0)
        return REJECT(input, "expected end_column or duration_column, found both");
    for (Role role = 0; role < DAY; role++)
        if (columns[role] == -1 && !(role == END && columns[DURATION] >= 0) &&
            !(role == DURATION && columns[END] >= 0))
            TRY(take_by_heading(table, role));
    if (columns[START] < 0 || (columns[END] < 0 && columns[DURATION] < 0) ||
        columns[END] >= sheet->width) {
        propose_intervals(input);
        return REJECT(input, "expected a column '%s'", columns[START] < 0 ? "start" : "end");
    }
    SCOPED(head_free) Head head = sheet_sample(sheet);
    while (!table->kind && head_next(&head, ""))
        table->kind = kind_of(row_cell(&head.row, columns[START]), &(DateTime){0});
    if (table->kind >= DATE && columns[DAY] >= 0)
        return REJECT(input, "day_column has no meaning here: the starts have dates of their own");
    if (table->kind < DATE)
        take_days(table);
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
static int find_bearing(const Timetable *table, int column) {
    const Input *input = table->input;
    const char *heading = row_cell(&table->sheet.header, column),
               *next = row_cell(&table->sheet.header, column + 1);
    Content content = table->contents[column];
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

static cb_status check_unused(Timetable *table) {
    Input *input = table->input;
    const Sheet *sheet = &table->sheet;
    SCOPED(text_free) Text names = {0};
    char buffer[CB_NUMBER_SIZE];
    int worst = -1, column = 0;
    for (int i = 0; i < sheet->width; i++) {
        int bearing = sheet->taken[i] ? -1 : find_bearing(table, i);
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
    const char *name = column_name(sheet, column, buffer),
               *earlier = input_option(input, "ignore_columns");
    bool usable = (role == GROUP || (role == DAY && table->kind < DATE)) &&
                  !input_option(input, COLUMNS[role].option);
    if (usable && (table->columns[role] < 0 || BEARINGS[worst].needed))
        input_propose(input, "--%s-column %s", COLUMNS[role].name, name);
    if (role == END && FORMAT_EDGE_LIST.has_signature(input))
        input_propose(input, "--format edgelist");
    if (!BEARINGS[worst].needed || (role == DAY && !usable))
        input_propose(input, "--ignore-columns %s%s", earlier ? earlier : "",
                      text_string(&names) + (!earlier && names.length));
    return REJECT(input, "the column '%.60s' %s, and nothing uses or dismisses it",
                  *row_cell(&sheet->header, column) ? sheet->header.cells[column] : name,
                  BEARINGS[worst].cause);
}

/* Leaves in `note` what the heading says besides a unit of time or an order of dates. */
static cb_status read_note(Timetable *table, Role role, char note[KEY_SIZE]) {
    heading_unit(heading_of(table, role), note);
    if (role == DURATION && heading_in(heading_of(table, role), "minutes hours"))
        heading_key(heading_of(table, role), note);
    bool day_first = starts_with(note, "dd") || starts_with(note, "tt");
    bool ordered = day_first || (starts_with(note, "mm") && note[2] && note[2] != ':');
    if (ordered)
        table->input->clues.order = day_first ? DAY_FIRST : MONTH_FIRST;
    if (role == END && starts_with(note, table->closed ? "excl" : "incl"))
        return ASK(table->input, "--closed", "the heading '%.60s' and --closed disagree",
                   heading_of(table, role));
    if (role == DAY || ordered || starts_with(note, "incl") ||
        (role == END && starts_with(note, "excl")) || parse_time_unit(note, &table->units[role]))
        *note = '\0';
    return CB_OK;
}

/* Any other note, such as "bp" or "UTC", has to be the same on the start and the end. */
static cb_status read_units(Timetable *table) {
    Input *input = table->input;
    char first[KEY_SIZE], second[KEY_SIZE];
    Role last = table->columns[END] >= 0 ? END : DURATION;
    Decimal *start = &table->units[START], *end = &table->units[last];
    TRY(read_note(table, DAY, first));
    TRY(read_note(table, START, first));
    TRY(read_note(table, last, second));
    bool plain = table->kind == NUMBER;
    if (strcmp(first, second) != 0 && (*second || plain || last == END))
        return REJECT(input, "the headings '%.60s' and '%.60s' have units that differ",
                      heading_of(table, START), heading_of(table, last));
    const char *option = input_option(input, "time_unit");
    bool of_start = plain && !start->digits, of_end = (plain || last == DURATION) && !end->digits;
    if (option && !of_start && !of_end)
        return REJECT(input, "time_unit has no meaning here: no column lacks a unit");
    if (option && of_start)
        parse_time_unit(option, start);
    if (option && of_end)
        parse_time_unit(option, end);
    if (plain && !start->digits != !end->digits) {
        heading_unit(heading_of(table, of_start ? last : START), first);
        input_propose(input, "--time-unit %s", first);
        return REJECT(input, "only one of the start and the %s has a unit", COLUMNS[last].name);
    }
    if (plain && table->columns[DAY] < 0 && !table->overnight && decimal_compare(*start, *end) == 0)
        *start = *end = (Decimal){0};
    table->timed = !plain || start->digits;
    if (table->overnight && (!table->timed || table->kind >= DATE || last == DURATION))
        return ASK(input, plain ? "--time-unit h" : "",
                   "overnight needs ends that are times of day");
    return CB_OK;
}

/* The rows */

static cb_status read_number(Input *input, const char *text, const char *what, Decimal unit,
                             Decimal *value) {
    TRY(input_number(input, text, what, value));
    if (unit.digits != 0 && !decimal_multiply(*value, unit, value))
        return EXPECTED(input, text, "%s of fewer digits", what);
    return CB_OK;
}

/* Under "mm:ss", 18:25 is so many minutes and seconds. */
static cb_status read_time(Input *input, const char *text, const DateTime *time, Decimal unit,
                           Decimal *value) {
    TRY(input_time(input, text, time, value));
    if (time->has_date || time->clock_fields == 3 || !unit.digits || unit.digits == HOUR)
        return CB_OK;
    value->digits /= MINUTE;
    return unit.digits == MINUTE && !time->meridiem
               ? CB_OK
               : EXPECTED(input, text, "a number in the unit of its column");
}

static cb_status read_endpoint(Timetable *table, Role role, const char *text, Decimal *value) {
    static const char *const kinds[] = {"a finite number, a clock time or a date",
                                        "a finite number", "a clock time",
                                        "a date without a time zone", "a date with a time zone"};
    const char *what = role == START ? "a start" : "an end";
    DateTime time;
    EndpointKind kind = kind_of(text, &time);
    if (kind == NO_ENDPOINT || kind != table->kind)
        return EXPECTED(table->input, text, "%s (%s%s)", what, kinds[table->kind],
                        table->kind ? ", like the first" : "");
    if (kind == NUMBER)
        return read_number(table->input, text, what, table->units[role], value);
    table->meridiem |= time.meridiem;
    if (time.either_half)
        input_tally(table->input, &table->either_half);
    return read_time(table->input, text, &time, table->units[role], value);
}

/* "90" in the column's unit, "90 min" or "1:30". Beside 9:00:00, the last is as likely seconds. */
static cb_status read_duration(Timetable *table, const char *text, const char *start,
                               Decimal *length) {
    char number[KEY_SIZE];
    DateTime time;
    Decimal unit = table->units[DURATION];
    int digits = (int)strspn(text, "0123456789.,");
    if (table->timed && digits < KEY_SIZE && parse_time_unit(skip_spaces(text + digits), &unit)) {
        snprintf(number, sizeof number, "%.*s", digits, text);
        text = number;
    }
    if (table->kind == NUMBER && *start == '0' && strspn(start, "0123456789") == strlen("0930"))
        return EXPECTED(table->input, start, "a plain number, or a clock time with a colon");
    bool clock = table->timed && kind_of(text, &time) == CLOCK_TIME && !time.meridiem;
    if (table->timed && !unit.digits &&
        (clock ? time.clock_fields == 2 && strchr(start, ':') != strrchr(start, ':')
               : is_number(text)))
        return ASK(table->input,
                   strchr(start, ':') ? "--time-unit s | --time-unit min | --time-unit h"
                                      : "--time-unit d",
                   "the duration '%.60s' needs a unit, in its heading or from --time-unit", text);
    TRY(clock ? read_time(table->input, text, &time, unit, length)
              : read_number(table->input, text, "a duration", unit, length));
    return length->digits < 0 ? EXPECTED(table->input, text, "a non-negative duration") : CB_OK;
}

static cb_status lengthen(Input *input, Decimal *end, Decimal length) {
    return decimal_add(*end, length, end)
               ? CB_OK
               : REJECT(input, "expected an end of at most %d digits", DECIMAL_DIGITS);
}

/* An end at 00:00 is the midnight that follows. Any other before its start needs --overnight. */
static cb_status pass_midnight(Timetable *table, IntervalRow *row) {
    if (decimal_compare(row->end, row->start) >= 0)
        return CB_OK;
    if (table->overnight || (table->kind == CLOCK_TIME && row->end.digits == 0))
        return lengthen(table->input, &row->end, (Decimal){SECONDS_PER_DAY, 0});
    Decimal afternoon = {table->timed ? 13 * HOUR : 13, 0};
    if ((table->kind == CLOCK_TIME || table->columns[DAY] >= 0) &&
        decimal_compare(row->start, afternoon) >= 0)
        input_propose(table->input, "--overnight"); /* 11:00 to 1:00 is a twelve-hour clock */
    return CB_OK;
}

static cb_status read_days(Timetable *table, const char *const *cells, IntervalRow *row) {
    enum { THURSDAY = 3 }; /* 1 January 1970 */
    Input *input = table->input;
    int32_t day = 0, last = 0;
    TRY(days_read(input, &table->days, cells[DAY], &day));
    ints_push(&table->days.of_row, day);
    if (*cells[DAY_NAME] && !table->days.unordered &&
        parse_weekdays(cells[DAY_NAME]) != 1 << (day % WEEK + WEEK + THURSDAY) % WEEK)
        return EXPECTED(input, cells[DAY_NAME], "the weekday of %.60s", cells[DAY]);
    if (!*cells[END_DAY])
        return pass_midnight(table, row);
    TRY(days_read(input, &table->days, cells[END_DAY], &last));
    if (last == day)
        return CB_OK;
    TRY(days_need_order(input, &table->days));
    if (!table->timed)
        return ASK(input, "--time-unit h", "the end is on another day, so the numbers need a unit");
    return lengthen(input, &row->end, (Decimal){((int64_t)last - day) * SECONDS_PER_DAY, 0});
}

/* A duration beside the end tells whether the last day or step is included. */
static void compare_duration(Timetable *table, const char *text, const IntervalRow *row) {
    int64_t count =
        is_digit(*text) && !strpbrk(text, ".,:") ? strtoll(text, NULL, 10) % INT32_MAX : -1;
    for (int less = 0; less < 2 && count >= 0; less++) {
        Decimal end = {(count - less) * (table->timed ? SECONDS_PER_DAY : 1), 0};
        if (decimal_add(row->start, end, &end) && decimal_compare(end, row->end) == 0)
            input_tally(table->input, less ? &table->inclusive : &table->exclusive);
    }
}

static cb_status add_interval(Timetable *table, const char *const *cells) {
    Input *input = table->input;
    const int *columns = table->columns;
    char buffer[CB_NUMBER_SIZE];
    IntervalRow row = {.start_text = cells[START],
                       .end_text = cells[END],
                       .name = cells[LABEL],
                       .weight = columns[WEIGHT] >= 0 ? cells[WEIGHT] : NULL};
    TRY(read_endpoint(table, START, cells[START], &row.start));
    if (columns[END] >= 0) {
        TRY(read_endpoint(table, END, cells[END], &row.end));
        compare_duration(table, cells[DURATION], &row);
    } else {
        TRY(read_duration(table, cells[DURATION], cells[START], &row.end));
        TRY(lengthen(input, &row.end, row.start));
    }
    TRY(columns[DAY] >= 0 ? read_days(table, cells, &row) : pass_midnight(table, &row));
    if (decimal_compare(row.start, row.end) == 0)
        input_tally(input, &table->empty);
    if (columns[GROUP] >= 0 && !*cells[GROUP])
        return EXPECTED(input, "", "a chromosome or group on every row");
    if (columns[GROUP] >= 0)
        row.track = normalize(whole_spelling(cells[GROUP], buffer), CASELESS, &table->key);
    return intervals_add(input, &table->intervals, &row);
}

/* A row of totals has no start; one that has could be either, until a flag names the labels. */
static cb_status keep_rows(Timetable *table) {
    Input *input = table->input;
    const Row *row = &table->sheet.row;
    input->source.line = 0;
    for (int32_t count = 0; sheet_next(&table->sheet);) {
        bool total = is_letter(*row->cells[0]) && is_total(row);
        if ((total || *row->cells[0] == '#') && !is_endpoint(row_cell(row, table->columns[START])))
            continue;
        if (total && !input_option(input, "label_column"))
            return REJECT(input, "expected an interval, found a row of totals; remove it");
        if (row->width < table->sheet.width && input->source.unterminated && count > 0)
            return REJECT(input, "the file looks truncated: its last row lacks cells and an end");
        if (count++ == CB_MAX_VERTICES)
            return REJECT(input, "the file is past the limit of %d intervals", CB_MAX_VERTICES);
        text_append_bytes(&table->kept, (const char *)&input->source.line, sizeof(int64_t));
        for (Role role = 0; role < ROLES; role++) {
            const char *cell = row_cell(row, table->columns[role]);
            if (table->columns[role] >= 0)
                text_append_bytes(&table->kept, cell, strlen(cell) + 1);
            if (*cell && role != LABEL && role != GROUP)
                input_learn(input, cell);
        }
    }
    return table->kept.failed ? out_of_memory(input->error) : input->status;
}

static cb_status add_intervals(Timetable *table) {
    const char *cells[ROLES];
    for (size_t at = 0; at < table->kept.length;) {
        memcpy(&table->input->source.line, table->kept.data + at, sizeof(int64_t));
        at += sizeof(int64_t);
        for (Role role = 0; role < ROLES; role++) {
            cells[role] = table->columns[role] >= 0 ? table->kept.data + at : "";
            at += table->columns[role] >= 0 ? strlen(cells[role]) + 1 : 0;
        }
        TRY(add_interval(table, cells));
    }
    text_free(&table->kept);
    return CB_OK;
}

/* The whole table */

static cb_status check_rows(Timetable *table) {
    Input *input = table->input;
    int64_t *line = &input->source.line;
    if (table->meridiem && (*line = table->either_half.first_line))
        return REJECT(input, "expected am or pm on each time of this row, as other times have it");
    if (!table->closed && !cb_params_flag(&input->options, "keep_empty") &&
        (*line = table->empty.first_line))
        return ASK(input, "--closed | --keep-empty",
                   "this row ends where it starts, so it would meet nothing");
    if (!table->closed && table->inclusive.count > table->exclusive.count &&
        (*line = table->inclusive.first_line)) {
        input_propose(
            input, "--closed | --ignore-columns %s",
            column_name(&table->sheet, table->columns[DURATION], (char[CB_NUMBER_SIZE]){0}));
        return REJECT(input, "the duration counts the end as part of the interval");
    }
    *line = 0;
    return CB_OK;
}

/* Plain numbers up to 24 stay within their day in any unit. Larger ones need a unit, or a flag that
 * names the days, unless they could be hours past midnight. Other names of days need that flag. */
static cb_status place_in_days(Timetable *table) {
    enum { HOURS = 24 };
    Input *input = table->input;
    char buffer[CB_NUMBER_SIZE];
    const char *name = column_name(&table->sheet, table->columns[DAY], buffer);
    Decimal latest = {0};
    for (int32_t v = 0; !table->timed && v < table->intervals.count; v++)
        if (decimal_compare(table->intervals.items[v].end, latest) > 0)
            latest = table->intervals.items[v].end;
    bool within = decimal_compare(latest, (Decimal){HOURS, 0}) <= -(int)table->closed;
    bool hours = !within && decimal_compare(latest, (Decimal){2 * HOURS, 0}) <= 0;
    if (input_option(input, "day_column") ? !hours : within && table->days.kind != NAMED)
        return days_apply(input, &table->days, table->timed, &table->intervals);
    input_propose(input,
                  hours ? "--time-unit h | --day-column none --group-column %s"
                        : "--day-column %s | --day-column none",
                  name);
    return REJECT(input,
                  within ? "the days are no dates, known weekdays or numbers"
                         : "the numbers beside the days pass 24, and no unit says when a day ends");
}

static void timetable_free(Timetable *table) {
    sheet_free(&table->sheet);
    free(table->contents);
    text_free(&table->kept);
    text_free(&table->key);
    days_free(&table->days);
    intervals_free(&table->intervals);
}

static cb_status read_intervals(Input *input, cb_graph *graph) {
    SCOPED(timetable_free) Timetable table = {.input = input};
    table.closed = cb_params_flag(&input->options, "closed");
    table.overnight = cb_params_flag(&input->options, "overnight");
    TRY(find_header(input, &table.sheet));
    input->source.line = table.sheet.header_line;
    TRY(sample_contents(&table));
    TRY(take_columns(&table));
    TRY(check_unused(&table));
    TRY(read_units(&table));
    bool weighed = table.columns[WEIGHT] != -1 || input_option(input, "weights_file");
    sheet_report_unused(&table.sheet,
                        weighed ? "" : "; without --weight-column every vertex weighs 1");
    if (table.columns[END] >= 0) /* for compare_duration */
        table.columns[DURATION] = sheet_take(&table.sheet, "duration length days");
    TRY(keep_rows(&table));
    TRY(add_intervals(&table));
    TRY(check_rows(&table));
    TRY(table.columns[DAY] >= 0 ? place_in_days(&table) : CB_OK);
    return intervals_build(input, &table.intervals, graph);
}

/* Below a header, each two columns in a row with endpoints of one kind. Without one, a start and an
 * end alone, before a weight, or after a name or a chromosome. */
void propose_intervals(Input *input) {
    SCOPED(sheet_free) Sheet sheet = {0};
    if (input->checking || input_option(input, "header") || input_option(input, "source_column"))
        return;
    if (!sheet_find_header(&sheet, input, is_above_endpoints, NULL))
        sheet.delimiter = choose_delimiter(input);
    SCOPED(head_free) Head head = sheet_sample(&sheet), next = head;
    head_next(&head, "#");
    for (int i = 0; i < 2; i++)
        head_next(&next, "#");
    const Row *row = &head.row;
    const char *first = row_cell(row, 0);
    bool repeats = strcmp(first, row_cell(&next.row, 0)) == 0;
    if (!sheet.header_line && !is_fragment(first))
        input_propose(input, "%s | %s | %s",
                      row->count == 2 ? "--format intervals"
                      : repeats       ? ""
                                      : "--label-column 1 --start-column 2 --end-column 3",
                      sheet.delimiter == '\t' ||
                              (sheet.delimiter == ' ' && strlen(first) > strlen("edge"))
                          ? "--format bed"
                          : "",
                      row->count == 3 ? "--start-column 1 --end-column 2 --weight-column 3" : "");
    DateTime time;
    char names[2][CB_NUMBER_SIZE];
    for (int i = 0, start = -1; i < row->count && i < sheet.header.count && i < KEY_SIZE; i++) {
        EndpointKind kind = kind_of(row->cells[i], &time);
        if (!kind || !*sheet.header.cells[i] ||
            heading_in(sheet.header.cells[i], COLUMNS[LABEL].headings))
            continue;
        bool length = heading_holds(sheet.header.cells[i], "dur length elapsed run burst process");
        if (start >= 0 && (length || kind == kind_of(row->cells[start], &time)))
            input_propose(input, "--start-column %s --%s-column %s",
                          column_name(&sheet, start, names[0]), length ? "duration" : "end",
                          column_name(&sheet, i, names[1]));
        start = i;
    }
}

const Format FORMAT_INTERVALS = {
    "intervals",
    "intervals",
    "intervals interval",
    read_intervals,
    has_interval_header,
    .options = "start_column end_column duration_column weight_column label_column group_column "
               "day_column ignore_columns closed keep_empty overnight time_unit header"};
