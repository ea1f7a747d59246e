/* Planning and execution count time from the results' origin, so that epoch times lose no digits.
 * Checking and output use the input's own times. */
#ifndef DVFSIM_STUDY_LOCAL_TIME_H
#define DVFSIM_STUDY_LOCAL_TIME_H

#include "model/results.h"

/* Choose the origin, and move the jobs to it. */
void local_time_begin(Results *results);

/* The results have just got their schedule, in local or in the input's times; keep it in both. */
void local_time_adopt_local_schedule(Results *results);
void local_time_adopt_input_schedule(Results *results);

/* Views, which borrow from the results. */
dvfs_problem local_problem(const Results *results);
dvfs_schedule local_schedule(const Results *results);

/* NULL without `deadline: recorded`. The caller frees them. */
double *local_recorded_starts(const Results *results);

#endif
