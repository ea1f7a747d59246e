/* Against a top speed: slots for as few late jobs as may be, none later than a limit. */
#ifndef DVFS_SCHEDULE_BEST_LATE_FEWEST_LATE_H
#define DVFS_SCHEDULE_BEST_LATE_FEWEST_LATE_H

#include <stdbool.h>

#include "dvfsched/settings.h"
#include "schedule/best/problem/instance.h"
#include "schedule/placement/slots.h"

typedef struct {
    const dvfs_settings *settings;
    double steps;
    double max_lateness;
    bool infeasible; /* it is proved that some job must be late */
    double last_end; /* no job should end after it; may be INFINITY */
    const dvfs_slot
        *other; /* NULL, or more slots that fit together, to take from where they are better */
} dvfs_late_options;

/* `slots` fit together and suffice at the top speed, and are replaced by slots that are no worse.
 * False when out of memory. */
bool dvfs_fewest_late(const dvfs_instance *whole, dvfs_late_options options, dvfs_slot *slots);

#endif
