#include "schedule/best/top_speed.h"

#include <math.h>
#include <stdbool.h>
#include <stddef.h>
#include <string.h>

#include "bound/bounds.h"
#include "dvfsched/bound.h"
#include "dvfsched/model.h"
#include "dvfsched/settings.h"
#include "schedule/best/candidates.h"
#include "schedule/best/energy.h"
#include "schedule/best/idle/billing.h"
#include "schedule/best/late/choose_late.h"
#include "schedule/best/late/fewest_late.h"
#include "schedule/best/late/reduce_lateness.h"
#include "schedule/best/migration/migrate.h"
#include "schedule/best/preemptive/preempt.h"
#include "schedule/best/problem/budget.h"
#include "schedule/best/problem/instance.h"
#include "schedule/best/search/crossover.h"
#include "schedule/best/search/solve.h"
#include "schedule/best/tuning.h"
#include "schedule/placement/slots.h"
#include "support/arena.h"
#include "support/numeric.h"

typedef struct {
    const dvfs_instance *whole;
    size_t count;
    const dvfs_settings *settings;
    dvfs_candidates *candidates;
    bool infeasible;
    bool keeps_late;  /* a late job is not sped up to be on time */
    dvfs_job *jobs;   /* with windows that hold the slots */
    dvfs_slot *spare; /* for a search that leaves the slots alone */
    dvfs_arena arena;
} planning;

static double effort_steps(const planning *p)
{
    return dvfs_effort_steps(p->settings->effort, p->count);
}

static size_t count_late(const planning *p, const dvfs_slot *slots)
{
    return dvfs_late_slots(&p->whole->problem, slots);
}

static bool reduce_late_jobs(planning *p, double last_end, double share, dvfs_slot *slots)
{
    const bool known = p->settings->known_starts;
    dvfs_slot *other = known ? DVFS_NEW(&p->arena, dvfs_slot, p->count) : NULL;
    for (size_t j = 0; other && j < p->count; j++)
        other[j] = (dvfs_slot){j, p->settings->known_starts[j], INFINITY};
    if (p->arena.failed || (known && !dvfs_instance_serialise(p->whole, other)))
        return false;
    const dvfs_late_options options = {.settings = p->settings,
                                       .steps = share * effort_steps(p),
                                       .max_lateness = p->candidates->allowed.max_lateness,
                                       .last_end = last_end,
                                       .infeasible = p->infeasible,
                                       .other = other};
    return dvfs_fewest_late(p->whole, options, slots);
}

/* With no limit, the late jobs can wait until there is room, and then run at the top speed. */
static bool give_up_late_jobs(planning *p, dvfs_slot *slots)
{
    dvfs_budget budget = {.random = {p->settings->seed}};
    const double steps = UNLIMITED_EFFORT * effort_steps(p);
    return dvfs_choose_late(p->whole, steps, &budget, slots) &&
           dvfs_reduce_lateness(p->whole, steps / 2, &budget, slots, p->jobs);
}

/* A job may be late only with its margin, and on time with the work that is expected of it. */
static bool is_late_anyway(const planning *p, dvfs_slot slot)
{
    const double margin = p->settings->margin;
    slot.end -= (slot.end - slot.start) * margin / (1 + margin);
    return dvfs_ends_late(&p->whole->problem, slot);
}

/* A job that is late anyway may take all the time that the limit leaves it. */
static void widen_windows(planning *p, dvfs_slot *slots)
{
    const dvfs_problem *problem = &p->whole->problem;
    for (size_t j = 0; j < p->count; j++) {
        p->jobs[j] = problem->jobs[j];
        const dvfs_slot within = dvfs_slot_within(slots[j], &p->jobs[j]);
        if (!p->keeps_late && dvfs_slot_suffices(within, dvfs_instance_shortest(p->whole, j)))
            slots[j] = within;
        if (is_late_anyway(p, slots[j]))
            p->jobs[j].deadline += p->candidates->allowed.max_lateness;
        p->jobs[j].deadline = dvfs_max(p->jobs[j].deadline, slots[j].end);
    }
}

static bool lower_energy(planning *p, double share, dvfs_slot *slots)
{
    const bool unlimited = p->settings->lateness_limit == DVFS_LATENESS_UNLIMITED;
    const double late_share = (double)count_late(p, slots) / (double)p->count;
    const bool any_late = late_share > 0;
    widen_windows(p, slots);
    if (any_late && unlimited && !give_up_late_jobs(p, slots))
        return false;
    dvfs_instance strict = *p->whole;
    strict.problem.jobs = p->jobs;
    const dvfs_problem widened = strict.problem;
    const dvfs_settings quick = {.effort = DVFS_QUICK};
    dvfs_bounds bounds;
    double *ideal = any_late ? DVFS_NEW(&p->arena, double, p->count) : NULL;
    if (any_late && !(ideal && dvfs_bounds_with_durations(&widened, &quick, &bounds, ideal) &&
                      dvfs_instance_init(&strict, &widened, ideal, &p->arena)))
        return false;
    dvfs_instance_make_strict(&strict);
    /* The more jobs are late, the more of the effort has gone into that. */
    share *= dvfs_max(1 - late_share / OVERLOAD_SHARE, OVERLOADED_ENERGY_EFFORT);
    const dvfs_energy_options options = {p->settings, share, .initial = slots};
    return dvfs_offer_cheapest(&strict, options, p->candidates, slots);
}

