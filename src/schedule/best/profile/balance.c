#include "schedule/best/profile/balance.h"

#include <math.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "dvfsched/model.h"
#include "schedule/best/problem/cost_table.h"
#include "schedule/best/problem/instance.h"
#include "schedule/best/profile/gaps.h"
#include "schedule/best/profile/usage_profile.h"
#include "schedule/best/tuning.h"
#include "support/numeric.h"

/* Events at one moment that move together; `sign` is 1 for later and -1 for earlier. */
typedef struct {
    uint32_t ids[BALANCE_MOST_TIED];
    double lengths[BALANCE_MOST_TIED];
    size_t count;
    double sign;
} tied_events;

typedef struct {
    double cost;
    double gain;      /* per unit of further distance */
    double curvature; /* how fast that gain falls, as if power were a pure power of speed */
} shift_cost;

static shift_cost cost_at(const dvfs_profile *profile, const tied_events *tied, double distance)
{
    shift_cost state = {0};
    for (size_t i = 0; i < tied->count; i++) {
        const dvfs_job *job = dvfs_profile_job(profile, tied->ids[i] / 2);
        const double growth = tied->ids[i] % 2 ? tied->sign : -tied->sign;
        const double length = tied->lengths[i] + growth * distance;
        const dvfs_unit_cost unit =
            dvfs_instance_unit_cost(profile->instance, tied->ids[i] / 2, length);
        state.cost += (double)job->size * job->work * unit.cost;
        state.gain += growth * (double)job->size * unit.price;
        state.curvature += (double)job->size * unit.price / length;
    }
    state.curvature *= profile->instance->problem.platform.alpha;
    profile->budget->steps += 15 * (double)tied->count;
    return state;
}

/* Gather the events tied with event `at` that can move. Returns how far they may go. */
static double gather(const dvfs_profile *profile, size_t at, tied_events *tied)
{
    const dvfs_profile_event *events = profile->events;
    const double time = events[at].time;
    size_t i = at;
    while (events[i - 1].time == time && at - i <= BALANCE_MOST_TIED)
        i--;
    double most = INFINITY;
    int64_t growth = 0;
    for (const size_t first = i; events[i].time == time; i++) {
        if (i - first == BALANCE_MOST_TIED)
            return 0;
        const size_t job = events[i].id / 2;
        const bool end = events[i].id % 2;
        const bool grows = end == (tied->sign > 0);
        const double length = dvfs_profile_length(profile, job);
        const double room =
            grows ? tied->sign * (dvfs_growth_limit(profile, job, end) - time)
                  : dvfs_min(0.9 * length, length - dvfs_instance_least(profile->instance, job));
        if (!profile->placements[job].held || (grows && room <= 0))
            continue;
        most = dvfs_min(most, room);
        growth += grows ? profile->placements[job].held : -(int64_t)profile->placements[job].held;
        tied->lengths[tied->count] = length;
        tied->ids[tied->count++] = events[i].id;
    }
    if (growth <= 0 || !(most > 0))
        return tied->count ? most : 0;
    return tied->sign *
           (dvfs_room_toward(profile, at, time + tied->sign * most, (uint32_t)growth) - time);
}

static bool balance_toward(dvfs_profile *profile, size_t at, double sign)
{
    tied_events tied;
    tied.count = 0;
    tied.sign = sign;
    const double most = gather(profile, at, &tied);
    if (!(most > 0))
        return false;
    const shift_cost here = cost_at(profile, &tied, 0);
    if (!(here.gain > 0))
        return false;
    double low = 0;
    double high = most;
    double best = 0;
    double least = here.cost;
    double distance = 0;
    shift_cost state = here;
    for (int round = 0; round < 4; round++) {
        const double newton = distance + state.gain / state.curvature;
        if (fabs(newton - distance) < 0.02 * distance)
            break;
        const bool to_limit = round == 0 && profile->instance->strict;
        distance = newton > low && newton < high ? newton : (low + high) / 2;
        distance = to_limit ? high : distance;
        state = cost_at(profile, &tied, distance);
        if (state.gain > 0)
            low = distance;
        else
            high = distance;
        best = state.cost < least ? distance : best;
        least = dvfs_min(least, state.cost);
    }
    /* Just short of the limit, so that rounding cannot pass it. */
    const double time = profile->events[at].time + sign * best * (1 - 1e-9);
    for (size_t i = 0; best > 0 && i < tied.count; i++)
        dvfs_profile_move(profile, tied.ids[i] / 2, tied.ids[i] % 2, time);
    for (size_t i = 0; best > 0 && i < tied.count; i++)
        dvfs_grow_slot(profile, tied.ids[i] / 2, tied.ids[i] % 2);
    return best > 0;
}

void dvfs_balance(dvfs_profile *profile, size_t job, dvfs_edge end)
{
    const size_t at = profile->placements[job].at[end];
    const dvfs_profile_event *event = &profile->events[at];
    if (event[-1].time < event->time && event[1].time > event->time)
        return;
    if (!balance_toward(profile, at, 1))
        balance_toward(profile, at, -1);
}
