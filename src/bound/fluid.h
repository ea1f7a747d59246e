/* The fluid program: jobs share out each interval's processor-time, as if they could migrate and
 * their sizes always added up. When all jobs have one curve, one solution is optimal whatever that
 * curve is, so it is given in levels: time per unit of work, the inverse of speed. */
#ifndef DVFS_BOUND_FLUID_H
#define DVFS_BOUND_FLUID_H

#include <stdbool.h>
#include <stddef.h>

#include "bound/blocks.h"
#include "bound/price_levels.h"
#include "dvfsched/model.h"
#include "dvfsched/settings.h"
#include "model/curve.h"
#include "support/arena.h"

typedef struct {
    dvfs_time_blocks blocks;
    /* NULL, or the curves of jobs that differ in memory_bound. The levels of blocks then stand for
     * prices, while those of jobs are still time per unit of work. */
    const dvfs_price_levels *by_price;
    double *job_levels;
    double *block_levels; /* a job below a block's level has all of it, and one above has none */
    bool gave_up;         /* see least_level */
} dvfs_fluid;

/* Told of each positive share of a block; returns false when out of memory. */
typedef bool dvfs_share_fn(void *context, size_t job, size_t block, double time);

typedef struct {
    double steps;         /* the levels are approximate if these run out */
    dvfs_share_fn *share; /* may be NULL */
    void *context;
    const dvfs_settings *settings; /* for progress */
    /* NULL, or the jobs' one curve. Levels are then found only as far as they change its price. */
    const dvfs_curve *priced_curve;
    double least_level; /* it gives up on finding that a subproblem's level is below this */
} dvfs_fluid_options;

/* Fill the levels for `fluid->blocks`, which were laid on `grid`, and for `fluid->by_price`. False
 * when out of memory. */
bool dvfs_fluid_solve(dvfs_fluid *fluid, const dvfs_problem *problem, const dvfs_grid *grid,
                      const dvfs_fluid_options *options, dvfs_arena *arena);

#endif
