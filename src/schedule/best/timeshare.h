/* Preemptive priority scheduling without migration. At each moment jobs are taken by priority, and
 * each runs if its processors are free. A job that has had what it asked for runs on, within its
 * window, only where no other wants its processors. */
#ifndef DVFS_BEST_TIMESHARE_H
#define DVFS_BEST_TIMESHARE_H

#include <stdbool.h>

#include "dvfsched/schedule.h"
#include "schedule/best/instance.h"

/* What a job asks for: up to `time`, between `start` and `end`. */
typedef struct {
    double priority; /* the lowest goes first */
    double start;
    double end;
    double time;
} dvfs_booking;

typedef struct {
    const dvfs_booking *bookings; /* per job */
    const dvfs_schedule *seating; /* its jobs keep its processors; others choose as they start */
    double most_steps;            /* it gives up when the meter passes this */
} dvfs_timeshare_options;

/* Fill the empty `frame` with segments, without speeds. It is left empty when the steps ran out,
 * and a job may get no time at all. False when out of memory. */
bool dvfs_timeshare(const dvfs_instance *instance, const dvfs_timeshare_options *options,
                    dvfs_effort_meter *meter, dvfs_schedule *frame);

#endif
