/* The search on one instance: constructions, then rounds of annealing and retiming. */
#ifndef DVFS_BEST_SEARCH_H
#define DVFS_BEST_SEARCH_H

#include <stdbool.h>

#include "dvfsched/settings.h"
#include "schedule/best/instance.h"
#include "schedule/slots.h"

typedef struct {
    const dvfs_slot *wishes; /* NULL, or a schedule to start from, which need not be feasible */
    double steps;
    const dvfs_settings *settings; /* for progress, */
    double done_before;            /* which goes from this fraction */
    double done_after;             /* to this one */
} dvfs_search_options;

/* False when out of memory. */
bool dvfs_search(const dvfs_instance *instance, const dvfs_search_options *options,
                 dvfs_effort_meter *meter, dvfs_slot *slots);

/* Retime to `tolerance`, and close the gaps that that leaves. False when out of memory. */
bool dvfs_search_polish(const dvfs_instance *instance, double tolerance, dvfs_effort_meter *meter,
                        dvfs_slot *slots);

#endif
