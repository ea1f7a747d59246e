#include "schedule/best/profile/gaps.h"

#include <math.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "dvfsched/model.h"
#include "schedule/best/problem/instance.h"
#include "schedule/best/profile/usage_profile.h"
#include "schedule/best/tuning.h"
#include "schedule/placement/slots.h"
#include "support/numeric.h"
#include "support/random.h"

dvfs_slot dvfs_reachable_window(const dvfs_profile *profile, size_t job)
{
    const uint32_t *at = profile->placements[job].at;
    const size_t last = 2 * profile->instance->problem.job_count + 1;
    const double from = profile->events[at[0] > REACH_EVENTS ? at[0] - REACH_EVENTS : 0].time;
    const double until = profile->events[dvfs_min_size((size_t)at[1] + REACH_EVENTS, last)].time;
    return (dvfs_slot){job, dvfs_max(from, dvfs_profile_job(profile, job)->release),
                       dvfs_min(until, dvfs_profile_job(profile, job)->deadline)};
}

dvfs_slot dvfs_longest_gap(const dvfs_profile *profile, size_t job)
{
    const dvfs_placement *placement = &profile->placements[job];
    const dvfs_profile_event *events = profile->events;
    const uint32_t size = (uint32_t)dvfs_profile_job(profile, job)->size;
    const dvfs_slot reach = dvfs_reachable_window(profile, job);
    const size_t first = dvfs_profile_locate(profile, reach.start, placement->at[0]);
    dvfs_slot longest = {job, reach.start, reach.start};
    double from = reach.start;
    size_t i = first;
    size_t skipped = 0;
    for (; events[i].time < reach.end; i++) {
        if (i == placement->at[0] && placement->held && placement->at[1] > i) {
            skipped = placement->at[1] - i;
            i = placement->at[1] - 1;
        } else if (dvfs_profile_blocks(profile, i, size)) {
            if (events[i].time - from > longest.end - longest.start)
                longest = (dvfs_slot){job, from, events[i].time};
            from = events[i + 1].time;
        }
    }
    profile->budget->steps += 50 + 1.5 * (double)(i - first - skipped);
    return reach.end - from > longest.end - longest.start ? (dvfs_slot){job, from, reach.end}
                                                          : longest;
}

/* A slot anywhere within `reach`. Returns false if it lies against an end of that. */
static bool draw_slot(const dvfs_profile *profile, dvfs_slot reach, double length, dvfs_slot *slot)
{
    const double play = reach.end - reach.start - length;
    *slot = reach;
    if (play <= 0)
        return false;
    const double place = 1.5 * dvfs_random_unit(&profile->budget->random) - 0.25;
    if (place >= 1) {
        slot->start = dvfs_max(reach.end - length, reach.start);
        return false;
    }
    slot->start += dvfs_max(place, 0) * play;
    slot->end = dvfs_min(slot->start + length, reach.end);
    return place > 0;
}

/* The first event after the slot's start, and the last one up to its end. */
static dvfs_slot inner_events(const dvfs_profile *profile, dvfs_slot slot)
{
    const size_t near = profile->placements[slot.job].at[DVFS_START];
    return (dvfs_slot){slot.job,
                       profile->events[dvfs_profile_locate(profile, slot.start, near) + 1].time,
                       profile->events[dvfs_profile_locate(profile, slot.end, near)].time};
}

dvfs_slot dvfs_random_slot_in(const dvfs_profile *profile, dvfs_slot reach, double length)
{
    const size_t job = reach.job;
    dvfs_slot slot;
    if (!draw_slot(profile, reach, length, &slot))
        return slot;
    const dvfs_slot inner = inner_events(profile, slot);
    const dvfs_slot later = {job, inner.start, inner.start + length};
    const dvfs_slot earlier = {job, inner.end - length, inner.end};
    if (dvfs_random_chance(&profile->budget->random, 0.5))
        return later.end <= reach.end ? later : slot;
    return earlier.start >= reach.start ? earlier : slot;
}

dvfs_slot dvfs_random_slot(const dvfs_profile *profile, size_t job, double length)
{
    return dvfs_random_slot_in(profile, dvfs_reachable_window(profile, job), length);
}

bool dvfs_has_room(const dvfs_profile *profile, dvfs_slot slot)
{
    const dvfs_placement *own = &profile->placements[slot.job];
    const uint32_t size = (uint32_t)dvfs_profile_job(profile, slot.job)->size;
    for (size_t i = dvfs_profile_locate(profile, slot.start, own->at[0]);
         profile->events[i].time < slot.end; i++) {
        const bool is_there = own->held && i >= own->at[0] && i < own->at[1];
        profile->budget->steps += 2;
        if (!is_there && dvfs_profile_blocks(profile, i, size))
            return false;
    }
    return true;
}

