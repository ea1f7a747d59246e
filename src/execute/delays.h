/* The delays that a job suffers, and which of them is to blame when it misses its deadline. */
#ifndef DVFS_EXECUTE_DELAYS_H
#define DVFS_EXECUTE_DELAYS_H

#include <stddef.h>

#include "execute/state.h"

void dvfs_delays_add(dvfs_job_progress *job, dvfs_miss_cause cause, double time);

/* `job` has waited for `other_job` to free its processors. */
void dvfs_delays_add_wait(dvfs_execution *run, size_t job, size_t other_job, double time);

/* The gang's job has finished now: add the time that its overrun and its restarts took. */
void dvfs_delays_add_extra_work(dvfs_execution *run, const dvfs_gang *gang);

/* The job is on time again, so no earlier delay is to blame for a miss. */
void dvfs_delays_forget(dvfs_job_progress *job);

/* The gang's job has finished now. Note that, with the largest of its delays if it is late. */
dvfs_job_outcome *dvfs_delays_judge(dvfs_execution *run, const dvfs_gang *gang);

/* The time after which the job is late. */
double dvfs_due_time(const dvfs_execution *run, size_t job);

#endif
