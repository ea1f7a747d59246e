/* Facts about a valid problem's windows. */
#ifndef DVFS_MODEL_PROBLEM_H
#define DVFS_MODEL_PROBLEM_H

#include <stdbool.h>

#include "dvfsched/model.h"

typedef struct {
    double release;  /* the earliest; 0 when there is no job */
    double deadline; /* the latest; 0 when there is no job */
    bool common_release;
    bool common_deadline;
} dvfs_span;

dvfs_span dvfs_problem_span(const dvfs_problem *problem);

static inline double dvfs_job_window(const dvfs_job *job)
{
    return job->deadline - job->release;
}

/* Its work summed over its processors. */
static inline double dvfs_job_volume(const dvfs_job *job)
{
    return (double)job->size * job->work;
}

/* That of a job of the problem, at the times from before the origin was subtracted. */
double dvfs_problem_time_tolerance(const dvfs_problem *problem, const dvfs_job *job);

#endif
