/* Plans in which a job may pause, and resume on any processors. */
#ifndef DVFS_SCHEDULE_BEST_MIGRATION_MIGRATE_H
#define DVFS_SCHEDULE_BEST_MIGRATION_MIGRATE_H

#include <stdbool.h>

#include "dvfsched/settings.h"
#include "schedule/best/candidates.h"
#include "schedule/best/problem/instance.h"
#include "schedule/placement/slots.h"

/* Offer a plan that improves on `slots`, one per job, if the settings allow migration. A slot may
 * be too short for the top speed. False when out of memory. */
bool dvfs_offer_migrating(const dvfs_instance *whole, const dvfs_slot *slots,
                          const dvfs_settings *settings, dvfs_candidates *candidates);

#endif
