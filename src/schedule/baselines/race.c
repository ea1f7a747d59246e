/* The baseline without speed scaling: first come first served with EASY backfilling, flat out. */
#include <math.h>
#include <stdbool.h>
#include <stddef.h>

#include "dvfsched/model.h"
#include "dvfsched/plan.h"
#include "dvfsched/settings.h"
#include "dvfsched/status.h"
#include "schedule/placement/backfill.h"
#include "schedule/placement/slots.h"
#include "schedule/planners.h"
#include "support/arena.h"
#include "support/fail.h"
#include "support/keyed.h"
#include "support/numeric.h"

dvfs_status dvfs_plan_race(const dvfs_problem *problem, const dvfs_settings *settings,
                           dvfs_plan *plan, dvfs_error *error)
{
    (void)settings;
    const size_t count = problem->job_count;
    const double top = dvfs_platform_top_speed(&problem->platform);
    const double speed = isfinite(top) ? top : dvfs_max(1, problem->platform.min_speed);
    dvfs_arena arena = {0};
    dvfs_keyed *priority = DVFS_NEW(&arena, dvfs_keyed, count);
    double *durations = DVFS_NEW(&arena, double, count);
    dvfs_slot *slots = DVFS_NEW(&arena, dvfs_slot, count);
    bool ok = !arena.failed;
    if (ok) {
        for (size_t j = 0; j < count; j++) {
            priority[j] = (dvfs_keyed){problem->jobs[j].release, j};
            durations[j] = dvfs_job_duration(&problem->jobs[j], speed);
        }
        dvfs_keyed_sort(priority, count);
        ok = dvfs_backfill(problem, priority, durations, slots) &&
             dvfs_slots_place(problem, slots, count, &plan->schedule);
    }
    dvfs_arena_clear(&arena);
    for (size_t i = 0; i < plan->schedule.segment_count; i++)
        plan->schedule.segments[i].speed = speed;
    return ok ? DVFS_OK : dvfs_fail_memory(error);
}
