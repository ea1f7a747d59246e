/* Choosing the jobs that one decision plans. */
#ifndef DVFS_ONLINE_REPLAN_GATHER_H
#define DVFS_ONLINE_REPLAN_GATHER_H

#include "online/replan/state.h"

/* Fill `r->window`, `r->left_out` and `r->least_speed`. Jobs that are wider than the processors
 * that are up are left out. */
void dvfs_gather_window(dvfs_replan *r);

#endif
