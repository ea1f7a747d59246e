/* One run of each kind of annealing, from the best schedule, cooling over about `steps`. A `warmth`
 * of 1 is enough to forget that schedule. False means out of memory. */
#ifndef DVFS_BEST_ANNEAL_H
#define DVFS_BEST_ANNEAL_H

#include <stdbool.h>

#include "schedule/best/searcher.h"

bool dvfs_anneal_slots(dvfs_searcher *s, double steps, double warmth);
bool dvfs_anneal_order(dvfs_searcher *s, double steps, double warmth);

#endif
