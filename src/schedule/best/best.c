/* `best`: several plans are made, and the best of these candidates is kept. Each effort first does
 * all that the one below it does, so that more effort is never worse. docs/best.md has a map. */
#include <math.h>
#include <stdbool.h>
#include <stddef.h>

#include "bound/bounds.h"
#include "dvfsched/bound.h"
#include "dvfsched/model.h"
#include "dvfsched/plan.h"
#include "dvfsched/schedule.h"
#include "dvfsched/settings.h"
#include "dvfsched/status.h"
#include "model/problem.h"
#include "model/schedule.h"
#include "schedule/best/candidates.h"
#include "schedule/best/energy.h"
#include "schedule/best/problem/instance.h"
#include "schedule/best/top_speed.h"
#include "schedule/best/tuning.h"
#include "schedule/margin.h"
#include "schedule/placement/slots.h"
#include "schedule/planners.h"
#include "support/arena.h"
#include "support/fail.h"
#include "support/numeric.h"

typedef struct {
    dvfs_problem problem;   /* with a top speed if any job is memory-bound */
    dvfs_problem reserving; /* these two are the candidates', if there is a margin */
    dvfs_problem expected;
    dvfs_candidates candidates;
    dvfs_plan *plan;
    dvfs_slot *slots; /* for the next round to start from */
    bool has_slots;
    dvfs_slot *race;
    dvfs_arena arena;
} planning;

/* The problem's jobs have been enlarged by the margin. */
static bool allow_for_margin(planning *p, double margin)
{
    if (margin == 0)
        return true;
    dvfs_job *reserving = DVFS_NEW(&p->arena, dvfs_job, p->problem.job_count);
    dvfs_job *expected = DVFS_NEW(&p->arena, dvfs_job, p->problem.job_count);
    if (!reserving || !expected)
        return false;
    for (size_t j = 0; j < p->problem.job_count; j++) {
        reserving[j] = expected[j] = p->problem.jobs[j];
        expected[j].work /= 1 + margin;
        reserving[j].deadline =
            dvfs_margin_deadline(&p->problem.platform, &expected[j], &reserving[j]);
    }
    p->reserving = p->expected = p->problem;
    p->reserving.jobs = p->problem.jobs = reserving;
    p->expected.jobs = expected;
    p->candidates.problem = &p->reserving;
    p->candidates.expected_problem = &p->expected;
    return true;
}

/* `race` sets the limits for a schedule with late jobs, and is the first to be improved on. */
static bool offer_race(planning *p, const dvfs_settings *settings)
{
    dvfs_candidates *candidates = &p->candidates;
    dvfs_plan race = {0};
    bool ok = dvfs_plan_race(candidates->problem, settings, &race, NULL) == DVFS_OK &&
              dvfs_schedule_sort(&race.schedule);
    for (size_t i = 0; ok && i < race.schedule.segment_count; i++) {
        const dvfs_segment *segment = &race.schedule.segments[i];
        p->slots[segment->job] = (dvfs_slot){segment->job, segment->start, segment->end};
        p->race[segment->job] = p->slots[segment->job];
    }
    ok = ok && dvfs_candidates_judge(candidates, &race.schedule);
    candidates->allowed = candidates->expected;
    candidates->allowed.max_lateness = settings->lateness_limit == DVFS_LATENESS_GIVEN
                                           ? settings->max_lateness
                                           : candidates->outcome.max_lateness;
    dvfs_schedule_clear(&race.schedule);
    return ok;
}

/* A job so small that its slot could round to nothing is searched for as a slightly larger one.
 * Against a top speed, that could take time that the others cannot spare. */
static bool pad_tiny_jobs(dvfs_instance *whole, double *ideal, dvfs_arena *arena)
{
    const double typical_rate = dvfs_instance_typical_rate(whole);
    dvfs_job *jobs = DVFS_NEW(arena, dvfs_job, whole->problem.job_count);
    for (size_t j = 0; jobs && j < whole->problem.job_count; j++) {
        jobs[j] = whole->problem.jobs[j];
        const double least = dvfs_min(dvfs_time_rounding(jobs[j].release, jobs[j].deadline),
                                      dvfs_job_window(&jobs[j]));
        jobs[j].work = dvfs_max(jobs[j].work, typical_rate * least);
        ideal[j] = dvfs_max(ideal[j], least);
    }
    whole->problem.jobs = jobs;
    return jobs != NULL;
}

/* With no top speed, any slots within the windows will do. */
static bool plan_at_any_speed(planning *p, const dvfs_instance *whole,
                              const dvfs_settings *settings)
{
    const dvfs_job *jobs = p->problem.jobs;
    const double *starts = settings->known_starts;
    if (starts && !p->has_slots) {
        for (size_t j = 0; j < p->problem.job_count; j++)
            p->slots[j] =
                dvfs_slot_within((dvfs_slot){j, starts[j], starts[j] + jobs[j].work}, &jobs[j]);
        if (!dvfs_candidates_offer_slots(&p->candidates, whole, p->slots))
            return false;
    }
    const dvfs_energy_options options = {settings, 1, p->has_slots || starts ? p->slots : NULL,
                                         .afresh = p->has_slots && !starts};
    p->has_slots = true;
    return dvfs_offer_cheapest(whole, options, &p->candidates, p->slots);
}

