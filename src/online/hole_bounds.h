/* What searches for a slot have proved about an availability profile: for a size, that no hole of
 * some length begins before some time. This holds until processors are given back, and spares a
 * long queue's arrivals from walking through the same small holes again and again. */
#ifndef DVFS_ONLINE_HOLE_BOUNDS_H
#define DVFS_ONLINE_HOLE_BOUNDS_H

#include <stdbool.h>
#include <stddef.h>

#include "schedule/backfill/treap.h"

/* All zeros knows nothing. */
typedef struct {
    dvfs_treap bounds;
} dvfs_hole_bounds;

/* No hole of at least `length` begins before `time`. */
typedef struct {
    double length;
    double time;
} dvfs_hole_bound;

/* False when out of memory. */
bool dvfs_hole_bounds_add(dvfs_hole_bounds *bounds, size_t size, dvfs_hole_bound proved);

/* The latest bound that holds for holes of this size and length. With none, its time is -INFINITY.
 */
dvfs_hole_bound dvfs_hole_bounds_latest(const dvfs_hole_bounds *bounds, size_t size, double length);

/* Forget everything, and free the memory. */
void dvfs_hole_bounds_clear(dvfs_hole_bounds *bounds);

#endif
