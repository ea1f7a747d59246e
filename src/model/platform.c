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
        if (pstates[middle].speed <= speed)
            low = middle;
        else
            high = middle;
    }
    if (speed <= pstates[low].speed || dvfs_same_speed(speed, pstates[low].speed))
        high = low;
    else if (speed >= pstates[high].speed || dvfs_same_speed(speed, pstates[high].speed))
        low = high;
    *slower = low;
    *faster = high;
}

double dvfs_platform_resting_power(const dvfs_platform *platform)
{
    const dvfs_sleep *sleep = platform->sleep;
    if (!sleep)
        return platform->idle_power;
    double least = dvfs_min(platform->idle_power, sleep->power);
    if (sleep->down_time > 0)
        least = dvfs_min(least, sleep->down_power);
    return sleep->up_time > 0 ? dvfs_min(least, sleep->up_power) : least;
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
    double reached = slope((dvfs_pstate){0, dvfs_platform_resting_power(platform)}, pstates[index]);
    for (size_t i = 0; i < index; i++)
        reached = dvfs_max(reached, slope(pstates[i], pstates[index]));
    double left = INFINITY;
    for (size_t i = index + 1; i < platform->pstate_count; i++)
        left = dvfs_min(left, slope(pstates[index], pstates[i]));
    return reached - left > ROUNDING * fabs(reached);
}

dvfs_platform dvfs_platform_unlimited(const dvfs_platform *platform)
{
    dvfs_platform unlimited = *platform;
    unlimited.min_speed = 0;
    unlimited.max_speed = INFINITY;
    unlimited.pstates = NULL;
    unlimited.pstate_count = 0;
    unlimited.switch_time = 0;
    unlimited.switch_energy = 0;
    return unlimited;
}

/* Its last field is named, so that appending one stops the build here. */
_Static_assert(offsetof(dvfs_platform, sleep) + sizeof(void *) == sizeof(dvfs_platform),
               "decide whether the platform's new field voids the guarantees");

bool dvfs_platform_is_ideal(const dvfs_platform *platform)
{
    return platform->static_power == platform->idle_power && platform->min_speed == 0 &&
           isinf(platform->max_speed) && !platform->pstate_count && platform->switch_time == 0 &&
           platform->switch_energy == 0 && !platform->sleep;
}
