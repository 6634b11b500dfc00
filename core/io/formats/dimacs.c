/* DIMACS in its many dialects, and PACE .gr, which is DIMACS without the "e" before each edge. The
 * binary form is the length of a preamble of text, that preamble, and the lower triangle of the
 * adjacency matrix with each row padded to whole bytes. */
#include <inttypes.h>
#include <string.h>

#include "core/io/formats/formats.h"
#include "core/io/formats/weights.h"

enum { MAX_PREAMBLE_BYTES = 1 << 20 }; /* real ones are a few lines of comments */

typedef struct {
    Input *input;
    int64_t header_line; /* 0 until the "p" line is read */
    int32_t n;
    int64_t declared_edges; /* -1 if the header leaves it out */
    int64_t edge_lines;
    LineCount constraints; /* ignored lines or values */
    bool geometric;        /* a "d" line has come, so "v" lines hold coordinates */
    EdgeList edges;
    Weights weights;
} Dimacs;

static void dimacs_free(Dimacs *file) {
    edges_free(&file->edges);
    weights_free(&file->weights);
}

static cb_status read_header(Dimacs *file, char *rest) {
    Input *input = file->input;
    if (file->header_line > 0)
        return REJECT(input, "expected one 'p' line, found a second; the first is line %" PRId64,
                      file->header_line);
    char *word = next_word(&rest);
    if (word_in(word, "cnf wcnf sat hs htd"))
        return EXPECTED(input, word, "a graph ('p edge VERTICES EDGES')");
    int64_t n = 0;
    TRY(input_size(input, is_digit(*word) ? word : next_word(&rest), "vertices", CB_MAX_VERTICES,
                   &n));
    file->n = (int32_t)n;
    file->header_line = input->source.line;
    word = next_word(&rest);
    return *word ? input_size(input, word, "edges", CB_MAX_EDGES, &file->declared_edges) : CB_OK;
}

static bool ends_line(const char *word) {
    return !*word || starts_comment(word) || word_in(word, "c");
}

static cb_status read_edge(Dimacs *file, const char *first, char *rest) {
    int32_t u = 0, v = 0;
    TRY(input_vertex(file->input, first ? first : next_word(&rest), file->n, &u));
    TRY(input_vertex(file->input, next_word(&rest), file->n, &v));
    const char *value = *rest ? next_word(&rest) : rest;
    if (!ends_line(value)) {
        if (!is_number(value))
            return EXPECTED(file->input, value, "the end of the line after an edge");
        input_tally(file->input, &file->constraints);
    }
    file->edge_lines++;
    return input_edge(file->input, &file->edges, u, v);
}

static cb_status read_weight(Dimacs *file, char *rest) {
    int32_t v = 0;
    TRY(input_vertex(file->input, next_word(&rest), file->n, &v));
    TRY(weights_set(file->input, &file->weights, v, next_word(&rest)));
    const char *more = next_word(&rest);
    return ends_line(more) ? CB_OK
                           : EXPECTED(file->input, more, "the end of the line after a weight");
}

static cb_status read_line(Dimacs *file, char *rest) {
    if (rest[0] == 'e' && rest[1] == ' ' && file->header_line > 0) /* nearly every line */
        return read_edge(file, NULL, rest + 2);
    if (!*rest || lower_case(*rest) == 'c' || starts_comment(rest))
        return CB_OK;
    char *word = next_word(&rest);
    int kind = word[1] ? '?' : lower_case(*word);
    if (kind == 'p')
        return read_header(file, rest);
    if (file->header_line == 0) /* anything but data may be a title */
        return strchr("env", kind) || (is_digit(*word) && is_number(next_word(&rest)))
                   ? EXPECTED(file->input, word, "the line 'p edge VERTICES EDGES' first")
                   : CB_OK;
    if (kind == 'e' || kind == 'a' || is_digit(*word))
        return read_edge(file, is_digit(*word) ? word : NULL, rest);
    if (kind == 'n' || (kind == 'v' && !file->geometric))
        return read_weight(file, rest);
    if (!strchr("fdxv", kind))
        return EXPECTED(file->input, word, "a line that starts with c, e, n, v or f");
    file->geometric |= kind == 'd';
    input_tally(file->input, &file->constraints);
    return CB_OK;
}

static cb_status build(Dimacs *file, cb_graph *graph) {
    Input *input = file->input;
    int64_t declared = file->declared_edges, listed = file->edge_lines,
            lines = file->constraints.count;
    if (file->header_line == 0)
        return REJECT(input,
                      "expected the line 'p edge VERTICES EDGES', found the end of the file");
    TRY(edges_to_graph(&file->edges, file->n, graph, input->error));
    /* Files count either their edge lines or their distinct edges; some count each edge twice. */
    bool miscounted = declared >= 0 && declared != listed && declared != graph->m;
    if (miscounted && listed < declared && declared != 2 * listed && input->source.unterminated)
        return REJECT(input,
                      "the file looks truncated: expected %" PRId64 " edges, found %" PRId64
                      " and a last line with no line end",
                      declared, listed);
    if (miscounted)
        warn_of_edge_count(input, file->header_line, declared, listed);
    if (lines > 0) {
        input_warn(input, file->constraints.first_line,
                   "ignored the constraints on %" PRId64
                   " line%s (colour lists, coordinates, or distances or weights of edges)",
                   lines, plural(lines));
        input_ignored(input, "the constraints on %" PRId64 " line%s", lines, plural(lines));
    }
    return file->weights.given > 0 ? weights_apply(input, &file->weights, graph) : CB_OK;
}

static cb_status read_dimacs(Input *input, cb_graph *graph) {
    SCOPED(dimacs_free) Dimacs file = {.input = input, .declared_edges = -1};
    for (char *line; (line = input_line(input));)
        TRY(read_line(&file, line));
    TRY(input->status);
    return build(&file, graph);
}

