/* Changes to a profile that keep it within capacity and every job within its window. */
#ifndef DVFS_SCHEDULE_BEST_PROFILE_GAPS_H
#define DVFS_SCHEDULE_BEST_PROFILE_GAPS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "schedule/best/profile/usage_profile.h"
#include "schedule/placement/slots.h"

/* The part of its window that is within reach of where the job is. The reach, in events, bounds
 * the cost of a change where windows are very long. */
dvfs_slot dvfs_reachable_window(const dvfs_profile *profile, size_t job);

/* The longest time within reach that has room for the job, where it is or elsewhere; maybe none. */
dvfs_slot dvfs_longest_gap(const dvfs_profile *profile, size_t job);

/* A slot of `length`, or all that is within reach, often against an end of that or an event. */
dvfs_slot dvfs_random_slot(const dvfs_profile *profile, size_t job, double length);

/* The same within a part of the job's window. */
dvfs_slot dvfs_random_slot_in(const dvfs_profile *profile, dvfs_slot reach, double length);

/* Whether the job could go there, from where it is, with no other giving way. */
bool dvfs_has_room(const dvfs_profile *profile, dvfs_slot slot);

/* As dvfs_random_slot(), but it may be somewhat shorter, to meet events at both ends. */
dvfs_slot dvfs_random_elastic_slot(const dvfs_profile *profile, size_t job, double length);

/* The part of `around` about `time` that no job of at least `width` enters or leaves. */
dvfs_slot dvfs_gap_between_wide_jobs(const dvfs_profile *profile, dvfs_slot around, double time,
                                     size_t width);

/* Put the job in `gap`, for at most `most`, against its start or its end. */
void dvfs_put_in_gap(dvfs_profile *profile, dvfs_slot gap, double most, dvfs_edge against);

/* How far from event `at` toward `limit` there is room for `size` more. */
double dvfs_room_toward(const dvfs_profile *profile, size_t at, double limit, uint32_t size);

/* The furthest out that one end of the job is allowed and useful. */
double dvfs_growth_limit(const dvfs_profile *profile, size_t job, dvfs_edge end);

/* Move one end of a job outward, as far as there is room and use for it. */
void dvfs_grow_slot(dvfs_profile *profile, size_t job, dvfs_edge end);

/* Grow every job that can into the time that changes `first` onward have given up. */
void dvfs_grow_into_vacated(dvfs_profile *profile, size_t first);

#endif
