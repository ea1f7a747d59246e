#include "model/switches.h"

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "dvfsched/model.h"
#include "dvfsched/schedule.h"
#include "model/platform.h"
#include "support/arena.h"
#include "support/numeric.h"
#include "support/range_map.h"

static const size_t UNUSED = SIZE_MAX;

/* The speeds at which a segment really starts and ends. */
typedef struct {
    double first;
    double last;
} speeds;

static speeds speeds_of(const dvfs_switches *switches, size_t segment)
{
    const dvfs_platform *platform = switches->platform;
    const double speed = switches->schedule->segments[segment].speed;
    if (!platform->pstate_count) {
        const double within = dvfs_clamp(speed, platform->min_speed, platform->max_speed);
        return (speeds){within, within};
    }
    size_t slower;
    size_t faster;
    dvfs_platform_neighbours(platform, speed, &slower, &faster);
    return (speeds){platform->pstates[slower].speed, platform->pstates[faster].speed};
}

bool dvfs_switches_init(dvfs_switches *switches, const dvfs_platform *platform,
                        const dvfs_schedule *schedule, dvfs_arena *arena)
{
    switches->platform = platform;
    switches->schedule = schedule;
    return dvfs_range_map_init(&switches->last, platform->processors, UNUSED, arena);
}

static size_t changes_in(dvfs_switches *switches, dvfs_range range, double speed)
{
    dvfs_range_map *last = &switches->last;
    const size_t end = (size_t)range.first + range.count;
    dvfs_range_map_cut(last, range.first);
    dvfs_range_map_cut(last, end);
    size_t changes = 0;
    for (size_t first = range.first; first < end;) {
        const size_t next = dvfs_range_map_next(last, first);
        const size_t before = last->values[first];
        if (before != UNUSED && !dvfs_same_speed(speeds_of(switches, before).last, speed))
            changes += next - first;
        first = next;
    }
    return changes;
}

size_t dvfs_switches_needed(dvfs_switches *switches, const dvfs_segment *segment, double speed)
{
    size_t changes = 0;
    for (size_t i = 0; i < segment->range_count; i++)
        changes +=
            changes_in(switches, switches->schedule->ranges[segment->first_range + i], speed);
    return changes;
}

size_t dvfs_switches_run(dvfs_switches *switches, size_t segment)
{
    const dvfs_schedule *schedule = switches->schedule;
    const dvfs_segment *run = &schedule->segments[segment];
    const speeds own = speeds_of(switches, segment);
    const size_t changes = dvfs_switches_needed(switches, run, own.first);
    for (size_t i = 0; i < run->range_count; i++) {
        const dvfs_range range = schedule->ranges[run->first_range + i];
        dvfs_range_map_fill(&switches->last, range.first, (size_t)range.first + range.count,
                            segment);
    }
    return changes + (own.first == own.last ? 0 : dvfs_segment_width(schedule, run));
}
