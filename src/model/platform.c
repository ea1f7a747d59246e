#include "model/platform.h"

#include <math.h>
#include <stdbool.h>
#include <stddef.h>

#include "dvfsched/model.h"
#include "support/numeric.h"

static const double ROUNDING = 1e-12;

dvfs_platform dvfs_platform_default(size_t processors)
{
    return (dvfs_platform){
        .processors = processors, .alpha = 3, .coefficient = 1, .max_speed = INFINITY};
}

double dvfs_platform_bottom_speed(const dvfs_platform *platform)
{
    return platform->pstate_count ? platform->pstates[0].speed : platform->min_speed;
}

double dvfs_platform_top_speed(const dvfs_platform *platform)
{
    const size_t count = platform->pstate_count;
    return count ? platform->pstates[count - 1].speed : platform->max_speed;
}

bool dvfs_same_speed(double a, double b)
{
    return fabs(a - b) <= ROUNDING * dvfs_max(a, b);
}

void dvfs_platform_neighbours(const dvfs_platform *platform, double speed, size_t *slower,
                              size_t *faster)
{
    const dvfs_pstate *pstates = platform->pstates;
    size_t low = 0;
    size_t high = platform->pstate_count - 1;
    while (high - low > 1) {
        const size_t middle = low + (high - low) / 2;
        *(pstates[middle].speed <= speed ? &low : &high) = middle;
    }
    if (speed <= pstates[low].speed || dvfs_same_speed(speed, pstates[low].speed))
        high = low;
    else if (speed >= pstates[high].speed || dvfs_same_speed(speed, pstates[high].speed))
        low = high;
    *slower = low;
    *faster = high;
}

double dvfs_platform_power(const dvfs_platform *platform, double speed)
{
    if (!platform->pstate_count) {
        const double within = dvfs_clamp(speed, platform->min_speed, platform->max_speed);
        return platform->static_power + platform->coefficient * pow(within, platform->alpha);
    }
    size_t slower;
    size_t faster;
    dvfs_platform_neighbours(platform, speed, &slower, &faster);
    const dvfs_pstate low = platform->pstates[slower];
    const dvfs_pstate high = platform->pstates[faster];
    if (slower == faster)
        return low.power;
    return low.power + (high.power - low.power) * (speed - low.speed) / (high.speed - low.speed);
}

double dvfs_platform_cheapest_speed(const dvfs_platform *platform)
{
    if (!platform->pstate_count) {
        const double surplus = dvfs_max(platform->static_power - platform->idle_power, 0);
        const double critical =
            pow(surplus / (platform->coefficient * (platform->alpha - 1)), 1 / platform->alpha);
        return dvfs_clamp(critical, platform->min_speed, platform->max_speed);
    }
    double cheapest = 0;
    double least = INFINITY;
    for (size_t i = 0; i < platform->pstate_count; i++) {
        const dvfs_pstate pstate = platform->pstates[i];
        const double per_work = (pstate.power - platform->idle_power) / pstate.speed;
        if (per_work < least) {
            least = per_work;
            cheapest = pstate.speed;
        }
    }
    return cheapest;
}

static double slope(dvfs_pstate from, dvfs_pstate to)
{
    return (to.power - from.power) / (to.speed - from.speed);
}

/* A point is above the lower hull when it is reached more steeply than it can be left. */
bool dvfs_platform_pstate_dominated(const dvfs_platform *platform, size_t index)
{
    if (index + 1 >= platform->pstate_count)
        return false;
    const dvfs_pstate *pstates = platform->pstates;
    double reached = slope((dvfs_pstate){0, platform->idle_power}, pstates[index]);
    for (size_t i = 0; i < index; i++)
        reached = dvfs_max(reached, slope(pstates[i], pstates[index]));
    double left = INFINITY;
    for (size_t i = index + 1; i < platform->pstate_count; i++)
        left = dvfs_min(left, slope(pstates[index], pstates[i]));
    return reached - left > ROUNDING * fabs(reached);
}

dvfs_platform dvfs_platform_unlimited(const dvfs_platform *platform)
{
    dvfs_platform unlimited = dvfs_platform_default(platform->processors);
    unlimited.alpha = platform->alpha;
    unlimited.coefficient = platform->coefficient;
    unlimited.static_power = platform->static_power;
    unlimited.idle_power = platform->idle_power;
    return unlimited;
}

bool dvfs_platform_is_ideal(const dvfs_platform *platform)
{
    return platform->static_power == platform->idle_power && platform->min_speed == 0 &&
           isinf(platform->max_speed) && !platform->pstate_count && platform->switch_time == 0 &&
           platform->switch_energy == 0;
}
