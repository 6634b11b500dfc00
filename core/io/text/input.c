#include "core/io/text/input.h"

#include <inttypes.h>
#include <stdarg.h>
#include <string.h>

#include "core/util/c_locale.h"
#include "core/util/names.h"

enum {
    HEAD_BYTES = 1 << 18, /* enough to get past long comments */
    ENTRY_BYTES = 200,    /* of an entry in the summary: more than any heading needs */
    QUOTED_BYTES = 60     /* of the file in a message, so that it stays about one line long */
};

/* Within a function that ends in `format, ...`. */
#define PRINT_ARGUMENTS(buffer)                                                                    \
    va_list arguments;                                                                             \
    va_start(arguments, format);                                                                   \
    c_locale_vsnprintf(buffer, sizeof(buffer), format, arguments);                                 \
    va_end(arguments)

/* The fence around text that was pasted from Markdown. */
static bool is_fence(const char *line) {
    return *line == '`' && starts_with(line, "```");
}

/* It ends before binary data, which a reader of text reports on reaching it. */
static cb_status read_head(Input *input) {
    while (input->head.length < HEAD_BYTES && !input->head.failed) {
        char *line = NULL;
        cb_status status = source_next_line(&input->source, &line, input->error);
        if (input->source.broken)
            return status;
        if (!line)
            break;
        text_append_bytes(&input->head, line, is_fence(line) ? 0 : strlen(line));
        text_append_bytes(&input->head, "\n", 1);
    }
    return input->head.failed ? out_of_memory(input->error)
                              : source_rewind(&input->source, input->error);
}

cb_status input_open(Input *input, const char *path, const cb_params *options, cb_error *error) {
    *input = (Input){.error = error};
    if (options)
        input->options = *options;
    else
        cb_params_init(&input->options, cb_read_params);
    TRY(cb_params_check(&input->options, error));
    TRY(source_open(&input->source, path, input_option(input, "encoding"), error));
    cb_status status = read_head(input);
    if (status != CB_OK)
        input_close(input);
    return status;
}

void summary_free(ReadSummary *summary) {
    text_free(&summary->columns);
    text_free(&summary->ignored);
    text_free(&summary->warnings);
    *summary = (ReadSummary){0};
}

void input_close(Input *input) {
    summary_free(&input->summary);
    source_close(&input->source);
    text_free(&input->head);
    text_free(&input->proposals);
}

bool option_is(const Input *input, const char *name, const char *value) {
    return input_option(input, name) && names_match(input_option(input, name), value);
}

char *input_line(Input *input) {
    for (;;) {
        char *line = NULL;
        input->status = source_next_line(&input->source, &line, input->error);
        if (!line || (*(line = skip_spaces(line)) && !is_fence(line)))
            return line;
    }
}

const char *head_start(const Input *input) {
    const char *at = skip_spaces(text_string(&input->head));
    while (*at == '\n')
        at = skip_spaces(at + 1);
    return at;
}

void make_printable(char *message) {
    bool sound = is_utf8(message);
    for (char *at = message; *at; at++)
        if ((unsigned char)*at < ' ' || *at == '\x7f' || (!sound && (signed char)*at < 0))
            *at = *at == '\t' ? ' ' : '?';
}

void input_report(Input *input, const char *format, ...) {
    char message[sizeof input->error->message];
    PRINT_ARGUMENTS(message);
    make_printable(message);
    error_format(input->error, CB_ERR_INPUT, "%s", message);
    source_locate(&input->source, input->error);
}

void input_report_found(Input *input, const char *found, const char *format, ...) {
    char expected[sizeof input->error->message / 2];
    PRINT_ARGUMENTS(expected);
    int length = (int)strnlen(found, QUOTED_BYTES);
    while (length > 0 && (found[length] & 0xc0) == 0x80)
        length--;
    if (*found)
        input_report(input, "expected %s, found '%.*s%s'%s", expected, length, found,
                     found[length] ? "..." : "",
                     is_utf8(found) ? "" : ", which is not UTF-8; --encoding names the encoding");
    else
        input_report(input, "expected %s, found nothing", expected);
}

static void append_entry(Text *list, char *entry) {
    make_printable(entry);
    text_append_bytes(list, entry, strlen(entry) + 1);
}

void input_propose(Input *input, const char *format, ...) {
    char options[sizeof input->error->message / 2];
    PRINT_ARGUMENTS(options);
    text_printf(&input->proposals, "%s | ", options);
}

void input_warn(Input *input, int64_t line, const char *format, ...) {
    cb_error warning = {0};
    PRINT_ARGUMENTS(warning.message);
    make_printable(warning.message);
    source_locate(&(Source){.name = input->source.name, .line = line}, &warning);
    text_append_bytes(&input->summary.warnings, warning.message, strlen(warning.message) + 1);
}

