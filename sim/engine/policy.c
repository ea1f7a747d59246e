#include "engine/policy.h"

#include <float.h>
#include <math.h>

double policy_earliest_start(const Execution *execution, const dvfs_segment *segment)
{
    const double release = execution->jobs[segment->job].release;
    return execution->spec->policy == DVFS_TIMETABLE ? fmax(release, segment->start) : release;
}

bool speed_changes(const Dispatch *state, uint32_t processor, double speed)
{
    const Machine *machine = state->execution->machine;
    const double last = state->last_speed[processor];
    if (last == 0 || fabs(speed - last) <= SAME_SPEED * last)
        return false;
    return !machine->kind_of || pace_pstate(machine, processor, speed).speed !=
                                    pace_pstate(machine, processor, last).speed;
}

bool speed_changes_in(const Dispatch *state, ProcessorSet set, double speed)
{
    FOR_EACH_PROCESSOR (p, set)
        if (speed_changes(state, p, speed))
            return true;
    return false;
}

double policy_next_speed(const Gang *gang)
{
    return gang->done < gang->pace.slow_until * (1 - SAME_SPEED) ? gang->pace.slow
                                                                 : gang->pace.fast;
}

/* A speed that differs only by `noise` from one that is in use, planned or a P-state's is that
 * speed: the difference would cost a switch, or be rounded up to the next P-state. */
static double without_noise(double speed, double noise, double last, double planned,
                            SpeedRange range)
{
    const double pstate = pace_choose(range, DVFS_ROUNDING_UP, fmax(speed - noise, 0), 0, 0).fast;
    const double candidates[] = {last, planned, range.model->pstate_count > 0 ? pstate : 0};
    for (size_t i = 0; i < G_N_ELEMENTS(candidates); i++)
        if (candidates[i] > 0 && fabs(speed - candidates[i]) <= noise)
            return candidates[i];
    return speed;
}

/* The speed that ends the planned work at the planned end, were the gang to start at `start`. A
 * schedule's times are rounded on the clock, and before that in the input's own times. */
static double catch_up_speed(const Dispatch *state, const Gang *gang, double start,
                             SpeedRange range)
{
    const Execution *execution = state->execution;
    const dvfs_segment *segment = &execution->schedule.segments[gang->segment];
    const double work = segment_work(segment) - gang->done;
    const double time = segment->end - start;
    const double rounding = DBL_EPSILON * (16 * fabs(segment->end) + 4 * fabs(execution->origin));
    if (time <= fmax(rounding, 1e-9 * (segment->end - segment->start)))
        return isinf(range.top) ? segment->speed : INFINITY;
    if (work <= SAME_SPEED * gang->done)
        return segment->speed;
    const double speed = work / time;
    const uint32_t first = segment_processors(execution, gang->segment).ranges[0].first;
    return without_noise(speed, speed * rounding / time, state->last_speed[first], segment->speed,
                         range);
}

/* The stalls that a pace brings eat into its time, which may call for another pace. */
static void choose_adaptive(Dispatch *state, Gang *gang, SpeedRange range)
{
    const Execution *execution = state->execution;
    const dvfs_segment *segment = &execution->schedule.segments[gang->segment];
    const ProcessorSet set = segment_processors(execution, gang->segment);
    const double switch_time = execution->machine->platform.switch_time;
    const double now = state->hosts->now(state->hosts);
    const bool has_stalled = gang->phase == GANG_STALLED;
    int stalls = 0;
    for (int needed = 0;; stalls++) {
        const double wanted = catch_up_speed(state, gang, now + stalls * switch_time, range);
        gang->pace = pace_choose(range, execution->spec->rounding, wanted, gang->done,
                                 segment_work(segment));
        if (switch_time > 0)
            needed = (!has_stalled && speed_changes_in(state, set, policy_next_speed(gang))) +
                     (policy_next_speed(gang) != gang->pace.fast);
        if (needed <= stalls)
            break;
    }
    const double work = segment_work(segment) - gang->done;
    const double end = now + stalls * switch_time + work / fmin(gang->pace.wanted, range.top);
    if (work > 0 &&
        end <= segment->end + dvfs_job_time_tolerance(&execution->workload->jobs[segment->job]))
        job_log_on_time(&state->logs[segment->job]);
}

void policy_choose_pace(Dispatch *state, Gang *gang)
{
    const Execution *execution = state->execution;
    const dvfs_segment *segment = &execution->schedule.segments[gang->segment];
    const SpeedRange range = speed_range_of(execution->machine, state->conditions.caps,
                                            segment_processors(execution, gang->segment));
    if (execution->spec->policy == DVFS_ADAPTIVE)
        choose_adaptive(state, gang, range);
    else
        gang->pace =
            pace_choose(range, execution->spec->rounding, segment->speed, 0, segment_work(segment));
    gang->top_speed = range.top;
    gang->has_pace = true;
}
