/* What work costs on a platform, over and above a resting machine, when it is done as cheaply as
 * the time allowed permits. That is the lower convex hull of (speed, power - resting power) and
 * (0, 0).
 *
 * A memory-bound job is an ordinary job on a curve of its own. Every speed of a curve is a rate of
 * work, which is the processor's speed only when memory_bound is 0. */
#ifndef DVFS_MODEL_CURVE_H
#define DVFS_MODEL_CURVE_H

#include <stdbool.h>
#include <stddef.h>

#include "dvfsched/model.h"
#include "support/arena.h"

typedef struct {
    double alpha;
    double coefficient;
    double surplus;  /* static less resting power */
    double cheapest; /* no job gains by running slower */
    /* With no top speed it is 1 / memory_bound, which takes infinite energy, or INFINITY. */
    double top;
    dvfs_pstate *hull; /* the P-states worth using, from `cheapest` to `top`, less resting power */
    size_t hull_count; /* 0 for a continuum */
    double memory_bound;
    const dvfs_pstate *pstates; /* the platform's */
    size_t pstate_count;
    double bottom_speed; /* of the processor, not a rate */
    double top_speed;    /* likewise */
} dvfs_curve;

/* The curves of a problem's jobs: one for each distinct memory_bound, in rising order of it. */
typedef struct {
    dvfs_curve *curves;
    size_t count; /* at least 1 */
} dvfs_curves;

/* The curve of jobs that are not memory-bound. These three return false when out of memory. */
bool dvfs_curve_init(dvfs_curve *curve, const dvfs_platform *platform, dvfs_arena *arena);
bool dvfs_curve_init_for(dvfs_curve *curve, const dvfs_platform *platform, const dvfs_job *job,
                         dvfs_arena *arena);
bool dvfs_curves_init(dvfs_curves *curves, const dvfs_problem *problem, dvfs_arena *arena);

/* `job` is one of the problem's, or a copy of one. It is found by a binary search. */
const dvfs_curve *dvfs_curve_of(const dvfs_curves *curves, const dvfs_job *job);

/* The processor's speed for a rate. A rate within rounding of a P-state's, or of an end of the
 * speed range, gives that very speed when the job is memory-bound. */
double dvfs_curve_processor_speed(const dvfs_curve *curve, double rate);

/* Energy per unit of work when time allows a mean of `speed`, which counts as at most the top. */
double dvfs_curve_cost(const dvfs_curve *curve, double speed);

/* The energy that a further unit of time saves a processor at that speed. It rises with speed. */
double dvfs_curve_price(const dvfs_curve *curve, double speed);

/* The price at a processor speed a fifth above that of `speed`. It gives the order of a job's
 * prices, since it is positive at the cheapest speed too, unless that is the top one. */
double dvfs_curve_nearby_price(const dvfs_curve *curve, double speed);

/* The speed, from `cheapest` to `top`, at which a job costs least when each processor's time is
 * charged at `price` too. Where several do, it is the slowest. */
double dvfs_curve_speed_at_price(const dvfs_curve *curve, double price);

/* The first of the hull's P-states that is at least as fast as `speed`, or else the last. */
size_t dvfs_curve_state_for(const dvfs_curve *curve, double speed);

/* The price between the hull's P-state `faster`, which is not the first, and the one before. */
double dvfs_curve_step_price(const dvfs_curve *curve, size_t faster);

#endif
