#ifndef DVFS_BOUND_BOUNDS_H
#define DVFS_BOUND_BOUNDS_H

#include <stdbool.h>

#include "bound/fluid_bound.h"
#include "dvfsched/bound.h"
#include "dvfsched/model.h"
#include "dvfsched/settings.h"
#include "dvfsched/status.h"

/* dvfs_bounds_compute() for a valid problem with jobs. `durations`, unless NULL, gets each job's
 * time in the relaxation, before speed limits. False when out of memory. */
bool dvfs_bounds_with_durations(const dvfs_problem *problem, const dvfs_settings *settings,
                                dvfs_bounds *bounds, double *durations);

typedef struct {
    dvfs_bounds bounds;  /* for DVFS_FLUID_PRICES, `lower` is a number even if infeasible */
    double without_jobs; /* the part of any schedule's energy that is not above the resting power
                          * of a busy processor; a bound on the rest may be added to it */
} dvfs_bound_parts;

/* The same, for the bounds that build on `lower`. */
bool dvfs_bound_parts_compute(const dvfs_problem *problem, const dvfs_settings *settings,
                              dvfs_fluid_goal goal, dvfs_bound_parts *parts, double *durations);

/* DVFS_INVALID unless the problem is valid and the effort exists. */
dvfs_status dvfs_bounds_validate(const dvfs_problem *problem, const dvfs_settings *settings,
                                 dvfs_error *error);

#endif
