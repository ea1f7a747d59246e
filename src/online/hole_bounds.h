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

/* No hole for `size` of at least `length` begins before `time`. False when out of memory. */
bool dvfs_hole_bounds_add(dvfs_hole_bounds *bounds, size_t size, double length, double time);

/* The time before which no such hole begins, or -INFINITY. */
double dvfs_hole_bounds_earliest(const dvfs_hole_bounds *bounds, size_t size, double length);

/* Forget everything, and free the memory. */
void dvfs_hole_bounds_clear(dvfs_hole_bounds *bounds);

#endif
