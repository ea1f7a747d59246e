/* EASY backfilling: jobs start in order of priority, and a later one may go first only if it does
 * not delay the job at the head of the queue. */
#ifndef DVFS_SCHEDULE_PLACEMENT_BACKFILL_H
#define DVFS_SCHEDULE_PLACEMENT_BACKFILL_H

#include <stdbool.h>

#include "dvfsched/model.h"
#include "schedule/placement/slots.h"
#include "support/keyed.h"

/* `priority` lists the jobs, most urgent first; `durations` and `slots` are per job. Deadlines are
 * ignored. False when out of memory. */
bool dvfs_backfill(const dvfs_problem *problem, const dvfs_keyed *priority, const double *durations,
                   dvfs_slot *slots);

#endif
