/* A file being read: its lines, its options, and what is reported of it. */
#ifndef CORE_IO_TEXT_INPUT_H
#define CORE_IO_TEXT_INPUT_H

#include "core/graph/graph.h"
#include "core/io/text/datetime.h"
#include "core/io/text/source.h"
#include "core/io/text/words.h"

/* What chose the format. The weaker it is, the better the file has to fit. */
typedef enum { BY_GRAMMAR, BY_NAME /* a signature or an extension */, BY_FLAG } Evidence;

/* Lines of one kind, for a message. */
typedef struct {
    int64_t count, first_line;
} LineCount;

/* What a reader made of a file. Each string in the lists ends in a NUL. */
typedef struct {
    const char *format;
    Text columns; /* a role such as "start", then the column that had it, and so on */
    Text ignored, warnings;
    LineCount loops; /* which were dropped */
} ReadSummary;

void summary_free(ReadSummary *summary);

/* What the numbers and dates of a table have shown of how they are written. */
typedef struct {
    bool point, comma, semicolons;
    DateOrder order;
} Clues;

typedef struct {
    Source source;
    Text head; /* the first lines, each ending in '\n', for telling how the file is laid out */
    cb_params options;
    cb_error *error;
    cb_status status; /* of input_line */
    Evidence evidence;
    bool checking; /* this reading only tries flags that may be suggested: n and m will do */
    Clues clues;
    ReadSummary summary;
    Text proposals; /* see input_propose */
} Input;

/* `options` may be NULL. `error` also receives every later failure. */
cb_status input_open(Input *input, const char *path, const cb_params *options, cb_error *error);
void input_close(Input *input);

/* The text of an option, or NULL. */
static inline const char *input_option(const Input *input, const char *name) {
    return cb_params_text(&input->options, name);
}

bool option_is(const Input *input, const char *name, const char *value);

/* The next line that is not blank, from its first word on. NULL at the end, or on a failure, which
 * input->status then holds. */
char *input_line(Input *input);

/* input->head from its first word on. */
const char *head_start(const Input *input);

void input_report(Input *input, const char *format, ...) PRINTF_LIKE(2, 3);
void input_report_found(Input *input, const char *found, const char *format, ...) PRINTF_LIKE(3, 4);

/* For `return`, like FAIL: "FILE:LINE: message" and "FILE:LINE: expected ..., found '...'". */
#define REJECT(input, ...) (input_report(input, __VA_ARGS__), CB_ERR_INPUT)
#define EXPECTED(input, found, ...) (input_report_found(input, found, __VA_ARGS__), CB_ERR_INPUT)

/* Before a refusal: flags that might read the file, as in "--closed | --start-column 2". The file
 * is read again with each choice, and the message suggests it only if that succeeds. */
void input_propose(Input *input, const char *format, ...) PRINTF_LIKE(2, 3);
#define ASK(input, flags, ...) (input_propose(input, "%s", flags), REJECT(input, __VA_ARGS__))

/* These add to the summary. `line` is 0 for a warning about the whole file. */
void input_warn(Input *input, int64_t line, const char *format, ...) PRINTF_LIKE(3, 4);
void input_used(Input *input, const char *role, const char *column);
void input_ignored(Input *input, const char *format, ...) PRINTF_LIKE(2, 3);

/* A file's control characters must not reach a terminal, nor half a character a database. */
void make_printable(char *message);

static inline void input_tally(const Input *input, LineCount *tally) {
    if (tally->count++ == 0)
        tally->first_line = input->source.line;
}

/* Takes the clues of a cell, so that 25/04/2025 on any row settles 03/04/2025, and 2,5 settles
 * 1,234. The two readers below refuse what neither a clue nor an option settles. */
void input_learn(Input *input, const char *text);
cb_status input_number(Input *input, const char *text, const char *what, Decimal *number);
cb_status input_time(Input *input, const char *text, const DateTime *datetime, Decimal *seconds);
DateOrder date_order(const Input *input, const DateTime *datetime);

/* Reads a declared number of "vertices" or "edges" and holds it to the limit. */
cb_status input_size(Input *input, const char *text, const char *noun, int64_t limit,
                     int64_t *size);

/* For formats with fixed fields: if the option is set, the field that it names from a list such as
 * "chrom start end", or by its number; -1 for "none". */
cb_status input_field(Input *input, const char *option, const char *fields, int64_t *field);

/* The slow way of input_vertex, which also takes "2.0". */
cb_status input_float_vertex(Input *input, const char *text, int32_t n, int32_t *v);

/* Reads an id in 1..n as a vertex in 0..n-1. */
static inline cb_status input_vertex(Input *input, const char *text, int32_t n, int32_t *v) {
    int64_t id = 0;
    if (!parse_count(text, &id) || id < 1 || id > n)
        return input_float_vertex(input, text, n, v);
    *v = (int32_t)(id - 1);
    return CB_OK;
}

/* Reports why the list has failed. */
cb_status input_edges_failed(Input *input, const EdgeList *edges);

/* Adds an edge, or counts a loop for the warning. */
static inline cb_status input_edge(Input *input, EdgeList *edges, int32_t u, int32_t v) {
    if (u != v)
        edges_push(edges, u, v);
    else
        input_tally(input, &input->summary.loops);
    return edges->failed ? input_edges_failed(input, edges) : CB_OK;
}

static inline const char *plural(int64_t count) {
    return count == 1 ? "" : "s";
}

#endif
