/* Facts about a valid job. */
#ifndef DVFS_MODEL_PROBLEM_H
#define DVFS_MODEL_PROBLEM_H

#include <stdbool.h>

#include "dvfsched/model.h"

static inline double dvfs_job_window(const dvfs_job *job)
{
    return job->deadline - job->release;
}

/* Its work summed over its processors. */
static inline double dvfs_job_volume(const dvfs_job *job)
{
    return (double)job->size * job->work;
}

/* dvfs_job_work_tolerance() for a job that runs at `rate`, and whose times have that tolerance. */
static inline double dvfs_work_tolerance(const dvfs_job *job, double rate, double time_tolerance)
{
    return 1e-6 * job->work + rate * time_tolerance;
}

/* Whether any job of the problem is memory-bound. */
bool dvfs_problem_memory_bound(const dvfs_problem *problem);

#endif
