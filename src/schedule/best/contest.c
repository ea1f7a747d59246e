#include "schedule/best/contest.h"

#include <math.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdlib.h>

#include "dvfsched/model.h"
#include "dvfsched/plan.h"
#include "dvfsched/schedule.h"
#include "dvfsched/status.h"
#include "model/schedule.h"
#include "schedule/best/speeds.h"
#include "schedule/placement/slots.h"
#include "support/numeric.h"

static const double SAME_LATENESS = 1e-4; /* relatively */

static bool wins(const dvfs_contest *contest, dvfs_lateness late, double energy)
{
    const dvfs_plan *winner = contest->winner;
    if (!winner->schedule.segment_count)
        return true;
    if (late.jobs != winner->late_jobs)
        return late.jobs < winner->late_jobs;
    if (fabs(late.total - contest->lateness) > SAME_LATENESS * contest->lateness)
        return late.total < contest->lateness;
    return energy < winner->energy * (1 - 1e-13);
}

/* Takes over `schedule`. Stalls, which its times do not show, make `late_with_stalls` jobs late. */
static bool judge(dvfs_contest *contest, dvfs_schedule *schedule, size_t late_with_stalls)
{
    dvfs_plan *winner = contest->winner;
    double energy;
    dvfs_lateness late;
    if (dvfs_schedule_energy(contest->problem, schedule, &energy, NULL) != DVFS_OK ||
        !dvfs_schedule_lateness(contest->problem, schedule, &late))
        return false;
    late.jobs = dvfs_max_size(late.jobs, late_with_stalls);
    if (wins(contest, late, energy)) {
        dvfs_schedule_clear(&winner->schedule);
        winner->schedule = *schedule;
        winner->energy = energy;
        winner->late_jobs = late.jobs;
        contest->lateness = late.total;
        *schedule = (dvfs_schedule){0};
    }
    return true;
}

static bool find_whether_enough(const dvfs_contest *contest, const dvfs_schedule *frame,
                                bool *enough)
{
    const dvfs_problem *problem = contest->problem;
    double *times = calloc(problem->job_count, sizeof *times);
    if (!times)
        return false;
    for (size_t i = 0; i < frame->segment_count; i++) {
        const dvfs_segment *piece = &frame->segments[i];
        /* Placing a slot may have cost it a little more than computing it did. */
        times[piece->job] +=
            piece->end - piece->start + 2 * dvfs_time_slop(piece->start, piece->end);
    }
    *enough = true;
    for (size_t j = 0; j < problem->job_count; j++)
        *enough &= times[j] > 0 && times[j] >= problem->jobs[j].work / contest->curve->top;
    free(times);
    return true;
}

static bool offer_plain(dvfs_contest *contest, const dvfs_schedule *frame)
{
    dvfs_schedule schedule = {0};
    const bool ok = dvfs_speeds_plain(contest->problem, contest->curve, frame, &schedule) &&
                    judge(contest, &schedule, 0);
    dvfs_schedule_clear(&schedule);
    return ok;
}

static bool offer_with_switches(dvfs_contest *contest, const dvfs_schedule *frame)
{
    static const double floors[] = {0, 0.5, 0.9, 1};
    bool ok = true;
    for (size_t i = 0; ok && i < sizeof floors / sizeof *floors; i++) {
        dvfs_schedule schedule = {0};
        size_t late;
        ok = dvfs_speeds_with_switches(contest->problem, contest->curve, frame, floors[i],
                                       &schedule, &late) &&
             judge(contest, &schedule, late);
        dvfs_schedule_clear(&schedule);
    }
    return ok;
}

bool dvfs_contest_offer(dvfs_contest *contest, dvfs_schedule *frame)
{
    const dvfs_platform *platform = &contest->problem->platform;
    bool enough;
    if (!dvfs_schedule_sort(frame) || !find_whether_enough(contest, frame, &enough))
        return false;
    if (!enough)
        return true;
    if (platform->switch_time == 0 && !offer_plain(contest, frame))
        return false;
    const bool switches_cost = platform->switch_time > 0 || platform->switch_energy > 0;
    const bool preempts = frame->segment_count > contest->problem->job_count;
    return !switches_cost || preempts || offer_with_switches(contest, frame);
}

bool dvfs_contest_offer_slots(dvfs_contest *contest, const dvfs_slot *slots)
{
    dvfs_schedule frame = {0};
    const bool ok =
        dvfs_slots_place(contest->problem, slots, contest->problem->job_count, &frame) &&
        dvfs_contest_offer(contest, &frame);
    dvfs_schedule_clear(&frame);
    return ok;
}
