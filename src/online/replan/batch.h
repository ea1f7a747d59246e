/* With nothing running, what is known is an ordinary problem, and `best` itself can plan it. */
#ifndef DVFS_ONLINE_REPLAN_BATCH_H
#define DVFS_ONLINE_REPLAN_BATCH_H

#include <stdbool.h>

#include "online/replan/state.h"

/* Whether that is so now, and enough jobs have arrived since the last time to pay for the call. */
bool dvfs_batch_is_due(const dvfs_replan *r);

/* Make the plan of `best` the previous plan of the window's tasks, which must all wait. */
void dvfs_batch_plan(dvfs_replan *r);

#endif
