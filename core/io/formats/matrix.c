/* Adjacency matrices as tables. The first row and the first column may hold labels. Only the shape
 * of the whole table tells, so those two are kept as text until its end. */
#include <string.h>

#include "core/io/formats/formats.h"
#include "core/io/formats/labels.h"
#include "core/util/names.h"

typedef struct {
    Input *input;
    int64_t declared; /* by a first line with the number of vertices, or -1 */
    int rows, width;
    Interner texts;
    Ints top, side;         /* the first row and the first column, in `texts` */
    EdgeList entries;       /* the row and column of each entry that is not zero */
    bool valued;            /* some entry is neither 0 nor 1 */
    bool has_top, has_side; /* of labels */
} Matrix;

static bool is_entry(const char *text) {
    return is_number(text) || word_in(text, "true false");
}

static cb_status read_entry(Matrix *matrix, const char *text, int row, int column) {
    Decimal value;
    if (!decimal_parse(text, '.', &value) && !decimal_parse(text, ',', &value))
        value = (Decimal){word_in(text, "true") ? 1 : !*text || word_in(text, "false") ? 0 : -1, 0};
    if (value.digits < 0 && (matrix->input->evidence != BY_FLAG || !is_number(text)))
        return EXPECTED(matrix->input, text, "an entry of an adjacency matrix");
    if (value.digits == 0)
        return CB_OK;
    matrix->valued |= decimal_compare(value, (Decimal){1, 0}) != 0;
    edges_push(&matrix->entries, row, column);
    return matrix->entries.failed ? input_edges_failed(matrix->input, &matrix->entries) : CB_OK;
}

static cb_status keep(Matrix *matrix, Ints *list, const char *text) {
    char buffer[CB_NUMBER_SIZE];
    int32_t id = 0;
    TRY(labels_intern(matrix->input, &matrix->texts, whole_spelling(text, buffer), &id));
    ints_push(list, id);
    return list->failed ? out_of_memory(matrix->input->error) : CB_OK;
}

static const char *text_at(const Matrix *matrix, const Ints *list, int i) {
    return list->items && matrix->texts.starts ? interner_at(&matrix->texts, list->items[i]) : "";
}

/* A row may also be one word of digits, as in 0110. */
static cb_status read_row(Matrix *matrix, const Row *row) {
    Input *input = matrix->input;
    const char *first = row->cells[0];
    bool padded = row->count < matrix->width && row->width >= matrix->width; /* with empty cells */
    bool packed = row->count == 1 && !padded && !first[strspn(first, "01")];
    int width = packed ? (int)strnlen(first, MAX_CELLS) : padded ? matrix->width : row->count;
    if (width == MAX_CELLS)
        return REJECT(input, "the matrix is past the limit of %d columns", MAX_CELLS - 1);
    if (matrix->rows == 1 && matrix->declared < 0 && width > 2 && width != matrix->width &&
        width != matrix->width + 1 && !is_entry(text_at(matrix, &matrix->top, 0))) {
        input_ignored(input, "the title"); /* words that are too few or too many for labels */
        matrix->top.count = matrix->side.count = 0;
        matrix->rows = 0;
    }
    if (matrix->rows == 0 || (matrix->rows == 1 && width == matrix->width + 1))
        matrix->width = width; /* R leaves the corner out of the first row */
    if (width != matrix->width || matrix->rows > width)
        return REJECT(input, "expected a square matrix with %d cells in each row", matrix->width);
    for (int column = 0; column < width; column++) {
        const char *text = !packed ? row_cell(row, column) : first[column] == '1' ? "1" : "0";
        if (column == 0)
            TRY(keep(matrix, &matrix->side, text));
        if (column > 0 || matrix->rows == 0)
            TRY(matrix->rows == 0 ? keep(matrix, &matrix->top, text)
                                  : read_entry(matrix, text, matrix->rows, column));
    }
    matrix->rows++;
    return CB_OK;
}

/* "N", "N N" or "N M". "10" may count the vertices or be the first row of two. */
static bool is_order(const Matrix *matrix, const Row *row, int64_t *order) {
    const char *first = row->cells[0];
    if (matrix->rows > 0 || matrix->declared >= 0 || *first == '0' || !parse_count(first, order) ||
        *order >= MAX_CELLS)
        return false;
    if (row->count == 2)
        return *order > 2 && is_number(row->cells[1]);
    return row->count == 1 &&
           (first[strspn(first, "01")] || matrix->input->head.length > (size_t)(*order * *order));
}

static cb_status read_rows(Matrix *matrix) {
    SCOPED(sheet_free)
    Sheet sheet = {.input = matrix->input, .delimiter = choose_delimiter(matrix->input)};
    for (int64_t order = 0; sheet_next(&sheet);) {
        const char *first = sheet.row.cells[0];
        if (is_order(matrix, &sheet.row, &order))
            matrix->declared = order;
        else if (!starts_comment(first) || sheet.row.starts_quoted ||
                 (first[1] && first[1] != ' ' && sheet.row.count > 1))
            TRY(read_row(matrix, &sheet.row));
    }
    return matrix->input->status;
}

