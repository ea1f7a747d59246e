/* A search in progress: a schedule being worked on, and the best so far. Each call that returns a
 * bool returns false when out of memory. */
#ifndef DVFS_SCHEDULE_BEST_SEARCH_INCUMBENT_H
#define DVFS_SCHEDULE_BEST_SEARCH_INCUMBENT_H

#include <stdbool.h>
#include <stddef.h>

#include "schedule/best/problem/instance.h"
#include "schedule/best/profile/usage_profile.h"
#include "schedule/placement/slots.h"
#include "support/arena.h"

typedef struct {
    const dvfs_instance *instance;
    size_t count;
    dvfs_budget *budget;
    dvfs_profile profile;
    dvfs_slot *current;
    dvfs_slot *best;
    double floor; /* the energy at the ideal lengths */
} dvfs_incumbent;

bool dvfs_incumbent_init(dvfs_incumbent *s, const dvfs_instance *instance, dvfs_budget *budget,
                         dvfs_arena *arena);

/* Make the best of the constructions the best schedule. */
bool dvfs_incumbent_construct(dvfs_incumbent *s);

/* Take what is better from slots within their windows, which may be empty or not fit together. */
bool dvfs_incumbent_offer(dvfs_incumbent *s, const dvfs_slot *initial);

/* Take what is better from the current schedule. */
bool dvfs_incumbent_keep(dvfs_incumbent *s);

/* Retime the current schedule, and then keep what is better. */
bool dvfs_incumbent_keep_retimed(dvfs_incumbent *s);

/* How far the best schedule is above the floor, relatively. */
double dvfs_incumbent_gap(const dvfs_incumbent *s);

#endif
