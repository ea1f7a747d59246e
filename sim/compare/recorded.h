/* Whether the schedule that a log records could have run on the machine that is simulated. */
#ifndef DVFSIM_COMPARE_RECORDED_H
#define DVFSIM_COMPARE_RECORDED_H

#include "model/workload.h"

/* `workload` was read with `deadline: recorded`. */
bool recorded_starts_fit(const Workload *workload, const dvfs_platform *platform);

#endif
