/* The best schedule offered so far: the fewest late jobs, then the least lateness, then the least
 * energy. */
#ifndef DVFS_BEST_CONTEST_H
#define DVFS_BEST_CONTEST_H

#include <stdbool.h>

#include "dvfsched/model.h"
#include "dvfsched/plan.h"
#include "dvfsched/schedule.h"
#include "model/curve.h"
#include "schedule/placement/slots.h"

typedef struct {
    const dvfs_problem *problem;
    const dvfs_curve *curve;
    dvfs_plan *winner; /* its schedule, energy and late jobs; no schedule at first */
    double lateness;   /* the winner's, summed over jobs */
} dvfs_contest;

/* Offer segments with processors, to which this gives speeds. They are passed over if a job has
 * too little time for the top speed. Sorts `frame`. False when out of memory. */
bool dvfs_contest_offer(dvfs_contest *contest, dvfs_schedule *frame);

/* The same for a slot per job, without processors. */
bool dvfs_contest_offer_slots(dvfs_contest *contest, const dvfs_slot *slots);

#endif
