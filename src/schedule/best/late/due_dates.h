/* When jobs may be late, each has two dates: its due date, which is its real deadline, and the
 * latest end that the limit on lateness allows. The deadline in the instance is a third, which no
 * move passes. */
#ifndef DVFS_SCHEDULE_BEST_LATE_DUE_DATES_H
#define DVFS_SCHEDULE_BEST_LATE_DUE_DATES_H

#include <stdbool.h>
#include <stddef.h>

#include "schedule/best/problem/instance.h"
#include "schedule/best/tuning.h"
#include "schedule/placement/slots.h"

typedef struct {
    double due;     /* the real deadline */
    double on_time; /* that and its tolerance */
    double latest;
} dvfs_due_date;

typedef struct {
    const dvfs_instance *instance;
    const dvfs_due_date *dates; /* per job */
    double unit;                /* of time: about a job's length */
} dvfs_due_dates;

static inline bool dvfs_is_late(const dvfs_due_dates *due, dvfs_slot slot)
{
    return slot.end > due->dates[slot.job].on_time;
}

/* How far the slot passes the limit on lateness. It is squared, so that the worst counts most. */
static inline double dvfs_excess_lateness(const dvfs_due_dates *due, dvfs_slot slot)
{
    const double excess = (slot.end - due->dates[slot.job].latest) / due->unit;
    return excess > 0 && dvfs_is_late(due, slot) ? excess * (1 + excess) : 0;
}

/* What annealing minimises: 1 for a late job, `weight` for each unit of its lateness, and much more
 * beyond the limit. */
static inline double dvfs_lateness_cost(const dvfs_due_dates *due, dvfs_slot slot, double weight)
{
    if (!dvfs_is_late(due, slot))
        return 0;
    const double lateness = (slot.end - due->dates[slot.job].due) / due->unit;
    return 1 + weight * lateness + LATE_EXCESS_WEIGHT * dvfs_excess_lateness(due, slot);
}

/* Take into `slots` each part of `other` that passes the limit by less, or else has fewer late
 * jobs, or else less lateness. False when out of memory. */
bool dvfs_keep_less_late(const dvfs_due_dates *due, dvfs_slot *slots, const dvfs_slot *other);

size_t dvfs_count_late(const dvfs_due_dates *due, const dvfs_slot *slots);

#endif
