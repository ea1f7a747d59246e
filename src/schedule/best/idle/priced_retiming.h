/* Retiming that also counts what the machine costs beside its jobs. Once it is settled which gaps
 * are slept through, that cost is linear in the starts and ends, and in the end of the horizon. */
#ifndef DVFS_SCHEDULE_BEST_IDLE_PRICED_RETIMING_H
#define DVFS_SCHEDULE_BEST_IDLE_PRICED_RETIMING_H

#include <stdbool.h>

#include "schedule/best/idle/billing.h"
#include "schedule/best/problem/budget.h"
#include "schedule/best/problem/instance.h"
#include "schedule/placement/slots.h"

/* A gap counts as slept through if sleep would pay at `boldness` times its length. At 1 the cost
 * cannot rise; other values lead to other local optima. False when out of memory. */
bool dvfs_retime_priced(const dvfs_instance *awake, dvfs_billing billing, double boldness,
                        dvfs_budget *budget, dvfs_slot *slots);

/* Retime the last jobs, so that the horizon ends when that costs least. */
bool dvfs_retime_horizon(const dvfs_instance *awake, dvfs_billing billing, dvfs_slot *slots);

#endif
