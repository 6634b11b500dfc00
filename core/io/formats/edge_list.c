/* Edge lists. Below a known header such as "source,target", any labels will do. Without one, a file
 * has to meet the whole grammar: rows of one shape, labels of one kind, nothing left over but an
 * edge's weight and time, and a first row that can only be an edge. */
#include <inttypes.h>
#include <string.h>

#include "core/io/formats/formats.h"
#include "core/io/formats/labels.h"

#define SOURCES                                                                                    \
    "source src from node1 vertex1 id1 v1 n1 u tail fromnodeid sourceid sourcenode fromnode "      \
    "fromid nodea origin var1 column1"
#define TARGETS                                                                                    \
    "target dst dest to node2 vertex2 id2 v2 n2 v head tonodeid targetid targetnode tonode toid "  \
    "nodeb destination var2 column2"

#define OPTIONS "source_column target_column ignore_columns header comments"
#define SPREADSHEET_ERRORS "#n/a #div/0! #ref! #value! #name? #num!"

/* These also head other tables, so the labels below them have to meet the grammar. */
#define VAGUE "from v1 var1 column1"

/* A comment that vouches for the rows. It heads the lists that are written with unusual labels. */
#define MARK "# source target\n"

enum {
    FEW_ROWS = 4,        /* below as many, any first row matches some count by chance */
    CHANCE_ROWS = 8,     /* a first column may count up this far by chance */
    VERTICES_PER_GAP = 8 /* ids leave few gaps, unlike the ends of intervals */
};

/* What the first rows show. */
typedef struct {
    int64_t first[3];   /* the cells of the very first as whole numbers, or -1 */
    bool numbered;      /* the first column counts the rows */
    bool weighed;       /* it does so from the second on, as far as the first says */
    bool path;          /* each row is "v v+1" */
    bool tagged;        /* the first cell is always the same */
    bool zero_diagonal; /* as in a matrix */
    bool rising;        /* each target is past its source */
    bool third_rises;   /* each third cell is past the second */
    bool overlapping;   /* as intervals, some row would meet the one before */
} Shape;

typedef struct {
    Input *input;
    Sheet sheet;
    int source, target;
    bool named;         /* a known header or a flag says which cells are labels */
    bool vouched;       /* the mark or --format says that the rows are edges */
    bool marked_labels; /* a row such as "%1 %2" is an edge, and no comment */
    bool marks_in_doubt;
    bool marked_source, marked_target; /* some row that was read has such a label */
    Interner doubted; /* rows with a comment mark are misjudged if one of these is a vertex */
    Shape shape;
    int width;    /* of the first row */
    int64_t n, m; /* as --header counts has read them, or -1 */

    LineCount rows, valued, lone;
    NamedGraph graph;
} EdgeFile;

static bool has_mark(const Input *input) {
    return starts_with(head_start(input), MARK);
}

/* The header */

/* As "v7" is of "v1". */
static bool is_sibling(const char *label, const char *other) {
    size_t stem = strcspn(other, "0123456789");
    return strncmp(label, other, stem) == 0 && (other[stem] ? is_digit(label[stem]) : !label[stem]);
}

/* "v1 v2" and "from to" may be vertices, but then other rows have such labels too. */
static bool names_edges(const Candidate *row) {
    const char *chosen = input_option(row->input, "source_column");
    if (chosen && !is_number(chosen))
        return row_find_chosen(row->input, row->header, "source_column", "") >= 0;
    int u = row_find(row->header, SOURCES), v = row_find(row->header, TARGETS);
    const char *source = row_cell(row->header, u), *target = row_cell(row->header, v);
    if (u < 0 || v < 0 || row_find(row->header, "v3 var3 column3 node3 vertex3 n3") >= 0 ||
        starts_comment(row->header->cells[0]) ||
        (heading_in(source, "from") && datetime_parse(row_cell(row->data, u), &(DateTime){0})))
        return false;
    if (row->delimiter != ' ' && !row->above && word_in(source, "source from"))
        return true;
    if (is_letter(*row_cell(row->data, u)) && !word_in(source, "source") &&
        (strlen(source) == 1 || row->above == row->header->count))
        return false;
    SCOPED(head_free) Head head = head_rows(row->input, row->delimiter);
    for (int i = 0; i < SAMPLED_ROWS && head_next(&head, "#"); i++) {
        const char *a = row_cell(&head.row, u), *b = row_cell(&head.row, v);
        if (head.line != row->line && (strcmp(a, source) != 0 || strcmp(b, target) != 0) &&
            (is_sibling(a, source) || is_sibling(a, target) || is_sibling(b, source) ||
             is_sibling(b, target)))
            return false;
    }
    return row->data->count >= (row->delimiter == ' ' ? row->header->count - 1 : 1);
}

