/* A run whose scheduler decides while the jobs run. */
#ifndef DVFSIM_STUDY_ONLINE_H
#define DVFSIM_STUDY_ONLINE_H

#include "common/progress.h"
#include "dvfsched/execute.h"
#include "engine/execution.h"
#include "model/results.h"

/* Let the scenario's scheduler decide, and fill `record`, which the caller clears. What it did
 * becomes the results' schedule, checked against the work really done. `execution` must have the
 * estimates, and must not borrow its jobs from the results. `progress` may be NULL. */
bool online_run(Results *results, const Execution *execution, Progress *progress,
                dvfs_record *record, GError **error);

#endif
