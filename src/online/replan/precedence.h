/* Which tasks of a draft hand their processors on to which. Any lengths that respect these arcs
 * need no more processors than there are. */
#ifndef DVFS_ONLINE_REPLAN_PRECEDENCE_H
#define DVFS_ONLINE_REPLAN_PRECEDENCE_H

#include <stddef.h>

#include "online/replan/window.h"
#include "support/arena.h"
#include "support/keyed.h"

/* Tasks are known by their positions in `by_start`, and every arc leads to a later one. */
typedef struct {
    dvfs_keyed *by_start; /* each task's start and index */
    size_t *first_arc;    /* by position, and one more */
    size_t *arcs;         /* the positions of each task's predecessors */
                          /* Scratch memory. */
    size_t *positions;    /* by task */
    size_t *unclaimed;    /* by position: its processors that no successor has taken yet */
    dvfs_heap ending;
    dvfs_heap ended;
} dvfs_precedence;

/* For windows of up to that many tasks, and as many loans. */
dvfs_precedence dvfs_precedence_create(size_t tasks, dvfs_arena *arena);

void dvfs_precedence_derive(dvfs_precedence *graph, const dvfs_window *window,
                            const dvfs_draft *draft);

#endif