static bool has_edge_header(Input *input) {
    SCOPED(sheet_free) Sheet sheet = {0};
    return has_mark(input) || sheet_find_header(&sheet, input, names_edges, NULL);
}

/* While flags are only being tried, they do not excuse the labels from the grammar. */
static cb_status find_columns(EdgeFile *file) {
    Input *input = file->input;
    Sheet *sheet = &file->sheet;
    bool first_row = option_is(input, "header", "yes");
    if (!has_mark(input) && (first_row || !input_option(input, "header")))
        file->named = sheet_find_header(sheet, input, names_edges, NULL);
    if (!file->named)
        sheet->delimiter = (char)(has_mark(input) ? ' ' : choose_delimiter(input));
    SCOPED(head_free) Head head = head_rows(input, sheet->delimiter);
    if (!file->named && first_row && head_next(&head, "#%"))
        sheet_set_header(sheet, &head);
    sheet->width = 0; /* an edge may have a weight that the header leaves out */
    TRY(sheet_dismiss(sheet));
    TRY(sheet_choose(sheet, "source_column", &file->source));
    TRY(sheet_choose(sheet, "target_column", &file->target));
    file->named |= (first_row || file->source >= 0 || file->target >= 0) && !input->checking;
    if (file->source == -1 && (file->source = sheet_take(sheet, SOURCES)) < 0)
        file->source = sheet->header.count > 2 && heading_in(sheet->header.cells[0], " unnamed0");
    if (file->target == -1 && (file->target = sheet_take(sheet, TARGETS)) < 0)
        file->target = (file->source + 1) % MAX_CELLS;
    if (file->source < 0 || file->target < 0 || file->source == file->target)
        return REJECT(input, "expected source_column and target_column to name two columns");
    sheet_used(sheet, "source", file->source);
    sheet_used(sheet, "target", file->target);
    return CB_OK;
}

static bool rises(const char *low, const char *high) {
    Decimal a, b;
    return decimal_parse(low, '.', &a) && decimal_parse(high, '.', &b) && decimal_compare(a, b) < 0;
}

static Shape find_shape(const EdgeFile *file, const Row *top) {
    SCOPED(head_free) Head head = sheet_sample(&file->sheet);
    const Row *row = &head.row;
    Shape shape = {{0}, true, true, true, true, true, true, true};
    for (int i = 0; i < 3; i++)
        if (!parse_count(row_cell(top, i), &shape.first[i]) || shape.first[i] > CB_MAX_EDGES)
            shape.first[i] = -1;
    int64_t u = 0, v = 0, before[2] = {0};
    for (int i = 0; i < SAMPLED_ROWS && head_next(&head, "#%/"); i++) {
        const char *source = row_cell(row, file->source), *target = row_cell(row, file->target);
        shape.zero_diagonal &= parse_whole(row_cell(row, i), &v) && v == 0;
        shape.numbered &= parse_count(source, &u) && u == shape.first[0] + i && u <= i + 1;
        shape.weighed &= i == 0 || i > shape.first[0] || u == i || u == i - 1;
        shape.path &= parse_count(target, &v) && v - 1 == u;
        shape.tagged &= strcmp(source, row_cell(top, 0)) == 0;
        shape.rising &= rises(source, target);
        shape.third_rises &= rises(target, row_cell(row, 2));
        shape.overlapping |= u < before[1] && v > before[0];
        before[0] = u;
        before[1] = v;
    }
    return shape;
}

