#include "online/replan/congestion.h"

#include "online/replan/tuning.h"
#include <math.h>

dvfs_congestion dvfs_congestion_none(const dvfs_platform *platform)
{
    const double top = dvfs_platform_top_speed(platform);
    const double power =
        isfinite(top) ? dvfs_platform_power(platform, top) - dvfs_platform_resting_power(platform)
                      : 0;
    return (dvfs_congestion){.power = power, .processors = (double)platform->processors};
}

void dvfs_congestion_note(dvfs_congestion *c, const dvfs_job *arrival, size_t free)
{
    (void)free;
    if (!c->count++)
        c->first = c->last = arrival->release;
    c->volume += (double)arrival->size * arrival->work;
}

double dvfs_congestion_price(const dvfs_congestion *c, const dvfs_job *left, double now)
{
    (void)left;
    if (c->count < 20 || now <= c->first)
        return 0;
    static double k = -1;
    if (k < 0)
        k = KNOB("PRICE", 0);
    return k * c->power;
}
