/* At any one instant, execs end first, then the platform changes, then gangs start. */
#include "engine/dispatcher.h"

#include <float.h>
#include <math.h>

#include "engine/gang.h"

/* An end or a start this near a change of the platform, relative to the time, is at its instant. */
#define SAME_TIME 1e-13

static double now(const Dispatch *state)
{
    return state->hosts->now(state->hosts);
}

static double instant_around(const Dispatch *state, double time)
{
    return SAME_TIME * fabs(time) + 2 * DBL_EPSILON * fabs(state->execution->origin);
}

static void form_gangs(Dispatch *state)
{
    GArray *turns = state->queues.turns;
    for (guint i = 0; i < turns->len; i++)
        if (!state->queues.retired[g_array_index(turns, Turn, i).segment])
            gang_form(state, g_array_index(turns, Turn, i));
    g_array_set_size(turns, 0);
}

static void complete_until(Dispatch *state, double time)
{
    while (state->ends.count > 0 && agenda_first(&state->ends).time <= time) {
        gang_complete(state, agenda_first(&state->ends).gang);
        form_gangs(state);
    }
}

/* Jobs that need the processor only in a later segment go on, since they may finish early. */
static void abandon_jobs_on(Dispatch *state, uint32_t processor)
{
    const Queues *queues = &state->queues;
    for (size_t i = queues->head[processor]; i < queues->end[processor]; i++) {
        const size_t job = state->execution->schedule.segments[queues->entries[i]].job;
        if (queues->current[job] == queues->entries[i])
            job_abandon(state, job);
    }
}

static void tell_gangs(Dispatch *state, ProcessorSet touched)
{
    g_autoptr(GHashTable) told = g_hash_table_new(NULL, NULL);
    FOR_EACH_PROCESSOR (p, touched) {
        const uint32_t id = state->gang_of[p];
        if (id != NO_GANG && g_hash_table_add(told, &state->gangs[id]))
            gang_react(state, id);
    }
}

static void turn_processors(Dispatch *state, ProcessorSet touched)
{
    FOR_EACH_PROCESSOR (p, touched) {
        const bool down = state->conditions.outages[p] > 0;
        if (down == state->is_down[p])
            continue;
        state->is_down[p] = down;
        state->hosts->turn(state->hosts, p, !down);
        meter_turn(state->meter, p, !down);
        if (down && state->conditions.lost_at[p] <= now(state))
            abandon_jobs_on(state, p);
    }
}

static void change_platform(Dispatch *state, double time)
{
    complete_until(state, time + instant_around(state, time));
    state->hosts->sleep_until(state->hosts, time);
    g_autoptr(GArray) ranges = g_array_new(FALSE, FALSE, sizeof(dvfs_range));
    conditions_apply(&state->conditions, now(state), ranges);
    const ProcessorSet touched = {(const dvfs_range *)ranges->data, ranges->len};
    tell_gangs(state, touched);
    turn_processors(state, touched);
    form_gangs(state);
}

/* False when nothing more can happen. */
static bool step(Dispatch *state, double last_activity)
{
    const Appointment start = agenda_first(&state->starts);
    const double start_time = fmax(start.time, now(state));
    const double end = agenda_first(&state->ends).time;
    const double change = conditions_next_change(&state->conditions);
    if (state->ends.count == 0 && fmin(start_time, change) > last_activity)
        return false;
    if (isfinite(change) && change - instant_around(state, change) <= fmin(start_time, end)) {
        change_platform(state, change);
    } else if (state->ends.count > 0 && end <= start_time) {
        complete_until(state, end);
    } else if (state->starts.count > 0) {
        state->hosts->sleep_until(state->hosts, start_time);
        gang_start(state, start.gang);
    } else {
        return false;
    }
    return true;
}

static Dispatch state_create(const Execution *execution, Hosts *hosts)
{
    const size_t processors = execution->machine->platform.processors;
    Dispatch state = {.execution = execution,
                      .hosts = hosts,
                      .meter = meter_create(execution, hosts),
                      .queues = queues_create(execution),
                      .conditions = conditions_create(execution),
                      .logs = job_logs_create(execution),
                      .starts = agenda_create(processors),
                      .ends = agenda_create(processors),
                      .gangs = g_new0(Gang, processors),
                      .gang_of = g_new(uint32_t, processors),
                      .last_speed = g_new0(double, processors),
                      .is_down = g_new0(bool, processors)};
    for (size_t p = 0; p < processors; p++)
        state.gang_of[p] = NO_GANG;
    return state;
}

static void state_clear(Dispatch *state)
{
    queues_clear(&state->queues);
    conditions_clear(&state->conditions);
    g_free(state->logs);
    agenda_clear(&state->starts);
    agenda_clear(&state->ends);
    g_free(state->gangs);
    g_free(state->gang_of);
    g_free(state->last_speed);
    g_free(state->is_down);
}

static Interval window_of(const Execution *execution)
{
    Interval window = {INFINITY, -INFINITY};
    for (size_t job = 0; job < execution->workload->count; job++) {
        window.low = fmin(window.low, execution->jobs[job].release);
        window.high = fmax(window.high, execution->jobs[job].deadline);
    }
    return window;
}

Measurement *dispatch(const Execution *execution, Hosts *hosts, double last_activity,
                      volatile double *fraction)
{
    const Interval window = window_of(execution);
    hosts->sleep_until(hosts, window.low);
    Dispatch state = state_create(execution, hosts);
    const double segments = (double)state.queues.remaining;
    for (size_t job = 0; job < execution->workload->count; job++)
        meter_outcome(state.meter, job)->cause =
            state.queues.current[job] == NO_SEGMENT ? DVFS_MISS_PLANNED : DVFS_MISS_FAILURE;
    form_gangs(&state);
    while (state.queues.remaining > 0 && step(&state, last_activity))
        *fraction = 1 - (double)state.queues.remaining / segments;
    while (conditions_next_change(&state.conditions) < window.high)
        change_platform(&state, conditions_next_change(&state.conditions));
    hosts->sleep_until(hosts, window.high);
    Measurement *measurement = meter_finish(state.meter);
    state_clear(&state);
    return measurement;
}
