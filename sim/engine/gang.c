#include "engine/gang.h"

#include <float.h>
#include <math.h>

#include "engine/policy.h"

/* A remainder this small, relative to the job's work, is rounding. */
#define SAME_WORK 1e-12

static double now(const Dispatch *state)
{
    return state->hosts->now(state->hosts);
}

static const dvfs_segment *segment_of(const Dispatch *state, const Gang *gang)
{
    return &state->execution->schedule.segments[gang->segment];
}

static ProcessorSet members(const Dispatch *state, const Gang *gang)
{
    return segment_processors(state->execution, gang->segment);
}

static JobLog *log_of(const Dispatch *state, const Gang *gang)
{
    return &state->logs[segment_of(state, gang)->job];
}

static void enter(Dispatch *state, uint32_t id, GangPhase phase, double until)
{
    state->gangs[id].phase = phase;
    state->gangs[id].since = now(state);
    if (phase != GANG_PARKED)
        agenda_add(phase == GANG_RUNNING ? &state->ends : &state->starts, id, until);
}

/* Extra work lengthens a job's last segment; less work cuts from its end. */
static void allot_work(const Dispatch *state, Gang *gang)
{
    const JobLog *log = log_of(state, gang);
    const double planned = segment_work(segment_of(state, gang));
    const double beyond = log->work_left - planned;
    const double rounding = SAME_WORK * log->work;
    gang->ends_job = state->queues.next[gang->segment] == NO_SEGMENT || beyond <= rounding;
    gang->work = gang->ends_job && fabs(beyond) > rounding ? log->work_left : planned;
    gang->done = 0;
}

void gang_form(Dispatch *state, Turn turn)
{
    const ProcessorSet set = segment_processors(state->execution, turn.segment);
    const uint32_t id = set.ranges[0].first;
    Gang *gang = &state->gangs[id];
    *gang = (Gang){.segment = turn.segment};
    FOR_EACH_PROCESSOR (p, set)
        state->gang_of[p] = id;
    allot_work(state, gang);
    const dvfs_segment *segment = segment_of(state, gang);
    job_log_turn(log_of(state, gang), segment->start, now(state), turn.after_job);
    enter(state, id, GANG_WAITING, policy_earliest_start(state->execution, segment));
}

static void disband(Dispatch *state, const Gang *gang)
{
    const ProcessorSet set = members(state, gang);
    FOR_EACH_PROCESSOR (p, set)
        state->gang_of[p] = NO_GANG;
}

static bool has_member_down(const Dispatch *state, const Gang *gang)
{
    const ProcessorSet set = members(state, gang);
    FOR_EACH_PROCESSOR (p, set)
        if (state->conditions.outages[p] > 0)
            return true;
    return false;
}

static void note_switches(Dispatch *state, ProcessorSet set, double speed)
{
    FOR_EACH_PROCESSOR (p, set) {
        if (speed_changes(state, p, speed))
            meter_count_switch(state->meter, p);
        state->last_speed[p] = speed;
    }
}

/* Work that ends at `end` but for the clock's rounding is made to end there, or just before. Left
 * alone, such errors add up along a processor's jobs. */
static double aim_at(double end, double start, double speed, double work)
{
    if (end <= start || fabs(start + work / speed - end) > 4 * DBL_EPSILON * end)
        return work;
    work = (end - start) * speed;
    if (start + work / speed < end)
        work = nextafter(work, INFINITY);
    while (start + work / speed > end)
        work = nextafter(work, 0);
    return work;
}

static void run(Dispatch *state, uint32_t id, double speed)
{
    Gang *gang = &state->gangs[id];
    const ProcessorSet set = members(state, gang);
    const bool faster_follows =
        speed != gang->pace.fast && gang->pace.slow_until < gang->work * (1 - SAME_WORK);
    gang->speed = speed;
    gang->goal = faster_follows ? gang->pace.slow_until : gang->work;
    const double start = now(state);
    const double work = aim_at(segment_of(state, gang)->end, start, speed, gang->goal - gang->done);
    note_switches(state, set, speed);
    state->hosts->start(state->hosts, set, speed, work);
    gang->row = meter_begin(state->meter, gang->segment, speed);
    enter(state, id, GANG_RUNNING, start + work / speed);
}

void gang_start(Dispatch *state, uint32_t id)
{
    Gang *gang = &state->gangs[id];
    agenda_remove(&state->starts, id);
    if (has_member_down(state, gang)) {
        enter(state, id, GANG_PARKED, 0);
        return;
    }
    if (!gang->has_pace)
        policy_choose_pace(state, gang);
    const double speed = policy_next_speed(gang);
    const double switch_time = state->execution->machine->platform.switch_time;
    if (switch_time > 0 && gang->phase != GANG_STALLED &&
        speed_changes_in(state, members(state, gang), speed)) {
        job_log_delay(log_of(state, gang), DVFS_MISS_SWITCHING, switch_time);
        enter(state, id, GANG_STALLED, now(state) + switch_time);
    } else {
        run(state, id, speed);
    }
}

