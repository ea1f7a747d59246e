/* `best`: several plans are made, and the best of these candidates is kept. */
#include <math.h>
#include <stdbool.h>
#include <stddef.h>

#include "bound/bounds.h"
#include "dvfsched/model.h"
#include "dvfsched/plan.h"
#include "dvfsched/settings.h"
#include "dvfsched/status.h"
#include "model/curve.h"
#include "model/problem.h"
#include "schedule/best/candidates.h"
#include "schedule/best/late/choose_late.h"
#include "schedule/best/late/reduce_lateness.h"
#include "schedule/best/preemptive/preempt.h"
#include "schedule/best/problem/budget.h"
#include "schedule/best/problem/cost_table.h"
#include "schedule/best/problem/instance.h"
#include "schedule/best/search/solve.h"
#include "schedule/best/speeds/single_speed.h"
#include "schedule/best/tuning.h"
#include "schedule/placement/slots.h"
#include "schedule/planners.h"
#include "support/arena.h"
#include "support/fail.h"
#include "support/numeric.h"

typedef struct {
    const dvfs_settings *settings;
    dvfs_curve curve;
    dvfs_cost_table costs;
    dvfs_instance whole; /* late jobs get other windows here */
    double *ideal;
    dvfs_slot *slots;
    dvfs_slot *recorded; /* NULL without known starts */
    dvfs_candidates candidates;
    dvfs_arena arena;
} planning;

/* Bring the fluid durations within the speed range; returns about the speed that most work has. */
static double limit_ideal(planning *p)
{
    const dvfs_problem *problem = &p->whole.problem;
    double volume = 0;
    double log_speed = 0;
    for (size_t j = 0; j < problem->job_count; j++) {
        const dvfs_job *job = &problem->jobs[j];
        const double within =
            dvfs_clamp(p->ideal[j], job->work / p->curve.top, job->work / p->curve.cheapest);
        p->ideal[j] = dvfs_min(within, dvfs_job_window(job));
        volume += dvfs_job_volume(job);
        log_speed += dvfs_job_volume(job) / volume * (log(job->work / p->ideal[j]) - log_speed);
    }
    return exp(log_speed);
}

/* A job so small that its slot could round to nothing is searched for as a slightly larger one.
 * Against a top speed, that could take time that the others cannot spare. */
static bool pad_tiny_jobs(planning *p, double typical_speed)
{
    const dvfs_problem *problem = &p->whole.problem;
    if (isfinite(p->curve.top))
        return true;
    dvfs_job *jobs = DVFS_NEW(&p->arena, dvfs_job, problem->job_count);
    for (size_t j = 0; jobs && j < problem->job_count; j++) {
        jobs[j] = problem->jobs[j];
        const double least = dvfs_min(dvfs_time_rounding(jobs[j].release, jobs[j].deadline),
                                      dvfs_job_window(&jobs[j]));
        jobs[j].work = dvfs_max(jobs[j].work, typical_speed * least);
        p->ideal[j] = dvfs_max(p->ideal[j], least);
    }
    p->whole.problem.jobs = jobs;
    return jobs != NULL;
}

static bool prepare(planning *p, const dvfs_problem *problem, dvfs_plan *plan)
{
    const size_t count = problem->job_count;
    const double *starts = p->settings->known_starts;
    p->ideal = DVFS_NEW(&p->arena, double, count);
    p->slots = DVFS_NEW(&p->arena, dvfs_slot, count);
    p->recorded = starts ? DVFS_NEW(&p->arena, dvfs_slot, count) : NULL;
    p->whole = (dvfs_instance){*problem, p->ideal, &p->curve, &p->costs, 0};
    p->candidates = (dvfs_candidates){problem, &p->curve, plan, 0};
    if (p->arena.failed || !dvfs_curve_init(&p->curve, &problem->platform, &p->arena) ||
        !dvfs_bounds_with_durations(problem, p->settings, &plan->bounds, p->ideal))
        return false;
    plan->has_bounds = true;
    for (size_t j = 0; starts && j < count; j++) {
        const dvfs_slot slot = {j, starts[j], starts[j] + problem->jobs[j].work};
        p->recorded[j] = dvfs_slot_within(slot, &problem->jobs[j]);
    }
    const double typical_speed = limit_ideal(p);
    return dvfs_cost_table_init(&p->costs, &p->curve, typical_speed, p->curve.top, &p->arena) &&
           pad_tiny_jobs(p, typical_speed);
}

static bool all_suffice(const planning *p)
{
    return dvfs_instance_suffices(&p->whole, p->slots);
}

/* Each pause would cost a stall, for which the preemptive plans leave no room. */
static bool may_preempt(const planning *p)
{
    return p->settings->preemption && p->whole.problem.platform.switch_time == 0;
}

/* Search on from the present slots. */
static bool refine(planning *p, double share)
{
    const dvfs_solve_options options = {.settings = p->settings,
                                        .phase = "refining",
                                        .share = share,
                                        .initial = p->slots,
                                        .exact = true};
    return dvfs_solve(&p->whole, &options, p->slots);
}

