/* Jobs compete only in intervals where those that could run need more than the machine. Groups that
 * share no such interval can be planned apart. */
#ifndef DVFS_SCHEDULE_BEST_PROBLEM_GROUPS_H
#define DVFS_SCHEDULE_BEST_PROBLEM_GROUPS_H

#include <stdbool.h>
#include <stddef.h>

#include "dvfsched/model.h"
#include "support/arena.h"

typedef struct {
    size_t *jobs;   /* group by group, by release; a job that competes with none is left out */
    size_t *starts; /* where each group starts in `jobs`, and then where the last ends */
    size_t count;
} dvfs_groups;

/* False when out of memory. */
bool dvfs_groups_find(dvfs_groups *groups, const dvfs_problem *problem, dvfs_arena *arena);

#endif
