/* The days of a timetable. "Mon" is "monday", and an interval that runs past midnight meets those
 * of the next day. */
#include <string.h>

#include "core/io/formats/intervals.h"

static cb_status read_date(Input *input, Days *days, const char *text, DateTime *date,
                           int32_t *number) {
    Decimal seconds;
    int64_t whole = 0;
    days->ordered |= date->order != ORDER_UNKNOWN;
    if (!date_order(input, date)) { /* any order tells such days apart; days_apply may need more */
        days->unordered = days->spellings.count;
        date->order = DAY_FIRST;
    }
    if (date->has_zone && date->seconds.digits != 0)
        return EXPECTED(input, text, "a day without a time");
    date->seconds = (Decimal){0};
    TRY(input_time(input, text, date, &seconds));
    decimal_to_units(seconds, 0, &whole);
    *number = (int32_t)(whole / SECONDS_PER_DAY);
    return CB_OK;
}

/* Rows on "MWF" and rows on "TuTh" are like rows on two days. Sets that share only some days would
 * give no interval graph. A set that is not plain claims the whole week. */
static cb_status read_weekdays(Input *input, Days *days, const char *text, int set,
                               int32_t *number) {
    int claim = set > 0 ? set : -days->spellings.count;
    days->sets |= (set & (set - 1)) != 0;
    for (int day = WEEK - 1; day >= 0; day--) {
        if (!((unsigned)set >> day & 1))
            continue;
        if (days->claims[day] && days->claims[day] != claim)
            return EXPECTED(input, text,
                            "one day, since each row is one interval; sets such as MWF "
                            "must be the same or share no day");
        days->claims[day] = claim;
        *number = day;
    }
    return CB_OK;
}

/* Case, accents, punctuation and leading zeros do not count in other names. */
static cb_status read_name(Input *input, Days *days, const char *text, int32_t *number) {
    SCOPED(text_free) Text folded = {0}, key = {0};
    const char *name = normalize(text, UNACCENTED, &folded);
    for (const char *at = name; *at; at++) {
        bool inside = at > name && is_digit(at[-1]);
        if (is_letter(*at) || (is_digit(*at) && (inside || *at != '0')) ||
            (inside && is_digit(at[1])))
            text_append_bytes(&key, at, 1);
    }
    return key.failed ? out_of_memory(input->error)
                      : labels_intern(input, &days->names, text_string(&key), number);
}

static cb_status read_day(Input *input, Days *days, const char *text, DayKind *kind,
                          int32_t *number) {
    char spelt[CB_NUMBER_SIZE];
    DateTime date;
    int64_t whole = 0;
    bool numbered = parse_whole(text + (starts_with(text, "day ") ? strlen("day ") : 0), &whole);
    if (numbered && whole >= 10000101 && whole <= 99991231) {
        snprintf(spelt, sizeof spelt, "%d-%d-%d", (int)whole / 10000, (int)whole / 100 % 100,
                 (int)whole % 100);
        text = spelt;
    }
    if (datetime_parse(text, &date) && date.has_date) {
        *kind = date.no_year ? YEARLESS : DATED;
        return read_date(input, days, text, &date, number);
    }
    int set = parse_weekdays(text);
    *kind = set ? WEEKDAY : numbered && whole == (int32_t)whole ? NUMBERED : NAMED;
    *number = *kind == NUMBERED ? (int32_t)whole : 0;
    if (*kind == NAMED)
        return read_name(input, days, text, number);
    return set ? read_weekdays(input, days, text, set, number) : CB_OK;
}

cb_status days_read(Input *input, Days *days, const char *text, int32_t *number) {
    static const char *const kinds[] = {"a date", "a date without a year", "a weekday",
                                        "a numbered day", "a name of no known weekday or date"};
    int32_t id = 0;
    if (!*text)
        return ASK(input, "--day-column none", "expected a day on every row, found nothing");
    TRY(labels_intern(input, &days->spellings, text, &id));
    if ((size_t)id < days->numbers.count) {
        *number = days->numbers.items[id];
        return CB_OK;
    }
    DayKind kind = DATED;
    TRY(read_day(input, days, text, &kind, number));
    if (id > 0 && kind != days->kind)
        return EXPECTED(input, text, "%s, like '%.60s' before it", kinds[days->kind],
                        interner_at(&days->spellings, 0));
    days->kind = kind;
    ints_push(&days->numbers, *number);
    return days->numbers.failed ? out_of_memory(input->error) : CB_OK;
}