/* No speed makes a memory-bound job as short as one likes, which is much like having a top speed.
 * So the search is given one, far above any that the jobs need by themselves. */
static void limit_speed(planning *p, const double *ideal)
{
    dvfs_platform *platform = &p->problem.platform;
    if (isfinite(dvfs_platform_top_speed(platform)) || !dvfs_problem_memory_bound(&p->problem))
        return;
    double peak = dvfs_max(1, dvfs_platform_cheapest_speed(platform));
    for (size_t j = 0; j < p->problem.job_count; j++) {
        const dvfs_job *job = &p->problem.jobs[j];
        const double time = p->plan->bounds.infeasible ? dvfs_job_window(job) : ideal[j];
        double speed = dvfs_job_speed_for_rate(job, job->work / time);
        if (isinf(speed) && p->candidates.settings->lateness_limit == DVFS_LATENESS_GIVEN)
            speed = dvfs_job_speed_for_rate(job, job->work /
                                                     (time + p->candidates.allowed.max_lateness));
        peak = isfinite(speed) ? dvfs_max(peak, speed) : peak;
    }
    platform->max_speed = p->plan->bounds.infeasible ? peak : MEMORY_BOUND_HEADROOM * peak;
}

/* Enter the paper's plan, so as never to do worse than it, and take over its guarantee. */
static bool offer_two_stage_fit(planning *p, const dvfs_instance *whole)
{
    const dvfs_problem *problem = p->candidates.problem;
    dvfs_settings settings = *p->candidates.settings;
    settings.algorithm = DVFS_TWO_STAGE_FIT;
    settings.preemption = dvfs_may_preempt(problem, &settings);
    dvfs_plan plan = {.platform = problem->platform, .guarantee = NAN};
    const dvfs_status status = dvfs_plan_two_stage(problem, &settings, &plan, NULL);
    const bool ok = status == DVFS_OK ? dvfs_candidates_offer(&p->candidates, whole, &plan.schedule)
                                      : status == DVFS_INAPPLICABLE;
    p->plan->guarantee = plan.guarantee;
    dvfs_plan_clear(&plan);
    return ok;
}

static bool plan_round(planning *p, const dvfs_settings *settings)
{
    dvfs_arena arena = {0};
    double *ideal = DVFS_NEW(&arena, double, p->problem.job_count);
    dvfs_bounds *bounds = &p->plan->bounds;
    bool ok = ideal && dvfs_bounds_with_durations(p->candidates.problem, settings, bounds, ideal);
    if (ok && !isinf(bounds->lower)) {
        limit_speed(p, ideal);
        const dvfs_top_speed_options options = {settings, p->race, bounds->infeasible};
        dvfs_instance whole;
        ok = dvfs_instance_init(&whole, &p->problem, ideal, &arena) &&
             (dvfs_instance_has_top_speed(&whole)
                  ? dvfs_plan_against_top_speed(&whole, options, &p->candidates, p->slots)
                  : pad_tiny_jobs(&whole, ideal, &arena) && plan_at_any_speed(p, &whole, settings));
        ok = ok && (settings->effort != DVFS_QUICK || offer_two_stage_fit(p, &whole));
    }
    dvfs_arena_clear(&arena);
    return ok;
}

dvfs_status dvfs_plan_best(const dvfs_problem *problem, const dvfs_settings *settings,
                           dvfs_plan *plan, dvfs_error *error)
{
    for (size_t j = 0; settings->known_starts && j < problem->job_count; j++)
        if (!isfinite(settings->known_starts[j]))
            return dvfs_fail(error, DVFS_INVALID, "the known start at index %zu is not finite", j);
    planning p = {.problem = *problem,
                  .candidates = {.problem = problem, .settings = settings},
                  .plan = plan};
    p.slots = DVFS_NEW(&p.arena, dvfs_slot, problem->job_count);
    p.race = DVFS_NEW(&p.arena, dvfs_slot, problem->job_count);
    bool ok = !p.arena.failed && allow_for_margin(&p, settings->margin) && offer_race(&p, settings);
    dvfs_settings round = *settings;
    for (round.effort = DVFS_QUICK; ok && round.effort <= settings->effort; round.effort++)
        ok = plan_round(&p, &round);
    dvfs_arena_clear(&p.arena);
    plan->schedule = p.candidates.schedule;
    plan->has_bounds = true;
    if (!ok)
        return dvfs_fail_memory(error);
    return isinf(plan->bounds.lower) ? dvfs_fail_overflow(error) : DVFS_OK;
}
