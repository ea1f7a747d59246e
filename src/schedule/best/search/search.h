/* The search on one instance: constructions, then the annealing that suits its jobs. */
#ifndef DVFS_SCHEDULE_BEST_SEARCH_SEARCH_H
#define DVFS_SCHEDULE_BEST_SEARCH_SEARCH_H

#include <stdbool.h>

#include "schedule/best/problem/instance.h"
#include "schedule/placement/slots.h"

/* Spend about `steps`. If `has_initial`, the slots hold a schedule to start from, which need not be
 * feasible. False when out of memory. */
bool dvfs_search(const dvfs_instance *instance, bool has_initial, double steps, dvfs_budget *budget,
                 dvfs_slot *slots);

#endif