/* Words above numbers are a header. So is pandas' "0,1" above an index or other labels. */
static cb_status check_top(EdgeFile *file, const Head *first) {
    Input *input = file->input;
    SCOPED(head_free) Head second = {.cursor = first->cursor, .delimiter = first->delimiter};
    const Row *top = &first->row, *below = &second.row;
    head_next(&second, "#%/");
    bool words = true, numbers = false, index = top->count > 2 && !*top->cells[0], plain = !index;
    for (int i = 0; i < top->count; i++) {
        words &= !is_endpoint(top->cells[i]) && !is_fragment(top->cells[i]);
        numbers |= is_endpoint(row_cell(below, i));
        plain &= i > 1 || parse_count(row_cell(below, i), &(int64_t){0});
    }
    bool pandas = !plain && below->count > 1 && first->delimiter != ' ' &&
                  word_in(row_cell(top, index), "0") && word_in(row_cell(top, index + 1), "1");
    if (!pandas && !(words && numbers))
        return CB_OK;
    if (!pandas)
        propose_intervals(input);
    input->source.line = first->line;
    return ASK(input,
               top->count == below->count ? "--header yes | --header counts" : "--header counts",
               "the header is not a known one, such as 'source,target' or 'start,end'");
}

/* The rows */

/* "N M", "N N M" as in a matrix file, "N" alone, or "N" and "M" on a row each. Words may follow. */
static cb_status read_counts(EdgeFile *file, const Row *row) {
    int count = 0;
    while (is_number(row_cell(row, count)))
        count++;
    if (count == 0 && file->n < 0)
        return CB_OK; /* a title */
    if (count > 3 || (count == 3 && strcmp(row->cells[0], row->cells[1]) != 0))
        return REJECT(file->input, "expected the counts 'VERTICES EDGES', found %d numbers", count);
    if (count > 1 || file->n >= 0)
        TRY(input_size(file->input, row_cell(row, count - 1), "edges", CB_MAX_EDGES, &file->m));
    if (file->n < 0)
        TRY(input_size(file->input, row->cells[0], "vertices", CB_MAX_VERTICES, &file->n));
    return CB_OK;
}

/* As "%1" and "#tag" are: a comment mark with a word right behind it. */
static bool is_marked(const char *text) {
    if (!starts_comment(text))
        return false;
    text += 1 + (*text == '/');
    return !space_length(text) &&
           (is_letter(*text) || is_digit(*text) || *text == '_' || *text == '.');
}

/* Below a header "#a,b" is an edge, and elsewhere a comment. What would refute that is kept. */
static bool is_comment(EdgeFile *file, const Row *row) {
    const char *first = row->cells[0], *second = row_cell(row, 1);
    if (!starts_comment(first) || row->starts_quoted || word_in(first, SPREADSHEET_ERRORS))
        return false;
    if (!is_marked(first) || (row->width < 2 && *first == '#') ||
        (file->sheet.delimiter == ' ' && row->count > 2 && !is_number(row->cells[2]) &&
         *row->cells[2] != '{'))
        return true;
    const char *bare = first + 1 + (*first == '/');
    if (!file->marked_labels) {
        interner_add(&file->doubted, first);
        interner_add(&file->doubted, is_number(second) ? first : second);
        file->marks_in_doubt |= is_marked(second);
    } else if (file->source == 0 && !is_marked(second)) {
        interner_add(&file->doubted, bare);
        file->marks_in_doubt |= *first == '#' && is_number(bare) && is_number(second);
    }
    file->marked_source |= file->marked_labels;
    return !file->marked_labels;
}

