/* Planning: from a problem to a schedule. */
#ifndef DVFSCHED_PLAN_H
#define DVFSCHED_PLAN_H

#include <stdbool.h>
#include <stddef.h>

#include "dvfsched/api.h"
#include "dvfsched/bound.h"
#include "dvfsched/model.h"
#include "dvfsched/schedule.h"
#include "dvfsched/settings.h"

DVFS_BEGIN_DECLS

typedef struct {
    dvfs_schedule schedule; /* segments by rising start */
    /* The machine that the schedule is for: the problem's, less the speed limits, P-states and
     * switch costs when the algorithm knows only the paper's model. */
    dvfs_platform platform;
    double energy;    /* of the schedule on that machine, by arithmetic */
    double guarantee; /* proved limit on energy over the optimum; NAN when there is none */
    size_t late_jobs; /* planned to miss: under `race`, or against a top speed */
    /* Algorithms that need the bounds hand them on, equal to dvfs_bounds_compute()'s. */
    bool has_bounds;
    dvfs_bounds bounds;
    /* Seconds by which the latest job is planned to miss; 0 when none is. It exceeds
     * the settings' limit only if `best` found no way to keep to that. */
    double max_lateness;
    /* Empty without a margin. Otherwise it is the schedule for the enlarged works, which is the one
     * to execute, and `schedule` is the part of it in which each job does its own work. */
    dvfs_schedule reserved;
    /* The algorithm knows only the paper's model, and planned as if no job were memory-bound. */
    bool ignores_memory_bound;
} dvfs_plan;

/* Fill `plan`, which the caller frees with dvfs_plan_clear(); on failure it is left empty. Late
 * jobs are an outcome, not a failure. The same problem and settings give the same plan. */
dvfs_status dvfs_plan_compute(const dvfs_problem *problem, const dvfs_settings *settings,
                              dvfs_plan *plan, dvfs_error *error);

/* Takes NULL. */
void dvfs_plan_clear(dvfs_plan *plan);

DVFS_END_DECLS

#endif
