#include "schedule/best/profile/usage_profile.h"

#include <assert.h>
#include <math.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <stdlib.h>

#include "dvfsched/model.h"
#include "schedule/best/problem/budget.h"
#include "schedule/best/problem/instance.h"
#include "schedule/placement/slots.h"
#include "support/arena.h"
#include "support/keyed.h"

bool dvfs_profile_init(dvfs_profile *profile, const dvfs_instance *instance, dvfs_budget *budget,
                       dvfs_arena *arena)
{
    const size_t count = instance->problem.job_count;
    *profile = (dvfs_profile){.instance = instance,
                              .budget = budget,
                              .events = DVFS_NEW(arena, dvfs_profile_event, 2 * count + 2),
                              .placements = DVFS_NEW(arena, dvfs_placement, count),
                              .changes = DVFS_NEW(arena, dvfs_change, count),
                              .processors = (uint32_t)instance->problem.platform.processors};
    return !arena->failed;
}

/* What an event adds to the usage, modulo 2^32. */
static uint32_t delta_of(const dvfs_profile *profile, uint32_t id)
{
    const uint32_t held = profile->placements[id / 2].held;
    return id % 2 ? 0 - held : held;
}

#ifndef NDEBUG
/* Whether event `at` is in order, knows its place, and has the usage that follows from the last. */
static bool is_consistent(const dvfs_profile *profile, size_t at)
{
    const dvfs_profile_event *event = &profile->events[at];
    return event[-1].time <= event->time && event->time <= event[1].time &&
           profile->placements[event->id / 2].at[event->id % 2] == at &&
           event->usage == event[-1].usage + delta_of(profile, event->id);
}
#endif

/* The placements already say what each job holds. */
static bool load_events(dvfs_profile *profile, const dvfs_slot *slots)
{
    const dvfs_problem *problem = &profile->instance->problem;
    const size_t count = 2 * problem->job_count;
    dvfs_keyed *order = calloc(count + 1, sizeof *order);
    if (!order)
        return false;
    for (size_t j = 0; j < problem->job_count; j++) {
        order[2 * j] = (dvfs_keyed){slots[j].start, 2 * j};
        order[2 * j + 1] = (dvfs_keyed){slots[j].end, 2 * j + 1};
        profile->placements[j].cost =
            dvfs_instance_cost(profile->instance, j, slots[j].end - slots[j].start);
    }
    dvfs_keyed_sort(order, count);
    profile->events[0] = (dvfs_profile_event){.time = -INFINITY};
    for (uint32_t at = 1; at <= count; at++) {
        const uint32_t id = (uint32_t)order[at - 1].index;
        profile->events[at] = (dvfs_profile_event){
            order[at - 1].key, profile->events[at - 1].usage + delta_of(profile, id), id};
        profile->placements[id / 2].at[id % 2] = at;
    }
    profile->events[count + 1] = (dvfs_profile_event){.time = INFINITY};
    profile->change_count = 0;
    profile->budget->steps += 150 * (double)count;
    free(order);
    return true;
}

bool dvfs_profile_load(dvfs_profile *profile, const dvfs_slot *slots)
{
    for (size_t j = 0; j < profile->instance->problem.job_count; j++)
        profile->placements[j] =
            (dvfs_placement){.held = (uint32_t)dvfs_profile_job(profile, j)->size};
    return load_events(profile, slots);
}

bool dvfs_profile_load_removed(dvfs_profile *profile, const dvfs_slot *slots)
{
    for (size_t j = 0; j < profile->instance->problem.job_count; j++)
        profile->placements[j] = (dvfs_placement){0};
    return load_events(profile, slots);
}

void dvfs_profile_store(const dvfs_profile *profile, dvfs_slot *slots)
{
    for (size_t at = 1; at <= 2 * profile->instance->problem.job_count; at++)
        assert(is_consistent(profile, at));
    for (size_t j = 0; j < profile->instance->problem.job_count; j++)
        slots[j] = dvfs_profile_slot(profile, j);
}

size_t dvfs_profile_locate(const dvfs_profile *profile, double time, size_t near)
{
    const size_t last = 2 * profile->instance->problem.job_count + 1;
    size_t low = near;
    size_t high = near + 1;
    for (size_t stride = 1; profile->events[low].time > time; stride *= 2) {
        high = low;
        low = low > stride ? low - stride : 0;
    }
    for (size_t stride = 1; profile->events[high].time <= time; stride *= 2) {
        low = high;
        high = high + stride < last ? high + stride : last;
    }
    while (high - low > 1) {
        const size_t middle = low + (high - low) / 2;
        if (profile->events[middle].time <= time)
            low = middle;
        else
            high = middle;
    }
    return low;
}

