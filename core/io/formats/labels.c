#include "core/io/formats/labels.h"

#include <inttypes.h>
#include <string.h>

#include "core/util/sort.h"

enum {
    FLAGS_PER_INT = 31,
    NUMBERS_PER_MENTION = 8 /* keeps the table of small numbers in proportion to the file */
};

/* Spellings */

bool is_fragment(const char *label) {
    int depth = 0;
    bool worded = false;
    for (const char *at = label; *at; at++) {
        depth +=
            (*at == '(' || *at == '[' || *at == '{') - (*at == ')' || *at == ']' || *at == '}');
        worded |= is_digit(*at) || is_letter(*at);
    }
    return *label && (!worded || depth != 0 || strchr(",;:", label[strlen(label) - 1]) ||
                      strstr(label, "--") || strstr(label, "->") || word_in(label, "→ ↔ – —"));
}

bool parse_integer_label(const char *label, int64_t *value) {
    const char *digits = label + (*label == '-');
    if ((*digits < '1' && strcmp(label, "0") != 0) || !parse_count(digits, value) ||
        *value >= 1000000000000000)
        return false;
    *value = digits > label ? -*value : *value;
    return true;
}

const char *whole_spelling(const char *label, char buffer[CB_NUMBER_SIZE]) {
    const char *digits = label + (*label == '-'), *point = digits;
    while (is_digit(*point))
        point++;
    int64_t whole = 0;
    bool as_float = *point == '.' ? is_digit(point[1]) || !point[1]
                                  : lower_case(*point) == 'e' && point[1] == '+';
    if (!as_float || point == digits || (*digits == '0' && point > digits + 1) ||
        !parse_whole(label, &whole))
        return label;
    snprintf(buffer, CB_NUMBER_SIZE, "%" PRId64, whole);
    return buffer;
}

bool has_integer_labels(const cb_graph *graph) {
    int64_t value = 0;
    for (int32_t v = 0; graph->labels && v < graph->n; v++)
        if (!parse_integer_label(graph->labels[v], &value))
            return false;
    return true;
}

static bool needs_guard(const char *label, bool formulas) {
    char buffer[CB_NUMBER_SIZE];
    label += strspn(label, "'");
    return whole_spelling(label, buffer) == buffer ||
           (formulas && *label && strchr("=+-@", *label) && label[1] && !is_number(label));
}

const char *label_in(const char *cell, char buffer[CB_NUMBER_SIZE]) {
    return *cell == '\'' && needs_guard(cell, true) ? cell + 1 : whole_spelling(cell, buffer);
}

bool needs_quotes(const char *label, char delimiter) {
    for (const char *at = label; delimiter == ' ' && *at; at++)
        if (space_length(at))
            return true;
    return strpbrk(label, "\t,;|\"") || strchr("#%/{[(`", *label) || starts_with(label, "total") ||
           starts_with(label, "subtotal");
}

void write_label(FILE *out, const char *label, char delimiter) {
    const char *quote = needs_quotes(label, delimiter) ? "\"" : "";
    fputs(quote, out);
    fputs(needs_guard(label, delimiter != ' ' || *label == '\'') ? "'" : "", out);
    for (; *label; label++) {
        if (*label == '"')
            putc('"', out);
        putc(*label, out);
    }
    fputs(quote, out);
}

/* Labelling a graph */

cb_status labels_intern(Input *input, Interner *labels, const char *label, int32_t *id) {
    if (is_ascii(label)) {
        *id = interner_add(labels, label);
    } else if ((*id = interner_find(labels, label)) < 0) {
        SCOPED(text_free) Text composed = {0};
        if (!is_utf8(label))
            return EXPECTED(input, label, "a label");
        label = normalize(label, COMPOSED, &composed);
        *id = composed.failed ? -1 : interner_add(labels, label);
    }
    if (*id < 0)
        return out_of_memory(input->error);
    if (*id >= CB_MAX_VERTICES)
        return REJECT(input, "the graph has more than the limit of %d vertices", CB_MAX_VERTICES);
    return CB_OK;
}

