/* The convex program of retiming, and a primal-dual interior-point method for it. */
#ifndef DVFS_SCHEDULE_RETIME_PROGRAM_H
#define DVFS_SCHEDULE_RETIME_PROGRAM_H

#include <stdbool.h>
#include <stddef.h>

#include "model/curve.h"
#include "schedule/retime/system.h"
#include "support/arena.h"

/* sign * (a sum's change) + slack must not be negative; or it may be, at `penalty` per unit. */
typedef struct {
    size_t sum;
    double sign;
    double slack;   /* positive at the start, unless there is a penalty */
    double penalty; /* INFINITY when the limit is hard */
    double weight;  /* about the energy at stake, to start from */
} dvfs_limit;

/* The energy of a job on a continuum of speeds; `sum` is the change of its `time`. */
typedef struct {
    size_t sum;
    double size;
    double work;    /* the part that speed shortens */
    double waiting; /* the part of `time` that it does not */
    double time;
    const dvfs_curve *curve;
} dvfs_load;

typedef struct {
    size_t variable_count;
    dvfs_sum *sums;
    size_t sum_count;
    dvfs_limit *limits;
    size_t limit_count;
    dvfs_load *loads;
    size_t load_count;
} dvfs_program;

/* Add to `variables` their best change, to within `tolerance` of energy; every iterate is feasible.
 * Uses up the limits and loads, and adds its cost to `steps`. False when out of memory. */
bool dvfs_program_solve(dvfs_program *program, double tolerance, double *variables, double *steps,
                        dvfs_arena *arena);

#endif
