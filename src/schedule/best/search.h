/* The search on one instance: constructions, then annealing and retiming. Each call returns false
 * when out of memory. */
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

bool dvfs_search(const dvfs_instance *instance, const dvfs_search_options *options,
                 dvfs_effort_meter *meter, dvfs_slot *slots);

/* Find room for the slots that are empty, and grow the others into what room there is. */
bool dvfs_search_mend(const dvfs_instance *instance, dvfs_effort_meter *meter, dvfs_slot *slots);

#endif
