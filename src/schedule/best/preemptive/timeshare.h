/* Preemptive priority scheduling without migration. At each moment jobs are taken by priority, and
 * each runs if its processors are free. A job that has had what it asked for runs on, within its
 * window, only where no other wants its processors. */
#ifndef DVFS_SCHEDULE_BEST_PREEMPTIVE_TIMESHARE_H
#define DVFS_SCHEDULE_BEST_PREEMPTIVE_TIMESHARE_H

#include <stdbool.h>

#include "dvfsched/schedule.h"
#include "schedule/best/problem/instance.h"

/* What a job asks for: up to `time`, between `start` and `end`. */
typedef struct {
    double priority; /* the lowest goes first */
    double start;
    double end;
    double time;
} dvfs_request;

typedef struct {
    const dvfs_request *requests; /* per job */
    const dvfs_schedule *placed;  /* its jobs keep its processors; others choose as they start */
    double most_steps;            /* it gives up when the budget passes this */
} dvfs_timeshare_options;

/* Fill the empty `allocation` with segments, without speeds. It is left empty when the steps ran
 * out, and a job may get no time at all. False when out of memory. */
bool dvfs_timeshare(const dvfs_instance *instance, const dvfs_timeshare_options *options,
                    dvfs_budget *budget, dvfs_schedule *allocation);

#endif
