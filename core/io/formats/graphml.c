/* GraphML. expat parses it, and decodes it as its declaration says. */
#include <expat.h>
#include <string.h>

#include "core/io/formats/formats.h"
#include "core/io/formats/labels.h"
#include "core/io/formats/weights.h"
#include "core/util/names.h"

/* expat 2.9 has 64-bit positions, and deprecates the others. */
#if XML_MAJOR_VERSION > 2 || XML_MINOR_VERSION >= 9
#define XML_GetCurrentLineNumber XML_GetCurrentLineNumber64
#define XML_GetCurrentByteIndex XML_GetCurrentByteIndex64
#endif

enum { MAX_DEPTH = 256 }; /* far past any graph file; bounds the memory of a malformed one */

/* What the text of the open element is. */
typedef enum { IGNORED, WEIGHT, DEFAULT_WEIGHT, NAME } Content;

typedef struct {
    int32_t vertex; /* -1 until the node is declared; edges may come first */
    int32_t name;   /* in `names`, or -1 */
    int64_t line;   /* of its first mention */
} Node;

typedef struct {
    Input *input;
    XML_Parser parser;
    cb_status status;
    int64_t skipped_lines;
    int depth;         /* of the open element */
    int content_depth; /* of the open <data> or <default>, or 0 */
    int graph_depth;   /* -1 after the graph has closed, 0 before it opens */
    bool directed, weighted_edges, in_weight_key;
    Interner weight_keys, name_keys; /* networkx writes a key for each type of value */
    Interner ids, names;
    Content content;
    Text text, default_weight, unread; /* the last lists the other attributes of nodes */
    Node *nodes;                       /* by id */
    size_t node_capacity;
    Ints declared;     /* the id of each vertex */
    int32_t open_node; /* its id, or -1 */
    Weights weights;
    EdgeList edges;
} Document;

static const char *attribute(const char **attributes, const char *name) {
    for (; *attributes; attributes += 2)
        if (strcmp(attributes[0], name) == 0)
            return attributes[1];
    return NULL;
}

static bool is_named(const Input *input, const char *name, const char *option, const char *usual) {
    return names_match(name, input_option(input, option) ? input_option(input, option) : usual);
}

static cb_status open_key(Document *document, const char **attributes) {
    Input *input = document->input;
    const char *id = attribute(attributes, "id"), *name = attribute(attributes, "attr.name");
    const char *domain = attribute(attributes, "for");
    if (!id)
        return EXPECTED(input, "", "the id of the key");
    name = name ? name : id;
    document->weighted_edges |= domain && word_in(domain, "edge") && word_in(name, "weight");
    if (domain && !word_in(domain, "node all"))
        return CB_OK;
    document->in_weight_key = is_named(input, name, "weight_column", "weight");
    if (document->in_weight_key && document->weight_keys.count == 0)
        input_used(input, "weight", name);
    if (document->in_weight_key || is_named(input, name, "label_column", "name"))
        return labels_intern(
            input, document->in_weight_key ? &document->weight_keys : &document->name_keys, id,
            &(int32_t){0});
    input_ignored(input, "attribute '%s'", name);
    const char *type = attribute(attributes, "attr.type");
    if (type && word_in(type, "int long float double"))
        text_printf(&document->unread, "%s'%.60s'", document->unread.length > 0 ? ", " : "", name);
    return CB_OK;
}

static cb_status mention(Document *document, const char **attributes, const char *name,
                         int32_t *id) {
    const char *text = attribute(attributes, name);
    if (!text)
        return EXPECTED(document->input, "", "the attribute '%s'", name);
    int32_t known = document->ids.count;
    if (!array_reserve(&document->nodes, &document->node_capacity, (size_t)known + 1, sizeof(Node)))
        return out_of_memory(document->input->error);
    document->nodes[known] = (Node){-1, -1, document->input->source.line};
    return labels_intern(document->input, &document->ids, text, id);
}

static cb_status open_node(Document *document, const char **attributes) {
    int32_t id = 0;
    TRY(mention(document, attributes, "id", &id));
    if (document->nodes[id].vertex >= 0)
        return EXPECTED(document->input, interner_at(&document->ids, id), "a new node id");
    document->nodes[id].vertex = (int32_t)document->declared.count;
    ints_push(&document->declared, document->open_node = id);
    return document->declared.failed ? out_of_memory(document->input->error) : CB_OK;
}

