#include "input/workload/deadlines.h"

#include <math.h>

#include "common/error.h"
#include "dvfsched/plan.h"

static dvfs_span span_of(const Workload *workload)
{
    return dvfs_problem_span(&(dvfs_problem){.jobs = workload->jobs, .job_count = workload->count});
}

/* Subtracting the earliest release is exact when it is past half the latest deadline. Otherwise it
 * would round, and gain at most one bit. The clock cannot be negative, though. */
static double choose_origin(const Workload *workload)
{
    const dvfs_span span = span_of(workload);
    return span.release < 0 || 2 * span.release >= span.deadline ? span.release : 0;
}

static void share_release(Workload *workload, Windows windows)
{
    const double earliest = span_of(workload).release;
    if (windows == WINDOWS_COMMON_RELEASE || windows == WINDOWS_COMMON)
        for (size_t j = 0; j < workload->count; j++)
            workload->jobs[j].release = earliest;
}

static void share_deadline(Workload *workload, Windows windows)
{
    const double latest = span_of(workload).deadline;
    if (windows == WINDOWS_COMMON_DEADLINE || windows == WINDOWS_COMMON)
        for (size_t j = 0; j < workload->count; j++)
            workload->jobs[j].deadline = latest;
}

/* The jobs as a planner will get them, but with windows in which none can be late. */
static dvfs_job *open_jobs(const Workload *workload, const dvfs_platform *platform)
{
    const double speed = fmin(1, dvfs_platform_top_speed(platform));
    dvfs_job *jobs = g_memdup2(workload->jobs, workload->count * sizeof(dvfs_job));
    double last_release = 0;
    double total = 0;
    for (size_t j = 0; j < workload->count; j++) {
        jobs[j].release -= workload->origin;
        last_release = fmax(last_release, jobs[j].release);
        total += dvfs_job_duration(&jobs[j], speed);
    }
    for (size_t j = 0; j < workload->count; j++)
        jobs[j].deadline = 2 * (last_release + total);
    return jobs;
}

/* Rounded up, since an epoch leaves too few digits to say just when the job ends. */
static double to_input_time(double time, double origin)
{
    const double sum = origin + time;
    return sum - origin < time ? nextafter(sum, INFINITY) : sum;
}

static bool follow_race(Workload *workload, const WorkloadSpec *spec, const dvfs_platform *platform,
                        GError **error)
{
    g_autofree dvfs_job *jobs = open_jobs(workload, platform);
    dvfs_problem problem = {.jobs = jobs,
                            .job_count = workload->count,
                            .platform = *platform,
                            .origin = workload->origin};
    problem.platform.processors = workload->processors;
    dvfs_settings settings = dvfs_settings_default();
    settings.algorithm = DVFS_RACE;
    dvfs_plan plan;
    dvfs_error cause;
    if (dvfs_plan_compute(&problem, &settings, &plan, &cause) != DVFS_OK)
        return fail(error, "cannot work out the baseline's deadlines: %s", cause.message);
    for (size_t s = 0; s < plan.schedule.segment_count; s++) {
        const dvfs_segment *segment = &plan.schedule.segments[s];
        dvfs_job *job = &workload->jobs[segment->job];
        workload->known_starts[segment->job] = segment->start;
        job->deadline = to_input_time(segment->end + spec->allowance * job->work, workload->origin);
    }
    dvfs_plan_clear(&plan);
    return true;
}

/* Rounding can tip a tie, so the baseline is run from the very origin that planning will use. That
 * depends on the deadlines: a second try is needed when they turn out too late for the first. */
static bool follow_baseline(Workload *workload, const WorkloadSpec *spec,
                            const dvfs_platform *platform, GError **error)
{
    workload->known_starts = g_new0(double, workload->count);
    if (!follow_race(workload, spec, platform, error))
        return false;
    if (choose_origin(workload) == workload->origin || workload->origin == 0)
        return true;
    workload->origin = 0;
    return follow_race(workload, spec, platform, error);
}

bool deadlines_settle(Workload *workload, const WorkloadSpec *spec, const dvfs_platform *platform,
                      GError **error)
{
    share_release(workload, spec->windows);
    workload->origin = choose_origin(workload);
    for (size_t j = 0; workload->known_starts && j < workload->count; j++)
        workload->known_starts[j] -= workload->origin;
    if (spec->deadline_rule == DEADLINES_BASELINE &&
        !follow_baseline(workload, spec, platform, error))
        return false;
    share_deadline(workload, spec->windows);
    return true;
}
