/* A hash table with linear probing, at most half full. */
#include "core/util/intern.h"

#include <stdlib.h>
#include <string.h>

#include "core/util/memory.h"

enum { FIRST_SLOTS = 64 }; /* a power of two, so that a mask finds the slot */

struct InternSlot {
    uint32_t hash;
    int32_t number; /* the id plus 1; 0 if the slot is free */
};

/* FNV-1a, folded to 32 bits. No id depends on it. */
static uint32_t hash_of(const char *string) {
    uint64_t hash = 0xcbf29ce484222325u;
    for (; *string; string++)
        hash = (hash ^ (unsigned char)*string) * 0x100000001b3u;
    return (uint32_t)(hash ^ hash >> 32);
}

/* The slot that holds the string, or the free one where it belongs. NULL matches no string. */
static struct InternSlot *slot_of(const Interner *interner, const char *string, uint32_t hash) {
    for (size_t i = hash;; i++) {
        struct InternSlot *slot = &interner->slots[i & (interner->slot_count - 1)];
        if (slot->number == 0 || (string && slot->hash == hash &&
                                  strcmp(interner_at(interner, slot->number - 1), string) == 0))
            return slot;
    }
}

static bool grow_slots(Interner *interner) {
    Interner larger = {.slot_count = interner->slot_count ? 2 * interner->slot_count : FIRST_SLOTS};
    larger.slots = array_alloc((int64_t)larger.slot_count, sizeof *larger.slots);
    if (!larger.slots)
        return false;
    for (size_t i = 0; i < interner->slot_count; i++)
        if (interner->slots[i].number > 0)
            *slot_of(&larger, NULL, interner->slots[i].hash) = interner->slots[i];
    free(interner->slots);
    interner->slots = larger.slots;
    interner->slot_count = larger.slot_count;
    return true;
}

int32_t interner_find(const Interner *interner, const char *string) {
    if (interner->count == 0)
        return -1;
    return slot_of(interner, string, hash_of(string))->number - 1;
}

int32_t interner_add(Interner *interner, const char *string) {
    size_t count = (size_t)interner->count;
    if (2 * count >= interner->slot_count && !grow_slots(interner))
        return -1;
    uint32_t hash = hash_of(string);
    struct InternSlot *slot = slot_of(interner, string, hash);
    if (slot->number == 0) {
        size_t start = interner->text.length;
        text_append_bytes(&interner->text, string, strlen(string) + 1);
        if (interner->text.failed || count == INT32_MAX ||
            !array_reserve(&interner->starts, &interner->capacity, count + 1, sizeof start))
            return -1;
        interner->starts[count] = start;
        *slot = (struct InternSlot){hash, ++interner->count};
    }
    return slot->number - 1;
}

void interner_free(Interner *interner) {
    text_free(&interner->text);
    free(interner->starts);
    free(interner->slots);
    *interner = (Interner){0};
}
