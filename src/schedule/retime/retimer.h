/* What the stages of retiming are given. */
#ifndef DVFS_SCHEDULE_RETIME_RETIMER_H
#define DVFS_SCHEDULE_RETIME_RETIMER_H

#include <stdbool.h>

#include "dvfsched/model.h"
#include "model/curve.h"
#include "support/numeric.h"

typedef struct {
    const dvfs_problem *problem;
    const dvfs_curve *const *curves; /* per job */
    double stall;                    /* time in each job's slots that does no work */
    double tolerance;                /* relative, of energy */
    double steps;                    /* grows by what each call costs */
    /* NULL, or for the start and then the end of each slot, the energy that a second's delay adds.
     */
    const double *delay_prices;
    bool
        strict; /* each job has one slot, which is long enough for the top speed and must stay so */
} dvfs_retimer;

/* The time that a job works in slots of total `length`. A stall that does not fit leaves a little,
 * so that the cost is steep but finite. */
static inline double dvfs_working_time(double length, double stall)
{
    return dvfs_max(length - stall, length / 16384);
}

#endif
