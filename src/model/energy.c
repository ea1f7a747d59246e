/* A schedule's energy, by arithmetic. */
#include <math.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "dvfsched/model.h"
#include "dvfsched/schedule.h"
#include "dvfsched/sleep.h"
#include "dvfsched/status.h"
#include "model/switches.h"
#include "support/arena.h"
#include "support/fail.h"
#include "support/keyed.h"
#include "support/numeric.h"
#include "support/range_map.h"

static const size_t UNUSED = SIZE_MAX;

/* A schedule in order of time, once stalls for changes of speed have put its segments off. */
typedef struct {
    const dvfs_problem *problem;
    const dvfs_schedule *schedule;
    dvfs_keyed *order; /* the segments, each keyed by when it takes its processors */
    double *ends;      /* per segment */
    double switches;   /* changes of speed, summed over processors */
    dvfs_span span;
    double horizon_end;
} timeline;

static bool follow_switches(timeline *line, dvfs_arena *arena)
{
    const dvfs_problem *problem = line->problem;
    const dvfs_schedule *schedule = line->schedule;
    line->order = DVFS_NEW(arena, dvfs_keyed, schedule->segment_count);
    line->ends = DVFS_NEW(arena, double, schedule->segment_count);
    double *job_ends = DVFS_NEW(arena, double, problem->job_count);
    dvfs_switches switches;
    if (!dvfs_switches_init(&switches, &problem->platform, schedule, arena))
        return false;
    for (size_t j = 0; j < problem->job_count; j++)
        job_ends[j] = -INFINITY;
    for (size_t i = 0; i < schedule->segment_count; i++) {
        const double start = schedule->segments[i].start;
        line->order[i] = (dvfs_keyed){isnan(start) ? INFINITY : start, i};
    }
    dvfs_keyed_sort(line->order, schedule->segment_count);
    for (size_t i = 0; i < schedule->segment_count; i++) {
        const size_t index = line->order[i].index;
        const dvfs_segment *segment = &schedule->segments[index];
        const bool known = segment->job < problem->job_count;
        const size_t changes = dvfs_switches_run(&switches, index);
        const double delay = known ? dvfs_max(job_ends[segment->job] - segment->start, 0) : 0;
        const double end = segment->end + delay + (changes ? problem->platform.switch_time : 0);
        if (known)
            job_ends[segment->job] = end;
        line->order[i].key += delay;
        line->ends[index] = end;
        line->horizon_end = dvfs_max(line->horizon_end, end);
        line->switches += (double)changes;
    }
    return true;
}

/* What sleep saves the processors of `range` in their gaps that end at `until`. `last` gives each
 * processor's latest segment. */
static double saved_in_gaps(const timeline *line, dvfs_range_map *last, dvfs_range range,
                            double until, dvfs_gap_kind kind)
{
    const dvfs_platform *platform = &line->problem->platform;
    const size_t end = (size_t)range.first + range.count;
    dvfs_range_map_cut(last, range.first);
    dvfs_range_map_cut(last, end);
    double saved = 0;
    for (size_t first = range.first; first < end;) {
        const size_t next = dvfs_range_map_next(last, first);
        const size_t before = last->values[first];
        const double gap = until - (before == UNUSED ? line->span.release : line->ends[before]);
        saved += (double)(next - first) *
                 (gap * platform->idle_power - dvfs_sleep_gap_energy(platform, gap, kind));
        first = next;
    }
    return saved;
}

static bool sum_sleep_savings(const timeline *line, double *saved, dvfs_arena *arena)
{
    const dvfs_schedule *schedule = line->schedule;
    const dvfs_range machine = {0, (uint32_t)line->problem->platform.processors};
    dvfs_range_map last;
    if (!dvfs_range_map_init(&last, machine.count, UNUSED, arena))
        return false;
    for (size_t i = 0; i < schedule->segment_count; i++) {
        const dvfs_keyed next = line->order[i];
        const dvfs_processor_set set =
            dvfs_segment_processors(schedule, &schedule->segments[next.index]);
        for (size_t r = 0; r < set.count; r++) {
            const dvfs_range range = set.ranges[r];
            *saved += saved_in_gaps(line, &last, range, next.key, DVFS_GAP_BEFORE_JOB);
            dvfs_range_map_fill(&last, range.first, (size_t)range.first + range.count, next.index);
        }
    }
    *saved += saved_in_gaps(line, &last, machine, line->horizon_end, DVFS_GAP_FINAL);
    return true;
}

static double segment_power(const dvfs_problem *problem, const dvfs_segment *segment)
{
    if (segment->job >= problem->job_count)
        return dvfs_platform_power(&problem->platform, segment->speed);
    return dvfs_job_power(&problem->platform, &problem->jobs[segment->job], segment->speed);
}

static double busy_and_idle_energy(const timeline *line)
{
    const dvfs_platform *platform = &line->problem->platform;
    const dvfs_schedule *schedule = line->schedule;
    double busy_time = 0;
    double busy_energy = 0;
    for (size_t i = 0; i < schedule->segment_count; i++) {
        const dvfs_segment *segment = &schedule->segments[i];
        const double time =
            (double)dvfs_segment_width(schedule, segment) * (segment->end - segment->start);
        busy_time += time;
        busy_energy += time * segment_power(line->problem, segment);
    }
    const double idle_time =
        (double)platform->processors * (line->horizon_end - line->span.release) - busy_time;
    return busy_energy + platform->idle_power * dvfs_max(idle_time, 0);
}

dvfs_status dvfs_schedule_energy(const dvfs_problem *problem, const dvfs_schedule *schedule,
                                 double *energy, dvfs_error *error)
{
    const dvfs_platform *platform = &problem->platform;
    timeline line = {.problem = problem, .schedule = schedule, .span = dvfs_problem_span(problem)};
    line.horizon_end =
        problem->horizon == DVFS_HORIZON_DEADLINE ? line.span.deadline : line.span.release;
    for (size_t i = 0; i < schedule->segment_count; i++)
        line.horizon_end = dvfs_max(line.horizon_end, schedule->segments[i].end);
    const bool order_matters =
        platform->switch_energy != 0 || platform->switch_time != 0 || platform->sleep;
    dvfs_arena arena = {0};
    double saved = 0;
    const bool ok =
        !order_matters || (follow_switches(&line, &arena) &&
                           (!platform->sleep || sum_sleep_savings(&line, &saved, &arena)));
    dvfs_arena_clear(&arena);
    if (!ok)
        return dvfs_fail_memory(error);
    *energy = busy_and_idle_energy(&line) + line.switches * platform->switch_energy - saved;
    return DVFS_OK;
}
