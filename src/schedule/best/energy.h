/* The searches for the least energy, within windows that are settled. */
#ifndef DVFS_SCHEDULE_BEST_ENERGY_H
#define DVFS_SCHEDULE_BEST_ENERGY_H

#include <stdbool.h>

#include "dvfsched/model.h"
#include "dvfsched/settings.h"
#include "schedule/best/candidates.h"
#include "schedule/best/problem/instance.h"
#include "schedule/placement/slots.h"

typedef struct {
    const dvfs_settings *settings;
    double share; /* of the settings' effort */
    const dvfs_slot
        *initial; /* NULL, or slots within their windows; a strict instance needs them */
    bool afresh;  /* as in dvfs_solve_options */
} dvfs_energy_options;

/* Offer what each search that suits the platform finds. `slots`, which may be the initial ones, get
 * the result of the main search. False when out of memory. */
bool dvfs_offer_cheapest(const dvfs_instance *whole, dvfs_energy_options options,
                         dvfs_candidates *candidates, dvfs_slot *slots);

/* Each pause would cost a stall, for which the preemptive plans leave no room. */
static inline bool dvfs_may_preempt(const dvfs_problem *problem, const dvfs_settings *settings)
{
    return settings->preemption && problem->platform.switch_time == 0;
}

#endif
