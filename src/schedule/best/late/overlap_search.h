/* A search for slots at the top speed that are all on time. It keeps every job within its window
 * and lets jobs overlap, that is, use more processors than there are. Jobs move to where they
 * overlap least, and times at which overlap persists weigh more and more, until it moves to where
 * it can be resolved. This is guided local search, and it suits windows that only just allow a
 * schedule. */
#ifndef DVFS_SCHEDULE_BEST_LATE_OVERLAP_SEARCH_H
#define DVFS_SCHEDULE_BEST_LATE_OVERLAP_SEARCH_H

#include <stdbool.h>

#include "schedule/best/late/due_dates.h"
#include "schedule/best/problem/budget.h"
#include "schedule/placement/slots.h"

/* Replace the slots by less late ones, if about budget->expected steps find any. False when out of
 * memory. */
bool dvfs_resolve_overlaps(const dvfs_due_dates *due, dvfs_budget *budget, dvfs_slot *slots);

#endif
