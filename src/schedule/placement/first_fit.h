/* A list of numbers that finds the first one within a limit in logarithmic time. */
#ifndef DVFS_SCHEDULE_PLACEMENT_FIRST_FIT_H
#define DVFS_SCHEDULE_PLACEMENT_FIRST_FIT_H

#include <stdbool.h>
#include <stddef.h>

#include "support/arena.h"

typedef struct {
    double *least; /* a binary tree from index 1, with the list in its leaves */
    size_t leaves;
} dvfs_first_fit;

/* Every place starts empty, which is INFINITY. False when out of memory. */
bool dvfs_first_fit_init(dvfs_first_fit *list, size_t count, dvfs_arena *arena);

void dvfs_first_fit_set(dvfs_first_fit *list, size_t place, double value);

/* The first place whose value is at most the finite `limit`, or SIZE_MAX. */
size_t dvfs_first_fit_find(const dvfs_first_fit *list, double limit);

#endif