/* Gives vertex v the label order[v]. The labels 1..n need no memory. */
static cb_status apply(const Interner *labels, const int32_t *order, cb_graph *graph,
                       cb_error *error) {
    SCOPED(free_pointer) const char **texts = array_alloc(graph->n, sizeof *texts);
    if (!texts)
        return out_of_memory(error);
    bool plain = true;
    for (int32_t v = 0; v < graph->n; v++) {
        int64_t id = 0;
        texts[v] = interner_at(labels, order[v]);
        plain = plain && parse_integer_label(texts[v], &id) && id == v + 1;
    }
    return plain ? CB_OK : cb_graph_set_labels(graph, texts, error);
}

/* A free label for a vertex that would be labels[taken]. `copies` counts the repeats of that label,
 * so that the search does not start over for each. */
static cb_status invent_label(Input *input, Interner *labels, int32_t *copies, int32_t *taken) {
    SCOPED(text_free) Text label = {0};
    assert(labels->starts && *taken >= 0);
    do {
        text_clear(&label);
        text_printf(&label, "%s#%d", interner_at(labels, *taken), ++copies[*taken] + 1);
    } while (!label.failed && interner_find(labels, label.data) >= 0);
    return label.failed ? out_of_memory(input->error)
                        : labels_intern(input, labels, label.data, taken);
}

cb_status label_from_names(Input *input, Text *names, cb_graph *graph) {
    if (names->length == (size_t)graph->n && !names->failed)
        return CB_OK; /* all are empty */
    SCOPED(pool_free) Pool pool = {0};
    SCOPED(interner_free) Interner labels = {0};
    int32_t *order = pool_alloc(&pool, graph->n, sizeof *order);
    int32_t *copies = pool_alloc(&pool, graph->n, sizeof *copies);
    bool *settled = pool_alloc(&pool, graph->n, sizeof *settled);
    if (pool.failed || names->failed)
        return out_of_memory(input->error);
    /* The real names go first, so that no invented label displaces one. */
    char *next = names->data, number[CB_NUMBER_SIZE];
    for (int32_t v = 0; v < graph->n; v++, next++) {
        char *name = next;
        for (; *next; next++) /* a label fits on one line of a solution file */
            *next = (char)((unsigned char)*next < ' ' ? ' ' : *next);
        int32_t known = labels.count;
        order[v] = -1;
        if (*(name = trim(name)))
            TRY(labels_intern(input, &labels, name, &order[v]));
        settled[v] = order[v] == known;
    }
    int32_t real = labels.count;
    for (int32_t v = 0; v < graph->n; v++) {
        int32_t known = labels.count;
        if (order[v] < 0 && snprintf(number, sizeof number, "%d", v + 1))
            TRY(labels_intern(input, &labels, number, &order[v]));
        if (!settled[v] && order[v] < known)
            TRY(invent_label(input, &labels, copies, &order[v]));
    }
    if (real > 0 && real < graph->n)
        input_warn(input, 0, "gave new labels, such as '%.60s', for %d repeated or missing name%s",
                   interner_at(&labels, real), graph->n - real, plural(graph->n - real));
    return apply(&labels, order, graph, input->error);
}

/* Graphs by mention */

static cb_status intern_vertex(NamedGraph *named, const char *label, int32_t *v) {
    int32_t known = named->labels.count;
    TRY(labels_intern(named->input, &named->labels, label, v));
    for (const char *at = label; *v == known && (*at || at == label); at++)
        if ((unsigned char)*at < ' ')
            return EXPECTED(named->input, label, "the label of a vertex%s",
                            *at ? " without control characters" : "");
    return CB_OK;
}

static bool extend(Ints *list, int64_t index) {
    while (list->count <= (size_t)index && !list->failed)
        ints_push(list, 0);
    return !list->failed;
}

