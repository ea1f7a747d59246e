/* An availability profile: how many processors are expected to be free at each time. Every call
 * takes logarithmic time, for each result that it gives. */
#ifndef DVFS_SCHEDULE_BACKFILL_AVAILABILITY_H
#define DVFS_SCHEDULE_BACKFILL_AVAILABILITY_H

#include <stdbool.h>
#include <stddef.h>

#include "schedule/backfill/treap.h"

/* All zeros has no processors at any time. */
typedef struct {
    ptrdiff_t initial; /* free before the first change; the user sets it */
    dvfs_treap changes;
} dvfs_availability;

/* From `time` on, `change` more are free. False when out of memory. */
bool dvfs_availability_change(dvfs_availability *profile, double time, ptrdiff_t change);

/* Changes at `time` itself count. */
ptrdiff_t dvfs_availability_at(const dvfs_availability *profile, double time);

/* The first time from `from` on with at least `size` free, or with fewer; else INFINITY. */
double dvfs_availability_first_room(const dvfs_availability *profile, double from, size_t size);
double dvfs_availability_first_lack(const dvfs_availability *profile, double from, size_t size);

/* Returns whether to go on. `end` is INFINITY for a hole that lasts for good. */
typedef bool dvfs_hole_visitor(void *context, double start, double end);

/* Visit in order the holes from `from` on: the longest stretches with at least `size` free. */
void dvfs_availability_each_hole(const dvfs_availability *profile, double from, size_t size,
                                 dvfs_hole_visitor *visit, void *context);

void dvfs_availability_clear(dvfs_availability *profile);

#endif
