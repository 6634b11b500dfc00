#include "core/lp/solved_parts.h"

#include <stdlib.h>

struct SolvedPart {
    Model model;
    int64_t bound;
};

bool solved_parts_add(SolvedParts *parts, Model *part, int64_t bound) {
    if (part->failed ||
        !array_reserve(&parts->items, &parts->capacity, parts->count + 1, sizeof *parts->items))
        return false;
    parts->items[parts->count++] = (struct SolvedPart){*part, bound};
    *part = (Model){0};
    return true;
}

static bool are_equal(const Model *a, const Model *b) {
    bool equal = a->column_count == b->column_count && model_row_count(a) == model_row_count(b);
    for (int32_t j = 0; equal && j < a->column_count; j++) {
        const LpColumn *x = &a->columns[j], *y = &b->columns[j];
        equal = x->cost == y->cost && x->value == y->value && x->lower == y->lower &&
                x->upper == y->upper;
    }
    for (int32_t r = 0; equal && r < model_row_count(a); r++)
        equal = a->rows[r].lower == b->rows[r].lower && a->rows[r].upper == b->rows[r].upper &&
                a->entries.first[r + 1] == b->entries.first[r + 1];
    for (size_t e = 0; equal && e < a->entries.members.count; e++)
        equal = a->entries.members.items[e] == b->entries.members.items[e] &&
                a->coefficients[e] == b->coefficients[e];
    return equal;
}

bool solved_parts_find(const SolvedParts *parts, const Model *part, int64_t *bound) {
    for (size_t i = 0; i < parts->count; i++)
        if (are_equal(&parts->items[i].model, part)) {
            *bound = parts->items[i].bound;
            return true;
        }
    return false;
}

void solved_parts_free(SolvedParts *parts) {
    for (size_t i = 0; i < parts->count; i++)
        model_free(&parts->items[i].model);
    free(parts->items);
    *parts = (SolvedParts){0};
}
