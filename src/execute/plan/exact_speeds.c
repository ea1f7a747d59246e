#include "execute/plan/exact_speeds.h"

#include <float.h>
#include <string.h>

#include "execute/speeds.h"
#include "support/numeric.h"

/* Relative to the speed. The most is a tenth of the tolerance on a job's work. */
static const double LEAST_NOISE = 1e-9;
static const double MOST_NOISE = 1e-7;

static double noise_of(const dvfs_execution *run, const dvfs_segment *segment)
{
    const double rounding = 4 * DBL_EPSILON * (fabs(segment->end) + fabs(run->problem->origin));
    const double duration = segment->end - segment->start;
    return duration > 0 ? dvfs_min(LEAST_NOISE + rounding / duration, MOST_NOISE) : 0;
}

static bool has_switch_costs(const dvfs_platform *platform)
{
    return platform->switch_time > 0 || platform->switch_energy > 0;
}

/* Each speed that is within noise of a lower one becomes that one. */
static bool merge_speeds(dvfs_execution *run, dvfs_schedule *plan)
{
    dvfs_keyed *order = DVFS_NEW(&run->arena, dvfs_keyed, plan->segment_count);
    if (!order)
        return false;
    size_t count = 0;
    for (size_t s = 0; s < plan->segment_count; s++)
        if (plan->segments[s].job < run->problem->job_count)
            order[count++] = (dvfs_keyed){plan->segments[s].speed, s};
    dvfs_keyed_sort(order, count);
    double lower = 0;
    for (size_t i = 0; i < count; i++) {
        dvfs_segment *segment = &plan->segments[order[i].index];
        if (segment->speed - lower > noise_of(run, segment) * segment->speed)
            lower = segment->speed;
        else if (!dvfs_same_speed(segment->speed, lower))
            segment->speed = lower;
    }
    return true;
}

static void snap_to_pstates(const dvfs_execution *run, dvfs_schedule *plan)
{
    for (size_t s = 0; s < plan->segment_count; s++) {
        dvfs_segment *segment = &plan->segments[s];
        if (segment->job >= run->problem->job_count)
            continue;
        const dvfs_speed_range range =
            dvfs_speed_range_of(run, dvfs_segment_processors(plan, segment));
        segment->speed = dvfs_speed_snapped(range.platform, segment->speed, noise_of(run, segment));
    }
}

/* A planner that knows of switch costs has priced its changes of speed, however small. */
bool dvfs_remove_speed_noise(dvfs_execution *run, dvfs_schedule *plan)
{
    const dvfs_platform *real = run->conditions.platform;
    const bool merges = real->pstate_count == 0 && has_switch_costs(real) &&
                        !has_switch_costs(&run->problem->platform);
    const bool snaps = real->pstate_count > 0 || run->conditions.processor_platforms;
    if (plan->segment_count == 0 || (!merges && !snaps))
        return true;
    dvfs_segment *copy = DVFS_NEW(&run->arena, dvfs_segment, plan->segment_count);
    if (!copy)
        return false;
    plan->segments = memcpy(copy, plan->segments, plan->segment_count * sizeof *copy);
    if (merges && !merge_speeds(run, plan))
        return false;
    if (snaps)
        snap_to_pstates(run, plan);
    return true;
}
