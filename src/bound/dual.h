/* Proofs from the fluid program's levels. They hold for any positive levels, however found. */
#ifndef DVFS_BOUND_DUAL_H
#define DVFS_BOUND_DUAL_H

#include <stdbool.h>

#include "bound/fluid.h"
#include "dvfsched/model.h"
#include "model/curve.h"

/* Energy per unit of processor-time. */
typedef struct {
    double *of_jobs;
    double *of_blocks;
} dvfs_dual_prices;

/* A lower bound on the energy above that of a resting machine. It fills `prices`. */
double dvfs_dual_value(const dvfs_problem *problem, const dvfs_curves *curves,
                       const dvfs_fluid *fluid, dvfs_dual_prices prices);

/* Whether the jobs that the levels put above the top speed need, even at that speed, more
 * processor-time than their windows hold. */
bool dvfs_dual_refutes(const dvfs_problem *problem, const dvfs_curves *curves,
                       const dvfs_fluid *fluid);

#endif
