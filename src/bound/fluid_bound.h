/* The fluid program of a problem, solved within an effort's budget, and what that proves. */
#ifndef DVFS_BOUND_FLUID_BOUND_H
#define DVFS_BOUND_FLUID_BOUND_H

#include <stdbool.h>
#include <stddef.h>

#include "dvfsched/model.h"
#include "dvfsched/settings.h"
#include "model/curve.h"
#include "support/arena.h"

/* The less that is asked for, the sooner the solver can stop. */
typedef enum {
    DVFS_FLUID_DURATIONS,
    DVFS_FLUID_IF_FEASIBLE, /* the same, but it may stop at a proof of infeasibility */
    DVFS_FLUID_PRICES, /* the durations may be rough, and the bound differ in its last digits */
} dvfs_fluid_goal;

typedef struct {
    double above_resting; /* a lower bound on the energy above that of a resting machine */
    bool infeasible;      /* it is proved that the jobs together need more than the top speed */
    bool gave_up;         /* it stopped early for that proof, so the rest is rough */
    double *durations;    /* per job, before speed limits */
    double *prices;       /* per job: the energy that more time would save each of its processors */
    size_t pairs;         /* of a job and a congested interval: a measure of what solving cost */
} dvfs_fluid_bound;

/* The problem is valid and has jobs. The arrays come from `arena`. False when out of memory. */
bool dvfs_fluid_bound_solve(const dvfs_problem *problem, const dvfs_curves *curves,
                            const dvfs_settings *settings, dvfs_fluid_goal goal,
                            dvfs_fluid_bound *bound, dvfs_arena *arena);

#endif
