/* Newton systems of a function that is a sum of terms, each of one signed sum of the variables. */
#ifndef DVFS_SCHEDULE_RETIME_SYSTEM_H
#define DVFS_SCHEDULE_RETIME_SYSTEM_H

#include <stdbool.h>
#include <stddef.h>

#include "support/arena.h"

typedef struct {
    int variable;
    int sign;
} dvfs_addend;

/* A signed sum of distinct variables. */
typedef struct {
    const dvfs_addend *addends;
    size_t count;
    double slope;     /* of a term that is linear in the sum; the system ignores it */
    double curvature; /* given: the second derivative along it */
    double pull;      /* given: minus the first */
    double step;      /* found: its change in the Newton step */
} dvfs_sum;

typedef struct dvfs_system dvfs_system;

/* Orders the variables and lays out the factor. NULL when out of memory. */
dvfs_system *dvfs_system_create(size_t variables, dvfs_sum *sums, size_t sum_count,
                                dvfs_arena *arena);

/* Sets each sum's step, and `steps` per variable. False when rounding has broken the factor. */
bool dvfs_system_solve(dvfs_system *system, double *steps);

/* About the multiplications in one solve. */
double dvfs_system_cost(const dvfs_system *system);

#endif
