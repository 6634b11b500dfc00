/* The public readers: their options, and what is the same for all formats. */
#include <inttypes.h>
#include <string.h>

#include "core/io/formats/formats.h"
#include "core/io/formats/weights.h"
#include "core/util/names.h"
#include "core/util/params.h"

static cb_status validate_format(const char *name, cb_error *error) {
    return names_match(name, "auto") || format_named(name, error) ? CB_OK : CB_ERR_INPUT;
}

#define COLUMN(name, help) &(const cb_param)TEXT_PARAM(name "_column", NULL, "NAME", help)
#define CHOICE(name, words, help) &(const cb_param)CHOICE_PARAM(name, NULL, words, help)
#define FLAG(name, help) &(const cb_param)FLAG_PARAM(name, NULL, help)

/* None has a default, so that a new option leaves the identity of stored instances as it is. */
/* clang-format off */
const cb_param *const cb_read_params[] = {
    &(const cb_param)TEXT_PARAM("format", NULL, "NAME",
        "dimacs, dimacs-binary, pace, td, metis, chaco, edgelist, csv, tsv, adjlist, "
        "multiline-adjlist, matrix, mtx, graphml, graph6, sparse6, intervals, bed or swf; by "
        "default it is told from the content and the name", .validate = validate_format),
    &(const cb_param)TEXT_PARAM("encoding", NULL, "NAME",
        "the iconv name of an encoding other than UTF-8, such as UTF-16 or CP1252"),
    COLUMN("weight", "the column or GraphML attribute with the weights, or none"),
    &(const cb_param)TEXT_PARAM("weights_file", NULL, "FILE",
        "take the weights from this file: one to a line, alone or after the vertex's label"),
    &(const cb_param)INT_PARAM("weight_decimals", NULL, 0, MAX_WEIGHT_DECIMALS,
        "round the weights to this many decimals"),
    COLUMN("label", "the column or GraphML attribute with the labels"),
    COLUMN("start", "the column with the starts of the intervals"),
    COLUMN("end", "the column with the ends of the intervals"),
    COLUMN("duration", "the column with their lengths, in place of the ends"),
    COLUMN("day", "the column with the dates or weekdays of a timetable, or none"),
    COLUMN("group", "intervals meet only if they agree in this column, such as a room; or none"),
    COLUMN("source", "the column of an edge list with the first ends"),
    COLUMN("target", "the column with the second ends; by default the one after the first"),
    &(const cb_param)TEXT_PARAM("ignore_columns", NULL, "NAMES",
        "columns that have no bearing on the graph, with ',' or '|' between them"),
    FLAG("closed", "intervals include their ends, so those that touch meet"),
    FLAG("keep_empty", "a row that ends where it starts is a vertex that meets nothing"),
    FLAG("overnight", "an end before its start is on the next day"),
    CHOICE("time_unit", WORDS("ns", "us", "ms", "s", "min", "h", "d"),
        "the unit of durations and plain numbers whose heading names none"),
    CHOICE("header", WORDS("yes", "no", "counts"),
        "whether the first row of an edge list is a header, or counts its vertices and edges"),
    CHOICE("comments", WORDS("yes", "no"),
        "whether a row of an edge list such as '%1 %2' or '#a b' is a comment"),
    CHOICE("date_order", WORDS("dmy", "mdy", "ymd"), "how to read a date such as 03/04/2025"),
    CHOICE("decimal", WORDS("point", "comma"), "the decimal mark, for a number such as 1,234"),
    NULL};
/* clang-format on */

struct cb_reader {
    Input input;
    cb_warning_handler warn;
    void *context;
    const Format *format; /* NULL until the first graph is read */
    bool finished;
};

cb_status cb_reader_open(const char *path, const cb_params *options, cb_warning_handler warn,
                         void *context, cb_reader **reader, cb_error *error) {
    *reader = NULL;
    SCOPED(free_pointer) cb_reader *opened = array_alloc(1, sizeof *opened);
    if (!opened)
        return out_of_memory(error);
    TRY(input_open(&opened->input, path, options, error));
    opened->warn = warn;
    opened->context = context;
    *reader = opened;
    opened = NULL;
    return CB_OK;
}

const ReadSummary *reader_summary(const cb_reader *reader) {
    return &reader->input.summary;
}

static cb_status read_next(cb_reader *reader, cb_graph *graph) {
    Input *input = &reader->input;
    TRY(reader->format ? reader->format->read(input, graph) : choose_and_read(input, graph));
    if (!graph->first)
        return reader->format ? CB_OK : REJECT(input, "expected a graph, found an empty file");
    reader->format = format_named(input->summary.format, NULL);
    if (input_option(input, "weights_file"))
        return read_weights_file(input, graph);
    return option_is(input, "weight_column", "none") ? weights_apply(input, &(Weights){0}, graph)
                                                     : CB_OK;
}

static cb_status pass_warnings(cb_reader *reader) {
    Input *input = &reader->input;
    Text *warnings = &input->summary.warnings;
    LineCount loops = input->summary.loops;
    if (reader->finished && loops.count > 0) {
        input_warn(input, loops.first_line, "dropped %" PRId64 " self-loop%s", loops.count,
                   plural(loops.count));
        input_ignored(input, "%" PRId64 " self-loop%s", loops.count, plural(loops.count));
    }
    if (warnings->failed)
        return out_of_memory(input->error);
    for (size_t at = 0; reader->warn && at < warnings->length;
         at += strlen(warnings->data + at) + 1)
        reader->warn(reader->context, warnings->data + at);
    text_clear(warnings);
    return CB_OK;
}

cb_status cb_reader_next(cb_reader *reader, cb_graph *graph, bool *found, cb_error *error) {
    *graph = (cb_graph){0};
    *found = false;
    if (reader->finished)
        return CB_OK;
    cb_error unseen;
    reader->input.error = error ? error : &unseen;
    cb_status status = read_next(reader, graph);
    reader->finished = status != CB_OK || !graph->first || !reader->format->many;
    if (status != CB_OK || (status = pass_warnings(reader)) != CB_OK)
        cb_graph_free(graph);
    reader->input.error = error;
    *found = graph->first != NULL;
    return status;
}

void cb_reader_close(cb_reader *reader) {
    if (reader)
        input_close(&reader->input);
    free(reader);
}

cb_status cb_read_graph(const char *path, const cb_params *options, cb_warning_handler warn,
                        void *context, cb_graph *graph, cb_error *error) {
    *graph = (cb_graph){0};
    cb_reader *reader = NULL;
    SCOPED(cb_graph_free) cb_graph second = {0};
    bool found = false;
    TRY(cb_reader_open(path, options, warn, context, &reader, error));
    cb_status status = cb_reader_next(reader, graph, &found, error);
    if (status == CB_OK && (status = cb_reader_next(reader, &second, &found, error)) == CB_OK &&
        found)
        status = REJECT(&reader->input, "expected one graph, found a second");
    if (status != CB_OK)
        cb_graph_free(graph);
    cb_reader_close(reader);
    return status;
}
