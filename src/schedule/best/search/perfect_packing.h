/* A search for a schedule with no idle time at the ideal lengths, which is then optimal. It needs a
 * common window and lengths that are whole multiples of one tick, as hand-made workloads and
 * packing puzzles have. */
#ifndef DVFS_SCHEDULE_BEST_SEARCH_PERFECT_PACKING_H
#define DVFS_SCHEDULE_BEST_SEARCH_PERFECT_PACKING_H

#include <stdbool.h>

#include "schedule/best/problem/instance.h"
#include "schedule/placement/slots.h"

/* Sets `found`, and the slots if so. Costs next to nothing where it does not apply. False when out
 * of memory. */
bool dvfs_find_perfect_packing(const dvfs_instance *instance, double steps, dvfs_budget *budget,
                               dvfs_slot *slots, bool *found);

#endif
