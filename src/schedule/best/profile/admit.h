/* Placing removed jobs on a profile, in slots that are just long enough for the top speed. */
#ifndef DVFS_SCHEDULE_BEST_PROFILE_ADMIT_H
#define DVFS_SCHEDULE_BEST_PROFILE_ADMIT_H

#include <stdbool.h>
#include <stddef.h>

#include "schedule/best/profile/usage_profile.h"
#include "schedule/placement/slots.h"

/* Put the job in the place nearest to the start or the end of `range` that has room, if any. */
bool dvfs_admit(dvfs_profile *profile, dvfs_slot range, dvfs_edge against);

/* Put the job at a random place in its window, and admit elsewhere those that it evicts. Returns
 * how many of them found no place, counting up to 2, and names one in `ejected`; SIZE_MAX if the
 * job did not get in. The caller commits or undoes. */
size_t dvfs_admit_by_eviction(dvfs_profile *profile, size_t job, size_t *ejected);

#endif
