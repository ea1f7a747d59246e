/* A machine on which a planner starts jobs, with a clock that only moves forward. */
#ifndef DVFS_SCHEDULE_PLACEMENT_DISPATCHER_H
#define DVFS_SCHEDULE_PLACEMENT_DISPATCHER_H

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
    dvfs_pool pool;
    dvfs_heap running; /* segments, keyed by their end */
    double now;
} dvfs_dispatcher;

/* False when out of memory. */
bool dvfs_dispatcher_init(dvfs_dispatcher *dispatcher, const dvfs_problem *problem,
                          dvfs_schedule *schedule, double now, dvfs_arena *arena);

/* Move the clock to `time`, unless it is past that, and free the jobs that have ended. */
void dvfs_dispatcher_advance(dvfs_dispatcher *dispatcher, double time);

/* Move the clock to the first moment at which `size` processors are free. */
void dvfs_dispatcher_await(dvfs_dispatcher *dispatcher, size_t size);

/* Append a segment of `job`, which must fit, from now until `end` or for one ulp, whichever is
 * longer. Its speed is left 0. False when out of memory. */
bool dvfs_dispatcher_start(dvfs_dispatcher *dispatcher, size_t job, double end);

#endif
