/* Two schedules differ in separate parts, with moments of agreement between them. Taking the better
 * of each part keeps a gain in one place from being lost to a loss in another. */
#ifndef DVFS_SCHEDULE_BEST_SEARCH_CROSSOVER_H
#define DVFS_SCHEDULE_BEST_SEARCH_CROSSOVER_H

#include <stdbool.h>
#include <stddef.h>

#include "schedule/best/problem/instance.h"
#include "schedule/placement/slots.h"

/* Faults count first. */
typedef struct {
    double faults;
    double cost;
} dvfs_score;

typedef dvfs_score dvfs_score_fn(const void *context, dvfs_slot slot);

/* Take into `slots` each part of `other` that scores lower. False when out of memory. */
bool dvfs_crossover_by(dvfs_score_fn *score, const void *context, size_t count, dvfs_slot *slots,
                       const dvfs_slot *other);

/* The same by energy. In a strict instance, a slot that is too short is a fault. */
bool dvfs_crossover(const dvfs_instance *instance, dvfs_slot *slots, const dvfs_slot *other);

#endif
