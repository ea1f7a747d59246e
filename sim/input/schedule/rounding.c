#include "input/schedule/rounding.h"

#include <float.h>
#include <glib.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "dvfsched/check.h"

/* One of the distinct times of the schedule. */
typedef struct {
    double written;
    double earliest;
    double latest;
    double chosen;
} Moment;

/* A segment, from one moment to a later one. */
typedef struct {
    size_t from;
    size_t to;
    double least_length;
} Stretch;

typedef struct {
    const dvfs_problem *problem;
    const Precision *times;
    const Precision *speeds;
    dvfs_schedule *schedule;
    Moment *moments; /* by rising time */
    size_t moment_count;
    Stretch *stretches; /* by rising `from` */
    size_t stretch_count;
} Repair;

static int compare_moments(const void *left, const void *right)
{
    const double a = ((const Moment *)left)->written;
    const double b = ((const Moment *)right)->written;
    return (a > b) - (a < b);
}

static int compare_stretches(const void *left, const void *right)
{
    const size_t a = ((const Stretch *)left)->from;
    const size_t b = ((const Stretch *)right)->from;
    return (a > b) - (a < b);
}

static Moment *moment_at(const Repair *repair, double time)
{
    return bsearch(&(Moment){.written = time}, repair->moments, repair->moment_count,
                   sizeof(Moment), compare_moments);
}

static const dvfs_job *job_of(const Repair *repair, const dvfs_segment *segment)
{
    const bool runs = segment->job < repair->problem->job_count && segment->speed > 0 &&
                      segment->end > segment->start;
    return runs ? &repair->problem->jobs[segment->job] : NULL;
}

/* A rounded P-state would be executed as a mix of two, and a rounded top speed be too fast. */
static void snap_speeds(const Repair *repair)
{
    const dvfs_platform *platform = &repair->problem->platform;
    for (size_t s = 0; s < repair->schedule->segment_count; s++) {
        double *speed = &repair->schedule->segments[s].speed;
        double nearest =
            CLAMP(*speed, dvfs_platform_bottom_speed(platform), dvfs_platform_top_speed(platform));
        if (platform->pstate_count > 0) {
            size_t slower = 0;
            size_t faster = 0;
            dvfs_platform_neighbours(platform, *speed, &slower, &faster);
            const double low = platform->pstates[slower].speed;
            const double high = platform->pstates[faster].speed;
            nearest = *speed - low < high - *speed ? low : high;
        }
        if (*speed > 0 && nearest != *speed &&
            fabs(nearest - *speed) <= precision_error(repair->speeds, *speed))
            *speed = nearest;
    }
}

static void list_moments(Repair *repair)
{
    const dvfs_schedule *schedule = repair->schedule;
    Moment *moments = repair->moments;
    for (size_t s = 0; s < schedule->segment_count; s++) {
        moments[2 * s].written = schedule->segments[s].start;
        moments[2 * s + 1].written = schedule->segments[s].end;
    }
    qsort(moments, 2 * schedule->segment_count, sizeof(Moment), compare_moments);
    for (size_t i = 0; i < 2 * schedule->segment_count; i++) {
        const double time = moments[i].written;
        const double error = precision_error(repair->times, time) + 2 * DBL_EPSILON * fabs(time);
        if (repair->moment_count == 0 || time != moments[repair->moment_count - 1].written)
            moments[repair->moment_count++] = (Moment){time, time - error, time + error, time};
    }
}

static double fastest_speed(const Repair *repair, const dvfs_segment *segment)
{
    const double top = dvfs_platform_top_speed(&repair->problem->platform);
    return fmax(segment->speed,
                fmin(segment->speed + precision_error(repair->speeds, segment->speed), top));
}

/* By job, the work that its segments do: as they stand, or at the most that their speeds may be. */
static double *sum_work(const Repair *repair,
                        double (*speed_of)(const Repair *, const dvfs_segment *))
{
    double *done = g_new0(double, repair->problem->job_count);
    for (size_t s = 0; s < repair->schedule->segment_count; s++) {
        const dvfs_segment *segment = &repair->schedule->segments[s];
        const dvfs_job *job = job_of(repair, segment);
        if (job)
            done[segment->job] +=
                (segment->end - segment->start) *
                dvfs_job_rate(job, speed_of ? speed_of(repair, segment) : segment->speed);
    }
    return done;
}

