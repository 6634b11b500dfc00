/* Tables of intervals. No rule guesses: what a row leaves open is refused until a flag settles it.
 */
#include <string.h>

#include "core/io/formats/intervals.h"
#include "core/io/formats/timetable_layout.h"

#define OPTIONS                                                                                    \
    "start_column end_column duration_column weight_column label_column group_column day_column "  \
    "ignore_columns closed keep_empty overnight time_unit header"

typedef struct {
    Input *input;
    Layout layout;
    bool meridiem; /* some time says am or pm */
    LineCount either_half, empty, inclusive, exclusive;
    Text kept; /* each row's line number and cells, until the whole file has given its clues */
    Text key;
    Days days;
    Intervals intervals;
} Timetable;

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
    if (unit.digits != MINUTE || time->meridiem)
        return EXPECTED(input, text, "a number in the unit of its column");
    return CB_OK;
}

static cb_status read_endpoint(Timetable *table, Role role, const char *text, Decimal *value) {
    static const char *const kinds[] = {"a finite number, a clock time or a date",
                                        "a finite number", "a clock time",
                                        "a date without a time zone", "a date with a time zone"};
    const char *what = role == START ? "a start" : "an end";
    DateTime time;
    EndpointKind kind = kind_of(text, &time);
    if (kind == NO_ENDPOINT || kind != table->layout.kind)
        return EXPECTED(table->input, text, "%s (%s%s)", what, kinds[table->layout.kind],
                        table->layout.kind ? ", like the first" : "");
    if (kind == NUMBER)
        return read_number(table->input, text, what, table->layout.units[role], value);
    table->meridiem |= time.meridiem;
    if (time.either_half)
        input_tally(table->input, &table->either_half);
    return read_time(table->input, text, &time, table->layout.units[role], value);
}

/* "90" in the column's unit, "90 min" or "1:30". 45:00, or 1:30 beside 9:00:00, may be minutes. */
static cb_status read_duration(Timetable *table, const char *text, const char *start,
                               Decimal *length) {
    Input *input = table->input;
    const Layout *layout = &table->layout;
    char number[KEY_SIZE];
    DateTime time;
    Decimal unit = layout->units[DURATION];
    int digits = (int)strspn(text, "0123456789.,");
    if (layout->timed && digits < KEY_SIZE && parse_time_unit(skip_spaces(text + digits), &unit)) {
        snprintf(number, sizeof number, "%.*s", digits, text);
        text = number;
    }
    if (layout->kind == NUMBER && *start == '0' && strspn(start, "0123456789") == strlen("0930"))
        return EXPECTED(input, start, "a plain number, or a clock time with a colon");
    bool clock = layout->timed && kind_of(text, &time) == CLOCK_TIME && !time.meridiem;
    bool unclear = clock ? time.clock_fields == 2 && (strchr(start, ':') != strrchr(start, ':') ||
                                                      time.seconds.digits >= 15 * HOUR)
                         : is_number(text);
    const char *units =
        strchr(start, ':') ? "--time-unit s | --time-unit min | --time-unit h" : "--time-unit d";
    if (layout->timed && !unit.digits && unclear)
        return ASK(input, units, "the duration '%.60s' needs a unit, as in 'duration (min)'", text);
    TRY(clock ? read_time(input, text, &time, unit, length)
              : read_number(input, text, "a duration", unit, length));
    return length->digits < 0 ? EXPECTED(input, text, "a non-negative duration") : CB_OK;
}

static cb_status lengthen(Input *input, Decimal *end, Decimal length) {
    return decimal_add(*end, length, end) ? CB_OK : REJECT(input, "the end has too many digits");
}

