/* Following each processor's speed through a schedule, to find where it changes. */
#ifndef DVFS_MODEL_SWITCHES_H
#define DVFS_MODEL_SWITCHES_H

#include <stdbool.h>
#include <stddef.h>

#include "dvfsched/model.h"
#include "dvfsched/schedule.h"
#include "support/arena.h"
#include "support/range_map.h"

typedef struct {
    const dvfs_platform *platform;
    const dvfs_schedule *schedule;
    dvfs_range_map last; /* each processor's latest segment */
} dvfs_switches;

/* False when out of memory. */
bool dvfs_switches_init(dvfs_switches *switches, const dvfs_platform *platform,
                        const dvfs_schedule *schedule, dvfs_arena *arena);

/* How many of the segment's processors would now have to change to run at `speed`. */
size_t dvfs_switches_needed(dvfs_switches *switches, const dvfs_segment *segment, double speed);

/* Run a segment, in order of time; returns the changes of speed summed over its processors. */
size_t dvfs_switches_run(dvfs_switches *switches, size_t segment);

#endif