/* "p q 3" is also a weighted edge in an edge list, so the whole header must fit. A damaged file
 * still shows by "p edge" or "e 1 2" on its first line. */
static bool has_p_line(Input *input) {
    enum { TITLE_LINES = 20 };
    SCOPED(head_free) Head head = head_rows(input, ' ');
    int64_t number = 0;
    for (int others = 0; others < TITLE_LINES && head_next(&head, "#%/");
         others += !word_in(head.row.cells[0], "c")) {
        const char *kind = head.row.cells[0], *problem = row_cell(&head.row, 1);
        bool counted = parse_count(row_cell(&head.row, 2), &number);
        if (word_in(kind, "p") &&
            (word_in(problem, "edge edges col")
                 ? counted || (others == 0 && head.row.count > 2)
                 : counted && !is_number(problem) && parse_count(row_cell(&head.row, 3), &number)))
            return true;
    }
    return false;
}

/* Where the preamble starts and ends; false if the bytes do not begin with its length. */
static bool find_preamble(const char *bytes, size_t *start, size_t *end) {
    size_t digits = 0, length = 0;
    for (; is_digit(bytes[digits]) && length <= MAX_PREAMBLE_BYTES; digits++)
        length = length * 10 + (size_t)(bytes[digits] - '0');
    *start = digits + 1;
    *end = *start + length;
    return length > 0 && length <= MAX_PREAMBLE_BYTES && bytes[digits] == '\n';
}

static cb_status take_bytes(Input *input, size_t wanted, const char *what, const char **bytes) {
    size_t count = 0;
    TRY(source_bytes(&input->source, wanted, bytes, &count, input->error));
    if (count < wanted)
        return REJECT(input, "the file is truncated: expected %s, found its end", what);
    source_skip(&input->source, wanted);
    return CB_OK;
}

static cb_status read_preamble(Dimacs *file) {
    Input *input = file->input;
    size_t start = 0, end = 0;
    const char *bytes = NULL;
    if (!find_preamble(text_string(&input->head), &start, &end))
        return REJECT(input, "expected a first line with the length of the preamble, at most %d",
                      MAX_PREAMBLE_BYTES);
    TRY(take_bytes(input, end, "the preamble", &bytes));
    SCOPED(text_free) Text preamble = {0};
    text_append_bytes(&preamble, bytes + start, end - start);
    if (preamble.failed)
        return out_of_memory(input->error);
    input->source.line = 1;
    for (char *rest = NULL, *line; (line = strtok_r(rest ? NULL : preamble.data, "\r\n", &rest));) {
        input->source.line++;
        TRY(read_line(file, skip_spaces(line)));
    }
    input->source.line = 0;
    return CB_OK;
}

static cb_status read_binary(Input *input, cb_graph *graph) {
    SCOPED(dimacs_free) Dimacs file = {.input = input, .declared_edges = -1};
    const char *bytes = NULL;
    size_t count = 0;
    TRY(read_preamble(&file));
    for (int32_t v = 0; v < file.n; v++) {
        TRY(take_bytes(input, (size_t)v / 8 + 1, "a row of the matrix", &bytes));
        for (int32_t u = 0; u / 8 <= v / 8; u += bytes[u / 8] ? 1 : 8) {
            if (!(bytes[u / 8] & (0x80 >> u % 8)))
                continue;
            if (u > v)
                return REJECT(input,
                              "row %d of the matrix is damaged: it has a bit past the diagonal",
                              v + 1);
            file.edge_lines++;
            TRY(input_edge(input, &file.edges, v, u));
        }
    }
    TRY(source_bytes(&input->source, 1, &bytes, &count, input->error));
    if (file.header_line > 0 && strspn(bytes, "\r\n") < count)
        return REJECT(input, "expected the end of the file after %d rows, found more", file.n);
    return build(&file, graph);
}

/* The first row of the matrix has only its diagonal bit, which no text could follow with. */
static bool has_preamble(Input *input) {
    size_t start = 0, end = 0, count = 0;
    const char *bytes = text_string(&input->head);
    if (!find_preamble(bytes, &start, &end) || (bytes[start] != 'c' && bytes[start] != 'p') ||
        source_bytes(&input->source, end + 1, &bytes, &count, input->error) != CB_OK)
        return false;
    return count >= end && (bytes[end] & 0x7f) == 0 && has_p_line(input);
}

static cb_status write_dimacs(FILE *out, const cb_graph *graph, cb_error *error) {
    (void)error;
    char weight[CB_NUMBER_SIZE];
    fprintf(out, "p edge %d %" PRId64 "\n", graph->n, graph->m);
    if (!has_unit_weights(graph))
        for (int32_t v = 0; v < graph->n; v++)
            fprintf(out, "n %d %s\n", v + 1,
                    cb_format_weight(graph->weights[v], graph->weight_decimals, weight));
    write_edge_lines(out, graph, "e ", false);
    return CB_OK;
}

static cb_status write_pace(FILE *out, const cb_graph *graph, cb_error *error) {
    (void)error;
    fprintf(out, "p tw %d %" PRId64 "\n", graph->n, graph->m);
    write_edge_lines(out, graph, "", false);
    return CB_OK;
}

const Format FORMAT_DIMACS = {"dimacs",   "DIMACS",     "col clq wcol wclq dimacs", read_dimacs,
                              has_p_line, write_dimacs, .keeps_weights = true};
const Format FORMAT_DIMACS_BINARY = {"dimacs-binary", "binary DIMACS", "b", read_binary,
                                     has_preamble};
const Format FORMAT_PACE = {"pace", "PACE", "gr", read_dimacs, .write = write_pace};
