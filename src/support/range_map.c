#include "support/range_map.h"

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "support/arena.h"

static uint64_t bit_of(size_t position)
{
    return (uint64_t)1 << (position % 64);
}

static void mark(dvfs_range_map *map, size_t position)
{
    for (size_t level = 0; level < DVFS_RANGE_MAP_LEVELS; level++, position /= 64)
        map->marks[level][position / 64] |= bit_of(position);
}

bool dvfs_range_map_init(dvfs_range_map *map, size_t processors, size_t value, dvfs_arena *arena)
{
    map->values = DVFS_NEW(arena, size_t, processors + 1);
    size_t last_word = processors;
    for (size_t level = 0; level < DVFS_RANGE_MAP_LEVELS; level++) {
        last_word /= 64;
        map->marks[level] = DVFS_NEW(arena, uint64_t, last_word + 1);
    }
    if (arena->failed)
        return false;
    map->values[0] = value;
    mark(map, 0);
    mark(map, processors);
    return true;
}

/* The last mark before `position`; the one at 0 ensures that there is one. */
static size_t previous(const dvfs_range_map *map, size_t position)
{
    size_t level = 0;
    uint64_t word = map->marks[0][position / 64] & (bit_of(position) - 1);
    while (!word && level + 1 < DVFS_RANGE_MAP_LEVELS) {
        position /= 64;
        word = map->marks[++level][position / 64] & (bit_of(position) - 1);
    }
    position = position / 64 * 64 + 63 - (size_t)__builtin_clzll(word);
    while (level-- > 0)
        position = position * 64 + 63 - (size_t)__builtin_clzll(map->marks[level][position]);
    return position;
}

size_t dvfs_range_map_next(const dvfs_range_map *map, size_t processor)
{
    size_t level = 0;
    size_t position = processor;
    uint64_t word = map->marks[0][position / 64] & ~(2 * bit_of(position) - 1);
    while (!word && level + 1 < DVFS_RANGE_MAP_LEVELS) {
        position /= 64;
        word = map->marks[++level][position / 64] & ~(2 * bit_of(position) - 1);
    }
    position = position / 64 * 64 + (size_t)__builtin_ctzll(word);
    while (level-- > 0)
        position = position * 64 + (size_t)__builtin_ctzll(map->marks[level][position]);
    return position;
}

void dvfs_range_map_cut(dvfs_range_map *map, size_t processor)
{
    if (map->marks[0][processor / 64] & bit_of(processor))
        return;
    map->values[processor] = map->values[previous(map, processor)];
    mark(map, processor);
}

void dvfs_range_map_join(dvfs_range_map *map, size_t first)
{
    size_t position = first;
    for (size_t level = 0; level < DVFS_RANGE_MAP_LEVELS; level++, position /= 64) {
        map->marks[level][position / 64] &= ~bit_of(position);
        if (map->marks[level][position / 64])
            return;
    }
}

void dvfs_range_map_fill(dvfs_range_map *map, size_t first, size_t end, size_t value)
{
    if (first >= end)
        return;
    dvfs_range_map_cut(map, first);
    dvfs_range_map_cut(map, end);
    for (size_t next = dvfs_range_map_next(map, first); next < end;
         next = dvfs_range_map_next(map, first))
        dvfs_range_map_join(map, next);
    map->values[first] = value;
}
