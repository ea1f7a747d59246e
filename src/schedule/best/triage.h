/* Against a top speed that leaves no room for all: which jobs to let miss their deadlines. */
#ifndef DVFS_BEST_TRIAGE_H
#define DVFS_BEST_TRIAGE_H

#include <stdbool.h>

#include "schedule/best/instance.h"
#include "schedule/placement/slots.h"

/* Replace `slots`, some of which are too short, by slots for the top speed, as few of them late as
 * about `steps` can manage. `wishes` is NULL or another schedule to try. False when out of
 * memory. */
bool dvfs_triage(const dvfs_instance *instance, const dvfs_slot *wishes, double steps,
                 dvfs_effort_meter *meter, dvfs_slot *slots);

#endif
