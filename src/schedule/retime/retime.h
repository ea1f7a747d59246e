/* Retiming: with the order on each processor fixed, the cheapest start and end times. */
#ifndef DVFS_RETIME_RETIME_H
#define DVFS_RETIME_RETIME_H

#include <stdbool.h>
#include <stddef.h>

#include "dvfsched/model.h"
#include "model/curve.h"
#include "schedule/placement/slots.h"

/* Slot `from` ends before slot `to` starts. */
typedef struct {
    size_t from;
    size_t to;
} dvfs_arc;

/* All zeros is an empty list; the caller frees `items`. */
typedef struct {
    dvfs_arc *items; /* by rising start of `to` */
    size_t count;
    size_t capacity;
} dvfs_arcs;

typedef struct {
    const dvfs_problem *problem;
    const dvfs_curve *curve;
    double stall;     /* time in each job's slots that does no work */
    double tolerance; /* relative, of energy */
    double steps;     /* grows by what each call costs */
} dvfs_retimer;

/* The time that a job works in slots of total `length`. A stall that does not fit leaves a little,
 * so that the cost is steep but finite. */
static inline double dvfs_working_time(double length, double stall)
{
    return length - stall > length / 16 ? length - stall : length / 16;
}

/* Move the slots, which obey the arcs and their windows, to times that cost no more. A job may have
 * several, and some of those may end up empty. Long schedules are taken in overlapping stretches.
 * False when out of memory. */
bool dvfs_retime(dvfs_retimer *retimer, dvfs_slot *slots, size_t count, const dvfs_arcs *arcs);

#endif
