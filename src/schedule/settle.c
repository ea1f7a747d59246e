#include "schedule/settle.h"

#include <float.h>
#include <math.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdlib.h>

#include "dvfsched/model.h"
#include "dvfsched/schedule.h"
#include "support/keyed.h"
#include "support/numeric.h"

/* In the order in which they are taken at one moment. */
typedef enum {
    SEGMENT_ENDS,
    EMPTY_SEGMENT,
    SEGMENT_STARTS,
} event_kind;

/* An event's index is its kind times the number of segments, plus its segment. */
static size_t list_events(const dvfs_schedule *schedule, dvfs_keyed *events)
{
    const size_t count = schedule->segment_count;
    size_t listed = 0;
    for (size_t i = 0; i < count; i++) {
        const dvfs_segment *segment = &schedule->segments[i];
        if (segment->end > segment->start) {
            events[listed++] = (dvfs_keyed){segment->start, SEGMENT_STARTS * count + i};
            events[listed++] = (dvfs_keyed){segment->end, SEGMENT_ENDS * count + i};
        } else {
            events[listed++] = (dvfs_keyed){segment->start, EMPTY_SEGMENT * count + i};
        }
    }
    dvfs_keyed_sort(events, listed);
    return listed;
}

static double end_after(double start, double length)
{
    const double end = start + length;
    return end - start < length || end == start ? nextafter(end, INFINITY) : end;
}

/* Give each segment its length in `least`, or without those an ulp, and put off what follows. */
static bool lengthen(dvfs_schedule *schedule, const double *least)
{
    const size_t count = schedule->segment_count;
    dvfs_keyed *events = calloc(2 * count, sizeof *events);
    if (!events)
        return false;
    const size_t event_count = list_events(schedule, events);
    double clock = -INFINITY;
    for (size_t i = 0; i < event_count; i++) {
        const size_t index = events[i].index % count;
        dvfs_segment *segment = &schedule->segments[index];
        const event_kind kind = (event_kind)(events[i].index / count);
        clock = dvfs_max(clock, events[i].key);
        if (kind != SEGMENT_ENDS)
            segment->start = clock;
        if (kind != SEGMENT_STARTS)
            segment->end = clock =
                dvfs_max(clock, end_after(segment->start, least ? least[index] : 0));
    }
    free(events);
    return true;
}

bool dvfs_settle_times(dvfs_schedule *schedule)
{
    for (size_t i = 0; i < schedule->segment_count; i++)
        if (!(schedule->segments[i].end > schedule->segments[i].start))
            return lengthen(schedule, NULL);
    return true;
}

/* Whether any segment needs more than it has. `lacks` is room for a number per job. */
static bool find_late_lengths(const dvfs_problem *problem, const dvfs_schedule *schedule,
                              double *lacks, double *least)
{
    const dvfs_segment *segments = schedule->segments;
    for (size_t j = 0; j < problem->job_count; j++)
        lacks[j] = problem->jobs[j].work;
    for (size_t i = 0; i < schedule->segment_count; i++)
        lacks[segments[i].job] -=
            dvfs_job_rate(&problem->jobs[segments[i].job], segments[i].speed) *
            (segments[i].end - segments[i].start);
    bool any = false;
    for (size_t i = 0; i < schedule->segment_count; i++) {
        const dvfs_segment *segment = &segments[i];
        const dvfs_job *job = &problem->jobs[segment->job];
        if (segment->end <= job->deadline)
            continue;
        least[i] = segment->end - segment->start;
        /* Adding the origin back may round the times once more. */
        const double margin = problem->origin != 0 ? 2 * DBL_EPSILON * fabs(segment->end) : 0;
        const double rate = dvfs_job_rate(job, segment->speed);
        const double missing = lacks[segment->job] / rate + margin;
        if (missing * rate <= dvfs_job_work_tolerance(job, segment->speed) / 2)
            continue;
        least[i] += missing;
        lacks[segment->job] = 0;
        any = true;
    }
    return any;
}

static bool passes_a_deadline(const dvfs_problem *problem, const dvfs_schedule *schedule)
{
    for (size_t i = 0; i < schedule->segment_count; i++)
        if (schedule->segments[i].end > problem->jobs[schedule->segments[i].job].deadline)
            return true;
    return false;
}

bool dvfs_settle_late_work(const dvfs_problem *problem, dvfs_schedule *schedule)
{
    if (!passes_a_deadline(problem, schedule))
        return true;
    double *lacks = calloc(problem->job_count + 1, sizeof *lacks);
    double *least = calloc(schedule->segment_count + 1, sizeof *least);
    const bool ok =
        lacks && least &&
        (!find_late_lengths(problem, schedule, lacks, least) || lengthen(schedule, least));
    free(lacks);
    free(least);
    return ok;
}

bool dvfs_settle_speeds(const dvfs_problem *problem, dvfs_schedule *schedule)
{
    double *durations = calloc(problem->job_count + 1, sizeof *durations);
    if (!durations)
        return false;
    dvfs_segment *segments = schedule->segments;
    for (size_t i = 0; i < schedule->segment_count; i++)
        durations[segments[i].job] += segments[i].end - segments[i].start;
    for (size_t i = 0; i < schedule->segment_count; i++)
        segments[i].speed = problem->jobs[segments[i].job].work / durations[segments[i].job];
    free(durations);
    return true;
}
