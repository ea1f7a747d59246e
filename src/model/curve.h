/* What work costs on a platform, over and above an idle machine, when it is done as cheaply as the
 * time allowed permits. That is the lower convex hull of (speed, power - idle power) and the
 * origin. */
#ifndef DVFS_MODEL_CURVE_H
#define DVFS_MODEL_CURVE_H

#include <stdbool.h>
#include <stddef.h>

#include "dvfsched/model.h"
#include "support/arena.h"

typedef struct {
    double alpha;
    double coefficient;
    double surplus;    /* static less idle power */
    double cheapest;   /* no job gains by running slower */
    double top;        /* may be INFINITY */
    dvfs_pstate *hull; /* the P-states worth using, from `cheapest` to `top`, less idle power */
    size_t hull_count; /* 0 for a continuum */
} dvfs_curve;

/* False when out of memory. */
bool dvfs_curve_init(dvfs_curve *curve, const dvfs_platform *platform, dvfs_arena *arena);

/* Energy per unit of work when time allows a mean of `speed`, which counts as at most the top. */
double dvfs_curve_cost(const dvfs_curve *curve, double speed);

/* The energy that a further unit of time saves a processor at that speed. It rises with speed. */
double dvfs_curve_price(const dvfs_curve *curve, double speed);

/* The first of the hull's P-states that is at least as fast as `speed`, or else the last. */
size_t dvfs_curve_state_for(const dvfs_curve *curve, double speed);

/* The price between the hull's P-state `faster`, which is not the first, and the one before. */
double dvfs_curve_step_price(const dvfs_curve *curve, size_t faster);

#endif
