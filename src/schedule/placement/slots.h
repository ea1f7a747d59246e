/* Schedules without processors. Jobs need no adjacent processors, so any slots whose sizes never
 * add up to more than the machine can be given processors afterwards. */
#ifndef DVFS_SCHEDULE_PLACEMENT_SLOTS_H
#define DVFS_SCHEDULE_PLACEMENT_SLOTS_H

#include <float.h>
#include <math.h>
#include <stdbool.h>
#include <stddef.h>

#include "dvfsched/model.h"
#include "dvfsched/schedule.h"
#include "support/keyed.h"

typedef struct {
    size_t job;
    double start;
    double end;
} dvfs_slot;

/* How much of the time between two moments rounding may have taken. */
static inline double dvfs_time_rounding(double start, double end)
{
    return 16 * DBL_EPSILON * (fabs(start) + fabs(end));
}

/* Whether the slot is `time` long, but for rounding. */
static inline bool dvfs_slot_suffices(dvfs_slot slot, double time)
{
    return slot.end > slot.start &&
           slot.end - slot.start + dvfs_time_rounding(slot.start, slot.end) >= time;
}

/* A slot of `length`, or of an ulp if that is longer. */
static inline dvfs_slot dvfs_slot_at(size_t job, double start, double length)
{
    const double end = start + length;
    return (dvfs_slot){job, start, end > start ? end : nextafter(start, INFINITY)};
}

/* A sum of durations may pass by rounding alone a deadline that it was meant to meet. Such a slot
 * is made to end there. */
static inline dvfs_slot dvfs_slot_meeting(dvfs_slot slot, const dvfs_job *job)
{
    if (slot.end > job->deadline &&
        dvfs_slot_suffices((dvfs_slot){slot.job, slot.start, job->deadline},
                           slot.end - slot.start + dvfs_time_rounding(slot.start, slot.end) / 8))
        slot.end = job->deadline;
    return slot;
}

/* The part of the slot that lies in the job's window, which may be empty. */
dvfs_slot dvfs_slot_within(dvfs_slot slot, const dvfs_job *job);

/* Fill `order` by rising start, empty slots before others that start with them. */
void dvfs_slots_order(const dvfs_slot *slots, size_t count, dvfs_keyed *order);

/* Append a segment for each slot, by rising start, with speed 0. An empty slot gets an ulp, which
 * may delay others by as much. False when out of memory. */
bool dvfs_slots_place(const dvfs_problem *problem, const dvfs_slot *slots, size_t count,
                      dvfs_schedule *schedule);

/* Whether the slot ends after the job's deadline by more than its tolerance. */
bool dvfs_ends_late(const dvfs_problem *problem, dvfs_slot slot);

/* How many do, of a slot per job. */
size_t dvfs_late_slots(const dvfs_problem *problem, const dvfs_slot *slots);

#endif
