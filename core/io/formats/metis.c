/* METIS and Chaco: a header "VERTICES EDGES [FMT [NCON]]", then a line for each vertex, which is
 * empty if it has nothing to say. From the right, the digits of FMT announce edge weights, vertex
 * weights and one more leading number: the vertex's size in METIS, and its own id in Chaco. */
#include <inttypes.h>

#include "core/io/formats/formats.h"
#include "core/io/formats/weights.h"

enum { MAX_CONSTRAINTS = 1024 }; /* weights to a vertex; partitioners use a handful */

typedef struct {
    Input *input;
    bool chaco;
    int64_t header_line;      /* 0 until the header is read */
    int32_t n, listed, pairs; /* the last counts lines of two fields */
    int64_t declared_edges;
    bool leading_number, edge_weights;
    int64_t weight_count, chosen_weight;
    uint64_t imbalance; /* a sum of hashes that cancel if each edge is listed from both ends */
    EdgeList edges;
    Weights weights;
} Metis;

/* The finalizer of SplitMix64. */
static uint64_t edge_hash(int32_t low, int32_t high) {
    uint64_t bits = (uint64_t)low << 32 | (uint64_t)high;
    bits = (bits ^ bits >> 30) * 0xbf58476d1ce4e5b9;
    bits = (bits ^ bits >> 27) * 0x94d049bb133111eb;
    return bits ^ bits >> 31;
}

/* The next word, or "" at a comment. */
static const char *next_field(char **line) {
    return starts_comment(skip_spaces(*line)) ? "" : next_word(line);
}

static cb_status read_header(Metis *file, char *line) {
    Input *input = file->input;
    int64_t n = 0, fmt = 0, ncon = 0;
    TRY(input_size(input, next_field(&line), "vertices", CB_MAX_VERTICES, &n));
    TRY(input_size(input, next_field(&line), "edges", CB_MAX_EDGES, &file->declared_edges));
    const char *word = next_field(&line);
    if (*word && (!parse_count(word, &fmt) || fmt > 111 || fmt % 10 > 1 || fmt / 10 % 10 > 1))
        return EXPECTED(input, word, "the field fmt, up to three digits 0 or 1");
    bool weighted = fmt / 10 % 10;
    if (*(word = next_field(&line)))
        TRY(input_size(input, word, "weights to a vertex", MAX_CONSTRAINTS, &ncon));
    if (*next_field(&line) || (!weighted && ncon > 1) ||
        (file->chaco && fmt < 100 && input->evidence == BY_GRAMMAR))
        return REJECT(input, "expected the header 'VERTICES EDGES [FMT [NCON]]', with NCON only if "
                             "FMT announces vertex weights");
    file->n = (int32_t)n;
    file->header_line = input->source.line;
    file->edge_weights = fmt % 10;
    file->leading_number = fmt / 100;
    file->weight_count = weighted ? ncon + (ncon == 0) : 0;
    TRY(input_field(input, "weight_column", "weight", &file->chosen_weight));
    if (input_option(input, "weight_column") && file->chosen_weight >= file->weight_count)
        return REJECT(input, "weight_column is past the %" PRId64 " weights of a vertex",
                      file->weight_count);
    return CB_OK;
}

static cb_status skip_number(Input *input, const char *word, const char *what) {
    return is_number(word) ? CB_OK : EXPECTED(input, word, "%s", what);
}

static cb_status read_neighbors(Metis *file, int32_t v, char *line) {
    Input *input = file->input;
    int64_t count = 0;
    for (const char *word; *(word = next_field(&line)); count++) {
        int32_t u = 0;
        TRY(input_vertex(input, word, file->n, &u));
        if (file->edge_weights)
            TRY(skip_number(input, next_field(&line), "the weight of an edge"));
        if (u != v)
            file->imbalance += u < v ? -edge_hash(u, v) : edge_hash(v, u);
        if (u >= v)
            TRY(input_edge(input, &file->edges, v, u));
    }
    file->pairs += count + file->weight_count == 2;
    return CB_OK;
}

