/* What a busy processor draws, and the speed at which work is cheapest. */
#include <math.h>
#include <stddef.h>

#include "dvfsched/model.h"
#include "model/rate.h"
#include "support/numeric.h"

static const dvfs_job COMPUTE_BOUND = {.memory_bound = 0};

double dvfs_job_power(const dvfs_platform *platform, const dvfs_job *job, double speed)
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
    const double low_rate = dvfs_job_rate(job, low.speed);
    const double rate_range = dvfs_job_rate(job, high.speed) - low_rate;
    if (rate_range == 0)
        return low.power;
    return low.power +
           (high.power - low.power) * (dvfs_job_rate(job, speed) - low_rate) / rate_range;
}

double dvfs_platform_power(const dvfs_platform *platform, double speed)
{
    return dvfs_job_power(platform, &COMPUTE_BOUND, speed);
}

static double cheapest_in_continuum(const dvfs_platform *platform, const dvfs_job *job)
{
    const double surplus =
        dvfs_max(platform->static_power - dvfs_platform_resting_power(platform), 0);
    /* The closed form, where there is one. */
    const double critical =
        job->memory_bound == 0
            ? pow(surplus / (platform->coefficient * (platform->alpha - 1)), 1 / platform->alpha)
            : dvfs_speed_at_dynamic_price(platform->alpha, job->memory_bound,
                                          surplus / platform->coefficient);
    return dvfs_clamp(critical, platform->min_speed, platform->max_speed);
}

double dvfs_job_cheapest_speed(const dvfs_platform *platform, const dvfs_job *job)
{
    if (!platform->pstate_count)
        return cheapest_in_continuum(platform, job);
    const double resting = dvfs_platform_resting_power(platform);
    double cheapest = 0;
    double least = INFINITY;
    for (size_t i = 0; i < platform->pstate_count; i++) {
        const dvfs_pstate pstate = platform->pstates[i];
        const double per_work = (pstate.power - resting) / dvfs_job_rate(job, pstate.speed);
        if (per_work < least) {
            least = per_work;
            cheapest = pstate.speed;
        }
    }
    return cheapest;
}

double dvfs_platform_cheapest_speed(const dvfs_platform *platform)
{
    return dvfs_job_cheapest_speed(platform, &COMPUTE_BOUND);
}
