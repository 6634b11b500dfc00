#include "core/io/formats/intervals.h"

#include <inttypes.h>
#include <string.h>

bool names_chromosome(const char *text) {
    return starts_with(text, "chr") &&
           (is_digit(text[3]) || word_in(text + 3, "x y m mt i ii iii iv v") ||
            (text[2] == 'r' && text[3] >= 'A' && text[3] <= 'Z'));
}

cb_status intervals_add(Input *input, Intervals *intervals, const IntervalRow *row) {
    if (decimal_compare(row->end, row->start) < 0)
        return EXPECTED(input, row->end_text, "an end that is not before its start '%.60s'",
                        row->start_text);
    if (intervals->count == CB_MAX_VERTICES)
        return REJECT(input, "the file has more than the limit of %d intervals", CB_MAX_VERTICES);
    TrackInterval interval = {row->start, row->end, .vertex = intervals->count};
    if (!is_ascii(row->name) && !is_utf8(row->name))
        return EXPECTED(input, row->name, "a label");
    if (row->track)
        TRY(labels_intern(input, &intervals->tracks, row->track, &interval.track));
    if (row->weight)
        TRY(weights_set(input, &intervals->weights, interval.vertex, row->weight));
    text_append_bytes(&intervals->names, row->name, strlen(row->name) + 1);
    if (!array_reserve(&intervals->items, &intervals->capacity, (size_t)intervals->count + 1,
                       sizeof interval))
        return out_of_memory(input->error);
    intervals->items[intervals->count++] = interval;
    return CB_OK;
}

static int by_track_and_start(const void *left, const void *right) {
    const TrackInterval *a = left, *b = right;
    return a->track != b->track ? a->track - b->track : decimal_compare(a->start, b->start);
}

/* Whether b, which does not sort before a, meets it. */
static bool meets(const TrackInterval *a, const TrackInterval *b, bool closed) {
    return a->track == b->track && decimal_compare(b->start, a->end) < (int)closed;
}

/* How many of the sorted intervals after the first meet it. O(log of the answer). */
static int32_t count_later(const TrackInterval *items, int32_t count, bool closed) {
    int32_t low = 0, high = 1;
    for (; high < count && meets(items, items + high, closed); high *= 2)
        low = high;
    for (high = high < count ? high : count; high - low > 1;) {
        int32_t middle = low + (high - low) / 2;
        if (meets(items, items + middle, closed))
            low = middle;
        else
            high = middle;
    }
    return low;
}

/* Reorders the intervals, and drops the empty ones. */
static cb_status find_overlaps(Input *input, Intervals *intervals, cb_graph *graph) {
    bool closed = cb_params_flag(&input->options, "closed");
    TrackInterval *items = intervals->items;
    int32_t count = 0;
    for (int32_t v = 0; v < intervals->count; v++)
        if (closed || decimal_compare(items[v].start, items[v].end) < 0)
            items[count++] = items[v];
    if (count > 0)
        qsort(items, (size_t)count, sizeof *items, by_track_and_start);
    int64_t overlaps = 0;
    for (int32_t i = 0; i < count; i++)
        overlaps += count_later(items + i, count - i, closed);
    if (input->checking && overlaps <= CB_MAX_EDGES) {
        *graph = (cb_graph){.n = intervals->count, .m = overlaps};
        return CB_OK;
    }
    if (overlaps > CB_MAX_EDGES)
        return FAIL(input->error, CB_ERR_INPUT,
                    "%s: %" PRId64 " pairs of intervals overlap, past the limit of %d edges",
                    input->source.name, overlaps, CB_MAX_EDGES);
    EdgeList edges = {0};
    if (!array_reserve(&edges.edges, &edges.capacity, (size_t)overlaps, sizeof *edges.edges))
        return out_of_memory(input->error);
    for (int32_t i = 0; i < count; i++)
        for (int32_t j = i + count_later(items + i, count - i, closed); j > i; j--)
            edges_push(&edges, items[i].vertex, items[j].vertex);
    free(intervals->items); /* before the graph takes its memory */
    intervals->items = NULL;
    return edges_to_graph(&edges, intervals->count, graph, input->error);
}

cb_status intervals_build(Input *input, Intervals *intervals, cb_graph *graph) {
    SCOPED(free_pointer) cb_span *spans = array_alloc(intervals->count, sizeof *spans);
    if (!spans)
        return out_of_memory(input->error);
    for (int32_t v = 0; v < intervals->count; v++) {
        const TrackInterval *item = &intervals->items[v];
        spans[v] =
            (cb_span){decimal_to_double(item->start), decimal_to_double(item->end), item->track};
    }
    TRY(find_overlaps(input, intervals, graph));
    if (input->checking)
        return CB_OK;
    graph->spans = spans;
    spans = NULL;
    TRY(weights_apply(input, &intervals->weights, graph));
    return label_from_names(input, &intervals->names, graph);
}

void intervals_free(Intervals *intervals) {
    free(intervals->items);
    interner_free(&intervals->tracks);
    text_free(&intervals->names);
    weights_free(&intervals->weights);
}
