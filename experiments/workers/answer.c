#include "experiments/workers/answer.h"

#include <ctype.h>
#include <string.h>

#include "core/util/memory.h"
#include "experiments/workers/json.h"

/* A bound within this of a whole number of weight units is that number, computed in floating point.
 * Any other is rounded towards the optimum, which is whole. */
static const long double ABSOLUTE_NOISE = 1e-6L, RELATIVE_NOISE = 1e-9L;

typedef struct {
    Json json;
    const cb_graph *graph;
    cb_problem problem;
    int32_t *colors;
    Answer *answer;
} Reader;

static void ignore(Reader *reader, const char *name, const char *reason) {
    char *remark = reader->answer->remark;
    if (!*remark)
        snprintf(remark, sizeof reader->answer->remark, "ignored \"%s\": %s", name, reason);
}

/* Python's None, for a vertex that is left out, counts as 0. */
static void read_colors(Reader *reader) {
    Json *json = &reader->json;
    int32_t n = reader->graph->n, count = 0;
    if (reader->answer->has_colors)
        json_expected(json, json->at, "the colours only once");
    if (json_peek(json) != '[') {
        const char *start = json->at;
        if (json_value(json).kind != JSON_NULL)
            json_expected(json, start, "an array of colours");
        return;
    }
    for (bool first = true; json_next(json, "[]", first); first = false, count++) {
        bool absent = json_peek(json) == 'n'; /* null, unlike NaN */
        const char *start = json->at;
        JsonValue color = json_value(json);
        bool whole = color.kind == JSON_NUMBER && fabsl(color.number) <= INT32_MAX &&
                     color.number == truncl(color.number);
        if (count == n)
            json_expected(json, start, "only one colour for each vertex");
        else if (!whole && !absent)
            json_expected(json, start, "a colour (a whole number)");
        else
            reader->colors[count] = whole ? (int32_t)color.number : 0;
    }
    if (json->status == CB_OK && count < n)
        json->status = FAIL(json->error, CB_ERR_CHECK,
                            "expected %d colours, one for each vertex, found %d", n, count);
    reader->answer->has_colors = true;
}

static void take_bound(Reader *reader, long double bound) {
    long double units = bound * powl(10, reader->graph->weight_decimals), whole = roundl(units);
    if (fabsl(units - whole) > ABSOLUTE_NOISE + RELATIVE_NOISE * fabsl(units))
        whole = reader->problem == CB_MSC ? ceill(units) : floorl(units);
    cb_claims *claims = &reader->answer->statement.claims;
    claims->has_bound = fabsl(whole) < 0x1p63L;
    claims->bound = claims->has_bound ? (int64_t)whole : 0;
    if (!claims->has_bound)
        ignore(reader, "bound", "it is too large");
}

static bool is_plain_name(const char *name) {
    size_t length = 0;
    while (isalnum((unsigned char)name[length]) || name[length] == '_' || name[length] == '-')
        length++;
    return length > 0 && length < COUNTER_NAME_SIZE && !name[length];
}

static void take_counter(Reader *reader, const char *name, const JsonValue *value) {
    Statement *statement = &reader->answer->statement;
    size_t i = 0;
    while (i < statement->counter_count && strcmp(statement->counters[i].name, name) != 0)
        i++;
    if (!is_plain_name(name)) {
        ignore(reader, name, "a counter's name is at most 31 letters, digits, '_' and '-'");
    } else if (value->kind == JSON_NESTED) {
        ignore(reader, name, "a counter is a number or a text");
    } else if (i == MAX_COUNTERS) {
        ignore(reader, name, "there are more than 20 counters");
    } else {
        Counter *counter = &statement->counters[i];
        *counter = (Counter){.number = value->kind == JSON_STRING ? NAN : (double)value->number};
        memcpy(counter->name, name, strlen(name) + 1);
        if (value->kind == JSON_STRING)
            json_decode(value->text, counter->text, sizeof counter->text);
        statement->counter_count += i == statement->counter_count;
    }
}

