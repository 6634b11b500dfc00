/* Every number is a little-endian base-128 varint. In order: n, m, decimals, the flags below; each
 * vertex's degree and weight; each vertex's later neighbours, as gaps; the labels, each ending in a
 * NUL; the spans. */
#include "results/store/packed.h"

#include <stdlib.h>
#include <string.h>

#include "core/graph/graph.h"
#include "core/util/random.h"

enum { HAS_LABELS = 1, HAS_SPANS = 2 };

enum {
    LONGEST_VARINT = 10, /* bytes: 64 bits, seven to a byte */
    MAX_DECIMALS = 18    /* 10^18 is the largest power of ten in an int64_t */
};

static void put(Text *out, uint64_t number) {
    if (out->length + LONGEST_VARINT >= out->capacity)
        array_reserve(&out->data, &out->capacity, out->length + LONGEST_VARINT + 1, 1);
    for (; number >= 0x80; number >>= 7)
        out->data[out->length++] = (char)(number | 0x80);
    out->data[out->length++] = (char)number;
}

static void put_real(Text *out, double number) {
    uint64_t bits;
    memcpy(&bits, &number, sizeof bits);
    put(out, __builtin_bswap64(bits)); /* round numbers end in zero bytes */
}

static void put_graph(Text *out, const cb_graph *graph) {
    put(out, (uint64_t)graph->n);
    put(out, (uint64_t)graph->m);
    put(out, (uint64_t)graph->weight_decimals);
    put(out, (graph->labels ? HAS_LABELS : 0U) | (graph->spans ? HAS_SPANS : 0U));
    for (int32_t v = 0; v < graph->n; v++) {
        put(out, (uint64_t)graph_neighbors(graph, v).count);
        put(out, (uint64_t)graph->weights[v]);
    }
    for (int32_t v = 0; v < graph->n; v++) {
        Slice neighbors = graph_neighbors(graph, v);
        for (int32_t i = 0, previous = v; i < neighbors.count; i++)
            if (neighbors.items[i] > v) {
                put(out, (uint64_t)(neighbors.items[i] - previous));
                previous = neighbors.items[i];
            }
    }
    for (int32_t v = 0; graph->labels && v < graph->n; v++)
        text_append_bytes(out, graph->labels[v], strlen(graph->labels[v]) + 1);
    for (int32_t v = 0; graph->spans && v < graph->n; v++) {
        put_real(out, graph->spans[v].start);
        put_real(out, graph->spans[v].end);
        put(out, (uint32_t)graph->spans[v].track);
    }
}

int64_t packed_hash(const char *bytes, size_t size) {
    uint64_t hash = size;
    for (size_t start = 0; start < size; start += 8) {
        uint64_t word = 0;
        for (size_t i = start; i < size && i < start + 8; i++)
            word = word << 8 | (unsigned char)bytes[i];
        hash = hash_number(hash, word);
    }
    return (int64_t)(hash >> 1);
}

static cb_status find_omega(const cb_graph *graph, GraphFacts *facts, cb_error *error) {
    SCOPED(cb_recognition_free) cb_recognition recognition = {0};
    SCOPED(cb_clique_tree_free) cb_clique_tree tree = {0};
    TRY(cb_recognize(graph, &recognition, error));
    if (recognition.chordal)
        TRY(cb_clique_tree_build(graph, recognition.order, &tree, error));
    facts->chordal = recognition.chordal;
    facts->omega = tree.omega;
    return CB_OK;
}

cb_status graph_pack(const cb_graph *graph, Text *packed, GraphFacts *facts, cb_error *error) {
    *facts = (GraphFacts){.n = graph->n, .m = graph->m, .weight_decimals = graph->weight_decimals};
    TRY(find_omega(graph, facts, error));
    text_clear(packed);
    put_graph(packed, graph);
    facts->hash = packed_hash(packed->data, packed->length);
    facts->known = true;
    return CB_OK;
}

typedef struct {
    const char *next, *end;
    bool bad;
} Cursor;

