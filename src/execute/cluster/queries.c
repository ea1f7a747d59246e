/* What a policy may ask. No answer depends on the future, or on a job's actual work. */
#include "dvfsched/online.h"
#include "execute/cluster/cluster.h"
#include "execute/gang.h"
#include "execute/power_states.h"
#include "execute/speeds.h"
#include "support/numeric.h"

double dvfs_cluster_now(const dvfs_cluster *cluster)
{
    return cluster->run->now;
}

size_t dvfs_cluster_up(const dvfs_cluster *cluster)
{
    return cluster->up;
}

size_t dvfs_cluster_free(const dvfs_cluster *cluster)
{
    return dvfs_free_processors_count(cluster->free);
}

dvfs_offer dvfs_cluster_offer(const dvfs_cluster *cluster, size_t size)
{
    if (size == 0 || size > dvfs_cluster_free(cluster))
        return (dvfs_offer){.ready = INFINITY, .top_speed = 0};
    return dvfs_free_processors_offer(cluster->free, size);
}

/* When the gang's present stretch of work began, or the next one will. */
static double run_start(const dvfs_execution *run, const dvfs_gang *gang, double ready,
                        double speed)
{
    if (gang->phase == DVFS_GANG_RUNNING)
        return gang->since;
    if (gang->phase == DVFS_GANG_STALLED)
        return dvfs_time_queue_due(&run->starts, dvfs_gang_number(run, gang));
    const double switch_time = run->conditions.platform->switch_time;
    const bool stalls =
        switch_time > 0 && dvfs_any_switch(run, dvfs_gang_members(run, gang), speed);
    return dvfs_max(ready, run->now) + (stalls ? switch_time : 0);
}

static double expected_end(const dvfs_execution *run, const dvfs_gang *gang, double ready)
{
    const dvfs_job *job = dvfs_gang_job(run, gang);
    const dvfs_gang_speeds speeds =
        gang->has_speeds ? gang->speeds : dvfs_cluster_speeds(run, gang);
    const double first = dvfs_speeds_next(speeds, gang->done);
    const double start = run_start(run, gang, ready, first);
    if (gang->planned_work <= gang->done)
        return dvfs_min(start, run->now);
    if (first == speeds.fast || speeds.slow_until >= gang->planned_work * (1 - DVFS_ROUNDING_ERROR))
        return start + (gang->planned_work - gang->done) / dvfs_job_rate(job, first);
    return start + (speeds.slow_until - gang->done) / dvfs_job_rate(job, first) +
           run->conditions.platform->switch_time +
           (gang->planned_work - speeds.slow_until) / dvfs_job_rate(job, speeds.fast);
}

dvfs_job_state dvfs_cluster_job(const dvfs_cluster *cluster, size_t job)
{
    const dvfs_execution *run = cluster->run;
    if (job >= run->problem->job_count || cluster->jobs[job].status == DVFS_JOB_UNKNOWN)
        return (dvfs_job_state){.status = DVFS_JOB_UNKNOWN};
    dvfs_job_state state = {.status = cluster->jobs[job].status,
                            .job = run->problem->jobs[job],
                            .work_done = run->jobs[job].work_done};
    if (state.status != DVFS_JOB_RUNNING && state.status != DVFS_JOB_PAUSED)
        return state;
    const dvfs_processor_set set = dvfs_cluster_processors_of(cluster, job);
    state.processors = set.ranges;
    state.range_count = set.count;
    if (state.status == DVFS_JOB_PAUSED)
        return state;
    const dvfs_gang *gang = dvfs_cluster_gang_of(cluster, job);
    state.work_done += dvfs_gang_done(run, gang);
    state.speed = gang->order.speed;
    state.top_speed = dvfs_speed_range_of(run, set).top;
    state.ready = isnan(gang->began) ? dvfs_power_all_ready(run, set) : gang->began;
    state.expected_end = expected_end(run, gang, state.ready);
    return state;
}
