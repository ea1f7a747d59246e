/* Annealing on the profile: a job takes a new slot, those that it evicts find the best gaps
 * left, and the neighbours grow into what was vacated. It suits tight windows and jobs of very
 * different lengths, where the question is which gap a job gets. */
#ifndef DVFS_SCHEDULE_BEST_SEARCH_SLOT_MOVES_H
#define DVFS_SCHEDULE_BEST_SEARCH_SLOT_MOVES_H

#include <stdbool.h>

#include "schedule/best/profile/usage_profile.h"

/* Spend about `steps`. `temperature` is the typical loss accepted, as a part of the moved job's
 * energy. False when out of memory. */
bool dvfs_move_slots(dvfs_profile *profile, double steps, double temperature);

#endif
