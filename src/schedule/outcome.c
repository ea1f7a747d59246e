#include "schedule/outcome.h"

#include <math.h>
#include <stdbool.h>
#include <stddef.h>

#include "dvfsched/model.h"
#include "dvfsched/schedule.h"
#include "dvfsched/status.h"
#include "model/switches.h"
#include "support/arena.h"
#include "support/numeric.h"

/* Each job's end; NULL when out of memory. */
static double *find_ends(const dvfs_problem *problem, const dvfs_schedule *schedule,
                         dvfs_arena *arena)
{
    const double stall = problem->platform.switch_time;
    double *ends = DVFS_NEW(arena, double, problem->job_count);
    dvfs_switches switches;
    if (!ends || (stall > 0 && !dvfs_switches_init(&switches, &problem->platform, schedule, arena)))
        return NULL;
    for (size_t j = 0; j < problem->job_count; j++)
        ends[j] = -INFINITY;
    for (size_t i = 0; i < schedule->segment_count; i++) {
        const dvfs_segment *segment = &schedule->segments[i];
        const double delay = dvfs_max(ends[segment->job] - segment->start, 0);
        const bool stalls = stall > 0 && dvfs_switches_run(&switches, i) > 0;
        ends[segment->job] = segment->end + delay + (stalls ? stall : 0);
    }
    return ends;
}

bool dvfs_outcome_of(const dvfs_problem *problem, const dvfs_schedule *schedule,
                     dvfs_outcome *outcome)
{
    *outcome = (dvfs_outcome){0};
    dvfs_arena arena = {0};
    const double *ends = find_ends(problem, schedule, &arena);
    for (size_t j = 0; ends && j < problem->job_count; j++) {
        const dvfs_job *job = &problem->jobs[j];
        if (ends[j] <= job->deadline + dvfs_problem_time_tolerance(problem, job))
            continue;
        outcome->late_jobs++;
        outcome->total_lateness += ends[j] - job->deadline;
        outcome->max_lateness = dvfs_max(outcome->max_lateness, ends[j] - job->deadline);
    }
    const bool ok =
        ends && dvfs_schedule_energy(problem, schedule, &outcome->energy, NULL) == DVFS_OK;
    dvfs_arena_clear(&arena);
    return ok;
}
