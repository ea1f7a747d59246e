#include "execute/delays.h"

#include <float.h>
#include <string.h>

#include "support/numeric.h"

const char *dvfs_miss_cause_name(dvfs_miss_cause cause)
{
    static const char *const names[DVFS_MISS_CAUSE_COUNT] = {
        [DVFS_MISS_NONE] = "",           [DVFS_MISS_PLANNED] = "plan",
        [DVFS_MISS_OVERRUN] = "overrun", [DVFS_MISS_SPEED_CAP] = "speed-cap",
        [DVFS_MISS_FAILURE] = "failure", [DVFS_MISS_SWITCHING] = "switching",
        [DVFS_MISS_WAITING] = "waiting", [DVFS_MISS_WAKING] = "waking",
    };
    return cause < DVFS_MISS_CAUSE_COUNT ? names[cause] : NULL;
}

void dvfs_delays_add(dvfs_job_progress *job, dvfs_miss_cause cause, double time)
{
    job->delays[cause] = (float)dvfs_clamp(job->delays[cause] + time, -FLT_MAX, FLT_MAX);
}

void dvfs_delays_forget(dvfs_job_progress *job)
{
    memset(job->delays, 0, sizeof job->delays);
    job->longest_wait = 0;
}

void dvfs_delays_add_wait(dvfs_execution *run, size_t job, size_t other_job, double time)
{
    dvfs_job_progress *progress = &run->jobs[job];
    dvfs_delays_add(progress, DVFS_MISS_WAITING, time);
    if (time > progress->longest_wait) {
        progress->longest_wait = time;
        run->record->jobs[job].waited_for = other_job;
    }
}

double dvfs_due_time(const dvfs_execution *run, size_t job)
{
    const dvfs_job *given = &run->problem->jobs[job];
    return given->deadline + dvfs_problem_time_tolerance(run->problem, given);
}

void dvfs_delays_add_extra_work(dvfs_execution *run, const dvfs_gang *gang)
{
    const dvfs_job *job = dvfs_gang_job(run, gang);
    dvfs_job_progress *progress = &run->jobs[gang->order.job];
    const double rate = dvfs_job_rate(job, gang->speed);
    dvfs_delays_add(progress, DVFS_MISS_OVERRUN, (progress->work - job->work) / rate);
    dvfs_delays_add(progress, DVFS_MISS_FAILURE, progress->lost_work / rate);
}

static dvfs_miss_cause largest_delay(const dvfs_execution *run, const dvfs_gang *gang)
{
    const dvfs_job *job = dvfs_gang_job(run, gang);
    const dvfs_job_progress *progress = &run->jobs[gang->order.job];
    dvfs_miss_cause largest = DVFS_MISS_PLANNED;
    for (dvfs_miss_cause cause = DVFS_MISS_OVERRUN; cause < DVFS_MISS_CAUSE_COUNT; cause++)
        if (progress->delays[cause] > progress->delays[largest])
            largest = cause;
    const double top = dvfs_platform_top_speed(run->conditions.platform);
    const bool too_long = isfinite(top) && job->release + dvfs_job_duration(job, top) >
                                               dvfs_due_time(run, gang->order.job);
    return largest == DVFS_MISS_PLANNED && too_long ? DVFS_MISS_SPEED_CAP : largest;
}

dvfs_job_outcome *dvfs_delays_judge(dvfs_execution *run, const dvfs_gang *gang)
{
    const dvfs_job *job = dvfs_gang_job(run, gang);
    const bool on_time = run->now - job->deadline <= dvfs_problem_time_tolerance(run->problem, job);
    dvfs_job_outcome *outcome = &run->record->jobs[gang->order.job];
    outcome->finish = run->now;
    outcome->cause = on_time ? DVFS_MISS_NONE : largest_delay(run, gang);
    return outcome;
}
