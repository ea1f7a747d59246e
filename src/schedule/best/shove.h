/* Annealing on the board: a job takes a new slot by force, those in its way find the best gaps
 * left, and the neighbours grow into what was vacated. It suits tight windows and jobs of very
 * different lengths, where the question is which gap a job gets. */
#ifndef DVFS_BEST_SHOVE_H
#define DVFS_BEST_SHOVE_H

#include <stdbool.h>

#include "schedule/best/board.h"

/* Spend about `steps`. `heat` is the typical loss accepted, as a part of the moved job's energy.
 * False when out of memory. */
bool dvfs_shove(dvfs_board *board, double steps, double heat);

#endif
