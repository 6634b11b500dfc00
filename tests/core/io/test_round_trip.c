/* Seeded graphs and solutions, written in every format and read back by content alone. */
#include <string.h>
#include <unistd.h>

#include "core/io/formats/formats.h"
#include "core/util/random.h"
#include "tests/support/check.h"
#include "tests/support/graphs.h"

enum { SEEDS = 150, MOST = 70 };

static const char *const LABELS[] = {"New York",  "C major", "BZh91AY", "a,b", "\"",     "#1",
                                     "=1+1",      "'=1+1",   "-3",      "c",   "source", "target",
                                     "two  gaps", "<&>",     "Zoë",     "7",   "1.5",    "{colors}",
                                     "x;y",       "color",   "end",     "%"};

typedef struct {
    char path[32];
    FILE *file;
} Scratch;

static Scratch scratch_open(void) {
    Scratch scratch = {.path = "/tmp/chordbench-XXXXXX"};
    scratch.file = fdopen(mkstemp(scratch.path), "w");
    assert_non_null(scratch.file);
    return scratch;
}

/* Odd seeds have awkward labels, and even ones sizes on both sides of graph6's short form. */
static cb_graph seeded_graph(uint64_t seed) {
    Rng rng = rng_seeded(seed);
    int32_t order[COUNT_OF(LABELS)], count = COUNT_OF(LABELS);
    cb_graph graph =
        random_graph(seed, rng_index(&rng, seed % 2 ? count : MOST), rng_unit(&rng) / 3);
    graph.weight_decimals = rng_index(&rng, 7);
    for (int32_t v = 0; v < graph.n; v++)
        graph.weights[v] = rng_below(&rng, 3) * rng_below(&rng, 1000000000000);
    const char *labels[COUNT_OF(LABELS)];
    for (int32_t i = 0; i < count; i++)
        order[i] = i;
    rng_shuffle(&rng, order, count);
    for (int32_t i = 0; i < count; i++)
        labels[i] = LABELS[order[i]];
    if (seed % 2)
        assert_int_equal(cb_graph_set_labels(&graph, labels, NULL), CB_OK);
    return graph;
}

static int32_t counterpart(const cb_graph *graph, const cb_graph *copy, int32_t v) {
    char label[CB_NUMBER_SIZE], other[CB_NUMBER_SIZE];
    int32_t u = 0;
    while (u < copy->n &&
           strcmp(cb_graph_label(graph, v, label), cb_graph_label(copy, u, other)) != 0)
        u++;
    assert_true(u < copy->n);
    return u;
}

static void assert_same(const cb_graph *graph, const cb_graph *copy, const Format *format) {
    char weight[CB_NUMBER_SIZE], other[CB_NUMBER_SIZE];
    int32_t map[MOST];
    assert_int_equal(copy->n, graph->n);
    assert_int_equal(copy->m, graph->m);
    for (int32_t v = 0; v < graph->n; v++) {
        map[v] = format->keeps_labels ? counterpart(graph, copy, v) : v;
        for (int32_t u = 0; u < v; u++)
            assert_int_equal(cb_graph_adjacent(graph, u, v),
                             cb_graph_adjacent(copy, map[u], map[v]));
        if (format->keeps_weights)
            assert_string_equal(
                cb_format_weight(graph->weights[v], graph->weight_decimals, weight),
                cb_format_weight(copy->weights[map[v]], copy->weight_decimals, other));
    }
}

TEST(graphs_survive_every_format) {
    static const char *const names[] = {"dimacs", "pace",    "edgelist", "csv",    "tsv",
                                        "mtx",    "graphml", "graph6",   "sparse6"};
    cb_error error = {0};
    for (uint64_t seed = 0; seed < SEEDS; seed++) {
        cb_graph graph = seeded_graph(seed), copy;
        for (size_t i = 0; i < COUNT_OF(names); i++) {
            Scratch scratch = scratch_open();
            assert_ok(cb_write_graph(scratch.file, &graph, names[i], &error), &error);
            fclose(scratch.file);
            assert_ok(cb_read_graph(scratch.path, NULL, NULL, NULL, &copy, &error), &error);
            assert_same(&graph, &copy, format_named(names[i], NULL));
            cb_graph_free(&copy);
            unlink(scratch.path);
        }
        cb_graph_free(&graph);
    }
}

TEST(solutions_survive_as_text_and_as_csv) {
    cb_error error = {0};
    for (uint64_t seed = 0; seed < SEEDS; seed++) {
        cb_graph graph = seeded_graph(seed);
        Rng rng = rng_seeded(seed);
        int32_t colors[MOST] = {0}, copy[MOST] = {0};
        for (int32_t v = 0; v < graph.n; v++)
            colors[v] = rng_index(&rng, 12);
        Scratch scratch = scratch_open();
        assert_ok(cb_write_solution(scratch.file, &graph, colors, seed / 2 % 2, &error), &error);
        fclose(scratch.file);
        assert_ok(cb_read_solution(scratch.path, &graph, copy, &error), &error);
        assert_memory_equal(colors, copy, sizeof colors);
        unlink(scratch.path);
        cb_graph_free(&graph);
    }
}

TEST(intervals_keep_their_spans_in_row_order) {
    cb_error error = {0};
    cb_graph graph;
    Scratch scratch = scratch_open();
    fputs("chrom,start,end\nb,7,9.5\na,-1,2\nb,3,4\n", scratch.file);
    fclose(scratch.file);
    assert_ok(cb_read_graph(scratch.path, NULL, NULL, NULL, &graph, &error), &error);
    const cb_span expected[] = {{7, 9.5, 0}, {-1, 2, 1}, {3, 4, 0}};
    for (size_t v = 0; v < COUNT_OF(expected); v++)
        assert_true(graph.spans[v].start == expected[v].start &&
                    graph.spans[v].end == expected[v].end &&
                    graph.spans[v].track == expected[v].track);
    unlink(scratch.path);
    cb_graph_free(&graph);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(graphs_survive_every_format),
                                       cmocka_unit_test(solutions_survive_as_text_and_as_csv),
                                       cmocka_unit_test(intervals_keep_their_spans_in_row_order)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
