/* The work that a job turns out to have. */
#ifndef DVFSIM_MODEL_ACTUAL_WORK_H
#define DVFSIM_MODEL_ACTUAL_WORK_H

#include "model/execution_spec.h"
#include "model/workload.h"

/* The job's own `actual_work`, or else its estimate times the factor and the noise. */
double actual_work_of(const Workload *workload, const ExecutionSpec *spec, size_t job);

/* By job, the work that it does before it ends: its actual work, or under `on_overrun: kill` at
 * most its estimate. The caller frees the array. */
double *actual_works_until_end(const Workload *workload, const ExecutionSpec *spec);

#endif
