/* What the scenario's processor failures mean for checking and for the bounds. */
#ifndef DVFSIM_STUDY_FAILURES_H
#define DVFSIM_STUDY_FAILURES_H

#include "model/results.h"

/* Drop the violations of preemption and migration of each job whose row is cut off by a failure of
 * one of its processors: the scheduler had no choice. */
void failures_excuse_interruptions(Results *results);

/* At most how much less the machine draws over [start, end], in local time, for having failed
 * processors in place of resting ones. */
double failures_energy_saved(const Results *results, double start, double end);

#endif
