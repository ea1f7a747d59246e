#include "support/arena.h"

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <stdlib.h>

typedef union dvfs_arena_block {
    union dvfs_arena_block *next;
    max_align_t alignment;
} block;

void *dvfs_arena_alloc(dvfs_arena *arena, size_t count, size_t item_size)
{
    const bool fits = count <= (SIZE_MAX / 2) / item_size;
    block *fresh = fits ? calloc(1, sizeof(block) + count * item_size) : NULL;
    if (!fresh) {
        arena->failed = true;
        return NULL;
    }
    fresh->next = arena->blocks;
    arena->blocks = fresh;
    return fresh + 1;
}

void dvfs_arena_clear(dvfs_arena *arena)
{
    while (arena->blocks) {
        block *next = arena->blocks->next;
        free(arena->blocks);
        arena->blocks = next;
    }
    arena->failed = false;
}

void *dvfs_grow(void *items, size_t *capacity, size_t needed, size_t item_size)
{
    if (items && needed <= *capacity)
        return items;
    if (needed > (SIZE_MAX / 4) / item_size)
        return NULL;
    const size_t room = needed + needed / 2 + 16;
    void *grown = realloc(items, room * item_size);
    if (grown)
        *capacity = room;
    return grown;
}
