/* Making room on a board at other jobs' expense. */
#ifndef DVFS_BEST_FORCE_H
#define DVFS_BEST_FORCE_H

#include <stdbool.h>
#include <stddef.h>

#include "schedule/best/board.h"
#include "schedule/placement/slots.h"

/* A rough guess at what forcing a lifted job into `slot` would cost the others. */
double dvfs_force_damage(const dvfs_board *board, dvfs_slot slot);

/* Put a lifted job in `slot`, and make room by trimming other jobs, or lifting those that would
 * have nothing left. False, half done, when that would bring the changes to over `most_changes`. */
bool dvfs_force(dvfs_board *board, dvfs_slot slot, size_t most_changes);

#endif