/* A demand that no rounding could explain is left out, for the checker to find. */
static void list_demands(Repair *repair)
{
    g_autofree double *done = sum_work(repair, fastest_speed);
    for (size_t s = 0; s < repair->schedule->segment_count; s++) {
        const dvfs_segment *segment = &repair->schedule->segments[s];
        const dvfs_job *job = job_of(repair, segment);
        if (!job)
            continue;
        Moment *start = moment_at(repair, segment->start);
        Moment *end = moment_at(repair, segment->end);
        const double tolerance = dvfs_job_time_tolerance(job);
        if (job->release <= start->latest + tolerance)
            start->chosen = fmax(start->chosen, job->release);
        if (job->deadline >= end->earliest - tolerance)
            end->latest = fmin(end->latest, job->deadline);
        const double error = precision_error(repair->times, segment->start) +
                             precision_error(repair->times, segment->end);
        const double length = (segment->end - segment->start) * job->work / done[segment->job];
        if (length <= segment->end - segment->start + error + tolerance)
            repair->stretches[repair->stretch_count++] = (Stretch){
                (size_t)(start - repair->moments), (size_t)(end - repair->moments), length};
    }
    qsort(repair->stretches, repair->stretch_count, sizeof(Stretch), compare_stretches);
}

/* Backwards to find how late each moment may be, then forwards to keep each as near to what was
 * written as its predecessors allow. */
static void choose_times(const Repair *repair)
{
    Moment *moments = repair->moments;
    for (size_t i = repair->stretch_count; i-- > 0;) {
        const Stretch *stretch = &repair->stretches[i];
        Moment *from = &moments[stretch->from];
        from->latest = fmin(from->latest, fmax(from->earliest, moments[stretch->to].latest -
                                                                   stretch->least_length));
    }
    size_t next = 0;
    for (size_t m = 0; m < repair->moment_count; m++) {
        moments[m].chosen = fmin(moments[m].chosen, moments[m].latest);
        for (; next < repair->stretch_count && repair->stretches[next].from == m; next++) {
            Moment *to = &moments[repair->stretches[next].to];
            to->chosen = fmax(to->chosen, moments[m].chosen + repair->stretches[next].least_length);
        }
    }
}

static void move_times(const Repair *repair)
{
    for (size_t s = 0; s < repair->schedule->segment_count; s++) {
        dvfs_segment *segment = &repair->schedule->segments[s];
        segment->start = moment_at(repair, segment->start)->chosen;
        segment->end = moment_at(repair, segment->end)->chosen;
    }
}

/* Each segment of a job that lacks work goes the same part of the way to its fastest rate. */
static void raise_speeds(const Repair *repair)
{
    g_autofree double *done = sum_work(repair, NULL);
    g_autofree double *possible = sum_work(repair, fastest_speed);
    for (size_t s = 0; s < repair->schedule->segment_count; s++) {
        dvfs_segment *segment = &repair->schedule->segments[s];
        const dvfs_job *job = job_of(repair, segment);
        if (!job || done[segment->job] >= job->work ||
            possible[segment->job] <= done[segment->job] ||
            possible[segment->job] < job->work - dvfs_job_work_tolerance(job, segment->speed))
            continue;
        const double part = fmin(1, (job->work - done[segment->job]) /
                                        (possible[segment->job] - done[segment->job]));
        const double rate = dvfs_job_rate(job, segment->speed);
        const double fastest = dvfs_job_rate(job, fastest_speed(repair, segment));
        const double speed = dvfs_job_speed_for_rate(job, rate + part * (fastest - rate));
        if (!dvfs_same_speed(speed, segment->speed))
            segment->speed = speed;
    }
}

/* The checker forgives a little missing work, but execution would do it and end late. */
static size_t count_faults(const Repair *repair)
{
    const dvfs_rules rules = {.preemption = true, .migration = true};
    dvfs_violations violations = {0};
    dvfs_check(repair->problem, repair->schedule, rules, &violations, NULL);
    size_t count = violations.count;
    dvfs_violations_clear(&violations);
    g_autofree double *done = sum_work(repair, NULL);
    for (size_t j = 0; j < repair->problem->job_count; j++) {
        const dvfs_job *job = &repair->problem->jobs[j];
        count += done[j] < job->work * (1 - 1e-9) - dvfs_job_time_tolerance(job);
    }
    return count;
}

bool schedule_undo_rounding(const dvfs_problem *problem, const Precision *times,
                            const Precision *speeds, dvfs_schedule *schedule)
{
    Repair repair = {.problem = problem, .times = times, .speeds = speeds, .schedule = schedule};
    const size_t count = schedule->segment_count;
    const size_t faults = count > 0 && (precision_is_rounded(times) || precision_is_rounded(speeds))
                              ? count_faults(&repair)
                              : 0;
    if (faults == 0)
        return false;
    g_autofree dvfs_segment *written = g_memdup2(schedule->segments, count * sizeof(dvfs_segment));
    g_autofree Moment *moments = repair.moments = g_new(Moment, 2 * count);
    g_autofree Stretch *stretches = repair.stretches = g_new(Stretch, count);
    snap_speeds(&repair);
    if (precision_is_rounded(times)) {
        list_moments(&repair);
        list_demands(&repair);
        choose_times(&repair);
        move_times(&repair);
    }
    raise_speeds(&repair);
    if (count_faults(&repair) < faults)
        return true;
    memcpy(schedule->segments, written, count * sizeof(dvfs_segment));
    return false;
}