void input_used(Input *input, const char *role, const char *column) {
    char entry[ENTRY_BYTES];
    snprintf(entry, sizeof entry, "%s", column);
    text_append_bytes(&input->summary.columns, role, strlen(role) + 1);
    append_entry(&input->summary.columns, entry);
}

void input_ignored(Input *input, const char *format, ...) {
    char entry[ENTRY_BYTES];
    PRINT_ARGUMENTS(entry);
    append_entry(&input->summary.ignored, entry);
}

void input_learn(Input *input, const char *text) {
    if (!strpbrk(text, ".,/-"))
        return;
    Clues *clues = &input->clues;
    Decimal value;
    DateTime datetime;
    bool point = decimal_parse(text, '.', &value), comma = decimal_parse(text, ',', &value);
    clues->point |= point && !comma;
    clues->comma |= comma && !point;
    if (point || comma || clues->order || strspn(text, "0123456789") > 2 ||
        !datetime_parse(text, &datetime))
        return;
    bool day_first = datetime_seconds(&datetime, DAY_FIRST, &value);
    if (day_first != datetime_seconds(&datetime, MONTH_FIRST, &value))
        clues->order = day_first ? DAY_FIRST : MONTH_FIRST;
}

cb_status input_number(Input *input, const char *text, const char *what, Decimal *number) {
    const Clues *clues = &input->clues;
    const char *option = strpbrk(text, ".,") ? input_option(input, "decimal") : NULL;
    bool settled = option || clues->point != clues->comma;
    bool comma = option ? *option == 'c' : settled ? clues->comma : clues->semicolons;
    char other_mark = comma ? '.' : ',';
    bool read = decimal_parse(text, comma ? ',' : '.', number);
    Decimal other;
    if (!settled && strchr(text, other_mark) && decimal_parse(text, other_mark, &other)) {
        if (read && decimal_compare(*number, other) != 0)
            return ASK(
                input, "--decimal point | --decimal comma",
                "'%.60s' is ambiguous without --decimal: '%c' may mark decimals or thousands", text,
                other_mark);
        *number = other;
        return CB_OK;
    }
    if (read)
        return CB_OK;
    if (is_number(text))
        return EXPECTED(input, text, "%s with a decimal %s", what, comma ? "comma" : "point");
    return EXPECTED(input, text, "%s (a finite number of at most %d digits)", what, DECIMAL_DIGITS);
}

DateOrder date_order(const Input *input, const DateTime *datetime) {
    if (datetime->order || !datetime->has_date)
        return datetime->has_date ? datetime->order : DAY_FIRST;
    const char *option = input_option(input, "date_order");
    if (option)
        return *option == 'd' ? DAY_FIRST : *option == 'm' ? MONTH_FIRST : YEAR_FIRST;
    bool plain = datetime->dotted || datetime->fields[0] == datetime->fields[1];
    return input->clues.order || !plain ? input->clues.order : DAY_FIRST;
}

cb_status input_time(Input *input, const char *text, const DateTime *datetime, Decimal *seconds) {
    static const char *const spellings[] = {"", " as day, month, year", " as month, day, year",
                                            " as year, month, day"};
    DateOrder order = date_order(input, datetime);
    if (!datetime_seconds(datetime, order ? order : DAY_FIRST, seconds))
        return EXPECTED(input, text, "a date that exists%s", spellings[order]);
    if (order)
        return CB_OK;
    return ASK(input, "--date-order dmy | --date-order mdy",
               "'%.60s' is ambiguous without --date-order: the day or the month may come first",
               text);
}

cb_status input_size(Input *input, const char *text, const char *noun, int64_t limit,
                     int64_t *size) {
    if (!parse_count(text, size))
        return EXPECTED(input, text, "the number of %s", noun);
    if (*size > limit)
        return REJECT(input, "%.60s %s are past the limit of %" PRId64, text, noun, limit);
    return CB_OK;
}

cb_status input_field(Input *input, const char *option, const char *fields, int64_t *field) {
    const char *name = input_option(input, option);
    if (!name)
        return CB_OK;
    *field = parse_count(name, field) ? *field - 1 : word_rank(name, fields);
    if ((*field < 0 && !word_in(name, "none")) || *field > INT16_MAX)
        return EXPECTED(input, name, "%s to be a number from 1 or one of: %s", option, fields);
    return CB_OK;
}

cb_status input_float_vertex(Input *input, const char *text, int32_t n, int32_t *v) {
    int64_t id = 0;
    const char *point = strchr(text, '.'); /* "2.000" may be two thousand */
    if (!point || strlen(point) == strlen(".000") || !parse_whole(text, &id) || id < 1 || id > n)
        return EXPECTED(input, text, "a vertex in 1..%d", n);
    *v = (int32_t)(id - 1);
    return CB_OK;
}

cb_status input_edges_failed(Input *input, const EdgeList *edges) {
    if (!edges_full(edges))
        return out_of_memory(input->error);
    return REJECT(input, "the graph has more than the limit of %d edges", CB_MAX_EDGES);
}
