/* Undoing the rounding of a schedule that was written with few decimals. */
#ifndef DVFSIM_INPUT_SCHEDULE_ROUNDING_H
#define DVFSIM_INPUT_SCHEDULE_ROUNDING_H

#include <stdbool.h>

#include "dvfsched/schedule.h"
#include "input/schedule/precision.h"

/* Move times and speeds by no more than they may have been rounded, and only where a release, a
 * deadline, a job's work or the machine's speeds call for it. Equal times stay equal, and none
 * passes another. Returns false, having changed nothing, unless that leaves the schedule with fewer
 * faults. */
bool schedule_undo_rounding(const dvfs_problem *problem, const Precision *times,
                            const Precision *speeds, dvfs_schedule *schedule);

#endif
