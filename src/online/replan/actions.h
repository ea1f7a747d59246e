/* Doing what a plan says should happen now. */
#ifndef DVFS_ONLINE_REPLAN_ACTIONS_H
#define DVFS_ONLINE_REPLAN_ACTIONS_H

#include <stddef.h>

#include "online/replan/state.h"
#include "online/replan/window.h"

/* Pause, start and change speeds as the search's best draft has it, and remember the rest of it.
 * Returns how many jobs were started. */
size_t dvfs_carry_out_plan(dvfs_replan *r);

/* Move the running jobs whose reviews are due on to their slower P-states, as was planned. It stops
 * at a job that has outlived its estimate, and returns false then. */
bool dvfs_continue_plan(dvfs_replan *r);

/* Pause those of the `lenders` that run, and start the waiting task on their processors. */
void dvfs_start_borrower(dvfs_replan *r, const dvfs_task *task, double length,
                         const size_t *lenders, size_t lender_count);

/* After carrying out a plan, start jobs that the window left out, shortest first, where they delay
 * none of its own. */
void dvfs_backfill_left_out(dvfs_replan *r);

#endif
