#ifndef DVFS_BEST_SPLICE_H
#define DVFS_BEST_SPLICE_H

#include <stdbool.h>

#include "schedule/best/instance.h"
#include "schedule/placement/slots.h"

/* Take into `slots` each part of `other` that is cheaper. Parts are parted by the moments at which
 * the two schedules agree, so a gain in one place is not lost to a loss in another. False when out
 * of memory. */
bool dvfs_splice(const dvfs_instance *instance, dvfs_slot *slots, const dvfs_slot *other);

#endif
