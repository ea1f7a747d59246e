/* How a job fares against its plan: the work that it is given, and whom it waits for. */
#ifndef DVFS_EXECUTE_PLAN_JOB_LOG_H
#define DVFS_EXECUTE_PLAN_JOB_LOG_H

#include <stddef.h>

#include "execute/state.h"

typedef struct {
    double planned_work; /* of all its segments */
    double free_since;   /* when its previous segment ended */
    double last_turn;    /* when another job last let it through */
    size_t last_ahead;   /* that job */
} dvfs_job_log;

/* The work that a segment of a known job plans for. */
double dvfs_planned_work(const dvfs_problem *problem, const dvfs_segment *segment);

/* One for each job, whose work it settles. NULL when out of memory. */
dvfs_job_log *dvfs_job_logs_create(dvfs_execution *run, const dvfs_schedule *plan);

/* The gang has just formed, after `other_job` let it through. */
void dvfs_job_log_turn(dvfs_job_log *log, dvfs_execution *run, const dvfs_gang *gang,
                       size_t other_job);

/* The gang has just finished its job. */
void dvfs_job_log_finish(const dvfs_job_log *log, dvfs_execution *run, const dvfs_gang *gang);

#endif