/* Choose the jobs to be late, and give them windows that they can meet. */
static bool plan_late_jobs(planning *p)
{
    const size_t count = p->whole.problem.job_count;
    dvfs_job *jobs = DVFS_NEW(&p->arena, dvfs_job, count);
    dvfs_budget budget = {.random = {p->settings->seed}};
    const double steps = 0.3 * dvfs_effort_steps(p->settings->effort, count);
    if (!jobs || !dvfs_choose_late(&p->whole, p->recorded, steps, &budget, p->slots) ||
        !dvfs_reduce_lateness(&p->whole, steps / 2, &budget, p->slots, jobs))
        return false;
    for (size_t j = 0; j < count; j++)
        p->ideal[j] =
            dvfs_clamp(p->ideal[j], p->slots[j].end - p->slots[j].start, dvfs_job_window(&jobs[j]));
    p->whole.problem.jobs = jobs;
    return dvfs_candidates_offer_slots(&p->candidates, p->slots);
}

static bool plan_slots(planning *p, double share, bool infeasible)
{
    const dvfs_solve_options options = {.settings = p->settings,
                                        .phase = "planning",
                                        .share = infeasible ? 0.1 * share : share,
                                        .initial = p->recorded,
                                        .skip_retiming = infeasible};
    if (!dvfs_solve(&p->whole, &options, p->slots))
        return false;
    if (!infeasible && !all_suffice(p) && !refine(p, 0.2 * share))
        return false;
    /* Preemption may meet every deadline yet, so it gets its try before any is given up. */
    if (!infeasible && !all_suffice(p) && may_preempt(p) &&
        !dvfs_offer_preemptive(&p->whole, p->slots, p->settings, 0.3 * share, &p->candidates))
        return false;
    if (!all_suffice(p) && !(plan_late_jobs(p) && refine(p, 0.4 * share)))
        return false;
    return dvfs_candidates_offer_slots(&p->candidates, p->slots);
}

static bool plan_around_stalls(planning *p, double share)
{
    p->whole.stall = p->whole.problem.platform.switch_time;
    for (size_t j = 0; j < p->whole.problem.job_count; j++)
        p->ideal[j] =
            dvfs_min(p->ideal[j] + p->whole.stall, dvfs_job_window(&p->whole.problem.jobs[j]));
    return refine(p, share) && dvfs_candidates_offer_slots(&p->candidates, p->slots);
}

/* Enter another algorithm's plan, so as never to do worse than it, and take over its guarantee. */
static bool offer_algorithm(planning *p, dvfs_algorithm algorithm, dvfs_planner *planner)
{
    const dvfs_problem *problem = p->candidates.problem;
    dvfs_settings settings = *p->settings;
    settings.algorithm = algorithm;
    settings.preemption = may_preempt(p);
    dvfs_plan plan = {.platform = problem->platform, .guarantee = NAN};
    const dvfs_status status = planner(problem, &settings, &plan, NULL);
    const bool ok = status == DVFS_OK ? dvfs_candidates_offer(&p->candidates, &plan.schedule)
                                      : status == DVFS_INAPPLICABLE;
    p->candidates.chosen->guarantee = fmin(p->candidates.chosen->guarantee, plan.guarantee);
    dvfs_plan_clear(&plan);
    return ok;
}

static bool plan_all(planning *p, const dvfs_problem *problem, const dvfs_plan *plan)
{
    const bool stalls = problem->platform.switch_time > 0;
    const bool preempts = may_preempt(p);
    const bool switches_cost = stalls || problem->platform.switch_energy > 0;
    /* Preemption's effort comes on top, so that allowing it never gives a worse plan. */
    const double share = stalls ? 1 - STALL_EFFORT : 1;
    if (!plan_slots(p, share, plan->bounds.infeasible))
        return false;
    if (p->recorded && !dvfs_candidates_offer_slots(&p->candidates, p->recorded))
        return false;
    if (switches_cost && !dvfs_offer_single_speed(&p->whole, p->slots, p->settings,
                                                  SINGLE_SPEED_EFFORT, &p->candidates))
        return false;
    if (stalls && !plan_around_stalls(p, 1 - share))
        return false;
    if (preempts &&
        !dvfs_offer_preemptive(&p->whole, p->slots, p->settings, PREEMPT_EFFORT, &p->candidates))
        return false;
    if (!offer_algorithm(p, DVFS_TWO_STAGE_FIT, dvfs_plan_two_stage))
        return false;
    const bool misses = plan->late_jobs > 0 || !plan->schedule.segment_count;
    return !misses || offer_algorithm(p, DVFS_RACE, dvfs_plan_race);
}

dvfs_status dvfs_plan_best(const dvfs_problem *problem, const dvfs_settings *settings,
                           dvfs_plan *plan, dvfs_error *error)
{
    for (size_t j = 0; settings->known_starts && j < problem->job_count; j++)
        if (!isfinite(settings->known_starts[j]))
            return dvfs_fail(error, DVFS_INVALID, "the known start at index %zu is not finite", j);
    planning p = {.settings = settings};
    const bool prepared = prepare(&p, problem, plan);
    const bool overflows = prepared && isinf(plan->bounds.lower);
    const bool ok = prepared && !overflows && plan_all(&p, problem, plan);
    dvfs_arena_clear(&p.arena);
    if (overflows)
        return dvfs_fail_overflow(error);
    return ok ? DVFS_OK : dvfs_fail_memory(error);
}
