/* Once it is settled which jobs are late: making them less so. */
#ifndef DVFS_SCHEDULE_BEST_LATE_REDUCE_LATENESS_H
#define DVFS_SCHEDULE_BEST_LATE_REDUCE_LATENESS_H

#include <stdbool.h>

#include "dvfsched/model.h"
#include "schedule/best/problem/instance.h"
#include "schedule/placement/slots.h"

/* Move `slots`, which are for the top speed, so that late jobs end sooner and no job becomes late
 * or later, in about `steps`. `extended` gets the jobs, each late one with its slot as its window,
 * so that it stays at the top speed. False when out of memory. */
bool dvfs_reduce_lateness(const dvfs_instance *instance, double steps, dvfs_budget *budget,
                          dvfs_slot *slots, dvfs_job *extended);

#endif
