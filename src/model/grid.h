/* Time cut at every release and deadline. Interval k runs from times[k] to times[k + 1]. */
#ifndef DVFS_MODEL_GRID_H
#define DVFS_MODEL_GRID_H

#include <stdbool.h>
#include <stddef.h>

#include "dvfsched/model.h"
#include "support/arena.h"

typedef struct {
    double *times;
    size_t interval_count;
    size_t *load;       /* per interval: the summed sizes of the jobs whose windows hold it */
    size_t *crowd;      /* per interval: how many those jobs are */
    size_t *first;      /* per job: its first interval */
    size_t *end;        /* per job: the interval after its last */
    size_t *by_release; /* the jobs in order of release */
} dvfs_grid;

/* The problem must have jobs. False when out of memory. */
bool dvfs_grid_init(dvfs_grid *grid, const dvfs_problem *problem, dvfs_arena *arena);

#endif
