#include <math.h>
#include <stdbool.h>
#include <stddef.h>

#include "bound/bounds.h"
#include "dvfsched/plan.h"
#include "model/curve.h"
#include "model/platform.h"
#include "schedule/best/instance.h"
#include "schedule/best/solve.h"
#include "schedule/planners.h"
#include "schedule/settle.h"
#include "support/fail.h"

dvfs_status dvfs_plan_best(const dvfs_problem *problem, const dvfs_settings *settings,
                           dvfs_plan *plan, dvfs_error *error)
{
    const size_t count = problem->job_count;
    dvfs_arena arena = {0};
    double *ideal = DVFS_NEW(&arena, double, count);
    dvfs_slot *slots = DVFS_NEW(&arena, dvfs_slot, count);
    dvfs_slot *wishes = settings->known_starts ? DVFS_NEW(&arena, dvfs_slot, count) : NULL;
    dvfs_curve curve;
    dvfs_tariff tariff;
    plan->platform = dvfs_platform_unlimited(&problem->platform);
    const dvfs_problem unlimited = {problem->jobs, count, plan->platform};
    const dvfs_platform pure = {.processors = plan->platform.processors,
                                .alpha = plan->platform.alpha,
                                .coefficient = 1,
                                .max_speed = INFINITY};
    bool ok = !arena.failed &&
              dvfs_bounds_with_durations(problem, settings, &plan->bounds, ideal) &&
              dvfs_curve_init(&curve, &pure, &arena) &&
              dvfs_tariff_init(&tariff, &curve, 1, INFINITY, &arena);
    plan->has_bounds = true;
    for (size_t j = 0; wishes && j < count; j++)
        wishes[j] = (dvfs_slot){j, settings->known_starts[j],
                                settings->known_starts[j] + problem->jobs[j].work};
    const dvfs_instance whole = {unlimited, ideal, &curve, &tariff, 0};
    ok = ok && dvfs_solve(&whole, settings, 1, wishes, slots) &&
         dvfs_slots_place(problem, slots, count, &plan->schedule) &&
         dvfs_settle_speeds(problem, &plan->schedule);
    dvfs_arena_clear(&arena);
    return ok ? DVFS_OK : dvfs_fail_memory(error);
}
