/* Proofs from the fluid program's levels. They hold for any positive levels, however found. */
#ifndef DVFS_BOUND_DUAL_H
#define DVFS_BOUND_DUAL_H

#include <stdbool.h>

#include "bound/fluid.h"
#include "dvfsched/model.h"
#include "model/curve.h"

/* A lower bound on the energy above that of an idle machine. `prices` is room for one per block. */
double dvfs_dual_value(const dvfs_problem *problem, const dvfs_curve *curve,
                       const dvfs_fluid *fluid, double *prices);

/* Whether the jobs that the levels put above the top speed need, even at that speed, more
 * processor-time than their windows hold. */
bool dvfs_dual_refutes(const dvfs_problem *problem, double top_speed, const dvfs_fluid *fluid);

#endif
