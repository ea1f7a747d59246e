/* A job's cheapest unbroken slot at its prices. */
#ifndef DVFS_BOUND_TIGHT_SLOT_CHOICE_H
#define DVFS_BOUND_TIGHT_SLOT_CHOICE_H

#include <stdbool.h>

#include "bound/tight/relaxation.h"
#include "support/arena.h"

/* Room to choose for any job of a relaxation. */
typedef struct {
    struct dvfs_slot_interval *intervals;
    struct dvfs_slot_span *spans;
} dvfs_slot_choice;

/* False when out of memory. */
bool dvfs_slot_choice_init(dvfs_slot_choice *choice, const dvfs_relaxation *relaxation,
                           dvfs_arena *arena);

/* Whether the job's allowed starts and ends leave it a slot. `times` are the relaxation's. */
bool dvfs_slot_exists(const double *times, const dvfs_priced_job *job);

/* Set the value, magnitude, duration, demands and chosen intervals of a job that has a slot. */
void dvfs_slot_choose(const dvfs_slot_choice *choice, const double *times, dvfs_priced_job *job);

#endif
