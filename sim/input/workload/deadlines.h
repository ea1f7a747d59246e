/* The last step of reading a workload: the rules for windows that depend on all of its jobs. */
#ifndef DVFSIM_INPUT_WORKLOAD_DEADLINES_H
#define DVFSIM_INPUT_WORKLOAD_DEADLINES_H

#include "model/workload.h"
#include "model/workload_spec.h"

/* Apply `deadline: baseline` and `windows`, and choose the workload's origin. Known starts that the
 * workload has are in the input's own times, and are moved to the origin. */
bool deadlines_settle(Workload *workload, const WorkloadSpec *spec, const dvfs_platform *platform,
                      GError **error);

#endif
