/* Annealing on the order in which jobs start. It suits windows that are long beside the jobs, where
 * the question is which jobs fill the machine together: a change here moves all that follows it. */
#ifndef DVFS_SCHEDULE_BEST_SEARCH_ORDER_MOVES_H
#define DVFS_SCHEDULE_BEST_SEARCH_ORDER_MOVES_H

#include <stdbool.h>

#include "schedule/best/problem/instance.h"
#include "schedule/placement/slots.h"

typedef struct {
    double steps;
    double first_temperature; /* the typical loss accepted, as a part of a mean job's energy */
    double last_temperature;
} dvfs_reorder_options;

/* Replace the slots if it finds cheaper ones. Memory is quadratic, so the instance should be a few
 * hundred jobs at most. False when out of memory. */
bool dvfs_reorder(const dvfs_instance *instance, dvfs_reorder_options options, dvfs_budget *budget,
                  dvfs_slot *slots);

#endif
