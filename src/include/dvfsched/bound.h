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
     * speed^alpha. It needs a common release or a common deadline, no P-state that draws less than
     * that, and no memory-bound job. */
    double prefix;
    /* Energy: the fluid bound for the whole platform, with what processors draw between jobs over
     * the horizon; never below `prefix`. */
    double lower;
    /* It is proved that no schedule within the top speed meets every deadline; `lower` is NAN. */
    bool infeasible;
} dvfs_bounds;

/* Fill `bounds`, which holds nothing to free. Of the settings, only the effort and the progress
 * callback count. Infeasibility is an outcome: the call fails only on an invalid problem or effort,
 * on an energy too large for a double, or for lack of memory. */
dvfs_status dvfs_bounds_compute(const dvfs_problem *problem, const dvfs_settings *settings,
                                dvfs_bounds *bounds, dvfs_error *error);

/* The energy `lower` for the problem with each late job due at its finish. `finishes` has a time
 * for each job, or NAN for one that never finishes, which keeps its deadline. A schedule with those
 * finishes meets these deadlines, so the bound exists even when the problem is infeasible. It is
 * NAN only if the finishes leave a job less time than it waits for memory. The settings and
 * failures are those of dvfs_bounds_compute(). */
dvfs_status dvfs_relaxed_bound_compute(const dvfs_problem *problem, const dvfs_settings *settings,
                                       const double *finishes, double *bound, dvfs_error *error);

/* A stronger and much slower bound than `lower`, on the schedules that meet every deadline within
 * the settings' `preemption` and `migration`. It is never below `lower`, and NAN when it is proved
 * that there is no such schedule. The settings also give the effort, the threads and the progress
 * callback; the number of threads changes no bit. Fails as dvfs_bounds_compute() does. */
dvfs_status dvfs_tight_bound_compute(const dvfs_problem *problem, const dvfs_settings *settings,
                                     double *bound, dvfs_error *error);

DVFS_END_DECLS

#endif
