#include "model/schedule.h"

#include <stdbool.h>
#include <stddef.h>
#include <stdlib.h>

#include "dvfsched/model.h"
#include "dvfsched/schedule.h"
#include "support/arena.h"
#include "support/keyed.h"

bool dvfs_schedule_push(dvfs_schedule *schedule, dvfs_segment segment)
{
    dvfs_segment *segments = dvfs_grow(schedule->segments, &schedule->segment_capacity,
                                       schedule->segment_count + 1, sizeof *segments);
    if (!segments)
        return false;
    schedule->segments = segments;
    segments[schedule->segment_count++] = segment;
    return true;
}

bool dvfs_schedule_push_range(dvfs_schedule *schedule, dvfs_range range)
{
    dvfs_range *ranges = dvfs_grow(schedule->ranges, &schedule->range_capacity,
                                   schedule->range_count + 1, sizeof *ranges);
    if (!ranges)
        return false;
    schedule->ranges = ranges;
    ranges[schedule->range_count++] = range;
    return true;
}

bool dvfs_schedule_add(dvfs_schedule *schedule, dvfs_segment segment, const dvfs_range *ranges,
                       size_t range_count)
{
    segment.first_range = schedule->range_count;
    segment.range_count = range_count;
    bool ok = true;
    for (size_t i = 0; ok && i < range_count; i++)
        ok = dvfs_schedule_push_range(schedule, ranges[i]);
    if (ok && dvfs_schedule_push(schedule, segment))
        return true;
    schedule->range_count = segment.first_range;
    return false;
}

void dvfs_schedule_clear(dvfs_schedule *schedule)
{
    if (!schedule)
        return;
    free(schedule->segments);
    free(schedule->ranges);
    *schedule = (dvfs_schedule){0};
}

dvfs_processor_set dvfs_segment_processors(const dvfs_schedule *schedule,
                                           const dvfs_segment *segment)
{
    if (!segment->range_count)
        return (dvfs_processor_set){NULL, 0};
    return (dvfs_processor_set){schedule->ranges + segment->first_range, segment->range_count};
}

size_t dvfs_processor_set_size(dvfs_processor_set set)
{
    size_t size = 0;
    for (size_t i = 0; i < set.count; i++)
        size += set.ranges[i].count;
    return size;
}

size_t dvfs_segment_width(const dvfs_schedule *schedule, const dvfs_segment *segment)
{
    return dvfs_processor_set_size(dvfs_segment_processors(schedule, segment));
}

/* In place, cycle by cycle: a copy would double the memory of the largest array there is. */
static void permute(dvfs_segment *segments, dvfs_keyed *order, size_t count)
{
    for (size_t first = 0; first < count; first++) {
        const dvfs_segment displaced = segments[first];
        size_t at = first;
        while (order[at].index != first) {
            const size_t from = order[at].index;
            segments[at] = segments[from];
            order[at].index = at;
            at = from;
        }
        segments[at] = displaced;
        order[at].index = at;
    }
}

bool dvfs_schedule_sort(dvfs_schedule *schedule)
{
    const size_t count = schedule->segment_count;
    dvfs_keyed *order = calloc(count + 1, sizeof *order);
    if (!order)
        return false;
    for (size_t i = 0; i < count; i++)
        order[i] = (dvfs_keyed){schedule->segments[i].start, i};
    dvfs_keyed_sort(order, count);
    permute(schedule->segments, order, count);
    free(order);
    return true;
}

bool dvfs_schedule_copy_ranges(dvfs_schedule *schedule, const dvfs_schedule *from)
{
    bool ok = true;
    for (size_t i = 0; ok && i < from->range_count; i++)
        ok = dvfs_schedule_push_range(schedule, from->ranges[i]);
    return ok;
}
