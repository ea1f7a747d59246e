#ifndef DVFS_SCHEDULE_RETIME_SNAP_H
#define DVFS_SCHEDULE_RETIME_SNAP_H

#include <stdbool.h>
#include <stddef.h>

#include "schedule/placement/slots.h"
#include "schedule/retime/arcs.h"
#include "schedule/retime/retimer.h"

/* Make nearly right times exact. Windows and arcs hold to the last bit afterwards, and a job that
 * all but had the time for a P-state or the top speed has it, if others can spare it. `lengths`
 * is each job's total time. False when out of memory. */
bool dvfs_snap_times(const dvfs_retimer *retimer, dvfs_slot *slots, size_t count,
                     const dvfs_arcs *arcs, const double *lengths);

#endif
