#include "execute/loop.h"

#include <float.h>
#include <stdlib.h>

#include "execute/disruptions.h"
#include "execute/gang.h"
#include "execute/record.h"
#include "execute/validate.h"
#include "support/numeric.h"

/* Times this near to each other, relatively, are one instant. */
static const double SAME_TIME = 1e-13;

static double half_instant(const dvfs_execution *run, double time)
{
    return SAME_TIME * fabs(time) + 2 * DBL_EPSILON * fabs(run->problem->origin);
}

static void allocate(dvfs_execution *run)
{
    const size_t processors = run->problem->platform.processors;
    const size_t jobs = run->problem->job_count;
    run->processors = DVFS_NEW(&run->arena, dvfs_processor, processors);
    run->gangs = DVFS_NEW(&run->arena, dvfs_gang, processors);
    run->jobs = DVFS_NEW(&run->arena, dvfs_job_progress, jobs);
    run->starts = dvfs_time_queue_create(processors, &run->arena);
    run->ends = dvfs_time_queue_create(processors, &run->arena);
    dvfs_disruptions_init(run);
    run->record->jobs = calloc(jobs + 1, sizeof *run->record->jobs);
    run->record->switches = calloc(processors, sizeof *run->record->switches);
    if (run->arena.failed || !run->record->jobs || !run->record->switches)
        dvfs_run_out_of_memory(run);
}

void dvfs_loop_begin(dvfs_execution *run, const dvfs_problem *problem,
                     const dvfs_conditions *conditions, dvfs_record *record, dvfs_error *error)
{
    *record = (dvfs_record){0};
    *run = (dvfs_execution){.problem = problem, .record = record, .error = error};
    if (conditions)
        run->conditions = *conditions;
    if (!run->conditions.platform)
        run->conditions.platform = &problem->platform;
    run->status = dvfs_conditions_validate(problem, &run->conditions, error);
    if (run->status == DVFS_OK)
        allocate(run);
    if (run->status != DVFS_OK)
        return;
    run->now = run->last_activity = record->horizon_start = dvfs_problem_span(problem).release;
    for (size_t p = 0; p < problem->platform.processors; p++)
        run->processors[p].cap = INFINITY;
    const double *actual = run->conditions.actual_works;
    for (size_t j = 0; j < problem->job_count; j++) {
        run->jobs[j].work = run->jobs[j].work_left = actual ? actual[j] : problem->jobs[j].work;
        record->jobs[j] = (dvfs_job_outcome){.finish = NAN, .cause = DVFS_MISS_FAILURE};
    }
}

static void end_segments_until(dvfs_execution *run, double limit)
{
    while (run->ends.count > 0 && dvfs_time_queue_next(&run->ends) <= limit) {
        run->now = dvfs_max(run->now, dvfs_time_queue_next(&run->ends));
        dvfs_gang_end(run, &run->gangs[dvfs_time_queue_first(&run->ends)]);
    }
}

static void change_platform(dvfs_execution *run, double limit)
{
    const dvfs_disruption_state *disruptions = &run->disruptions;
    dvfs_disruptions_apply(run, limit);
    for (size_t i = 0; i < disruptions->touched_count; i++) {
        dvfs_gang *gang = run->processors[disruptions->touched[i].index].gang;
        if (gang && gang->changes_seen < disruptions->passed) {
            gang->changes_seen = disruptions->passed;
            dvfs_gang_react(run, gang);
        }
    }
    for (size_t i = 0; i < disruptions->touched_count; i++) {
        const uint32_t p = (uint32_t)disruptions->touched[i].index;
        const bool down = run->processors[p].outages > 0;
        if (down != (run->processors[p].state == DVFS_FAILED))
            dvfs_record_change(run, p, down ? DVFS_FAILED : DVFS_AWAKE);
    }
}

/* All that happens around `time`, before gangs start. */
static void pass_instant(dvfs_execution *run, double time)
{
    const double limit = time + half_instant(run, time);
    end_segments_until(run, limit);
    change_platform(run, dvfs_max(limit, run->now));
    run->controller->decide(run);
}

/* False when nothing more can happen. */
static bool step(dvfs_execution *run)
{
    const double start = dvfs_max(dvfs_time_queue_next(&run->starts), run->now);
    const double end = dvfs_time_queue_next(&run->ends);
    const double change = dvfs_disruptions_next(run);
    if (isfinite(change) && change - half_instant(run, change) <= dvfs_min(start, end)) {
        pass_instant(run, change);
    } else if (run->ends.count > 0 && end <= start) {
        end_segments_until(run, end);
    } else if (run->starts.count > 0) {
        run->now = start;
        dvfs_gang_start(run, &run->gangs[dvfs_time_queue_first(&run->starts)]);
    } else {
        return false;
    }
    return true;
}

/* Jobs may have waited in vain beyond the horizon's end, which that does not put off. */
static void close_horizon(dvfs_execution *run)
{
    dvfs_record *record = run->record;
    record->horizon_end = dvfs_max(dvfs_problem_span(run->problem).deadline, run->last_activity);
    while (dvfs_disruptions_next(run) < record->horizon_end)
        change_platform(run, dvfs_max(dvfs_disruptions_next(run), run->now));
    for (; record->step_count > 0; record->step_count--) {
        const double time = record->steps[record->step_count - 1].time;
        if (time <= run->last_activity || time < record->horizon_end)
            break;
    }
}

void dvfs_loop_run(dvfs_execution *run)
{
    bool goes_on = true;
    while (goes_on && run->status == DVFS_OK)
        goes_on = run->controller->has_work(run) && step(run);
    if (run->status == DVFS_OK)
        close_horizon(run);
}

dvfs_status dvfs_loop_end(dvfs_execution *run)
{
    dvfs_arena_clear(&run->arena);
    if (run->status != DVFS_OK)
        dvfs_record_clear(run->record);
    return run->status;
}
