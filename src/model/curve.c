#include "model/curve.h"

#include <math.h>
#include <stdbool.h>
#include <stddef.h>

#include "dvfsched/model.h"
#include "model/rate.h"
#include "support/arena.h"
#include "support/keyed.h"
#include "support/numeric.h"

static bool lies_above(dvfs_pstate left, dvfs_pstate middle, dvfs_pstate right)
{
    const double share = (middle.speed - left.speed) / (right.speed - left.speed);
    const double chord = left.power + share * (right.power - left.power);
    return middle.power - chord > 1e-13 * fabs(chord);
}

bool dvfs_curve_init_for(dvfs_curve *curve, const dvfs_platform *platform, const dvfs_job *job,
                         dvfs_arena *arena)
{
    dvfs_pstate *hull = DVFS_NEW(arena, dvfs_pstate, platform->pstate_count);
    if (!hull)
        return false;
    const double resting = dvfs_platform_resting_power(platform);
    const double cheapest = dvfs_job_rate(job, dvfs_job_cheapest_speed(platform, job));
    size_t count = 0;
    for (size_t i = 0; i < platform->pstate_count; i++) {
        const dvfs_pstate point = {dvfs_job_rate(job, platform->pstates[i].speed),
                                   platform->pstates[i].power - resting};
        while (count >= 2 && lies_above(hull[count - 2], hull[count - 1], point))
            count--;
        /* Two speeds may round to one rate when the job is almost wholly memory-bound. */
        if (point.speed >= cheapest && (!count || point.speed > hull[count - 1].speed))
            hull[count++] = point;
    }
    *curve = (dvfs_curve){.alpha = platform->alpha,
                          .coefficient = platform->coefficient,
                          .surplus = platform->static_power - resting,
                          .cheapest = cheapest,
                          .top = dvfs_job_rate(job, dvfs_platform_top_speed(platform)),
                          .hull = hull,
                          .hull_count = count,
                          .memory_bound = job->memory_bound,
                          .pstates = platform->pstates,
                          .pstate_count = platform->pstate_count,
                          .bottom_speed = dvfs_platform_bottom_speed(platform),
                          .top_speed = dvfs_platform_top_speed(platform)};
    return true;
}

bool dvfs_curve_init(dvfs_curve *curve, const dvfs_platform *platform, dvfs_arena *arena)
{
    return dvfs_curve_init_for(curve, platform, &(dvfs_job){.memory_bound = 0}, arena);
}

/* A job for each distinct memory_bound, in rising order; NULL when out of memory. */
static dvfs_keyed *distinct_jobs(const dvfs_problem *problem, size_t *count, dvfs_arena *arena)
{
    const dvfs_job *jobs = problem->jobs;
    size_t changes = 0;
    for (size_t j = 0; j < problem->job_count; j++)
        changes += !j || jobs[j].memory_bound != jobs[j - 1].memory_bound;
    dvfs_keyed *found = DVFS_NEW(arena, dvfs_keyed, changes);
    if (!found)
        return NULL;
    for (size_t j = 0, next = 0; j < problem->job_count; j++)
        if (!j || jobs[j].memory_bound != jobs[j - 1].memory_bound)
            found[next++] = (dvfs_keyed){jobs[j].memory_bound, j};
    dvfs_keyed_sort(found, changes);
    *count = 0;
    for (size_t i = 0; i < changes; i++)
        if (!*count || found[i].key != found[*count - 1].key)
            found[(*count)++] = found[i];
    return found;
}

bool dvfs_curves_init(dvfs_curves *curves, const dvfs_problem *problem, dvfs_arena *arena)
{
    size_t count = 0;
    const dvfs_keyed *distinct = distinct_jobs(problem, &count, arena);
    curves->count = dvfs_max_size(count, 1);
    curves->curves = DVFS_NEW(arena, dvfs_curve, curves->count);
    if (!distinct || !curves->curves)
        return false;
    if (!count)
        return dvfs_curve_init(curves->curves, &problem->platform, arena);
    for (size_t i = 0; i < count; i++)
        if (!dvfs_curve_init_for(&curves->curves[i], &problem->platform,
                                 &problem->jobs[distinct[i].index], arena))
            return false;
    return true;
}

