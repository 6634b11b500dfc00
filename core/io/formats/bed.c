/* BED: chromosome, start, end, and then name, score and others if the file has them. */
#include <string.h>

#include "core/io/formats/formats.h"
#include "core/io/formats/intervals.h"

#define FIELDS "chrom start end name score"

enum { CHROMOSOME, START, END, NAME, SCORE };

/* Tabs if there are any, since a name may then hold spaces. */
static void split(Row *row, char *line) {
    size_t word = strcspn(line, " \t");
    const char *after = line + word + strspn(line + word, " ");
    bool tabs =
        *after == '\t' && is_digit(after[1]) && after[1 + strspn(after + 1, "0123456789")] == '\t';
    row_split(row, line, tabs ? '\t' : ' ');
}

static bool is_preamble(const Row *row) {
    const char *first = row_cell(row, CHROMOSOME);
    if (row->count == 0 || *first == '#')
        return true;
    return !is_number(row_cell(row, START)) &&
           (word_in(first, "track browser") || word_in(row_cell(row, START), "start chromstart"));
}

static bool is_title(const Input *input, const Row *row) {
    return input->source.line == 1 && !starts_with(row->cells[0], "chr") &&
           !is_number(row_cell(row, START)) && !is_number(row_cell(row, END)) &&
           strchr(head_start(input), '\t');
}

static void summarize(Input *input, int width, int64_t label, int64_t weight) {
    static const char *const names[] = {"chrom", "start", "end", "name", "score"};
    for (int i = 0; i < width && i <= SCORE; i++)
        if (i <= END || i == label || i == weight)
            input_used(input,
                       i == CHROMOSOME ? "group"
                       : i <= END      ? names[i]
                       : i == weight   ? "weight"
                                       : "label",
                       names[i]);
        else
            input_ignored(input, "column '%s'", names[i]);
    if (width > SCORE + 1)
        input_ignored(input, "the other columns after the fifth");
}

static cb_status read_position(Input *input, const char *text, const char *what, Decimal *value) {
    if (!decimal_parse(text, '.', value) || value->digits < 0 || decimal_places(*value) > 0)
        return EXPECTED(input, text, "%s (a whole number from 0)", what);
    return CB_OK;
}

static cb_status read_bed(Input *input, cb_graph *graph) {
    SCOPED(intervals_free) Intervals intervals = {0};
    SCOPED(row_free) Row row = {0};
    int64_t label = NAME, weight = -1;
    int width = 0; /* of the row before */
    TRY(input_field(input, "weight_column", FIELDS, &weight));
    TRY(input_field(input, "label_column", FIELDS, &label));
    for (char *line; (line = input_line(input));) {
        split(&row, line);
        if (row.failed)
            return out_of_memory(input->error);
        if (is_preamble(&row) || is_title(input, &row))
            continue;
        if (row.width < width && input->source.unterminated)
            return REJECT(input,
                          "the file looks truncated: expected %d fields, found %d and no line end",
                          width, row.width);
        width = row.count;
        const char *name = row_cell(&row, (int)label);
        IntervalRow feature = {.start_text = row_cell(&row, START),
                               .end_text = row_cell(&row, END),
                               .track = row.cells[CHROMOSOME],
                               .name = strcmp(name, ".") == 0 ? "" : name,
                               .weight = weight >= 0 ? row_cell(&row, (int)weight) : NULL};
        TRY(read_position(input, feature.start_text, "a start", &feature.start));
        TRY(read_position(input, feature.end_text, "an end", &feature.end));
        TRY(intervals_add(input, &intervals, &feature));
    }
    TRY(input->status);
    summarize(input, width, label, weight);
    return intervals_build(input, &intervals, graph);
}

/* Other names of chromosomes, such as "1", could as well start a weighted edge, unless a line for
 * the genome browser comes first. */
static bool has_chromosomes(Input *input) {
    SCOPED(head_free) Head rows = head_rows(input, ' ');
    const Row *row = &rows.row;
    bool browser = false;
    while (head_next(&rows, "#") && is_preamble(row))
        browser |= word_in(row->cells[0], "track browser") &&
                   (strchr(row_cell(row, 1), '=') || word_in(row_cell(row, 1), "position hide"));
    int64_t position = 0;
    return (browser || names_chromosome(row_cell(row, CHROMOSOME))) &&
           parse_count(row_cell(row, START), &position) &&
           parse_count(row_cell(row, END), &position);
}

const Format FORMAT_BED = {
    "bed",    "BED",           "bed",
    read_bed, has_chromosomes, .options = "weight_column label_column closed keep_empty"};
