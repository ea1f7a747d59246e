#include "execute/speeds.h"

#include "support/numeric.h"

typedef struct {
    double slower;
    double faster;
} neighbours;

static neighbours neighbours_of(const dvfs_platform *platform, double speed)
{
    if (platform->pstate_count == 0)
        return (neighbours){speed, speed};
    size_t slower;
    size_t faster;
    dvfs_platform_neighbours(platform, speed, &slower, &faster);
    return (neighbours){platform->pstates[slower].speed, platform->pstates[faster].speed};
}

double dvfs_speed_rounded_up(const dvfs_platform *platform, double speed)
{
    return neighbours_of(platform, speed).faster;
}

double dvfs_speed_top_under(const dvfs_platform *platform, double cap)
{
    const double top = dvfs_max(dvfs_min(platform->max_speed, cap), platform->min_speed);
    return isinf(top) ? dvfs_platform_top_speed(platform) : neighbours_of(platform, top).slower;
}

double dvfs_speed_snapped(const dvfs_platform *platform, double speed, double noise)
{
    const neighbours pair = neighbours_of(platform, speed);
    const double nearest = speed - pair.slower < pair.faster - speed ? pair.slower : pair.faster;
    return pair.slower != pair.faster && fabs(speed - nearest) <= noise * speed ? nearest : speed;
}

dvfs_speed_range dvfs_speed_range_of(const dvfs_execution *run, dvfs_processor_set set)
{
    const dvfs_platform *slowest = dvfs_platform_of(run, set.ranges[0].first);
    double cap = INFINITY;
    if (run->conditions.processor_platforms || run->disruptions.cap_count > 0)
        DVFS_FOR_EACH_PROCESSOR (p, set) {
            const dvfs_platform *own = dvfs_platform_of(run, p);
            if (own != slowest && dvfs_platform_top_speed(own) < dvfs_platform_top_speed(slowest))
                slowest = own;
            cap = dvfs_min(cap, run->processors[p].cap);
        }
    return (dvfs_speed_range){slowest, dvfs_speed_top_under(slowest, cap)};
}

dvfs_gang_speeds dvfs_speeds_choose(const dvfs_execution *run, const dvfs_gang *gang,
                                    dvfs_speed_range range, double wanted, double from)
{
    const double speed = dvfs_clamp(wanted, dvfs_platform_bottom_speed(range.platform), range.top);
    const neighbours pair = neighbours_of(range.platform, speed);
    dvfs_gang_speeds speeds = {
        .wanted = wanted, .slow = pair.faster, .fast = pair.faster, .top = range.top};
    if (run->conditions.rounding == DVFS_ROUNDING_UP || pair.slower == pair.faster)
        return speeds;
    const dvfs_job *job = dvfs_gang_job(run, gang);
    const double mean = dvfs_job_rate(job, speed);
    const double slow = dvfs_job_rate(job, pair.slower);
    const double fast = dvfs_job_rate(job, pair.faster);
    const double slow_time = (gang->planned_work - from) / mean * (fast - mean) / (fast - slow);
    speeds.slow = pair.slower;
    speeds.slow_until = from + slow * slow_time;
    return speeds;
}

double dvfs_speeds_next(dvfs_gang_speeds speeds, double done)
{
    return done < speeds.slow_until * (1 - DVFS_ROUNDING_ERROR) ? speeds.slow : speeds.fast;
}

bool dvfs_is_switch(const dvfs_execution *run, uint32_t processor, double speed)
{
    const double last = run->processors[processor].last_speed;
    if (last == 0 || last == speed || dvfs_same_speed(speed, last))
        return false;
    const dvfs_platform *own = dvfs_platform_of(run, processor);
    return !run->conditions.processor_platforms ||
           dvfs_speed_rounded_up(own, speed) != dvfs_speed_rounded_up(own, last);
}

bool dvfs_any_switch(const dvfs_execution *run, dvfs_processor_set set, double speed)
{
    DVFS_FOR_EACH_PROCESSOR (p, set)
        if (dvfs_is_switch(run, p, speed))
            return true;
    return false;
}
