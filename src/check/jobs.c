#include <math.h>
#include <stdbool.h>
#include <stddef.h>

#include "check/checker.h"
#include "dvfsched/check.h"
#include "dvfsched/model.h"
#include "dvfsched/schedule.h"
#include "model/problem.h"
#include "support/arena.h"

/* What a job's segments have done so far. */
typedef struct {
    size_t last; /* the segment that ends last, or DVFS_NONE */
    double work;
    double time;
    double fastest; /* rate */
    size_t segments;
    bool named; /* by any segment, sound or not */
} tally;

static bool same_processors(dvfs_checker *checker, size_t first, size_t second)
{
    dvfs_block_set *a = &checker->sets[0];
    dvfs_block_set *b = &checker->sets[1];
    dvfs_checker_read_set(checker, first, a);
    dvfs_checker_read_set(checker, second, b);
    bool same = a->count == b->count;
    for (size_t i = 0; same && i < a->count; i++)
        same = a->blocks[i].first == b->blocks[i].first && a->blocks[i].end == b->blocks[i].end;
    return same;
}

static void check_sequel(dvfs_checker *checker, size_t earlier, size_t later)
{
    const dvfs_segment *a = &checker->schedule->segments[earlier];
    const dvfs_segment *b = &checker->schedule->segments[later];
    dvfs_checker_test_overlap(checker, earlier, later, NAN);
    if (checker->rules.migration)
        return;
    if (!same_processors(checker, earlier, later))
        dvfs_checker_blame(checker, DVFS_MIGRATION, later, earlier, b->start, NAN, NAN);
    const double tolerance = dvfs_checker_tolerance(checker, &checker->problem->jobs[b->job]);
    if (!checker->rules.preemption && b->start - a->end > tolerance)
        dvfs_checker_blame(checker, DVFS_PREEMPTION, later, DVFS_NONE, a->end, b->start, a->end);
}

static void add_segment(dvfs_checker *checker, tally *done, size_t index)
{
    const dvfs_segment *segments = checker->schedule->segments;
    const dvfs_segment *segment = &segments[index];
    if (done->last != DVFS_NONE)
        check_sequel(checker, done->last, index);
    if (done->last == DVFS_NONE || segments[done->last].end <= segment->end)
        done->last = index;
    if (isfinite(segment->speed) && segment->speed > 0) {
        const double rate = dvfs_job_rate(&checker->problem->jobs[segment->job], segment->speed);
        done->work += rate * (segment->end - segment->start);
        done->time += segment->end - segment->start;
        done->fastest = fmax(done->fastest, rate);
        done->segments++;
    }
}

static void check_total(dvfs_checker *checker, size_t index, const tally *done)
{
    const dvfs_job *job = &checker->problem->jobs[index];
    if (!done->named)
        dvfs_checker_report(checker, (dvfs_violation){DVFS_MISSING_JOB, index, DVFS_NONE, DVFS_NONE,
                                                      job->release, NAN, NAN});
    if (done->last == DVFS_NONE)
        return;
    /* The mean, so that an instant at a huge speed buys no tolerance for the rest. */
    const double rate = done->time > 0 ? done->work / done->time : done->fastest;
    const double time_tolerance = dvfs_problem_time_tolerance(checker->problem, job) +
                                  2 * checker->rules.time_error * (double)done->segments;
    if (!(done->work >= job->work - dvfs_work_tolerance(job, rate, time_tolerance)))
        dvfs_checker_blame(checker, DVFS_SHORT_WORK, done->last, DVFS_NONE,
                           checker->schedule->segments[done->last].end, done->work, job->work);
}

void dvfs_check_jobs(dvfs_checker *checker)
{
    const size_t job_count = checker->problem->job_count;
    const dvfs_schedule *schedule = checker->schedule;
    tally *tallies = DVFS_NEW(&checker->arena, tally, job_count);
    if (!tallies)
        return;
    for (size_t j = 0; j < job_count; j++)
        tallies[j].last = DVFS_NONE;
    for (size_t i = 0; i < schedule->segment_count; i++)
        if (schedule->segments[i].job < job_count)
            tallies[schedule->segments[i].job].named = true;
    for (size_t i = 0; i < checker->order_count; i++) {
        const size_t segment = checker->order[i].index;
        add_segment(checker, &tallies[schedule->segments[segment].job], segment);
    }
    for (size_t j = 0; j < job_count; j++)
        check_total(checker, j, &tallies[j]);
}
