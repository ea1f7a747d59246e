#include "compare/speeds.h"

#include <math.h>

#include "output/units.h"

/* Near a load of 1 the queue grows without end, and the horizon of every row with it. */
#define HIGHEST_LOAD 0.9

/* The slowest speed aimed at lies between these shares of the top one. */
#define LEAST_SHARE 0.5
#define GREATEST_SHARE 0.8
#define SHARE_STEP 0.01

/* The share of the machine's time, from the first release to the last deadline, that the jobs
 * really need at `speed`. */
static double load_at(const Workload *workload, double speed)
{
    double area = 0;
    for (size_t j = 0; j < workload->count; j++) {
        const dvfs_job job = workload_job_as_recorded(workload, j);
        area += (double)job.size * dvfs_job_duration(&job, speed);
    }
    const dvfs_span span =
        dvfs_problem_span(&(dvfs_problem){.jobs = workload->jobs, .job_count = workload->count});
    return area / (double)workload->processors / (span.deadline - span.release);
}

static double slowest_aim(const Workload *workload, double top)
{
    double share = GREATEST_SHARE;
    while (share > LEAST_SHARE + SHARE_STEP / 2 &&
           load_at(workload, (share - SHARE_STEP) * top) <= HIGHEST_LOAD)
        share -= SHARE_STEP;
    return share * top;
}

/* The platform's speed nearest to `aim` that is below `limit`; NAN when it has none. */
static double nearest_below(const dvfs_platform *platform, double aim, double limit)
{
    if (platform->pstate_count == 0) {
        const double speed = fmax(round_to_digits(aim, 2), platform->min_speed);
        return speed < limit ? speed : NAN;
    }
    double nearest = NAN;
    for (size_t i = 0; i < platform->pstate_count && platform->pstates[i].speed < limit; i++)
        if (!(fabs(nearest - aim) < fabs(platform->pstates[i].speed - aim)))
            nearest = platform->pstates[i].speed;
    return nearest;
}

static bool are_told_apart(const FixedSpeeds *fixed, double top)
{
    for (size_t i = 0; i < fixed->count; i++)
        if (round_to_digits(fixed->speeds[i], fixed->digits) ==
            round_to_digits(i > 0 ? fixed->speeds[i - 1] : top, fixed->digits))
            return false;
    return true;
}

FixedSpeeds speeds_to_try(const dvfs_platform *platform, const Workload *workload)
{
    const double top =
        isinf(dvfs_platform_top_speed(platform)) ? 1 : dvfs_platform_top_speed(platform);
    const double slowest = fmax(slowest_aim(workload, top), dvfs_platform_bottom_speed(platform));
    FixedSpeeds fixed = {.digits = 2};
    double limit = top;
    for (size_t step = 1; step <= MAX_FIXED_SPEEDS; step++) {
        const double aim = top - (top - slowest) * (double)step / MAX_FIXED_SPEEDS;
        const double speed = nearest_below(platform, aim, limit);
        const bool overloads = speed < LEAST_SHARE * top && load_at(workload, speed) > HIGHEST_LOAD;
        if (isnan(speed) || (overloads && fixed.count > 0))
            continue;
        fixed.speeds[fixed.count++] = speed;
        limit = speed;
    }
    while (fixed.digits < DBL_DIG && !are_told_apart(&fixed, top))
        fixed.digits++;
    return fixed;
}
