/* The best of the schedules offered so far, by the aims that dvfs_lateness_limit states. Each call
 * returns false when out of memory. */
#ifndef DVFS_SCHEDULE_BEST_CANDIDATES_H
#define DVFS_SCHEDULE_BEST_CANDIDATES_H

#include <stdbool.h>

#include "dvfsched/model.h"
#include "dvfsched/schedule.h"
#include "dvfsched/settings.h"
#include "schedule/best/problem/instance.h"
#include "schedule/outcome.h"
#include "schedule/placement/slots.h"

typedef struct {
    const dvfs_problem *problem;
    /* With a margin, the jobs before it enlarged them; otherwise NULL. The aims are for these. */
    const dvfs_problem *expected_problem;
    const dvfs_settings *settings;
    /* Under a lateness limit, what a schedule with late jobs should not exceed: its lateness with
     * any margin used up, and its late jobs and energy as expected. */
    dvfs_outcome allowed;
    dvfs_schedule schedule; /* empty at first; the caller takes or clears it */
    dvfs_outcome outcome;   /* the schedule's */
    dvfs_outcome expected;  /* that of the part which the jobs are expected to use */
} dvfs_candidates;

/* Offer a finished schedule, by rising start. It is left empty if it is taken. */
bool dvfs_candidates_judge(dvfs_candidates *candidates, dvfs_schedule *schedule);

/* Offer segments with processors, to which this gives speeds from the instance's curves. They are
 * passed over if a job has too little time for the top speed. Sorts `allocation`. */
bool dvfs_candidates_offer(dvfs_candidates *candidates, const dvfs_instance *instance,
                           dvfs_schedule *allocation);

/* The same for a slot per job, without processors. */
bool dvfs_candidates_offer_slots(dvfs_candidates *candidates, const dvfs_instance *instance,
                                 const dvfs_slot *slots);

/* Whether the slots, which have been offered, have fewer late jobs than the chosen schedule. Under
 * a lateness limit, that is because they cost more than is allowed. */
bool dvfs_candidates_passed_over(const dvfs_candidates *candidates, const dvfs_slot *slots);

#endif
