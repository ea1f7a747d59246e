/* The bound for deadlines that a given schedule meets. */
#include <math.h>
#include <stdbool.h>
#include <stddef.h>

#include "bound/bounds.h"
#include "bound/fluid_bound.h"
#include "dvfsched/bound.h"
#include "dvfsched/model.h"
#include "dvfsched/settings.h"
#include "dvfsched/status.h"
#include "support/arena.h"
#include "support/fail.h"

static dvfs_status bound_with(const dvfs_problem *problem, const dvfs_settings *settings,
                              const double *finishes, dvfs_job *jobs, double *bound,
                              dvfs_error *error)
{
    dvfs_problem relaxed = *problem;
    relaxed.jobs = jobs;
    for (size_t j = 0; j < problem->job_count; j++) {
        jobs[j] = problem->jobs[j];
        if (finishes[j] > jobs[j].deadline + dvfs_problem_time_tolerance(problem, &jobs[j]))
            jobs[j].deadline = finishes[j];
    }
    const dvfs_status status = dvfs_problem_validate(&relaxed, error);
    if (status != DVFS_OK)
        return status;
    /* The dual value is a bound at any prices, so a proof of infeasibility is passed over. For a
     * schedule within the speed limits, it could come only from the checker's tolerance. */
    dvfs_bound_parts parts;
    if (!dvfs_bound_parts_compute(&relaxed, settings, DVFS_FLUID_PRICES, &parts, NULL))
        return dvfs_fail_memory(error);
    /* Only jobs that need less time than they wait for memory make an infeasible bound infinite. */
    if (!isfinite(parts.bounds.lower) && !parts.bounds.infeasible)
        return dvfs_fail_overflow(error);
    *bound = isfinite(parts.bounds.lower) ? parts.bounds.lower : NAN;
    return DVFS_OK;
}

dvfs_status dvfs_relaxed_bound_compute(const dvfs_problem *problem, const dvfs_settings *settings,
                                       const double *finishes, double *bound, dvfs_error *error)
{
    *bound = NAN;
    dvfs_status status = dvfs_bounds_validate(problem, settings, error);
    if (status != DVFS_OK)
        return status;
    if (!problem->job_count) {
        *bound = 0;
        return DVFS_OK;
    }
    if (!finishes)
        return dvfs_fail(error, DVFS_INVALID, "finishes is NULL, but job_count is not 0");
    dvfs_arena arena = {0};
    dvfs_job *jobs = DVFS_NEW(&arena, dvfs_job, problem->job_count);
    status = jobs ? bound_with(problem, settings, finishes, jobs, bound, error)
                  : dvfs_fail_memory(error);
    dvfs_arena_clear(&arena);
    return status;
}