static cb_status read_vertex(Metis *file, char *line) {
    Input *input = file->input;
    int64_t id = file->listed + 1;
    const char *lead = file->leading_number ? next_field(&line) : NULL;
    if (lead && file->chaco && parse_count(lead, &id) && id == file->listed && id > 0)
        return read_neighbors(file, file->listed - 1, line); /* the list goes on */
    if (file->listed == file->n)
        return REJECT(input, "expected a line for each of the %d vertices, found more", file->n);
    if (lead && id != file->listed + 1)
        return EXPECTED(input, lead, "the line of vertex %d", file->listed + 1);
    int32_t v = file->listed++;
    if (lead)
        TRY(skip_number(input, lead, "the size of a vertex"));
    for (int64_t i = 0; i < file->weight_count; i++)
        TRY(i == file->chosen_weight ? weights_set(input, &file->weights, v, next_field(&line))
                                     : skip_number(input, next_field(&line), "a weight"));
    return read_neighbors(file, v, line);
}

static cb_status check_totals(const Metis *file) {
    Input *input = file->input;
    int64_t m = (int64_t)file->edges.count, declared = file->declared_edges;
    if (file->header_line == 0)
        return REJECT(input, "expected the header 'VERTICES EDGES', found the end of the file");
    /* Editors drop the empty lines of isolated vertices from the end of a file. */
    bool complete = m == declared && (m > 0 || input->evidence != BY_GRAMMAR) &&
                    file->weight_count == 0 && file->imbalance == 0;
    if (file->listed < file->n && !complete)
        return REJECT(
            input,
            "the file looks truncated: expected a line for each of the %d vertices, found %d",
            file->n, file->listed);
    if (file->imbalance != 0)
        return REJECT(input,
                      "expected each edge on the lines of both its ends, found one that is not");
    if (input->summary.loops.count > 0 && file->pairs == file->listed && input->evidence != BY_FLAG)
        return REJECT(input, "expected no loops, with which many an edge list passes for METIS");
    if (declared >= m && declared <= m + input->summary.loops.count)
        return CB_OK;
    if (input->evidence == BY_GRAMMAR ||
        (input->evidence == BY_NAME && (m == 0 || input->summary.loops.count > 0)))
        return REJECT(input, "expected %" PRId64 " edges, found %" PRId64, declared, m);
    warn_of_edge_count(input, file->header_line, declared, m);
    return CB_OK;
}

static void report(const Metis *file) {
    Input *input = file->input;
    char name[CB_NUMBER_SIZE];
    snprintf(name, sizeof name, "vertex weight %" PRId64, file->chosen_weight + 1);
    if (file->weights.given > 0)
        input_used(input, "weight", name);
    if (file->weight_count > 1)
        input_ignored(input, "the other weights of the vertices");
    if (file->weight_count > 1 && !input_option(input, "weight_column"))
        input_warn(input, file->header_line,
                   "took the first of the %" PRId64
                   " weights of each vertex; --weight-column N takes another",
                   file->weight_count);
    if (file->leading_number && !file->chaco)
        input_ignored(input, "the sizes of the vertices");
    if (file->edge_weights)
        ignore_edge_weights(input, file->header_line);
}

static void metis_free(Metis *file) {
    edges_free(&file->edges);
    weights_free(&file->weights);
}

static cb_status read_metis(Input *input, cb_graph *graph) {
    SCOPED(metis_free)
    Metis file = {.input = input, .chaco = input->summary.format == FORMAT_CHACO.name};
    for (char *line = NULL;;) {
        TRY(source_next_line(&input->source, &line, input->error));
        if (!line)
            break;
        line = skip_spaces(line);
        bool blank_counts = file.listed < file.n && !file.leading_number && file.weight_count == 0;
        if (!starts_comment(line) && (*line || blank_counts))
            TRY(file.header_line > 0 ? read_vertex(&file, line) : read_header(&file, line));
    }
    TRY(check_totals(&file));
    TRY(edges_to_graph(&file.edges, file.n, graph, input->error));
    report(&file);
    return weights_apply(input, &file.weights, graph);
}

const Format FORMAT_METIS = {"metis", "METIS", "graph metis mgraph", read_metis,
                             .options = "weight_column"};
const Format FORMAT_CHACO = {"chaco", "Chaco", "chaco", read_metis, .options = "weight_column"};
