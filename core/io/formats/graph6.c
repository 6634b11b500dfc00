/* McKay's graph6 and sparse6: one graph to a line, six bits to a character. */
#include <inttypes.h>
#include <string.h>

#include "core/io/formats/formats.h"

enum { BIAS = 63, ESCAPE = 126, LARGEST_SHORT = 62, LARGEST_MEDIUM = 258047 };

typedef struct {
    const char *text;
    int64_t next, count; /* in bits */
} BitReader;

typedef struct {
    FILE *out;
    int pending, count;
} BitWriter;

static int64_t take_bits(BitReader *bits, int count) {
    int64_t value = 0;
    for (; count > 0; count--, bits->next++)
        value = value << 1 | ((bits->text[bits->next / 6] - BIAS) >> (5 - bits->next % 6) & 1);
    return value;
}

static void put_bits(BitWriter *bits, int64_t value, int count) {
    while (count-- > 0) {
        bits->pending = bits->pending << 1 | (int)(value >> count & 1);
        if (++bits->count == 6) {
            putc(bits->pending + BIAS, bits->out);
            bits->pending = bits->count = 0;
        }
    }
}

/* The bits in a vertex of sparse6. */
static int vertex_width(int32_t n) {
    int width = 0;
    while ((int64_t)1 << width < n)
        width++;
    return width;
}

static int64_t matrix_characters(int64_t n) {
    return (n * (n - 1) / 2 + 5) / 6;
}

static size_t valid_length(const char *text) {
    size_t length = 0;
    while (text[length] >= BIAS && text[length] <= ESCAPE)
        length++;
    return length;
}

static char *skip_header(char *line) {
    if (starts_with(line, ">>graph6<<") || starts_with(line, ">>sparse6<<"))
        return strchr(line, '<') + 2;
    return line;
}

/* -1 if the text ends within the number. */
static int64_t take_order(BitReader *bits) {
    int escapes = bits->text[0] != ESCAPE ? 0 : 1 + (bits->text[1] == ESCAPE);
    int width = escapes == 0 ? 6 : 18 * escapes;
    bits->next = 6 * escapes;
    return bits->next + width <= bits->count ? take_bits(bits, width) : -1;
}

static cb_status read_matrix(Input *input, BitReader *bits, int32_t n, EdgeList *edges) {
    int64_t found = (bits->count - bits->next) / 6, expected = matrix_characters(n);
    if (found != expected)
        return REJECT(input,
                      "the graph6 line is %s: expected %" PRId64
                      " character%s of edges for %d vertices, found %" PRId64,
                      found < expected ? "truncated" : "too long", expected, plural(expected), n,
                      found);
    for (int32_t v = 1; v < n && !edges->failed; v++)
        for (int32_t u = 0; u < v; u++)
            if (take_bits(bits, 1))
                edges_push(edges, u, v);
    return CB_OK;
}

static cb_status read_sparse(Input *input, BitReader *bits, int32_t n, EdgeList *edges) {
    int width = vertex_width(n);
    int64_t used = bits->next;
    for (int64_t v = 0; bits->next + 1 + width <= bits->count;) {
        v += take_bits(bits, 1);
        int64_t u = take_bits(bits, width);
        if (u >= n || v >= n)
            break;
        if (u > v)
            v = u;
        else
            TRY(input_edge(input, edges, (int32_t)u, (int32_t)v));
        used = bits->next;
    }
    for (bits->next = used + 1; bits->next < bits->count;) /* padding: ones after its first bit */
        if (!take_bits(bits, 1))
            return REJECT(input, "the sparse6 line is truncated or damaged: expected padding after "
                                 "its last edge, found other bits");
    return CB_OK;
}

static cb_status read_line(Input *input, char *line, cb_graph *graph) {
    if (*line == '&' || *line == ';' || starts_with(line, ">>digraph6"))
        return REJECT(input, "expected graph6 or sparse6, found %s",
                      *line == ';' ? "incremental sparse6; expand it with nauty's copyg -s"
                                   : "a directed graph in digraph6");
    bool sparse = *line == ':';
    line += sparse;
    size_t length = valid_length(line);
    if (*skip_spaces(line + length))
        return EXPECTED(input, line + length, "only the characters '?' to '~' of graph6");
    BitReader bits = {.text = line, .count = 6 * (int64_t)length};
    int64_t n = take_order(&bits);
    if (n < 0)
        return REJECT(input,
                      "the line is truncated: expected the number of vertices, found its end");
    if (n > CB_MAX_VERTICES)
        return REJECT(input, "%" PRId64 " vertices are past the limit of %d", n, CB_MAX_VERTICES);
    SCOPED(edges_free) EdgeList edges = {0};
    TRY((sparse ? read_sparse : read_matrix)(input, &bits, (int32_t)n, &edges));
    return edges_to_graph(&edges, (int32_t)n, graph, input->error);
}

