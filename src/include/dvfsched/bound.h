/* Proved lower bounds on the energy of any schedule that meets every deadline. */
#ifndef DVFSCHED_BOUND_H
#define DVFSCHED_BOUND_H

#include <stdbool.h>

#include "dvfsched/api.h"
#include "dvfsched/model.h"
#include "dvfsched/settings.h"

DVFS_BEGIN_DECLS

/* Energies are in the platform's unit of power times the unit of time: joules, for watts and
 * seconds. A bound that does not apply is NAN. */
typedef struct {
    /* Energy: the first stage of Kononov and Kovalenko's algorithms, under power coefficient *
     * speed^alpha. It needs a common release or a common deadline, and no P-state that draws less
     * than that. */
    double prefix;
    /* Energy: the fluid bound for the whole platform, idle energy over the horizon included; never
     * below `prefix`. */
    double lower;
    /* It is proved that no schedule within the top speed meets every deadline; `lower` is NAN. */
    bool infeasible;
} dvfs_bounds;

/* Fill `bounds`, which holds nothing to free. Of the settings, only the effort and the progress
 * callback count. Infeasibility is an outcome: the call fails only on an invalid problem or effort,
 * on an energy too large for a double, or for lack of memory. */
dvfs_status dvfs_bounds_compute(const dvfs_problem *problem, const dvfs_settings *settings,
                                dvfs_bounds *bounds, dvfs_error *error);

DVFS_END_DECLS

#endif
