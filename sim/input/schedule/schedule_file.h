/* Reading a schedule.csv from any source, or Batsim's jobs.csv. Judging it is the checker's
 * business. */
#ifndef DVFSIM_INPUT_SCHEDULE_SCHEDULE_FILE_H
#define DVFSIM_INPUT_SCHEDULE_SCHEDULE_FILE_H

#include "common/error.h"
#include "dvfsched/schedule.h"
#include "model/workload.h"

/* Fill `schedule`, which is empty, with the rows, allowing for the decimals that they have. Ids
 * that the workload lacks go to `unknown_ids`, which owns its strings, and are numbered from
 * workload->count on. */
bool schedule_file_load(const char *path, const Workload *workload, const dvfs_platform *platform,
                        dvfs_schedule *schedule, GPtrArray *unknown_ids, GPtrArray *warnings,
                        GError **error);

#endif
