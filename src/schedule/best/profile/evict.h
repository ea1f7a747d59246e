/* Making room on a profile at other jobs' expense. */
#ifndef DVFS_SCHEDULE_BEST_PROFILE_EVICT_H
#define DVFS_SCHEDULE_BEST_PROFILE_EVICT_H

#include <stdbool.h>
#include <stddef.h>

#include "schedule/best/profile/usage_profile.h"
#include "schedule/placement/slots.h"

/* A rough guess at what putting a removed job in `slot` would cost the others. */
double dvfs_eviction_cost(const dvfs_profile *profile, dvfs_slot slot);

/* Put a removed job in `slot`, and make room by trimming other jobs, or removing those that would
 * have nothing left. False, half done, when that would bring the changes to over `most_changes`. */
bool dvfs_put_by_eviction(dvfs_profile *profile, dvfs_slot slot, size_t most_changes);

/* The same by removing jobs, which are chosen at random. */
bool dvfs_put_by_removal(dvfs_profile *profile, dvfs_slot slot, size_t most_changes);

#endif
