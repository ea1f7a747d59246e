/* The search on one instance: constructions, then the annealing that suits its jobs. */
#ifndef DVFS_BEST_SEARCH_H
#define DVFS_BEST_SEARCH_H

#include <stdbool.h>

#include "schedule/best/instance.h"
#include "schedule/placement/slots.h"

/* Spend about `steps`. If `wished`, the slots hold a schedule to start from, which need not be
 * feasible. False when out of memory. */
bool dvfs_search(const dvfs_instance *instance, bool wished, double steps, dvfs_effort_meter *meter,
                 dvfs_slot *slots);

#endif
