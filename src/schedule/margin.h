/* From jobs to enlarged ones, and from a schedule for those to the part that the jobs use. */
#ifndef DVFS_SCHEDULE_MARGIN_H
#define DVFS_SCHEDULE_MARGIN_H

#include <stdbool.h>

#include "dvfsched/model.h"
#include "dvfsched/schedule.h"

/* The deadline of a job that a margin has enlarged. Where even the top speed cannot fit the margin
 * in the window, it is the earliest possible end, so that the job is not given up as late. */
double dvfs_margin_deadline(const dvfs_platform *platform, const dvfs_job *job,
                            const dvfs_job *enlarged);

/* Fill the empty `schedule` with the segments of `reserved`, which are by rising start, ending each
 * job once it has done its work in `problem`. False when out of memory. */
bool dvfs_margin_trim(const dvfs_problem *problem, const dvfs_schedule *reserved,
                      dvfs_schedule *schedule);

#endif
