/* A schedule: which job runs when, how fast, and on which processors. */
#ifndef DVFSCHED_SCHEDULE_H
#define DVFSCHED_SCHEDULE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "dvfsched/model.h"

/* Processors first, first + 1, ... first + count - 1. */
typedef struct {
    uint32_t first;
    uint32_t count;
} dvfs_range;

/* One job at one speed over [start, end). */
typedef struct {
    size_t job; /* index into the problem's jobs */
    double start;
    double end;
    double speed;
    size_t first_range; /* its processors: this slice of the schedule's ranges, in rising order */
    size_t range_count;
} dvfs_segment;

/* All zeros is an empty schedule. Segments may share ranges. */
typedef struct {
    dvfs_segment *segments;
    size_t segment_count;
    size_t segment_capacity;
    dvfs_range *ranges;
    size_t range_count;
    size_t range_capacity;
} dvfs_schedule;

/* Append `segment` on a copy of `ranges`, which must not point into the schedule. The segment's own
 * first_range and range_count are ignored. Returns false, changing nothing, when out of memory. */
bool dvfs_schedule_add(dvfs_schedule *schedule, dvfs_segment segment, const dvfs_range *ranges,
                       size_t range_count);

/* Free the schedule's arrays and leave it empty. Takes NULL. */
void dvfs_schedule_clear(dvfs_schedule *schedule);

/* How many processors the segment holds. */
size_t dvfs_segment_width(const dvfs_schedule *schedule, const dvfs_segment *segment);

/* What the schedule costs over the horizon, by arithmetic: busy, idle and switch energy. Every
 * segment must name processors of the platform. Fails only with DVFS_NO_MEMORY. */
dvfs_status dvfs_schedule_energy(const dvfs_problem *problem, const dvfs_schedule *schedule,
                                 double *energy, dvfs_error *error);

#endif
