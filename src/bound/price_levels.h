/* Levels for jobs that differ in memory_bound. Such jobs share no speed in the fluid optimum, but
 * they share a price, so a level stands for a price. As with speeds, a higher level gives every job
 * more time:
 *
 *   below 1      that multiple of the job's time at the top speed, which is too little
 *   from 1 to 2  the time that costs the job least at a price, which falls from `highest` to 0
 *   above 2      the job's time at its cheapest speed, multiplied by the level less 1 */
#ifndef DVFS_BOUND_PRICE_LEVELS_H
#define DVFS_BOUND_PRICE_LEVELS_H

#include <stdbool.h>

#include "bound/flow.h"
#include "dvfsched/model.h"
#include "model/curve.h"
#include "support/arena.h"

enum {
    DVFS_LEVEL_TOP_SPEED = 1,
    DVFS_LEVEL_NO_PRICE = 2,
};

typedef struct {
    const dvfs_curve **curves; /* per job */
    double highest;            /* a price at which every job runs at the top speed */
    double *job_levels;        /* per job: that of the last subproblem that held it */
    double *demands[2];        /* room for a number per job, at either end of a bracket */
} dvfs_price_levels;

/* False when out of memory. */
bool dvfs_price_levels_init(dvfs_price_levels *levels, const dvfs_problem *problem,
                            const dvfs_curves *curves, dvfs_arena *arena);

double dvfs_price_levels_price(const dvfs_price_levels *levels, double level);

/* Set demands that add up to `capacity`, and return their level, which is from `low` to `high`. */
double dvfs_price_levels_balance(const dvfs_price_levels *levels, const dvfs_subproblem *sub,
                                 double capacity, double low, double high);

#endif
