/* A search on the whole bill, which makes the gaps few and long and the horizon short. */
#ifndef DVFS_SCHEDULE_BEST_IDLE_IDLE_SEARCH_H
#define DVFS_SCHEDULE_BEST_IDLE_IDLE_SEARCH_H

#include <stdbool.h>

#include "dvfsched/settings.h"
#include "schedule/best/idle/billing.h"
#include "schedule/best/problem/instance.h"
#include "schedule/placement/slots.h"

/* Improve slots that fit together, with `share` of the settings' effort. False when out of memory.
 */
bool dvfs_reduce_idling(const dvfs_instance *awake, dvfs_billing billing,
                        const dvfs_settings *settings, double share, dvfs_slot *slots);

#endif