/* What follows the labels has a heading, or is a weight and a time, or networkx's attributes. */
static cb_status check_cells(EdgeFile *file, const Row *row) {
    Input *input = file->input;
    int count = (file->source > file->target ? file->source : file->target) + 1;
    int headings = file->sheet.header_line || !file->named ? file->sheet.header.count : MAX_CELLS;
    int known = headings > count ? headings : count;
    while (count < row->count && !starts_comment(row->cells[count]) && *row->cells[count] != '{')
        count++;
    file->width = file->rows.count == 0 ? count : file->width;
    for (int i = known; i < count && (i == known || !file->vouched); i++)
        if (!is_number(row->cells[i])) {
            input_propose(input, file->shape.tagged ? "--source-column 2" : "--header counts");
            propose_intervals(input);
            return EXPECTED(input, row->cells[i], "at most a weight after the labels of an edge");
        }
    if (count > known || (*row_cell(row, count) == '{' && row->cells[count][1] != '}'))
        input_tally(input, &file->valued);
    if (!file->vouched && count != file->width && (count > known || file->width > known))
        return ASK(input, "--header counts", "the rows are ragged: %d cells follow %d", count,
                   file->width);
    if (!file->vouched && count > known + 2)
        return REJECT(input, "expected two labels and at most two values, found %d cells", count);
    return CB_OK;
}

/* A spreadsheet that divides its cells by semicolons spells 2.0 as "2,0". */
static const char *label_cell(const EdgeFile *file, const Row *row, int column) {
    char *cell = (char *)row_cell(row, column);
    char *comma = file->sheet.delimiter == ';' ? cell + strspn(cell, "0123456789") : cell;
    if (comma > cell && word_in(comma, ",0 ,00"))
        *comma = '.';
    return cell;
}

static cb_status read_edge(EdgeFile *file, const Row *row) {
    Input *input = file->input;
    const char *target = label_cell(file, row, file->target);
    int32_t u = 0, v = 0;
    if (row->count > 2 || file->width != 2)
        TRY(check_cells(file, row));
    if (row->width == 1 && input->source.unterminated && !file->lone.count && file->rows.count)
        return REJECT(input, "the file looks truncated: its last row has one label and no end");
    TRY(named_end(&file->graph, label_cell(file, row, file->source), &u));
    input_tally(input, &file->rows);
    if (!*target || (*target == '#' && !target[1] && row->count > 2)) {
        input_tally(input, &file->lone);
        return CB_OK;
    }
    TRY(named_end(&file->graph, target, &v));
    file->marked_target |= starts_comment(target);

    return input_edge(input, &file->graph.edges, u, v);
}

static cb_status read_rows(EdgeFile *file) {
    const Row *row = &file->sheet.row;
    bool counted = option_is(file->input, "header", "counts");
    while (sheet_next(&file->sheet)) {
        if (!is_digit(*row->cells[0]) && is_comment(file, row))
            continue;
        if (counted && file->rows.count == 0 && (file->n < 0 || (file->m < 0 && row->count == 1)))
            TRY(read_counts(file, row));
        else if (!file->named || *row_cell(row, file->target) || !is_total(row))
            TRY(read_edge(file, row));
    }
    TRY(file->input->status);
    file->input->source.line = 0; /* the faults from here on have no line of their own */
    return counted && file->n < 0 ? REJECT(file->input, "expected counts, found none") : CB_OK;
}

/* Adds the counted vertices that no edge mentions. They are numbered from 0 if a label is. */
static cb_status add_counted_vertices(EdgeFile *file) {
    const Interner *labels = &file->graph.labels;
    int64_t rows = file->rows.count, id = 0, base = interner_find(labels, "0") < 0;
    if (file->m >= 0 && rows != file->m && rows != 2 * file->m)
        return REJECT(file->input, "expected %" PRId64 " edge%s as counted, found %" PRId64,
                      file->m, plural(file->m), rows);
    bool fits = labels->count <= file->n;
    for (int32_t v = 0; fits && labels->count < file->n && v < labels->count; v++)
        fits =
            parse_count(interner_at(labels, v), &id) ? id < base + file->n : !file->input->checking;
    if (!fits)
        return REJECT(file->input,
                      "expected the vertices to be numbered within their count, %" PRId64, file->n);
    char label[CB_NUMBER_SIZE];
    for (int32_t end = 0; labels->count < file->n; base++) {
        snprintf(label, sizeof label, "%" PRId64, base);
        TRY(named_end(&file->graph, label, &end));
    }
    return CB_OK;
}

