/* The paper's second stage: list schedules from time 0, with durations from the first stage. Speeds
 * are left 0, and a segment may be empty. False means out of memory. */
#ifndef DVFS_SCHEDULE_BASELINES_LIST_H
#define DVFS_SCHEDULE_BASELINES_LIST_H

#include <stdbool.h>

#include "bound/prefix.h"
#include "dvfsched/model.h"
#include "dvfsched/schedule.h"
#include "support/arena.h"

/* Lemma 1: whenever processors are free, start the first job, in input order, that fits. */
bool dvfs_list_greedy(const dvfs_problem *problem, const dvfs_prefix *prefix,
                      dvfs_schedule *schedule, dvfs_arena *arena);

/* Lemma 2: start jobs strictly by rising window. One that needs over half the machine goes after
 * all before it, and preempts whichever later jobs are running then. */
bool dvfs_list_by_deadline(const dvfs_problem *problem, const dvfs_prefix *prefix,
                           dvfs_schedule *schedule, dvfs_arena *arena);

#endif
