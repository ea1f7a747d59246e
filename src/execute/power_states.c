#include "execute/power_states.h"

#include <float.h>

#include "execute/record.h"
#include "support/numeric.h"

const char *dvfs_power_state_name(dvfs_power_state state)
{
    static const char *const names[] = {
        [DVFS_AWAKE] = "awake",         [DVFS_GOING_DOWN] = "going-down", [DVFS_ASLEEP] = "asleep",
        [DVFS_COMING_UP] = "coming-up", [DVFS_FAILED] = "failed",
    };
    return state <= DVFS_FAILED ? names[state] : NULL;
}

static const dvfs_sleep *sleep_of(const dvfs_execution *run, uint32_t processor)
{
    return dvfs_platform_of(run, processor)->sleep;
}

static void set_alarm(dvfs_execution *run, uint32_t processor)
{
    const dvfs_processor *own = &run->processors[processor];
    double time = INFINITY;
    if (own->state == DVFS_AWAKE && sleep_of(run, processor))
        time = own->sleep_at;
    else if (own->state == DVFS_ASLEEP)
        time = own->needed_at - sleep_of(run, processor)->up_time;
    if (isinf(time))
        dvfs_time_queue_remove(&run->alarms, processor);
    else
        dvfs_time_queue_set(&run->alarms, processor, dvfs_max(time, run->now));
}

void dvfs_power_enter(dvfs_execution *run, uint32_t processor, dvfs_power_state state)
{
    dvfs_processor *own = &run->processors[processor];
    const dvfs_power_state before = own->state;
    own->state = state;
    if (state == DVFS_GOING_DOWN || state == DVFS_FAILED)
        own->sleep_at = INFINITY;
    if (state != DVFS_GOING_DOWN && state != DVFS_COMING_UP)
        dvfs_time_queue_remove(&run->transitions, processor);
    set_alarm(run, processor);
    dvfs_record_change(run, processor, state);
    run->controller->state_changed(run, processor, before);
}

void dvfs_power_intend(dvfs_execution *run, uint32_t processor, double sleep_at, double needed_at)
{
    run->processors[processor].sleep_at = sleep_at;
    run->processors[processor].needed_at = needed_at;
    set_alarm(run, processor);
}

/* A processor that is woken just in time must not be late by the rounding of (t - up) + up. */
static double end_of_coming_up(const dvfs_execution *run, uint32_t processor)
{
    const double end = run->now + sleep_of(run, processor)->up_time;
    const double needed_at = run->processors[processor].needed_at;
    const bool just_in_time = fabs(end - needed_at) <= 4 * DBL_EPSILON * fabs(end);
    return just_in_time ? dvfs_max(needed_at, run->now) : end;
}

static void begin_transition(dvfs_execution *run, uint32_t processor)
{
    const bool goes_down = run->processors[processor].state == DVFS_AWAKE;
    dvfs_time_queue_set(&run->transitions, processor,
                        goes_down ? run->now + sleep_of(run, processor)->down_time
                                  : end_of_coming_up(run, processor));
    dvfs_power_enter(run, processor, goes_down ? DVFS_GOING_DOWN : DVFS_COMING_UP);
}

void dvfs_power_sleep(dvfs_execution *run, uint32_t processor)
{
    const dvfs_power_state state = run->processors[processor].state;
    const bool is_down = state == DVFS_GOING_DOWN || state == DVFS_ASLEEP;
    dvfs_power_intend(run, processor, is_down ? INFINITY : run->now, INFINITY);
    if (state == DVFS_AWAKE)
        begin_transition(run, processor);
}

void dvfs_power_wake(dvfs_execution *run, uint32_t processor)
{
    dvfs_power_intend(run, processor, INFINITY, run->now);
    if (run->processors[processor].state == DVFS_ASLEEP)
        begin_transition(run, processor);
}

double dvfs_power_ready(const dvfs_execution *run, uint32_t processor)
{
    switch (run->processors[processor].state) {
    case DVFS_GOING_DOWN:
        return dvfs_time_queue_due(&run->transitions, processor) +
               sleep_of(run, processor)->up_time;
    case DVFS_ASLEEP:
        return run->now + sleep_of(run, processor)->up_time;
    case DVFS_COMING_UP:
        return dvfs_time_queue_due(&run->transitions, processor);
    default:
        return run->now;
    }
}

double dvfs_power_all_ready(const dvfs_execution *run, dvfs_processor_set set)
{
    double ready = run->now;
    if (run->may_sleep)
        DVFS_FOR_EACH_PROCESSOR (p, set)
            ready = dvfs_max(ready, dvfs_power_ready(run, p));
    return ready;
}

void dvfs_power_begin_transitions(dvfs_execution *run, double limit)
{
    while (run->alarms.count > 0 && dvfs_time_queue_next(&run->alarms) <= limit) {
        run->now = dvfs_max(run->now, dvfs_time_queue_next(&run->alarms));
        begin_transition(run, dvfs_time_queue_first(&run->alarms));
    }
}

void dvfs_power_end_transitions(dvfs_execution *run, double limit)
{
    while (run->transitions.count > 0 && dvfs_time_queue_next(&run->transitions) <= limit) {
        const uint32_t processor = dvfs_time_queue_first(&run->transitions);
        const bool was_going_down = run->processors[processor].state == DVFS_GOING_DOWN;
        run->now = dvfs_max(run->now, dvfs_time_queue_next(&run->transitions));
        dvfs_power_enter(run, processor, was_going_down ? DVFS_ASLEEP : DVFS_AWAKE);
    }
}
