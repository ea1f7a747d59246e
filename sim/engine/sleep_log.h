/* The stretches in which processors are going down, asleep or coming up. */
#ifndef DVFSIM_ENGINE_SLEEP_LOG_H
#define DVFSIM_ENGINE_SLEEP_LOG_H

#include <glib.h>
#include <stddef.h>

#include "dvfsched/execute.h"
#include "model/measurement.h"

typedef struct {
    size_t processors;
    dvfs_power_state *states; /* by processor */
    double *since;
    GArray *stretches;
    size_t wakeups;
} SleepLog;

/* All are awake. */
SleepLog sleep_log_create(size_t processors);

/* The processors enter `state` at `time`. */
void sleep_log_change(SleepLog *log, dvfs_range range, dvfs_power_state state, double time);

/* The horizon ends at `time`. Give `measurement` the stretches, later by `origin`, and the count of
 * wakeups, and free the rest. */
void sleep_log_finish(SleepLog *log, double time, double origin, Measurement *measurement);

#endif
