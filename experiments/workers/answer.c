#include "experiments/workers/answer.h"

#include <jansson.h>
#include <string.h>

#include "core/util/memory.h"
#include "core/util/params.h"

/* An amount within this of a whole number of weight units is that number, computed in floating
 * point. */
static const long double ABSOLUTE_NOISE = 1e-6L, RELATIVE_NOISE = 1e-9L;

enum { NUMBER_MARK = 1, SAFE_DIGITS = 18 };

typedef struct {
    const cb_graph *graph;
    cb_problem problem;
    Answer *answer;
} Reader;

/* Jansson would round a decimal to a double, and refuse a whole answer for one integer past 2^63 or
 * for Python's NaN. So it gets every number but a short integer as a marked string. */
static void quote_numbers(const char *json, Text *out) {
    for (size_t length = 0; *json; json += length) {
        length = strcspn(json, "\"[]{},: \t\r\n");
        char *end = NULL;
        bool is_plain = length <= SAFE_DIGITS && strspn(json, "0123456789") == length;
        if (!is_plain && !memchr(json, 'x', length) &&
            (strtold(json, &end), end == json + length)) {
            text_printf(out, "\"\\u%04d%.*s\"", NUMBER_MARK, (int)length, json);
            continue;
        }
        if (*json == '"')
            for (length = 1; json[length] && json[length] != '"'; length++)
                length += json[length] == '\\' && json[length + 1];
        length += json[length] != '\0' && (length == 0 || *json == '"');
        text_append_bytes(out, json, length);
    }
}

static bool is_number(const json_t *value) {
    return json_is_integer(value) ||
           (json_is_string(value) && *json_string_value(value) == NUMBER_MARK);
}

/* Exact for 63 bits. NaN for anything but a number that a double can hold. */
static long double number_of(const json_t *value) {
    long double number = json_is_integer(value) ? (long double)json_integer_value(value)
                         : is_number(value)     ? strtold(json_string_value(value) + 1, NULL)
                                                : NAN;
    return isfinite((double)number) ? number : NAN;
}

static bool is_absent(const json_t *value) {
    return !value || json_is_null(value) || (is_number(value) && isnan(number_of(value)));
}

static bool is_true(const json_t *value) {
    return json_is_true(value) || fabsl(number_of(value)) > 0;
}

/* Copies UTF-8 as one line, cut between two letters if it is too long. */
static void copy_line(const char *text, char *out, size_t size) {
    size_t length = strnlen(text, size - 1);
    while ((text[length] & 0xC0) == 0x80)
        length--;
    for (size_t i = 0; i < length; i++)
        out[i] = (char)((unsigned char)text[i] < ' ' ? ' ' : text[i]);
    out[length] = '\0';
}

static void ignore(Reader *reader, const char *name, const char *reason) {
    Answer *answer = reader->answer;
    char shown[2 * COUNTER_NAME_SIZE];
    copy_line(name, shown, sizeof shown);
    if (!*answer->remark)
        snprintf(answer->remark, sizeof answer->remark, "ignored \"%s\": %s", shown, reason);
}

/* Python's None, for a vertex that is left out, counts as 0. */
static cb_status read_colors(const json_t *list, int32_t n, int32_t *colors, cb_error *error) {
    if (!json_is_array(list))
        return FAIL(error, CB_ERR_CHECK, "expected an array of colours");
    if (json_array_size(list) != (size_t)n)
        return FAIL(error, CB_ERR_CHECK, "expected %d colours, one for each vertex, found %zu", n,
                    json_array_size(list));
    for (int32_t v = 0; v < n; v++) {
        const json_t *item = json_array_get(list, (size_t)v);
        long double color = json_is_null(item) ? 0 : number_of(item);
        if (!(fabsl(color) <= INT32_MAX && color == truncl(color)))
            return FAIL(error, CB_ERR_CHECK, "expected a whole number as colour %d of %d", v + 1,
                        n);
        colors[v] = (int32_t)color;
    }
    return CB_OK;
}

/* An amount in weight units; false if there is none. A fraction goes up for MSC and down for MkCS:
 * a bound towards the optimum, which is whole, and an objective away from it. */
static bool read_amount(const Reader *reader, const json_t *value, int64_t *amount) {
    long double units = number_of(value) * powl(10, reader->graph->weight_decimals);
    long double whole = roundl(units);
    if (fabsl(units - whole) > ABSOLUTE_NOISE + RELATIVE_NOISE * fabsl(units))
        whole = reader->problem == CB_MSC ? ceill(units) : floorl(units);
    if (!(fabsl(whole) < 0x1p63L))
        return false;
    *amount = (int64_t)whole;
    return true;
}

static const json_t *trace_field(const json_t *point, size_t index, const char *name) {
    return json_is_array(point) ? json_array_get(point, index) : json_object_get(point, name);
}

static bool read_trace_value(const Reader *reader, const json_t *value, int64_t *amount) {
    *amount = NO_VALUE;
    return is_absent(value) || number_of(value) < 0 || read_amount(reader, value, amount);
}