static cb_status open_edge(Document *document, const char **attributes) {
    int32_t u = 0, v = 0;
    TRY(mention(document, attributes, "source", &u));
    TRY(mention(document, attributes, "target", &v));
    return input_edge(document->input, &document->edges, u, v);
}

static cb_status open_graph(Document *document, const char **attributes) {
    if (document->graph_depth != 0)
        return REJECT(document->input, "expected one graph, found a %s one",
                      document->graph_depth > 0 ? "nested" : "second");
    const char *edges = attribute(attributes, "edgedefault");
    document->directed = edges && word_in(edges, "directed");
    document->graph_depth = document->depth;
    return CB_OK;
}

static cb_status open_content(Document *document, const char *key, bool is_default) {
    bool of_node = key && document->open_node >= 0 && document->depth == document->graph_depth + 2;
    document->content = is_default && document->in_weight_key ? DEFAULT_WEIGHT
                        : of_node && interner_find(&document->weight_keys, key) >= 0 ? WEIGHT
                        : of_node && interner_find(&document->name_keys, key) >= 0   ? NAME
                                                                                     : IGNORED;
    document->content_depth = document->depth;
    text_clear(&document->text);
    return CB_OK;
}

static cb_status open_element(Document *document, const char *name, const char **attributes) {
    if (++document->depth > MAX_DEPTH)
        return REJECT(document->input, "elements are nested past the limit of %d", MAX_DEPTH);
    if (document->depth == 1 && !word_in(name, "graphml"))
        return EXPECTED(document->input, name, "the element 'graphml'");
    if (document->content_depth > 0)
        return CB_OK; /* a drawing program's own markup */
    if (word_in(name, "edge"))
        return open_edge(document, attributes);
    if (word_in(name, "data default"))
        return open_content(document, attribute(attributes, "key"), word_in(name, "default"));
    if (word_in(name, "node"))
        return open_node(document, attributes);
    if (word_in(name, "key"))
        return open_key(document, attributes);
    if (word_in(name, "graph"))
        return open_graph(document, attributes);
    return word_in(name, "hyperedge") ? EXPECTED(document->input, name, "only nodes and edges")
                                      : CB_OK;
}

static cb_status close_content(Document *document) {
    Input *input = document->input;
    document->content_depth = 0;
    text_append(&document->text, "");
    if (document->text.failed)
        return out_of_memory(input->error);
    const char *text = trim(document->text.data);
    if (document->content == WEIGHT)
        return weights_set(input, &document->weights, document->nodes[document->open_node].vertex,
                           text);
    if (document->content == NAME)
        return labels_intern(input, &document->names, text,
                             &document->nodes[document->open_node].name);
    if (document->content == DEFAULT_WEIGHT && document->default_weight.length == 0)
        text_append(&document->default_weight, text);
    return document->default_weight.failed ? out_of_memory(input->error) : CB_OK;
}

/* Whether parsing goes on. Messages take their line from the source. */
static bool is_running(Document *document) {
    if (document->status == CB_OK)
        document->input->source.line =
            document->skipped_lines + (int64_t)XML_GetCurrentLineNumber(document->parser);
    return document->status == CB_OK;
}

static void on_start(void *document, const char *name, const char **attributes) {
    const char *colon = strrchr(name, ':');
    if (is_running(document))
        ((Document *)document)->status =
            open_element(document, colon ? colon + 1 : name, attributes);
}

static void on_end(void *context, const char *name) {
    (void)name;
    Document *document = context;
    int depth = document->depth--;
    if (depth == document->content_depth && is_running(document))
        document->status = close_content(document);
    if (depth == document->graph_depth)
        document->graph_depth = -1;
    if (depth <= document->graph_depth + 1)
        document->open_node = -1;
    document->in_weight_key &= depth > 2;
}

static void on_text(void *context, const char *text, int length) {
    Document *document = context;
    for (int i = 0; document->content_depth > 0 && document->content != IGNORED && i < length; i++)
        text_append_bytes(&document->text, text[i] == '\n' ? " " : text + i, 1);
    if (document->text.length > MAX_LINE_BYTES && is_running(document))
        document->status =
            REJECT(document->input, "a value is past the limit of %d MiB", MAX_LINE_MIB);
}

/* Entities can expand without bound or name other files, and a graph has no use for them. */
static void on_doctype(void *context, const char *name, const char *system_id,
                       const char *public_id, int has_declarations) {
    (void)name, (void)system_id, (void)public_id;
    Document *document = context;
    if (!has_declarations || !is_running(document))
        return;
    document->status = REJECT(
        document->input, "expected plain XML, found a DOCTYPE with declarations, such as entities");
    XML_StopParser(document->parser, XML_FALSE);
}

