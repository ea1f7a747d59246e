/* Speeds for a draft. Its tasks keep their order on the processors, and become as slow and as even
 * as their deadlines allow. On one processor the speeds are optimal. */
#ifndef DVFS_ONLINE_REPLAN_STRETCH_H
#define DVFS_ONLINE_REPLAN_STRETCH_H

#include <stddef.h>

#include "online/replan/precedence.h"
#include "online/replan/window.h"
#include "support/arena.h"

/* Scratch memory. */
typedef struct {
    dvfs_precedence graph;
    struct dvfs_timing *timings;
} dvfs_stretcher;

dvfs_stretcher dvfs_stretcher_create(size_t tasks, dvfs_arena *arena);

/* Find which tasks of the placed draft are late at any speed. */
void dvfs_find_late_tasks(dvfs_stretcher *stretcher, const dvfs_window *window, dvfs_draft *draft);

/* After that, give the draft its final slots and its cost. The lengths with which it was placed
 * stay if they meet the deadlines, and even speeds save no more than the share `least_gain`. */
void dvfs_stretch_tasks(dvfs_stretcher *stretcher, const dvfs_window *window, double least_gain,
                        dvfs_draft *draft);

#endif
