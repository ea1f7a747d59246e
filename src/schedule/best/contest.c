#include "schedule/best/contest.h"

#include <math.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdlib.h>

#include "dvfsched/model.h"
#include "dvfsched/plan.h"
#include "dvfsched/schedule.h"
#include "dvfsched/status.h"
#include "model/problem.h"
#include "model/schedule.h"
#include "schedule/best/speeds.h"
#include "schedule/slots.h"
#include "support/numeric.h"

static const double SAME_LATENESS = 1e-4; /* relatively */

/* Summed over jobs. False when out of memory. */
static bool add_up_lateness(const dvfs_problem *problem, const dvfs_schedule *schedule,
                            double *total)
{
    double *lateness = calloc(problem->job_count, sizeof *lateness);
    if (!lateness)
        return false;
    for (size_t i = 0; i < schedule->segment_count; i++) {
        const dvfs_segment *segment = &schedule->segments[i];
        const dvfs_job *job = &problem->jobs[segment->job];
        if (segment->end > job->deadline + dvfs_problem_time_tolerance(problem, job))
            lateness[segment->job] = dvfs_max(lateness[segment->job], segment->end - job->deadline);
    }
    for (size_t j = 0; j < problem->job_count; j++)
        *total += lateness[j];
    free(lateness);
    return true;
}

static bool wins(const dvfs_contest *contest, size_t late, double lateness, double energy)
{
    const dvfs_plan *winner = contest->winner;
    if (!winner->schedule.segment_count || late != winner->late_jobs)
        return !winner->schedule.segment_count || late < winner->late_jobs;
    if (fabs(lateness - contest->lateness) > SAME_LATENESS * contest->lateness)
        return lateness < contest->lateness;
    return energy < winner->energy * (1 - 1e-13);
}

/* Takes over `schedule`. */
static bool judge(dvfs_contest *contest, dvfs_schedule *schedule, size_t late)
{
    dvfs_plan *winner = contest->winner;
    double energy;
    double lateness = 0;
    const bool ok = dvfs_schedule_energy(contest->problem, schedule, &energy, NULL) == DVFS_OK &&
                    (!late || add_up_lateness(contest->problem, schedule, &lateness));
    if (ok && wins(contest, late, lateness, energy)) {
        dvfs_schedule_clear(&winner->schedule);
        winner->schedule = *schedule;
        winner->energy = energy;
        winner->late_jobs = late;
        contest->lateness = lateness;
        *schedule = (dvfs_schedule){0};
    }
    return ok;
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
    size_t late;
    const bool ok = dvfs_speeds_plain(contest->problem, contest->curve, frame, &schedule) &&
                    dvfs_schedule_count_late(contest->problem, &schedule, &late) &&
                    judge(contest, &schedule, late);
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
