/* The checker's entry, and its pass over each segment by itself. */
#include "dvfsched/check.h"

#include <math.h>
#include <stdbool.h>
#include <stddef.h>

#include "check/checker.h"
#include "dvfsched/model.h"
#include "dvfsched/schedule.h"
#include "dvfsched/status.h"
#include "support/arena.h"
#include "support/fail.h"
#include "support/keyed.h"
#include "support/numeric.h"

static const double SPEED_TOLERANCE = 1e-9;

static void blame(dvfs_checker *checker, dvfs_violation_kind kind, size_t segment, double found,
                  double expected)
{
    const dvfs_segment *run = &checker->schedule->segments[segment];
    const double time = kind == DVFS_LATE_FINISH ? run->end : run->start;
    dvfs_checker_blame(checker, kind, segment, DVFS_NONE, time, found, expected);
}

static void check_speed(dvfs_checker *checker, size_t segment)
{
    const double speed = checker->schedule->segments[segment].speed;
    const double bottom = dvfs_platform_bottom_speed(&checker->problem->platform);
    const double top = dvfs_platform_top_speed(&checker->problem->platform);
    if (!(speed > 0 && speed >= bottom * (1 - SPEED_TOLERANCE)))
        blame(checker, DVFS_SPEED, segment, speed, bottom);
    else if (!(isfinite(speed) && speed <= top * (1 + SPEED_TOLERANCE)))
        blame(checker, DVFS_SPEED, segment, speed, top);
}

static void check_gang(dvfs_checker *checker, size_t segment, const dvfs_job *job)
{
    const size_t processors = checker->problem->platform.processors;
    dvfs_block_set *set = &checker->sets[0];
    dvfs_checker_read_set(checker, segment, set);
    size_t width = 0;
    size_t outside = DVFS_NONE;
    for (size_t i = 0; i < set->count; i++) {
        width += set->blocks[i].end - set->blocks[i].first;
        if (outside == DVFS_NONE && set->blocks[i].end > processors)
            outside = dvfs_max_size(set->blocks[i].first, processors);
    }
    if (outside != DVFS_NONE)
        blame(checker, DVFS_BAD_PROCESSOR, segment, (double)outside, (double)processors);
    else if (set->repeated != DVFS_NONE)
        blame(checker, DVFS_BAD_PROCESSOR, segment, (double)set->repeated, NAN);
    if (width != job->size)
        blame(checker, DVFS_WRONG_SIZE, segment, (double)width, (double)job->size);
}

/* Returns whether the segment is an interval of time at all. */
static bool check_times(dvfs_checker *checker, size_t segment, const dvfs_job *job)
{
    const dvfs_segment *run = &checker->schedule->segments[segment];
    const double tolerance = dvfs_checker_tolerance(checker, job);
    if (!(run->start >= job->release - tolerance))
        blame(checker, DVFS_EARLY_START, segment, run->start, job->release);
    if (!(run->end <= job->deadline + tolerance))
        blame(checker, DVFS_LATE_FINISH, segment, run->end, job->deadline);
    const double length = run->end - run->start;
    if (isfinite(length) && length >= 0)
        return true;
    blame(checker, DVFS_SHORT_WORK, segment, length * run->speed, job->work);
    return false;
}

static void check_segments(dvfs_checker *checker)
{
    for (size_t i = 0; i < checker->schedule->segment_count; i++) {
        const dvfs_segment *segment = &checker->schedule->segments[i];
        if (segment->job >= checker->problem->job_count) {
            blame(checker, DVFS_UNKNOWN_JOB, i, NAN, NAN);
            continue;
        }
        const dvfs_job *job = &checker->problem->jobs[segment->job];
        check_speed(checker, i);
        check_gang(checker, i, job);
        if (check_times(checker, i, job))
            checker->order[checker->order_count++] = (dvfs_keyed){segment->start, i};
    }
    dvfs_keyed_sort(checker->order, checker->order_count);
}

static bool allocate(dvfs_checker *checker)
{
    const dvfs_schedule *schedule = checker->schedule;
    size_t most_ranges = 0;
    for (size_t i = 0; i < schedule->segment_count; i++)
        most_ranges = dvfs_max_size(most_ranges, schedule->segments[i].range_count);
    most_ranges = dvfs_min_size(most_ranges, schedule->range_count);
    checker->order = DVFS_NEW(&checker->arena, dvfs_keyed, schedule->segment_count);
    checker->overlapping = DVFS_NEW(&checker->arena, bool, schedule->segment_count);
    for (size_t i = 0; i < 2; i++)
        checker->sets[i].blocks = DVFS_NEW(&checker->arena, dvfs_block, most_ranges);
    return !checker->arena.failed;
}

dvfs_status dvfs_check(const dvfs_problem *problem, const dvfs_schedule *schedule, dvfs_rules rules,
                       dvfs_violations *violations, dvfs_error *error)
{
    *violations = (dvfs_violations){0};
    const dvfs_status status = dvfs_problem_validate(problem, error);
    if (status != DVFS_OK)
        return status;
    if (!(rules.time_error >= 0 && isfinite(rules.time_error)))
        return dvfs_fail(error, DVFS_INVALID, "time_error must be finite and not negative");
    dvfs_checker checker = {
        .problem = problem, .schedule = schedule, .rules = rules, .violations = violations};
    if (allocate(&checker)) {
        check_segments(&checker);
        dvfs_check_processors(&checker);
        dvfs_check_jobs(&checker);
    }
    const bool failed = checker.arena.failed;
    dvfs_arena_clear(&checker.arena);
    if (!failed)
        return DVFS_OK;
    dvfs_violations_clear(violations);
    return dvfs_fail_memory(error);
}
