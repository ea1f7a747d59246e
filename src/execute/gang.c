#include "execute/gang.h"

#include <float.h>

#include "execute/delays.h"
#include "execute/power_states.h"
#include "execute/record.h"
#include "execute/speeds.h"
#include "support/fail.h"
#include "support/numeric.h"

static dvfs_job_progress *progress_of(const dvfs_execution *run, const dvfs_gang *gang)
{
    return &run->jobs[gang->order.job];
}

static void enter(dvfs_execution *run, dvfs_gang *gang, dvfs_gang_phase phase, double until)
{
    const uint32_t number = dvfs_gang_number(run, gang);
    dvfs_time_queue_remove(gang->phase == DVFS_GANG_RUNNING ? &run->ends : &run->starts, number);
    gang->phase = phase;
    gang->since = run->now;
    if (phase != DVFS_GANG_BLOCKED)
        dvfs_time_queue_set(phase == DVFS_GANG_RUNNING ? &run->ends : &run->starts, number, until);
}

dvfs_gang *dvfs_gang_form(dvfs_execution *run, dvfs_segment order)
{
    const dvfs_processor_set set = dvfs_segment_processors(&run->record->schedule, &order);
    dvfs_gang *gang = &run->gangs[set.ranges[0].first];
    *gang = (dvfs_gang){.order = order, .phase = DVFS_GANG_BLOCKED, .began = NAN};
    DVFS_FOR_EACH_PROCESSOR (p, set)
        run->processors[p].gang = gang;
    return gang;
}

void dvfs_gang_wait(dvfs_execution *run, dvfs_gang *gang, double time)
{
    enter(run, gang, DVFS_GANG_WAITING, time);
}

void dvfs_gang_disband(dvfs_execution *run, dvfs_gang *gang)
{
    const dvfs_processor_set set = dvfs_gang_members(run, gang);
    DVFS_FOR_EACH_PROCESSOR (p, set)
        run->processors[p].gang = NULL;
    progress_of(run, gang)->work_left -= gang->done;
    progress_of(run, gang)->work_done += gang->done;
}

static bool has_member_down(const dvfs_execution *run, const dvfs_gang *gang)
{
    if (run->disruptions.passed == 0)
        return false;
    const dvfs_processor_set set = dvfs_gang_members(run, gang);
    DVFS_FOR_EACH_PROCESSOR (p, set)
        if (run->processors[p].outages > 0)
            return true;
    return false;
}

static void switch_members(dvfs_execution *run, const dvfs_gang *gang)
{
    const dvfs_processor_set set = dvfs_gang_members(run, gang);
    DVFS_FOR_EACH_PROCESSOR (p, set) {
        if (dvfs_is_switch(run, p, gang->speed))
            run->record->switches[p]++;
        run->processors[p].last_speed = gang->speed;
    }
}

/* The cycles in which the running gang does `work`. */
static double cycles_for(const dvfs_execution *run, const dvfs_gang *gang, double work)
{
    return work * (gang->speed / dvfs_job_rate(dvfs_gang_job(run, gang), gang->speed));
}

/* Cycles that end at `end` but for the clock's rounding are made to end there, or just before. Left
 * alone, such errors add up along a processor's jobs. */
static double aim_at(double end, double start, double speed, double cycles)
{
    if (end <= start || fabs(start + cycles / speed - end) > 4 * DBL_EPSILON * fabs(end))
        return cycles;
    cycles = (end - start) * speed;
    if (start + cycles / speed < end)
        cycles = nextafter(cycles, INFINITY);
    while (start + cycles / speed > end)
        cycles = nextafter(cycles, 0);
    return cycles;
}

static void run_at(dvfs_execution *run, dvfs_gang *gang, double speed)
{
    const bool faster_follows = speed != gang->speeds.fast &&
                                gang->speeds.slow_until < gang->work * (1 - DVFS_ROUNDING_ERROR);
    gang->speed = speed;
    gang->goal = faster_follows ? gang->speeds.slow_until : gang->work;
    const double cycles =
        aim_at(gang->order.end, run->now, speed, cycles_for(run, gang, gang->goal - gang->done));
    if (!isfinite(run->now + cycles / speed)) {
        run->status = dvfs_fail(run->error, DVFS_INVALID,
                                "a job would run until time inf, at the speed %g", speed);
        return;
    }
    switch_members(run, gang);
    dvfs_record_start(run, gang, cycles);
    enter(run, gang, DVFS_GANG_RUNNING, run->now + cycles / speed);
}

/* False when all the members are awake. Otherwise the gang waits for them. */
static bool wait_for_waking(dvfs_execution *run, dvfs_gang *gang)
{
    const dvfs_processor_set set = dvfs_gang_members(run, gang);
    bool any_asleep = false;
    DVFS_FOR_EACH_PROCESSOR (p, set) {
        any_asleep |= run->processors[p].state != DVFS_AWAKE;
        dvfs_power_wake(run, p);
    }
    if (!any_asleep)
        return false;
    const double ready = dvfs_power_all_ready(run, set);
    dvfs_delays_add(progress_of(run, gang), DVFS_MISS_WAKING,
                    dvfs_max(ready - dvfs_max(run->now, gang->order.start), 0));
    dvfs_gang_wait(run, gang, ready);
    return true;
}

