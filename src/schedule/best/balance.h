#ifndef DVFS_BEST_BALANCE_H
#define DVFS_BEST_BALANCE_H

#include <stdbool.h>
#include <stddef.h>

#include "schedule/best/board.h"

/* Move one end of the job, with every start and end at that moment, to where they cost least. */
void dvfs_balance(dvfs_board *board, size_t job, bool end);

#endif
