#ifndef DVFS_SCHEDULE_BEST_SEARCH_CROSSOVER_H
#define DVFS_SCHEDULE_BEST_SEARCH_CROSSOVER_H

#include <stdbool.h>

#include "schedule/best/problem/instance.h"
#include "schedule/placement/slots.h"

/* Take into `slots` each part of `other` that is cheaper. Parts are parted by the moments at which
 * the two schedules agree, so a gain in one place is not lost to a loss in another. False when out
 * of memory. */
bool dvfs_crossover(const dvfs_instance *instance, dvfs_slot *slots, const dvfs_slot *other);

#endif
