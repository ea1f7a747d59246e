/* Planning against a top speed. It starts from slots that are long enough for that speed, and they
 * stay so: first as few jobs as possible are made late, and then the energy is lowered. */
#ifndef DVFS_SCHEDULE_BEST_TOP_SPEED_H
#define DVFS_SCHEDULE_BEST_TOP_SPEED_H

#include <stdbool.h>

#include "dvfsched/settings.h"
#include "schedule/best/candidates.h"
#include "schedule/best/problem/instance.h"
#include "schedule/placement/slots.h"

typedef struct {
    const dvfs_settings *settings;
    const dvfs_slot *race; /* the slots that `race` gives */
    bool infeasible;       /* it is proved that some job must be late */
} dvfs_top_speed_options;

/* `slots` fit together and suffice, but may be late. They are replaced by better ones of that kind.
 * False when out of memory. */
bool dvfs_plan_against_top_speed(const dvfs_instance *whole, dvfs_top_speed_options options,
                                 dvfs_candidates *candidates, dvfs_slot *slots);

#endif
