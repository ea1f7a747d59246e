/* What a machine costs beside its jobs: the idle power over the horizon, less what sleep saves in
 * the gaps. An instance used here is priced against the idle power, as if the machine never slept.
 */
#ifndef DVFS_SCHEDULE_BEST_IDLE_BILLING_H
#define DVFS_SCHEDULE_BEST_IDLE_BILLING_H

#include <stdbool.h>
#include <stddef.h>

#include "dvfsched/model.h"
#include "schedule/best/problem/subset.h"
#include "schedule/best/profile/usage_profile.h"
#include "schedule/placement/slots.h"

typedef struct {
    const dvfs_platform *platform; /* with its sleep */
    double from;
    double until; /* or until the last finish, if that is later */
} dvfs_billing;

dvfs_billing dvfs_billing_of(const dvfs_problem *problem);

/* The same for a part of the schedule, as if no other jobs existed. */
dvfs_billing dvfs_billing_of_part(dvfs_billing whole, const dvfs_subset *part);

/* Whether sleep can save anything. */
bool dvfs_billing_sleeps(dvfs_billing billing);

/* Whether a job could end after `until` and so add to the bill. */
bool dvfs_billing_may_grow(dvfs_billing billing, const dvfs_problem *problem);

/* When the horizon ends for these slots. */
double dvfs_billing_end(dvfs_billing billing, const dvfs_slot *slots, size_t count);

/* Free processors that have been so since one moment. */
typedef struct {
    double since;
    size_t count;
    size_t job; /* that left them; SIZE_MAX at the start */
} dvfs_idle_set;

/* What sleep saves in the gaps of a profile between two times, when each job takes the processors
 * that were freed last. The horizon ends at billing.until. `stack` has room for two sets per job
 * and one more. */
double dvfs_sleep_saving(dvfs_billing billing, const dvfs_profile *profile, dvfs_slot span,
                         dvfs_idle_set *stack);

#endif
