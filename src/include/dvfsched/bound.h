/* Proved lower bounds on the energy of any schedule that meets every deadline. */
#ifndef DVFSCHED_BOUND_H
#define DVFSCHED_BOUND_H

#include <stdbool.h>

#include "dvfsched/model.h"
#include "dvfsched/settings.h"

/* A bound that does not apply is NAN. */
typedef struct {
    /* The paper's first stage under power coefficient * speed^alpha. It needs a common release or a
     * common deadline, and no P-state that draws less than that. */
    double prefix;
    /* For the whole platform, idle energy over the horizon included; never below `prefix`. */
    double lower;
    /* It is proved that no schedule within the top speed meets every deadline; `lower` is NAN. */
    bool infeasible;
} dvfs_bounds;

/* Of the settings, only the effort and the progress callback count. */
dvfs_status dvfs_bounds_compute(const dvfs_problem *problem, const dvfs_settings *settings,
                                dvfs_bounds *bounds, dvfs_error *error);

#endif
