#ifndef DVFS_SCHEDULE_RETIME_SNAP_H
#define DVFS_SCHEDULE_RETIME_SNAP_H

#include <stdbool.h>
#include <stddef.h>

#include "schedule/placement/slots.h"
#include "schedule/retime/arcs.h"
#include "schedule/retime/retimer.h"

/* The fraction with a small denominator that `speed` all but equals, or else `speed`. Optimal
 * speeds are often such fractions, and a numerical method leaves them a little off. */
double dvfs_simple_speed(double speed);

/* Make nearly right times exact. Windows and arcs hold to the last bit afterwards, and a job that
 * all but had the time for a P-state, the top speed or a simple fraction has it, if others can
 * spare it. `lengths` is each job's total time. False when out of memory. */
bool dvfs_snap_times(const dvfs_retimer *retimer, dvfs_slot *slots, size_t count,
                     const dvfs_arcs *arcs, const double *lengths);

#endif
