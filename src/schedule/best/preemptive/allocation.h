/* An allocation is the time that each job has been given, as segments with processors but no
 * speeds. Each call returns false when out of memory. */
#ifndef DVFS_SCHEDULE_BEST_PREEMPTIVE_ALLOCATION_H
#define DVFS_SCHEDULE_BEST_PREEMPTIVE_ALLOCATION_H

#include <stdbool.h>

#include "dvfsched/schedule.h"
#include "schedule/best/problem/instance.h"

/* Fill `lengths`, per job, and return the energy by the cost table; INFINITY if a job has no time.
 */
double dvfs_allocation_measure(const dvfs_instance *instance, const dvfs_schedule *allocation,
                               double *lengths);

/* Drop slivers, join a job's segments where nothing runs between them, and retime. */
bool dvfs_allocation_retime(const dvfs_instance *instance, dvfs_schedule *allocation,
                            double tolerance, dvfs_budget *budget);

#endif
