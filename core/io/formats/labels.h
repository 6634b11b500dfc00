/* The labels of vertices, and graphs whose vertices come into being as a file mentions them. */
#ifndef CORE_IO_FORMATS_LABELS_H
#define CORE_IO_FORMATS_LABELS_H

#include "core/io/text/input.h"
#include "core/util/intern.h"

/* The number of the label in its composed form, which is added if it is new. Refuses one that is
 * not UTF-8. Expected O(length). */
cb_status labels_intern(Input *input, Interner *labels, const char *label, int32_t *id);

/* Labels the graph from n names, each with its NUL. An empty name becomes the vertex's number, and
 * a repeat gets "#2", "#3" and so on, with one warning. */
cb_status label_from_names(Input *input, Text *names, cb_graph *graph);

/* Punctuation, or cut out of some other syntax, as "--", "(0,", "2;" and "a->b" are. */
bool is_fragment(const char *label);

/* Reads a label such as "0" or "-12" that is the one spelling of an integer of up to 15 digits. */
bool parse_integer_label(const char *label, int64_t *value);

/* "2" for the "2.0", "2." or "2e+00" of a data frame, written into `buffer`; else the label. */
const char *whole_spelling(const char *label, char buffer[CB_NUMBER_SIZE]);

/* Whether all labels are integers, and so can be JSON numbers. */
bool has_integer_labels(const cb_graph *graph);

/* Writes a label as a cell, in quotes unless it reads back without. An apostrophe goes before one
 * such as "2.0", and in CSV and TSV before one that a spreadsheet would run as a formula. */
void write_label(FILE *out, const char *label, char delimiter);
bool needs_quotes(const char *label, char delimiter);

/* The label in a cell: without that apostrophe, and else as whole_spelling gives it. */
const char *label_in(const char *cell, char buffer[CB_NUMBER_SIZE]);

/* Start from {.input = ...}. */
typedef struct {
    Input *input;
    Interner labels;
    /* A label that is a small number is looked up once, and its edges hold ~number until the end.
     * One bit for each number stays in the cache, where a table of vertices would not. */
    Ints seen, by_number;
    int64_t mentions;
    EdgeList edges; /* of ends */
} NamedGraph;

/* Finds or adds the vertex in a cell, and gives its `end` for input_edge. Expected O(length). */
cb_status named_end(NamedGraph *named, const char *cell, int32_t *end);

/* The number of an end's label in `labels`. */
static inline int32_t named_vertex(const NamedGraph *named, int32_t end) {
    return end < 0 ? named->by_number.items[~end] : end;
}

/* The vertices ascend if all labels are integers, and else come by first mention. */
cb_status named_build(NamedGraph *named, cb_graph *graph);
void named_free(NamedGraph *named);

#endif
