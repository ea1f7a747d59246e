#include "schedule/placement/backlog.h"

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "schedule/placement/first_fit.h"
#include "support/arena.h"
#include "support/keyed.h"
#include "support/numeric.h"

typedef struct dvfs_backlog_node {
    size_t *ranks; /* rising */
    size_t count;
    dvfs_first_fit durations;
} node;

static size_t lowest_bit(size_t value)
{
    return value & (~value + 1);
}

static void classify(dvfs_backlog *backlog, const size_t *sizes, size_t count, dvfs_keyed *order)
{
    for (size_t rank = 0; rank < count; rank++)
        order[rank] = (dvfs_keyed){(double)sizes[rank], rank};
    dvfs_keyed_sort(order, count);
    for (size_t i = 0; i < count; i++) {
        if (i == 0 || order[i].key > order[i - 1].key)
            backlog->sizes[backlog->size_count++] = order[i].key;
        backlog->classes[order[i].index] = backlog->size_count;
    }
}

/* Give each rank its place in every node that covers its size. */
static bool fill_nodes(dvfs_backlog *backlog, size_t count, dvfs_arena *arena)
{
    const size_t last = backlog->size_count;
    node *nodes = backlog->nodes;
    size_t places = 0;
    for (size_t rank = 0; rank < count; rank++) {
        backlog->first_place[rank] = places;
        for (size_t i = backlog->classes[rank]; i <= last; i += lowest_bit(i), places++)
            nodes[i].count++;
    }
    uint32_t *place = backlog->places = DVFS_NEW(arena, uint32_t, places);
    for (size_t i = 1; i <= last; i++) {
        nodes[i].ranks = DVFS_NEW(arena, size_t, nodes[i].count);
        if (!dvfs_first_fit_init(&nodes[i].durations, nodes[i].count, arena))
            return false;
        nodes[i].count = 0;
    }
    for (size_t rank = 0; rank < count; rank++) {
        for (size_t i = backlog->classes[rank]; i <= last; i += lowest_bit(i)) {
            *place++ = (uint32_t)nodes[i].count;
            nodes[i].ranks[nodes[i].count++] = rank;
        }
    }
    return true;
}

bool dvfs_backlog_init(dvfs_backlog *backlog, const size_t *sizes, size_t count, dvfs_arena *arena)
{
    *backlog = (dvfs_backlog){.sizes = DVFS_NEW(arena, double, count),
                              .classes = DVFS_NEW(arena, size_t, count),
                              .first_place = DVFS_NEW(arena, size_t, count)};
    dvfs_keyed *order = DVFS_NEW(arena, dvfs_keyed, count);
    if (arena->failed)
        return false;
    classify(backlog, sizes, count, order);
    backlog->nodes = DVFS_NEW(arena, node, backlog->size_count + 1);
    return backlog->nodes && fill_nodes(backlog, count, arena);
}

void dvfs_backlog_set(dvfs_backlog *backlog, size_t rank, double duration)
{
    const uint32_t *place = &backlog->places[backlog->first_place[rank]];
    for (size_t i = backlog->classes[rank]; i <= backlog->size_count; i += lowest_bit(i))
        dvfs_first_fit_set(&backlog->nodes[i].durations, *place++, duration);
}

size_t dvfs_backlog_find(const dvfs_backlog *backlog, size_t size, double duration)
{
    size_t first = SIZE_MAX;
    for (size_t i = dvfs_count_up_to(backlog->sizes, backlog->size_count, (double)size); i > 0;
         i -= lowest_bit(i)) {
        const size_t place = dvfs_first_fit_find(&backlog->nodes[i].durations, duration);
        if (place != SIZE_MAX)
            first = dvfs_min_size(first, backlog->nodes[i].ranks[place]);
    }
    return first;
}