dvfs_slot dvfs_random_elastic_slot(const dvfs_profile *profile, size_t job, double length)
{
    dvfs_slot slot;
    if (!draw_slot(profile, dvfs_reachable_window(profile, job), length, &slot))
        return slot;
    const dvfs_slot inner = inner_events(profile, slot);
    if (inner.start < slot.start + 0.3 * length)
        slot.start = inner.start;
    if (inner.end > slot.end - 0.3 * length)
        slot.end = inner.end;
    return slot;
}

dvfs_slot dvfs_gap_between_wide_jobs(const dvfs_profile *profile, dvfs_slot around, double time,
                                     size_t width)
{
    const dvfs_profile_event *events = profile->events;
    const size_t middle = dvfs_profile_locate(profile, time, profile->placements[around.job].at[0]);
    size_t early = middle;
    size_t late = middle + 1;
    while (events[early].time > around.start &&
           (events[early].id % 2 == 0 || profile->placements[events[early].id / 2].held < width))
        early--;
    while (events[late].time < around.end &&
           (events[late].id % 2 || profile->placements[events[late].id / 2].held < width))
        late++;
    profile->budget->steps += 30 + 2 * (double)(late - early);
    return (dvfs_slot){around.job, dvfs_max(events[early].time, around.start),
                       dvfs_min(events[late].time, around.end)};
}

void dvfs_put_in_gap(dvfs_profile *profile, dvfs_slot gap, double most, dvfs_edge against)
{
    if (against == DVFS_END)
        gap.start = dvfs_clamp(gap.end - most, gap.start, nextafter(gap.end, gap.start));
    else
        gap.end = dvfs_clamp(gap.start + most, nextafter(gap.start, gap.end), gap.end);
    dvfs_profile_put(profile, gap.job, gap.start, gap.end);
}

double dvfs_room_toward(const dvfs_profile *profile, size_t at, double limit, uint32_t size)
{
    const dvfs_profile_event *events = profile->events;
    const bool later = limit > events[at].time;
    size_t i = at;
    if (later)
        while (events[i].time < limit && !dvfs_profile_blocks(profile, i, size))
            i++;
    else
        while (events[i].time > limit && !dvfs_profile_blocks(profile, i - 1, size))
            i--;
    profile->budget->steps += 10 + (double)(later ? i - at : at - i);
    return later ? dvfs_min(events[i].time, limit) : dvfs_max(events[i].time, limit);
}

double dvfs_growth_limit(const dvfs_profile *profile, size_t job, dvfs_edge end)
{
    const double useful = dvfs_instance_longest(profile->instance, job);
    const double other = dvfs_profile_time(profile, job, !end);
    return end ? dvfs_min(dvfs_profile_job(profile, job)->deadline, other + useful)
               : dvfs_max(dvfs_profile_job(profile, job)->release, other - useful);
}

void dvfs_grow_slot(dvfs_profile *profile, size_t job, dvfs_edge end)
{
    const dvfs_placement *placement = &profile->placements[job];
    const double time = dvfs_profile_time(profile, job, end);
    const double limit = dvfs_growth_limit(profile, job, end);
    if (!placement->held || (end ? limit <= time : limit >= time))
        return;
    const double reached = dvfs_room_toward(profile, placement->at[end], limit, placement->held);
    if (reached != time)
        dvfs_profile_move(profile, job, end, reached);
}

static void regrow_between(dvfs_profile *profile, double from, double until, size_t near)
{
    if (from >= until)
        return;
    const dvfs_profile_event *events = profile->events;
    size_t i = dvfs_profile_locate(profile, from, near);
    while (events[i].time == from)
        i--;
    const size_t first = ++i;
    while (events[i].time <= until) {
        const uint32_t id = events[i].id;
        const dvfs_job *job = dvfs_profile_job(profile, id / 2);
        if (events[i].time != (id % 2 ? job->deadline : job->release))
            dvfs_grow_slot(profile, id / 2, id % 2);
        /* An end that has grown has left its place to the next event. */
        i += id % 2 == 0 || events[i].id == id;
    }
    profile->budget->steps += 30 + 4 * (double)(i - first);
}

void dvfs_grow_into_vacated(dvfs_profile *profile, size_t first)
{
    for (size_t i = first, count = profile->change_count; i < count; i++) {
        const dvfs_slot old = profile->changes[i].slot;
        const uint32_t *at = profile->placements[old.job].at;
        const double start = dvfs_profile_time(profile, old.job, DVFS_START);
        const double end = dvfs_profile_time(profile, old.job, DVFS_END);
        if (!profile->changes[i].held)
            continue;
        regrow_between(profile, old.start, dvfs_min(old.end, start), at[0]);
        regrow_between(profile, dvfs_max(old.start, end), old.end, at[1]);
    }
}
