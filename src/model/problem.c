#include "model/problem.h"

#include <math.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "dvfsched/model.h"
#include "dvfsched/status.h"
#include "support/fail.h"
#include "support/numeric.h"

static double time_tolerance(const dvfs_job *job, double origin)
{
    return 1e-9 * dvfs_job_window(job) + 1e-12 * fabs(job->deadline + origin);
}

double dvfs_job_time_tolerance(const dvfs_job *job)
{
    return time_tolerance(job, 0);
}

double dvfs_problem_time_tolerance(const dvfs_problem *problem, const dvfs_job *job)
{
    return time_tolerance(job, problem->origin);
}

double dvfs_job_work_tolerance(const dvfs_job *job, double speed)
{
    return dvfs_work_tolerance(job, dvfs_job_rate(job, speed), dvfs_job_time_tolerance(job));
}

bool dvfs_problem_memory_bound(const dvfs_problem *problem)
{
    for (size_t j = 0; j < problem->job_count; j++)
        if (problem->jobs[j].memory_bound > 0)
            return true;
    return false;
}

dvfs_span dvfs_problem_span(const dvfs_problem *problem)
{
    dvfs_span span = {.common_release = true, .common_deadline = true};
    for (size_t j = 0; j < problem->job_count; j++) {
        const dvfs_job *job = &problem->jobs[j];
        span.release = j ? dvfs_min(span.release, job->release) : job->release;
        span.deadline = j ? dvfs_max(span.deadline, job->deadline) : job->deadline;
        span.common_release &= job->release == problem->jobs[0].release;
        span.common_deadline &= job->deadline == problem->jobs[0].deadline;
    }
    return span;
}

static bool is_positive(double value)
{
    return isfinite(value) && value > 0;
}

static bool is_amount(double value)
{
    return isfinite(value) && value >= 0;
}

static dvfs_status validate_pstates(const dvfs_platform *platform, dvfs_error *error)
{
    if (platform->pstate_count && !platform->pstates)
        return dvfs_fail(error, DVFS_INVALID, "pstates is NULL, but pstate_count is not 0");
    for (size_t i = 0; i < platform->pstate_count; i++) {
        const dvfs_pstate *pstate = &platform->pstates[i];
        const char *fault = NULL;
        if (!is_positive(pstate->speed))
            fault = "its speed must be positive and finite";
        else if (!is_amount(pstate->power))
            fault = "its power must be finite and not negative";
        else if (i && pstate->speed <= pstate[-1].speed)
            fault = "it must be faster than the one before it";
        else if (pstate->speed < platform->min_speed || pstate->speed > platform->max_speed)
            fault = "its speed must lie between min_speed and max_speed";
        if (fault)
            return dvfs_fail(error, DVFS_INVALID, "P-state %zu: %s", i, fault);
    }
    return DVFS_OK;
}

static bool is_sound_sleep(const dvfs_sleep *sleep)
{
    return !sleep || (is_amount(sleep->power) && is_amount(sleep->down_time) &&
                      is_amount(sleep->down_power) && is_amount(sleep->up_time) &&
                      is_amount(sleep->up_power));
}

static dvfs_status validate_platform(const dvfs_platform *platform, dvfs_error *error)
{
    const struct {
        bool holds;
        const char *rule;
    } rules[] = {
        {platform->processors >= 1 && platform->processors <= INT32_MAX,
         "processors must be from 1 to 2147483647"},
        {isfinite(platform->alpha) && platform->alpha > 1, "alpha must be finite and above 1"},
        {is_positive(platform->coefficient), "coefficient must be positive and finite"},
        {is_amount(platform->static_power), "static_power must be finite and not negative"},
        {is_amount(platform->idle_power), "idle_power must be finite and not negative"},
        {is_amount(platform->min_speed), "min_speed must be finite and not negative"},
        {platform->max_speed > 0 && platform->max_speed >= platform->min_speed,
         "max_speed must be positive and at least min_speed"},
        {is_amount(platform->switch_time), "switch_time must be finite and not negative"},
        {is_amount(platform->switch_energy), "switch_energy must be finite and not negative"},
        {is_sound_sleep(platform->sleep), "the figures of sleep must be finite and not negative"},
    };
    for (size_t i = 0; i < sizeof rules / sizeof *rules; i++)
        if (!rules[i].holds)
            return dvfs_fail(error, DVFS_INVALID, "%s", rules[i].rule);
    return validate_pstates(platform, error);
}

static const char *job_fault(const dvfs_job *job, size_t processors)
{
    if (job->size < 1 || job->size > processors)
        return "its size must be from 1 to the number of processors";
    if (!is_positive(job->work))
        return "its work must be positive and finite";
    if (!(job->memory_bound >= 0 && job->memory_bound < 1))
        return "its memory_bound must be at least 0 and below 1";
    if (!is_positive(dvfs_job_window(job)))
        return "its deadline must come after its release, and both be finite";
    if (!isnormal(job->work / dvfs_job_window(job)) || !isfinite(dvfs_job_volume(job)))
        return "its work is out of all proportion to its window";
    return NULL;
}

dvfs_status dvfs_problem_validate(const dvfs_problem *problem, dvfs_error *error)
{
    const dvfs_status status = validate_platform(&problem->platform, error);
    if (status != DVFS_OK)
        return status;
    if (problem->job_count && !problem->jobs)
        return dvfs_fail(error, DVFS_INVALID, "jobs is NULL, but job_count is not 0");
    for (size_t j = 0; j < problem->job_count; j++) {
        const char *fault = job_fault(&problem->jobs[j], problem->platform.processors);
        if (fault)
            return dvfs_fail(error, DVFS_INVALID, "the job at index %zu: %s", j, fault);
    }
    if (!isfinite(problem->origin))
        return dvfs_fail(error, DVFS_INVALID, "the origin is not finite");
    if ((size_t)problem->horizon > DVFS_HORIZON_LAST_FINISH)
        return dvfs_fail(error, DVFS_INVALID, "there is no such horizon");
    const dvfs_span span = dvfs_problem_span(problem);
    if (!isfinite((span.deadline - span.release) * 4 * (double)problem->platform.processors))
        return dvfs_fail(error, DVFS_INVALID, "the jobs span more time than can be counted");
    return DVFS_OK;
}
