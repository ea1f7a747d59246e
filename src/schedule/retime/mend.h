#ifndef DVFS_RETIME_MEND_H
#define DVFS_RETIME_MEND_H

#include <stdbool.h>
#include <stddef.h>

#include "schedule/placement/slots.h"
#include "schedule/retime/retime.h"

/* Make nearly right times exact. Windows and arcs hold to the last bit afterwards, and a job that
 * all but had the time for a P-state or the top speed has it, if others can spare it. `lengths`
 * is each job's total time. False when out of memory. */
bool dvfs_retime_mend(const dvfs_retimer *retimer, dvfs_slot *slots, size_t count,
                      const dvfs_arcs *arcs, const double *lengths);

#endif