/* An end at 00:00 is the midnight that follows. Any other before its start needs --overnight. */
static cb_status pass_midnight(Timetable *table, IntervalRow *row) {
    if (decimal_compare(row->end, row->start) >= 0)
        return CB_OK;
    if (table->layout.overnight || (table->layout.kind == CLOCK_TIME && row->end.digits == 0))
        return lengthen(table->input, &row->end, (Decimal){SECONDS_PER_DAY, 0});
    Decimal afternoon = {table->layout.timed ? 13 * HOUR : 13, 0};
    if ((table->layout.kind == CLOCK_TIME || table->layout.columns[DAY] >= 0) &&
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
    if (!table->layout.timed)
        return ASK(input, "--time-unit h", "the end is on another day, so the numbers need a unit");
    return lengthen(input, &row->end, (Decimal){((int64_t)last - day) * SECONDS_PER_DAY, 0});
}

/* A duration beside the end tells whether the last day or step is included. */
static void compare_duration(Timetable *table, const char *text, const IntervalRow *row) {
    int64_t count =
        is_digit(*text) && !strpbrk(text, ".,:") ? strtoll(text, NULL, 10) % INT32_MAX : -1;
    for (int less = 0; less < 2 && count >= 0; less++) {
        Decimal end = {(count - less) * (table->layout.timed ? SECONDS_PER_DAY : 1), 0};
        if (decimal_add(row->start, end, &end) && decimal_compare(end, row->end) == 0)
            input_tally(table->input, less ? &table->inclusive : &table->exclusive);
    }
}

static cb_status add_interval(Timetable *table, const char *const *cells) {
    Input *input = table->input;
    const int *columns = table->layout.columns;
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

/* A row of totals is skipped if it has no start. Otherwise only --label-column makes it a row. */
static cb_status keep_rows(Timetable *table) {
    Input *input = table->input;
    const Row *row = &table->layout.sheet.row;
    input->source.line = 0;
    for (int32_t count = 0; sheet_next(&table->layout.sheet);) {
        bool total = is_letter(*row->cells[0]) && is_total(row);
        if ((total || *row->cells[0] == '#') &&
            !is_endpoint(row_cell(row, table->layout.columns[START])))
            continue;
        if (total && !input_option(input, "label_column"))
            return REJECT(input, "expected an interval, found a row of totals; remove it");
        if (row->width < table->layout.sheet.width && input->source.unterminated && count > 0)
            return REJECT(input, "the file looks truncated: its last row lacks cells and an end");
        if (count++ == CB_MAX_VERTICES)
            return REJECT(input, "the file is past the limit of %d intervals", CB_MAX_VERTICES);
        text_append_bytes(&table->kept, (const char *)&input->source.line, sizeof(int64_t));
        for (Role role = 0; role < ROLES; role++) {
            const char *cell = row_cell(row, table->layout.columns[role]);
            if (table->layout.columns[role] >= 0)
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
            cells[role] = table->layout.columns[role] >= 0 ? table->kept.data + at : "";
            at += table->layout.columns[role] >= 0 ? strlen(cells[role]) + 1 : 0;
        }
        TRY(add_interval(table, cells));
    }
    text_free(&table->kept);
    return CB_OK;
}

/* The whole table */

static cb_status check_rows(Timetable *table) {
    Input *input = table->input;
    const Layout *layout = &table->layout;
    char buffer[CB_NUMBER_SIZE];
    input->source.line = table->either_half.first_line;
    if (table->meridiem && table->either_half.count > 0)
        return REJECT(input, "expected am or pm on each time of this row, as other times have it");
    input->source.line = table->empty.first_line;
    if (!layout->closed && table->empty.count > 0 && !cb_params_flag(&input->options, "keep_empty"))
        return ASK(input, "--closed | --keep-empty",
                   "this row ends where it starts, so it is empty");
    input->source.line = table->inclusive.first_line;
    if (layout->closed || table->inclusive.count <= table->exclusive.count)
        return CB_OK;
    const char *name = column_name(&layout->sheet, layout->columns[DURATION], buffer);
    input_propose(input, "--closed | --ignore-columns %s", name);
    return REJECT(input, "the duration counts the end as part of the interval");
}

/* Plain numbers up to 24 stay within their day in any unit. Larger ones need a unit, or a flag that
 * names the days, unless they could be hours past midnight. Other names of days need that flag. */
static cb_status place_in_days(Timetable *table) {
    enum { HOURS = 24 };
    Input *input = table->input;
    char buffer[CB_NUMBER_SIZE];
    const char *name = column_name(&table->layout.sheet, table->layout.columns[DAY], buffer);
    Decimal latest = {0};
    input->source.line = 0;
    for (int32_t v = 0; !table->layout.timed && v < table->intervals.count; v++)
        if (decimal_compare(table->intervals.items[v].end, latest) > 0)
            latest = table->intervals.items[v].end;
    bool within = decimal_compare(latest, (Decimal){HOURS, 0}) <= -(int)table->layout.closed;
    bool hours = !within && decimal_compare(latest, (Decimal){2 * HOURS, 0}) <= 0;
    if (input_option(input, "day_column") ? !hours : within && table->days.kind != NAMED)
        return days_apply(input, &table->days, table->layout.timed, &table->intervals);
    if (hours)
        input_propose(input, "--time-unit h | --day-column none --group-column %s", name);
    else
        input_propose(input, "--day-column %s | --day-column none", name);
    if (within)
        return REJECT(input, "the days are no dates, known weekdays or numbers");
    return REJECT(input, "the numbers beside the days pass 24, and no unit says when a day ends");
}

static void timetable_free(Timetable *table) {
    sheet_free(&table->layout.sheet);

    text_free(&table->kept);
    text_free(&table->key);
    days_free(&table->days);
    intervals_free(&table->intervals);
}

static cb_status read_intervals(Input *input, cb_graph *graph) {
    SCOPED(timetable_free) Timetable table = {.input = input};
    TRY(find_layout(input, &table.layout));
    TRY(keep_rows(&table));
    TRY(add_intervals(&table));
    TRY(check_rows(&table));
    if (table.layout.columns[DAY] >= 0)
        TRY(place_in_days(&table));
    return intervals_build(input, &table.intervals, graph);
}

const Format FORMAT_INTERVALS = {"intervals",    "intervals",         "intervals interval",
                                 read_intervals, has_interval_header, .options = OPTIONS};
