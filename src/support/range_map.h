/* A value for each processor, kept as pieces of equal value, so that the cost of a wide job does
 * not depend on its width. */
#ifndef DVFS_SUPPORT_RANGE_MAP_H
#define DVFS_SUPPORT_RANGE_MAP_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "support/arena.h"

enum {
    DVFS_RANGE_MAP_LEVELS = 6
};

typedef struct {
    size_t *values; /* at the first processor of each piece */
    /* Level 0 has a bit for each piece's first processor; each other, for the words below. */
    uint64_t *marks[DVFS_RANGE_MAP_LEVELS];
} dvfs_range_map;

/* Every processor starts at `value`. False when out of memory. */
bool dvfs_range_map_init(dvfs_range_map *map, size_t processors, size_t value, dvfs_arena *arena);

/* Make `processor`, which may be one past the last, the first of a piece. */
void dvfs_range_map_cut(dvfs_range_map *map, size_t processor);

/* Join the piece that starts at `first` to the one before it. */
void dvfs_range_map_join(dvfs_range_map *map, size_t first);

/* Make processors first ... end - 1 one piece with `value`. */
void dvfs_range_map_fill(dvfs_range_map *map, size_t first, size_t end, size_t value);

/* Where the piece after the one that holds `processor` starts. */
size_t dvfs_range_map_next(const dvfs_range_map *map, size_t processor);

#endif
