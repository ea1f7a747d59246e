/* What preemption mostly saves is long jobs being cut short for the sake of short ones. So the
 * shortest jobs are made urgent: they keep the slots that they had. The others are preemptible:
 * they are planned again without the urgent ones, and pause when one needs their processors. */
#include "schedule/best/preemptive/preempt.h"

#include <math.h>
#include <stdbool.h>
#include <stddef.h>

#include "dvfsched/model.h"
#include "dvfsched/schedule.h"
#include "dvfsched/settings.h"
#include "schedule/best/candidates.h"
#include "schedule/best/preemptive/allocation.h"
#include "schedule/best/preemptive/timeshare.h"
#include "schedule/best/problem/budget.h"
#include "schedule/best/problem/coarse.h"
#include "schedule/best/problem/instance.h"
#include "schedule/best/problem/subset.h"
#include "schedule/best/profile/usage_profile.h"
#include "schedule/best/search/construct.h"
#include "schedule/best/search/solve.h"
#include "schedule/best/tuning.h"
#include "schedule/placement/slots.h"
#include "support/arena.h"
#include "support/keyed.h"

enum {
    TRIES = sizeof PREEMPT_URGENT_SHARES / sizeof *PREEMPT_URGENT_SHARES
};

typedef struct {
    const dvfs_instance *instance;
    const dvfs_slot *slots; /* without preemption */
    const dvfs_settings *settings;
    dvfs_budget budget;
    double most_steps;
    dvfs_request *requests;
    double *lengths;
    size_t *by_length;
    dvfs_schedule best;
    double least;
} preemptive_search;

static bool allocate(preemptive_search *p, dvfs_arena *arena)
{
    const size_t count = p->instance->problem.job_count;
    p->requests = DVFS_NEW(arena, dvfs_request, count);
    p->lengths = DVFS_NEW(arena, double, count);
    p->by_length = DVFS_NEW(arena, size_t, count);
    p->least = INFINITY;
    return !arena->failed;
}

static dvfs_request request_of(dvfs_slot slot, double priority)
{
    return (dvfs_request){priority, slot.start, slot.end, slot.end - slot.start};
}

/* An urgent job goes before all but the urgent ones that start earlier, so it never waits. */
static void make_urgent(preemptive_search *p, size_t job)
{
    p->requests[job] = request_of(p->slots[job], p->slots[job].start);
}

static bool share_time(preemptive_search *p, const dvfs_schedule *placed, dvfs_schedule *allocation)
{
    const dvfs_timeshare_options options = {p->requests, placed, p->most_steps};
    dvfs_schedule_clear(allocation);
    return dvfs_timeshare(p->instance, &options, &p->budget, allocation);
}

/* Retime the allocation, and keep it if it is the best. Leaves `allocation` empty. */
static bool consider(preemptive_search *p, dvfs_schedule *allocation)
{
    const bool whole = isfinite(dvfs_allocation_measure(p->instance, allocation, p->lengths));
    const bool ok = !whole || dvfs_allocation_retime(p->instance, allocation, 1e-6, &p->budget);
    const double energy = dvfs_allocation_measure(p->instance, allocation, p->lengths);
    if (ok && energy < p->least) {
        dvfs_schedule_clear(&p->best);
        p->best = *allocation;
        p->least = energy;
        *allocation = (dvfs_schedule){0};
    }
    dvfs_schedule_clear(allocation);
    return ok;
}

/* Returns whether any preemptible job had to become urgent. */
static bool promote_starved(preemptive_search *p, const dvfs_schedule *allocation,
                            dvfs_schedule *placed)
{
    dvfs_allocation_measure(p->instance, allocation, p->lengths);
    const size_t count = placed->segment_count;
    placed->segment_count = 0;
    for (size_t i = 0; i < count; i++) {
        const size_t job = placed->segments[i].job;
        if (p->lengths[job] > PREEMPT_STARVED * p->requests[job].time)
            placed->segments[placed->segment_count++] = placed->segments[i];
        else
            make_urgent(p, job);
    }
    return placed->segment_count < count;
}

static bool plan_preemptible(preemptive_search *p, size_t urgent, double share,
                             dvfs_schedule *placed)
{
    const size_t count = p->instance->problem.job_count - urgent;
    dvfs_arena arena = {0};
    dvfs_subset preemptible;
    bool ok =
        dvfs_subset_init(&preemptible, p->instance, &p->by_length[urgent], count, p->slots, &arena);
    const dvfs_solve_options options = {.settings = p->settings,
                                        .phase = "preempting",
                                        .share = share,
                                        .initial = preemptible.slots,
                                        .exact = true,
                                        .skip_retiming = true};
    ok = ok && (!urgent || dvfs_solve(&preemptible.instance, &options, preemptible.slots));
    for (size_t i = 0; ok && i < count; i++) {
        preemptible.slots[i].job = preemptible.members[i];
        p->requests[preemptible.members[i]] = request_of(preemptible.slots[i], INFINITY);
    }
    ok = ok && dvfs_slots_place(&p->instance->problem, preemptible.slots, count, placed);
    dvfs_arena_clear(&arena);
    return ok;
}

