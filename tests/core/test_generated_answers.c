/* Generated instances against the optima and LP values that HiGHS found for them. `make
 * known-answers` writes the table anew. */
#include <string.h>

#include "core/util/memory.h"
#include "tests/support/check.h"
#include "tests/support/families.h"
#include "tests/support/graphs.h"

enum { KS = 3 };

/* The columns after the family and its settings. An LP's value is NaN where it is not known. */
enum {
    SEED,
    EDGES,
    WEIGHT,
    MSC,
    CLIQUE_LP,
    LP_MSC,
    MKCS,
    K_COLOR_LP = MKCS + KS,
    COLUMNS = K_COLOR_LP + KS
};

typedef struct {
    const char *family, *settings;
    double known[COLUMNS];
    cb_graph graph;
} Instance;

static void require(bool holds, const Instance *instance, const char *what) {
    if (!holds)
        fail_msg("%s is wrong on %s %s, seed %g", what, instance->family, instance->settings,
                 instance->known[SEED]);
}

/* Holds every claim of one run to the optimum, and to `lp_value` unless that is NaN. */
static void check_run(const Instance *instance, const cb_algorithm *algorithm, int k,
                      double lp_value) {
    char settings[SETTINGS_SIZE] = "";
    if (k > 0)
        snprintf(settings, sizeof settings, "k=%d", k);
    cb_result result = solve_with(algorithm->name, &instance->graph, settings, 1);
    double sign = k > 0 ? -1 : 1, optimum = sign * instance->known[k > 0 ? MKCS + k - 1 : MSC];
    double objective = sign * (double)result.objective;
    const char *name = algorithm->name;
    require(!result.has_bound || sign * (double)result.bound <= optimum, instance, name);
    require(isnan(lp_value) || fabs(result.lp_value - lp_value) <= 1e-6 * lp_value, instance, name);
    require(algorithm->kind != CB_EXACT || result.outcome == CB_OPTIMAL, instance, name);
    if (algorithm->kind != CB_RELAXATION) {
        require(result.outcome == CB_OPTIMAL ? objective == optimum : objective >= optimum,
                instance, name);
        require(result.in_expectation || !(objective > result.guarantee * optimum + 1e-6), instance,
                name);
    }
    cb_result_free(&result);
}

static double known_lp_value(const Instance *instance, const char *name, int k) {
    if (strcmp(name, "bound-clique-lp") == 0)
        return instance->known[CLIQUE_LP];
    if (strcmp(name, "bound-lp-msc") == 0 || strcmp(name, "msc-lp") == 0)
        return instance->known[LP_MSC];
    if (strcmp(name, "bound-k-color-lp") == 0 || strcmp(name, "mkcs-round") == 0)
        return instance->known[K_COLOR_LP + k - 1];
    return NAN;
}

static bool accepts(const cb_algorithm *algorithm, const Instance *instance) {
    const char *family = instance->family;
    if (strcmp(algorithm->name, "mkcs-flow") == 0)
        return strcmp(family, "interval") == 0 || strcmp(family, "lifetimes") == 0;
    if (!algorithm->run && strcmp(algorithm->name + strlen("msc-"), family) != 0)
        return takes_graph(algorithm, &instance->graph);
    return algorithm->run_on_any_graph || !isnan(instance->known[CLIQUE_LP]); /* chordal */
}

static void check_instance(Instance *instance) {
    instance->graph =
        generate(instance->family, instance->settings, (uint64_t)instance->known[SEED]);
    int64_t weight = 0;
    assert_int_equal(cb_graph_total_weight(&instance->graph, &weight, NULL), CB_OK);
    require((double)instance->graph.m == instance->known[EDGES] &&
                (double)weight == instance->known[WEIGHT],
            instance, "the generator");
    for (size_t i = 0; cb_algorithm_at(i); i++) {
        const cb_algorithm *algorithm = cb_algorithm_at(i);
        bool mkcs = algorithm->problem == CB_MKCS;
        for (int k = mkcs; accepts(algorithm, instance) && k <= mkcs * KS; k++)
            check_run(instance, algorithm, k, known_lp_value(instance, algorithm->name, k));
    }
    cb_graph_free(&instance->graph);
}

TEST(every_algorithm_agrees_with_the_known_answers) {
    FILE *table = fopen("tests/core/known_answers.csv", "r");
    assert_non_null(table);
    char line[512];
    int rows = 0;
    assert_non_null(fgets(line, sizeof line, table)); /* the header */
    for (; fgets(line, sizeof line, table); rows++) {
        char *rest = NULL;
        Instance instance = {.family = strtok_r(line, ",", &rest)};
        instance.settings = strtok_r(NULL, ",", &rest);
        for (int column = 0; column < COLUMNS; column++)
            instance.known[column] = strtod(strtok_r(NULL, ",", &rest), NULL);
        check_instance(&instance);
    }
    assert_true(rows > 0);
    fclose(table);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_algorithm_agrees_with_the_known_answers),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
