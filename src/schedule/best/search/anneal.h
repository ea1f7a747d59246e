/* One run of each kind of annealing, from the best schedule, cooling over about `steps`. A `reheat`
 * of 1 is enough to forget that schedule. False means out of memory. */
#ifndef DVFS_SCHEDULE_BEST_SEARCH_ANNEAL_H
#define DVFS_SCHEDULE_BEST_SEARCH_ANNEAL_H

#include <stdbool.h>

#include "schedule/best/search/incumbent.h"

bool dvfs_anneal_slots(dvfs_incumbent *s, double steps, double reheat);
bool dvfs_anneal_order(dvfs_incumbent *s, double steps, double reheat);

#endif
