#include <stdlib.h>
#include <string.h>

#include "core/task/task.h"
#include "core/util/invariant.h"

const cb_detail *cb_result_detail(const cb_result *result, const char *name) {
    for (size_t i = 0; i < result->detail_count; i++)
        if (strcmp(result->details[i].name, name) == 0)
            return &result->details[i];
    return NULL;
}

static void put_detail(cb_result *result, cb_detail detail) {
    const cb_detail *old = cb_result_detail(result, detail.name);
    size_t index = old ? (size_t)(old - result->details) : result->detail_count++;
    assert(index < CB_MAX_DETAILS);
    result->details[index] = detail;
}

void result_note(cb_result *result, const char *name, const char *text) {
    put_detail(result, (cb_detail){name, text, NAN});
}

void result_note_number(cb_result *result, const char *name, double number) {
    put_detail(result, (cb_detail){name, NULL, number});
}

void result_forget(cb_result *result, const char *name) {
    const cb_detail *old = cb_result_detail(result, name);
    if (old)
        result->details[old - result->details] = result->details[--result->detail_count];
}

const char *cb_outcome_name(cb_outcome outcome) {
    static const char *const names[] = {
        [CB_SOLVED] = "ok", [CB_OPTIMAL] = "optimal", [CB_TIMEOUT] = "timeout"};
    return names[outcome];
}

void cb_result_free(cb_result *result) {
    free(result->colors);
    *result = EMPTY_RESULT;
}
