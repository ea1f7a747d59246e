/* Scratch memory that is freed all at once, so that a run of allocations needs one test. */
#ifndef DVFS_SUPPORT_ARENA_H
#define DVFS_SUPPORT_ARENA_H

#include <stdbool.h>
#include <stddef.h>

/* All zeros is an empty arena. */
typedef struct {
    union dvfs_arena_block *blocks;
    bool failed; /* some allocation has returned NULL */
} dvfs_arena;

/* Zeroed room for `count` items, which may be 0. NULL when out of memory. */
void *dvfs_arena_alloc(dvfs_arena *arena, size_t count, size_t item_size);

#define DVFS_NEW(arena, type, count) ((type *)dvfs_arena_alloc(arena, count, sizeof(type)))

void dvfs_arena_clear(dvfs_arena *arena);

/* A malloc'ed array with room for `needed` items, at least one, in place of `items`. When out of
 * memory it returns NULL, and `items` and `capacity` stay as they were. */
void *dvfs_grow(void *items, size_t *capacity, size_t needed, size_t item_size);

#endif
