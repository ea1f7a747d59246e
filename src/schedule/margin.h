/* From a schedule for enlarged works to the part of it that the jobs use. */
#ifndef DVFS_SCHEDULE_MARGIN_H
#define DVFS_SCHEDULE_MARGIN_H

#include <stdbool.h>

#include "dvfsched/model.h"
#include "dvfsched/schedule.h"

/* Fill the empty `schedule` with the segments of `reserved`, which are by rising start, ending each
 * job once it has done its work in `problem`. False when out of memory. */
bool dvfs_margin_trim(const dvfs_problem *problem, const dvfs_schedule *reserved,
                      dvfs_schedule *schedule);

#endif
