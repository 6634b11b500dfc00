#include "core/util/memory.h"

#include <stdlib.h>
#include <string.h>

#include "core/util/monitor.h"

enum { CACHE_LINE = 64 };

struct PoolBlock {
    struct PoolBlock *next;
    max_align_t data[];
};

static void (*exhaustion_handler)(void);

void on_exhaustion(void (*handler)(void)) {
    exhaustion_handler = handler;
}

/* Every allocator's failure passes through here. */
static void *exhausted(void) {
    if (exhaustion_handler && !monitor_running())
        exhaustion_handler();
    return NULL;
}

static void *pool_alloc_padded(Pool *pool, int64_t count, size_t size, size_t padding) {
    size_t bytes = 0;
    struct PoolBlock *block = NULL;
    if (count >= 0 && !__builtin_mul_overflow(count, size, &bytes) && bytes < SIZE_MAX / 2 &&
        monitor_allows(bytes))
        block = calloc(1, sizeof *block + bytes + padding);
    if (!block) {
        pool->failed = true;
        return exhausted();
    }
    block->next = pool->blocks;
    pool->blocks = block;
    return block->data;
}

void *pool_alloc(Pool *pool, int64_t count, size_t size) {
    return pool_alloc_padded(pool, count, size, 0);
}

void *pool_alloc_aligned(Pool *pool, int64_t count, size_t size) {
    char *data = pool_alloc_padded(pool, count, size, CACHE_LINE);
    return data ? data + (CACHE_LINE - (uintptr_t)data % CACHE_LINE) : NULL;
}

void pool_free(Pool *pool) {
    while (pool->blocks) {
        struct PoolBlock *next = pool->blocks->next;
        free(pool->blocks);
        pool->blocks = next;
    }
    pool->failed = false;
}

void *array_alloc(int64_t count, size_t size) {
    if (count < 0 || !monitor_allows((size_t)count * size))
        return exhausted();
    void *array = calloc(count > 0 ? (size_t)count : 1, size);
    return array ? array : exhausted();
}

bool array_reserve(void *array_address, size_t *capacity, size_t needed, size_t size) {
    if (needed <= *capacity)
        return true;
    size_t larger = *capacity * 2 > needed ? *capacity * 2 : needed + 8;
    size_t bytes = 0;
    if (larger < needed || __builtin_mul_overflow(larger, size, &bytes) ||
        !monitor_allows(bytes - *capacity * size))
        return exhausted();
    void *array = NULL;
    memcpy(&array, array_address, sizeof array);
    array = realloc(array, bytes);
    if (!array)
        return exhausted();
    memcpy(array_address, &array, sizeof array);
    *capacity = larger;
    return true;
}
