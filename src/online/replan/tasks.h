/* A job as a task of a window: what is left of it, and the speeds that it can have. */
#ifndef DVFS_ONLINE_REPLAN_TASKS_H
#define DVFS_ONLINE_REPLAN_TASKS_H

#include <stddef.h>

#include "dvfsched/online.h"
#include "online/replan/state.h"
#include "online/replan/window.h"

/* What is left of the estimate, with the margin. It is 0 once the job has outlived both. */
double dvfs_work_left(const dvfs_replan *r, const dvfs_job_state *state);

/* When a running job has done that at its present speed. */
double dvfs_present_end(const dvfs_replan *r, const dvfs_job_state *state);

/* The deadline for a late job on a machine with no top speed: a window's length from now. */
double dvfs_new_deadline(const dvfs_replan *r, const dvfs_job *job);

dvfs_task dvfs_waiting_task(const dvfs_replan *r, size_t job);
dvfs_task dvfs_running_task(const dvfs_replan *r, size_t job);
dvfs_task dvfs_lender_task(const dvfs_replan *r, size_t job);

/* Let the task be no slower than `speed`, as far as it can go that fast. */
void dvfs_task_keep_up(dvfs_task *task, double speed);

#endif
