/* Reading a schedule.csv from any source. Judging it is the checker's business. */
#ifndef DVFSIM_INPUT_SCHEDULE_SCHEDULE_FILE_H
#define DVFSIM_INPUT_SCHEDULE_SCHEDULE_FILE_H

#include "common/error.h"
#include "dvfsched/schedule.h"
#include "model/workload.h"

/* Append the rows to `schedule`. Ids that the workload lacks go to `unknown_ids`, which owns its
 * strings, and are numbered from workload->count on. */
bool schedule_file_read(const char *path, const Workload *workload, dvfs_schedule *schedule,
                        GPtrArray *unknown_ids, GPtrArray *warnings, GError **error);

#endif
