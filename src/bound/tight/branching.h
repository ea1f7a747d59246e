/* Branch and bound on where slots lie, where the relaxation lets a job waver between places. */
#ifndef DVFS_BOUND_TIGHT_BRANCHING_H
#define DVFS_BOUND_TIGHT_BRANCHING_H

#include <stdbool.h>
#include <stddef.h>

#include "bound/tight/ascent.h"

typedef struct {
    double steps;      /* for all regions together */
    size_t most_nodes; /* in one region */
} dvfs_branching_limits;

/* What may be added to the bound at the present prices, which an ascent with unbroken slots has
 * just left. It is INFINITY if there is no schedule. False when out of memory. */
bool dvfs_branch(dvfs_ascent *ascent, dvfs_branching_limits limits, double *gain);

#endif