static void read_trace(Reader *reader, const json_t *list) {
    RunTrace *trace = &reader->answer->trace;
    bool valid = json_is_array(list);
    TracePoint point = {0};
    for (size_t i = 0; valid && i < json_array_size(list); i++) {
        const json_t *item = json_array_get(list, i);
        double previous = point.seconds;
        point.seconds = (double)number_of(trace_field(item, 0, "seconds"));
        valid = point.seconds >= previous &&
                read_trace_value(reader, trace_field(item, 1, "objective"), &point.objective) &&
                read_trace_value(reader, trace_field(item, 2, "bound"), &point.bound);
        if (valid)
            trace_add(trace, reader->problem, point);
    }
    if (!valid) {
        trace->count = 0;
        ignore(reader, "trace", "it is a list of [seconds, objective, bound] in the order of time");
    }
}

static bool is_plain_name(const char *name) {
    size_t length =
        strspn(name, "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-");
    return length > 0 && length < COUNTER_NAME_SIZE && !name[length];
}

static void read_counter(Reader *reader, const char *name, const json_t *value) {
    Counters *counters = &reader->answer->counters;
    size_t i = 0;
    while (i < counters->count && strcmp(counters->items[i].name, name) != 0)
        i++;
    if (!is_plain_name(name)) {
        ignore(reader, name, "a counter's name is at most 31 letters, digits, '_' and '-'");
    } else if (json_is_array(value) || json_is_object(value)) {
        ignore(reader, name, "a counter is a number or a text");
    } else if (i == MAX_COUNTERS) {
        ignore(reader, name, "there are more than 20 counters");
    } else {
        Counter *counter = &counters->items[i];
        *counter = (Counter){.number = json_is_boolean(value) ? json_is_true(value)
                                                              : (double)number_of(value)};
        copy_line(name, counter->name, sizeof counter->name);
        if (isnan(counter->number))
            copy_line(json_string_value(value), counter->text, sizeof counter->text);
        counters->count += i == counters->count;
    }
}

static bool is_among(const char *name, const char *const *names) {
    while (*names && strcmp(*names, name) != 0)
        names++;
    return *names;
}

static void read_claim(Reader *reader, const char *name, const json_t *value) {
    cb_claims *claims = &reader->answer->claims;
    double number = (double)number_of(value);
    if (isnan(number))
        ignore(reader, name, "it is no number");
    else if (strcmp(name, "bound") == 0 && read_amount(reader, value, &claims->bound))
        claims->has_bound = true;
    else if (strcmp(name, "bound") == 0)
        ignore(reader, name, "it is too large");
    else if (strcmp(name, "objective") == 0)
        reader->answer->objective = number;
    else if (strcmp(name, "lp_value") == 0)
        read_counter(reader, "claimed_lp_value", value);
    else if (number < 0)
        ignore(reader, name, "it is negative");
    else if (strcmp(name, "seconds") == 0)
        claims->seconds = number;
    else if (reader->problem == CB_MSC ? number < 1 : number > 1)
        ignore(reader, name, "a ratio is at least 1 for MSC, and at most 1 for MkCS");
    else
        claims->guarantee = number;
}

static void read_members(Reader *reader, json_t *object) {
    static const char CLAIMED[] = "claimed_";
    Answer *answer = reader->answer;
    const char *name = NULL;
    json_t *value = NULL;
    json_object_foreach(object, name, value) {
        const char *text = is_number(value) ? NULL : json_string_value(value);
        const char *bare = strstr(name, CLAIMED) == name ? name + strlen(CLAIMED) : name;
        /* The harness knows the last four better. `solve --json` prints them. */
        if (is_absent(value) || is_among(name, WORDS("colors", "colours", "algorithm", "params",
                                                     "revision", "lasting")))
            continue;
        if (json_is_object(value) && is_among(name, WORDS("counters", "details"))) {
            read_members(reader, value);
        } else if (is_among(bare,
                            WORDS("bound", "guarantee", "seconds", "objective", "lp_value"))) {
            read_claim(reader, bare, value);
        } else if (strcmp(name, "trace") == 0) {
            read_trace(reader, value);
        } else if (strcmp(name, "in_expectation") == 0) {
            answer->in_expectation = is_true(value);
        } else if (strcmp(name, "uses_seed") == 0) {
            answer->uses_seed = is_true(value);
        } else if (text && strcmp(name, "status") == 0) {
            answer->says_optimal = strcmp(text, "optimal") == 0;
            answer->says_timeout = strcmp(text, "timeout") == 0;
        } else if (text && strcmp(name, "error") == 0) {
            copy_line(text, answer->error, sizeof answer->error);
        } else {
            read_counter(reader, name, value);
        }
    }
}

cb_status answer_parse(const char *json, const cb_graph *graph, cb_problem problem, int32_t *colors,
                       Answer *answer, cb_error *error) {
    *answer = EMPTY_ANSWER;
    SCOPED(text_free) Text quoted = {0};
    quote_numbers(json, &quoted);
    json_error_t fault;
    json_auto_t *object = json_loads(text_string(&quoted), 0, &fault);
    if (!json_is_object(object)) {
        for (char *letter = fault.text; *letter; letter++) /* it may quote broken bytes */
            *letter = (char)(*letter < ' ' || *letter > '~' ? '?' : *letter);
        return FAIL(error, CB_ERR_CHECK, "expected one JSON object: %s",
                    object ? "it is an array" : fault.text);
    }
    read_members(&(Reader){graph, problem, answer}, object);
    const json_t *list = json_object_get(object, "colors");
    list = list ? list : json_object_get(object, "colours");
    answer->has_colors = list && !json_is_null(list);
    return answer->has_colors ? read_colors(list, graph->n, colors, error) : CB_OK;
}
