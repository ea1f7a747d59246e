#include "schedule/placement/free_processors.h"

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <stdlib.h>

#include "dvfsched/schedule.h"
#include "model/schedule.h"
#include "support/arena.h"

static const uint32_t END = UINT32_MAX;

enum {
    PROBES = 8 /* how far to look through a class for a range that is long enough */
};

typedef struct dvfs_pool_tag {
    uint32_t count; /* of the free range that starts or ends here, else 0 */
    uint32_t previous;
    uint32_t next;
} tag;

static unsigned class_of(uint32_t count)
{
    return 31 - (unsigned)__builtin_clz(count);
}

static void enlist(dvfs_pool *pool, dvfs_range range)
{
    const unsigned class = class_of(range.count);
    const uint32_t next = pool->classes >> class & 1 ? pool->heads[class] : END;
    pool->tags[range.first + range.count - 1].count = range.count;
    pool->tags[range.first] = (tag){range.count, END, next};
    if (next != END)
        pool->tags[next].previous = range.first;
    pool->heads[class] = range.first;
    pool->classes |= 1U << class;
    pool->free += range.count;
}

static dvfs_range delist(dvfs_pool *pool, uint32_t first)
{
    const tag own = pool->tags[first];
    const unsigned class = class_of(own.count);
    *(own.previous == END ? &pool->heads[class] : &pool->tags[own.previous].next) = own.next;
    if (own.next != END)
        pool->tags[own.next].previous = own.previous;
    if (pool->heads[class] == END)
        pool->classes &= ~(1U << class);
    pool->tags[first].count = pool->tags[first + own.count - 1].count = 0;
    pool->free -= own.count;
    return (dvfs_range){first, own.count};
}

bool dvfs_pool_init(dvfs_pool *pool, size_t processors, dvfs_arena *arena)
{
    *pool = (dvfs_pool){.tags = DVFS_NEW(arena, tag, processors), .processors = processors};
    if (arena->failed)
        return false;
    enlist(pool, (dvfs_range){0, (uint32_t)processors});
    return true;
}

/* A short range that holds `size`, or else a long one. */
static uint32_t choose(const dvfs_pool *pool, uint32_t size)
{
    const unsigned class = class_of(size);
    uint32_t first = pool->classes >> class & 1 ? pool->heads[class] : END;
    for (int i = 0; i < PROBES && first != END; i++, first = pool->tags[first].next)
        if (pool->tags[first].count >= size)
            return first;
    const uint32_t longer = pool->classes & ~((2U << class) - 1);
    return pool->heads[longer ? (unsigned)__builtin_ctz(longer) : class_of(pool->classes)];
}

static int compare_ranges(const void *left, const void *right)
{
    const dvfs_range *a = left;
    const dvfs_range *b = right;
    return (a->first > b->first) - (a->first < b->first);
}

bool dvfs_pool_take(dvfs_pool *pool, size_t size, dvfs_schedule *schedule, dvfs_segment *segment)
{
    segment->first_range = schedule->range_count;
    for (uint32_t wanted = (uint32_t)size; wanted > 0;) {
        dvfs_range range = delist(pool, choose(pool, wanted));
        if (range.count > wanted) {
            enlist(pool, (dvfs_range){range.first + wanted, range.count - wanted});
            range.count = wanted;
        }
        if (!dvfs_schedule_push_range(schedule, range))
            return false;
        wanted -= range.count;
    }
    segment->range_count = schedule->range_count - segment->first_range;
    if (segment->range_count > 1)
        qsort(&schedule->ranges[segment->first_range], segment->range_count, sizeof(dvfs_range),
              compare_ranges);
    return true;
}

void dvfs_pool_release(dvfs_pool *pool, const dvfs_schedule *schedule, const dvfs_segment *segment)
{
    for (size_t i = 0; i < segment->range_count; i++) {
        dvfs_range range = schedule->ranges[segment->first_range + i];
        const uint32_t end = range.first + range.count;
        if (end < pool->processors && pool->tags[end].count)
            range.count += delist(pool, end).count;
        if (range.first > 0 && pool->tags[range.first - 1].count) {
            range.first -= pool->tags[range.first - 1].count;
            range.count += delist(pool, range.first).count;
        }
        enlist(pool, range);
    }
}