/* Whether the end reaches past a time that many days after its own midnight. */
static bool reaches(Decimal end, int days, Decimal time, bool closed) {
    return decimal_add(time, (Decimal){days * SECONDS_PER_DAY, 0}, &time) &&
           decimal_compare(end, time) > -(int)closed;
}

/* A week repeats, so it has to be cut at a midnight where that loses no conflict; -1 if none does.
 */
static int first_weekday(const Days *days, const Intervals *intervals, bool closed) {
    for (int first = 0; first < WEEK; first++) {
        Decimal earliest = {SECONDS_PER_DAY, 0};
        bool crossed = false;
        for (int32_t v = 0; v < intervals->count; v++)
            if (days->of_row.items[v] == first &&
                decimal_compare(intervals->items[v].start, earliest) < 0)
                earliest = intervals->items[v].start;
        for (int32_t v = 0; !crossed && v < intervals->count; v++)
            crossed =
                reaches(intervals->items[v].end,
                        WEEK - (days->of_row.items[v] + WEEK - first) % WEEK, earliest, closed);
        if (!crossed)
            return first;
    }
    return -1;
}

static cb_status lay_end_to_end(Input *input, const Days *days, Intervals *intervals, bool closed) {
    if (days->sets || days->kind == YEARLESS || days->kind == NAMED)
        return REJECT(
            input,
            "expected full dates or one day to a row, since an interval runs into the next day");
    int first = days->kind == WEEKDAY ? first_weekday(days, intervals, closed) : INT32_MIN;
    if (first == -1)
        return REJECT(
            input,
            "intervals meet across all seven midnights, so the week has no first day; give dates");
    for (int32_t v = 0; v < intervals->count; v++) {
        TrackInterval *item = &intervals->items[v];
        int64_t day = days->of_row.items[v];
        Decimal midnight = {(day < first ? day + WEEK : day) * SECONDS_PER_DAY, 0};
        if (!decimal_add(item->start, midnight, &item->start) ||
            !decimal_add(item->end, midnight, &item->end))
            return REJECT(input, "expected times of at most %d digits", DECIMAL_DIGITS);
    }
    return CB_OK;
}

/* Gives each day of each group a track, which also draws it on a line of its own. */
static cb_status keep_apart(Input *input, const Days *days, Intervals *intervals) {
    SCOPED(interner_free) Interner tracks = {0};
    for (int32_t v = 0; v < intervals->count; v++) {
        uint64_t pair = (uint64_t)intervals->items[v].track << 32 | (uint32_t)days->of_row.items[v];
        char key[CB_NUMBER_SIZE] = {0};
        for (int i = 0; pair > 0; pair >>= 6) /* printf would be much of the time of reading */
            key[i++] = (char)('0' + (pair & 63));
        TRY(labels_intern(input, &tracks, key, &intervals->items[v].track));
    }
    return CB_OK;
}

cb_status days_need_order(Input *input, const Days *days) {
    const char *text = days->unordered ? interner_at(&days->spellings, days->unordered - 1) : "";
    DateTime date;
    return datetime_parse(text, &date) ? input_time(input, text, &date, &(Decimal){0}) : CB_OK;
}

cb_status days_apply(Input *input, Days *days, bool timed, Intervals *intervals) {
    bool closed = cb_params_flag(&input->options, "closed"), overnight = false;
    if (days->of_row.failed)
        return out_of_memory(input->error);
    for (int32_t v = 0; timed && !overnight && v < intervals->count; v++)
        overnight = reaches(intervals->items[v].end, 1, (Decimal){0}, closed) ||
                    intervals->items[v].start.digits < 0;
    TRY(overnight || days->ordered ? days_need_order(input, days) : CB_OK);
    return overnight ? lay_end_to_end(input, days, intervals, closed)
                     : keep_apart(input, days, intervals);
}

void days_free(Days *days) {
    interner_free(&days->spellings);
    interner_free(&days->names);
    ints_free(&days->numbers);
    ints_free(&days->of_row);
}