/* What else the rows could be */

static cb_status check_marks(EdgeFile *file) {
    Input *input = file->input;
    const Interner *labels = &file->graph.labels;
    if (file->sheet.repeated &&
        interner_find(labels, row_cell(&file->sheet.header, file->source)) >= 0)
        return ASK(input, "--header no", "a row that repeats the header may also be an edge");
    file->marks_in_doubt |=
        file->sheet.delimiter == ' ' && file->marked_source && !file->marked_target;
    for (int32_t i = 0; i < file->doubted.count; i++)
        file->marks_in_doubt |= interner_find(labels, interner_at(&file->doubted, i)) >= 0;
    if (!file->marks_in_doubt || input_option(input, "comments") || has_mark(input))
        return CB_OK;
    return ASK(input, "--comments no | --comments yes",
               "rows that start with '#' or '%%' may be comments or edges");
}

/* As "b;c" and "[2, 3]" do, but not "New York" or "Smith, J". */
static bool lists_vertices(const char *label, const Interner *labels) {
    static const char marks[] = ",;| []{}'";
    int pieces = 0, known = 0;
    for (const char *at = label; *(at += strspn(at, marks)); at += strcspn(at, marks), pieces++) {
        char piece[2 * KEY_SIZE];
        snprintf(piece, sizeof piece, "%.*s", (int)strcspn(at, marks), at);
        known += is_number(piece) || (strpbrk(label, ",;|") && interner_find(labels, piece) >= 0);
    }
    return *label != '(' && pieces > 1 && known >= (strpbrk(label, ";|") ? 1 : pieces);
}

/* Below a header, numbers and words may mix, unless the one word stands for a missing value. */
static cb_status check_labels(EdgeFile *file) {
    Input *input = file->input;
    const Interner *labels = &file->graph.labels;
    bool bare = !file->named || heading_in(row_cell(&file->sheet.header, file->source), VAGUE);
    const char *word = NULL, *number = NULL;
    int64_t words = 0, id = 0;
    for (int32_t v = 0; v < labels->count; v++) {
        const char *label = interner_at(labels, v);
        if (parse_count(label + (*label == '-'), &id)) {
            number = label;
        } else if (bare && !is_letter(*label) && is_endpoint(label)) {
            propose_intervals(input);
            return EXPECTED(input, label, "the label of a vertex, and no fraction or time");
        } else if (!file->named && is_fragment(label)) {
            return EXPECTED(input, label, "the label of a vertex, and no punctuation");
        } else if (strpbrk(label, ",;| ") && lists_vertices(label, labels)) {
            return EXPECTED(input, label, "one vertex in a cell, and not several neighbours");
        } else if (strcmp(label, "NA") == 0 || word_in(label, "n/a - " SPREADSHEET_ERRORS)) {
            return REJECT(input, "the label '%s' may stand for a missing value", label);
        } else if (words++ == 0) {
            word = label;
        }
    }
    bool missing = words == 1 && word_in(word, "na nan null none inf total");
    if (!word || !number || (file->named && !missing))
        return CB_OK;
    if (file->width > 2)
        propose_intervals(input);
    else if (words > 2 && !strstr(input->head.data, "\n#\n")) /* that line is TGF's */
        input_propose(input, "--format edgelist");
    return ASK(input, file->shape.tagged ? "--source-column 2" : "--header counts",
               "expected labels of one kind, found both %.60s and '%.60s'", number, word);
}

/* The label of a vertex as a number, or -1. Numbers ascend with their vertices. */
static int64_t number_of(const cb_graph *graph, int32_t v) {
    int64_t number = -1;
    char buffer[CB_NUMBER_SIZE];
    return v >= 0 && parse_integer_label(cb_graph_label(graph, v, buffer), &number) ? number : -1;
}

