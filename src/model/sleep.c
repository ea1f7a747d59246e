#include "dvfsched/sleep.h"

#include <math.h>
#include <stdbool.h>

#include "dvfsched/model.h"
#include "support/numeric.h"

static double transition_time(const dvfs_sleep *sleep, dvfs_gap_kind kind)
{
    return sleep->down_time + (kind == DVFS_GAP_BEFORE_JOB ? sleep->up_time : 0);
}

static double energy_asleep(const dvfs_sleep *sleep, double length, dvfs_gap_kind kind)
{
    const double waking = kind == DVFS_GAP_BEFORE_JOB ? sleep->up_time * sleep->up_power : 0;
    return sleep->down_time * sleep->down_power + waking +
           (length - transition_time(sleep, kind)) * sleep->power;
}

double dvfs_sleep_break_even(const dvfs_platform *platform)
{
    const dvfs_sleep *sleep = platform->sleep;
    if (!sleep || sleep->power >= platform->idle_power)
        return INFINITY;
    const double shortest = transition_time(sleep, DVFS_GAP_BEFORE_JOB);
    const double loss =
        energy_asleep(sleep, shortest, DVFS_GAP_BEFORE_JOB) - shortest * platform->idle_power;
    return shortest + dvfs_max(loss, 0) / (platform->idle_power - sleep->power);
}

bool dvfs_sleep_pays(const dvfs_platform *platform, double length, dvfs_gap_kind kind)
{
    const dvfs_sleep *sleep = platform->sleep;
    return sleep && length >= transition_time(sleep, kind) &&
           energy_asleep(sleep, length, kind) < length * platform->idle_power;
}

double dvfs_sleep_gap_energy(const dvfs_platform *platform, double length, dvfs_gap_kind kind)
{
    return dvfs_sleep_pays(platform, length, kind) ? energy_asleep(platform->sleep, length, kind)
                                                   : length * platform->idle_power;
}
