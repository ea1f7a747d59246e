#include "study/recorded_schedule.h"

#include <glib.h>
#include <math.h>
#include <string.h>

typedef struct {
    double speed; /* its last; 0 before the first */
    double free_since;
} Processor;

typedef struct {
    const dvfs_problem *problem;
    const dvfs_record *record;
    dvfs_rules rules;
    Processor *processors;
    size_t *previous; /* by job, its latest segment so far, or DVFS_NONE */
} Walk;

/* Run `segment` on its processors. Returns when its stall began, or its start if it had none. */
static double take_processors(Walk *walk, const dvfs_segment *segment)
{
    const dvfs_processor_set set = dvfs_segment_processors(&walk->record->schedule, segment);
    double earliest = walk->problem->jobs[segment->job].release;
    bool stalled = false;
    for (const dvfs_range *range = set.ranges; range < set.ranges + set.count; range++) {
        for (size_t p = range->first; p < (size_t)range->first + range->count; p++) {
            const Processor last = walk->processors[p];
            stalled |= last.speed > 0 && !dvfs_same_speed(last.speed, segment->speed);
            earliest = fmax(earliest, last.free_since);
            walk->processors[p] = (Processor){segment->speed, segment->end};
        }
    }
    const double stall = stalled ? walk->problem->platform.switch_time : 0;
    return fmin(segment->start, fmax(segment->start - stall, earliest));
}

/* Whether the job did nothing but stall between its segment `earlier` and the time `begin`. */
static bool went_straight_on(const Walk *walk, const dvfs_segment *earlier, double begin)
{
    const size_t job = earlier->job;
    const bool could_stop = walk->rules.preemption || walk->record->jobs[job].interrupted;
    const double tolerance = dvfs_problem_time_tolerance(walk->problem, &walk->problem->jobs[job]);
    return !could_stop || begin - earlier->end <= tolerance;
}

static bool same_processors(const dvfs_schedule *schedule, const dvfs_segment *a,
                            const dvfs_segment *b)
{
    return a->range_count == b->range_count &&
           memcmp(schedule->ranges + a->first_range, schedule->ranges + b->first_range,
                  a->range_count * sizeof(dvfs_range)) == 0;
}

static void remove_stall(Walk *walk, dvfs_segment *rows, size_t index)
{
    const dvfs_schedule *recorded = &walk->record->schedule;
    const dvfs_segment *segment = &recorded->segments[index];
    const size_t previous = walk->previous[segment->job];
    double start = take_processors(walk, segment);
    if (previous != DVFS_NONE) {
        const dvfs_segment *earlier = &recorded->segments[previous];
        const bool continues =
            same_processors(recorded, earlier, segment) && went_straight_on(walk, earlier, start);
        start = continues ? rows[previous].end : fmax(start, earlier->end);
    }
    rows[index].start = start;
    rows[index].end = start + (segment->end - segment->start);
    walk->previous[segment->job] = index;
}

static gint compare_starts(gconstpointer left, gconstpointer right, gpointer data G_GNUC_UNUSED)
{
    const dvfs_segment *a = left;
    const dvfs_segment *b = right;
    return (a->start > b->start) - (a->start < b->start);
}

static void remove_stalls(Walk walk, dvfs_schedule *schedule)
{
    const dvfs_problem *problem = walk.problem;
    g_autofree Processor *processors = g_new0(Processor, problem->platform.processors);
    g_autofree size_t *previous = g_new(size_t, problem->job_count);
    for (size_t j = 0; j < problem->job_count; j++)
        previous[j] = DVFS_NONE;
    walk.processors = processors;
    walk.previous = previous;
    for (size_t s = 0; s < schedule->segment_count; s++)
        remove_stall(&walk, schedule->segments, s);
    g_qsort_with_data(schedule->segments, (gint)schedule->segment_count, sizeof(dvfs_segment),
                      compare_starts, NULL);
}

dvfs_schedule recorded_schedule(const dvfs_problem *problem, const dvfs_record *record,
                                dvfs_rules rules)
{
    dvfs_schedule copy = record->schedule;
    copy.segments = g_memdup2(copy.segments, copy.segment_count * sizeof(dvfs_segment));
    copy.ranges = g_memdup2(copy.ranges, copy.range_count * sizeof(dvfs_range));
    copy.segment_capacity = copy.segment_count;
    copy.range_capacity = copy.range_count;
    if (problem->platform.switch_time > 0)
        remove_stalls((Walk){.problem = problem, .record = record, .rules = rules}, &copy);
    return copy;
}
