#include "engine/job_log.h"

#include <float.h>
#include <math.h>
#include <string.h>

#include "common/random.h"

/* The relative part of a job's work tolerance. */
#define WORK_TOLERANCE 1e-6

/* The draw depends on the seed and the job's id alone, so every algorithm, and every slice of a
 * log, meets the same luck. */
static double actual_work(const Execution *execution, size_t job)
{
    const Workload *workload = execution->workload;
    if (!isnan(workload->actual_works[job]))
        return workload->actual_works[job];
    const double work = workload->jobs[job].work * execution->spec->work_factor;
    const double sigma = execution->spec->work_noise;
    if (sigma == 0)
        return work;
    dvfs_random random = random_stream(execution->spec->seed, workload->ids[job]);
    return work * exp(sigma * random_normal(&random) - sigma * sigma / 2);
}

/* A plan within the work tolerance is executed as written, lest a difference that the checker
 * accepts end in a miss. The exception is a difference that epoch times explain, by their rounding.
 */
static double work_to_do(const Execution *execution, size_t job, double planned, double speeds)
{
    const double actual = actual_work(execution, job);
    const double difference = fabs(actual - planned);
    const bool as_written = actual == execution->jobs[job].work &&
                            difference <= WORK_TOLERANCE * actual &&
                            difference > 2 * DBL_EPSILON * fabs(execution->origin) * speeds;
    return as_written ? planned : actual;
}

JobLog *job_logs_create(const Execution *execution)
{
    const size_t count = execution->workload->count;
    JobLog *logs = g_new0(JobLog, count);
    g_autofree double *speeds = g_new0(double, count);
    for (size_t s = 0; s < execution->schedule.segment_count; s++) {
        const dvfs_segment *segment = &execution->schedule.segments[s];
        if (segment->job < count) {
            logs[segment->job].planned_work += segment_work(segment);
            speeds[segment->job] += segment->speed;
        }
    }
    for (size_t job = 0; job < count; job++) {
        JobLog *log = &logs[job];
        log->work = log->work_left = work_to_do(execution, job, log->planned_work, speeds[job]);
        log->free_since = execution->jobs[job].release;
        log->last_turn = -INFINITY;
    }
    return logs;
}

/* Delays are only compared, so single precision does, and halves the memory. */
void job_log_delay(JobLog *log, dvfs_miss_cause cause, double time)
{
    log->delays[cause] = (float)CLAMP(log->delays[cause] + time, -FLT_MAX, FLT_MAX);
}

void job_log_on_time(JobLog *log)
{
    memset(log->delays, 0, sizeof log->delays);
    log->longest_wait = 0;
}

void job_log_turn(JobLog *log, double planned_start, double now, size_t other_job)
{
    if (now > log->free_since) {
        log->last_turn = now;
        log->last_ahead = other_job;
    }
    if (now <= planned_start)
        job_log_on_time(log);
    const double wait = now - fmax(planned_start, log->free_since);
    if (wait <= 0)
        return;
    job_log_delay(log, DVFS_MISS_WAITING, wait);
    if (wait > log->longest_wait) {
        log->longest_wait = wait;
        log->waited_for = other_job;
    }
}

static dvfs_miss_cause largest_delay(JobLog *log, const dvfs_job *job, const dvfs_segment *segment,
                                     double speed)
{
    const double unplanned = fmax(job->work - log->planned_work, 0);
    job_log_delay(log, DVFS_MISS_PLANNED,
                  fmax(segment->end - job->deadline, 0) + unplanned / speed);
    job_log_delay(log, DVFS_MISS_PLANNED, fmax(job->release - segment->start, 0));
    job_log_delay(log, DVFS_MISS_OVERRUN, (log->work - job->work) / speed);
    job_log_delay(log, DVFS_MISS_FAILURE, log->lost_work / speed);
    dvfs_miss_cause largest = DVFS_MISS_PLANNED;
    for (dvfs_miss_cause cause = DVFS_MISS_OVERRUN; cause <= DVFS_MISS_WAITING; cause++)
        if (log->delays[cause] > log->delays[largest])
            largest = cause;
    return largest;
}

/* A job that the plan has late is too long for the top speed, or got its turn too late, or neither.
 */
static dvfs_miss_cause explain_late_plan(JobLog *log, const Execution *execution,
                                         const dvfs_segment *segment)
{
    const dvfs_job *job = &execution->jobs[segment->job];
    const double top = dvfs_platform_top_speed(&execution->machine->platform);
    const double due =
        job->deadline + dvfs_job_time_tolerance(&execution->workload->jobs[segment->job]);
    if (job->release + job->work / top > due)
        return DVFS_MISS_SPEED_CAP;
    const double run_time = log->planned_work / segment->speed;
    if (job->release + run_time > due || log->last_turn + run_time <= due)
        return DVFS_MISS_PLANNED;
    log->waited_for = log->last_ahead;
    return DVFS_MISS_WAITING;
}

void job_log_finish(JobLog *log, const Execution *execution, const dvfs_segment *segment,
                    double speed, double now, JobOutcome *outcome)
{
    const dvfs_job *job = &execution->jobs[segment->job];
    const double tolerance = dvfs_job_time_tolerance(&execution->workload->jobs[segment->job]);
    outcome->finish = now;
    outcome->lateness = now - job->deadline;
    outcome->cause =
        outcome->lateness <= tolerance ? DVFS_MISS_NONE : largest_delay(log, job, segment, speed);
    if (outcome->cause == DVFS_MISS_PLANNED)
        outcome->cause = explain_late_plan(log, execution, segment);
    outcome->waited_for = log->waited_for;
}
