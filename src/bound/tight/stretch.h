/* The tight bound of one stretch: jobs that compete with no others. */
#ifndef DVFS_BOUND_TIGHT_STRETCH_H
#define DVFS_BOUND_TIGHT_STRETCH_H

#include <stdbool.h>
#include <stddef.h>

#include "dvfsched/model.h"
#include "dvfsched/settings.h"
#include "model/curve.h"

typedef struct {
    dvfs_problem problem; /* with jobs by release */
    const dvfs_curves *curves;
    const dvfs_settings *settings; /* for the rules, the effort and progress */
    size_t threads;
    double job_share;     /* of the whole problem's jobs */
    double volume_share;  /* of the whole problem's work, summed over processors */
    size_t whole_jobs;    /* in the whole problem */
    double progress_from; /* the part of all jobs that come before it; NAN to report none */
} dvfs_stretch;

/* A bound on the energy above the resting power. It is INFINITY if there is no schedule. False when
 * out of memory. */
bool dvfs_stretch_bound(const dvfs_stretch *stretch, double *bound);

#endif
