/* Serial schedule generation: each task in turn takes the earliest slot that is free for it. */
#ifndef DVFS_ONLINE_REPLAN_PLACE_H
#define DVFS_ONLINE_REPLAN_PLACE_H

#include <stdbool.h>
#include <stddef.h>

#include "online/replan/window.h"
#include "support/arena.h"
#include "support/keyed.h"

/* How long the slots are. A task takes a shorter one where its deadline calls for that. */
typedef struct {
    double pace;         /* of every task, as far as its own limits allow */
    bool keeps_planned;  /* but a task of the previous plan keeps its length */
    bool postpones_late; /* a task that would miss goes after all that need not */
} dvfs_slot_rule;

/* Scratch memory. */
typedef struct {
    double *times; /* rising; from times[i] on, free[i] processors are free */
    size_t *free;
    size_t step_count;
    dvfs_keyed *postponed;
} dvfs_task_placer;

dvfs_task_placer dvfs_task_placer_create(size_t tasks, dvfs_arena *arena);

/* Give each task a slot, in the draft's order. Pinned tasks and an overdue one go first, and the
 * order is rewritten to be the one that was followed. */
void dvfs_place_tasks(dvfs_task_placer *placer, const dvfs_window *window, dvfs_slot_rule rule,
                      dvfs_draft *draft);

#endif
