#include "schedule/best/candidates.h"

#include <math.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdlib.h>

#include "dvfsched/model.h"
#include "dvfsched/plan.h"
#include "dvfsched/schedule.h"
#include "dvfsched/status.h"
#include "model/schedule.h"
#include "schedule/best/speeds/speeds.h"
#include "schedule/placement/slots.h"
#include "support/numeric.h"

static const double SAME_LATENESS = 1e-4; /* relatively */

static bool wins(const dvfs_candidates *candidates, dvfs_lateness late, double energy)
{
    const dvfs_plan *chosen = candidates->chosen;
    if (!chosen->schedule.segment_count)
        return true;
    if (late.jobs != chosen->late_jobs)
        return late.jobs < chosen->late_jobs;
    if (fabs(late.total - candidates->lateness) > SAME_LATENESS * candidates->lateness)
        return late.total < candidates->lateness;
    return energy < chosen->energy * (1 - 1e-13);
}

/* Takes over `schedule`. Stalls, which its times do not show, make `late_with_stalls` jobs late. */
static bool judge(dvfs_candidates *candidates, dvfs_schedule *schedule, size_t late_with_stalls)
{
    dvfs_plan *chosen = candidates->chosen;
    double energy;
    dvfs_lateness late;
    if (dvfs_schedule_energy(candidates->problem, schedule, &energy, NULL) != DVFS_OK ||
        !dvfs_schedule_lateness(candidates->problem, schedule, &late))
        return false;
    late.jobs = dvfs_max_size(late.jobs, late_with_stalls);
    if (wins(candidates, late, energy)) {
        dvfs_schedule_clear(&chosen->schedule);
        chosen->schedule = *schedule;
        chosen->energy = energy;
        chosen->late_jobs = late.jobs;
        candidates->lateness = late.total;
        *schedule = (dvfs_schedule){0};
    }
    return true;
}

static bool find_whether_enough(const dvfs_candidates *candidates, const dvfs_schedule *allocation,
                                bool *enough)
{
    const dvfs_problem *problem = candidates->problem;
    double *times = calloc(problem->job_count, sizeof *times);
    if (!times)
        return false;
    for (size_t i = 0; i < allocation->segment_count; i++) {
        const dvfs_segment *piece = &allocation->segments[i];
        /* Placing a slot may have cost it a little more than computing it did. */
        times[piece->job] +=
            piece->end - piece->start + 2 * dvfs_time_rounding(piece->start, piece->end);
    }
    *enough = true;
    for (size_t j = 0; j < problem->job_count; j++)
        *enough &= times[j] > 0 && times[j] >= problem->jobs[j].work / candidates->curve->top;
    free(times);
    return true;
}

static bool offer_plain(dvfs_candidates *candidates, const dvfs_schedule *allocation)
{
    dvfs_schedule schedule = {0};
    const bool ok =
        dvfs_speeds_plain(candidates->problem, candidates->curve, allocation, &schedule) &&
        judge(candidates, &schedule, 0);
    dvfs_schedule_clear(&schedule);
    return ok;
}

static bool offer_with_switches(dvfs_candidates *candidates, const dvfs_schedule *allocation)
{
    static const double floors[] = {0, 0.5, 0.9, 1};
    bool ok = true;
    for (size_t i = 0; ok && i < sizeof floors / sizeof *floors; i++) {
        dvfs_schedule schedule = {0};
        size_t late;
        ok = dvfs_speeds_with_switches(candidates->problem, candidates->curve, allocation,
                                       floors[i], &schedule, &late) &&
             judge(candidates, &schedule, late);
        dvfs_schedule_clear(&schedule);
    }
    return ok;
}

bool dvfs_candidates_offer(dvfs_candidates *candidates, dvfs_schedule *allocation)
{
    const dvfs_platform *platform = &candidates->problem->platform;
    bool enough;
    if (!dvfs_schedule_sort(allocation) || !find_whether_enough(candidates, allocation, &enough))
        return false;
    if (!enough)
        return true;
    if (platform->switch_time == 0 && !offer_plain(candidates, allocation))
        return false;
    const bool switches_cost = platform->switch_time > 0 || platform->switch_energy > 0;
    const bool preempts = allocation->segment_count > candidates->problem->job_count;
    return !switches_cost || preempts || offer_with_switches(candidates, allocation);
}

bool dvfs_candidates_offer_slots(dvfs_candidates *candidates, const dvfs_slot *slots)
{
    dvfs_schedule allocation = {0};
    const bool ok =
        dvfs_slots_place(candidates->problem, slots, candidates->problem->job_count, &allocation) &&
        dvfs_candidates_offer(candidates, &allocation);
    dvfs_schedule_clear(&allocation);
    return ok;
}
