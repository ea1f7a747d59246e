#ifndef DVFS_BOUND_BOUNDS_H
#define DVFS_BOUND_BOUNDS_H

#include <stdbool.h>

#include "dvfsched/bound.h"
#include "dvfsched/model.h"
#include "dvfsched/settings.h"

/* dvfs_bounds_compute() for a valid problem with jobs. `durations`, unless NULL, gets each job's
 * time in the relaxation, before speed limits. False when out of memory. */
bool dvfs_bounds_with_durations(const dvfs_problem *problem, const dvfs_settings *settings,
                                dvfs_bounds *bounds, double *durations);

#endif
