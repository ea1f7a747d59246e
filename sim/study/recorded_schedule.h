/* What an online scheduler did, as a schedule that executes to the same times. */
#ifndef DVFSIM_STUDY_RECORDED_SCHEDULE_H
#define DVFSIM_STUDY_RECORDED_SCHEDULE_H

#include "dvfsched/execute.h"

/* A copy of the record's segments, which the caller frees with dvfs_schedule_clear(). A schedule
 * leaves out the stalls for changes of speed, since execution adds them, so each row is moved
 * ahead by the stalls that came before it. `problem` has the machine that made the record. */
dvfs_schedule recorded_schedule(const dvfs_problem *problem, const dvfs_record *record,
                                dvfs_rules rules);

#endif
