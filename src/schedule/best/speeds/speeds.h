/* From the time that each job has been given to speeds that the platform really has. `allocation`
 * holds that time as segments by rising start, with processors; its speeds are ignored. Each call
 * fills an empty `schedule`, and returns false when out of memory. */
#ifndef DVFS_SCHEDULE_BEST_SPEEDS_SPEEDS_H
#define DVFS_SCHEDULE_BEST_SPEEDS_SPEEDS_H

#include <stdbool.h>

#include "dvfsched/model.h"
#include "dvfsched/schedule.h"
#include "model/curve.h"
#include "schedule/best/problem/instance.h"

/* A job's run, in speeds of the processor: `slow` for `slow_time`, then `fast` for `fast_time`.
 * Either time may be 0. */
typedef struct {
    double slow;
    double fast;
    double slow_time;
    double fast_time;
} dvfs_speed_split;

/* The cheapest way to do the job within `time`, which must do at the top speed. `rounding` is how
 * much of that time rounding may have taken. */
dvfs_speed_split dvfs_speed_split_for(const dvfs_curve *curve, const dvfs_job *job, double time,
                                      double rounding);

/* Append the segments that use up `split` in `piece`, which shares the schedule's ranges. */
bool dvfs_speed_split_run(dvfs_speed_split *split, dvfs_segment piece, dvfs_schedule *schedule);

/* As if switches were free. A job may have several segments in `allocation`. */
bool dvfs_speeds_plain(const dvfs_instance *instance, const dvfs_schedule *allocation,
                       dvfs_schedule *schedule);

typedef struct {
    /* No job runs below this share of the way from the slowest speed that any needs to the fastest,
     * in rank. At 1 there is no switch at all. */
    double floor;
    bool may_split; /* a job over two speeds */
} dvfs_switch_rules;

/* Weighing the cost of switches, and leaving room for their stalls, for one segment per job. */
bool dvfs_speeds_with_switches(const dvfs_instance *instance, const dvfs_schedule *allocation,
                               dvfs_switch_rules rules, dvfs_schedule *schedule);

#endif
