#include "online/forecast.h"

#include <math.h>
#include <stdbool.h>
#include <stddef.h>

#include "dvfsched/model.h"
#include "dvfsched/online.h"
#include "dvfsched/status.h"
#include "schedule/backfill/backlog.h"
#include "support/fail.h"
#include "support/numeric.h"

static bool is_split(const dvfs_platform *platform, double speed)
{
    size_t slower = 0;
    size_t faster = 0;
    if (platform->pstate_count)
        dvfs_platform_neighbours(platform, speed, &slower, &faster);
    return slower != faster;
}

/* A job stalls when it starts unless all jobs have one speed, and again within a split. */
static double most_stalls(const dvfs_forecaster *forecaster)
{
    if (forecaster->rule == DVFS_SPEED_DEADLINE)
        return forecaster->platform->pstate_count ? 2 : 1;
    return is_split(forecaster->platform, forecaster->speed) ? 2 : 0;
}

dvfs_status dvfs_forecaster_init(dvfs_forecaster *forecaster, const dvfs_online_settings *settings,
                                 const dvfs_platform *platform, dvfs_error *error)
{
    if ((size_t)settings->speed_rule > DVFS_SPEED_DEADLINE)
        return dvfs_fail(error, DVFS_INVALID, "there is no such rule for speeds");
    const double top = dvfs_platform_top_speed(platform);
    double speed = isfinite(top) ? top : 1;
    if (settings->speed_rule == DVFS_SPEED_FIXED)
        speed = settings->speed;
    if (!(speed > 0 && isfinite(speed)))
        return dvfs_fail(error, DVFS_INVALID, "a fixed speed must be positive and finite");
    speed = dvfs_clamp(speed, dvfs_platform_bottom_speed(platform), top);
    *forecaster = (dvfs_forecaster){
        .platform = platform, .rule = settings->speed_rule, .speed = speed, .top = top};
    forecaster->stall = most_stalls(forecaster) * platform->switch_time;
    return DVFS_OK;
}

dvfs_candidate dvfs_candidate_of(const dvfs_forecaster *forecaster, const dvfs_job_state *state)
{
    dvfs_candidate candidate = {.job = state->job};
    if (forecaster->rule == DVFS_SPEED_DEADLINE)
        candidate.cheapest = dvfs_job_cheapest_speed(forecaster->platform, &state->job);
    candidate.job.work = dvfs_max(state->job.work - state->work_done, 0);
    return candidate;
}

/* With no top speed, a job that is all but due counts as late, or its speed would have no limit. */
double dvfs_last_timely_start(const dvfs_forecaster *forecaster, const dvfs_candidate *candidate)
{
    const dvfs_job *job = &candidate->job;
    const double margin = isinf(forecaster->top) ? dvfs_job_time_tolerance(job) : 0;
    return job->deadline - forecaster->stall - dvfs_job_duration(job, forecaster->top) - margin;
}

static double late_speed(const dvfs_forecaster *forecaster, const dvfs_candidate *candidate)
{
    return dvfs_max(forecaster->speed, candidate->cheapest);
}

static double speed_at(const dvfs_forecaster *forecaster, const dvfs_candidate *candidate,
                       double start)
{
    const dvfs_job *job = &candidate->job;
    if (forecaster->rule != DVFS_SPEED_DEADLINE || job->work == 0 ||
        start >= dvfs_last_timely_start(forecaster, candidate))
        return late_speed(forecaster, candidate);
    const double time = job->deadline - forecaster->stall - start;
    const double needed = dvfs_job_speed_for_rate(job, job->work / time);
    return dvfs_clamp(needed, candidate->cheapest, forecaster->top);
}

dvfs_forecast dvfs_forecast_of(const dvfs_forecaster *forecaster, const dvfs_candidate *candidate,
                               dvfs_offer offer)
{
    const double speed = speed_at(forecaster, candidate, offer.ready);
    const double stall = offer.top_speed < speed
                             ? dvfs_max(forecaster->stall, forecaster->platform->switch_time)
                             : forecaster->stall;
    const double duration = dvfs_job_duration(&candidate->job, dvfs_min(speed, offer.top_speed));
    return (dvfs_forecast){speed, offer.ready + (stall + duration)};
}

dvfs_demand dvfs_demand_of(const dvfs_forecaster *forecaster, const dvfs_candidate *candidate,
                           double now)
{
    const dvfs_job *job = &candidate->job;
    const double stall = forecaster->stall;
    if (forecaster->rule == DVFS_SPEED_DEADLINE && job->work > 0 &&
        now < dvfs_last_timely_start(forecaster, candidate))
        return (dvfs_demand){job->size, stall + dvfs_job_duration(job, forecaster->top),
                             stall + dvfs_job_duration(job, candidate->cheapest), job->deadline};
    const double duration = stall + dvfs_job_duration(job, late_speed(forecaster, candidate));
    return (dvfs_demand){job->size, duration, duration, job->deadline};
}

double dvfs_longest_boot(const dvfs_policy_setup *setup)
{
    const dvfs_sleep *sleep = setup->platform.sleep;
    return sleep && isfinite(setup->sleep_after) ? sleep->down_time + sleep->up_time : 0;
}

static double rounded_up(const dvfs_platform *platform, double speed)
{
    if (!platform->pstate_count)
        return speed;
    size_t slower;
    size_t faster;
    dvfs_platform_neighbours(platform, speed, &slower, &faster);
    return platform->pstates[faster].speed;
}

static dvfs_status set_speed(dvfs_cluster *cluster, size_t job, double speed, dvfs_error *error)
{
    const dvfs_action change = {.type = DVFS_ACTION_SPEED, .job = job, .speed = speed};
    return dvfs_cluster_act(cluster, &change, error);
}

/* A forecast allows for every stall that there could be. Once the job has its processors, and
 * before it runs, the cluster can tell whether a slower speed with fewer stalls is in time too. */
static dvfs_status spare_stalls(const dvfs_forecaster *forecaster, dvfs_cluster *cluster,
                                size_t job, dvfs_error *error)
{
    const dvfs_platform *platform = forecaster->platform;
    const dvfs_job_state state = dvfs_cluster_job(cluster, job);
    const dvfs_candidate own = dvfs_candidate_of(forecaster, &state);
    const double due = own.job.deadline + dvfs_job_time_tolerance(&own.job) / 1000;
    for (int stalls = 0; stalls < 2; stalls++) {
        const double time = own.job.deadline - state.ready - stalls * platform->switch_time;
        if (time <= 0 || own.job.work == 0)
            break;
        const double needed =
            dvfs_max(dvfs_job_speed_for_rate(&own.job, own.job.work / time), own.cheapest);
        const double speeds[] = {needed, rounded_up(platform, needed)};
        for (size_t i = 0; i < 2 && speeds[i] < state.speed; i++) {
            const dvfs_status status = set_speed(cluster, job, speeds[i], error);
            if (status != DVFS_OK || dvfs_cluster_job(cluster, job).expected_end <= due)
                return status;
        }
    }
    return set_speed(cluster, job, state.speed, error);
}

dvfs_status dvfs_start_job(const dvfs_forecaster *forecaster, dvfs_cluster *cluster, size_t job,
                           double speed, dvfs_error *error)
{
    const dvfs_action start = {.type = DVFS_ACTION_START, .job = job, .speed = speed};
    const dvfs_status status = dvfs_cluster_act(cluster, &start, error);
    const bool may_slow = forecaster->rule == DVFS_SPEED_DEADLINE && forecaster->stall > 0;
    return status == DVFS_OK && may_slow ? spare_stalls(forecaster, cluster, job, error) : status;
}
