/* The search on one instance: constructions, then the annealing that suits its jobs. */
#ifndef DVFS_SCHEDULE_BEST_SEARCH_SEARCH_H
#define DVFS_SCHEDULE_BEST_SEARCH_SEARCH_H

#include <stdbool.h>

#include "schedule/best/problem/budget.h"
#include "schedule/best/problem/instance.h"
#include "schedule/placement/slots.h"

typedef struct {
    bool has_initial; /* the slots hold a schedule to start from, which need not be feasible */
    double reheat;    /* 1 for a full search; less only refines the initial slots */
    double steps;     /* 0 to stop after the constructions */
} dvfs_search_options;

/* False when out of memory. */
bool dvfs_search(const dvfs_instance *instance, dvfs_search_options options, dvfs_budget *budget,
                 dvfs_slot *slots);

#endif
