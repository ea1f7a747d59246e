#include "study/local_time.h"

#include <float.h>
#include <math.h>

/* Subtracting the earliest release is exact when it is past half the latest deadline. Otherwise it
 * would round, and gain at most one bit. The clock cannot be negative, though. */
static double choose_origin(const Workload *workload)
{
    double earliest = INFINITY;
    double latest = -INFINITY;
    for (size_t j = 0; j < workload->count; j++) {
        earliest = fmin(earliest, workload->jobs[j].release);
        latest = fmax(latest, workload->jobs[j].deadline);
    }
    return earliest < 0 || 2 * earliest >= latest ? earliest : 0;
}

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

void local_time_begin(Results *results)
{
    const Workload *workload = results->workload;
    results->origin = choose_origin(workload);
    if (results->origin == 0)
        return;
    const double allowance = rounding_allowance(results);
    results->local_jobs = g_memdup2(workload->jobs, workload->count * sizeof(dvfs_job));
    for (size_t j = 0; j < workload->count; j++) {
        dvfs_job *job = &results->local_jobs[j];
        job->release -= results->origin;
        job->deadline = job->deadline - results->origin + allowance;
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

double *local_recorded_starts(const Results *results)
{
    const Workload *workload = results->workload;
    double *starts = g_memdup2(workload->recorded_starts, workload->count * sizeof(double));
    for (size_t j = 0; starts && j < workload->count; j++)
        starts[j] -= results->origin;
    return starts;
}
