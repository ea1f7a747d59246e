#include "dvfsched/bound.h"
#include "dvfsched/model.h"
#include "dvfsched/settings.h"
#include "dvfsched/status.h"

dvfs_status dvfs_tight_bound_compute(const dvfs_problem *problem, const dvfs_settings *settings,
                                     double *bound, dvfs_error *error)
{
    dvfs_bounds bounds;
    const dvfs_status status = dvfs_bounds_compute(problem, settings, &bounds, error);
    *bound = bounds.lower;
    return status;
}
