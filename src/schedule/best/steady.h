/* Where changes of speed are dear: one speed for all jobs, as low as may be. */
#ifndef DVFS_BEST_STEADY_H
#define DVFS_BEST_STEADY_H

#include <stdbool.h>

#include "dvfsched/settings.h"
#include "schedule/best/contest.h"
#include "schedule/best/instance.h"
#include "schedule/placement/slots.h"

/* Search from `slots`, with `share` of the effort, and offer what is found, unless no single speed
 * can beat the contest's winner. False when out of memory. */
bool dvfs_steady(const dvfs_instance *whole, const dvfs_slot *slots, const dvfs_settings *settings,
                 double share, dvfs_contest *contest);

#endif
