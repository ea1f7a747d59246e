/* Room for the jobs that have not arrived yet. A plan of the known jobs alone would fill the
 * machine with slow ones, and the top speed cannot make up for that when an urgent job comes. So
 * once jobs have begun to be late, busy processors get a price, and a few are kept in reserve. */
#ifndef DVFS_ONLINE_REPLAN_CONGESTION_H
#define DVFS_ONLINE_REPLAN_CONGESTION_H

#include <stdbool.h>
#include <stddef.h>

#include "dvfsched/model.h"
#include "model/curve.h"

/* Set `curve` and `processors`, and leave the rest zero. */
typedef struct {
    const dvfs_curve *curve; /* NULL for no price and no reserve */
    size_t processors;
    size_t instants; /* at which jobs have arrived */
    double latest;   /* of those */
    size_t alert;    /* arrivals until the last late job is forgotten */
    /* Sums over the arrivals, in which older ones count less. */
    double jobs;
    double small_jobs; /* that are urgent, and fit in the reserve */
    double windows;
    double volume;
    double time;
} dvfs_congestion;

void dvfs_congestion_note_arrival(dvfs_congestion *congestion, const dvfs_job *job);

/* A plan has a late job. */
void dvfs_congestion_note_late(dvfs_congestion *congestion);

/* Watts that a busy processor is charged. */
double dvfs_congestion_price(const dvfs_congestion *congestion);

/* How many processors a start of this job should leave free, if it can afford to wait. */
size_t dvfs_congestion_reserve(const dvfs_congestion *congestion, const dvfs_job *job);

#endif
