/* Planning and execution count time from the results' origin, so that epoch times lose no digits.
 * Checking and output use the input's own times. */
#ifndef DVFSIM_STUDY_LOCAL_TIME_H
#define DVFSIM_STUDY_LOCAL_TIME_H

#include "model/results.h"

/* Take the workload's origin, and move the jobs to it. `real_works` is NULL, or by job the work to
 * use in place of its estimate. */
void local_time_adopt_jobs(Results *results, const double *real_works);

/* The results have just got their schedule, in local or in the input's times; keep it in both. */
void local_time_adopt_local_schedule(Results *results);
void local_time_adopt_input_schedule(Results *results);

/* Views, which borrow from the results. */
dvfs_problem local_problem(const Results *results);
dvfs_schedule local_schedule(const Results *results);

/* Local deadlines may have an allowance for rounding. Take it out of `jobs`, a copy of the local
 * ones, wherever a job's own times were not rounded: an online policy would slow down to use it. */
void local_time_restore_exact_deadlines(const Results *results, dvfs_job *jobs);

/* The schedule without the room that a margin leaves in it. */
dvfs_schedule local_used_schedule(const Results *results);

/* `execution.bill_until`, or NAN. */
double local_bill_until(const Results *results);

#endif
