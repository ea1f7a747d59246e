#include "study/local_time.h"

#include <float.h>
#include <math.h>

/* Near an epoch, a time that is not whole was rounded by about 1e-7, which the tolerance forgives
 * there but would not near 0. Against a top speed, that could pass for a proof of infeasibility. */
static double rounding_allowance(const Results *results)
{
    const Workload *workload = results->workload;
    if (isinf(dvfs_platform_top_speed(&results->scenario->planned->platform)))
        return 0;
    for (size_t j = 0; j < workload->count; j++)
        if (fmod(workload->jobs[j].release, 1) != 0 || fmod(workload->jobs[j].deadline, 1) != 0)
            return results->origin > 0 ? 2 * DBL_EPSILON * results->origin : 0;
    return 0;
}

static dvfs_job *copy_jobs(const Workload *workload, const double *works)
{
    dvfs_job *jobs = g_memdup2(workload->jobs, workload->count * sizeof(dvfs_job));
    for (size_t j = 0; works && j < workload->count; j++)
        jobs[j].work = works[j];
    return jobs;
}

void local_time_adopt_jobs(Results *results, const double *real_works)
{
    const Workload *workload = results->workload;
    g_free(results->real_jobs);
    results->real_jobs = real_works ? copy_jobs(workload, real_works) : NULL;
    results->origin = workload->origin;
    if (results->origin == 0)
        return;
    const double allowance = rounding_allowance(results);
    g_free(results->local_jobs);
    results->local_jobs = copy_jobs(workload, real_works);
    for (size_t j = 0; j < workload->count; j++) {
        dvfs_job *job = &results->local_jobs[j];
        job->release -= results->origin;
        job->deadline = job->deadline - results->origin + allowance;
    }
}

/* A time that was rounded is very unlikely to be a whole number of these. */
static bool is_exact(double time)
{
    return fmod(time, 0x1p-10) == 0;
}

void local_time_restore_exact_deadlines(const Results *results, dvfs_job *jobs)
{
    for (size_t j = 0; j < results->workload->count; j++) {
        const dvfs_job *given = &results->workload->jobs[j];
        if (is_exact(given->release) && is_exact(given->deadline))
            jobs[j].deadline = given->deadline - results->origin;
    }
}

static void shift_segments(dvfs_segment *segments, size_t count, double by)
{
    for (size_t s = 0; s < count; s++) {
        segments[s].start += by;
        segments[s].end += by;
    }
}

static void copy_segments(Results *results)
{
    const dvfs_schedule *schedule = &results->schedule;
    g_free(results->local_segments);
    results->local_segments =
        g_memdup2(schedule->segments, schedule->segment_count * sizeof(dvfs_segment));
}

void local_time_adopt_local_schedule(Results *results)
{
    if (results->origin == 0)
        return;
    copy_segments(results);
    shift_segments(results->schedule.segments, results->schedule.segment_count, results->origin);
}

void local_time_adopt_input_schedule(Results *results)
{
    if (results->origin == 0)
        return;
    copy_segments(results);
    shift_segments(results->local_segments, results->schedule.segment_count, -results->origin);
}

dvfs_problem local_problem(const Results *results)
{
    dvfs_problem problem = results_problem(results);
    problem.jobs = results->local_jobs ? results->local_jobs : problem.jobs;
    problem.origin = results->origin;
    return problem;
}

dvfs_schedule local_schedule(const Results *results)
{
    dvfs_schedule schedule = results->schedule;
    schedule.segments = results->local_segments ? results->local_segments : schedule.segments;
    return schedule;
}

dvfs_schedule local_used_schedule(const Results *results)
{
    return results->basis.used.segment_count > 0 ? results->basis.used : local_schedule(results);
}

double local_bill_until(const Results *results)
{
    return results->scenario->execution.bill_until - results->origin;
}
