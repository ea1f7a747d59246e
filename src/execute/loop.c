#include "execute/loop.h"

#include <float.h>
#include <stdlib.h>

#include "execute/disruptions.h"
#include "execute/gang.h"
#include "execute/power_states.h"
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
    run->transitions = dvfs_time_queue_create(processors, &run->arena);
    run->alarms = dvfs_time_queue_create(processors, &run->arena);
    dvfs_disruptions_init(run);
    run->record->jobs = calloc(jobs + 1, sizeof *run->record->jobs);
    run->record->switches = calloc(processors, sizeof *run->record->switches);
    if (run->arena.failed || !run->record->jobs || !run->record->switches)
        dvfs_run_out_of_memory(run);
}

static void set_up_job(dvfs_execution *run, size_t job)
{
    const double estimate = run->problem->jobs[job].work;
    const double actual =
        run->conditions.actual_works ? run->conditions.actual_works[job] : estimate;
    const bool killed = run->conditions.on_overrun == DVFS_OVERRUN_KILL && actual > estimate;
    const double work = killed ? estimate : actual;
    run->jobs[job].work = run->jobs[job].work_left = work;
    run->record->jobs[job] = (dvfs_job_outcome){
        .finish = NAN, .work = work, .cause = DVFS_MISS_FAILURE, .killed = killed};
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
    run->latest_deadline = dvfs_problem_span(problem).deadline;
    for (uint32_t p = 0; p < problem->platform.processors; p++) {
        run->processors[p] =
            (dvfs_processor){.cap = INFINITY, .sleep_at = INFINITY, .needed_at = INFINITY};
        run->may_sleep |= dvfs_platform_of(run, p)->sleep != NULL;
    }
    for (size_t job = 0; job < problem->job_count; job++)
        set_up_job(run, job);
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
            dvfs_power_enter(run, p, down ? DVFS_FAILED : DVFS_AWAKE);
    }
}

/* All that happens around `time`, before processors go down and gangs start. */
static void pass_instant(dvfs_execution *run, double time)
{
    const double limit = dvfs_max(time + half_instant(run, time), run->now);
    end_segments_until(run, limit);
    change_platform(run, limit);
    dvfs_power_end_transitions(run, limit);
    run->controller->decide(run, limit);
}

/* Take the next step, unless it is not before `horizon`, or nothing more can happen. */
static bool step(dvfs_execution *run, double horizon)
{
    const double instant =
        dvfs_min(dvfs_disruptions_next(run), run->controller->next_decision(run));
    const double end = dvfs_time_queue_next(&run->ends);
    const double transition = dvfs_time_queue_next(&run->transitions);
    const double alarm = dvfs_time_queue_next(&run->alarms);
    const double start = dvfs_max(dvfs_time_queue_next(&run->starts), run->now);
    const double first = dvfs_min(dvfs_min(end, transition), dvfs_min(alarm, start));
    if (dvfs_min(instant, first) >= horizon)
        return false;
    if (isfinite(instant) && instant - half_instant(run, instant) <= first) {
        pass_instant(run, instant);
    } else if (end == first) {
        end_segments_until(run, end);
    } else if (transition == first) {
        dvfs_power_end_transitions(run, transition);
    } else if (alarm == first) {
        dvfs_power_begin_transitions(run, alarm);
    } else {
        run->now = start;
        dvfs_gang_start(run, &run->gangs[dvfs_time_queue_first(&run->starts)]);
    }
    return true;
}

static double horizon_end(const dvfs_execution *run)
{
    double end = run->last_activity;
    if (run->problem->horizon == DVFS_HORIZON_DEADLINE)
        end = dvfs_max(end, run->latest_deadline);
    return run->conditions.has_bill_until ? dvfs_max(end, run->conditions.bill_until) : end;
}

/* Jobs may have waited in vain beyond the horizon's end, which that does not put off. */
static void close_record(dvfs_execution *run)
{
    dvfs_record *record = run->record;
    record->horizon_end = horizon_end(run);
    for (; record->step_count > 0; record->step_count--) {
        const double time = record->steps[record->step_count - 1].time;
        if (time <= run->last_activity || time < record->horizon_end)
            break;
    }
    for (size_t job = 0; job < run->problem->job_count; job++)
        if (isnan(record->jobs[job].finish)) {
            record->jobs[job].work = run->jobs[job].work_done;
            record->jobs[job].killed = false;
        }
}

void dvfs_loop_run(dvfs_execution *run)
{
    bool goes_on = true;
    while (goes_on && run->status == DVFS_OK)
        goes_on = step(run, run->controller->has_work(run) ? INFINITY : horizon_end(run));
    if (run->status == DVFS_OK)
        close_record(run);
}

dvfs_status dvfs_loop_end(dvfs_execution *run)
{
    dvfs_arena_clear(&run->arena);
    if (run->status != DVFS_OK)
        dvfs_record_clear(run->record);
    return run->status;
}
