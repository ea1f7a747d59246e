#include "schedule/best/idle/idle_search.h"

#include <math.h>
#include <stdbool.h>
#include <stddef.h>
#include <string.h>

#include "dvfsched/model.h"
#include "dvfsched/random.h"
#include "dvfsched/settings.h"
#include "dvfsched/sleep.h"
#include "model/curve.h"
#include "model/problem.h"
#include "schedule/best/idle/billing.h"
#include "schedule/best/idle/priced_retiming.h"
#include "schedule/best/problem/budget.h"
#include "schedule/best/problem/instance.h"
#include "schedule/best/problem/parts.h"
#include "schedule/best/problem/subset.h"
#include "schedule/best/profile/gaps.h"
#include "schedule/best/profile/usage_profile.h"
#include "schedule/best/search/slot_moves.h"
#include "schedule/best/tuning.h"
#include "schedule/placement/slots.h"
#include "schedule/retime/retimer.h"
#include "support/arena.h"
#include "support/numeric.h"
#include "support/random.h"

typedef struct {
    const dvfs_instance *instance;
    size_t count;
    dvfs_billing billing;
    dvfs_profile profile;
    dvfs_idle_set *stack;
    dvfs_slot *current;
    dvfs_slot *best;
    double least; /* its energy */
} idle_search;

/* The billing of the current slots, with the horizon where they end it. */
static dvfs_billing current_billing(const idle_search *s)
{
    dvfs_billing billing = s->billing;
    billing.until = dvfs_billing_end(billing, s->current, s->count);
    return billing;
}

static bool keep_if_cheaper(idle_search *s)
{
    const dvfs_instance *instance = s->instance;
    const dvfs_billing billing = current_billing(s);
    if (!dvfs_profile_load(&s->profile, s->current))
        return false;
    double energy =
        billing.platform->idle_power * (double)billing.platform->processors *
            (billing.until - billing.from) -
        dvfs_sleep_saving(billing, &s->profile, (dvfs_slot){0, -INFINITY, INFINITY}, s->stack);
    for (size_t j = 0; j < s->count; j++) {
        const dvfs_job *job = &instance->problem.jobs[j];
        const double time =
            dvfs_working_time(s->current[j].end - s->current[j].start, instance->stall);
        energy += dvfs_job_volume(job) * dvfs_curve_cost(instance->curves[j], job->work / time);
    }
    if (energy < s->least) {
        s->least = energy;
        memcpy(s->best, s->current, s->count * sizeof *s->best);
    }
    return true;
}

/* Move a job to a free place, where one of its ends meets another job's or its window's. A gap as
 * long as the break-even costs the same wherever it ends, so only that much around the job counts.
 */
static void try_move(idle_search *s, dvfs_billing billing, double break_even, double temperature)
{
    dvfs_profile *profile = &s->profile;
    dvfs_random *random = &profile->budget->random;
    const size_t job = dvfs_random_below(random, s->count);
    const dvfs_slot old = dvfs_profile_slot(profile, job);
    const double least =
        dvfs_max(dvfs_instance_least(s->instance, job), 0.5 * (old.end - old.start));
    const double length = dvfs_random_chance(random, IDLE_SAME_LENGTH)
                              ? old.end - old.start
                              : least + dvfs_random_unit(random) * (old.end - old.start - least);
    dvfs_slot range = dvfs_reachable_window(profile, job);
    range.end = dvfs_min(range.end, billing.until);
    const dvfs_slot slot = dvfs_random_slot_in(profile, range, length);
    profile->budget->steps += 150;
    if (!dvfs_slot_suffices(slot, least) || (slot.start == old.start && slot.end == old.end) ||
        !dvfs_has_room(profile, slot))
        return;
    const dvfs_slot around = {job, dvfs_min(old.start, slot.start) - 1.01 * break_even,
                              dvfs_max(old.end, slot.end) + 1.01 * break_even};
    const double saving = dvfs_sleep_saving(billing, profile, around, s->stack);
    dvfs_profile_put(profile, job, slot.start, slot.end);
    const double cost = dvfs_profile_change_cost(profile) + saving -
                        dvfs_sleep_saving(billing, profile, around, s->stack);
    const double size = (double)dvfs_profile_job(profile, job)->size;
    if (cost < -temperature * size * log(dvfs_random_unit(random)))
        dvfs_profile_commit(profile);
    else
        dvfs_profile_undo(profile);
}

