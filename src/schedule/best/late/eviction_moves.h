/* Annealing on the profile, at the top speed: a job takes a slot in which it is on time, and those
 * that it evicts find room elsewhere, late if need be. It suits logs, where a large job that gives
 * way lets many small ones in. */
#ifndef DVFS_SCHEDULE_BEST_LATE_EVICTION_MOVES_H
#define DVFS_SCHEDULE_BEST_LATE_EVICTION_MOVES_H

#include <stdbool.h>

#include "schedule/best/late/due_dates.h"
#include "schedule/best/problem/budget.h"
#include "schedule/best/tuning.h"
#include "schedule/placement/slots.h"

/* Replace the slots by less late ones, if about budget->expected steps find any. False when out of
 * memory. */
bool dvfs_exchange_late(const dvfs_due_dates *due, dvfs_late_annealing how, dvfs_budget *budget,
                        dvfs_slot *slots);

#endif