/* "N M" or "N N M" above M edges; "M N"; or "N M" above too few edges. */
static bool may_be_counts(const EdgeFile *file, const cb_graph *graph, bool apart) {
    const int64_t *first = file->shape.first;
    int64_t a = first[0], b = first[1], m = first[file->width == 3 ? 2 : 1],
            below = file->rows.count - 1;
    int64_t largest = number_of(graph, graph->n - 1 - (number_of(graph, graph->n - 1) == b));
    if (a < 2 || m < 0 || below == 0 || (file->width > 2 && a != b))
        return false;
    if (below == m || (below == 2 * m && graph->m <= m + 1))
        return a >= largest || (apart && a == graph->n - 2);
    bool turned = a == below && b >= largest && b <= largest + 1;
    return below >= FEW_ROWS &&
           (turned || (a >= largest && 2 * b > 3 * a && 4 * graph->n >= 3 * a));
}

/* An edge that touches no other may be a header, unless all labels are alike, as "a b c" and "gene1
 * gene2 gene10" are. Words, and pandas' "0,1", give the first two vertices. */
static cb_status check_first_row(EdgeFile *file, const cb_graph *graph) {
    Input *input = file->input;
    const Interner *labels = &file->graph.labels;
    int64_t a = file->shape.first[0], b = file->shape.first[1], rows = file->rows.count;
    bool twice = input->summary.loops.first_line == file->rows.first_line; /* as in "name,name" */
    int64_t ends = graph->n < 2 ? 0 : graph->first[2 - twice];
    bool apart = rows > 1 && (twice ? ends == 0 : ends == 2 && cb_graph_adjacent(graph, 0, 1));
    bool letters = !word_in(interner_at(labels, 0), "u x"), serial = true;
    for (int32_t v = 0; apart && v < labels->count; v++) {
        letters &= strlen(interner_at(labels, v)) == 1;
        serial &= is_sibling(interner_at(labels, v), interner_at(labels, 0));
    }
    bool pandas = a == 0 && b == 1 && file->sheet.delimiter == ',' && rows > 2;
    if (may_be_counts(file, graph, apart))
        return ASK(input, "--header counts | --format edgelist",
                   "the first row may be an edge, or count the vertices and edges");
    if (a > 1 && rows > FEW_ROWS && rows == 1 + a + b && file->shape.weighed)
        return REJECT(input, "the first row may count the rows of weights and edges below it");
    if (apart && (is_number(interner_at(labels, 0)) ? pandas : !letters && !serial))
        return ASK(input, "--header yes | --header no",
                   "the first row may be an edge, or a header: no other row has its labels");
    return CB_OK;
}

/* Where a weighted edge list has a path or a tree, numbered rows make loops or go on for longer. */
static bool may_number_rows(const EdgeFile *file) {
    int headings = file->sheet.header.count;
    bool spare = file->width > (file->named ? headings : 2) && file->source == 0;
    bool telling = headings > 0 || file->width > 3 || file->rows.count >= CHANCE_ROWS ||
                   file->input->summary.loops.count > 0;
    return spare && telling && file->shape.numbered && !file->shape.path &&
           !input_option(file->input, "source_column");
}

/* Vertices are numbered with few gaps and come up again and again, unlike the ends of intervals. */
static bool may_be_intervals(const EdgeFile *file, const cb_graph *graph) {
    const Shape *shape = &file->shape;
    const Row *header = &file->sheet.header;
    int64_t n = graph->n, rows = file->rows.count;
    int64_t range = rows > 1 && n > rows ? number_of(graph, graph->n - 1) - number_of(graph, 0) : 0;
    bool sparse = range >= n + n / VERTICES_PER_GAP, scattered = n > rows + 1;
    bool pairs = shape->rising && shape->overlapping && sparse && scattered;
    bool triples = shape->third_rises && (sparse || (shape->numbered && scattered));
    if (!file->named)
        return file->input->evidence == BY_GRAMMAR && (pairs || triples);
    int weight = row_find(header, "weight value"), others = 0;
    for (int i = 0; i < header->count; i++)
        others += *header->cells[i] && !file->sheet.taken[i] && i != weight;
    bool events = others > 0;
    return heading_in(row_cell(header, file->source), VAGUE) &&
           (pairs || (shape->rising && events && shape->overlapping));
}

