/* Building a schedule whose segments share ranges. Each call returns false when out of memory. */
#ifndef DVFS_MODEL_SCHEDULE_H
#define DVFS_MODEL_SCHEDULE_H

#include <stdbool.h>
#include <stddef.h>

#include "dvfsched/model.h"
#include "dvfsched/schedule.h"

/* Append `segment` as it is, with its own first_range and range_count. */
bool dvfs_schedule_push(dvfs_schedule *schedule, dvfs_segment segment);

bool dvfs_schedule_push_range(dvfs_schedule *schedule, dvfs_range range);

/* Give a schedule with no ranges those of another, so that it can take over its segments. */
bool dvfs_schedule_copy_ranges(dvfs_schedule *schedule, const dvfs_schedule *from);

/* By rising start; segments that start together keep their order. */
bool dvfs_schedule_sort(dvfs_schedule *schedule);

#endif
