/* First schedules for the searches to start from. False means out of memory. */
#ifndef DVFS_SCHEDULE_BEST_SEARCH_CONSTRUCT_H
#define DVFS_SCHEDULE_BEST_SEARCH_CONSTRUCT_H

#include <stdbool.h>

#include "schedule/best/problem/instance.h"
#include "schedule/best/profile/usage_profile.h"
#include "schedule/placement/slots.h"

/* Backfill by deadline, widest first, shrinking the ideal lengths around late jobs a few times. It
 * suits windows that are long beside the jobs. Jobs that are still late are cut off at their
 * deadlines, which may leave their slots empty. */
bool dvfs_construct_by_list(const dvfs_instance *instance, dvfs_budget *budget, dvfs_slot *slots);

/* Give each job in turn, most constrained first, the longest gap left near its slot; one that finds
 * none cuts into others. */
bool dvfs_construct_by_insertion(dvfs_profile *profile, dvfs_slot *slots);

/* The same, after every job whose slot fits has been given that. */
bool dvfs_construct_from(dvfs_profile *profile, dvfs_slot *slots);

/* Of slots that fit together, find room for those that are empty, and grow all into what is left.
 */
bool dvfs_construct_repair(dvfs_profile *profile, dvfs_slot *slots);

#endif
