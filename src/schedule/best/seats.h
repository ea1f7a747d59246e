/* Which processors each job of a preemptive schedule is bound to, and which are taken just now. */
#ifndef DVFS_BEST_SEATS_H
#define DVFS_BEST_SEATS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "dvfsched/schedule.h"
#include "schedule/best/instance.h"
#include "support/arena.h"
#include "support/keyed.h"

typedef struct {
    const dvfs_instance *instance;
    dvfs_schedule *frame; /* holds the ranges */
    dvfs_effort_meter *meter;
    struct dvfs_binding *bindings; /* per job */
    uint64_t *taken;               /* a bit per processor */
    size_t *owners;                /* per processor: the job that last came to want it, from 1 */
    dvfs_keyed *choices;
    size_t free;
    bool failed; /* out of memory */
} dvfs_seats;

/* The jobs in `seating` start bound as they are there. False when out of memory. */
bool dvfs_seats_init(dvfs_seats *seats, const dvfs_instance *instance, const dvfs_schedule *seating,
                     dvfs_schedule *frame, dvfs_effort_meter *meter, dvfs_arena *arena);

bool dvfs_seats_bound(const dvfs_seats *seats, size_t job);

/* Start a new moment, with every processor free. */
void dvfs_seats_vacate(dvfs_seats *seats);

/* Take the job's processors if all are free. One that has none is bound to those free ones whose
 * other jobs lose least by a pause. */
bool dvfs_seats_take(dvfs_seats *seats, size_t job);

/* What a pause would now cost the job, per processor and unit of time. */
void dvfs_seats_set_price(dvfs_seats *seats, size_t job, double price);

/* A segment of the job on its processors, without times. */
dvfs_segment dvfs_seats_of(const dvfs_seats *seats, size_t job);

#endif
