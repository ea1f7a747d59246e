/* What processors must spend on idling and on transitions when they may sleep. */
#ifndef DVFS_BOUND_IDLE_GAPS_H
#define DVFS_BOUND_IDLE_GAPS_H

#include <stdbool.h>

#include "dvfsched/model.h"

/* A lower bound on what processors with no job draw above the resting power until `end`, which is
 * after the last release. It is 0 without sleep. False when out of memory. */
bool dvfs_idle_gaps_bound(const dvfs_problem *problem, double end, double *energy);

#endif
