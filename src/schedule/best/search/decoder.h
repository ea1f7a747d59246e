/* A list of jobs read as a schedule. Jobs start in list order, each as soon as there is room. A
 * running job ends only when its processors are needed, and jobs that end together common_end
 * halfway, so a list is judged much as if it had been retimed.
 *
 * Lengths follow a pace taken from an earlier schedule, and stretch or shrink with how far ahead of
 * it the list is. That spends the time that a better packing saves near where it was saved. */
#ifndef DVFS_SCHEDULE_BEST_SEARCH_DECODER_H
#define DVFS_SCHEDULE_BEST_SEARCH_DECODER_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "dvfsched/model.h"
#include "schedule/best/problem/instance.h"
#include "schedule/placement/slots.h"
#include "support/arena.h"
#include "support/keyed.h"

enum {
    DVFS_PACE_POINTS = 64
};

/* By the ideal processor-time of the jobs started so far, in equal steps. */
typedef struct {
    double frontiers[DVFS_PACE_POINTS + 2]; /* mean time until which processors are taken */
    double scales[DVFS_PACE_POINTS + 2];    /* a slot's length over the ideal one */
    double points_per_area;
    double gain; /* relative change of lengths per unit of time ahead */
} dvfs_pace;

typedef struct {
    double target; /* when it would like to end */
    double start;
    double price; /* of its time at the target length, for all its processors */
    double base;  /* its cost at that length, plus that price times the length */
    uint32_t job;
    uint32_t size;
} dvfs_running_job;

/* The state after some jobs of a list have started. */
typedef struct {
    double now;
    double energy; /* of the jobs that have ended */
    double waste;  /* what idling and off-target lengths have cost: a guide to a list's promise */
    double area;   /* ideal processor-time of the jobs started */
    uint32_t free;
    uint32_t count;
    dvfs_running_job *running; /* by rising target */
} dvfs_decoder_state;

typedef struct {
    const dvfs_instance *instance;
    dvfs_pace pace;
    double penalty;   /* the least, for a job that is left out */
    dvfs_slot *slots; /* unless NULL, gets each job's slot as it ends */
} dvfs_decoder;

/* Take the pace from `slots`; `order` is by their starts. `heap` has room for every job. */
void dvfs_decoder_set_pace(dvfs_decoder *decoder, const dvfs_slot *slots, const dvfs_keyed *order,
                           dvfs_heap *heap);

/* Start `job` after `before`. One that cannot start within its window is penalised, and its
 * slot is empty. */
void dvfs_decoder_step(const dvfs_decoder *decoder, const dvfs_decoder_state *before, size_t job,
                       dvfs_decoder_state *after);

/* The energy of the whole list, after its last state. */
double dvfs_decoder_finish(const dvfs_decoder *decoder, const dvfs_decoder_state *last);

#endif
