/* A slot for every job of a problem, without preemption. */
#ifndef DVFS_BEST_SOLVE_H
#define DVFS_BEST_SOLVE_H

#include <stdbool.h>

#include "dvfsched/settings.h"
#include "schedule/best/instance.h"
#include "schedule/slots.h"

/* Slots lie within their windows, but may be too short for the top speed. `wishes` may be NULL.
 * `share` is the part of the settings' effort to spend. False when out of memory. */
bool dvfs_solve(const dvfs_instance *whole, const dvfs_settings *settings, double share,
                const dvfs_slot *wishes, dvfs_slot *slots);

#endif
