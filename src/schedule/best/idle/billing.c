#include "schedule/best/idle/billing.h"

#include <math.h>
#include <stdbool.h>
#include <stddef.h>

#include "dvfsched/model.h"
#include "dvfsched/sleep.h"
#include "schedule/best/problem/subset.h"
#include "schedule/best/profile/usage_profile.h"
#include "schedule/placement/slots.h"
#include "support/numeric.h"

dvfs_billing dvfs_billing_of(const dvfs_problem *problem)
{
    const dvfs_span span = dvfs_problem_span(problem);
    const double until = problem->horizon == DVFS_HORIZON_DEADLINE ? span.deadline : span.release;
    return (dvfs_billing){&problem->platform, span.release, until};
}

dvfs_billing dvfs_billing_of_part(dvfs_billing whole, const dvfs_subset *part)
{
    const dvfs_span span = dvfs_problem_span(&part->instance.problem);
    return (dvfs_billing){whole.platform, span.release,
                          isinf(part->until) ? whole.until : span.deadline};
}

bool dvfs_billing_sleeps(dvfs_billing billing)
{
    return dvfs_platform_resting_power(billing.platform) < billing.platform->idle_power;
}

bool dvfs_billing_may_grow(dvfs_billing billing, const dvfs_problem *problem)
{
    return billing.platform->idle_power > 0 && dvfs_problem_span(problem).deadline > billing.until;
}

double dvfs_billing_end(dvfs_billing billing, const dvfs_slot *slots, size_t count)
{
    double end = billing.until;
    for (size_t j = 0; j < count; j++)
        end = dvfs_max(end, slots[j].end);
    return end;
}

/* End the gaps of `wanted` processors at `time`, and return what sleep saves in them. */
static double end_gaps(const dvfs_platform *platform, dvfs_idle_set **top, size_t wanted,
                       double time, dvfs_gap_kind kind)
{
    double saving = 0;
    while (wanted > 0) {
        dvfs_idle_set *newest = *top - 1;
        const size_t taken = dvfs_min_size(wanted, newest->count);
        const double gap = time - newest->since;
        saving += (double)taken *
                  (gap * platform->idle_power - dvfs_sleep_gap_energy(platform, gap, kind));
        wanted -= taken;
        newest->count -= taken;
        *top -= !newest->count;
    }
    return saving;
}

double dvfs_sleep_saving(dvfs_billing billing, const dvfs_profile *profile, dvfs_slot span,
                         dvfs_idle_set *stack)
{
    const dvfs_profile_event *events = profile->events;
    const double from = dvfs_max(span.start, billing.from);
    const double until = dvfs_min(span.end, billing.until);
    const size_t first = dvfs_profile_locate(profile, from, profile->placements[span.job].at[0]);
    dvfs_idle_set *top = stack;
    size_t free = 0;
    double saving = 0;
    size_t i = first;
    for (; events[i].time < until; i++) {
        if (events[i + 1].time == events[i].time)
            continue;
        const double time = dvfs_max(events[i].time, from);
        const size_t now_free =
            profile->processors - dvfs_min_size(events[i].usage, profile->processors);
        if (now_free > free)
            *top++ = (dvfs_idle_set){.since = time, .count = now_free - free};
        else
            saving += end_gaps(billing.platform, &top, free - now_free, time, DVFS_GAP_BEFORE_JOB);
        free = now_free;
    }
    profile->budget->steps += 30 + 10 * (double)(i - first);
    const dvfs_gap_kind kind = until < billing.until ? DVFS_GAP_BEFORE_JOB : DVFS_GAP_FINAL;
    return saving + end_gaps(billing.platform, &top, free, until, kind);
}
