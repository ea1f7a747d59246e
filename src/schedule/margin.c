#include "schedule/margin.h"

#include <math.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdlib.h>

#include "dvfsched/model.h"
#include "dvfsched/schedule.h"
#include "model/schedule.h"
#include "support/numeric.h"

static const double NEGLIGIBLE = 1e-13; /* of a job's work: too little to start a segment for */

static double earliest_end(const dvfs_platform *platform, const dvfs_job *job)
{
    return job->release + dvfs_job_duration(job, dvfs_platform_top_speed(platform));
}

double dvfs_margin_deadline(const dvfs_platform *platform, const dvfs_job *job,
                            const dvfs_job *enlarged)
{
    const double due = job->deadline + dvfs_job_time_tolerance(job);
    const double end = earliest_end(platform, enlarged);
    return earliest_end(platform, job) <= due && end > due ? end : job->deadline;
}

bool dvfs_margin_trim(const dvfs_problem *problem, const dvfs_schedule *reserved,
                      dvfs_schedule *schedule)
{
    double *done = calloc(problem->job_count + 1, sizeof *done);
    bool ok = done && dvfs_schedule_copy_ranges(schedule, reserved);
    for (size_t i = 0; ok && i < reserved->segment_count; i++) {
        dvfs_segment segment = reserved->segments[i];
        const dvfs_job *job = &problem->jobs[segment.job];
        const double left = job->work - done[segment.job];
        if (left <= NEGLIGIBLE * job->work)
            continue;
        const double rate = dvfs_job_rate(job, segment.speed);
        done[segment.job] += rate * (segment.end - segment.start);
        segment.end = dvfs_clamp(segment.start + left / rate, nextafter(segment.start, INFINITY),
                                 segment.end);
        ok = dvfs_schedule_push(schedule, segment);
    }
    free(done);
    return ok;
}
