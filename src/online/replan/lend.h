/* Preemption without migration: running jobs with slack lend their processors to an urgent one. */
#ifndef DVFS_ONLINE_REPLAN_LEND_H
#define DVFS_ONLINE_REPLAN_LEND_H

#include <stdbool.h>

#include "online/replan/state.h"

/* Start one waiting job as a borrower, if that gives a better plan than the search's best. Returns
 * whether it did; the window is then out of date. */
bool dvfs_try_lending(dvfs_replan *r);

#endif
