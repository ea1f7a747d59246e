/* Which processors each job of a preemptive schedule is bound to, and which are taken just now. */
#ifndef DVFS_SCHEDULE_BEST_PREEMPTIVE_BINDING_H
#define DVFS_SCHEDULE_BEST_PREEMPTIVE_BINDING_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "dvfsched/schedule.h"
#include "schedule/best/problem/instance.h"
#include "support/arena.h"
#include "support/keyed.h"

typedef struct {
    const dvfs_instance *instance;
    dvfs_schedule *allocation; /* holds the ranges */
    dvfs_budget *budget;
    struct dvfs_binding *per_job; /* per job */
    uint64_t *taken;              /* a bit per processor */
    size_t *owners;               /* per processor: the job that last came to want it, from 1 */
    dvfs_keyed *choices;
    size_t free;
    bool failed; /* out of memory */
} dvfs_bindings;

/* The jobs in `placed` start bound as they are there. False when out of memory. */
bool dvfs_bindings_init(dvfs_bindings *bindings, const dvfs_instance *instance,
                        const dvfs_schedule *placed, dvfs_schedule *allocation, dvfs_budget *budget,
                        dvfs_arena *arena);

bool dvfs_bindings_bound(const dvfs_bindings *bindings, size_t job);

/* Start a new moment, with every processor free. */
void dvfs_bindings_free_all(dvfs_bindings *bindings);

/* Take the job's processors if all are free. One that has none is bound to those free ones whose
 * other jobs lose least by a pause. */
bool dvfs_bindings_take(dvfs_bindings *bindings, size_t job);

/* What a pause would now cost the job, per processor and unit of time. */
void dvfs_bindings_set_price(dvfs_bindings *bindings, size_t job, double price);

/* A segment of the job on its processors, without times. */
dvfs_segment dvfs_bindings_segment(const dvfs_bindings *bindings, size_t job);

#endif
