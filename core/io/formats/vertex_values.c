/* Files that give each vertex one value, which are solutions and files of weights: rows of a label
 * and a value, with any delimiter, or the bare values in vertex order. */
#include <errno.h>
#include <jansson.h>
#include <string.h>

#include "core/io/formats/formats.h"
#include "core/io/formats/labels.h"
#include "core/io/formats/weights.h"

#define LABELS "vertex label id node name v"

enum { UNSET = INT32_MIN };

typedef struct {
    Input input;
    const cb_graph *graph;
    const char *noun, *headings; /* of the values */
    int32_t *colors;             /* NULL for weights */
    Weights weights;
    Interner labels;
    Sheet sheet;
    Text label, composed;
} ValueFile;

static void value_file_free(ValueFile *file) {
    input_close(&file->input);
    weights_free(&file->weights);
    interner_free(&file->labels);
    sheet_free(&file->sheet);
    text_free(&file->label);
    text_free(&file->composed);
}

/* A negative colour is read, and left for the checker to refuse. */
static cb_status store(ValueFile *file, int32_t v, const char *text) {
    if (!file->colors)
        return weights_set(&file->input, &file->weights, v, text);
    int64_t color = 0;
    if (!parse_whole(text, &color) || color > INT32_MAX || color <= UNSET)
        return EXPECTED(&file->input, text, "a colour (a whole number up to %d)", INT32_MAX);
    if (file->colors[v] != UNSET && file->colors[v] != color)
        return EXPECTED(&file->input, text, "the colour that this vertex was given before, %d",
                        file->colors[v]);
    file->colors[v] = (int32_t)color;
    return CB_OK;
}

/* -1 if the graph has no such vertex. */
static int32_t find_vertex(ValueFile *file, const char *cell) {
    char buffer[CB_NUMBER_SIZE];
    int64_t id = 0;
    if (!file->graph->labels)
        return parse_whole(cell, &id) && id >= 1 && id <= file->graph->n ? (int32_t)id - 1 : -1;
    int32_t v = *cell == '\'' ? interner_find(&file->labels, label_in(cell, buffer)) : -1;
    v = v >= 0 ? v : interner_find(&file->labels, cell);
    return v >= 0 ? v
                  : interner_find(&file->labels,
                                  normalize(label_in(cell, buffer), COMPOSED, &file->composed));
}

/* The label of a row without a header: "7" in "7 2" and "n 7 2", "New York" in "New York 2". */
static const char *leading_label(ValueFile *file, const Row *row, char delimiter) {
    if (delimiter != ' ' || row->count < 3)
        return row_cell(row, 0);
    text_clear(&file->label);
    for (int i = 0; i < row->count - 1; i++)
        text_printf(&file->label, "%s%s", i > 0 ? " " : "", row->cells[i]);
    const char *label = text_string(&file->label);
    bool dimacs =
        row->count == 3 && word_in(row->cells[0], "n v l") && find_vertex(file, label) < 0;
    return dimacs ? row->cells[1] : label;
}

static bool is_pair(ValueFile *file, const Row *row, char delimiter) {
    return row->count >= 2 && (row->count == 2 || delimiter == ' ') &&
           is_number(row->cells[row->count - 1]) &&
           find_vertex(file, leading_label(file, row, delimiter)) >= 0;
}

static bool names_values(const Candidate *row) {
    const Row *header = row->header;
    return row_find(header, row->context) >= 0 && !is_number(header->cells[header->count - 1]) &&
           !starts_comment(header->cells[0]) &&
           (row->delimiter != ' ' || (header->count == 2 && row_find(header, LABELS) >= 0));
}

/* The delimiter that gives the most pairs of a known label and a number; 0 for bare values. Those
 * may be "2,5" among lone numbers, or the two numbers on the only line for two vertices. */
