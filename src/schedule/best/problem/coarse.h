/* A coarse copy of an instance, with time counted from the first release in units of the span, and
 * every number rounded to a few bits. The copy is the same however times are scaled or shifted, so
 * a search on it takes the same path. Its result is then retimed on the exact data. */
#ifndef DVFS_SCHEDULE_BEST_PROBLEM_COARSE_H
#define DVFS_SCHEDULE_BEST_PROBLEM_COARSE_H

#include <stdbool.h>

#include "schedule/best/problem/instance.h"
#include "schedule/placement/slots.h"
#include "support/arena.h"

typedef struct {
    dvfs_instance instance;

    const dvfs_instance *exact;
    double first_release;
    double unit;
} dvfs_coarse;

/* False when out of memory. */
bool dvfs_coarse_init(dvfs_coarse *coarse, const dvfs_instance *exact, dvfs_arena *arena);

/* Windows and slots are rounded inward, so slots that fit still do, in either direction. */
dvfs_slot dvfs_coarse_enter(const dvfs_coarse *coarse, dvfs_slot slot);
dvfs_slot dvfs_coarse_leave(const dvfs_coarse *coarse, dvfs_slot slot);

/* `value` to so many bits. */
double dvfs_coarsen(double value, int bits);

#endif