static void note_change(dvfs_profile *profile, size_t job)
{
    dvfs_placement *placement = &profile->placements[job];
    if (placement->changed)
        return;
    placement->changed = true;
    const dvfs_slot slot = dvfs_profile_slot(profile, job);
    profile->changes[profile->change_count++] = (dvfs_change){slot, placement->held};
}

static void set_held(dvfs_profile *profile, size_t job, uint32_t held)
{
    dvfs_placement *placement = &profile->placements[job];
    const uint32_t added = held - placement->held;
    if (!added)
        return;
    /* An empty slot's end may come before its start. */
    const bool reversed = placement->at[0] > placement->at[1];
    const dvfs_profile_event *end = &profile->events[placement->at[!reversed]];
    dvfs_profile_event *event = &profile->events[placement->at[reversed]];
    profile->budget->steps += 10 + 0.4 * (double)(end - event);
    for (; event < end; event++)
        event->usage += reversed ? 0 - added : added;
    placement->held = held;
}

static void shift_event(dvfs_profile *profile, uint32_t id, double time)
{
    dvfs_profile_event *events = profile->events;
    const uint32_t delta = delta_of(profile, id);
    const uint32_t from = profile->placements[id / 2].at[id % 2];
    uint32_t at = from;
    for (; events[at + 1].time < time; at++) {
        const dvfs_profile_event passed = events[at + 1];
        events[at] = (dvfs_profile_event){passed.time, passed.usage - delta, passed.id};
        profile->placements[passed.id / 2].at[passed.id % 2] = at;
    }
    for (; events[at - 1].time > time; at--) {
        const dvfs_profile_event passed = events[at - 1];
        events[at] = (dvfs_profile_event){passed.time, passed.usage + delta, passed.id};
        profile->placements[passed.id / 2].at[passed.id % 2] = at;
    }
    events[at] = (dvfs_profile_event){time, events[at - 1].usage + delta, id};
    profile->placements[id / 2].at[id % 2] = at;
    assert(is_consistent(profile, at) && is_consistent(profile, from));
    profile->budget->steps += 15 + 1.5 * (at > from ? at - from : from - at);
}

void dvfs_profile_move(dvfs_profile *profile, size_t job, dvfs_edge end, double time)
{
    note_change(profile, job);
    shift_event(profile, (uint32_t)(2 * job + end), time);
}

void dvfs_profile_remove(dvfs_profile *profile, size_t job)
{
    note_change(profile, job);
    set_held(profile, job, 0);
}

static void set_slot(dvfs_profile *profile, dvfs_slot slot, uint32_t held)
{
    if (dvfs_profile_time(profile, slot.job, DVFS_START) != slot.start)
        shift_event(profile, (uint32_t)(2 * slot.job), slot.start);
    if (dvfs_profile_time(profile, slot.job, DVFS_END) != slot.end)
        shift_event(profile, (uint32_t)(2 * slot.job + 1), slot.end);
    set_held(profile, slot.job, held);
}

void dvfs_profile_put(dvfs_profile *profile, size_t job, double start, double end)
{
    note_change(profile, job);
    set_slot(profile, (dvfs_slot){job, start, end},
             (uint32_t)profile->instance->problem.jobs[job].size);
}

double dvfs_profile_change_cost(const dvfs_profile *profile)
{
    double cost = 0;
    for (size_t i = 0; i < profile->change_count; i++) {
        const size_t job = profile->changes[i].slot.job;
        const double length = dvfs_profile_length(profile, job);
        if (!profile->placements[job].held ||
            !dvfs_slot_suffices(dvfs_profile_slot(profile, job),
                                dvfs_instance_least(profile->instance, job)))
            return INFINITY;
        cost += dvfs_instance_cost(profile->instance, job, length) - profile->placements[job].cost;
    }
    return cost;
}

void dvfs_profile_commit(dvfs_profile *profile)
{
    while (profile->change_count > 0) {
        const size_t job = profile->changes[--profile->change_count].slot.job;
        assert(profile->placements[job].changed);
        profile->placements[job].changed = false;
        profile->placements[job].cost =
            dvfs_instance_cost(profile->instance, job, dvfs_profile_length(profile, job));
    }
}

void dvfs_profile_undo(dvfs_profile *profile)
{
    while (profile->change_count > 0) {
        const dvfs_change *change = &profile->changes[--profile->change_count];
        profile->placements[change->slot.job].changed = false;
        set_slot(profile, change->slot, change->held);
    }
}
