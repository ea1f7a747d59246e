/* The precedences that keep a schedule feasible while it is retimed. False means out of memory. */
#ifndef DVFS_SCHEDULE_RETIME_ARCS_H
#define DVFS_SCHEDULE_RETIME_ARCS_H

#include <stdbool.h>
#include <stddef.h>

#include "dvfsched/model.h"
#include "dvfsched/schedule.h"
#include "schedule/placement/slots.h"

/* Slot `from` ends at least `lag` before slot `to` starts. */
typedef struct {
    size_t from;
    size_t to;
    double lag;
} dvfs_arc;

/* All zeros is an empty list; the caller frees `items`. */
typedef struct {
    dvfs_arc *items; /* by rising start of `to` */
    size_t count;
    size_t capacity;
} dvfs_arcs;

bool dvfs_arcs_add(dvfs_arcs *arcs, dvfs_arc arc);

/* For a slot per job, within capacity: processors are handed on so as to bind as little as may be,
 * each job taking those that have been free longest. */
bool dvfs_arcs_of_slots(const dvfs_problem *problem, const dvfs_slot *slots, dvfs_arcs *arcs);

/* For segments by rising start: the order on each of their processors. */
bool dvfs_arcs_of_schedule(const dvfs_problem *problem, const dvfs_schedule *schedule,
                           dvfs_arcs *arcs);

#endif