/* 0, and the cursor goes bad, if the bytes end or the number is past `max`. */
static uint64_t take(Cursor *in, uint64_t max) {
    uint64_t number = 0;
    for (int shift = 0; shift < 64 && in->next < in->end; shift += 7) {
        unsigned char byte = (unsigned char)*in->next++;
        number |= (uint64_t)(byte & 0x7f) << shift;
        if (byte < 0x80 && number <= max)
            return number;
        if (byte < 0x80)
            break;
    }
    in->bad = true;
    return 0;
}

static double take_real(Cursor *in) {
    uint64_t bits = __builtin_bswap64(take(in, UINT64_MAX));
    double number;
    memcpy(&number, &bits, sizeof number);
    return number;
}

/* `free_slot[v]` is where v's next neighbour goes. Its earlier ones arrive first, ascending. */
static void take_edges(Cursor *in, cb_graph *graph) {
    SCOPED(free_pointer) int64_t *free_slot = array_alloc(graph->n, sizeof *free_slot);
    for (int32_t v = 0; v < graph->n; v++) {
        free_slot[v] = graph->first[v];
        graph->first[v + 1] = graph->first[v] + (int64_t)take(in, (uint64_t)graph->n);
        graph->weights[v] = (int64_t)take(in, INT64_MAX);
    }
    in->bad |= graph->first[graph->n] != 2 * graph->m;
    for (int32_t v = 0; !in->bad && v < graph->n; v++)
        for (int32_t u = v; !in->bad && free_slot[v] < graph->first[v + 1];) {
            int32_t gap = (int32_t)take(in, (uint64_t)(graph->n - 1 - u));
            u += gap;
            in->bad |= gap == 0 || free_slot[u] == graph->first[u + 1];
            if (!in->bad) {
                graph->neighbors[free_slot[v]++] = u;
                graph->neighbors[free_slot[u]++] = v;
            }
        }
}

static cb_status take_labels(Cursor *in, cb_graph *graph, cb_error *error) {
    SCOPED(free_pointer) const char **labels = array_alloc(graph->n, sizeof *labels);
    for (int32_t v = 0; !in->bad && v < graph->n; v++) {
        const char *end = memchr(in->next, '\0', (size_t)(in->end - in->next));
        labels[v] = in->next;
        in->bad = !end;
        in->next = end ? end + 1 : in->end;
    }
    return in->bad ? CB_OK : cb_graph_set_labels(graph, labels, error);
}

static void take_spans(Cursor *in, cb_graph *graph) {
    graph->spans = array_alloc(graph->n, sizeof *graph->spans);
    for (int32_t v = 0; v < graph->n; v++) {
        graph->spans[v].start = take_real(in);
        graph->spans[v].end = take_real(in);
        graph->spans[v].track = (int32_t)take(in, UINT32_MAX);
    }
}

cb_status graph_unpack(const char *bytes, size_t size, cb_graph *graph, cb_error *error) {
    Cursor in = {bytes, bytes + size, false};
    *graph = (cb_graph){0};
    graph->n = (int32_t)take(&in, size < CB_MAX_VERTICES ? size : CB_MAX_VERTICES);
    graph->m = (int64_t)take(&in, size);
    graph->weight_decimals = (int)take(&in, MAX_DECIMALS);
    uint64_t flags = take(&in, HAS_LABELS | HAS_SPANS);
    graph->first = array_alloc((int64_t)graph->n + 1, sizeof *graph->first);
    graph->neighbors = array_alloc(2 * graph->m, sizeof *graph->neighbors);
    graph->weights = array_alloc(graph->n, sizeof *graph->weights);
    take_edges(&in, graph);
    cb_status status = flags & HAS_LABELS ? take_labels(&in, graph, error) : CB_OK;
    if (flags & HAS_SPANS)
        take_spans(&in, graph);
    if (status == CB_OK && (in.bad || in.next != in.end))
        status = FAIL(error, CB_ERR_INPUT, "the stored graph is damaged");
    if (status != CB_OK)
        cb_graph_free(graph);
    return status;
}