/* Preemption may meet every deadline yet. It starts from slots that are too short for some jobs. */
static bool try_preemption(planning *p, const dvfs_slot *slots)
{
    for (size_t j = 0; j < p->count; j++)
        p->spare[j] = dvfs_slot_within(slots[j], &p->whole->problem.jobs[j]);
    const dvfs_solve_options options = {.settings = p->settings,
                                        .phase = "preempting",
                                        .share = PREEMPT_EFFORT,
                                        .initial = p->spare,
                                        .exact = true};
    return dvfs_solve(p->whole, &options, p->spare) &&
           dvfs_offer_preemptive(p->whole, p->spare, p->settings, PREEMPT_EFFORT, p->candidates) &&
           dvfs_offer_migrating(p->whole, p->spare, p->settings, p->candidates);
}

/* A longer horizon than that of `race` may save a miss, and lower speeds may pay for it. */
static bool try_longer_horizon(planning *p, const dvfs_slot *slots)
{
    memcpy(p->spare, slots, p->count * sizeof *slots);
    if (!reduce_late_jobs(p, INFINITY, LONGER_HORIZON_EFFORT, p->spare))
        return false;
    const bool limit_given = p->settings->lateness_limit == DVFS_LATENESS_GIVEN;
    return (count_late(p, p->spare) >= count_late(p, slots) && !limit_given) ||
           lower_energy(p, LONGER_HORIZON_EFFORT, p->spare);
}

typedef struct {
    const dvfs_problem *problem;
    const dvfs_slot *race;
    double per_move; /* the misses that each job which leaves its slot under `race` must save */
} compromise;

static dvfs_score compromise_score(const void *context, dvfs_slot slot)
{
    const compromise *c = context;
    const bool moved = slot.start != c->race[slot.job].start;
    return (dvfs_score){.cost = dvfs_ends_late(c->problem, slot) + c->per_move * moved};
}

/* If the slots cost more than `race`, keep only their changes that save the most misses. */
static bool try_compromises(planning *p, const dvfs_slot *race, const dvfs_slot *slots)
{
    size_t tried = count_late(p, slots);
    for (size_t i = 0;
         i < sizeof COMPROMISES / sizeof *COMPROMISES && tried < p->candidates->outcome.late_jobs;
         i++) {
        const compromise c = {&p->whole->problem, race, COMPROMISES[i]};
        memcpy(p->spare, race, p->count * sizeof *race);
        if (!dvfs_crossover_by(compromise_score, &c, p->count, p->spare, slots))
            return false;
        const size_t late = count_late(p, p->spare);
        if (late > tried && !lower_energy(p, COMPROMISE_EFFORT, p->spare))
            return false;
        tried = late;
    }
    return true;
}

/* On a machine with no top speed of its own, `race` is slower than the search. Every miss that is
 * saved may then cost more than is allowed, but the other jobs can still be slowed down. */
static bool try_slowing_race(planning *p, const dvfs_slot *race)
{
    const dvfs_candidates *candidates = p->candidates;
    if (isfinite(dvfs_platform_top_speed(&candidates->problem->platform)) ||
        !candidates->expected.late_jobs || candidates->expected.energy < candidates->allowed.energy)
        return true;
    memcpy(p->spare, race, p->count * sizeof *race);
    p->keeps_late = true;
    return lower_energy(p, COMPROMISE_EFFORT, p->spare);
}

static bool plan(planning *p, dvfs_top_speed_options options, dvfs_slot *slots)
{
    const dvfs_problem *problem = &p->whole->problem;
    const bool limited = p->settings->lateness_limit != DVFS_LATENESS_UNLIMITED;
    /* At the top speed and over the same horizon, any schedule costs about what `race` does. */
    const bool keeps_horizon = limited && problem->platform.idle_power > 0;
    const double last_end = keeps_horizon
                                ? dvfs_billing_end(dvfs_billing_of(problem), options.race, p->count)
                                : INFINITY;
    if (count_late(p, slots) &&
        !reduce_late_jobs(p, last_end, limited ? LATE_EFFORT : UNLIMITED_EFFORT, slots))
        return false;
    const bool any_late = count_late(p, slots) > 0;
    if (any_late && !options.infeasible && dvfs_may_preempt(problem, p->settings) &&
        !try_preemption(p, slots))
        return false;
    if (any_late && keeps_horizon && (p->count <= LONGER_HORIZON_JOBS || !options.infeasible) &&
        !try_longer_horizon(p, slots))
        return false;
    dvfs_slot *least_late = DVFS_NEW(&p->arena, dvfs_slot, p->count);
    if (!least_late)
        return false;
    memcpy(least_late, slots, p->count * sizeof *slots);
    return lower_energy(p, 1, slots) &&
           (!limited ||
            (try_compromises(p, options.race, least_late) && try_slowing_race(p, options.race)));
}

bool dvfs_plan_against_top_speed(const dvfs_instance *whole, dvfs_top_speed_options options,
                                 dvfs_candidates *candidates, dvfs_slot *slots)
{
    planning p = {.whole = whole,
                  .count = whole->problem.job_count,
                  .settings = options.settings,
                  .candidates = candidates,
                  .infeasible = options.infeasible};
    p.jobs = DVFS_NEW(&p.arena, dvfs_job, p.count);
    p.spare = DVFS_NEW(&p.arena, dvfs_slot, p.count);
    const bool ok = !p.arena.failed && plan(&p, options, slots);
    dvfs_arena_clear(&p.arena);
    return ok;
}
