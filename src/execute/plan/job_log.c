#include "execute/plan/job_log.h"

#include <float.h>

#include "execute/delays.h"
#include "support/numeric.h"

double dvfs_planned_work(const dvfs_problem *problem, const dvfs_segment *segment)
{
    return dvfs_max(segment->end - segment->start, 0) *
           dvfs_job_rate(&problem->jobs[segment->job], segment->speed);
}

/* A plan within the work tolerance is executed as written, lest a difference that the checker
 * accepts end in a miss. The exception is a difference that epoch times explain, by their rounding.
 */
static double work_to_do(const dvfs_execution *run, size_t job, double planned, double speeds)
{
    const dvfs_job *given = &run->problem->jobs[job];
    const double actual = run->jobs[job].work;
    const double difference = fabs(actual - planned);
    const bool as_written = actual == given->work &&
                            difference <= dvfs_job_work_tolerance(given, 0) &&
                            difference > 2 * DBL_EPSILON * fabs(run->problem->origin) * speeds;
    return as_written ? planned : actual;
}

dvfs_job_log *dvfs_job_logs_create(dvfs_execution *run, const dvfs_schedule *plan)
{
    const size_t count = run->problem->job_count;
    dvfs_job_log *logs = DVFS_NEW(&run->arena, dvfs_job_log, count);
    double *speeds = DVFS_NEW(&run->arena, double, count);
    if (run->arena.failed)
        return NULL;
    for (size_t s = 0; s < plan->segment_count; s++) {
        const dvfs_segment *segment = &plan->segments[s];
        if (segment->job < count) {
            logs[segment->job].planned_work += dvfs_planned_work(run->problem, segment);
            speeds[segment->job] += segment->speed;
        }
    }
    for (size_t job = 0; job < count; job++) {
        dvfs_job_progress *progress = &run->jobs[job];
        progress->work = work_to_do(run, job, logs[job].planned_work, speeds[job]);
        progress->work_left = progress->work;
        logs[job].free_since = run->problem->jobs[job].release;
        logs[job].last_turn = -INFINITY;
    }
    return logs;
}

void dvfs_job_log_turn(dvfs_job_log *log, dvfs_execution *run, const dvfs_gang *gang,
                       size_t other_job)
{
    dvfs_job_progress *progress = &run->jobs[gang->order.job];
    if (run->now > log->free_since) {
        log->last_turn = run->now;
        log->last_ahead = other_job;
    }
    if (run->now <= gang->order.start)
        dvfs_delays_forget(progress);
    const double wait = run->now - dvfs_max(gang->order.start, log->free_since);
    if (wait > 0)
        dvfs_delays_add_wait(run, gang->order.job, other_job, wait);
}

/* Whether a job that the plan has late would have been in time, had it got its turn at once. */
static bool got_turn_too_late(const dvfs_job_log *log, const dvfs_execution *run,
                              const dvfs_gang *gang)
{
    const dvfs_job *job = dvfs_gang_job(run, gang);
    const double due = dvfs_due_time(run, gang->order.job);
    const double run_time = log->planned_work / dvfs_job_rate(job, gang->order.speed);
    return job->release + run_time <= due && log->last_turn + run_time > due;
}

void dvfs_job_log_finish(const dvfs_job_log *log, dvfs_execution *run, const dvfs_gang *gang)
{
    const dvfs_job *job = dvfs_gang_job(run, gang);
    dvfs_job_progress *progress = &run->jobs[gang->order.job];
    const double unplanned_work = dvfs_max(job->work - log->planned_work, 0);
    dvfs_delays_add(progress, DVFS_MISS_PLANNED,
                    dvfs_max(gang->order.end - job->deadline, 0) +
                        unplanned_work / dvfs_job_rate(job, gang->speed));
    dvfs_delays_add(progress, DVFS_MISS_PLANNED, dvfs_max(job->release - gang->order.start, 0));
    dvfs_delays_add_extra_work(run, gang);
    dvfs_job_outcome *outcome = dvfs_delays_judge(run, gang);
    if (outcome->cause == DVFS_MISS_PLANNED && got_turn_too_late(log, run, gang)) {
        outcome->cause = DVFS_MISS_WAITING;
        outcome->waited_for = log->last_ahead;
    }
}