static cb_status find_labels(Matrix *matrix) {
    if (matrix->rows == 0)
        return REJECT(matrix->input, "expected a matrix, found the end of the file");
    bool both = (int)matrix->top.count < matrix->width ||
                (matrix->rows == matrix->width && !is_entry(text_at(matrix, &matrix->top, 0)));
    matrix->has_top = both || matrix->rows > matrix->width;
    matrix->has_side = both || matrix->rows < matrix->width;
    int rows = matrix->rows - matrix->has_top, columns = matrix->width - matrix->has_side;
    if (rows != columns || (matrix->declared >= 0 && matrix->declared != rows))
        return REJECT(matrix->input, "expected a square matrix%s, found %d rows of %d cells",
                      matrix->declared >= 0 ? " of the size on its first line" : "", matrix->rows,
                      matrix->width);
    int64_t number = 0;
    bool numbered = !matrix->has_top && !matrix->has_side && rows > 2 && !matrix->valued;
    for (int i = 0; numbered && i < rows; i++) /* a corner of 0 above 1, 2, 3 and so on */
        numbered = parse_count(text_at(matrix, &matrix->top, i), &number) && number == i;
    if (numbered && matrix->input->evidence != BY_FLAG)
        return REJECT(matrix->input, "the first row and column may be labels or weights");
    for (int i = matrix->has_side; !matrix->has_top && i < matrix->width; i++)
        TRY(read_entry(matrix, text_at(matrix, &matrix->top, i), 0, i));
    for (int i = 1; !matrix->has_side && i < matrix->rows; i++)
        TRY(read_entry(matrix, text_at(matrix, &matrix->side, i), i, 0));
    return CB_OK;
}

/* R calls the column of row 1 "V1" or "X1". */
static cb_status apply_labels(Matrix *matrix, cb_graph *graph) {
    SCOPED(text_free) Text names = {0};
    SCOPED(interner_free) Interner seen = {0};
    for (int32_t v = 0; v < graph->n; v++) {
        int column = (int)matrix->top.count - graph->n + v, row = matrix->has_top + v;
        const char *label = matrix->has_side ? text_at(matrix, &matrix->side, row)
                                             : text_at(matrix, &matrix->top, column);
        const char *top = matrix->has_top ? text_at(matrix, &matrix->top, column) : label;
        if (!names_match(label, top) &&
            !((*top == 'V' || *top == 'X') && strcmp(label, top + 1) == 0))
            return EXPECTED(matrix->input, label, "row %d to have the label of its column, '%.60s'",
                            v + 1, top);
        if (!*label || interner_add(&seen, label) != v)
            return EXPECTED(matrix->input, label,
                            "a square matrix, with a new label for each vertex if any");
        text_append_bytes(&names, label, strlen(label) + 1);
    }
    input_used(matrix->input, "label", matrix->has_side ? "column 1" : "the first row");
    return label_from_names(matrix->input, &names, graph);
}

static void matrix_free(Matrix *matrix) {
    interner_free(&matrix->texts);
    ints_free(&matrix->top);
    ints_free(&matrix->side);
    edges_free(&matrix->entries);
}

/* The bare grammar has the same labels on both sides; or it is symmetric or triangular, with an
 * empty diagonal unless it has only zeros and ones. */
static cb_status read_matrix(Input *input, cb_graph *graph) {
    SCOPED(matrix_free) Matrix matrix = {.input = input, .declared = -1};
    TRY(read_rows(&matrix));
    TRY(find_labels(&matrix));
    input->source.line = 0; /* the faults from here on have no line of their own */
    EdgeList *entries = &matrix.entries;
    int64_t below = 0, above = 0;
    for (size_t i = 0; i < entries->count; i++) {
        cb_edge edge = {entries->edges[i].u - matrix.has_top,
                        entries->edges[i].v - matrix.has_side};
        entries->edges[below + above] = edge;
        below += edge.u > edge.v;
        above += edge.u < edge.v;
    }
    input->summary.loops.count = (int64_t)entries->count - below - above;
    entries->count = (size_t)(below + above);
    TRY(edges_to_graph(entries, matrix.rows - matrix.has_top, graph, input->error));
    if (matrix.has_top || matrix.has_side)
        TRY(apply_labels(&matrix, graph));
    bool undirected = (below == graph->m || below == 0) && (above == graph->m || above == 0);
    /* pandas writes two edges under ",0,1", which is also a labelled matrix of two vertices. */
    if (input->evidence != BY_FLAG && !(matrix.has_top && matrix.has_side && graph->n > 2) &&
        (!undirected || graph->n < 2 ||
         (input->summary.loops.count > 0 && (matrix.valued || below != above))))
        return REJECT(input, "expected a symmetric matrix with an empty diagonal");
    if (!undirected)
        ignore_directions(input);
    if (matrix.valued)
        ignore_edge_weights(input, 0);
    return CB_OK;
}

const Format FORMAT_MATRIX = {"matrix", "an adjacency matrix", "", read_matrix};