static char find_delimiter(ValueFile *file) {
    char best = 0;
    int most = 0;
    for (const char *delimiter = DELIMITERS; *delimiter; delimiter++) {
        SCOPED(head_free) Head head = head_rows(&file->input, *delimiter);
        int pairs = 0, rows = 0;
        bool bare = *delimiter == ',' && option_is(&file->input, "decimal", "comma");
        for (; rows < SAMPLED_ROWS && head_next(&head, ""); rows++) {
            pairs += is_pair(file, &head.row, *delimiter);
            bare |= *delimiter == ',' && head.row.count == 1 && is_number(head.row.cells[0]);
        }
        if (pairs > most) {
            most = pairs;
            best = (char)(bare || (rows == 1 && file->graph->n == 2 && !file->graph->labels)
                              ? 0
                              : *delimiter);
        }
    }
    return best;
}

static cb_status read_pairs(ValueFile *file) {
    Sheet *sheet = &file->sheet;
    const Row *row = &sheet->row;
    int value = sheet_take(sheet, file->headings), label = sheet_take(sheet, LABELS);
    bool by_header = value >= 0 && (sheet->delimiter != ' ' || value == 0);
    sheet->width = by_header ? sheet->width : sheet->delimiter == ' ' ? 0 : 2;
    while (sheet_next(sheet)) {
        const char *first = row->cells[0];
        /* "c" starts a DIMACS comment, unless it starts a label, as in "C major 2". */
        if ((*first == '#' || *first == '%' || word_in(first, "c")) &&
            !is_pair(file, row, sheet->delimiter) && !(by_header && row->starts_quoted))
            continue;
        const char *name = by_header ? row_cell(row, label < 0 ? value == 0 : label)
                                     : leading_label(file, row, sheet->delimiter);
        int32_t v = find_vertex(file, name);
        if (v < 0)
            return EXPECTED(&file->input, name, "the label of a vertex of the graph");
        TRY(store(file, v, row_cell(row, by_header ? value : row->count > 1 ? row->count - 1 : 1)));
    }
    return file->input.status;
}

static cb_status miscounted(ValueFile *file, size_t count) {
    return REJECT(&file->input, "expected %d %s%s, one for each vertex, found %zu%s",
                  file->graph->n, file->noun, plural(file->graph->n), count,
                  count > (size_t)file->graph->n ? " or more" : "");
}

/* A word with one comma and no other is a number with a decimal comma; else commas separate. */
static cb_status read_bare(ValueFile *file) {
    int32_t count = 0;
    for (char *line; (line = input_line(&file->input));) {
        if (*line == '#' || *line == '%' || (*line == 'c' && space_length(line + 1)) ||
            (count == 0 && word_in(trim(line), file->headings)))
            continue;
        const char *separators = is_number(trim(line)) && !strchr(line, ' ') ? " " : ",;[]\" ";
        for (char *at = line; (at = strpbrk(at, separators));)
            *at++ = ' ';
        for (const char *word; *(word = next_word(&line)); count++)
            TRY(count < file->graph->n ? store(file, count, word)
                                       : miscounted(file, (size_t)count + 1));
    }
    TRY(file->input.status);
    return count < file->graph->n ? miscounted(file, (size_t)count) : CB_OK;
}

static cb_status read_values(ValueFile *file) {
    Input *input = &file->input;
    const cb_graph *graph = file->graph;
    for (int32_t v = 0; graph->labels && v < graph->n; v++) {
        int32_t id = interner_add(&file->labels, graph->labels[v]);
        if (id < 0)
            return out_of_memory(input->error);
        if (id != v)
            return FAIL(input->error, CB_ERR_INPUT, "two vertices have the label '%.60s'",
                        graph->labels[v]);
    }
    if (!sheet_find_header(&file->sheet, input, names_values, file->headings))
        file->sheet.delimiter = find_delimiter(file);

    SCOPED(head_free) Head head = sheet_sample(&file->sheet);
    int column = row_find(&file->sheet.header, file->headings);
    for (head.delimiter = (char)(head.delimiter ? head.delimiter : ' ');
         !file->colors && head_next(&head, "");)
        input_learn(input, row_cell(&head.row, column >= 0 ? column : head.row.count - 1));
    return file->sheet.delimiter ? read_pairs(file) : read_bare(file);
}

