/* A machine on which a planner starts jobs, with a clock that only moves forward. */
#ifndef DVFS_SCHEDULE_PLACEMENT_PLACER_H
#define DVFS_SCHEDULE_PLACEMENT_PLACER_H

#include <stdbool.h>
#include <stddef.h>

#include "dvfsched/model.h"
#include "dvfsched/schedule.h"
#include "schedule/placement/free_processors.h"
#include "support/arena.h"
#include "support/keyed.h"

typedef struct {
    const dvfs_problem *problem;
    dvfs_schedule *schedule;
    dvfs_free_processors idle;
    dvfs_heap running; /* segments, keyed by their end */
    double now;
} dvfs_placer;

/* False when out of memory. */
bool dvfs_placer_init(dvfs_placer *placer, const dvfs_problem *problem, dvfs_schedule *schedule,
                      double now, dvfs_arena *arena);

/* Move the clock to `time`, unless it is past that, and free the jobs that have ended. */
void dvfs_placer_advance(dvfs_placer *placer, double time);

/* Move the clock to the first moment at which `size` processors are free. */
void dvfs_placer_await(dvfs_placer *placer, size_t size);

/* Append a segment of `job`, which must fit, from now until `end` or for one ulp, whichever is
 * longer. Its speed is left 0. False when out of memory. */
bool dvfs_placer_start(dvfs_placer *placer, size_t job, double end);

#endif
