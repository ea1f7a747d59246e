/* The precedences that keep a schedule feasible while it is retimed. False means out of memory. */
#ifndef DVFS_RETIME_ARCS_H
#define DVFS_RETIME_ARCS_H

#include <stdbool.h>

#include "dvfsched/model.h"
#include "dvfsched/schedule.h"
#include "schedule/placement/slots.h"
#include "schedule/retime/retime.h"

/* For a slot per job, within capacity: processors are handed on so as to bind as little as may be,
 * each job taking those that have been free longest. */
bool dvfs_arcs_of_slots(const dvfs_problem *problem, const dvfs_slot *slots, dvfs_arcs *arcs);

/* For segments by rising start: the order on each of their processors. */
bool dvfs_arcs_of_schedule(const dvfs_problem *problem, const dvfs_schedule *schedule,
                           dvfs_arcs *arcs);

#endif
