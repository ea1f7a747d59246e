/* Plans in which a job may pause, and resume on the processors that it had. */
#ifndef DVFS_SCHEDULE_BEST_PREEMPTIVE_PREEMPT_H
#define DVFS_SCHEDULE_BEST_PREEMPTIVE_PREEMPT_H

#include <stdbool.h>

#include "dvfsched/settings.h"
#include "schedule/best/candidates.h"
#include "schedule/best/problem/instance.h"
#include "schedule/placement/slots.h"

/* Offer the best found with `share` of the settings' effort. `slots` is a plan without preemption.
 * False when out of memory. */
bool dvfs_offer_preemptive(const dvfs_instance *whole, const dvfs_slot *slots,
                           const dvfs_settings *settings, double share,
                           dvfs_candidates *candidates);

#endif