const dvfs_curve *dvfs_curve_of(const dvfs_curves *curves, const dvfs_job *job)
{
    size_t low = 0;
    size_t high = curves->count - 1;
    while (low < high) {
        const size_t middle = low + (high - low) / 2;
        if (curves->curves[middle].memory_bound < job->memory_bound)
            low = middle + 1;
        else
            high = middle;
    }
    return &curves->curves[low];
}

static bool gives_rate(const dvfs_curve *curve, double speed, double rate)
{
    return dvfs_same_speed(dvfs_rate_at(curve->memory_bound, speed), rate);
}

double dvfs_curve_processor_speed(const dvfs_curve *curve, double rate)
{
    if (curve->memory_bound == 0)
        return rate;
    if (isfinite(curve->top_speed) && gives_rate(curve, curve->top_speed, rate))
        return curve->top_speed;
    if (gives_rate(curve, curve->bottom_speed, rate))
        return curve->bottom_speed;
    for (size_t i = 0; i < curve->pstate_count; i++)
        if (gives_rate(curve, curve->pstates[i].speed, rate))
            return curve->pstates[i].speed;
    return dvfs_speed_at(curve->memory_bound, rate);
}

size_t dvfs_curve_state_for(const dvfs_curve *curve, double speed)
{
    size_t low = 0;
    size_t high = curve->hull_count - 1;
    while (low < high) {
        const size_t middle = low + (high - low) / 2;
        if (curve->hull[middle].speed < speed)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

double dvfs_curve_step_price(const dvfs_curve *curve, size_t faster)
{
    const dvfs_pstate low = curve->hull[faster - 1];
    const dvfs_pstate high = curve->hull[faster];
    return dvfs_max((high.power * low.speed - low.power * high.speed) / (high.speed - low.speed),
                    0);
}

/* In a continuum, at a speed from `cheapest` to `top`. */
static double dynamic_cost(const dvfs_curve *curve, double speed)
{
    if (curve->memory_bound == 0)
        return pow(speed, curve->alpha - 1);
    return pow(dvfs_curve_processor_speed(curve, speed), curve->alpha) / speed;
}

double dvfs_curve_cost(const dvfs_curve *curve, double speed)
{
    const double used = dvfs_clamp(speed, curve->cheapest, curve->top);
    if (!curve->hull_count)
        return curve->coefficient * dynamic_cost(curve, used) + curve->surplus / used;
    const size_t state = dvfs_curve_state_for(curve, used);
    const dvfs_pstate faster = curve->hull[state];
    const double price = state ? dvfs_curve_step_price(curve, state) : 0;
    return faster.power / faster.speed - price * (1 / used - 1 / faster.speed);
}

double dvfs_curve_price(const dvfs_curve *curve, double speed)
{
    const double used = dvfs_min(speed, curve->top);
    if (used <= curve->cheapest)
        return 0;
    if (curve->hull_count)
        return dvfs_curve_step_price(curve, dvfs_curve_state_for(curve, used));
    if (curve->memory_bound > 0) {
        const double price = dvfs_dynamic_price(curve->alpha, curve->memory_bound,
                                                dvfs_curve_processor_speed(curve, used));
        return dvfs_max(curve->coefficient * price - curve->surplus, 0);
    }
    const double dynamic = curve->coefficient * pow(used, curve->alpha);
    return dvfs_max((curve->alpha - 1) * dynamic - curve->surplus, 0);
}

double dvfs_curve_nearby_price(const dvfs_curve *curve, double speed)
{
    const double faster =
        dvfs_min(1.2 * dvfs_curve_processor_speed(curve, speed), curve->top_speed);
    return dvfs_curve_price(curve, dvfs_rate_at(curve->memory_bound, faster));
}

double dvfs_curve_speed_at_price(const dvfs_curve *curve, double price)
{
    if (curve->hull_count) {
        size_t state = 0;
        while (state + 1 < curve->hull_count && dvfs_curve_step_price(curve, state + 1) < price)
            state++;
        return curve->hull[state].speed;
    }
    const double dynamic = dvfs_max(price + curve->surplus, 0) / curve->coefficient;
    const double speed = dvfs_speed_at_dynamic_price(curve->alpha, curve->memory_bound, dynamic);
    return dvfs_clamp(dvfs_rate_at(curve->memory_bound, speed), curve->cheapest, curve->top);
}
