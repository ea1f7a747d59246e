/* The best schedule offered so far: the fewest late jobs, then the least lateness, then the least
 * energy. */
#ifndef DVFS_SCHEDULE_BEST_CANDIDATES_H
#define DVFS_SCHEDULE_BEST_CANDIDATES_H

#include <stdbool.h>

#include "dvfsched/model.h"
#include "dvfsched/plan.h"
#include "dvfsched/schedule.h"
#include "model/curve.h"
#include "schedule/placement/slots.h"

typedef struct {
    const dvfs_problem *problem;
    const dvfs_curve *curve;
    dvfs_plan *chosen; /* its schedule, energy and late jobs; no schedule at first */
    double lateness;   /* the chosen's, summed over jobs */
} dvfs_candidates;

/* Offer segments with processors, to which this gives speeds. They are passed over if a job has
 * too little time for the top speed. Sorts `allocation`. False when out of memory. */
bool dvfs_candidates_offer(dvfs_candidates *candidates, dvfs_schedule *allocation);

/* The same for a slot per job, without processors. */
bool dvfs_candidates_offer_slots(dvfs_candidates *candidates, const dvfs_slot *slots);

#endif