/* Two times beside the labels may be a start and an end. Rows of vertices may stand above those of
 * edges, with a comment between them. */
static cb_status check_rest(EdgeFile *file, const Head *top) {
    Input *input = file->input;
    int times = 0;
    for (int i = 0; i < top->row.count && !input_option(input, "source_column"); i++)
        times += !file->sheet.taken[i] && datetime_parse(top->row.cells[i], &(DateTime){0});
    if (times > 1) {
        propose_intervals(input);
        return ASK(input, "--format edgelist", "the times beside the edges may be intervals");
    }
    for (const char *at = top->cursor; top->row.count > 0 && (at = strchr(at, '#')); at++)
        if (at[-1] == '\n' && (at[1] == '\n' || starts_with(skip_spaces(at + 1), "edges\n")))
            return REJECT(input, "the rows above the comment that parts the file may be vertices");
    return CB_OK;
}

static cb_status check_grammar(EdgeFile *file, const cb_graph *graph) {
    Input *input = file->input;
    int64_t rows = file->named ? -1 : file->rows.count, isolated = 0;
    if (rows == file->lone.count)
        return REJECT(input, "no row holds two labels with a delimiter between them");
    if (rows > 2 && (graph->n <= 2 || (rows == file->width && file->shape.zero_diagonal)))
        return ASK(input, "--format matrix", "the table has only two labels, or is like a matrix");
    TRY(check_labels(file));
    if (!file->named && file->lone.count > 0) {
        for (int32_t v = 0; v < graph->n; v++)
            isolated += graph_neighbors(graph, v).count == 0;
        bool counts =
            file->shape.first[0] >= 0 && file->lone.first_line <= file->rows.first_line + 1;
        input->source.line = file->lone.first_line;
        return ASK(input, isolated && !counts ? "--format edgelist" : "--header counts",
                   "the rows are ragged: expected two labels, found one");
    }
    if (!file->named && !input_option(input, "header"))
        TRY(check_first_row(file, graph));
    bool numbered = may_number_rows(file);
    if (!numbered && !may_be_intervals(file, graph))
        return CB_OK;
    if (numbered)
        input_propose(input, "--source-column 2");
    propose_intervals(input);
    return ASK(input, "--format edgelist", "%s",
               numbered ? "the first column may hold vertices, or only number the rows"
                        : "the rows may be edges or intervals");
}

static void report(EdgeFile *file, const cb_graph *graph) {
    const char *stated = strstr(text_string(&file->input->head), "# Nodes: "); /* as SNAP writes */
    long long n = stated ? strtoll(stated + strlen("# Nodes: "), NULL, 10) : 0;
    if (n > graph->n)
        input_warn(file->input, 0, "a comment states %lld vertices, but the rows mention %d", n,
                   graph->n);
    file->sheet.width = file->sheet.header.count;
    sheet_report_unused(&file->sheet, "");
    if (file->valued.count > 0)
        ignore_edge_weights(file->input, file->valued.first_line);
}

static void edge_file_free(EdgeFile *file) {
    sheet_free(&file->sheet);
    named_free(&file->graph);
    interner_free(&file->doubted);
}

