#include "schedule/best/energy.h"

#include <math.h>
#include <stdbool.h>
#include <stddef.h>
#include <string.h>

#include "dvfsched/model.h"
#include "dvfsched/settings.h"
#include "model/problem.h"
#include "schedule/best/candidates.h"
#include "schedule/best/idle/billing.h"
#include "schedule/best/idle/idle_search.h"
#include "schedule/best/idle/priced_retiming.h"
#include "schedule/best/migration/migrate.h"
#include "schedule/best/preemptive/preempt.h"
#include "schedule/best/problem/instance.h"
#include "schedule/best/search/solve.h"
#include "schedule/best/speeds/single_speed.h"
#include "schedule/best/tuning.h"
#include "schedule/placement/slots.h"
#include "support/arena.h"
#include "support/numeric.h"

typedef struct {
    const dvfs_settings *settings;
    dvfs_candidates *candidates;
    dvfs_billing billing;
    bool afresh;
    const dvfs_instance *whole;
    dvfs_instance awake;  /* the same, priced against the idle power */
    dvfs_instance within; /* the same, with no deadline after the end of the horizon */
    dvfs_job *jobs;       /* its own */
    double *ideal;        /* likewise */
    dvfs_slot *slots;
    dvfs_slot *spare; /* for a search that leaves those alone */
    dvfs_arena arena;
} energy_search;

static bool prepare(energy_search *s)
{
    const dvfs_instance *whole = s->whole;
    const size_t count = whole->problem.job_count;
    s->jobs = DVFS_NEW(&s->arena, dvfs_job, count);
    s->ideal = DVFS_NEW(&s->arena, double, count);
    s->spare = DVFS_NEW(&s->arena, dvfs_slot, count);
    double *awake_ideal = DVFS_NEW(&s->arena, double, count);
    if (s->arena.failed)
        return false;
    memcpy(s->jobs, whole->problem.jobs, count * sizeof *s->jobs);
    memcpy(s->ideal, whole->ideal, count * sizeof *s->ideal);
    s->within = s->awake = *whole;
    s->within.problem.jobs = s->jobs;
    s->within.ideal = s->ideal;
    if (!dvfs_billing_sleeps(s->billing))
        return true;
    dvfs_problem awake = whole->problem;
    awake.platform.sleep = NULL;
    memcpy(awake_ideal, whole->ideal, count * sizeof *awake_ideal);
    if (!dvfs_instance_init(&s->awake, &awake, awake_ideal, &s->arena))
        return false;
    if (whole->strict)
        dvfs_instance_make_strict(&s->awake);
    return true;
}

/* The main search does not see that a longer horizon costs energy, so it is kept within the one
 * that suits the present order. */
static bool settle_horizon(energy_search *s)
{
    const dvfs_problem *problem = &s->whole->problem;
    if (!dvfs_billing_may_grow(s->billing, problem))
        return true;
    if (!dvfs_retime_horizon(&s->awake, s->billing, s->slots))
        return false;
    const double end = dvfs_billing_end(s->billing, s->slots, problem->job_count);
    for (size_t j = 0; j < problem->job_count; j++) {
        s->jobs[j].deadline = dvfs_min(problem->jobs[j].deadline, end);
        s->ideal[j] = dvfs_min(s->whole->ideal[j], dvfs_job_window(&s->jobs[j]));
    }
    return true;
}

static bool search_slots(energy_search *s, const dvfs_slot *initial, double share)
{
    dvfs_solve_options options = {.settings = s->settings,
                                  .phase = "planning",
                                  .share = share,
                                  .initial = initial,
                                  .afresh = s->afresh};
    const bool may_grow = dvfs_billing_may_grow(s->billing, &s->whole->problem);
    if (s->whole->strict) {
        memmove(s->slots, initial, s->whole->problem.job_count * sizeof *initial);
    } else if (may_grow) {
        options.share /= 2;
        if (!dvfs_solve(&s->within, &options, s->slots))
            return false;
        options.initial = s->slots;
    }
    options.initial = s->whole->strict ? s->slots : options.initial;
    options.goes_further = true;
    return settle_horizon(s) && dvfs_solve(&s->within, &options, s->slots) && settle_horizon(s) &&
           dvfs_candidates_offer_slots(s->candidates, &s->awake, s->slots);
}

/* Saving misses can leave more gaps than `race` has, and such a plan is not taken. The search then
 * goes on, with twice the effort each time. */
static bool search_idling(energy_search *s, double share)
{
    if (!dvfs_billing_sleeps(s->billing) && !dvfs_billing_may_grow(s->billing, &s->whole->problem))
        return true;
    memcpy(s->spare, s->slots, s->whole->problem.job_count * sizeof *s->slots);
    dvfs_settings settings = *s->settings;
    for (int tries = 0; tries < IDLE_MOST_TRIES; tries++, settings.seed++) {
        if (!dvfs_reduce_idling(&s->awake, s->billing, &settings, ldexp(share, tries), s->spare) ||
            !dvfs_candidates_offer_slots(s->candidates, &s->awake, s->spare))
            return false;
        if (!dvfs_candidates_passed_over(s->candidates, s->spare))
            break;
    }
    return true;
}

static bool search_around_stalls(energy_search *s, double share)
{
    dvfs_instance stalling = s->within;
    stalling.stall = stalling.problem.platform.switch_time;
    for (size_t j = 0; j < stalling.problem.job_count; j++)
        s->ideal[j] = dvfs_min(s->ideal[j] + stalling.stall, dvfs_job_window(&s->jobs[j]));
    const dvfs_solve_options options = {.settings = s->settings,
                                        .phase = "refining",
                                        .share = share,
                                        .initial = s->slots,
                                        .exact = true};
    return dvfs_solve(&stalling, &options, s->spare) &&
           dvfs_candidates_offer_slots(s->candidates, &stalling, s->spare);
}

static bool search_all(energy_search *s, const dvfs_slot *initial, double share)
{
    const dvfs_platform *platform = &s->whole->problem.platform;
    const bool stalls = platform->switch_time > 0;
    const bool switches_cost = stalls || platform->switch_energy > 0;
    const double main_share =
        (stalls ? 1 - STALL_EFFORT : 1) * (dvfs_billing_sleeps(s->billing) ? 1 - IDLE_EFFORT : 1);
    if (!search_slots(s, initial, main_share * share) || !search_idling(s, IDLE_EFFORT * share))
        return false;
    if (switches_cost && !dvfs_offer_single_speed(&s->within, s->slots, s->settings,
                                                  SINGLE_SPEED_EFFORT * share, s->candidates))
        return false;
    if (stalls)
        return search_around_stalls(s, STALL_EFFORT * share);
    /* Preemption's effort comes on top, so that allowing it never gives a worse plan. */
    return !dvfs_may_preempt(&s->whole->problem, s->settings) ||
           (dvfs_offer_preemptive(&s->within, s->slots, s->settings, PREEMPT_EFFORT * share,
                                  s->candidates) &&
            dvfs_offer_migrating(&s->within, s->slots, s->settings, s->candidates));
}

bool dvfs_offer_cheapest(const dvfs_instance *whole, dvfs_energy_options options,
                         dvfs_candidates *candidates, dvfs_slot *slots)
{
    energy_search s = {.settings = options.settings,
                       .candidates = candidates,
                       .billing = dvfs_billing_of(candidates->problem),
                       .afresh = options.afresh,
                       .whole = whole};
    s.slots = slots;
    const bool ok = prepare(&s) && search_all(&s, options.initial, options.share);
    dvfs_arena_clear(&s.arena);
    return ok;
}
