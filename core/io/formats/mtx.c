/* Matrix Market. A non-zero entry off the diagonal is an edge, in either triangle. */
#include <inttypes.h>
#include <string.h>

#include "core/io/formats/formats.h"

typedef struct {
    Input *input;
    bool dense, symmetric, skew;
    int value_count; /* after the two indices */
    int32_t n;
    int64_t declared, entries, zeros;
    bool weighted;       /* some value is neither 0 nor 1 */
    int32_t row, column; /* of the next dense entry */
    EdgeList *edges;
} Matrix;

static bool is_banner(const char *line) {
    return *line == '%' && starts_with(skip_spaces(line + strspn(line, "%")), "MatrixMarket");
}

static cb_status read_banner(Matrix *matrix, char *line) {
    line = skip_spaces(line + strspn(line, "%")) + strlen("MatrixMarket");
    for (const char *word; *(word = next_word(&line));) {
        if (!word_in(word, "matrix coordinate array pattern real double integer complex general "
                           "symmetric skew-symmetric hermitian"))
            return EXPECTED(matrix->input, word,
                            "a banner like '%%%%MatrixMarket matrix coordinate real symmetric'");
        matrix->dense |= word_in(word, "array");
        matrix->skew |= word_in(word, "skew-symmetric");
        matrix->symmetric |= word_in(word, "symmetric skew-symmetric hermitian");
        if (word_in(word, "real double integer complex"))
            matrix->value_count = word_in(word, "complex") ? 2 : 1;
    }
    return CB_OK;
}

static cb_status read_size(Matrix *matrix, char *line) {
    Input *input = matrix->input;
    int64_t n = 0, columns = 0;
    TRY(input_size(input, next_word(&line), "rows", CB_MAX_VERTICES, &n));
    TRY(input_size(input, next_word(&line), "columns", CB_MAX_VERTICES, &columns));
    if (n != columns)
        return REJECT(input,
                      "expected the size line of a square matrix, found %" PRId64 " by %" PRId64, n,
                      columns);
    matrix->n = (int32_t)n;
    if (!matrix->dense)
        return input_size(input, next_word(&line), "entries", CB_MAX_EDGES, &matrix->declared);
    matrix->declared = matrix->symmetric ? n * (matrix->skew ? n - 1 : n + 1) / 2 : n * n;
    matrix->value_count += matrix->value_count == 0;
    matrix->row = matrix->skew;
    return CB_OK;
}

/* Dense entries run down each column, from the diagonal if the matrix is symmetric. */
static cb_status read_position(Matrix *matrix, char **line, int32_t *row, int32_t *column) {
    if (!matrix->dense) {
        TRY(input_vertex(matrix->input, next_word(line), matrix->n, row));
        return input_vertex(matrix->input, next_word(line), matrix->n, column);
    }
    if (matrix->entries == matrix->declared)
        return EXPECTED(matrix->input, *line, "the end of the matrix");
    *row = matrix->row++;
    *column = matrix->column;
    if (matrix->row == matrix->n) {
        matrix->column++;
        matrix->row = matrix->symmetric ? matrix->column + matrix->skew : 0;
    }
    return CB_OK;
}

static cb_status read_entry(Matrix *matrix, char *line) {
    int32_t row = 0, column = 0;
    TRY(read_position(matrix, &line, &row, &column));
    bool zero = matrix->value_count > 0;
    for (int i = 0; i < matrix->value_count; i++) {
        const char *text = next_word(&line);
        Decimal value;
        if (!decimal_parse(text, '.', &value) && !decimal_parse(text, ',', &value))
            return EXPECTED(matrix->input, text, "the entry's value, a finite number");
        zero = zero && value.digits == 0;
        matrix->weighted |= value.digits != 0 && decimal_compare(value, (Decimal){1, 0}) != 0;
    }
    if (matrix->dense && *skip_spaces(line))
        return EXPECTED(matrix->input, line, "one entry to a line");
    matrix->entries++;
    matrix->zeros += zero && !matrix->dense && row != column;
    return zero ? CB_OK : input_edge(matrix->input, matrix->edges, row, column);
}

static cb_status check_totals(const Matrix *matrix, int64_t size_line) {
    Input *input = matrix->input;
    if (size_line == 0)
        return REJECT(input, "expected the size of the matrix, found the end of the file");
    if (matrix->entries < matrix->declared)
        return REJECT(input, "the file is truncated: expected %" PRId64 " entries, found %" PRId64,
                      matrix->declared, matrix->entries);
    if (matrix->entries > matrix->declared)
        warn_of_edge_count(input, size_line, matrix->declared, matrix->entries);
    if (matrix->weighted)
        ignore_edge_weights(input, 0);
    if (matrix->zeros > 0)
        input_warn(input, 0, "left out %" PRId64 " edge%s with the value 0", matrix->zeros,
                   plural(matrix->zeros));
    return CB_OK;
}

static cb_status read_mtx(Input *input, cb_graph *graph) {
    SCOPED(edges_free) EdgeList edges = {0};
    Matrix matrix = {.input = input, .edges = &edges};
    int64_t size_line = 0;
    for (char *line; (line = input_line(input));) {
        if (size_line == 0 && is_banner(line))
            TRY(read_banner(&matrix, line));
        if (*line == '%' || *line == '#')
            continue;
        TRY(size_line > 0 ? read_entry(&matrix, line) : read_size(&matrix, line));
        size_line = size_line > 0 ? size_line : input->source.line;
    }
    TRY(input->status);
    TRY(check_totals(&matrix, size_line));
    return edges_to_graph(&edges, matrix.n, graph, input->error);
}

static bool has_banner(Input *input) {
    return is_banner(head_start(input));
}

static cb_status write_mtx(FILE *out, const cb_graph *graph, cb_error *error) {
    (void)error;
    fputs("%%MatrixMarket matrix coordinate pattern symmetric\n", out);
    fprintf(out, "%d %d %" PRId64 "\n", graph->n, graph->n, graph->m);
    write_edge_lines(out, graph, "", true);
    return CB_OK;
}

const Format FORMAT_MTX = {"mtx",    "Matrix Market", "mtx mm matrixmarket matrix-market",
                           read_mtx, has_banner,      write_mtx};
