#include "execute/cluster/cluster.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>

#include "execute/delays.h"
#include "execute/gang.h"
#include "execute/power_states.h"
#include "execute/speeds.h"
#include "model/schedule.h"
#include "support/numeric.h"

/* A speed this near to a P-state's, relatively, is that speed. The job's end moves by a tenth of
 * its tolerance at most. */
static const double SPEED_NOISE = 1e-10;
static const double MOST_SPEED_NOISE = 1e-5; /* for very short jobs near an epoch */

/* A processor that is free and awake goes down after the timeout. */
static void start_timeout(dvfs_cluster *cluster, uint32_t processor)
{
    dvfs_execution *run = cluster->run;
    if (!run->may_sleep)
        return;
    const bool is_awake = run->processors[processor].state == DVFS_AWAKE;
    dvfs_power_intend(run, processor, is_awake ? run->now + cluster->setup.sleep_after : INFINITY,
                      INFINITY);
}

bool dvfs_cluster_init(dvfs_cluster *cluster, dvfs_execution *run, dvfs_policy_setup setup)
{
    const size_t processors = run->problem->platform.processors;
    *cluster =
        (dvfs_cluster){.run = run,
                       .setup = setup,
                       .jobs = DVFS_NEW(&run->arena, dvfs_cluster_entry, run->problem->job_count),
                       .free = dvfs_free_processors_create(run),
                       .vacancies = DVFS_NEW(&run->arena, dvfs_vacancy, processors),
                       .last_vacancy = {-INFINITY, DVFS_NONE},
                       .up = processors,
                       .scratch = DVFS_NEW(&run->arena, dvfs_range, processors)};
    if (run->arena.failed)
        return false;
    for (uint32_t p = 0; p < processors; p++) {
        cluster->vacancies[p] = cluster->last_vacancy;
        start_timeout(cluster, p);
    }
    return true;
}

void dvfs_cluster_clear(dvfs_cluster *cluster)
{
    free(cluster->timers.items);
}

dvfs_processor_set dvfs_cluster_processors_of(const dvfs_cluster *cluster, size_t job)
{
    const dvfs_cluster_entry *entry = &cluster->jobs[job];
    return (dvfs_processor_set){cluster->run->record->schedule.ranges + entry->first_range,
                                entry->range_count};
}

dvfs_gang *dvfs_cluster_gang_of(const dvfs_cluster *cluster, size_t job)
{
    return &cluster->run->gangs[dvfs_cluster_processors_of(cluster, job).ranges[0].first];
}

/* `set` may point into the record, whose ranges move as they grow. */
static bool record_processors(dvfs_cluster *cluster, size_t job, dvfs_processor_set set)
{
    dvfs_range *merged = cluster->scratch;
    size_t count = 0;
    for (size_t i = 0; i < set.count; i++) {
        if (count > 0 && merged[count - 1].first + merged[count - 1].count == set.ranges[i].first)
            merged[count - 1].count += set.ranges[i].count;
        else
            merged[count++] = set.ranges[i];
    }
    dvfs_schedule *schedule = &cluster->run->record->schedule;
    const size_t first = schedule->range_count;
    for (size_t i = 0; i < count; i++)
        if (!dvfs_schedule_push_range(schedule, merged[i]))
            return false;
    cluster->jobs[job].first_range = first;
    cluster->jobs[job].range_count = count;
    return true;
}

/* A job has waited until the last of its processors was let go, or until now if any was let go now:
 * in a queue it also waits for the jobs ahead. Any further wait was the policy's own choice. */
static void blame_wait(dvfs_cluster *cluster, size_t job)
{
    dvfs_execution *run = cluster->run;
    const dvfs_cluster_entry *entry = &cluster->jobs[job];
    const dvfs_processor_set set = dvfs_cluster_processors_of(cluster, job);
    dvfs_vacancy last = {-INFINITY, DVFS_NONE};
    DVFS_FOR_EACH_PROCESSOR (p, set)
        if (cluster->vacancies[p].time > last.time)
            last = cluster->vacancies[p];
    if (last.time < run->now && cluster->last_vacancy.time == run->now)
        last = cluster->last_vacancy;
    const double wait = last.time - entry->waiting_since;
    if (wait <= 0)
        return;
    if (entry->waits_after_failure || last.job == DVFS_NONE)
        dvfs_delays_add(&run->jobs[job], DVFS_MISS_FAILURE, wait);
    else
        dvfs_delays_add_wait(run, job, last.job, wait);
}

