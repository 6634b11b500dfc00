/* Adjacency lists: a vertex and its neighbours on each row, as in "1 2 3" or "1: 2, 3". In the
 * multiline form of networkx, a row "VERTEX DEGREE" is followed by a row for each neighbour. */
#include <string.h>

#include "core/io/formats/formats.h"
#include "core/io/formats/labels.h"

typedef struct {
    NamedGraph named;
    Interner heads;             /* the vertices that have a row */
    int32_t head;               /* the end whose neighbours are being read */
    int64_t awaited;            /* rows of neighbours, in the multiline form */
    int64_t counted;            /* the vertices, if a first line gives their number */
    int32_t lone, pairs, ended; /* rows with no neighbour, with one, and with 0 or -1 as the last */
    LineCount valued;
} Lists;

static cb_status read_label(Lists *lists, const char *label, bool is_head) {
    Input *input = lists->named.input;
    int32_t end = 0, known = lists->heads.count, id = 0;
    if (!is_digit(*label) || !parse_count(label, &(int64_t){0}))
        if (input->evidence != BY_FLAG && is_fragment(label))
            return EXPECTED(input, label, "the label of a vertex");
    TRY(named_end(&lists->named, label, &end));
    if (!is_head)
        return input_edge(input, &lists->named.edges, lists->head, end);
    lists->head = end;
    TRY(labels_intern(input, &lists->heads,
                      interner_at(&lists->named.labels, named_vertex(&lists->named, end)), &id));
    if (id < known && input->evidence != BY_FLAG)
        return REJECT(input, "expected one row for the vertex '%.60s', found a second", label);
    return CB_OK;
}

static cb_status read_multiline_row(Lists *lists, const Row *row) {
    Input *input = lists->named.input;
    const char *second = row_cell(row, 1);
    bool is_head = lists->awaited-- == 0;
    if (is_head && (row->count != 2 || !parse_count(second, &lists->awaited)))
        return EXPECTED(input, second, "a vertex and the number of its neighbours");
    if (!is_head && *second && *second != '{' && input->evidence != BY_FLAG)
        return EXPECTED(input, second, "a neighbour and at most its attributes in braces");
    if (!is_head && *second && strcmp(second, "{}") != 0)
        input_tally(input, &lists->valued);
    return read_label(lists, row->cells[0], is_head);
}

static cb_status read_row(Lists *lists, const Row *row) {
    if (row->width == MAX_CELLS)
        return REJECT(lists->named.input, "the row is past the limit of %d cells", MAX_CELLS - 1);
    lists->lone += row->count == 1;
    lists->pairs += row->count == 2;
    lists->ended += row->count > 1 && word_in(row->cells[row->count - 1], "0 -1");
    if (lists->named.input->evidence == BY_GRAMMAR && lists->pairs == SAMPLED_ROWS &&
        lists->heads.count < SAMPLED_ROWS)
        return REJECT(lists->named.input, "expected lists, found only pairs");
    for (int i = 0; i < row->count && strcmp(row->cells[i], "#") != 0; i++)
        if (*row->cells[i] || i == 0)
            TRY(read_label(lists, row->cells[i], i == 0));
    return CB_OK;
}

/* networkx starts its lists with the command line and "# GMT ...". */
static bool has_networkx_header(const Input *input) {
    const char *start = text_string(&input->head);
    return *start == '#' && starts_with(strchr(start, '\n'), "\n# GMT ");
}

/* "N", "N M" or "N=7" above a list with colons; else 0. */
static int64_t count_in(const char *line) {
    line += starts_with(line, "n") ? 1 + strspn(line + 1, " =") : 0;
    return line[strspn(line, "0123456789 \t")] ? 0 : strtoll(line, NULL, 10);
}

/* Every row has one colon, after a word that starts no other row; "GO:7 GO:9" is an edge. */
static bool has_colons(const Input *input) {
    SCOPED(head_free) Head head = head_rows(input, '\n');
    SCOPED(interner_free) Interner heads = {0};
    for (int rows = 0; rows < SAMPLED_ROWS && head_next(&head, "#%");) {
        char *line = head.row.cells[0], *colon = strchr(line, ':');
        if (rows == 0 && count_in(line) > 0)
            continue;
        if (!colon || colon == line || strchr(colon + 1, ':') ||
            strcspn(line, "{,;|\"") < (size_t)(colon - line))
            return false;
        *colon = '\0';
        if ((colon[1] && !space_length(colon + 1) && strpbrk(trim(line), " \t")) ||
            interner_add(&heads, line) != rows++)
            return false;
    }
    return heads.count > 0;
}

