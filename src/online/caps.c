#include "online/caps.h"

#include <math.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdlib.h>

#include "dvfsched/model.h"
#include "dvfsched/online.h"
#include "dvfsched/schedule.h"
#include "support/numeric.h"

dvfs_caps dvfs_caps_none(const dvfs_platform *platform)
{
    return (dvfs_caps){.platform = platform, .top_speed = dvfs_platform_top_speed(platform)};
}

static double top_under(const dvfs_platform *platform, double cap)
{
    if (!platform->pstate_count)
        return dvfs_clamp(cap, platform->min_speed, platform->max_speed);
    size_t slower;
    size_t faster;
    dvfs_platform_neighbours(platform, dvfs_min(cap, dvfs_platform_top_speed(platform)), &slower,
                             &faster);
    return platform->pstates[slower].speed;
}

bool dvfs_caps_hear(dvfs_caps *caps, const dvfs_event *event)
{
    const size_t processors = caps->platform->processors;
    if (!caps->caps) {
        caps->caps = calloc(processors, sizeof *caps->caps);
        if (!caps->caps)
            return false;
        for (size_t p = 0; p < processors; p++)
            caps->caps[p] = INFINITY;
    }
    for (size_t i = 0; i < event->range_count; i++) {
        const dvfs_range range = event->processors[i];
        for (size_t p = range.first; p < (size_t)range.first + range.count; p++)
            caps->caps[p] = event->max_speed;
    }
    double lowest = INFINITY;
    for (size_t p = 0; p < processors; p++)
        lowest = dvfs_min(lowest, caps->caps[p]);
    caps->top_speed = top_under(caps->platform, lowest);
    return true;
}

void dvfs_caps_clear(dvfs_caps *caps)
{
    free(caps->caps);
}
