/* The file formats. Each is one file that defines a Format, and one row in formats.c. */
#ifndef CORE_IO_FORMATS_FORMATS_H
#define CORE_IO_FORMATS_FORMATS_H

#include "core/io/text/sheet.h"

typedef struct {
    const char *name;
    const char *title;      /* in a sentence */
    const char *extensions; /* such as "col clq" */
    /* Reads one graph. The caller frees it, after a failure too. A format with `many` graphs to a
     * file leaves it zeroed at the end. */
    cb_status (*read)(Input *input, cb_graph *graph);
    bool (*has_signature)(Input *input);                                   /* may be NULL */
    cb_status (*write)(FILE *out, const cb_graph *graph, cb_error *error); /* may be NULL */
    const char *options; /* those that it obeys besides the ones for all formats; may be NULL */
    bool many, keeps_weights, keeps_labels;
} Format;

extern const Format FORMAT_DIMACS, FORMAT_PACE, FORMAT_GRAPH6, FORMAT_SPARSE6, FORMAT_MTX,
    FORMAT_GRAPHML, FORMAT_EDGE_LIST, FORMAT_CSV, FORMAT_TSV, FORMAT_INTERVALS, FORMAT_BED,
    FORMAT_SWF, FORMAT_DIMACS_BINARY, FORMAT_METIS, FORMAT_CHACO, FORMAT_ADJACENCY_LIST,
    FORMAT_MULTILINE, FORMAT_MATRIX, FORMAT_TREE_DECOMPOSITION;

/* The formats in turn, from index 0, in the order of their signatures; NULL past the last. */
const Format *format_at(size_t index);

/* By its name or an extension; NULL, with the nearest name in `error`, if it is unknown. */
const Format *format_named(const char *name, cb_error *error);

/* By the extension of a path, before any ".gz"; NULL if it says nothing. */
const Format *format_of_path(const char *path);

/* Whether the path, before any ".gz", ends in one of a list of extensions. */
bool has_extension(const char *path, const char *extensions);

/* Chooses the format, which input->summary then names, and reads the first graph. */
cb_status choose_and_read(Input *input, cb_graph *graph);

/* What the reader has made of its file, once a graph is read. */
const ReadSummary *reader_summary(const cb_reader *reader);

/* For a table that is no edge list: proposes the columns that could hold intervals. */
void propose_intervals(Input *input);

/* Replaces the graph's weights with those of the option `weights_file`. */
cb_status read_weights_file(Input *graph_input, cb_graph *graph);

/* Warnings that several formats give. */
void warn_of_edge_count(Input *input, int64_t line, int64_t declared, int64_t listed);
void ignore_edge_weights(Input *input, int64_t line);
void ignore_directions(Input *input);

/* Writes a line "PREFIXu v" for each edge, with ids from 1. The smaller end comes first unless
 * `lower_triangle`. */
void write_edge_lines(FILE *out, const cb_graph *graph, const char *prefix, bool lower_triangle);

#endif
