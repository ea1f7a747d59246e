/* The bound when the machine is billed only until the last finish, so that a schedule can save
 * resting energy by ending early. */
#ifndef DVFS_BOUND_LAST_FINISH_H
#define DVFS_BOUND_LAST_FINISH_H

#include <stdbool.h>

#include "dvfsched/model.h"
#include "dvfsched/settings.h"
#include "model/curve.h"

typedef struct {
    double earliest; /* no schedule that meets every deadline ends before this */
    double energy;   /* a lower bound on resting energy plus what the jobs add; may be -INFINITY */
} dvfs_last_finish;

/* The problem is valid and has jobs. False when out of memory. */
bool dvfs_last_finish_bound(const dvfs_problem *problem, const dvfs_curves *curves,
                            const dvfs_settings *settings, dvfs_last_finish *bound);

#endif
