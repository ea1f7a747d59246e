#include "execute/plan/adaptive.h"

#include <float.h>

#include "execute/speeds.h"
#include "support/numeric.h"

/* A speed that differs only by `noise` from one that is in use, planned or a P-state's is that
 * speed: the difference would cost a switch, or be rounded up to the next P-state. */
static double without_noise(double speed, double noise, double last, double planned,
                            dvfs_speed_range range)
{
    const double pstate =
        range.platform->pstate_count > 0
            ? dvfs_speed_rounded_up(range.platform, dvfs_min(speed - noise, range.top))
            : 0;
    const double candidates[] = {last, planned, pstate};
    for (size_t i = 0; i < sizeof candidates / sizeof *candidates; i++)
        if (candidates[i] > 0 && fabs(speed - candidates[i]) <= noise)
            return candidates[i];
    return speed;
}

/* The speed that ends the planned work at the planned end, were the gang to run from `start`. A
 * schedule's times are rounded on the clock, and before that in the input's own times. */
static double catch_up_speed(const dvfs_execution *run, const dvfs_gang *gang, double start,
                             dvfs_speed_range range)
{
    const dvfs_segment *order = &gang->order;
    const double work = gang->planned_work - gang->done;
    const double time = order->end - start;
    const double rounding = DBL_EPSILON * (16 * fabs(order->end) + 4 * fabs(run->problem->origin));
    const double when_too_late = isinf(range.top) ? order->speed : INFINITY;
    if (time <= dvfs_max(rounding, 1e-9 * (order->end - order->start)))
        return when_too_late;
    if (work <= DVFS_ROUNDING_ERROR * gang->done)
        return order->speed;
    const double speed = dvfs_job_speed_for_rate(dvfs_gang_job(run, gang), work / time);
    if (isinf(speed))
        return when_too_late;
    const double last = run->processors[dvfs_gang_number(run, gang)].last_speed;
    const double cycles_per_work = speed / (work / time);
    const double sensitivity = cycles_per_work / (1 - dvfs_gang_job(run, gang)->memory_bound);
    return without_noise(speed, speed * rounding / time * sensitivity, last, order->speed, range);
}

static int count_stalls(const dvfs_execution *run, const dvfs_gang *gang, dvfs_gang_speeds speeds)
{
    if (run->conditions.platform->switch_time == 0)
        return 0;
    const double first = dvfs_speeds_next(speeds, gang->done);
    const bool at_start = gang->phase != DVFS_GANG_STALLED &&
                          dvfs_any_switch(run, dvfs_gang_members(run, gang), first);
    return (at_start ? 1 : 0) + (first != speeds.fast ? 1 : 0);
}

/* The stalls that a choice brings eat into its time, which may call for another choice. */
dvfs_gang_speeds dvfs_adaptive_speeds(const dvfs_execution *run, const dvfs_gang *gang,
                                      double start, bool *in_time)
{
    const dvfs_job *job = dvfs_gang_job(run, gang);
    const dvfs_speed_range range = dvfs_speed_range_of(run, dvfs_gang_members(run, gang));
    for (int stalls = 0;; stalls++) {
        const double from = start + stalls * run->conditions.platform->switch_time;
        const double wanted = catch_up_speed(run, gang, from, range);
        const dvfs_gang_speeds speeds = dvfs_speeds_choose(run, gang, range, wanted, gang->done);
        if (count_stalls(run, gang, speeds) > stalls)
            continue;
        const double work = gang->planned_work - gang->done;
        const double end = from + work / dvfs_job_rate(job, dvfs_min(wanted, range.top));
        *in_time =
            work > 0 && end <= gang->order.end + dvfs_problem_time_tolerance(run->problem, job);
        return speeds;
    }
}
