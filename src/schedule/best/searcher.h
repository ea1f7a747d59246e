/* A search in progress: a schedule being worked on, and the best so far. Each call that returns a
 * bool returns false when out of memory. */
#ifndef DVFS_BEST_SEARCHER_H
#define DVFS_BEST_SEARCHER_H

#include <stdbool.h>
#include <stddef.h>

#include "schedule/best/board.h"
#include "schedule/best/instance.h"
#include "schedule/placement/slots.h"
#include "support/arena.h"

typedef struct {
    const dvfs_instance *instance;
    size_t count;
    dvfs_effort_meter *meter;
    dvfs_board board;
    dvfs_slot *current;
    dvfs_slot *best;
    double floor; /* the energy at the ideal lengths */
} dvfs_searcher;

bool dvfs_searcher_init(dvfs_searcher *s, const dvfs_instance *instance, dvfs_effort_meter *meter,
                        dvfs_arena *arena);

/* Make the best of the constructions the best schedule. */
bool dvfs_searcher_construct(dvfs_searcher *s);

/* Take what is better from slots within their windows, which may be empty or not fit together. */
bool dvfs_searcher_offer(dvfs_searcher *s, const dvfs_slot *wishes);

/* Take what is better from the current schedule. */
bool dvfs_searcher_keep(dvfs_searcher *s);

/* Retime the current schedule, and then keep what is better. */
bool dvfs_searcher_polish(dvfs_searcher *s);

/* How far the best schedule is above the floor, relatively. */
double dvfs_searcher_gap(const dvfs_searcher *s);

#endif
