/* The parameter `weights`. */
#include <ctype.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "core/util/names.h"
#include "generators/generators.h"

typedef enum { UNIT, UNIFORM, LOG_UNIFORM, PARETO, DEGREE } Distribution;

static const char *const NAMES[] = {"unit", "uniform", "log-uniform", "pareto", "degree"};

/* The largest Pareto weight. It keeps colour sums far from overflow; seeds depend on it. */
enum { PARETO_CAP = 1000000 };

/* The upper limits where none is given; the lower one is 1. */
enum { UNIFORM_HIGH = 100, LOG_UNIFORM_HIGH = 1000000000 };

typedef struct {
    Distribution distribution;
    int64_t low, high; /* UNIFORM and LOG_UNIFORM only */
} Weighting;

/* Reads ":NUMBER" and moves past it. */
static bool read_limit(const char **text, int64_t *limit) {
    if (**text != ':' || !isdigit((unsigned char)(*text)[1]))
        return false;
    char *end = NULL;
    errno = 0;
    *limit = strtoll(*text + 1, &end, 10);
    *text = end;
    return errno == 0 && *limit < INT64_MAX;
}

static cb_status parse_weighting(const char *text, Weighting *weighting, cb_error *error) {
    char name[CB_NUMBER_SIZE];
    const char *rest = text + strcspn(text, ":");
    snprintf(name, sizeof name, "%.*s", (int)(rest - text), text);
    Suggestion suggestion = {.wrong = name};
    size_t index = 0;
    while (index < COUNT_OF(NAMES) && !names_match(NAMES[index], name))
        suggestion_offer(&suggestion, NAMES[index++]);
    if (index == COUNT_OF(NAMES))
        return FAIL(error, CB_ERR_INPUT,
                    "weights must be unit, uniform:LO:HI, log-uniform:LO:HI, pareto or degree, not "
                    "'%.200s'%s",
                    text, suggestion_question(&suggestion));
    bool logarithmic = index == LOG_UNIFORM;
    *weighting = (Weighting){(Distribution)index, 1, logarithmic ? LOG_UNIFORM_HIGH : UNIFORM_HIGH};
    if (*rest == '\0')
        return CB_OK;
    if (weighting->distribution != UNIFORM && !logarithmic)
        return FAIL(error, CB_ERR_INPUT, "the weights '%s' take no limits, as in '%.200s'", name,
                    text);
    if (!read_limit(&rest, &weighting->low) || !read_limit(&rest, &weighting->high) || *rest ||
        weighting->low > weighting->high || (logarithmic && weighting->low == 0))
        return FAIL(error, CB_ERR_INPUT,
                    "the weights %s:LO:HI need whole numbers with %d <= LO <= HI, not '%.200s'",
                    NAMES[index], logarithmic, text);
    return CB_OK;
}

cb_status weights_validate(const char *text, cb_error *error) {
    Weighting weighting;
    return parse_weighting(text, &weighting, error);
}

/* The chance of w is in proportion to 1 / w. It needs no logarithm: a uniform number of a uniform
 * octave is kept with the chance (the octave's start) / w. */
static int64_t draw_log_uniform(int64_t low, int64_t high, Rng *rng) {
    int64_t octaves = 1;
    while (high >> octaves >= low)
        octaves++;
    for (;;) {
        int64_t start = low << rng_below(rng, octaves);
        int64_t offset = rng_below(rng, octaves > 1 ? start : high - low + 1);
        if (offset <= high - start && rng_below(rng, start + offset) < start)
            return start + offset;
    }
}

static int64_t draw_weight(Weighting weighting, int32_t degree, Rng *rng) {
    switch (weighting.distribution) {
    case UNIFORM:
        return weighting.low + rng_below(rng, weighting.high - weighting.low + 1);
    case LOG_UNIFORM:
        return draw_log_uniform(weighting.low, weighting.high, rng);
    case PARETO: /* at least w with a chance of about 1 / w */
        return PARETO_CAP / (1 + rng_below(rng, PARETO_CAP));
    case DEGREE:
        return degree + 1;
    default:
        return 1;
    }
}

cb_status weights_assign(const char *text, Rng *rng, cb_graph *graph, cb_error *error) {
    Weighting weighting;
    TRY(parse_weighting(text, &weighting, error));
    for (int32_t v = 0; v < graph->n; v++)
        graph->weights[v] = draw_weight(weighting, graph_neighbors(graph, v).count, rng);
    int64_t total = 0;
    return cb_graph_total_weight(graph, &total, error);
}
