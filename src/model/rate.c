#include "model/rate.h"

#include <math.h>

#include "dvfsched/model.h"
#include "support/numeric.h"

double dvfs_job_duration(const dvfs_job *job, double speed)
{
    if (job->memory_bound == 0)
        return job->work / speed;
    return job->work * (job->memory_bound + (1 - job->memory_bound) / speed);
}

double dvfs_job_rate(const dvfs_job *job, double speed)
{
    return dvfs_rate_at(job->memory_bound, speed);
}

double dvfs_job_speed_for_rate(const dvfs_job *job, double rate)
{
    return dvfs_speed_at(job->memory_bound, rate);
}

double dvfs_dynamic_price(double alpha, double memory_bound, double speed)
{
    return pow(speed, alpha) * (alpha - 1 + alpha * speed * memory_bound / (1 - memory_bound));
}

/* The price is (alpha - 1) s^alpha + weight s^(alpha + 1). Either term alone gives a speed that is
 * too high, and from there Newton's method falls to the root, since the price is convex. */
double dvfs_speed_at_dynamic_price(double alpha, double memory_bound, double price)
{
    double speed = pow(price / (alpha - 1), 1 / alpha);
    if (memory_bound == 0 || !isnormal(speed))
        return speed;
    const double weight = alpha * memory_bound / (1 - memory_bound);
    speed = dvfs_min(speed, pow(price / weight, 1 / (alpha + 1)));
    for (;;) {
        const double excess = alpha - 1 + weight * speed - price / pow(speed, alpha);
        const double slope = alpha * (alpha - 1) / speed + (alpha + 1) * weight;
        const double next = speed - excess / slope;
        if (!(next < speed && next > 0))
            return speed;
        speed = next;
    }
}
