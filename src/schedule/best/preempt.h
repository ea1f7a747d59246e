/* Plans in which a job may pause, and resume on the processors that it had. */
#ifndef DVFS_BEST_PREEMPT_H
#define DVFS_BEST_PREEMPT_H

#include <stdbool.h>

#include "dvfsched/settings.h"
#include "schedule/best/contest.h"
#include "schedule/best/instance.h"
#include "schedule/placement/slots.h"

/* Offer the best found with `share` of the settings' effort. `slots` is a plan without preemption.
 * False when out of memory. */
bool dvfs_preempt(const dvfs_instance *whole, const dvfs_slot *slots, const dvfs_settings *settings,
                  double share, dvfs_contest *contest);

#endif
