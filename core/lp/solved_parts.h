/* Parts of a binary program whose values have been proved good enough, in case they come again. */
#ifndef CORE_LP_SOLVED_PARTS_H
#define CORE_LP_SOLVED_PARTS_H

#include "core/lp/model.h"

/* Start from {0}. */
typedef struct {
    struct SolvedPart *items;
    size_t count, capacity;
} SolvedParts;

/* Takes over `part`. False if out of memory. */
bool solved_parts_add(SolvedParts *parts, Model *part, int64_t bound);

/* Looks for the same columns, values and rows, and gives the bound of that part. */
bool solved_parts_find(const SolvedParts *parts, const Model *part, int64_t *bound);

void solved_parts_free(SolvedParts *parts);

#endif
