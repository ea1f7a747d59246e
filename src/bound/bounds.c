#include <math.h>
#include <stdbool.h>

#include "bound/prefix.h"
#include "dvfsched/bound.h"
#include "dvfsched/model.h"
#include "dvfsched/settings.h"
#include "dvfsched/status.h"
#include "model/problem.h"
#include "support/arena.h"
#include "support/fail.h"

dvfs_status dvfs_bounds_compute(const dvfs_problem *problem, const dvfs_settings *settings,
                                dvfs_bounds *bounds, dvfs_error *error)
{
    (void)settings;
    *bounds = (dvfs_bounds){.prefix = NAN, .lower = NAN};
    const dvfs_status status = dvfs_problem_validate(problem, error);
    if (status != DVFS_OK)
        return status;
    const dvfs_span span = dvfs_problem_span(problem);
    if ((!span.common_release && !span.common_deadline) || problem->platform.pstate_count)
        return DVFS_OK;
    dvfs_arena arena = {0};
    dvfs_prefix prefix;
    const bool solved = dvfs_prefix_solve(problem, &prefix, &arena);
    if (solved)
        bounds->prefix = bounds->lower = dvfs_prefix_energy(problem, &prefix);
    dvfs_arena_clear(&arena);
    return solved ? DVFS_OK : dvfs_fail_memory(error);
}
