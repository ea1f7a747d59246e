/* Against a top speed that leaves no room for all: which jobs to let miss their deadlines. */
#ifndef DVFS_SCHEDULE_BEST_LATE_CHOOSE_LATE_H
#define DVFS_SCHEDULE_BEST_LATE_CHOOSE_LATE_H

#include <stdbool.h>

#include "schedule/best/problem/budget.h"
#include "schedule/best/problem/instance.h"
#include "schedule/placement/slots.h"

/* Replace `slots`, some of which are late, by slots for the top speed, as few of them late as
 * about `steps` can manage.  False when out of
 * memory. */
bool dvfs_choose_late(const dvfs_instance *instance, double steps, dvfs_budget *budget,
                      dvfs_slot *slots);

#endif