static cb_status report_fault(Document *document) {
    enum XML_Error fault = XML_GetErrorCode(document->parser);
    bool cut = fault == XML_ERROR_NO_ELEMENTS || fault == XML_ERROR_UNCLOSED_TOKEN;
    bool bytes = fault == XML_ERROR_UNKNOWN_ENCODING || fault == XML_ERROR_INCORRECT_ENCODING ||
                 !is_utf8(text_string(&document->input->head));
    return REJECT(document->input, "expected well-formed XML, found %s: %s%s",
                  cut ? "a truncated file" : "a fault", XML_ErrorString(fault),
                  bytes ? "; --encoding names an encoding that is not UTF-8" : "");
}

/* expat scans an unfinished token again with each batch, so batches grow to match it. */
static cb_status parse(Document *document) {
    Input *input = document->input;
    XML_SetUserData(document->parser, document);
    XML_SetElementHandler(document->parser, on_start, on_end);
    XML_SetCharacterDataHandler(document->parser, on_text);
    XML_SetStartDoctypeDeclHandler(document->parser, on_doctype);
    const char *bytes = NULL;
    for (size_t fed = 0, unfinished = 0, count = 1; count > 0; fed += count) {
        TRY(source_bytes(&input->source, unfinished + 1, &bytes, &count, input->error));
        source_skip(&input->source, count);
        for (; fed == 0 && count > 1 && *bytes && strchr(" \t\r\n", *bytes); count--)
            document->skipped_lines += *bytes++ == '\n';
        bool parsed = XML_Parse(document->parser, bytes, (int)count, count == 0) == XML_STATUS_OK;
        if (!is_running(document) || !parsed)
            return document->status != CB_OK ? document->status : report_fault(document);
        int64_t done = XML_GetCurrentByteIndex(document->parser);
        unfinished = done < 0 ? unfinished + count : fed + count - (size_t)done;
        if (unfinished > MAX_LINE_BYTES)
            return REJECT(input, "a tag is longer than the limit of %d MiB", MAX_LINE_MIB);
    }
    return CB_OK;
}

static cb_status build_edges(Document *document, cb_graph *graph) {
    Input *input = document->input;
    if (document->graph_depth == 0)
        return REJECT(input, "expected the element 'graph', found the end of the file");
    for (int32_t id = 0; id < document->ids.count; id++)
        if (document->nodes[id].vertex < 0) {
            input->source.line = document->nodes[id].line;
            return EXPECTED(input, interner_at(&document->ids, id), "the id of a node");
        }
    for (size_t i = 0; i < document->edges.count; i++) {
        cb_edge *edge = &document->edges.edges[i];
        *edge = (cb_edge){document->nodes[edge->u].vertex, document->nodes[edge->v].vertex};
    }
    return edges_to_graph(&document->edges, document->ids.count, graph, input->error);
}

static cb_status require_key(Input *input, const Interner *keys, const char *option) {
    const char *name = input_option(input, option);
    input->source.line = 0;
    if (name && keys->count == 0 && !word_in(name, "none"))
        return REJECT(input, "expected a key '%.60s' for nodes, as %s says, found none", name,
                      option);
    return CB_OK;
}

static cb_status build_weights(Document *document, cb_graph *graph) {
    Input *input = document->input;
    Weights *weights = &document->weights;
    TRY(require_key(input, &document->weight_keys, "weight_column"));
    for (int32_t v = 0; document->default_weight.length > 0 && v < graph->n; v++)
        if (!weights_has(weights, v))
            TRY(weights_set(input, weights, v, document->default_weight.data));
    if (weights->given > 0)
        warn_of_missing_weights(input, weights, graph->n);
    else if (document->unread.length > 0 && !input_option(input, "weight_column") &&
             !input_option(input, "weights_file"))
        input_warn(input, 0, "ignored %.600s; without --weight-column every vertex weighs 1",
                   document->unread.data);
    return weights_apply(input, weights, graph);
}