bool dvfs_cluster_start(dvfs_cluster *cluster, size_t job, dvfs_processor_set set, double speed)
{
    if (!record_processors(cluster, job, set))
        return false;
    dvfs_execution *run = cluster->run;
    dvfs_cluster_entry *entry = &cluster->jobs[job];
    blame_wait(cluster, job);
    entry->status = DVFS_JOB_RUNNING;
    entry->waits_after_failure = false;
    cluster->running++;
    dvfs_gang *gang = dvfs_gang_form(run, (dvfs_segment){job, run->now, run->now, speed,
                                                         entry->first_range, entry->range_count});
    const dvfs_job_progress *progress = &run->jobs[job];
    gang->planned_work = run->problem->jobs[job].work - progress->work_done;
    gang->work = dvfs_max(progress->work - progress->work_done, 0);
    const dvfs_processor_set members = dvfs_gang_members(run, gang);
    DVFS_FOR_EACH_PROCESSOR (p, members) {
        dvfs_free_processors_update(cluster->free, p);
        if (run->may_sleep)
            dvfs_power_intend(run, p, INFINITY, run->now);
    }
    dvfs_gang_wait(run, gang, run->now);
    return true;
}

void dvfs_cluster_stop(dvfs_cluster *cluster, dvfs_gang *gang, dvfs_job_status status)
{
    dvfs_execution *run = cluster->run;
    const size_t job = gang->order.job;
    dvfs_gang_disband(run, gang);
    cluster->jobs[job].status = status;
    cluster->jobs[job].waiting_since = run->now;
    cluster->running--;
    cluster->last_vacancy = (dvfs_vacancy){run->now, job};
    const dvfs_processor_set members = dvfs_gang_members(run, gang);
    DVFS_FOR_EACH_PROCESSOR (p, members) {
        cluster->vacancies[p] = cluster->last_vacancy;
        dvfs_free_processors_update(cluster->free, p);
        start_timeout(cluster, p);
    }
}

void dvfs_cluster_note_state(dvfs_cluster *cluster, uint32_t processor, dvfs_power_state before)
{
    const dvfs_processor *own = &cluster->run->processors[processor];
    dvfs_free_processors_update(cluster->free, processor);
    if (own->state == DVFS_FAILED)
        cluster->up--;
    if (before == DVFS_FAILED) {
        cluster->up++;
        cluster->last_vacancy = (dvfs_vacancy){cluster->run->now, DVFS_NONE};
        cluster->vacancies[processor] = cluster->last_vacancy;
    }
    if (own->state == DVFS_AWAKE && !own->gang && isinf(own->sleep_at))
        start_timeout(cluster, processor);
}

/* A speed that comes from a deadline has the rounding of the input's times, about 1e-7 s near an
 * epoch. The result is relative. */
static double noise_of(const dvfs_execution *run, const dvfs_gang *gang)
{
    const dvfs_job *job = dvfs_gang_job(run, gang);
    const double compute_time = job->work * (1 - job->memory_bound) / gang->order.speed;
    const double rounding = 4 * DBL_EPSILON * fabs(run->problem->origin);
    return SPEED_NOISE + dvfs_min(rounding / compute_time, MOST_SPEED_NOISE);
}

dvfs_gang_speeds dvfs_cluster_speeds(const dvfs_execution *run, const dvfs_gang *gang)
{
    const dvfs_speed_range range = dvfs_speed_range_of(run, dvfs_gang_members(run, gang));
    const double speed = dvfs_speed_snapped(range.platform, gang->order.speed, noise_of(run, gang));
    return dvfs_speeds_choose(run, gang, range, speed, dvfs_gang_done(run, gang));
}