static cb_status read_graph6(Input *input, cb_graph *graph) {
    for (char *line; (line = input_line(input));) {
        line = skip_spaces(skip_header(line));
        if (*line && *line != '#')
            return read_line(input, line, graph);
    }
    return input->status;
}

/* Its header; or one word to a line, of which the first is sparse6 or as long as graph6 has to be.
 */
static bool has_graph6_lines(Input *input) {
    enum { SAMPLED_LINES = 20 };
    SCOPED(head_free) Head head = head_rows(input, ' ');
    if (!head_next(&head, "#") || starts_with(head.row.cells[0], ">>"))
        return head.row.count > 0 && strstr(head.row.cells[0], "6<<");
    const char *word = head.row.cells[0] + (*head.row.cells[0] == ':' || *head.row.cells[0] == '&');
    BitReader bits = {.text = word, .count = 6 * (int64_t)valid_length(word)};
    int64_t n = word[bits.count / 6] ? -1 : take_order(&bits);
    bool fits = n >= 0 && (word > head.row.cells[0] || n > CB_MAX_VERTICES ||
                           (bits.count - bits.next) / 6 == matrix_characters(n));
    for (bool more = true; fits && more && head.line < SAMPLED_LINES; more = head_next(&head, "#"))
        fits = head.row.count == 1 && !strpbrk(head.row.cells[0] + 1, ",;");
    return fits;
}

static void put_order(BitWriter *bits, int32_t n) {
    int escapes = (n > LARGEST_SHORT) + (n > LARGEST_MEDIUM);
    put_bits(bits, 0xfff, 6 * escapes);
    put_bits(bits, n, escapes == 0 ? 6 : 18 * escapes);
}

static cb_status check_length(int64_t characters, const char *format, cb_error *error) {
    if (characters + 10 <= MAX_LINE_BYTES)
        return CB_OK;
    return FAIL(error, CB_ERR_INPUT,
                "the graph is too large for %s: its line could pass the limit of %d MiB", format,
                MAX_LINE_MIB);
}

static cb_status write_graph6(FILE *out, const cb_graph *graph, cb_error *error) {
    TRY(check_length(matrix_characters(graph->n), "graph6", error));
    BitWriter bits = {.out = out};
    put_order(&bits, graph->n);
    for (int32_t v = 1; v < graph->n; v++) {
        Slice neighbors = graph_neighbors(graph, v);
        for (int32_t u = 0, i = 0; u < v; u++) {
            bool adjacent = i < neighbors.count && neighbors.items[i] == u;
            put_bits(&bits, adjacent, 1);
            i += adjacent;
        }
    }
    put_bits(&bits, 0, (6 - bits.count) % 6);
    putc('\n', out);
    return CB_OK;
}

static cb_status write_sparse6(FILE *out, const cb_graph *graph, cb_error *error) {
    int width = vertex_width(graph->n);
    int64_t jumps = graph->m < graph->n / 2 ? graph->m : graph->n / 2;
    TRY(check_length((graph->m + jumps) * (width + 1) / 6, "sparse6", error));
    BitWriter bits = {.out = out};
    putc(':', out);
    put_order(&bits, graph->n);
    int32_t current = 0;
    for (int32_t v = 1; v < graph->n; v++) {
        Slice neighbors = graph_neighbors(graph, v);
        for (int32_t i = 0; i < neighbors.count && neighbors.items[i] < v; i++) {
            if (v > current + 1)
                put_bits(&bits, (int64_t)1 << width | v, width + 1);
            put_bits(&bits, (int64_t)(v == current + 1) << width | neighbors.items[i], width + 1);
            current = v;
        }
    }
    int padding = (6 - bits.count) % 6;
    /* Here a padding of ones alone would read as a loop at the last vertex. */
    bool loop = graph->n == 1 << width && current == graph->n - 2 && padding > width;
    put_bits(&bits, loop ? (1 << (padding - 1)) - 1 : 63, padding);
    putc('\n', out);
    return CB_OK;
}

const Format FORMAT_GRAPH6 = {"graph6",         "graph6",     "g6 graph6", read_graph6,
                              has_graph6_lines, write_graph6, .many = true};
const Format FORMAT_SPARSE6 = {
    "sparse6", "sparse6", "s6 sparse6", read_graph6, .write = write_sparse6, .many = true};