void dvfs_gang_start(dvfs_execution *run, dvfs_gang *gang)
{
    if (has_member_down(run, gang)) {
        enter(run, gang, DVFS_GANG_BLOCKED, 0);
        return;
    }
    if (run->may_sleep && wait_for_waking(run, gang))
        return;
    if (isnan(gang->began))
        gang->began = run->now;
    if (!gang->has_speeds)
        gang->speeds = run->controller->choose_speeds(run, gang, run->now);
    gang->has_speeds = true;
    const double speed = dvfs_speeds_next(gang->speeds, gang->done);
    const double switch_time = run->conditions.platform->switch_time;
    if (switch_time > 0 && gang->phase != DVFS_GANG_STALLED &&
        dvfs_any_switch(run, dvfs_gang_members(run, gang), speed)) {
        dvfs_delays_add(progress_of(run, gang), DVFS_MISS_SWITCHING, switch_time);
        enter(run, gang, DVFS_GANG_STALLED, run->now + switch_time);
    } else {
        run_at(run, gang, speed);
    }
}

/* The running gang stops now, with its work done up to `reached`. */
static void stop(dvfs_execution *run, dvfs_gang *gang, dvfs_step_type type, double reached)
{
    const dvfs_job *job = dvfs_gang_job(run, gang);
    const double work = reached - gang->done;
    const double intended = dvfs_min(gang->speeds.wanted, gang->order.speed);
    dvfs_record_stop(run, gang, type, cycles_for(run, gang, work));
    dvfs_delays_add(progress_of(run, gang), DVFS_MISS_SPEED_CAP,
                    work / dvfs_job_rate(job, gang->speed) - work / dvfs_job_rate(job, intended));
    gang->done = reached;
}

void dvfs_gang_end(dvfs_execution *run, dvfs_gang *gang)
{
    stop(run, gang, DVFS_STEP_END, gang->goal);
    if (gang->done < gang->work) {
        enter(run, gang, DVFS_GANG_WAITING, run->now);
    } else {
        enter(run, gang, DVFS_GANG_BLOCKED, 0);
        run->controller->gang_done(run, gang);
    }
}

double dvfs_gang_done(const dvfs_execution *run, const dvfs_gang *gang)
{
    if (gang->phase != DVFS_GANG_RUNNING)
        return gang->done;
    const double rate = dvfs_job_rate(dvfs_gang_job(run, gang), gang->speed);
    return dvfs_min(gang->done + rate * (run->now - gang->since), gang->goal);
}

void dvfs_gang_halt(dvfs_execution *run, dvfs_gang *gang)
{
    if (gang->phase == DVFS_GANG_RUNNING)
        stop(run, gang, DVFS_STEP_CUT, dvfs_gang_done(run, gang));
    gang->has_speeds = false;
    enter(run, gang, DVFS_GANG_BLOCKED, 0);
}

void dvfs_gang_interrupt(dvfs_execution *run, dvfs_gang *gang)
{
    dvfs_job_progress *progress = progress_of(run, gang);
    dvfs_gang_halt(run, gang);
    run->record->jobs[gang->order.job].interrupted = true;
    if (run->conditions.on_failure == DVFS_FAILURE_RESTART) {
        progress->lost_work += progress->work - progress->work_left + gang->done;
        progress->work_left = progress->work;
        progress->work_done = gang->done = 0;
    }
}

/* The stall goes on if the new speeds need a switch too. If not, no switch is made or billed, so
 * the stall ends at once, and the time lost is put down to `cause`. */
static void reconsider_stall(dvfs_execution *run, dvfs_gang *gang, dvfs_miss_cause cause)
{
    const double stall_end = dvfs_time_queue_due(&run->starts, dvfs_gang_number(run, gang));
    gang->speeds = run->controller->choose_speeds(run, gang, stall_end);
    const double speed = dvfs_speeds_next(gang->speeds, gang->done);
    if (dvfs_any_switch(run, dvfs_gang_members(run, gang), speed))
        return;
    dvfs_delays_add(progress_of(run, gang), DVFS_MISS_SWITCHING, gang->since - stall_end);
    dvfs_delays_add(progress_of(run, gang), cause, run->now - gang->since);
    dvfs_gang_wait(run, gang, run->now);
}

void dvfs_gang_choose_again(dvfs_execution *run, dvfs_gang *gang, dvfs_miss_cause cause)
{
    if (gang->phase == DVFS_GANG_STALLED) {
        reconsider_stall(run, gang, cause);
    } else if (gang->phase == DVFS_GANG_RUNNING) {
        dvfs_gang_halt(run, gang);
        dvfs_gang_wait(run, gang, run->now);
    } else {
        gang->has_speeds = false;
    }
}

static bool cap_outdates_speeds(const dvfs_execution *run, const dvfs_gang *gang)
{
    const double top = dvfs_speed_range_of(run, dvfs_gang_members(run, gang)).top;
    const double lower_top = dvfs_min(top, gang->speeds.top);
    return top != gang->speeds.top && gang->speeds.wanted > lower_top * (1 + DVFS_ROUNDING_ERROR);
}

void dvfs_gang_react(dvfs_execution *run, dvfs_gang *gang)
{
    if (has_member_down(run, gang)) {
        run->controller->gang_failed(run, gang);
    } else if (gang->phase == DVFS_GANG_BLOCKED) {
        const double from = gang->done > 0 ? gang->since : dvfs_max(gang->since, gang->order.start);
        dvfs_delays_add(progress_of(run, gang), DVFS_MISS_FAILURE, dvfs_max(run->now - from, 0));
        dvfs_gang_wait(run, gang, run->now);
    } else if (gang->has_speeds && cap_outdates_speeds(run, gang)) {
        dvfs_gang_choose_again(run, gang, DVFS_MISS_SPEED_CAP);
    }
}
