/* Some jobs of an instance, as an instance of their own. */
#ifndef DVFS_SCHEDULE_BEST_PROBLEM_SUBSET_H
#define DVFS_SCHEDULE_BEST_PROBLEM_SUBSET_H

#include <stdbool.h>
#include <stddef.h>

#include "dvfsched/model.h"
#include "model/curve.h"
#include "schedule/best/problem/cost_table.h"
#include "schedule/best/problem/instance.h"
#include "schedule/placement/slots.h"
#include "support/arena.h"

typedef struct {
    dvfs_instance instance;
    const size_t *members;     /* each job's index in the whole; borrowed */
    dvfs_job *jobs;            /* the instance's own, which may be changed */
    double *ideal;             /* likewise */
    const dvfs_curve **curves; /* likewise */
    dvfs_cost_table *tables;   /* likewise */
    dvfs_slot *slots;
    double until; /* what it was narrowed to; INFINITY if no job comes after it */
} dvfs_subset;

/* The slots start as the members' own in `slots`, unless that is NULL. False when out of memory. */
bool dvfs_subset_init(dvfs_subset *subset, const dvfs_instance *whole, const size_t *members,
                      size_t count, const dvfs_slot *slots, dvfs_arena *arena);

/* Narrow each window to [from, until], or to the job's own slot where that reaches further. If the
 * members are all the jobs that run in that time, they then cannot get in the way of others. */
void dvfs_subset_narrow(dvfs_subset *subset, double from, double until);

/* Copy its slots to the members' places in `slots`. */
void dvfs_subset_store(const dvfs_subset *subset, dvfs_slot *slots);

#endif
