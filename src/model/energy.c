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

typedef struct {
    double count;
    double last_end; /* of any segment, once its job's stalls have put it off */
} switching;

/* False when out of memory. */
static bool follow_switches(const dvfs_problem *problem, const dvfs_schedule *schedule,
                            switching *found, dvfs_arena *arena)
{
    dvfs_keyed *order = DVFS_NEW(arena, dvfs_keyed, schedule->segment_count);
    double *ends = DVFS_NEW(arena, double, problem->job_count + 1); /* the last for unknown jobs */
    dvfs_switches switches;
    if (!dvfs_switches_init(&switches, &problem->platform, schedule, arena))
        return false;
    for (size_t j = 0; j <= problem->job_count; j++)
        ends[j] = -INFINITY;
    for (size_t i = 0; i < schedule->segment_count; i++) {
        const double start = schedule->segments[i].start;
        order[i] = (dvfs_keyed){isnan(start) ? INFINITY : start, i};
    }
    dvfs_keyed_sort(order, schedule->segment_count);
    for (size_t i = 0; i < schedule->segment_count; i++) {
        const dvfs_segment *segment = &schedule->segments[order[i].index];
        const size_t changes = dvfs_switches_run(&switches, order[i].index);
        double *end = &ends[dvfs_min_size(segment->job, problem->job_count)];
        const double delay = segment->job < problem->job_count ? *end - segment->start : 0;
        *end = segment->end + dvfs_max(delay, 0) + (changes ? problem->platform.switch_time : 0);
        found->last_end = dvfs_max(found->last_end, *end);
        found->count += (double)changes;
    }
    return true;
}

static double busy_and_idle_energy(const dvfs_problem *problem, const dvfs_schedule *schedule,
                                   double last_end)
{
    const dvfs_platform *platform = &problem->platform;
    const dvfs_span span = dvfs_problem_span(problem);
    double end = dvfs_max(span.deadline, last_end);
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
    switching switches = {0, -INFINITY};
    const bool ok = (platform->switch_energy == 0 && platform->switch_time == 0) ||
                    follow_switches(problem, schedule, &switches, &arena);
    dvfs_arena_clear(&arena);
    if (!ok)
        return dvfs_fail_memory(error);
    *energy = busy_and_idle_energy(problem, schedule, switches.last_end) +
              switches.count * platform->switch_energy;
    return DVFS_OK;
}
