/* A planned speed is a quotient of rounded numbers. Left as it is, 0.5000000000024 would be rounded
 * up to the P-state above 0.5, or split over the two, or cost a switch after a job at 0.5. */
#ifndef DVFS_EXECUTE_PLAN_EXACT_SPEEDS_H
#define DVFS_EXECUTE_PLAN_EXACT_SPEEDS_H

#include <stdbool.h>

#include "execute/state.h"

/* Point `plan` at a copy of its segments, in the run's arena, whose speeds have no such noise, if
 * the real machine could tell the difference. The times stay, and the work changes by less than its
 * tolerance. False when out of memory. */
bool dvfs_remove_speed_noise(dvfs_execution *run, dvfs_schedule *plan);

#endif
