/* Placing lifted jobs on a board, in slots that are just long enough for the top speed. */
#ifndef DVFS_BEST_ADMIT_H
#define DVFS_BEST_ADMIT_H

#include <stdbool.h>
#include <stddef.h>

#include "schedule/best/board.h"
#include "schedule/placement/slots.h"

/* Put the job in the first or last place within `range` that has room, if any. */
bool dvfs_admit(dvfs_board *board, dvfs_slot range, bool backward);

/* Force the job in at a random place in its window, and admit elsewhere those in its way. Returns
 * how many of them found no place, counting up to 2, and names one in `ejected`; SIZE_MAX if the
 * job did not get in. The caller commits or undoes. */
size_t dvfs_admit_by_force(dvfs_board *board, size_t job, size_t *ejected);

#endif
