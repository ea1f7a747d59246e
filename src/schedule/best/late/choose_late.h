/* Against a top speed that leaves no room for all: which jobs to let miss their deadlines. */
#ifndef DVFS_SCHEDULE_BEST_LATE_CHOOSE_LATE_H
#define DVFS_SCHEDULE_BEST_LATE_CHOOSE_LATE_H

#include <stdbool.h>

#include "schedule/best/problem/instance.h"
#include "schedule/placement/slots.h"

/* Replace `slots`, some of which are too short, by slots for the top speed, as few of them late as
 * about `steps` can manage. `initial` is NULL or another schedule to try. False when out of
 * memory. */
bool dvfs_choose_late(const dvfs_instance *instance, const dvfs_slot *initial, double steps,
                      dvfs_budget *budget, dvfs_slot *slots);

#endif
