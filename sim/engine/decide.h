/* The first stage of execution: the library's event loop decides what each processor does. The
 * caller frees the record with dvfs_record_clear(); on failure it is left empty. */
#ifndef DVFSIM_ENGINE_DECIDE_H
#define DVFSIM_ENGINE_DECIDE_H

#include <glib.h>
#include <stdbool.h>

#include "dvfsched/execute.h"
#include "engine/execution.h"

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(dvfs_record, dvfs_record_clear)

/* Every segment of `plan`, which is on the simulated clock, has a positive speed and a set of the
 * machine's processors. Segments of jobs that the workload lacks are passed over. */
bool engine_follow_plan(const Execution *execution, const dvfs_schedule *plan, dvfs_record *record,
                        GError **error);

bool engine_run_policy(const Execution *execution, const dvfs_policy *policy,
                       const dvfs_policy_options *options, dvfs_record *record, GError **error);

/* By arithmetic, so it is no measurement. */
bool engine_record_energy(const Execution *execution, const dvfs_record *record, double *energy,
                          GError **error);

#endif
