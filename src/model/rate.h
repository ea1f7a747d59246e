/* A processor's speed against the rate at which a job's work gets done. The two are equal, to the
 * bit, for a job that is not memory-bound. */
#ifndef DVFS_MODEL_RATE_H
#define DVFS_MODEL_RATE_H

#include <math.h>

static inline double dvfs_rate_at(double memory_bound, double speed)
{
    return memory_bound == 0 ? speed : 1 / (memory_bound + (1 - memory_bound) / speed);
}

/* INFINITY when no speed gives the rate. */
static inline double dvfs_speed_at(double memory_bound, double rate)
{
    if (memory_bound == 0)
        return rate;
    const double computing = 1 / rate - memory_bound;
    return computing > 0 ? (1 - memory_bound) / computing : INFINITY;
}

/* A job's price is the energy that a further second saves each of its processors. This is the part
 * of it that comes from drawing speed^alpha. */
double dvfs_dynamic_price(double alpha, double memory_bound, double speed);

/* Its inverse. `price` must not be negative. */
double dvfs_speed_at_dynamic_price(double alpha, double memory_bound, double price);

#endif