static bool anneal_gaps(idle_search *s, double steps)
{
    const dvfs_billing billing = current_billing(s);
    const dvfs_platform *platform = billing.platform;
    const double break_even = dvfs_sleep_break_even(platform);
    const double gap_cost =
        break_even * (platform->idle_power - dvfs_platform_resting_power(platform));
    dvfs_budget *budget = s->profile.budget;
    const double end = budget->steps + steps;
    if (!dvfs_profile_load(&s->profile, s->current))
        return false;
    while (budget->steps < end)
        try_move(s, billing, break_even,
                 IDLE_TEMPERATURE * gap_cost * (end - budget->steps) / steps);
    dvfs_profile_store(&s->profile, s->current);
    return true;
}

/* Another order, by moves that know nothing of the gaps. */
static bool perturb(idle_search *s)
{
    if (!dvfs_profile_load(&s->profile, s->current) ||
        !dvfs_move_slots(&s->profile, IDLE_PERTURBATION_STEPS, IDLE_PERTURBATION_TEMPERATURE))
        return false;
    dvfs_profile_store(&s->profile, s->current);
    const double boldness =
        pow(IDLE_MOST_BOLDNESS, 2 * dvfs_random_unit(&s->profile.budget->random) - 1);
    return dvfs_retime_priced(s->instance, s->billing, boldness, s->profile.budget, s->current);
}

static bool descend(idle_search *s, double steps)
{
    return (!dvfs_billing_sleeps(s->billing) || anneal_gaps(s, steps)) &&
           dvfs_retime_priced(s->instance, s->billing, 1, s->profile.budget, s->current) &&
           keep_if_cheaper(s);
}

/* Jobs that start as early as they can leave few gaps between them. */
static bool start_from_cheaper(idle_search *s)
{
    const size_t bytes = s->count * sizeof *s->best;
    memcpy(s->current, s->best, bytes);
    if (!keep_if_cheaper(s) ||
        (s->instance->strict && !dvfs_instance_serialise(s->instance, s->current)))
        return false;
    if (dvfs_instance_holds(s->instance, s->current) && !keep_if_cheaper(s))
        return false;
    memcpy(s->current, s->best, bytes);
    return true;
}

static bool improve_part(const dvfs_subset *part, dvfs_budget *budget, const void *context)
{
    const size_t count = part->instance.problem.job_count;
    dvfs_arena arena = {0};
    idle_search s = {.instance = &part->instance,
                     .count = count,
                     .billing = dvfs_billing_of_part(*(const dvfs_billing *)context, part),
                     .stack = DVFS_NEW(&arena, dvfs_idle_set, 2 * count + 1),
                     .current = DVFS_NEW(&arena, dvfs_slot, count),
                     .best = part->slots,
                     .least = INFINITY};
    bool ok = dvfs_profile_init(&s.profile, s.instance, budget, &arena);
    const bool few = count <= IDLE_FEW_JOBS;
    const double steps = few ? IDLE_ROUND_STEPS * (double)count : budget->expected / 2;
    ok = ok && start_from_cheaper(&s) && descend(&s, steps);
    for (size_t round = 0; ok && (few ? budget->steps < budget->expected : round < 1); round++) {
        if (round % IDLE_WALK == 0)
            memcpy(s.current, s.best, count * sizeof *s.best);
        ok = (!few || perturb(&s)) && descend(&s, steps);
    }
    dvfs_arena_clear(&arena);
    return ok;
}

bool dvfs_reduce_idling(const dvfs_instance *awake, dvfs_billing billing,
                        const dvfs_settings *settings, double share, dvfs_slot *slots)
{
    const size_t count = awake->problem.job_count;
    /* With no sleep only the horizon is at stake, and for many jobs retiming has seen to that. */
    if (!dvfs_billing_sleeps(billing) && count > IDLE_FEW_JOBS)
        return true;
    const dvfs_pass pass = {
        .settings = settings,
        .phase = "closing gaps",
        .steps = share *
                 dvfs_effort_steps(settings->effort, dvfs_max_size(count, IDLE_LEAST_EFFORT_JOBS)),
        .seed = settings->seed,
        .improve = improve_part,
        .context = &billing};
    return dvfs_improve_stretches(awake, &pass, SEARCH_STRETCH, slots);
}
