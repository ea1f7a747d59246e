/* Where changes of speed are dear: one speed for all jobs, as low as may be. */
#ifndef DVFS_SCHEDULE_BEST_SPEEDS_SINGLE_SPEED_H
#define DVFS_SCHEDULE_BEST_SPEEDS_SINGLE_SPEED_H

#include <stdbool.h>

#include "dvfsched/settings.h"
#include "schedule/best/candidates.h"
#include "schedule/best/problem/instance.h"
#include "schedule/placement/slots.h"

/* Search from `slots`, with `share` of the effort, and offer what is found, unless no single speed
 * can beat the candidates's chosen. False when out of memory. */
bool dvfs_offer_single_speed(const dvfs_instance *whole, const dvfs_slot *slots,
                             const dvfs_settings *settings, double share,
                             dvfs_candidates *candidates);

#endif
