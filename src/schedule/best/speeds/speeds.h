/* From the time that each job has been given to speeds that the platform really has. `allocation`
 * holds that time as segments by rising start, with processors; its speeds are ignored. Each call
 * fills an empty `schedule`, and returns false when out of memory. */
#ifndef DVFS_SCHEDULE_BEST_SPEEDS_SPEEDS_H
#define DVFS_SCHEDULE_BEST_SPEEDS_SPEEDS_H

#include <stdbool.h>
#include <stddef.h>

#include "dvfsched/model.h"
#include "dvfsched/schedule.h"
#include "model/curve.h"

/* A job's run: `slow` for `slow_time`, then `fast` for `fast_time`. Either time may be 0. */
typedef struct {
    double slow;
    double fast;
    double slow_time;
    double fast_time;
} dvfs_speed_split;

/* The cheapest way to do `work` within `time`, which must do at the top speed. `rounding` is how
 * much of that time rounding may have taken. */
dvfs_speed_split dvfs_speed_split_for(const dvfs_curve *curve, double work, double time,
                                      double rounding);

/* Append the segments that use up `split` in `piece`, which shares the schedule's ranges. */
bool dvfs_speed_split_run(dvfs_speed_split *split, dvfs_segment piece, dvfs_schedule *schedule);

/* As if switches were free. A job may have several segments in `allocation`. */
bool dvfs_speeds_plain(const dvfs_problem *problem, const dvfs_curve *curve,
                       const dvfs_schedule *allocation, dvfs_schedule *schedule);

/* Weighing the cost of switches, and leaving room for their stalls, for one segment per job. No job
 * runs below `floor` of the way from the slowest speed that any needs to the fastest, in rank; at 1
 * there is no switch at all. `late` gets the jobs that really end late, stalls included. */
bool dvfs_speeds_with_switches(const dvfs_problem *problem, const dvfs_curve *curve,
                               const dvfs_schedule *allocation, double floor,
                               dvfs_schedule *schedule, size_t *late);

#endif
