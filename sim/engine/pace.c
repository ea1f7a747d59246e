#include "engine/pace.h"

#include <math.h>

/* The first P-state that is no slower than `speed`, or else the last. */
static size_t index_at_least(const dvfs_platform *model, double speed)
{
    size_t low = 0;
    size_t high = model->pstate_count - 1;
    while (low < high) {
        const size_t middle = (low + high) / 2;
        if (model->pstates[middle].speed < speed * (1 - SAME_SPEED))
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

/* A cap below the bottom speed leaves the bottom speed. */
static double top_under(const dvfs_platform *model, double cap)
{
    if (model->pstate_count == 0)
        return fmax(fmin(model->max_speed, cap), model->min_speed);
    const size_t index = index_at_least(model, cap);
    const bool too_fast = model->pstates[index].speed > cap * (1 + SAME_SPEED);
    return model->pstates[too_fast && index > 0 ? index - 1 : index].speed;
}

SpeedRange speed_range_of(const Machine *machine, const double *caps, ProcessorSet set)
{
    const dvfs_platform *slowest = &machine_host(machine, set.ranges[0].first)->model;
    double cap = INFINITY;
    FOR_EACH_PROCESSOR (p, set) {
        const dvfs_platform *model = &machine_host(machine, p)->model;
        if (model != slowest && dvfs_platform_top_speed(model) < dvfs_platform_top_speed(slowest))
            slowest = model;
        cap = caps ? MIN(cap, caps[p]) : cap;
    }
    return (SpeedRange){slowest, top_under(slowest, cap)};
}

Pace pace_choose(SpeedRange range, dvfs_rounding rounding, double wanted, double from, double to)
{
    const dvfs_platform *model = range.model;
    const double speed = fmin(fmax(wanted, dvfs_platform_bottom_speed(model)), range.top);
    if (model->pstate_count == 0)
        return (Pace){wanted, speed, speed, 0};
    const size_t index = index_at_least(model, speed);
    const double fast = model->pstates[index].speed;
    if (rounding == DVFS_ROUNDING_UP || fast <= speed * (1 + SAME_SPEED))
        return (Pace){wanted, fast, fast, 0};
    const double slow = model->pstates[index - 1].speed;
    const double slow_time = (to - from) / speed * (fast - speed) / (fast - slow);
    return (Pace){wanted, slow, fast, from + slow * slow_time};
}

dvfs_pstate pace_pstate(const Machine *machine, size_t processor, double speed)
{
    const dvfs_platform *model = &machine_host(machine, processor)->model;
    if (model->pstate_count > 0)
        return model->pstates[index_at_least(model, speed)];
    return (dvfs_pstate){speed,
                         model->static_power + model->coefficient * pow(speed, model->alpha)};
}
