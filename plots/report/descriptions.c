#include "plots/report/descriptions.h"

#include "core/solve/algorithms.h"
#include "results/analysis/math_text.h"

const char *algorithm_description(Arena *arena, const char *name, bool external) {
    const cb_algorithm *algorithm = external ? NULL : cb_algorithm_find(name, NULL);
    if (!algorithm)
        return external ? " is an external program"
                        : " is not described by this version of chordbench";
    if (algorithm->description)
        return arena_printf(arena, " %s", math_marked(arena, algorithm->description));
    return arena_printf(arena, ": %s", algorithm->summary);
}
