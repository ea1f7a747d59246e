#ifndef DVFS_SCHEDULE_BEST_PROFILE_BALANCE_H
#define DVFS_SCHEDULE_BEST_PROFILE_BALANCE_H

#include <stdbool.h>
#include <stddef.h>

#include "schedule/best/profile/usage_profile.h"

/* Move one end of the job, with every start and end at that moment, to where they cost least. */
void dvfs_balance(dvfs_profile *profile, size_t job, dvfs_edge end);

#endif
