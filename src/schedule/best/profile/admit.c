#include "schedule/best/profile/admit.h"

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "schedule/best/problem/instance.h"
#include "schedule/best/profile/evict.h"
#include "schedule/best/profile/gaps.h"
#include "schedule/best/profile/usage_profile.h"
#include "schedule/best/tuning.h"
#include "schedule/placement/slots.h"
#include "support/numeric.h"

bool dvfs_admit(dvfs_profile *profile, dvfs_slot range, dvfs_edge against)
{
    const size_t job = range.job;
    const double need = dvfs_instance_shortest(profile->instance, job);
    if (!dvfs_slot_suffices(range, need))
        return false;
    const dvfs_profile_event *events = profile->events;
    const size_t first = dvfs_profile_locate(profile, range.start, profile->placements[job].at[0]);
    dvfs_slot found = {job, 0, 0};
    double from = range.start;
    size_t i = first;
    for (; events[i].time < range.end && (against == DVFS_END || found.end == found.start); i++) {
        const dvfs_slot gap = {job, from, dvfs_min(events[i + 1].time, range.end)};
        if (dvfs_profile_blocks(profile, i, (uint32_t)dvfs_profile_job(profile, job)->size))
            from = gap.end;
        else if (dvfs_slot_suffices(gap, need))
            found = gap;
    }
    profile->budget->steps += 50 + 4 * (double)(i - first);
    if (found.end == found.start)
        return false;
    dvfs_put_in_gap(profile, found, need, against);
    return true;
}

size_t dvfs_admit_by_eviction(dvfs_profile *profile, size_t job, size_t *ejected)
{

    const double need = dvfs_instance_shortest(profile->instance, job);
    const dvfs_slot slot = dvfs_random_slot(profile, job, need);
    if (!dvfs_slot_suffices(slot, need) || !dvfs_put_by_eviction(profile, slot, ADMIT_MOST_CHANGES))
        return SIZE_MAX;
    const size_t changes = profile->change_count;
    for (size_t i = 0; i < changes; i++)
        if (profile->changes[i].slot.job != job)
            dvfs_profile_remove(profile, profile->changes[i].slot.job);
    size_t left_out = 0;
    for (size_t i = 0; i < changes && left_out < 2; i++) {
        const size_t victim = profile->changes[i].slot.job;
        if (victim == job ||
            dvfs_admit(profile, dvfs_reachable_window(profile, victim), dvfs_random_edge(profile)))
            continue;
        *ejected = victim;
        left_out++;
    }
    return left_out;
}