cb_status read_weights_file(Input *graph_input, cb_graph *graph) {
    SCOPED(value_file_free)
    ValueFile file = {.graph = graph, .noun = "weight", .headings = "weight weights w"};
    TRY(input_open(&file.input, input_option(graph_input, "weights_file"), &graph_input->options,
                   graph_input->error));
    TRY(read_values(&file));
    warn_of_missing_weights(&file.input, &file.weights, graph->n);
    const Text *warnings = &file.input.summary.warnings;
    text_append_bytes(&graph_input->summary.warnings, text_string(warnings), warnings->length);
    return weights_apply(&file.input, &file.weights, graph);
}

static void release_json(json_t **value) {
    json_decref(*value);
}

/* Only the colours are taken, which a double holds exactly; other integers may be of any size. */
static cb_status read_json(ValueFile *file) {
    Input *input = &file->input;
    const char *bytes = NULL;
    size_t count = 0;
    json_error_t fault;
    TRY(source_bytes(&input->source, SIZE_MAX, &bytes, &count, input->error));
    size_t mark = starts_with(bytes, "\xef\xbb\xbf") ? 3 : 0;
    SCOPED(release_json)
    json_t *root = json_loadb(bytes + mark, count - mark,
                              JSON_DECODE_INT_AS_REAL | JSON_REJECT_DUPLICATES, &fault);
    input->source.line = root ? 0 : fault.line;
    if (!root)
        return REJECT(input, "expected one solution in JSON, found a fault: %s", fault.text);
    const json_t *colors =
        json_object_get(root, json_object_get(root, "colors") ? "colors" : "colours");
    if (!json_is_array(colors))
        return REJECT(input, "expected the field \"colors\" with an array of colours, found none");
    if (json_array_size(colors) != (size_t)file->graph->n)
        return miscounted(file, json_array_size(colors));
    char text[CB_NUMBER_SIZE];
    for (int32_t v = 0; v < file->graph->n; v++) {
        const json_t *color = json_array_get(colors, (size_t)v);
        TRY(store(file, v,
                  json_is_number(color) ? format_real(json_number_value(color), text)
                                        : "no number"));
    }
    return CB_OK;
}

cb_status cb_read_solution(const char *path, const cb_graph *graph, int32_t *colors,
                           cb_error *error) {
    SCOPED(value_file_free)
    ValueFile file = {.graph = graph,
                      .noun = "colour",
                      .headings = "color colour colors colours",
                      .colors = colors};
    TRY(input_open(&file.input, path, NULL, error));
    for (int32_t v = 0; v < graph->n; v++)
        colors[v] = UNSET;
    cb_status status = *head_start(&file.input) == '{' ? read_json(&file) : read_values(&file);
    for (int32_t v = 0; v < graph->n; v++)
        colors[v] = colors[v] == UNSET ? 0 : colors[v];
    return status;
}

/* Spaces within a label need no quotes as long as they are single: the colour is the last word. */
static bool splits_cleanly(const char *label) {
    for (const char *at = label; *at; at++)
        if (space_length(at) && (*at != ' ' || at == label || !at[1] || space_length(at + 1)))
            return false;
    return true;
}

cb_status cb_write_solution(FILE *out, const cb_graph *graph, const int32_t *colors, bool csv,
                            cb_error *error) {
    char buffer[CB_NUMBER_SIZE];
    if (csv)
        fputs("vertex,color\n", out);
    for (int32_t v = 0; v < graph->n; v++) {
        const char *label = cb_graph_label(graph, v, buffer);
        if (!csv && splits_cleanly(label) && !needs_quotes(label, ',') && *label != '\'')
            fputs(label, out);
        else
            write_label(out, label, csv ? ',' : ' ');
        fprintf(out, "%c%d\n", csv ? ',' : ' ', colors[v]);
    }
    if (fflush(out) != 0 || ferror(out))
        return FAIL(error, CB_ERR_IO, "cannot write the solution: %s", strerror(errno));
    return CB_OK;
}
