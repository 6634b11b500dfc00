/* Memory for tables and figures. They are made after the results are safe and their files appear
 * whole or not at all, so running out of memory here just ends the program, with a message. */
#ifndef CORE_SYSTEM_ARENA_H
#define CORE_SYSTEM_ARENA_H

#include "core/util/intern.h"
#include "core/util/memory.h"
#include "core/util/text.h"

/* Start from {0}; arena_free releases everything. */
typedef struct {
    Pool pool;
    char *spare;
    size_t spare_size;
    struct OwnedInterner *interners;
} Arena;

/* Zeroed, and never NULL. */
void *arena_alloc(Arena *arena, int64_t count, size_t size) __attribute__((returns_nonnull));

/* A larger array that starts with the `count` items of the old one, which may be NULL. */
void *arena_grow(Arena *arena, const void *items, int64_t count, int64_t capacity, size_t size)
    __attribute__((returns_nonnull));

char *arena_copy(Arena *arena, const char *text, size_t length) __attribute__((returns_nonnull));
char *arena_printf(Arena *arena, const char *format, ...) PRINTF_LIKE(2, 3)
    __attribute__((returns_nonnull));

/* Moves the text into the arena and leaves it empty. */
char *arena_take(Arena *arena, Text *text) __attribute__((returns_nonnull));

/* An empty interner that is freed with the arena. */
Interner *arena_interner(Arena *arena) __attribute__((returns_nonnull));

void arena_free(Arena *arena);

_Noreturn void arena_exhausted(void);

#endif
