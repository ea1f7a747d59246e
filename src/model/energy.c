#include <math.h>
#include <stdbool.h>
#include <stddef.h>

#include "dvfsched/model.h"
#include "dvfsched/schedule.h"
#include "dvfsched/status.h"
#include "model/problem.h"
#include "model/switches.h"
#include "support/arena.h"
#include "support/fail.h"
#include "support/keyed.h"
#include "support/numeric.h"

/* NAN when out of memory. */
static double count_switches(const dvfs_platform *platform, const dvfs_schedule *schedule,
                             dvfs_arena *arena)
{
    dvfs_keyed *order = DVFS_NEW(arena, dvfs_keyed, schedule->segment_count);
    dvfs_switches switches;
    if (!dvfs_switches_init(&switches, platform, schedule, arena))
        return NAN;
    for (size_t i = 0; i < schedule->segment_count; i++) {
        const double start = schedule->segments[i].start;
        order[i] = (dvfs_keyed){isnan(start) ? INFINITY : start, i};
    }
    dvfs_keyed_sort(order, schedule->segment_count);
    double count = 0;
    for (size_t i = 0; i < schedule->segment_count; i++)
        count += (double)dvfs_switches_run(&switches, order[i].index);
    return count;
}

static double busy_and_idle_energy(const dvfs_problem *problem, const dvfs_schedule *schedule)
{
    const dvfs_platform *platform = &problem->platform;
    const dvfs_span span = dvfs_problem_span(problem);
    double end = span.deadline;
    double busy_time = 0;
    double busy_energy = 0;
    for (size_t i = 0; i < schedule->segment_count; i++) {
        const dvfs_segment *segment = &schedule->segments[i];
        const double time =
            (double)dvfs_segment_width(schedule, segment) * (segment->end - segment->start);
        busy_time += time;
        busy_energy += time * dvfs_platform_power(platform, segment->speed);
        end = dvfs_max(end, segment->end);
    }
    const double idle_time = (double)platform->processors * (end - span.release) - busy_time;
    return busy_energy + platform->idle_power * dvfs_max(idle_time, 0);
}

dvfs_status dvfs_schedule_energy(const dvfs_problem *problem, const dvfs_schedule *schedule,
                                 double *energy, dvfs_error *error)
{
    const dvfs_platform *platform = &problem->platform;
    dvfs_arena arena = {0};
    const double switches =
        platform->switch_energy > 0 ? count_switches(platform, schedule, &arena) : 0;
    dvfs_arena_clear(&arena);
    if (isnan(switches))
        return dvfs_fail_memory(error);
    *energy = busy_and_idle_energy(problem, schedule) + switches * platform->switch_energy;
    return DVFS_OK;
}
