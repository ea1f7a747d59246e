/* Putting a run's schedule through the checker, and pricing it. */
#ifndef DVFSIM_STUDY_CHECKING_H
#define DVFSIM_STUDY_CHECKING_H

#include "model/results.h"

/* Find the violations of the results' schedule, on the machine of their basis. */
bool checking_find_violations(Results *results, GError **error);

/* A schedule of our own making that breaks a rule is an internal error. It may have late jobs, and
 * an online one may have jobs that failures kept from finishing. */
bool checking_confirm_sound(const Results *results, GError **error);

bool checking_has_violation(const Results *results, dvfs_violation_kind kind);
size_t checking_count_late_jobs(const Results *results);

/* What stops the schedule from being executed, or NULL. */
const char *checking_obstacle_to_execution(const Results *results);

/* Work out the planned energy, which stays NAN if the machine cannot run a row as written. */
bool checking_price(Results *results, GError **error);

#endif
