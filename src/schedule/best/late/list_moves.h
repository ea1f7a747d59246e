/* Annealing on a list of jobs, each of which in turn takes the earliest time that has room for it
 * at the top speed. One change moves all that depends on it, which is what a tightly packed machine
 * needs. */
#ifndef DVFS_SCHEDULE_BEST_LATE_LIST_MOVES_H
#define DVFS_SCHEDULE_BEST_LATE_LIST_MOVES_H

#include <stdbool.h>

#include "schedule/best/late/due_dates.h"
#include "schedule/best/problem/budget.h"
#include "schedule/placement/slots.h"

/* Replace the slots by less late ones, if about budget->expected steps find any. A move takes time
 * in proportion to the number of jobs, which should be a few hundred at most. False when out of
 * memory. */
bool dvfs_reorder_late(const dvfs_due_dates *due, dvfs_budget *budget, dvfs_slot *slots);

#endif