/* Turns "1: [2, 3];" into plain cells. */
static cb_status drop_colon(Input *input, char *line, char delimiter) {
    char *colon = strchr(line, ':');
    if (!colon)
        return EXPECTED(input, line, "a vertex and a colon, as on the first row");
    *colon = delimiter;
    for (char *at = colon + 1; (at = strpbrk(at, "[]{};"));)
        *at = ' ';
    return CB_OK;
}

static cb_status read_rows(Lists *lists, bool multiline, bool colons) {
    Input *input = lists->named.input;
    char delimiter = choose_delimiter(input);
    if (colons && delimiter != ',') {
        SCOPED(head_free) Head head = head_rows(input, ',');
        while (head_next(&head, "#%") && head.row.count == 1)
            continue;
        delimiter = head.row.count > 1 ? ',' : ' ';
    }
    SCOPED(row_free) Row row = {0};
    for (char *line; (line = input_line(input));) {
        /* "# note" is a comment. "#a" and "%1" are labels, but for networkx's first line. */
        if ((*line == '#' || *line == '%') &&
            (!line[1] || space_length(line + 1) || line[1] == *line ||
             (input->source.line == 1 && has_networkx_header(input))))
            continue;
        if (colons && lists->heads.count == 0 && lists->counted == 0 &&
            (lists->counted = count_in(line)))
            continue;
        if (colons)
            TRY(drop_colon(input, line, delimiter));
        row_split(&row, line, delimiter);
        if (row.failed)
            return out_of_memory(input->error);
        if (row.count > 0)
            TRY(multiline ? read_multiline_row(lists, &row) : read_row(lists, &row));
    }
    return input->status;
}

static void lists_free(Lists *lists) {
    named_free(&lists->named);
    interner_free(&lists->heads);
}

/* The bare grammar has a row for every vertex, and each edge from both ends or each from one. In
 * the second case the last vertex has nothing left to list. */
static cb_status read_lists(Input *input, cb_graph *graph) {
    SCOPED(lists_free) Lists lists = {.named.input = input};
    bool multiline = input->summary.format == FORMAT_MULTILINE.name,
         colons = !multiline && has_colons(input);
    TRY(read_rows(&lists, multiline, colons));
    int64_t entries = (int64_t)lists.named.edges.count;
    TRY(named_build(&lists.named, graph));
    int32_t rows = lists.heads.count;
    if (lists.awaited > 0)
        return REJECT(input, "the file looks truncated: the last vertex lacks neighbours");
    if (lists.counted > 0 && lists.counted != graph->n)
        return REJECT(input, "expected as many vertices as the first line says, found %d",
                      graph->n);
    if (rows < graph->n && input->evidence != BY_FLAG && lists.ended == rows && rows > 1)
        return REJECT(input, "every list ends in 0 or -1, which may be a vertex or mark the end");
    if (rows < graph->n && input->evidence != BY_FLAG &&
        (multiline || input->evidence == BY_GRAMMAR))
        return REJECT(input, "expected a row for each of the %d vertices, found %d", graph->n,
                      rows);
    if (input->evidence == BY_GRAMMAR &&
        (input->summary.loops.count > 0 || graph->m == 0 ||
         !(entries == 2 * graph->m || (entries == graph->m && lists.lone > 0))))
        return REJECT(input, "expected no loops, and every edge once or every edge twice");
    if (lists.valued.count > 0)
        ignore_edge_weights(input, lists.valued.first_line);
    return CB_OK;
}

/* A row such as "b {}" is a neighbour with its attributes. */
static bool has_attribute_rows(Input *input) {
    SCOPED(head_free) Head head = head_rows(input, ' ');
    int64_t count = 0, degree = 0;
    while (head_next(&head, "#") && head.row.count == 2 && parse_count(head.row.cells[1], &count) &&
           head.line < SAMPLED_ROWS)
        degree = count;
    return degree > 0 && *row_cell(&head.row, 1) == '{';
}

/* "a:b c" is left to the grammar, since "GO:7 c" is an edge. */
static bool has_list_marks(Input *input) {
    const char *colon = strchr(text_string(&input->head), ':');
    return has_networkx_header(input) ||
           (colon && has_colons(input) &&
            (strstr(colon, ": ") || strstr(colon, ":\n") || strstr(colon, ":\t")));
}

const Format FORMAT_ADJACENCY_LIST = {"adjlist", "an adjacency list", "adjlist", read_lists,
                                      has_list_marks};
const Format FORMAT_MULTILINE = {"multiline-adjlist", "a multiline adjacency list",
                                 "multiline_adjlist", read_lists, has_attribute_rows};
