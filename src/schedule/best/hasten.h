/* Once it is settled which jobs are late: making them less so. */
#ifndef DVFS_BEST_HASTEN_H
#define DVFS_BEST_HASTEN_H

#include <stdbool.h>

#include "dvfsched/model.h"
#include "schedule/best/instance.h"
#include "schedule/placement/slots.h"

/* Move `slots`, which are for the top speed, so that late jobs end sooner and no job becomes late
 * or later, in about `steps`. `lenient` gets the jobs, each late one with its slot as its window,
 * so that it stays at the top speed. False when out of memory. */
bool dvfs_hasten(const dvfs_instance *instance, double steps, dvfs_effort_meter *meter,
                 dvfs_slot *slots, dvfs_job *lenient);

#endif
