/* Retiming: with the order on each processor fixed, the cheapest start and end times. */
#ifndef DVFS_SCHEDULE_RETIME_RETIME_H
#define DVFS_SCHEDULE_RETIME_RETIME_H

#include <stdbool.h>
#include <stddef.h>

#include "schedule/placement/slots.h"
#include "schedule/retime/arcs.h"
#include "schedule/retime/retimer.h"

/* Move the slots, which obey the arcs and their windows, to times that cost no more. A job may have
 * several, and some of those may end up empty. Long schedules are taken in overlapping stretches.
 * False when out of memory. */
bool dvfs_retime(dvfs_retimer *retimer, dvfs_slot *slots, size_t count, const dvfs_arcs *arcs);

#endif
