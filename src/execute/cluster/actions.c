/* Judging and carrying out a policy's actions. A message gives only the cause, since the policy
 * knows the time, the action and the job. */
#include "dvfsched/online.h"
#include "execute/cluster/cluster.h"
#include "execute/gang.h"
#include "execute/power_states.h"
#include "execute/validate.h"
#include "support/fail.h"

static dvfs_status refuse_status(dvfs_job_status status, dvfs_error *error)
{
    static const char *const causes[] = {
        [DVFS_JOB_UNKNOWN] = "no such job has arrived",
        [DVFS_JOB_WAITING] = "it is waiting, not running",
        [DVFS_JOB_RUNNING] = "it is running already",
        [DVFS_JOB_PAUSED] = "it is paused, not running",
        [DVFS_JOB_ENDED] = "it has ended",
    };
    return dvfs_fail(error, DVFS_INVALID, "%s", causes[status]);
}

static dvfs_job_status status_of(const dvfs_cluster *cluster, size_t job)
{
    return job < cluster->run->problem->job_count ? cluster->jobs[job].status : DVFS_JOB_UNKNOWN;
}

static dvfs_status check_speed(double speed, dvfs_error *error)
{
    if (speed > 0 && isfinite(speed))
        return DVFS_OK;
    return dvfs_fail(error, DVFS_INVALID, "the speed must be positive and finite, not %g", speed);
}

static dvfs_status check_free(const dvfs_cluster *cluster, dvfs_processor_set set,
                              dvfs_error *error)
{
    const dvfs_execution *run = cluster->run;
    const size_t processors = run->problem->platform.processors;
    if (!dvfs_processor_set_is_valid(set, processors))
        return dvfs_fail(error, DVFS_INVALID,
                         "the processors must be among 0 to %zu, each once and in rising order",
                         processors - 1);
    DVFS_FOR_EACH_PROCESSOR (p, set) {
        if (run->processors[p].state == DVFS_FAILED)
            return dvfs_fail(error, DVFS_INVALID, "processor %u is down", p);
        if (run->processors[p].gang)
            return dvfs_fail(error, DVFS_INVALID, "processor %u is held by a job", p);
    }
    return DVFS_OK;
}

/* Both have the same size, and the ranges of `whole` do not touch. */
static bool same_processors(dvfs_processor_set set, dvfs_processor_set whole)
{
    const dvfs_range *around = whole.ranges;
    for (size_t i = 0; i < set.count; i++) {
        const dvfs_range range = set.ranges[i];
        while (around < whole.ranges + whole.count &&
               around->first + around->count < range.first + range.count)
            around++;
        if (around == whole.ranges + whole.count || around->first > range.first)
            return false;
    }
    return true;
}

/* Judge the processors that a start names, or fill `set` when it names none. */
static dvfs_status find_processors(dvfs_cluster *cluster, size_t job, dvfs_processor_set *set,
                                   dvfs_error *error)
{
    const size_t size = cluster->run->problem->jobs[job].size;
    const bool must_stay =
        cluster->jobs[job].status == DVFS_JOB_PAUSED && !cluster->setup.rules.migration;
    if (set->count == 0 && must_stay)
        *set = dvfs_cluster_processors_of(cluster, job);
    if (set->count == 0) {
        const size_t available = dvfs_cluster_free(cluster);
        if (size > available)
            return dvfs_fail(error, DVFS_INVALID, "it needs %zu processor%s, and %zu %s free", size,
                             size == 1 ? "" : "s", available, available == 1 ? "is" : "are");
        *set = dvfs_free_processors_choose(cluster->free, size);
        return DVFS_OK;
    }
    const dvfs_status status = check_free(cluster, *set, error);
    if (status != DVFS_OK)
        return status;
    if (dvfs_processor_set_size(*set) != size)
        return dvfs_fail(error, DVFS_INVALID, "it needs %zu processor%s, not %zu", size,
                         size == 1 ? "" : "s", dvfs_processor_set_size(*set));
    if (must_stay && !same_processors(*set, dvfs_cluster_processors_of(cluster, job)))
        return dvfs_fail(error, DVFS_INVALID,
                         "without migration, it must resume on the processors that it had");
    return DVFS_OK;
}

static dvfs_status start(dvfs_cluster *cluster, const dvfs_action *action, dvfs_error *error)
{
    const dvfs_job_status before = status_of(cluster, action->job);
    if (before != DVFS_JOB_WAITING && before != DVFS_JOB_PAUSED)
        return refuse_status(before, error);
    dvfs_processor_set set = {action->processors, action->range_count};
    dvfs_status status = check_speed(action->speed, error);
    if (status == DVFS_OK)
        status = find_processors(cluster, action->job, &set, error);
    if (status == DVFS_OK && !dvfs_cluster_start(cluster, action->job, set, action->speed))
        status = dvfs_fail_memory(error);
    return status;
}