static bool try_urgent(preemptive_search *p, size_t urgent, double share)
{
    for (size_t i = 0; i < urgent; i++)
        make_urgent(p, p->by_length[i]);
    dvfs_schedule placed = {0};
    dvfs_schedule allocation = {0};
    bool ok = plan_preemptible(p, urgent, share, &placed) && share_time(p, &placed, &allocation);
    for (int i = 0; ok && i < PREEMPT_PROMOTION_ROUNDS && allocation.segment_count &&
                    promote_starved(p, &allocation, &placed);
         i++)
        ok = share_time(p, &placed, &allocation);
    ok = ok && consider(p, &allocation);
    dvfs_schedule_clear(&allocation);
    dvfs_schedule_clear(&placed);
    return ok;
}

/* The fluid times, earliest deadline first. On one processor that is the optimum of Yao, Demers
 * and Shenker. */
static bool try_by_deadline(preemptive_search *p)
{
    for (size_t j = 0; j < p->instance->problem.job_count; j++) {
        const dvfs_job *job = &p->instance->problem.jobs[j];
        p->requests[j] =
            (dvfs_request){job->deadline, job->release, job->deadline, p->instance->ideal[j]};
    }
    dvfs_schedule allocation = {0};
    const bool ok = share_time(p, &(dvfs_schedule){0}, &allocation);
    if (ok && p->instance->problem.platform.processors == 1) {
        p->best = allocation;
        return true;
    }
    const bool considered = ok && consider(p, &allocation);
    dvfs_schedule_clear(&allocation);
    return considered;
}

static bool try_all(preemptive_search *p, double share, dvfs_arena *arena)
{
    const size_t count = p->instance->problem.job_count;
    if (p->instance->problem.platform.processors == 1)
        return try_by_deadline(p);
    dvfs_keyed *order = DVFS_NEW(arena, dvfs_keyed, count);
    if (!order)
        return false;
    for (size_t j = 0; j < count; j++)
        order[j] = (dvfs_keyed){p->slots[j].end - p->slots[j].start, j};
    dvfs_keyed_sort(order, count);
    for (size_t i = 0; i < count; i++)
        p->by_length[i] = order[i].index;
    const size_t tries = p->settings->effort == DVFS_QUICK ? 2 : TRIES;
    bool ok = true;
    for (size_t i = 0; ok && i < tries && p->budget.steps < p->most_steps; i++)
        ok = try_urgent(p, (size_t)(PREEMPT_URGENT_SHARES[i] * (double)count),
                        share / (double)tries);
    return ok && (count > PREEMPT_EDF_JOBS || try_by_deadline(p));
}

/* Leaves the best allocation in the exact instance's times. */
static bool try_coarsely(preemptive_search *p, double share, dvfs_arena *arena)
{
    const dvfs_instance *exact = p->instance;
    dvfs_slot *slots = DVFS_NEW(arena, dvfs_slot, exact->problem.job_count);
    dvfs_coarse coarse;
    if (!dvfs_coarse_init(&coarse, exact, arena))
        return false;
    for (size_t j = 0; j < exact->problem.job_count; j++)
        slots[j] = dvfs_coarse_enter(&coarse, p->slots[j]);

    p->instance = &coarse.instance;
    p->slots = slots;
    dvfs_profile profile;
    const bool ok = dvfs_profile_init(&profile, p->instance, &p->budget, arena) &&
                    dvfs_construct_repair(&profile, slots) && try_all(p, share, arena);
    p->instance = exact;
    for (size_t i = 0; ok && i < p->best.segment_count; i++) {
        dvfs_segment *segment = &p->best.segments[i];
        const dvfs_slot slot =
            dvfs_coarse_leave(&coarse, (dvfs_slot){segment->job, segment->start, segment->end});
        segment->start = slot.start;
        segment->end = slot.end;
    }
    return ok;
}

bool dvfs_offer_preemptive(const dvfs_instance *whole, const dvfs_slot *slots,
                           const dvfs_settings *settings, double share, dvfs_candidates *candidates)
{
    const size_t count = whole->problem.job_count;
    const double steps = share * dvfs_effort_steps(settings->effort, count);
    preemptive_search p = {.instance = whole,
                           .slots = slots,
                           .settings = settings,
                           .most_steps = steps + 1e8 + 2e4 * (double)count};
    const bool serial = whole->problem.platform.processors == 1;
    const bool as_given = serial || dvfs_instance_has_top_speed(whole);
    dvfs_arena arena = {0};
    bool ok = allocate(&p, &arena) &&
              (as_given ? try_all(&p, share, &arena) : try_coarsely(&p, share, &arena));
    if (ok && isfinite(dvfs_allocation_measure(whole, &p.best, p.lengths)))
        ok = dvfs_allocation_retime(whole, &p.best, dvfs_instance_tolerance(whole), &p.budget) &&
             dvfs_candidates_offer(candidates, whole, &p.best);
    dvfs_schedule_clear(&p.best);
    dvfs_arena_clear(&arena);
    return ok;
}
