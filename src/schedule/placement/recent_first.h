/* Processors for slots on a machine that sleeps. Each job takes those that were freed last, so that
 * the gaps are either very short or long enough to sleep through. */
#ifndef DVFS_SCHEDULE_PLACEMENT_RECENT_FIRST_H
#define DVFS_SCHEDULE_PLACEMENT_RECENT_FIRST_H

#include <stdbool.h>

#include "dvfsched/model.h"
#include "dvfsched/schedule.h"
#include "schedule/placement/slots.h"

/* As dvfs_slots_place(), for a slot per job. */
bool dvfs_place_recent_first(const dvfs_problem *problem, const dvfs_slot *slots,
                             dvfs_schedule *schedule);

#endif
