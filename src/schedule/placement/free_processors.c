#include "schedule/placement/free_processors.h"

#include <assert.h>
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

typedef struct dvfs_free_processors_tag {
    uint32_t count; /* of the free range that starts or ends here, else 0 */
    uint32_t previous;
    uint32_t next;
} tag;

static unsigned class_of(uint32_t count)
{
    return 31 - (unsigned)__builtin_clz(count);
}

static void enlist(dvfs_free_processors *set, dvfs_range range)
{
    const unsigned class = class_of(range.count);
    const uint32_t next = set->classes >> class & 1 ? set->heads[class] : END;
    set->tags[range.first + range.count - 1].count = range.count;
    set->tags[range.first] = (tag){range.count, END, next};
    if (next != END)
        set->tags[next].previous = range.first;
    set->heads[class] = range.first;
    set->classes |= 1U << class;
    set->free += range.count;
    assert(set->free <= set->processors);
}

static dvfs_range delist(dvfs_free_processors *set, uint32_t first)
{
    const tag own = set->tags[first];
    const unsigned class = class_of(own.count);
    assert(own.count > 0 && set->tags[first + own.count - 1].count == own.count);
    if (own.previous == END)
        set->heads[class] = own.next;
    else
        set->tags[own.previous].next = own.next;
    if (own.next != END)
        set->tags[own.next].previous = own.previous;
    if (set->heads[class] == END)
        set->classes &= ~(1U << class);
    set->tags[first].count = set->tags[first + own.count - 1].count = 0;
    set->free -= own.count;
    return (dvfs_range){first, own.count};
}

bool dvfs_free_processors_init(dvfs_free_processors *set, size_t processors, dvfs_arena *arena)
{
    *set =
        (dvfs_free_processors){.tags = DVFS_NEW(arena, tag, processors), .processors = processors};
    if (arena->failed)
        return false;
    enlist(set, (dvfs_range){0, (uint32_t)processors});
    return true;
}

/* A short range that holds `size`, or else a long one. */
static uint32_t choose(const dvfs_free_processors *set, uint32_t size)
{
    const unsigned class = class_of(size);
    uint32_t first = set->classes >> class & 1 ? set->heads[class] : END;
    for (int i = 0; i < PROBES && first != END; i++, first = set->tags[first].next)
        if (set->tags[first].count >= size)
            return first;
    const uint32_t longer = set->classes & ~((2U << class) - 1);
    return set->heads[longer ? (unsigned)__builtin_ctz(longer) : class_of(set->classes)];
}

static int compare_ranges(const void *left, const void *right)
{
    const dvfs_range *a = left;
    const dvfs_range *b = right;
    return (a->first > b->first) - (a->first < b->first);
}

void dvfs_gather_ranges(dvfs_schedule *schedule, dvfs_segment *segment)
{
    segment->range_count = schedule->range_count - segment->first_range;
    if (segment->range_count <= 1)
        return;
    dvfs_range *ranges = &schedule->ranges[segment->first_range];
    qsort(ranges, segment->range_count, sizeof *ranges, compare_ranges);
    size_t last = 0;
    for (size_t i = 1; i < segment->range_count; i++) {
        if (ranges[last].first + ranges[last].count == ranges[i].first)
            ranges[last].count += ranges[i].count;
        else
            ranges[++last] = ranges[i];
    }
    segment->range_count = last + 1;
    schedule->range_count = segment->first_range + segment->range_count;
}

bool dvfs_free_processors_take(dvfs_free_processors *set, size_t size, dvfs_schedule *schedule,
                               dvfs_segment *segment)
{
    assert(size <= set->free);
    segment->first_range = schedule->range_count;
    for (uint32_t wanted = (uint32_t)size; wanted > 0;) {
        dvfs_range range = delist(set, choose(set, wanted));
        if (range.count > wanted) {
            enlist(set, (dvfs_range){range.first + wanted, range.count - wanted});
            range.count = wanted;
        }
        if (!dvfs_schedule_push_range(schedule, range))
            return false;
        wanted -= range.count;
    }
    dvfs_gather_ranges(schedule, segment);
    return true;
}

void dvfs_free_processors_add(dvfs_free_processors *set, dvfs_range range)
{
    const uint32_t end = range.first + range.count;
    if (end < set->processors && set->tags[end].count)
        range.count += delist(set, end).count;
    if (range.first > 0 && set->tags[range.first - 1].count) {
        range.first -= set->tags[range.first - 1].count;
        range.count += delist(set, range.first).count;
    }
    enlist(set, range);
}

void dvfs_free_processors_release(dvfs_free_processors *set, const dvfs_schedule *schedule,
                                  const dvfs_segment *segment)
{
    for (size_t i = 0; i < segment->range_count; i++)
        dvfs_free_processors_add(set, schedule->ranges[segment->first_range + i]);
}
