/* The paper's first stage, for jobs with a common release or a common deadline. */
#ifndef DVFS_BOUND_PREFIX_H
#define DVFS_BOUND_PREFIX_H

#include <stdbool.h>

#include "dvfsched/model.h"
#include "support/arena.h"
#include "support/keyed.h"

/* Only the lengths of the windows count, so a common deadline needs no mirroring here. */
typedef struct {
    dvfs_keyed *order; /* the jobs by rising window, which is the key */
    double *durations; /* per job: the cheapest, for any alpha, that fit its window and leave the
                        * jobs of each window no more than the machine's time in it */
    double *levels;    /* per place in `order`: duration per work that the machine allows there */
} dvfs_prefix;

/* False when out of memory. */
bool dvfs_prefix_solve(const dvfs_problem *problem, dvfs_prefix *prefix, dvfs_arena *arena);

/* What the durations cost under power coefficient * speed^alpha. */
double dvfs_prefix_energy(const dvfs_problem *problem, const dvfs_prefix *prefix);

#endif