/* Its execs have ended, with the segment's work done up to `reached`. */
static void book_work(Dispatch *state, Gang *gang, double reached)
{
    const double work = reached - gang->done;
    const double intended = fmin(gang->pace.wanted, segment_of(state, gang)->speed);
    meter_end(state->meter, gang->row, work);
    job_log_delay(log_of(state, gang), DVFS_MISS_SPEED_CAP, work / gang->speed - work / intended);
    gang->done = reached;
}

static bool needs_lost_processor(const Dispatch *state, uint32_t segment)
{
    const ProcessorSet set = segment_processors(state->execution, segment);
    FOR_EACH_PROCESSOR (p, set)
        if (state->is_down[p] && state->conditions.lost_at[p] <= now(state))
            return true;
    return false;
}

static void end_segment(Dispatch *state, const Gang *gang)
{
    const dvfs_segment *segment = segment_of(state, gang);
    JobLog *log = log_of(state, gang);
    disband(state, gang);
    log->work_left -= gang->work;
    log->free_since = now(state);
    if (gang->ends_job) {
        job_log_finish(log, state->execution, segment, gang->speed, now(state),
                       meter_outcome(state->meter, segment->job));
        queues_drop(&state->queues, segment->job);
        return;
    }
    queues_advance(&state->queues, segment->job);
    if (needs_lost_processor(state, state->queues.current[segment->job]))
        job_abandon(state, segment->job);
}

void gang_complete(Dispatch *state, uint32_t id)
{
    Gang *gang = &state->gangs[id];
    state->hosts->await(state->hosts, members(state, gang), agenda_first(&state->ends).time);
    agenda_remove(&state->ends, id);
    book_work(state, gang, gang->goal);
    if (gang->done < gang->work)
        enter(state, id, GANG_WAITING, now(state));
    else
        end_segment(state, gang);
}

/* Take the gang off its agenda, cutting its execs short if it runs. */
static void halt(Dispatch *state, uint32_t id)
{
    Gang *gang = &state->gangs[id];
    if (gang->phase == GANG_RUNNING) {
        state->hosts->cancel(state->hosts, members(state, gang));
        book_work(state, gang,
                  fmin(gang->done + gang->speed * (now(state) - gang->since), gang->goal));
    }
    if (gang->phase != GANG_PARKED)
        agenda_remove(gang->phase == GANG_RUNNING ? &state->ends : &state->starts, id);
    gang->has_pace = false;
}

/* A gang that has not begun its segment loses nothing. */
static void suffer_failure(Dispatch *state, uint32_t id)
{
    Gang *gang = &state->gangs[id];
    if (gang->phase == GANG_PARKED ||
        (gang->phase == GANG_WAITING && !gang->has_pace && gang->done == 0))
        return;
    halt(state, id);
    if (state->execution->spec->on_failure == DVFS_FAILURE_RESTART) {
        JobLog *log = log_of(state, gang);
        log->lost_work += log->work - log->work_left + gang->done;
        log->work_left = log->work;
        allot_work(state, gang);
    }
    enter(state, id, GANG_PARKED, 0);
}

static bool pace_is_outdated(const Dispatch *state, const Gang *gang)
{
    const double top =
        speed_range_of(state->execution->machine, state->conditions.caps, members(state, gang)).top;
    const double lower_top = fmin(top, gang->top_speed);
    return top != gang->top_speed && gang->pace.wanted > lower_top * (1 + SAME_SPEED);
}

void gang_react(Dispatch *state, uint32_t id)
{
    Gang *gang = &state->gangs[id];
    if (has_member_down(state, gang)) {
        suffer_failure(state, id);
    } else if (gang->phase == GANG_PARKED) {
        const double delayed_from =
            fmax(gang->since, gang->done > 0 ? -INFINITY : segment_of(state, gang)->start);
        job_log_delay(log_of(state, gang), DVFS_MISS_FAILURE, fmax(now(state) - delayed_from, 0));
        enter(state, id, GANG_WAITING, now(state));
    } else if (gang->has_pace && pace_is_outdated(state, gang)) {
        gang->has_pace = false;
        if (gang->phase == GANG_RUNNING) {
            halt(state, id);
            enter(state, id, GANG_WAITING, now(state));
        }
    }
}

void job_abandon(Dispatch *state, size_t job)
{
    const uint32_t segment = state->queues.current[job];
    const uint32_t id = segment_processors(state->execution, segment).ranges[0].first;
    if (state->gang_of[id] == id && state->gangs[id].segment == segment) {
        halt(state, id);
        disband(state, &state->gangs[id]);
    }
    queues_drop(&state->queues, job);
}
