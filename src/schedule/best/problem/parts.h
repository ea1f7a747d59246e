/* Improving a schedule part by part. Parts that share no job and cannot get in each other's way are
 * improved at once, on the settings' threads. Each has random numbers and steps of its own, so the
 * result does not depend on which thread takes it. False means out of memory. */
#ifndef DVFS_SCHEDULE_BEST_PROBLEM_PARTS_H
#define DVFS_SCHEDULE_BEST_PROBLEM_PARTS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "dvfsched/settings.h"
#include "schedule/best/problem/budget.h"
#include "schedule/best/problem/groups.h"
#include "schedule/best/problem/instance.h"
#include "schedule/best/problem/subset.h"
#include "schedule/placement/slots.h"

/* Improves the part's slots, in about budget->expected steps. */
typedef bool dvfs_improve_fn(const dvfs_subset *part, dvfs_budget *budget, const void *context);

typedef struct {
    const dvfs_settings *settings;
    const char *phase; /* for progress */
    double steps;      /* for all the parts together */
    uint64_t seed;
    /* Per job, or NULL for equal ones. A part's steps grow with its jobs and with their weights. */
    const double *weights;
    dvfs_improve_fn *improve;
    const void *context;
} dvfs_pass;

/* Each of the groups is a part. */
bool dvfs_improve_groups(const dvfs_instance *whole, const dvfs_pass *pass,
                         const dvfs_groups *groups, dvfs_slot *slots);

/* The slots fit together, and are cut in time into stretches of about `size` starts, at places that
 * depend on the seed. Every other stretch is improved, and then those between. */
bool dvfs_improve_stretches(const dvfs_instance *whole, const dvfs_pass *pass, size_t size,
                            dvfs_slot *slots);

#endif