static bool runs_at_only(const dvfs_gang *gang, dvfs_gang_speeds speeds)
{
    return gang->phase == DVFS_GANG_RUNNING && gang->speed == gang->speeds.fast &&
           speeds.slow == gang->speed && speeds.fast == gang->speed;
}

static dvfs_status change_speed(dvfs_cluster *cluster, const dvfs_action *action, dvfs_error *error)
{
    if (status_of(cluster, action->job) != DVFS_JOB_RUNNING)
        return refuse_status(status_of(cluster, action->job), error);
    const dvfs_status status = check_speed(action->speed, error);
    dvfs_gang *gang = dvfs_cluster_gang_of(cluster, action->job);
    if (status != DVFS_OK || dvfs_same_speed(action->speed, gang->order.speed))
        return status;
    gang->order.speed = action->speed;
    const dvfs_gang_speeds speeds = dvfs_cluster_speeds(cluster->run, gang);
    if (runs_at_only(gang, speeds))
        gang->speeds = speeds;
    else
        dvfs_gang_choose_again(cluster->run, gang, DVFS_MISS_PLANNED);
    return DVFS_OK;
}

static dvfs_status pause_job(dvfs_cluster *cluster, size_t job, dvfs_error *error)
{
    if (status_of(cluster, job) != DVFS_JOB_RUNNING)
        return refuse_status(status_of(cluster, job), error);
    if (!cluster->setup.rules.preemption)
        return dvfs_fail(error, DVFS_INVALID, "preemption is not allowed");
    dvfs_gang *gang = dvfs_cluster_gang_of(cluster, job);
    dvfs_gang_halt(cluster->run, gang);
    dvfs_cluster_stop(cluster, gang, DVFS_JOB_PAUSED);
    return DVFS_OK;
}

static dvfs_status set_timer(dvfs_cluster *cluster, double time, dvfs_error *error)
{
    if (!(time > cluster->run->now && isfinite(time)))
        return dvfs_fail(error, DVFS_INVALID, "its time, %.15g, must be finite and later than now",
                         time + cluster->setup.origin);
    dvfs_heap *timers = &cluster->timers;
    dvfs_keyed *items =
        dvfs_grow(timers->items, &cluster->timer_capacity, timers->count + 1, sizeof *items);
    if (!items)
        return dvfs_fail_memory(error);
    timers->items = items;
    dvfs_heap_push(timers, time, 0);
    return DVFS_OK;
}

static dvfs_status check_power_action(const dvfs_cluster *cluster, dvfs_processor_set set,
                                      dvfs_error *error)
{
    if (set.count == 0)
        return dvfs_fail(error, DVFS_INVALID, "it names no processors");
    return check_free(cluster, set, error);
}

static dvfs_status put_to_sleep(dvfs_cluster *cluster, dvfs_processor_set set, dvfs_error *error)
{
    const dvfs_status status = check_power_action(cluster, set, error);
    if (status != DVFS_OK)
        return status;
    DVFS_FOR_EACH_PROCESSOR (p, set)
        if (!dvfs_platform_of(cluster->run, p)->sleep)
            return dvfs_fail(error, DVFS_INVALID,
                             "the platform gives processor %u no figures for sleep", p);
    DVFS_FOR_EACH_PROCESSOR (p, set)
        dvfs_power_sleep(cluster->run, p);
    return DVFS_OK;
}

static dvfs_status wake(dvfs_cluster *cluster, dvfs_processor_set set, dvfs_error *error)
{
    const dvfs_status status = check_power_action(cluster, set, error);
    if (status != DVFS_OK)
        return status;
    DVFS_FOR_EACH_PROCESSOR (p, set)
        if (cluster->run->processors[p].state != DVFS_AWAKE)
            dvfs_power_wake(cluster->run, p);
    return DVFS_OK;
}

dvfs_status dvfs_cluster_act(dvfs_cluster *cluster, const dvfs_action *action, dvfs_error *error)
{
    const dvfs_processor_set set = {action->processors, action->range_count};
    switch (action->type) {
    case DVFS_ACTION_START:
        return start(cluster, action, error);
    case DVFS_ACTION_SPEED:
        return change_speed(cluster, action, error);
    case DVFS_ACTION_PAUSE:
        return pause_job(cluster, action->job, error);
    case DVFS_ACTION_TIMER:
        return set_timer(cluster, action->time, error);
    case DVFS_ACTION_SLEEP:
        return put_to_sleep(cluster, set, error);
    case DVFS_ACTION_WAKE:
        return wake(cluster, set, error);
    }
    return dvfs_fail(error, DVFS_INVALID, "there is no such type of action");
}