/* igraph numbers its nodes n0, n1 and so on, and keeps their own labels in the attribute "name". */
static cb_status build_labels(const Document *document, cb_graph *graph) {
    Input *input = document->input;
    const char *option = input_option(input, "label_column");
    char serial[CB_NUMBER_SIZE];
    bool named = document->names.count > 0;
    TRY(require_key(input, &document->name_keys, "label_column"));
    for (int32_t v = 0; named && !option && v < graph->n; v++) {
        snprintf(serial, sizeof serial, "n%d", v);
        named = strcmp(interner_at(&document->ids, document->declared.items[v]), serial) == 0;
    }
    input_used(input, "label", option ? option : named ? "name" : "id");
    SCOPED(text_free) Text labels = {0};
    for (int32_t v = 0; v < graph->n; v++) {
        int32_t id = document->declared.items[v], name = named ? document->nodes[id].name : -1;
        const char *label =
            name >= 0 ? interner_at(&document->names, name) : interner_at(&document->ids, id);
        text_append_bytes(&labels, label, strlen(label) + 1);
    }
    return label_from_names(input, &labels, graph);
}

static void document_free(Document *document) {
    interner_free(&document->weight_keys);
    interner_free(&document->name_keys);
    text_free(&document->unread);
    text_free(&document->text);
    text_free(&document->default_weight);
    interner_free(&document->ids);
    free(document->nodes);
    ints_free(&document->declared);
    interner_free(&document->names);
    XML_ParserFree(document->parser);
    weights_free(&document->weights);
    edges_free(&document->edges);
}

static cb_status read_graphml(Input *input, cb_graph *graph) {
    SCOPED(document_free) Document document = {.input = input, .open_node = -1};
    document.parser = XML_ParserCreate(input_option(input, "encoding") ? "UTF-8" : NULL);
    TRY(document.parser ? parse(&document) : out_of_memory(input->error));
    TRY(build_edges(&document, graph));
    if (document.directed && graph->m > 0)
        ignore_directions(input);
    if (document.weighted_edges)
        ignore_edge_weights(input, 0);
    TRY(build_weights(&document, graph));
    return build_labels(&document, graph);
}

static bool starts_as_xml(Input *input) {
    const char *start = head_start(input), *bytes = "";
    size_t count = 0;
    source_bytes(&input->source, 4, &bytes, &count, input->error);
    return starts_with(start, "<?xml") || starts_with(start, "<graphml") ||
           starts_with(start, "<!") ||
           (count >= 4 &&
            (memcmp(bytes, "\xff\xfe<\0", 4) == 0 || memcmp(bytes, "\xfe\xff\0<", 4) == 0));
}

static void write_id(FILE *out, const char *attribute_name, const cb_graph *graph, int32_t v) {
    char buffer[CB_NUMBER_SIZE];
    fprintf(out, " %s=\"", attribute_name);
    for (const char *at = cb_graph_label(graph, v, buffer); *at; at++)
        if (strchr("&<>\"\t\n\r", *at))
            fprintf(out, "&#%d;", *at);
        else
            putc(*at, out);
    putc('"', out);
}

static cb_status write_graphml(FILE *out, const cb_graph *graph, cb_error *error) {
    (void)error;
    char weight[CB_NUMBER_SIZE];
    bool weighted = !has_unit_weights(graph);
    fputs("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"
          "<graphml xmlns=\"http://graphml.graphdrawing.org/xmlns\">\n",
          out);
    if (weighted)
        fprintf(out, "  <key id=\"weight\" for=\"node\" attr.name=\"weight\" attr.type=\"%s\"/>\n",
                graph->weight_decimals > 0 ? "double" : "long");
    fputs("  <graph edgedefault=\"undirected\">\n", out);
    for (int32_t v = 0; v < graph->n; v++) {
        fputs("    <node", out);
        write_id(out, "id", graph, v);
        if (weighted)
            fprintf(out, "><data key=\"weight\">%s</data></node>\n",
                    cb_format_weight(graph->weights[v], graph->weight_decimals, weight));
        else
            fputs("/>\n", out);
    }
    for (int32_t v = 0; v < graph->n; v++)
        for (int64_t i = graph->first[v]; i < graph->first[v + 1]; i++)
            if (graph->neighbors[i] > v) {
                fputs("    <edge", out);
                write_id(out, "source", graph, v);
                write_id(out, "target", graph, graph->neighbors[i]);
                fputs("/>\n", out);
            }
    fputs("  </graph>\n</graphml>\n", out);
    return CB_OK;
}

const Format FORMAT_GRAPHML = {"graphml",
                               "GraphML",
                               "graphml xml",
                               read_graphml,
                               starts_as_xml,
                               write_graphml,
                               "weight_column label_column",
                               .keeps_weights = true,
                               .keeps_labels = true};
