#include "core/task/algorithm.h"

#include <string.h>

bool choice_is(const cb_params *params, const char *name, const char *value) {
    const char *text = cb_params_text(params, name);
    return text && strcmp(text, value) == 0;
}

const cb_param PARAM_K =
    INT_PARAM("k", NULL, 1, INT32_MAX, "the number of colours", .required = true);

const cb_param PARAM_POLISH =
    FLAG_PARAM("polish", "off", "improve the solution afterwards by local moves");

const cb_param PARAM_COMPLETE = FLAG_PARAM(
    "complete", "off",
    "if the graph is not chordal, solve a chordal completion, with no guarantee or bound");

const cb_param PARAM_ROUNDING =
    CHOICE_PARAM("rounding", "derandomized", WORDS("random", "derandomized"),
                 "whether the guarantee holds on average or on every run");

bool rounding_is_random(const cb_params *params) {
    return choice_is(params, "rounding", "random");
}

const cb_param PARAM_TIES =
    CHOICE_PARAM("ties", "degree", WORDS("degree", "order"),
                 "which of several heaviest independent sets to take: one of the greatest total "
                 "degree, or the first found");

Ties ties_from(const cb_params *params) {
    return choice_is(params, "ties", "degree") ? TIES_BY_DEGREE : TIES_BY_ORDER;
}

const cb_param PARAM_MODEL = CHOICE_PARAM("model", "reduced", WORDS("reduced", "plain"),
                                          "plain hands the whole clique model to GLPK as it is");

bool model_is_plain(const cb_params *params) {
    return choice_is(params, "model", "plain");
}

double guarantee_exact(const cb_params *params) {
    (void)params;
    return 1;
}

double guarantee_one_minus_eps(const cb_params *params) {
    return 1 - cb_params_real(params, "eps");
}