static cb_status read_edge_list(Input *input, cb_graph *graph) {
    SCOPED(edge_file_free) EdgeFile file = {input, {input}, .n = -1, .m = -1, .graph = {input}};
    TRY(find_columns(&file));
    bool has_header = file.sheet.header_line > 0;
    file.vouched = has_mark(input) || input->evidence == BY_FLAG;
    file.marked_labels =
        option_is(input, "comments", "no") || (has_header && !input_option(input, "comments"));
    SCOPED(head_free) Head top = sheet_sample(&file.sheet);
    head_next(&top, "#%/");
    int width = top.row.width > file.sheet.header.width ? top.row.width : file.sheet.header.width;
    if (file.source + file.target > 1 && (file.source >= width || file.target >= width))
        return REJECT(input, "source_column or target_column is past the %d columns", width);
    file.shape = find_shape(&file, &top.row);
    if (!has_header && !has_mark(input) && !input_option(input, "header"))
        TRY(check_top(&file, &top));
    TRY(read_rows(&file));
    TRY(check_marks(&file));
    if (file.n >= 0)
        TRY(add_counted_vertices(&file));
    TRY(named_build(&file.graph, graph));
    if (!file.vouched) {
        TRY(check_grammar(&file, graph));
        TRY(check_rest(&file, &top));
    }
    if (file.m >= 0 && file.rows.count != file.m && graph->m != file.m)
        return REJECT(input, "expected each counted edge once or in both directions");
    report(&file, graph);
    return CB_OK;
}

/* Writing. A vertex without edges gets a row of its own. */

static cb_status write_rows(FILE *out, const cb_graph *graph, const char *header, char delimiter) {
    char buffers[2][CB_NUMBER_SIZE];
    fputs(header, out);
    for (int32_t v = 0; v < graph->n; v++) {
        Slice neighbors = graph_neighbors(graph, v);
        const char *label = cb_graph_label(graph, v, buffers[0]);
        if (neighbors.count == 0) {
            write_label(out, label, delimiter);
            fprintf(out, "%.*s\n", delimiter != ' ', &delimiter);
        }
        for (int32_t i = 0; i < neighbors.count; i++) {
            if (neighbors.items[i] < v)
                continue;
            const char *other = cb_graph_label(graph, neighbors.items[i], buffers[1]);
            bool turned = *label == 's' && strcmp(label, "source") == 0; /* no second header */
            write_label(out, turned ? other : label, delimiter);
            putc(delimiter, out);
            write_label(out, turned ? label : other, delimiter);
            putc('\n', out);
        }
    }
    return CB_OK;
}

/* Some programs take no comments, so the mark is left out where the rows speak for themselves: the
 * labels count up or are plain words, and the first edge touches another. */
static bool needs_mark(const cb_graph *graph) {
    int64_t first = number_of(graph, graph->n > 0 ? 0 : -1);
    for (int32_t v = 0; v < graph->n; v++) {
        const char *word = first < 0 ? graph->labels[v] : NULL;
        bool plain = word
                         ? is_letter(*word) && !needs_quotes(word, ' ') && !is_fragment(word) &&
                               !strchr(word, ':') && !heading_in(word, SOURCES " start lower begin")
                         : first <= 1 && number_of(graph, v) == first + v;
        if (!plain || graph_neighbors(graph, v).count == 0)
            return true;
    }
    return graph->n == 0 || (first < 0 && graph->first[1] == 1 &&
                             graph_neighbors(graph, graph->neighbors[0]).count == 1);
}

static cb_status write_edge_list(FILE *out, const cb_graph *graph, cb_error *error) {
    (void)error;
    return write_rows(out, graph, needs_mark(graph) ? MARK : "", ' ');
}

static cb_status write_csv(FILE *out, const cb_graph *graph, cb_error *error) {
    (void)error;
    return write_rows(out, graph, "source,target\n", ',');
}

static cb_status write_tsv(FILE *out, const cb_graph *graph, cb_error *error) {
    (void)error;
    return write_rows(out, graph, "source\ttarget\n", '\t');
}

const Format FORMAT_EDGE_LIST = {
    "edgelist",     "an edge list",      "edges edgelist edge-list el ncol",
    read_edge_list, has_edge_header,     write_edge_list,
    OPTIONS,        .keeps_labels = true};

/* These two are only written. What such a file holds is for the choice of format to find. */
const Format FORMAT_CSV = {"csv", "CSV", "csv", .write = write_csv, .keeps_labels = true};
const Format FORMAT_TSV = {"tsv", "TSV", "tsv", .write = write_tsv, .keeps_labels = true};
