/* A schedule: which job runs when, how fast, and on which processors. */
#ifndef DVFSCHED_SCHEDULE_H
#define DVFSCHED_SCHEDULE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "dvfsched/api.h"
#include "dvfsched/model.h"

DVFS_BEGIN_DECLS

/* Processors first, first + 1, ... first + count - 1. */
typedef struct {
    uint32_t first; /* processors are numbered from 0 */
    uint32_t count; /* at least 1 */
} dvfs_range;

/* A set of processors, as a view of someone else's ranges. */
typedef struct {
    const dvfs_range *ranges; /* in rising order; borrowed */
    size_t count;             /* of ranges, not of processors */
} dvfs_processor_set;

/* One job at one speed over [start, end). */
typedef struct {
    size_t job;         /* index into the problem's jobs */
    double start;       /* seconds */
    double end;         /* seconds */
    double speed;       /* of the processors, whether or not the job is memory-bound */
    size_t first_range; /* where its processors begin among the schedule's ranges */
    size_t range_count; /* how many ranges they take, in rising order */
} dvfs_segment;

/* All zeros is an empty schedule. Segments may share ranges. */
typedef struct {
    dvfs_segment *segments;  /* from malloc(), and owned by the schedule */
    size_t segment_count;    /* in use */
    size_t segment_capacity; /* allocated */
    dvfs_range *ranges;      /* from malloc(), and owned by the schedule */
    size_t range_count;      /* in use */
    size_t range_capacity;   /* allocated */
} dvfs_schedule;

/* Append `segment` on a copy of `ranges`, which must not point into the schedule. The segment's own
 * first_range and range_count are ignored. Returns false, changing nothing, when out of memory. */
bool dvfs_schedule_add(dvfs_schedule *schedule, dvfs_segment segment, const dvfs_range *ranges,
                       size_t range_count);

/* Free the schedule's arrays and leave it empty. Takes NULL. */
void dvfs_schedule_clear(dvfs_schedule *schedule);

/* The view lasts until the schedule changes. */
dvfs_processor_set dvfs_segment_processors(const dvfs_schedule *schedule,
                                           const dvfs_segment *segment);

/* How many processors the set holds. */
size_t dvfs_processor_set_size(dvfs_processor_set set);

/* How many processors the segment holds. */
size_t dvfs_segment_width(const dvfs_schedule *schedule, const dvfs_segment *segment);

/* What the schedule costs over the problem's horizon, by arithmetic: busy, idle and switch energy.
 * On a platform with `sleep`, each gap in which that pays is slept through. Every segment must name
 * processors of the platform. Fails only with DVFS_NO_MEMORY. */
dvfs_status dvfs_schedule_energy(const dvfs_problem *problem, const dvfs_schedule *schedule,
                                 double *energy, dvfs_error *error);

DVFS_END_DECLS

#endif