static bool is_among(const char *name, const char *const *names) {
    while (*names && strcmp(*names, name) != 0)
        names++;
    return *names;
}

static void take_number(Reader *reader, const char *name, const JsonValue *value) {
    cb_claims *claims = &reader->answer->statement.claims;
    double number = (double)value->number;
    if (value->kind != JSON_NUMBER)
        ignore(reader, name, "it is no number");
    else if (strcmp(name, "bound") == 0)
        take_bound(reader, value->number);
    else if (strcmp(name, "objective") == 0)
        reader->answer->objective = number;
    else if (strcmp(name, "lp_value") == 0)
        take_counter(reader, "claimed_lp_value", value);
    else if (number < 0)
        ignore(reader, name, "it is negative");
    else if (strcmp(name, "seconds") == 0)
        claims->seconds = number;
    else if (reader->problem == CB_MSC ? number < 1 : number > 1)
        ignore(reader, name, "a ratio is at least 1 for MSC, and at most 1 for MkCS");
    else
        claims->guarantee = number;
}

static void take_status(Answer *answer, const JsonValue *value) {
    char status[COUNTER_TEXT_SIZE];
    json_decode(value->text, status, sizeof status);
    answer->says_optimal = strcmp(status, "optimal") == 0;
    answer->says_timeout = strcmp(status, "timeout") == 0;
}

static void take_member(Reader *reader, const char *name, const JsonValue *value) {
    static const char *const NUMBERS[] = {"bound",     "guarantee", "seconds",
                                          "objective", "lp_value",  NULL};
    /* The harness knows these better. `solve --json` prints them. */
    static const char *const KNOWN[] = {"algorithm", "params", "revision", "lasting", NULL};
    static const char CLAIMED[] = "claimed_";
    Answer *answer = reader->answer;
    const char *bare = name + (strncmp(name, CLAIMED, strlen(CLAIMED)) == 0 ? strlen(CLAIMED) : 0);
    if (value->kind == JSON_NULL || is_among(name, KNOWN))
        return;
    if (is_among(bare, NUMBERS))
        take_number(reader, bare, value);
    else if (strcmp(name, "in_expectation") == 0)
        answer->statement.in_expectation = value->number != 0;
    else if (strcmp(name, "uses_seed") == 0)
        answer->statement.uses_seed = value->number != 0;
    else if (value->kind == JSON_STRING && strcmp(name, "status") == 0)
        take_status(answer, value);
    else if (value->kind == JSON_STRING && strcmp(name, "error") == 0)
        json_decode(value->text, answer->error, sizeof answer->error);
    else
        take_counter(reader, name, value);
}

static void read_object(Reader *reader, bool outermost) {
    Json *json = &reader->json;
    for (bool first = true; json_next(json, "{}", first); first = false) {
        char name[2 * COUNTER_NAME_SIZE];
        json_key(json, name, sizeof name);
        bool groups = strcmp(name, "counters") == 0 || strcmp(name, "details") == 0;
        if (outermost && (strcmp(name, "colors") == 0 || strcmp(name, "colours") == 0)) {
            read_colors(reader);
        } else if (outermost && groups && json_peek(json) == '{') {
            read_object(reader, false);
        } else {
            JsonValue value = json_value(json);
            take_member(reader, name, &value);
        }
    }
}

cb_status answer_parse(const char *json, const cb_graph *graph, cb_problem problem, int32_t *colors,
                       Answer *answer, cb_error *error) {
    *answer = (Answer){.statement.claims = NO_CLAIMS, .objective = NAN};
    Reader reader = {{json, CB_OK, error}, graph, problem, colors, answer};
    read_object(&reader, true);
    if (json_peek(&reader.json) != '\0')
        json_expected(&reader.json, reader.json.at, "nothing after the answer");
    return reader.json.status;
}
