#include "schedule/best/candidates.h"

#include <math.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdlib.h>

#include "dvfsched/model.h"
#include "dvfsched/schedule.h"
#include "dvfsched/settings.h"
#include "dvfsched/sleep.h"
#include "model/schedule.h"
#include "schedule/best/problem/instance.h"
#include "schedule/best/speeds/speeds.h"
#include "schedule/best/tuning.h"
#include "schedule/margin.h"
#include "schedule/outcome.h"
#include "schedule/placement/recent_first.h"
#include "schedule/placement/slots.h"

static const double SAME_LATENESS = 1e-4; /* relatively */
static const double SAME_ENERGY = 1e-13;  /* likewise */

/* By how much the outcome breaks the limit on lateness. */
static double excess_of(const dvfs_candidates *candidates, dvfs_outcome outcome)
{
    const dvfs_span span = dvfs_problem_span(candidates->problem);
    const double limit = candidates->allowed.max_lateness;
    const double excess = outcome.max_lateness - limit;
    return excess > 2 * dvfs_time_rounding(span.release, span.deadline + limit) ? excess : 0;
}

static bool is_allowed(const dvfs_candidates *candidates, dvfs_outcome outcome)
{
    const dvfs_outcome *allowed = &candidates->allowed;
    return !outcome.late_jobs || (outcome.late_jobs <= allowed->late_jobs &&
                                  outcome.energy <= allowed->energy * (1 + SAME_ENERGY));
}

static bool differ(double offered, double held)
{
    return fabs(offered - held) > SAME_LATENESS * held;
}

static bool is_better(const dvfs_candidates *candidates, dvfs_outcome offered,
                      dvfs_outcome expected)
{
    const dvfs_outcome held = candidates->outcome;
    const bool limited = candidates->settings->lateness_limit != DVFS_LATENESS_UNLIMITED;
    if (!candidates->schedule.segment_count)
        return true;
    if (limited && differ(excess_of(candidates, offered), excess_of(candidates, held)))
        return offered.max_lateness < held.max_lateness;
    if (limited && is_allowed(candidates, expected) != is_allowed(candidates, candidates->expected))
        return is_allowed(candidates, expected);
    if (expected.late_jobs != candidates->expected.late_jobs)
        return expected.late_jobs < candidates->expected.late_jobs;
    if (offered.late_jobs != held.late_jobs)
        return offered.late_jobs < held.late_jobs;
    if (!limited && differ(offered.total_lateness, held.total_lateness))
        return offered.total_lateness < held.total_lateness;
    return expected.energy < candidates->expected.energy * (1 - SAME_ENERGY);
}

static bool find_expected(const dvfs_problem *problem, const dvfs_schedule *reserved,
                          dvfs_outcome *outcome)
{
    dvfs_schedule used = {0};
    const bool ok =
        dvfs_margin_trim(problem, reserved, &used) && dvfs_outcome_of(problem, &used, outcome);
    dvfs_schedule_clear(&used);
    return ok;
}

bool dvfs_candidates_judge(dvfs_candidates *candidates, dvfs_schedule *schedule)
{
    dvfs_outcome outcome;
    if (!dvfs_outcome_of(candidates->problem, schedule, &outcome))
        return false;
    dvfs_outcome expected = outcome;
    if (candidates->expected_problem &&
        !find_expected(candidates->expected_problem, schedule, &expected))
        return false;
    if (is_better(candidates, outcome, expected)) {
        dvfs_schedule_clear(&candidates->schedule);
        candidates->schedule = *schedule;
        candidates->outcome = outcome;
        candidates->expected = expected;
        *schedule = (dvfs_schedule){0};
    }
    return true;
}

static bool find_whether_enough(const dvfs_instance *instance, const dvfs_schedule *allocation,
                                bool *enough)
{
    double *times = calloc(instance->problem.job_count, sizeof *times);
    if (!times)
        return false;
    for (size_t i = 0; i < allocation->segment_count; i++) {
        const dvfs_segment *piece = &allocation->segments[i];
        /* Placing a slot may have cost it a little more than computing it did. */
        times[piece->job] +=
            piece->end - piece->start + 2 * dvfs_time_rounding(piece->start, piece->end);
    }
    *enough = true;
    for (size_t j = 0; j < instance->problem.job_count; j++)
        *enough &= times[j] > 0 && times[j] >= dvfs_instance_shortest(instance, j);
    free(times);
    return true;
}

/* Clears the schedule. `filled` says whether there was the memory to make it. */
static bool judge_filled(dvfs_candidates *candidates, bool filled, dvfs_schedule *schedule)
{
    const bool ok =
        filled && dvfs_schedule_sort(schedule) && dvfs_candidates_judge(candidates, schedule);
    dvfs_schedule_clear(schedule);
    return ok;
}

static bool offer_with_switches(dvfs_candidates *candidates, const dvfs_instance *instance,
                                const dvfs_schedule *allocation)
{
    /* Within a margin a job may end before its second speed, and the next would stall unplanned. */
    const bool may_split =
        candidates->settings->margin == 0 || instance->problem.platform.switch_time == 0;
    bool ok = true;
    for (size_t i = 0; ok && i < sizeof SWITCH_FLOORS / sizeof *SWITCH_FLOORS; i++) {
        const dvfs_switch_rules rules = {SWITCH_FLOORS[i], may_split};
        dvfs_schedule schedule = {0};
        ok = judge_filled(candidates,
                          dvfs_speeds_with_switches(instance, allocation, rules, &schedule),
                          &schedule);
    }
    return ok;
}

bool dvfs_candidates_offer(dvfs_candidates *candidates, const dvfs_instance *instance,
                           dvfs_schedule *allocation)
{
    /* The instance's own jobs may have been padded. */
    dvfs_instance real = *instance;
    real.problem = *candidates->problem;
    const dvfs_platform *platform = &real.problem.platform;
    bool enough;
    if (!dvfs_schedule_sort(allocation) || !find_whether_enough(&real, allocation, &enough))
        return false;
    if (!enough)
        return true;
    dvfs_schedule plain = {0};
    if (platform->switch_time == 0 &&
        !judge_filled(candidates, dvfs_speeds_plain(&real, allocation, &plain), &plain))
        return false;
    const bool switches_cost = platform->switch_time > 0 || platform->switch_energy > 0;
    const bool preempts = allocation->segment_count > real.problem.job_count;
    return !switches_cost || preempts || offer_with_switches(candidates, &real, allocation);
}

bool dvfs_candidates_offer_slots(dvfs_candidates *candidates, const dvfs_instance *instance,
                                 const dvfs_slot *slots)
{
    dvfs_schedule allocation = {0};
    const dvfs_problem *problem = candidates->problem;
    const bool placed = isfinite(dvfs_sleep_break_even(&problem->platform))
                            ? dvfs_place_recent_first(problem, slots, &allocation)
                            : dvfs_slots_place(problem, slots, problem->job_count, &allocation);
    const bool ok = placed && dvfs_candidates_offer(candidates, instance, &allocation);
    dvfs_schedule_clear(&allocation);
    return ok;
}

bool dvfs_candidates_passed_over(const dvfs_candidates *candidates, const dvfs_slot *slots)
{
    return dvfs_late_slots(candidates->problem, slots) < candidates->outcome.late_jobs;
}
