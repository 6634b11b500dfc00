/* Options and services that several commands use. */
#include <math.h>
#include <string.h>
#include <strings.h>

#include "core/util/params.h"
#include "experiments/cli/cli.h"
#include "experiments/spec/sections.h"

const cb_param OPTION_JSON = FLAG_PARAM("json", NULL, "print JSON, one object to a line");

const cb_param OPTION_SEED = INT_PARAM("seed", "1", 0, INFINITY, "the seed of every random choice");

const cb_param OPTION_OUTPUT =
    TEXT_PARAM("output", NULL, "FILE", "write to this file instead of standard output");

const cb_param OPTION_TIME_LIMIT =
    REAL_PARAM("time_limit", NULL, 0, INFINITY, "stop after this much wall time", .above_min = true,
               .placeholder = "SECONDS");

cb_status cli_validate_memory_limit(const char *text, cb_error *error) {
    return KEY_MEMORY_LIMIT.validate(text, error);
}

const cb_param OPTION_MEMORY_LIMIT =
    TEXT_PARAM("memory_limit", NULL, "SIZE",
               "the most memory to use, like 500M or 4G; by default what is free",
               .validate = cli_validate_memory_limit);

int64_t cli_memory_limit(const cb_params *options) {
    Limits limits = {0};
    read_limits(options, &limits);
    return 1024 * limits.memory_kb;
}

const cb_param *const *cli_algorithm_params(const char *name, cb_error *error) {
    const cb_algorithm *algorithm = cb_algorithm_find(name, error);
    return algorithm ? algorithm->params : NULL;
}

void cli_warn(void *context, const char *message) {
    (void)context;
    fprintf(stderr, "chordbench: warning: %s\n", message);
}

bool cli_has_suffix(const char *path, const char *suffix) {
    const char *dot = path ? strrchr(path, '.') : NULL;
    return dot && strcasecmp(dot, suffix) == 0;
}