cb_status named_end(NamedGraph *named, const char *cell, int32_t *end) {
    int64_t number = 0;
    char buffer[CB_NUMBER_SIZE];
    if (!parse_integer_label(cell, &number))
        return intern_vertex(named, label_in(cell, buffer), end);
    if (number < 0 || number > NUMBERS_PER_MENTION * ++named->mentions || number > CB_MAX_VERTICES)
        return intern_vertex(named, cell, end);
    if (!extend(&named->seen, number / FLAGS_PER_INT) || !extend(&named->by_number, number))
        return out_of_memory(named->input->error);
    int32_t *flags = &named->seen.items[number / FLAGS_PER_INT], flag = 1 << number % FLAGS_PER_INT;
    *end = ~(int32_t)number;
    if (*flags & flag)
        return CB_OK;
    *flags |= flag;
    return intern_vertex(named, cell, &named->by_number.items[number]);
}

/* Renumbers the edges, and gives vertex v the label order[v]. */
static cb_status order_vertices(NamedGraph *named, int32_t *order) {
    int32_t n = named->labels.count;
    SCOPED(free_pointer) Ranked *ranked = array_alloc(n, sizeof *ranked);
    SCOPED(free_pointer) int32_t *place = array_alloc(n, sizeof *place);
    if (!order || !ranked || !place)
        return out_of_memory(named->input->error);
    bool integers = n > 0;
    for (int32_t v = 0; v < n; v++) {
        int64_t number = 0;
        integers = integers && parse_integer_label(interner_at(&named->labels, v), &number);
        ranked[v] = (Ranked){-(double)number, v};
    }
    if (integers)
        sort_ranked(ranked, (size_t)n);
    for (int32_t v = 0; v < n; v++)
        place[order[v] = ranked[v].id] = v;
    EdgeList *list = &named->edges;
    size_t kept = 0;
    for (size_t i = 0; i < list->count; i++) { /* a loop may hide behind two spellings of a label */
        cb_edge edge = {place[named_vertex(named, list->edges[i].u)],
                        place[named_vertex(named, list->edges[i].v)]};
        list->edges[kept] = edge;
        kept += edge.u != edge.v;
    }
    named->input->summary.loops.count += (int64_t)(list->count - kept);
    list->count = kept;
    return CB_OK;
}

/* Labels are exact, but "Maths" beside "maths", or "01" beside "1", is worth a word. */
static void warn_of_twins(NamedGraph *named) {
    SCOPED(interner_free) Interner keys = {0};
    SCOPED(ints_free) Ints owners = {0};
    SCOPED(text_free) Text folded = {0};
    for (int32_t v = 0; v < named->labels.count && !owners.failed; v++) {
        const char *label = interner_at(&named->labels, v);
        const char *key = normalize(label + strspn(label, "+0"), CASELESS, &folded);
        if (!*key || strcmp(key, label) == 0)
            continue;
        int32_t twin = interner_find(&named->labels, key), id = interner_add(&keys, key);
        twin = id >= 0 && (size_t)id < owners.count ? owners.items[id] : twin;
        ints_push(&owners, v);
        if (twin >= 0) {
            input_warn(named->input, 0, "'%.60s' and '%.60s' are two vertices, as they are spelt",
                       label, interner_at(&named->labels, twin));
            return;
        }
    }
}

cb_status named_build(NamedGraph *named, cb_graph *graph) {
    SCOPED(free_pointer) int32_t *order = array_alloc(named->labels.count, sizeof *order);
    TRY(order_vertices(named, order));
    TRY(edges_to_graph(&named->edges, named->labels.count, graph, named->input->error));
    TRY(apply(&named->labels, order, graph, named->input->error));
    if (!has_integer_labels(graph))
        warn_of_twins(named);
    return CB_OK;
}

void named_free(NamedGraph *named) {
    interner_free(&named->labels);
    ints_free(&named->seen);
    ints_free(&named->by_number);
    edges_free(&named->edges);
}
