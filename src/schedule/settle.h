/* The last steps of a plan, which make it exact in floating point. False means out of memory. */
#ifndef DVFS_SCHEDULE_SETTLE_H
#define DVFS_SCHEDULE_SETTLE_H

#include <stdbool.h>

#include "dvfsched/model.h"
#include "dvfsched/schedule.h"

/* Give an ulp to each segment whose times have rounded together, and move the times just after it
 * so that nothing comes to overlap. */
bool dvfs_settle_times(dvfs_schedule *schedule);

/* Far past its deadline, rounding can take more of a short job's work than its tolerance allows.
 * Give that back in the same way. */
bool dvfs_settle_late_work(const dvfs_problem *problem, dvfs_schedule *schedule);

/* Give each job the one speed that does its work in the time that its segments have. */
bool dvfs_settle_speeds(const dvfs_problem *problem, dvfs_schedule *schedule);

#endif
