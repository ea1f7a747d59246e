/* Improving a plan in which jobs may pause and migrate. */
#ifndef DVFS_SCHEDULE_BEST_MIGRATION_SWEEP_H
#define DVFS_SCHEDULE_BEST_MIGRATION_SWEEP_H

#include <stdbool.h>
#include <stddef.h>

#include "dvfsched/settings.h"
#include "schedule/best/migration/section.h"
#include "schedule/best/problem/instance.h"

/* Whether the job can finish in `time` at the top speed, but for rounding. */
bool dvfs_time_suffices(const dvfs_instance *instance, size_t job, double time);

/* The pieces lie within their windows, and none is empty. A job whose time suffices keeps enough.
 * The instance's cost tables are not used. False when out of memory. */
bool dvfs_sweep_pieces(const dvfs_instance *instance, const dvfs_settings *settings, size_t sweeps,
                       dvfs_pieces *pieces);

#endif
