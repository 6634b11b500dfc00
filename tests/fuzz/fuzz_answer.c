/* The libFuzzer target of a command's JSON answer. Whatever is read must be fit to store. */
#include <stdlib.h>
#include <string.h>

#include "core/io/text/words.h"
#include "experiments/workers/answer.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static void require(bool holds, const char *what) {
    if (!holds) {
        fprintf(stderr, "broken: %s\n", what);
        abort();
    }
}

static void check_line(const char *text) {
    require(is_utf8(text) && !strchr(text, '\n'), "one line of UTF-8");
}

static void check_answer(const Answer *answer, cb_problem problem) {
    double guarantee = answer->claims.guarantee;
    check_line(answer->error);
    check_line(answer->remark);
    require(!(answer->claims.seconds < 0) && !isinf(answer->claims.seconds), "a time");
    require(isnan(guarantee) || (problem == CB_MSC ? guarantee >= 1 : guarantee <= 1), "a ratio");
    require(answer->counters.count <= MAX_COUNTERS, "few counters");
    for (size_t i = 0; i < answer->counters.count; i++) {
        const Counter *counter = &answer->counters.items[i];
        require(*counter->name && !strpbrk(counter->name, "\"\\ "), "a name that needs no quotes");
        require(!isinf(counter->number), "a finite counter");
        check_line(counter->text);
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    char *json = calloc(size + 1, 1);
    require(json != NULL, "memory");
    memcpy(json, data, size);
    cb_problem problem = size % 2 ? CB_MSC : CB_MKCS;
    int32_t colors[3];
    Answer answer;
    cb_error error = {0};
    cb_status status = answer_parse(json, &(cb_graph){.n = 3, .weight_decimals = (int)(size % 7)},
                                    problem, colors, &answer, &error);
    require(status == CB_OK || (status == CB_ERR_CHECK && *error.message), "a named fault");
    check_line(error.message);
    if (status == CB_OK)
        check_answer(&answer, problem);
    free(json);
    return 0;
}
