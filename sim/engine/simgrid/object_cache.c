#include "engine/simgrid/object_cache.h"

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

#if defined(__has_feature)
#if __has_feature(address_sanitizer) || __has_feature(thread_sanitizer)
#define SANITIZED
#endif
#elif defined(__SANITIZE_ADDRESS__) || defined(__SANITIZE_THREAD__)
#define SANITIZED
#endif

static bool enabled;

void object_cache_enable(void)
{
    enabled = true;
}

/* The names below are those of the Itanium C++ ABI where size_t is unsigned long. */
#if !defined(SANITIZED) && defined(__LP64__)

#define SIZE_STEP 8
#define SIZE_CLASSES 128

typedef struct Block {
    struct Block *next;
} Block;

/* Every block comes from malloc(), so any other form of `delete` may simply free it. */
static Block *free_blocks[SIZE_CLASSES];

void *operator_new(size_t size) __asm__("_Znwm");
void operator_sized_delete(void *memory, size_t size) __asm__("_ZdlPvm");

/* Only sizes that are a whole number of steps are kept, so a kept block always fits. */
static Block **list_for(size_t size)
{
    const bool is_kept =
        enabled && size > 0 && size % SIZE_STEP == 0 && size / SIZE_STEP < SIZE_CLASSES;
    return is_kept ? &free_blocks[size / SIZE_STEP] : NULL;
}

void *operator_new(size_t size)
{
    Block **list = list_for(size);
    if (list && *list) {
        Block *block = *list;
        *list = block->next;
        return block;
    }
    void *memory = malloc(size > 0 ? size : 1);
    if (!memory) {
        fputs("out of memory\n", stderr);
        abort();
    }
    return memory;
}

void operator_sized_delete(void *memory, size_t size)
{
    Block **list = list_for(size);
    if (!list || !memory) {
        free(memory);
        return;
    }
    Block *block = memory;
    block->next = *list;
    *list = block;
}

#endif
