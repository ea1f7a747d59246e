/* The figures by which a planned schedule is judged. */
#ifndef DVFS_SCHEDULE_OUTCOME_H
#define DVFS_SCHEDULE_OUTCOME_H

#include <stdbool.h>
#include <stddef.h>

#include "dvfsched/model.h"
#include "dvfsched/schedule.h"

/* A job's lateness includes its stalls for changes of speed, which a schedule's times leave out. */
typedef struct {
    size_t late_jobs; /* that end later than their tolerance allows */
    double total_lateness;
    double max_lateness;
    double energy;
} dvfs_outcome;

/* The segments are by rising start. False when out of memory. */
bool dvfs_outcome_of(const dvfs_problem *problem, const dvfs_schedule *schedule,
                     dvfs_outcome *outcome);

#endif
